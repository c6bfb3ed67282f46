//! The characteristic polynomials of Hecke operators, and their Galois groups.

pub mod eisenstein;
pub mod galois;
mod miller;
pub mod polynomials;
pub mod tower;
