//! The Galois orbits of newforms, and their coefficients.

pub mod algebra;
mod decomposition;
pub mod embeddings;
mod gram;
mod memo;
pub mod newform;
mod ordinary;
