//! The matrix product with a right factor of one or two columns, which would leave most lanes of a
//! tile empty. Here the lanes run along the inner dimension, and are added up at the end.

use super::lanes::Lanes;
use super::reduction::Reduction;
use super::{Block, BlockMut, Staircase, Task};

/// Whether it pays to copy the columns: each copied limb must take part in many products.
pub(super) fn suits(out: &BlockMut<'_>, inner: usize) -> bool {
    out.cols <= 2 && inner >= 32 && out.rows * (out.ring.limbs() + 1) >= 12
}

pub(super) struct DotProducts<'a, 'b> {
    pub(super) left: Block<'a>,
    pub(super) staircase: Staircase,
    /// One column of the right factor, limb by limb.
    pub(super) column: &'a [u32],
    pub(super) out: &'a mut BlockMut<'b>,
    pub(super) col: usize,
    pub(super) reduction: Reduction,
    pub(super) accumulate: bool,
}

impl Task for DotProducts<'_, '_> {
    #[inline(always)]
    unsafe fn run<V: Lanes>(mut self) {
        let whole = self.out.rows / 4 * 4;
        unsafe {
            for row in (0..whole).step_by(4) {
                self.rows::<V, 4>(row);
            }
            for row in whole..self.out.rows {
                self.rows::<V, 1>(row);
            }
        }
    }
}

// Indexing by constants lets the compiler keep the arrays in registers.
#[allow(clippy::needless_range_loop)]
impl DotProducts<'_, '_> {
    /// Lanes past `lanes` load as zero.
    #[inline(always)]
    unsafe fn add_products<V: Lanes, const R: usize>(
        sum: &mut [V; R],
        rows: *const u32,
        stride: usize,
        column: *const u32,
        lanes: usize,
    ) {
        unsafe {
            let factor = V::load(column, lanes);
            for r in 0..R {
                sum[r] = sum[r].mul_add(V::load(rows.add(r.wrapping_mul(stride)), lanes), factor);
            }
        }
    }

    #[inline(always)]
    unsafe fn rows<V: Lanes, const R: usize>(&mut self, row: usize) {
        let (left, Reduction { base, budget, .. }) = (self.left, self.reduction);
        unsafe {
            let (mut carry, mut total) = ([V::zero(); R], [0u64; R]);
            for limb in 0..self.out.ring.limbs() {
                let (mut sum, mut room) = (std::mem::replace(&mut carry, [V::zero(); R]), budget);
                for low in 0..=limb {
                    let a = left.data.as_ptr().add(low * left.plane + row * left.stride);
                    let b = self.column.as_ptr().add((limb - low) * left.cols);
                    let reach = self.staircase.reach(self.out.ring, [low, limb - low], left.cols);
                    let mut k = 0;
                    while k < reach {
                        if room == 0 {
                            for r in 0..R {
                                let (quotient, remainder) = sum[r].div_rem(base);
                                (carry[r], sum[r]) = (carry[r].add(quotient), remainder);
                            }
                            room = budget;
                        }
                        let (a, b, vectors) =
                            (a.add(k), b.add(k), room.min((reach - k) / V::WIDTH));
                        for at in (0..vectors).map(|vector| vector.wrapping_mul(V::WIDTH)) {
                            Self::add_products(
                                &mut sum,
                                a.add(at),
                                left.stride,
                                b.add(at),
                                V::WIDTH,
                            );
                        }
                        if vectors == 0 {
                            Self::add_products(&mut sum, a, left.stride, b, reach - k);
                        }
                        (room, k) = (room - vectors.max(1), k + vectors.max(1) * V::WIDTH);
                    }
                }
                let bound = u64::from(self.out.ring.limb_bound(limb));
                for r in 0..R {
                    let ((quotient, remainder), mut lanes) = (sum[r].div_rem(base), [0; 8]);
                    carry[r] = carry[r].add(quotient);
                    remainder.store(lanes.as_mut_ptr(), V::WIDTH);
                    let at = limb * self.out.plane + (row + r) * self.out.stride + self.col;
                    let old = if self.accumulate { self.out.data[at] } else { 0 };
                    total[r] += lanes.into_iter().chain([old]).map(u64::from).sum::<u64>();
                    (self.out.data[at], total[r]) = ((total[r] % bound) as u32, total[r] / bound);
                }
            }
        }
    }
}
