//! Left factors whose columns are divisible by higher and higher powers of p.

use crate::padic::Ring;

/// The columns come in runs of equal length, and run i is divisible by p^(i − `flat`).
#[derive(Clone, Copy)]
pub(crate) struct Staircase {
    pub(crate) run: usize,
    pub(crate) flat: usize,
}

impl Staircase {
    /// It says nothing of so many columns.
    pub(super) fn none(columns: usize) -> Self {
        Self { run: columns, flat: 0 }
    }

    /// How many of the first `columns` can matter in `ring`, for a limb of each factor. In the
    /// others the left limb is zero, or the product of the two is.
    #[inline(always)]
    pub(super) fn reach(self, ring: Ring, [left, right]: [usize; 2], columns: usize) -> usize {
        let (digits, limb) = (ring.precision() as usize, ring.limb_digits() as usize);
        columns.min(self.run * (self.flat + ((left + 1) * limb).min(digits - right * limb)))
    }
}
