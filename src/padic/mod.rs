//! Arithmetic modulo p^P: rings, kernels, linear algebra, series and interpolation.

mod series;

pub use series::{Approximation, Series, TwoVariableSeries, gamma, weight_point};
