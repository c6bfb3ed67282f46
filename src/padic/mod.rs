//! Arithmetic modulo p^P: rings, kernels, linear algebra, series and interpolation.

mod charpoly;
mod echelon;
mod interpolation;
#[allow(unsafe_code)]
pub(crate) mod kernel;
mod matrix;
mod matrix_arithmetic;
mod ring;
mod series;
#[cfg(test)]
mod tests;
mod weight_expansion;

pub use echelon::Echelon;
pub use interpolation::{Nodes, NotIntegral};
pub use kernel::InstructionSet;
pub use matrix::Matrix;
pub use ring::Ring;
pub use series::{
    Approximation, Series, TwoVariableSeries, gamma, log_gamma, teichmuller, weight_point,
};
pub use weight_expansion::{expand_in_k, expand_in_k_and_s, exponent_of_point, tail_valuation};
