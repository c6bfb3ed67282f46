//! The p-adic fields of a reduced algebra that is known modulo p^P.
//!
//! Factoring the polynomial of one operator would lose the valuation of its derivative, a sum over
//! all the other roots. Passing to the maximal order loses only the depth of the congruences.

pub mod generator;
pub mod lattice;
pub mod order;
pub mod valuation_ring;

#[cfg(test)]
mod tests;

/// Each search for a generator succeeds in a trial with a probability of at least 1/4.
const MOST_TRIALS: u64 = 500;
