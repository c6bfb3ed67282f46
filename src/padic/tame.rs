//! What fixes a space of p-adic modular forms, be they ordinary or overconvergent.

use std::fmt;

use super::weight_class;
use crate::arith::CharacterOrbit;
use crate::flint::is_prime;
use crate::work::{Result, invalid};

/// A prime, a class of weights, and the Galois orbit of a character whose modulus is the tame
/// level. It displays as `p.N.k.a`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct TameType {
    pub p: u64,
    /// The least weight ≥ 2 in the class.
    pub weight_class: u64,
    pub orbit: CharacterOrbit,
}

impl TameType {
    /// Refuses a prime, a weight and a tame character that no p-adic form has.
    pub fn new(p: u64, weight: i64, orbit: CharacterOrbit) -> Result<Self> {
        let (level, is_even) = (orbit.character().modulus(), weight % 2 == 0);
        if !is_prime(p) {
            return invalid(format!("p = {p} is not prime"));
        }
        if level.is_multiple_of(p) {
            return invalid(format!(
                "p = {p} divides the tame level {level}, which must be prime to p"
            ));
        }
        if orbit.character().is_even() != is_even {
            let parity = if is_even { "even" } else { "odd" };
            return invalid(format!("wrong parity: weight {weight} needs an {parity} character"));
        }
        Ok(Self { p, weight_class: weight_class(p, weight), orbit })
    }

    pub fn level(&self) -> u64 {
        self.orbit.character().modulus()
    }
}

impl fmt::Display for TameType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}.{}.{}", self.p, self.level(), self.weight_class, self.orbit.letters())
    }
}
