//! The Galois orbits of newforms, and their coefficients.

pub mod algebra;
mod decomposition;
pub mod embeddings;
pub mod newform;
mod ordinary;
