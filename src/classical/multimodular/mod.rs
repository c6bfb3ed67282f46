//! Arithmetic modulo primes at which the character splits, and the way back to Z[ζ].

pub mod charpoly;
pub mod cyclotomic;
pub mod field;
pub mod recombination;
