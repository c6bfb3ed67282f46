//! A disc of weight space, with a tame level and a character.

use super::error::{Error, Result};
use crate::arith::{CharacterOrbit, gamma0_index};
use crate::classical::{Part, Space};
use crate::flint::is_prime;

const LARGEST_PRIME: u64 = 100_000;

/// The overconvergent forms of one prime, tame level and character orbit, in the weights of one
/// class modulo p − 1, or modulo 2 for p = 2.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Disc {
    p: u64,
    weight_class: u64,
    orbit: CharacterOrbit,
    /// Of the classical spaces in the weights 2 to 13.
    dimensions: Vec<usize>,
}

impl Disc {
    /// The disc through `weight`. The orbit's modulus is the tame level.
    pub fn new(p: u64, weight: i64, orbit: CharacterOrbit) -> Result<Self> {
        let (level, is_even) = (orbit.character().modulus(), weight % 2 == 0);
        let refuse = |why: String| Err(Error::Invalid(why));
        if p > LARGEST_PRIME || !is_prime(p) {
            return refuse(format!("p = {p} is not a prime below {LARGEST_PRIME}"));
        }
        if level.is_multiple_of(p) {
            return refuse(format!("p = {p} divides the tame level {level}"));
        }
        if orbit.character().is_even() != is_even {
            let parity = if is_even { "even" } else { "odd" };
            return refuse(format!("wrong parity: weight {weight} needs an {parity} character"));
        }
        let dimension = |weight| Ok(Space::new(orbit.clone(), weight)?.dimension(Part::Full));
        let dimensions = (2..14).map(dimension).collect::<Result<_>>()?;
        let weight_class = least_weight(weight, (p - 1).max(2));
        Ok(Self { p, weight_class, orbit, dimensions })
    }

    pub fn p(&self) -> u64 {
        self.p
    }

    /// The tame level N.
    pub fn level(&self) -> u64 {
        self.orbit.character().modulus()
    }

    /// The least weight ≥ 2 in the disc.
    pub fn weight_class(&self) -> u64 {
        self.weight_class
    }

    /// The distance between two neighbouring weights of the disc.
    pub fn period(&self) -> u64 {
        (self.p - 1).max(2)
    }

    pub fn orbit(&self) -> &CharacterOrbit {
        &self.orbit
    }

    /// `oc.p.N.k.a`, with k the weight class.
    pub fn label(&self) -> String {
        format!("oc.{}.{}.{}.{}", self.p, self.level(), self.weight_class, self.orbit.letters())
    }

    pub fn contains(&self, weight: i64) -> bool {
        least_weight(weight, self.period()) == self.weight_class
    }

    /// An error for a weight outside the disc.
    pub fn require(&self, weight: i64) -> Result<()> {
        let (class, period) = (self.weight_class, self.period());
        let why = || Error::Invalid(format!("weight {weight} is not {class} modulo {period}"));
        self.contains(weight).then_some(()).ok_or_else(why)
    }

    /// Of M_k(N, χ) over Q(χ), for k ≥ 2 of the parity of χ.
    pub(super) fn dimension(&self, weight: u64) -> usize {
        let (periods, rest) = ((weight - 2) / 12, (weight - 2) % 12);
        self.dimensions[rest as usize] + (periods * gamma0_index(self.level())) as usize
    }

    /// This many coefficients determine a classical form of `weight`, modulo any power of p.
    pub(super) fn sturm_terms(&self, weight: u64) -> usize {
        (weight * gamma0_index(self.level()) / 12 + 1) as usize
    }
}

/// The least weight ≥ 2 that is congruent to `weight`.
pub(super) fn least_weight(weight: i64, modulus: u64) -> u64 {
    2 + (i128::from(weight) - 2).rem_euclid(modulus.into()) as u64
}
