//! A disc of weight space, with a tame level and a character.

use crate::arith::{CharacterOrbit, gamma0_index, sturm_bound};
use crate::classical::{Part, Space};
use crate::padic::{TameType, class_count, weight_class};
use crate::work::{Result, invalid};

const LARGEST_PRIME: u64 = 100_000;

/// The overconvergent forms of one prime, tame level and character orbit, in the weights of one
/// class modulo p − 1, or modulo 2 for p = 2.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Disc {
    tame: TameType,
    /// Of the classical spaces in the weights 2 to 13.
    dimensions: Vec<usize>,
}

impl Disc {
    /// The disc through `weight`. The orbit's modulus is the tame level.
    pub fn new(p: u64, weight: i64, orbit: CharacterOrbit) -> Result<Self> {
        if p > LARGEST_PRIME {
            return invalid(format!("p = {p} is not a prime below {LARGEST_PRIME}"));
        }
        let tame = TameType::new(p, weight, orbit)?;
        let dimension = |weight| Ok(Space::new(tame.orbit.clone(), weight)?.dimension(Part::Full));
        let dimensions = (2..14).map(dimension).collect::<Result<_>>()?;
        Ok(Self { tame, dimensions })
    }

    /// The prime.
    pub fn p(&self) -> u64 {
        self.tame.p
    }

    /// The tame level N.
    pub fn level(&self) -> u64 {
        self.tame.level()
    }

    /// The least weight ≥ 2 in the disc.
    pub fn weight_class(&self) -> u64 {
        self.tame.weight_class
    }

    /// The distance between two neighbouring weights of the disc.
    pub(crate) fn period(&self) -> u64 {
        class_count(self.tame.p)
    }

    /// The Galois orbit of the tame character.
    pub fn orbit(&self) -> &CharacterOrbit {
        &self.tame.orbit
    }

    /// `oc.p.N.k.a`, with k the weight class.
    pub fn label(&self) -> String {
        format!("oc.{}", self.tame)
    }

    /// Whether the weight lies in the disc.
    pub fn contains(&self, weight: i64) -> bool {
        weight_class(self.tame.p, weight) == self.tame.weight_class
    }

    /// An error for a weight outside the disc.
    pub(crate) fn require(&self, weight: i64) -> Result<()> {
        let (class, period) = (self.tame.weight_class, self.period());
        if self.contains(weight) {
            return Ok(());
        }
        invalid(format!(
            "the weights of this disc are {class} modulo {period}, but {weight} is not"
        ))
    }

    /// Of M_k(N, χ) over Q(χ), for k ≥ 2 of the parity of χ.
    pub(super) fn dimension(&self, weight: u64) -> usize {
        let (periods, rest) = ((weight - 2) / 12, (weight - 2) % 12);
        self.dimensions[rest as usize] + (periods * gamma0_index(self.level())) as usize
    }

    /// This many coefficients determine a classical form of `weight`, modulo any power of p.
    pub(super) fn sturm_terms(&self, weight: u64) -> usize {
        sturm_bound(self.level(), weight) + 1
    }
}
