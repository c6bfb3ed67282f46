//! Checks of results by other routes than those that made them.
//!
//! Each check lists what is wrong, and nothing if all is well. The results may have been read back
//! from a store: stages may be missing, and each series may have its own precision.

mod beyond_series;
mod eigenforms;
mod fresh;
mod functional_equation;
mod hecke_algebras;
mod identities;
mod invariants;
mod kept_basis;

pub use eigenforms::eigenforms;
pub use fresh::in_a_fresh_weight;
pub use identities::identities;
pub use kept_basis::{kept_basis, seal_of_kept_basis};
