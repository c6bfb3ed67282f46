//! What to compute, and how the caller follows the work.

use crate::arith::{CharacterOrbit, is_fundamental_discriminant};
use crate::flint::is_prime;

/// Keeps p within one limb, and the numbers of cosets within 32 bits.
const LARGEST_LEVEL: u64 = 100_000_000;

/// The ordinary Λ-adic forms of one prime, tame level, weight class and character orbit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Space {
    p: u64,
    weight_class: u64,
    orbit: CharacterOrbit,
}

/// Why there is no such space.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum InvalidSpace {
    #[error("p = {0} is not prime")]
    NotPrime(u64),
    #[error("p = {p} divides the tame level {level}")]
    LevelNotTame { p: u64, level: u64 },
    #[error("wrong parity: weight {weight} needs an {needed} character")]
    Parity { weight: i64, needed: &'static str },
}

impl Space {
    /// The space through the classical weight `weight`. The orbit's modulus is the tame level.
    pub fn new(p: u64, weight: i64, orbit: CharacterOrbit) -> Result<Self, InvalidSpace> {
        let (level, is_even) = (orbit.character().modulus(), weight % 2 == 0);
        if !is_prime(p) {
            return Err(InvalidSpace::NotPrime(p));
        }
        if level.is_multiple_of(p) {
            return Err(InvalidSpace::LevelNotTame { p, level });
        }
        if orbit.character().is_even() != is_even {
            return Err(InvalidSpace::Parity {
                weight,
                needed: if is_even { "even" } else { "odd" },
            });
        }
        let offset = (i128::from(weight) - 2).rem_euclid(Self::class_count(p).into());
        Ok(Self { p, weight_class: 2 + offset as u64, orbit })
    }

    /// The order of the Teichmüller character: the number of weight classes, and of branches.
    pub fn class_count(p: u64) -> u64 {
        if p == 2 { 2 } else { p - 1 }
    }

    pub fn p(&self) -> u64 {
        self.p
    }

    /// The tame level N.
    pub fn level(&self) -> u64 {
        self.orbit.character().modulus()
    }

    /// The least weight ≥ 2 in the class.
    pub fn weight_class(&self) -> u64 {
        self.weight_class
    }

    pub fn orbit(&self) -> &CharacterOrbit {
        &self.orbit
    }

    /// `p.N.k.a`.
    pub fn label(&self) -> String {
        format!("{}.{}.{}.{}", self.p, self.level(), self.weight_class, self.orbit.letters())
    }
}

/// The results wanted for one space. Its families and their ranks always come back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Request {
    pub space: Space,
    /// M ≥ 1: series come back modulo (p, W)^M or (p, W, T)^M.
    pub precision: u32,
    /// Whether to return the ordinary families of symbols.
    pub ordinary_basis: bool,
    /// The primes whose characteristic polynomials and discriminants are wanted.
    pub hecke_primes: Vec<u64>,
    /// The last n whose a_n is wanted. Expansions always reach the last pivot.
    pub q_terms: Option<u64>,
    pub l_invariants: bool,
    /// The wanted L-series, as pairs (branch, twist). A branch is below [`Space::class_count`],
    /// and a twist is a fundamental discriminant prime to p.
    pub l_series: Vec<(u64, i64)>,
}

impl Request {
    /// Asks for the families and their ranks alone.
    pub fn new(space: Space, precision: u32) -> Self {
        Self {
            space,
            precision,
            ordinary_basis: false,
            hecke_primes: Vec::new(),
            q_terms: None,
            l_invariants: false,
            l_series: Vec::new(),
        }
    }

    pub(super) fn needs_pivots(&self) -> bool {
        self.q_terms.is_some() || self.l_invariants || !self.l_series.is_empty()
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let p = self.space.p();
        let refuse = |message: String| Err(Error::InvalidRequest(message));
        if self.precision == 0 {
            return refuse("the precision must be at least 1".into());
        }
        if p.saturating_mul(self.space.level()) > LARGEST_LEVEL {
            return refuse(format!("N · p must be at most {LARGEST_LEVEL}"));
        }
        if let Some(ell) = self.hecke_primes.iter().find(|&&ell| !is_prime(ell)) {
            return refuse(format!("the Hecke prime {ell} is not prime"));
        }
        for &(branch, twist) in &self.l_series {
            if branch >= Space::class_count(p) {
                return refuse(format!("branch {branch} is not below {}", Space::class_count(p)));
            }
            if !is_fundamental_discriminant(twist) || twist % p as i64 == 0 {
                return refuse(format!(
                    "twist {twist} is no fundamental discriminant prime to {p}"
                ));
            }
        }
        Ok(())
    }
}

/// The caller's view of a running computation. Any thread may call it.
pub trait Observer: Sync {
    /// `done` of the `total` weights are finished.
    fn progress(&self, _done: usize, _total: usize) {}

    /// Polled often; `true` ends the computation with [`Error::Stopped`].
    fn should_stop(&self) -> bool {
        false
    }

    /// Whether [`Observer::save_basis`] would keep what it is given. It is asked once for each
    /// weight, so the answer may change as a computation grows long.
    fn wants_bases(&self) -> bool {
        false
    }

    /// Offers the ordinary basis in one weight. A key is unique within a space and does not
    /// depend on the precision; a later offer for a key is at least as precise.
    fn save_basis(&self, _key: &str, _bytes: Vec<u8>) {}

    /// What an earlier computation of the same space offered for `key`. Damaged bytes are
    /// detected and ignored.
    fn load_basis(&self, _key: &str) -> Option<Vec<u8>> {
        None
    }
}

/// The observer that does nothing.
#[derive(Debug, Clone, Copy)]
pub struct Unobserved;

impl Observer for Unobserved {}

/// Why a computation gave no results.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("stopped on request")]
    Stopped,
    #[error("{0}")]
    InvalidRequest(String),
    #[error("a run-time check failed: {0}")]
    Check(String),
}
