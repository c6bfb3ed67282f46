//! The eigenforms of a space as records. Each weight has its own, apart from those of the families.

mod decode;
mod encode;
mod stage;
pub(super) mod tables;

pub use decode::{decode, of_family};
pub use encode::encode;
pub use stage::{EigenformStage, requests};
