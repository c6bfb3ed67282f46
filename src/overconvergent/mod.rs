//! Overconvergent modular forms: Fredholm series, slopes, ordinary projection and triple products.
//!
//! All of it rests on the matrix of U_p on a Katz basis. `decay.rs` holds the one bound that makes
//! a finite matrix enough, and `docs/overconvergent.md` gives the argument.

// The caller's side.
mod disc;
mod estimate;

// The Katz basis and the matrix of U_p.
mod complements;
mod decay;
mod katz;
mod low_weights;
mod scalars;

// What the matrix gives.
mod checkpoint;
mod family;
mod fredholm;
mod ordinary;

// What checks it.
mod trace_formula;

pub mod triple;

#[cfg(test)]
mod tests;

pub use disc::Disc;
pub use family::{FredholmFamily, fredholm_family};
pub use fredholm::{FredholmSeries, fredholm_series};
pub use ordinary::{OrdinaryRequest, OrdinarySubspace};

pub(crate) use estimate::{estimate_family, estimate_series};
pub(crate) use fredholm::FredholmSolver;
pub(crate) use trace_formula::TraceFormula;
