//! When the sums in a kernel must be divided, so that they do not overflow.

use super::lanes::{Divisor, QUOTIENT_LIMIT};
use crate::padic::Ring;

/// When and by what a sum of limb products is divided.
#[derive(Clone, Copy)]
pub(super) struct Reduction {
    pub(super) base: Divisor,
    /// The modulus of the last limb, where that is not `base`.
    pub(super) top: Option<Divisor>,
    /// How many products may be added between two divisions.
    pub(super) budget: usize,
}

impl Reduction {
    /// For sums of `length` products of residues in `left` and `right`, reduced into `out`.
    pub(super) fn new(out: Ring, left: Ring, right: Ring, length: usize) -> Self {
        assert_eq!(
            out.coarser(left).coarser(right),
            out,
            "a factor is less precise than the result"
        );
        let (left, right) = (left.limb_bound(0), right.limb_bound(0));
        let top = out.limb_bound(out.limbs() - 1);
        let base = if out.limbs() == 1 && left.max(right) == top { top } else { out.base() };
        // No limb exceeds `base`, so a carry is at most `base` for each product of the limb below.
        let largest_carry = (length * out.limbs() + 2) as u64 * u64::from(base);
        assert!(largest_carry < 1 << 60, "the product is too long");
        let largest_product = u64::from(left) * u64::from(right);
        let budget = ((15 << 60) / largest_product).min(QUOTIENT_LIMIT >> 31);
        let top = (top != base).then(|| Divisor::new(top));
        Self { base: Divisor::new(base), top, budget: budget as usize }
    }
}
