//! Stage 5: the p-adic L-series of a family, and what can be proved about it.

pub mod central_line;
pub mod cuspidal_symbols;
pub mod family_lambda;
pub mod l_vector;
pub mod paths;
pub mod riemann_sums;
pub mod summand;
pub mod two_variable;
