//! The eigenforms of each family in one weight, over their own p-adic fields.
//!
//! They are found in their own weight, and share the work modulo p with the stages of the families.
//! If those have just been computed, their L-invariants and L-series are specialised. Every
//! matrix carries the digits that are proved, and an attempt that is left with too few is made again
//! with more. `docs/method.md` gives the argument.

// What is asked, and what comes back.
mod request;
mod results;

// The fields of an algebra over Z_p, which know nothing of modular forms.
pub(super) mod fields;

// The symbols in any weight, the Hecke algebra on them, and its eigenvectors.
mod decomposition;
mod fibre;
mod operators;

// What is found for each eigenform.
mod iwasawa;
mod l_invariants;
mod l_series;
mod newforms;
pub(super) mod specialisation;

mod compute;
mod estimate;

pub use compute::eigenforms;
pub(crate) use estimate::estimate_beside_families;
pub use estimate::estimate_eigenforms;
pub use request::{EigenformRequest, LARGEST_EIGENFORM_WEIGHT};
pub use results::{Eigenform, EigenformLSeries, IwasawaInvariants, LocalField};
