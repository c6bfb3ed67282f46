//! Stage 6: the shape of each family's cuspidal Hecke algebra T, and its residual representation.

mod eigenvalues;
pub mod invariants;
mod local_structure;
mod multiplication;
pub mod residual;
pub mod weights;
