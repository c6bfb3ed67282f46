//! What to compute, and how the caller follows the work.

use std::collections::BTreeSet;

use crate::arith::{CharacterOrbit, is_fundamental_discriminant, letters, primes_up_to};
use crate::flint::is_prime;
use crate::padic::{TameType, class_count};
use crate::work::{Error, Result, invalid};

/// Keeps p within one limb, and the numbers of cosets within 32 bits.
const LARGEST_LEVEL: u64 = 100_000_000;

/// The ordinary Λ-adic forms of one prime, tame level, weight class and character orbit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Space {
    tame: TameType,
}

impl Space {
    /// The space through the classical weight `weight`. The orbit's modulus is the tame level.
    pub fn new(p: u64, weight: i64, orbit: CharacterOrbit) -> Result<Self> {
        Ok(Self { tame: TameType::new(p, weight, orbit)? })
    }

    /// The prime.
    pub fn p(&self) -> u64 {
        self.tame.p
    }

    /// The tame level N.
    pub fn level(&self) -> u64 {
        self.tame.level()
    }

    /// The least weight ≥ 2 in the class.
    pub fn weight_class(&self) -> u64 {
        self.tame.weight_class
    }

    /// The Galois orbit of the tame character.
    pub fn orbit(&self) -> &CharacterOrbit {
        &self.tame.orbit
    }

    /// `p.N.k.a`.
    pub fn label(&self) -> String {
        self.tame.to_string()
    }

    /// That of the family at a position, from 0 for the letter a.
    pub(crate) fn family_label(&self, position: usize) -> String {
        format!("{}.{}", self.label(), letters(position))
    }

    /// The refusal of a position beyond its `count` families.
    pub(crate) fn without_family(&self, position: usize, count: usize) -> Error {
        let known = match count {
            0 => "it has no families".into(),
            _ => format!("its last family is {}", letters(count - 1)),
        };
        Error::Invalid(format!("there is no family {}; {known}", self.family_label(position)))
    }
}

/// The results wanted for one space. Its families and their ranks always come back.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// The prime, tame level, weight class and character.
    pub space: Space,
    /// The positions of the families to compute, from 0 for the letter a; none means all. The work
    /// on a few families is far less than on their space, and gives no results for the whole but
    /// its ranks.
    pub families: Vec<usize>,
    /// M ≥ 1: series come back modulo (p, W)^M or (p, W, T)^M.
    pub precision: u32,
    /// Whether to return the ordinary families of symbols.
    pub ordinary_basis: bool,
    /// The primes whose characteristic polynomials and discriminants are wanted.
    pub hecke_primes: Vec<u64>,
    /// The last n whose a_n is wanted. Expansions always reach the last pivot.
    pub q_terms: Option<u64>,
    /// Whether to compute the L-invariants.
    pub l_invariants: bool,
    /// Whether to find the shape of each Hecke algebra.
    pub hecke_algebras: bool,
    /// The wanted L-series, as pairs (branch, twist). A branch is below [`class_count`],
    /// and a twist is a fundamental discriminant prime to p.
    pub l_series: Vec<(u64, i64)>,
    /// The pairs (branch, twist) whose λ is wanted, however far it lies beyond the precision.
    pub family_iwasawa: Vec<(u64, i64)>,
    /// The pairs (branch, twist) for which a family without an L-series is to get its L-vector.
    pub l_vectors: Vec<(u64, i64)>,
}

impl Request {
    /// Asks for the families and their ranks alone.
    pub fn new(space: Space, precision: u32) -> Self {
        Self {
            space,
            families: Vec::new(),
            precision,
            ordinary_basis: false,
            hecke_primes: Vec::new(),
            q_terms: None,
            l_invariants: false,
            hecke_algebras: false,
            l_series: Vec::new(),
            family_iwasawa: Vec::new(),
            l_vectors: Vec::new(),
        }
    }

    /// The same families, and nothing but their ranks.
    pub(super) fn for_ranks(&self, precision: u32) -> Self {
        Self { families: self.families.clone(), ..Self::new(self.space.clone(), precision) }
    }

    /// The same request, with the L-series on which its λ and L-vectors rest.
    pub(super) fn with_their_series(&self) -> Self {
        let (mut wider, mut known) = (self.clone(), BTreeSet::from_iter(&self.l_series));
        let needed = self.family_iwasawa.iter().chain(&self.l_vectors);
        wider.l_series.extend(needed.filter(|&key| known.insert(key)));
        wider
    }

    pub(super) fn needs_pivots(&self) -> bool {
        self.q_terms.is_some()
            || self.l_invariants
            || self.hecke_algebras
            || !self.l_series.is_empty()
    }

    pub(super) fn validate(&self) -> Result<()> {
        let p = self.space.p();
        if self.precision == 0 {
            return invalid("the precision must be at least 1");
        }
        if p.saturating_mul(self.space.level()) > LARGEST_LEVEL {
            return invalid(format!("the tame level times p must be at most {LARGEST_LEVEL}"));
        }
        if self.ordinary_basis && !self.families.is_empty() {
            return invalid(
                "the ordinary basis belongs to the whole space, not to single families",
            );
        }
        if let Some(ell) = self.hecke_primes.iter().find(|&&ell| !is_prime(ell)) {
            return invalid(format!(
                "Hecke polynomials are computed for primes, and {ell} is not prime"
            ));
        }
        for &(branch, twist) in
            self.l_series.iter().chain(&self.family_iwasawa).chain(&self.l_vectors)
        {
            if branch >= class_count(p) {
                return invalid(format!(
                    "there is no branch {branch} for p = {p}: the last branch is {}",
                    class_count(p) - 1
                ));
            }
            if !is_fundamental_discriminant(twist) || twist % p as i64 == 0 {
                return invalid(format!(
                    "a twist must be a fundamental discriminant prime to {p}, and {twist} is not"
                ));
            }
        }
        Ok(())
    }
}

/// The primes up to `bound`, and p: those whose polynomials a manifest asks for.
pub fn hecke_primes(p: u64, bound: u64) -> Vec<u64> {
    primes_up_to(bound).chain((p > bound).then_some(p)).collect()
}
