//! Which eigenforms to compute.

use crate::hida::{Request, Space};
use crate::padic::class_count;
use crate::work::{Result, invalid};

/// The largest weight in which a family is split.
pub const LARGEST_EIGENFORM_WEIGHT: u64 = 1_000_000_000;

/// The eigenforms of a space's families in one weight. Their fields and q-expansions always come back.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct EigenformRequest {
    /// The prime, tame level, weight class and character.
    pub space: Space,
    /// The positions of the families to split, as in [`Request::families`]; none means all.
    pub families: Vec<usize>,
    /// Any weight from 2 on, in the weight class or outside it.
    pub weight: u64,
    /// M ≥ 1: numbers come back modulo p^M, and series modulo (p, T)^M.
    pub precision: u32,
    /// The last n whose a_n is wanted. Expansions always reach the family's last pivot.
    pub q_terms: u64,
    /// Whether to compute the L-invariants.
    pub l_invariants: bool,
    /// The wanted L-series, as in [`Request::l_series`].
    pub l_series: Vec<(u64, i64)>,
}

impl EigenformRequest {
    /// Asks for the eigenforms alone, with the fewest terms.
    pub fn new(space: Space, weight: u64, precision: u32) -> Self {
        Self {
            space,
            families: Vec::new(),
            weight,
            precision,
            q_terms: 1,
            l_invariants: false,
            l_series: Vec::new(),
        }
    }

    /// The j for which the forms have the character χω^j.
    pub(in crate::hida) fn teichmuller_power(&self) -> u64 {
        let count = class_count(self.space.p());
        (self.space.weight_class() + count - self.weight % count) % count
    }

    /// The power of p in the level of the symbols: p, or the conductor 4 of ω for p = 2.
    pub(in crate::hida) fn wild_level(&self) -> u64 {
        if self.space.p() == 2 && self.teichmuller_power() > 0 { 4 } else { self.space.p() }
    }

    /// A request whose work modulo p serves this one.
    pub(super) fn for_families(&self) -> Request {
        let base = Request::new(self.space.clone(), self.precision);
        Request {
            families: self.families.clone(),
            q_terms: Some(self.q_terms),
            l_series: self.l_series.clone(),
            ..base
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        if !(2..=LARGEST_EIGENFORM_WEIGHT).contains(&self.weight) {
            return invalid(format!(
                "eigenforms are computed in the weights 2 to {LARGEST_EIGENFORM_WEIGHT}, and not in \
                 weight {}",
                self.weight
            ));
        }
        self.for_families().validate()
    }
}
