//! Overconvergent modular forms: Fredholm series, slopes, ordinary projection and triple products.
//!
//! All of it rests on the matrix of U_p on a Katz basis. `decay.rs` holds the one bound that makes
//! a finite matrix enough, and `docs/overconvergent.md` gives the argument.

// The caller's side.
mod disc;
mod error;
mod estimate;

// The Katz basis and the matrix of U_p.
mod complements;
mod decay;
mod katz;
mod level_one;
mod low_weights;
mod scalars;

// What the matrix gives.
mod family;
mod fredholm;
mod ordinary;
mod slopes;

mod number;
pub mod triple;

pub use disc::Disc;
pub use error::Error;
pub use estimate::{Estimate, estimate_family, estimate_series};
pub use family::{FredholmFamily, Observer, Unobserved, fredholm_family};
pub use fredholm::{FredholmSeries, FredholmSolver, fredholm_series};
pub use number::Number;
pub use ordinary::{OrdinaryRequest, OrdinarySubspace};
pub use slopes::{Polygon, Slope};
