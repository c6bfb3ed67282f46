//! Hida families: a folder or a file for each stage, in the order of the method.
//!
//! Everything is computed in single weights, by linear algebra modulo p^P, and then interpolated
//! to `Z_p[[W]]`. `docs/method.md` gives the argument for the precision.

// What is asked, and what comes back.
mod failure;
mod request;
mod results;

// Stage 1: the ordinary modular symbols in one weight, and the Hecke operators on them.
mod ordinary;

// Stage 2: their split into families, and the characteristic polynomials.
mod families;

// Stage 3.
mod q_expansions;

// Stage 4.
mod l_invariants;

// Stage 5.
mod l_series;

// Stage 6, and the count of the forms with complex multiplication.
mod complex_multiplication;
mod hecke_algebra;
mod hecke_characters;

// What stages 1 to 3 find once, modulo p, for all weights.
mod chi_part;

// All stages in each weight, and the interpolation between the weights.
mod compute;

// The eigenforms of the families in one weight.
mod eigenforms;

// The comparison with classical forms.
mod classical_points;

// What follows from results that are already there.
mod stored_values;
pub(crate) mod verify;
mod zeros;

#[cfg(test)]
mod tests;

pub use classical_points::newforms::{Link, ResidualForms};
pub use complex_multiplication::CmField;
pub use compute::compute;
pub(crate) use compute::compute_then;
pub use compute::estimate::estimate;
pub(crate) use eigenforms::estimate_beside_families;
pub use eigenforms::{
    Eigenform, EigenformLSeries, EigenformRequest, IwasawaInvariants, LARGEST_EIGENFORM_WEIGHT,
    LocalField, eigenforms, estimate_eigenforms,
};
pub(crate) use families::rational::{RationalFamily, families_of};
pub use hecke_algebra::invariants::HeckeAlgebra;
pub(crate) use l_series::riemann_sums::path_count;
pub(crate) use l_series::two_variable::Discs;
pub use request::{Request, Space, hecke_primes};
pub use results::*;
pub(crate) use zeros::{Zeros, ZerosAt};
