//! The first digits of the ordinary basis in one weight, from the bases in the weights before it.
//!
//! Each moment of the basis is a power series in W. So its n-th difference through the nodes is
//! divisible by p^n, and by 8^n for p = 2, and the polynomial through n nodes has that many digits.
//! A prediction is only a start for the lift, which proves every digit as it does from any other.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::flint::Integer;
use crate::padic::{Nodes, class_count};
use crate::symbols::Moments;

/// Where the last node gains fewer digits than this, the bases are not worth their memory.
const LEAST_GAIN: u32 = 16;

/// The bases of one χ-part and sign at the nodes that are done. Any thread may use it.
pub struct Forecast {
    p: u64,
    /// For each node but the last, until the last has been predicted.
    bases: Mutex<Vec<Option<Arc<Moments>>>>,
}

/// The digits that so many nodes predict. They are fewer than one more node needs.
fn predicted_digits(p: u64, nodes: usize) -> u32 {
    (Nodes::precision_needed(p, class_count(p), 2) - 1) * nodes as u32
}

impl Forecast {
    /// For `count` nodes.
    pub fn new(p: u64, count: usize) -> Self {
        Self { p, bases: vec![None; Self::size(p, count).0].into() }
    }

    /// How many bases are kept, and the moments of each.
    pub fn size(p: u64, count: usize) -> (usize, u32) {
        let digits = predicted_digits(p, count - 1);
        (if digits < LEAST_GAIN { 0 } else { count - 1 }, digits)
    }

    fn bases(&self) -> MutexGuard<'_, Vec<Option<Arc<Moments>>>> {
        self.bases.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `exponent` is the weight of a node, minus 2.
    pub fn record(&self, exponent: u64, basis: &Moments) {
        let mut bases = self.bases();
        let digits = predicted_digits(self.p, bases.len()).min(basis.precision());
        if let Some(slot) = bases.get_mut((exponent / class_count(self.p)) as usize) {
            *slot = Some(Arc::new(basis.with_precision(digits)));
        }
    }

    /// The better of `known` and the prediction from the first nodes.
    pub fn improved(&self, exponent: u64, known: Moments) -> Moments {
        let (node, mut bases) = (exponent / class_count(self.p), self.bases());
        let first: Vec<_> = bases.iter().take(node as usize).map_while(Clone::clone).collect();
        if node as usize == bases.len() {
            bases.clear();
        }
        drop(bases);
        let precisions = first.iter().map(|basis| basis.precision());
        let digits = precisions.fold(predicted_digits(self.p, first.len()), u32::min);
        if digits <= known.precision() {
            return known;
        }
        // Lagrange's weights are integers for nodes at equal distances.
        let term = |(at, basis): (u64, &Arc<Moments>)| {
            let later = first.len() as u64 - 1 - at;
            let size = Integer::binomial(node, at) * Integer::binomial(node - at - 1, later);
            let weight = if later.is_multiple_of(2) { size } else { -size };
            Moments::new(basis.with_precision(digits).matrix().scale(&weight))
        };
        (0..).zip(&first).map(term).reduce(|sum, term| sum.add(&term)).unwrap_or(known)
    }
}
