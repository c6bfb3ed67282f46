//! The matrix product modulo p^P.
//!
//! A tile of the result stays in registers while one of its limbs is summed, and is divided by the
//! base only when the sum could next overflow.

use super::lanes::{Divisor, FUSED_LIMIT, Lanes};
use super::narrow::{self, DotProducts};
use super::reduction::Reduction;
use super::{Block, BlockMut, InstructionSet, Staircase, Task};

/// This many rows of the left factor stay in cache while the columns go by.
const ROW_BAND: usize = 64;

/// `left · right`, to be written to or added into a block.
pub(crate) struct Product<'a> {
    left: Block<'a>,
    right: Block<'a>,
    right_rows: Option<&'a [u32]>,
    staircase: Staircase,
    instructions: InstructionSet,
}

impl<'a> Product<'a> {
    pub(crate) fn new(left: Block<'a>, right: Block<'a>) -> Self {
        assert_eq!(left.cols, right.rows, "the inner dimensions differ");
        let staircase = Staircase::none(left.cols);
        Self { left, right, right_rows: None, staircase, instructions: InstructionSet::chosen() }
    }

    /// The product with the listed rows of `right`.
    pub(crate) fn gathered(left: Block<'a>, right: Block<'a>, rows: &'a [u32]) -> Self {
        assert_eq!(left.cols, rows.len(), "the inner dimensions differ");
        // A row that is too large sets a highest bit. Unlike a maximum, this vectorises anywhere.
        let last = (right.rows.min(1 << 31) as u32).wrapping_sub(1);
        assert!(rows.iter().fold(0, |any, &row| any | row | last.wrapping_sub(row)) >> 31 == 0);
        let (right_rows, staircase) = (Some(rows), Staircase::none(left.cols));
        Self { left, right, right_rows, staircase, instructions: InstructionSet::chosen() }
    }

    /// For a left factor that has these valuations.
    pub(crate) fn on(self, staircase: Staircase) -> Self {
        Self { staircase, ..self }
    }

    pub(crate) fn using(self, instructions: InstructionSet) -> Self {
        Self { instructions, ..self }
    }

    pub(crate) fn write_to(self, out: BlockMut<'_>) {
        self.apply(out, false);
    }

    pub(crate) fn add_to(self, out: BlockMut<'_>) {
        self.apply(out, true);
    }

    fn right_column(&self, col: usize, limbs: usize) -> Vec<u32> {
        let Self { left, right, .. } = self;
        let mut column = vec![0; limbs * left.cols];
        for (limb, column) in column.chunks_mut(left.cols).enumerate() {
            let words = &right.data[limb * right.plane + col..];
            // SAFETY: the rows lie in `right`, as the constructors check, and so does `col`.
            let word = |row: usize| unsafe { *words.get_unchecked(row.wrapping_mul(right.stride)) };
            match self.right_rows {
                Some(rows) => {
                    column.iter_mut().zip(rows).for_each(|(to, &row)| *to = word(row as usize))
                }
                None => column.iter_mut().zip(0..left.cols).for_each(|(to, row)| *to = word(row)),
            }
        }
        column
    }

    fn apply(self, mut out: BlockMut<'_>, accumulate: bool) {
        assert_eq!((out.rows, out.cols), (self.left.rows, self.right.cols), "the shapes differ");
        let reduction = Reduction::new(out.ring, self.left.ring, self.right.ring, self.left.cols);
        #[cfg(target_arch = "x86_64")]
        if self.right_rows.is_none()
            && super::bytes::suits(self.instructions, [&self.left, &self.right], out.ring)
        {
            return super::bytes::multiply(
                self.instructions,
                [self.left, self.right],
                out,
                accumulate,
            );
        }
        if narrow::suits(&out, self.left.cols) {
            for col in 0..out.cols {
                let (left, column) = (self.left, &self.right_column(col, out.ring.limbs()));
                let staircase = self.staircase;
                let task = DotProducts {
                    left,
                    staircase,
                    column,
                    out: &mut out,
                    col,
                    reduction,
                    accumulate,
                };
                // SAFETY: the column has `left.cols` words for each limb of the result.
                unsafe { self.instructions.run(task) }
            }
            return;
        }
        #[cfg(target_arch = "x86_64")]
        if super::x86::has_ifma(self.instructions) {
            let tiles = Tiles::<true> { product: self, out, reduction, accumulate };
            // SAFETY: as below, and the processor has the instructions.
            return unsafe { super::x86::run_ifma(tiles) };
        }
        let (instructions, product) = (self.instructions, self);
        // SAFETY: the shapes, the gathered rows and the number of limbs have been checked.
        unsafe { instructions.run(Tiles::<false> { product, out, reduction, accumulate }) }
    }
}

struct Tiles<'a, 'b, const IFMA: bool> {
    product: Product<'a>,
    out: BlockMut<'b>,
    reduction: Reduction,
    accumulate: bool,
}

impl<const IFMA: bool> Task for Tiles<'_, '_, IFMA> {
    #[inline(always)]
    unsafe fn run<V: Lanes>(mut self) {
        let (rows, cols) = (self.out.rows, self.out.cols);
        for band in (0..rows).step_by(ROW_BAND) {
            let end = rows.min(band + ROW_BAND);
            for col in (0..cols).step_by(V::TILE_VECTORS * V::WIDTH) {
                let width = (cols - col).min(V::TILE_VECTORS * V::WIDTH);
                let last = (width - 1) % V::WIDTH + 1;
                unsafe {
                    match width.div_ceil(V::WIDTH) {
                        1 => self.strip::<V, 1>(band, end, col, last),
                        2 => self.strip::<V, 2>(band, end, col, last),
                        3 if V::TILE_VECTORS >= 3 => self.strip::<V, 3>(band, end, col, last),
                        4 if V::TILE_VECTORS >= 4 => self.strip::<V, 4>(band, end, col, last),
                        _ => unreachable!("a tile has at most four vectors of columns"),
                    }
                }
            }
        }
    }
}

