//! Primitive ray class characters, with what the two methods need to know of their field.

pub(super) mod integers;
mod low_degree;
mod pari;
mod residues;

use integers::Integers;

use super::field::{Field, FieldElement};
use crate::arith::{Character, Draws};
use crate::flint::{Integer, IntegerMatrix};
use crate::work::{Result, Stop, poll};
use low_degree::Symbol;
use residues::Residues;

pub use pari::is_odd;

/// The table of the powers of ζ has this many rows.
pub const MAX_ORDER: u64 = 1000;

/// A character as the user gave it, on parsed elements. An ideal is a list of generators.
#[derive(Debug, Clone)]
pub enum CharacterDefinition {
    /// A primitive Dirichlet character of the norm.
    Norm(Character),
    Sqrt(FieldElement),
    Values {
        modulus: Vec<FieldElement>,
        order: u64,
        values: Vec<(Vec<FieldElement>, u64)>,
    },
}

/// A primitive character ψ, whose values are the powers of a root of unity ζ.
#[derive(Debug)]
pub struct RayCharacter {
    field: Field,
    definition: CharacterDefinition,
    /// Where no outside program is needed.
    symbol: Option<Symbol>,
    pub integers: Integers,
    /// Whether the field is known to be abelian over Q.
    pub is_abelian: bool,
    /// The order of ψ and of ζ.
    pub order: u32,
    pub residues: Residues,
    /// An ideal prime to the conductor in each narrow class, and ψ's exponent there.
    pub classes: Vec<(IntegerMatrix, u32)>,
    /// Only in degree 3 and above, and not where it would be too large to use.
    pub domain: Option<Domain>,
}

/// A signed fundamental domain for the totally positive units.
#[derive(Debug)]
pub struct Domain {
    pub cones: Vec<UnitCone>,
    pub smoothing: Smoothing,
}

#[derive(Debug)]
pub struct UnitCone {
    pub sign: i64,
    pub generators: IntegerMatrix,
    /// For each generator, whether its coefficient may be zero.
    pub closed: Vec<bool>,
}

/// An ideal of prime norm, prime to the level and to the ideals that stand for the classes.
#[derive(Debug)]
pub struct Smoothing {
    pub norm: u64,
    /// The residue of each basis element.
    pub residues: Vec<Integer>,
    pub exponent: u32,
}

#[derive(Debug, Clone)]
pub struct Prime {
    pub residue_degree: u32,
    /// `None` where it divides the conductor.
    pub exponent: Option<u32>,
    /// An integer τ for which τ / ℓ has a simple pole here, and no other. ℓ is the prime below.
    pub antiuniformiser: Vec<Integer>,
}

impl RayCharacter {
    pub fn new(field: &Field, definition: &CharacterDefinition, stop: Stop) -> Result<Self> {
        match Symbol::new(field, definition)? {
            Some(symbol) => low_degree::character(field, definition, symbol, stop),
            None => pari::character(field, definition, stop),
        }
    }

    pub fn check_size(field: &Field, definition: &CharacterDefinition) -> Result<()> {
        Symbol::new(field, definition).map(drop)
    }

    pub fn degree(&self) -> usize {
        self.integers.degree()
    }

    /// The prime ideals above each of some rational primes.
    pub fn primes_above(&self, primes: &[u64], stop: Stop) -> Result<Vec<Vec<Prime>>> {
        match &self.symbol {
            Some(symbol) => primes
                .iter()
                .map(|&prime| poll(stop).map(|()| symbol.primes_above(self, prime)))
                .collect(),
            None => pari::primes_above(self, primes, stop),
        }
    }

    /// ψ's exponent on the ideals of prime norm `norm`, where that alone decides it.
    pub fn exponent_from_norm(&self, norm: u64) -> Option<u32> {
        let CharacterDefinition::Norm(chi) = &self.definition else { return None };
        Some((chi.exponent(norm as i64)? / (chi.order() / u64::from(self.order))) as u32)
    }

    pub fn is_of_norm(&self) -> bool {
        matches!(self.definition, CharacterDefinition::Norm(_))
    }

    /// ψ's exponent on the ideal of a positive rational integer.
    pub fn on_integer(&self, n: u64) -> Option<u32> {
        self.residues.at((0..self.degree()).map(|i| if i == 0 { n as i64 } else { 0 }))
    }

    /// An ideal prime to p and the conductor in each narrow class: ψ's exponent, and a number that
    /// is the norm modulo as high a power of p as one likes.
    pub fn in_each_class(&self, p: u64) -> impl Iterator<Item = (u32, Integer)> {
        let mut draws = Draws::default();
        self.classes.iter().map(move |(ideal, on_ideal)| {
            loop {
                let element = ideal.combine(&draws.vector(self.degree()));
                let norm = self.integers.norm(&element).div_rem(&ideal.determinant()).0;
                if let Some(exponent) = self.residues.of(&element).filter(|_| norm.residue(p) != 0)
                {
                    break ((exponent + self.order - on_ideal) % self.order, norm);
                }
            }
        })
    }

    /// Generators of the units modulo a positive integer, from PARI.
    pub fn unit_generators(&self, modulus: u64, stop: Stop) -> Result<Vec<Vec<Integer>>> {
        pari::unit_generators(self, modulus, stop)
    }
}