// Indexing by constants lets the compiler keep the arrays in registers.
#[allow(clippy::needless_range_loop)]
impl<const IFMA: bool> Tiles<'_, '_, IFMA> {
    /// The rows `row..end` of `C` vectors of columns, the last of which has `last` lanes.
    #[inline(always)]
    unsafe fn strip<V: Lanes, const C: usize>(
        &mut self,
        mut row: usize,
        end: usize,
        col: usize,
        last: usize,
    ) {
        unsafe {
            while row + 4 <= end {
                self.tile::<V, 4, C>(row, col, last);
                row += 4;
            }
            if row + 2 <= end {
                self.tile::<V, 2, C>(row, col, last);
                row += 2;
            }
            if row < end {
                self.tile::<V, 1, C>(row, col, last);
            }
        }
    }

    #[inline(always)]
    unsafe fn tile<V: Lanes, const R: usize, const C: usize>(
        &mut self,
        row: usize,
        col: usize,
        last: usize,
    ) {
        let Product { left, right, staircase, .. } = self.product;
        let Reduction { base, top, budget } = self.reduction;
        let (limbs, mut lanes) = (self.out.ring.limbs(), [V::WIDTH; C]);
        lanes[C - 1] = last;
        unsafe {
            let mut carry = [[V::zero(); C]; R];
            for limb in 0..limbs {
                let mut sum = std::mem::replace(&mut carry, [[V::zero(); C]; R]);
                let mut room = budget;
                for low in 0..=limb {
                    let from_left = low * left.plane + row * left.stride;
                    let from_right = (limb - low) * right.plane + col;
                    let reach = staircase.reach(self.out.ring, [low, limb - low], left.cols);
                    let bounds = [left.ring.limb_bound(low), right.ring.limb_bound(limb - low)];
                    let fuses = IFMA && u64::from(bounds[0]) * u64::from(bounds[1]) <= FUSED_LIMIT;
                    let mut k = 0;
                    while k < reach {
                        if room == 0 {
                            Self::divide(&mut sum, &mut carry, base);
                            room = budget;
                        }
                        let (end, from) = (reach.min(k + room), [from_left, from_right]);
                        if fuses {
                            self.add_products::<V, R, C, IFMA>(&mut sum, from, k..end, lanes);
                        } else {
                            self.add_products::<V, R, C, false>(&mut sum, from, k..end, lanes);
                        }
                        (room, k) = (room - (end - k), end);
                    }
                }
                let stride = self.out.stride;
                let out =
                    self.out.data.as_mut_ptr().add(limb * self.out.plane + row * stride + col);
                if self.accumulate {
                    for r in 0..R {
                        for c in 0..C {
                            let old = V::load(out.add(r * stride).add(c * V::WIDTH), lanes[c]);
                            sum[r][c] = sum[r][c].add(old);
                        }
                    }
                }
                let top = top.filter(|_| limb + 1 == limbs);
                if !top.is_some_and(Divisor::divides_any_word) {
                    Self::divide(&mut sum, &mut carry, base);
                }
                if let Some(top) = top {
                    Self::divide(&mut sum, &mut carry, top);
                }
                for r in 0..R {
                    for c in 0..C {
                        sum[r][c].store(out.add(r * stride).add(c * V::WIDTH), lanes[c]);
                    }
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn add_products<V: Lanes, const R: usize, const C: usize, const FUSED: bool>(
        &self,
        sum: &mut [[V; C]; R],
        [from_left, from_right]: [usize; 2],
        inner: std::ops::Range<usize>,
        lanes: [usize; C],
    ) {
        let Product { left, right, right_rows, .. } = self.product;
        unsafe {
            let a = left.data.as_ptr().add(from_left);
            let b = right.data.as_ptr().add(from_right);
            for k in inner {
                let source = match right_rows {
                    Some(rows) => *rows.get_unchecked(k) as usize,
                    None => k,
                };
                let b = b.add(source.wrapping_mul(right.stride));
                let mut columns = [V::zero(); C];
                for c in 0..C {
                    columns[c] = V::load(b.add(c * V::WIDTH), lanes[c]);
                }
                for r in 0..R {
                    let limb = *a.add(r.wrapping_mul(left.stride)).add(k);
                    for c in 0..C {
                        sum[r][c] = match FUSED {
                            true => sum[r][c].fused_mul_add(V::fused_factor(limb), columns[c]),
                            false => sum[r][c].mul_add(V::factor(limb), columns[c]),
                        };
                    }
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn divide<V: Lanes, const R: usize, const C: usize>(
        sum: &mut [[V; C]; R],
        carry: &mut [[V; C]; R],
        divisor: Divisor,
    ) {
        if divisor.value.is_power_of_two() {
            for r in 0..R {
                for c in 0..C {
                    unsafe {
                        let (high, low) = sum[r][c].split_bits(divisor.value.trailing_zeros());
                        (carry[r][c], sum[r][c]) = (carry[r][c].add(high), low);
                    }
                }
            }
            return;
        }
        for r in 0..R {
            for c in 0..C {
                unsafe {
                    let (quotient, remainder) = sum[r][c].div_rem(divisor);
                    (carry[r][c], sum[r][c]) = (carry[r][c].add(quotient), remainder);
                }
            }
        }
    }
}
