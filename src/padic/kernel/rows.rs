//! Long chains of entrywise products, on rows that hold only the limbs that can matter.
//!
//! An entry that is divisible by p^m and wanted modulo p^n has no limbs below the one or above the
//! other. The digits from n on in its last limb mean nothing, and are dropped at the very end.

use std::ops::Range;

use super::lanes::{Divisor, Lanes};
use super::reduction::Reduction;
use super::{Block, BlockMut, InstructionSet, Task};
use crate::padic::Ring;

/// Rows are padded to a multiple of the widest vector.
const LANES: usize = 8;

/// Added to a word, it gives one that is not negative.
const OFFSET: i64 = 1 << 62;

/// One plane of padded entries for each limb of `limbs`. All other limbs are zero.
#[derive(Clone)]
pub(crate) struct Row {
    words: Vec<u32>,
    limbs: Range<usize>,
}

/// The arithmetic of rows of one length.
pub(crate) struct Rows {
    ring: Ring,
    length: usize,
    stride: usize,
    reduction: Reduction,
    instructions: InstructionSet,
}

impl Rows {
    pub(crate) fn new(ring: Ring, length: usize) -> Self {
        Self::using(ring, length, InstructionSet::chosen())
    }

    pub(crate) fn using(ring: Ring, length: usize, instructions: InstructionSet) -> Self {
        let full = ring.with_precision(ring.limbs() as u32 * ring.limb_digits());
        let (stride, reduction) =
            (length.next_multiple_of(LANES), Reduction::new(full, full, full, 3));
        Self { ring, length, stride, reduction, instructions }
    }

    /// Every entry is the integer with these limbs.
    fn filled(&self, limbs: impl Iterator<Item = u32>) -> Row {
        let (mut words, mut count) = (Vec::new(), 0);
        for (limb, word) in limbs.enumerate().filter(|each| each.1 != 0) {
            assert!(word < self.ring.base(), "a limb is too large");
            words.resize(limb * self.stride, 0);
            words.resize((limb + 1) * self.stride, word);
            count = limb + 1;
        }
        Row { words, limbs: 0..count }
    }

    /// Every entry is `word`, which is at most p.
    pub(crate) fn constant(&self, word: u32) -> Row {
        self.filled([word % self.ring.base(), word / self.ring.base()].into_iter())
    }

    /// Every entry is the one at `at` in the row `table`.
    pub(crate) fn repeated(&self, table: Block<'_>, at: usize) -> Row {
        self.filled((0..table.ring.limbs()).map(|limb| table.data[limb * table.plane + at]))
    }

    /// The entries at `positions` in the row `table`.
    pub(crate) fn looked_up(&self, table: Block<'_>, positions: &[u32]) -> Row {
        self.gathered(table.data, table.plane, 0..table.ring.limbs(), positions)
    }

    /// The entries at `positions` in a row of another length.
    pub(crate) fn picked(&self, row: &Row, positions: &[u32]) -> Row {
        let plane = row.words.len() / row.limbs.len().max(1);
        self.gathered(&row.words, plane, row.limbs.clone(), positions)
    }

    fn gathered(&self, from: &[u32], plane: usize, limbs: Range<usize>, positions: &[u32]) -> Row {
        let mut words = Vec::with_capacity(limbs.len() * self.stride);
        for limb in 0..limbs.len() {
            let from = &from[limb * plane..];
            words.extend(positions.iter().map(|&at| from[at as usize]));
            words.resize((limb + 1) * self.stride, 0);
        }
        Row { words, limbs }
    }

    /// Of integers below 2^62 in absolute value.
    pub(crate) fn integers(&self, entries: impl Iterator<Item = i64>) -> Row {
        let mut shifted = Vec::with_capacity(self.stride);
        shifted.extend(entries.map(|entry| entry.wrapping_add(OFFSET) as u64));
        assert!(shifted.iter().fold(0, |any, word| any | word) >> 63 == 0, "an entry is too large");
        shifted.resize(self.stride, 0);
        let base = i64::from(self.ring.base());
        let quotients = std::iter::successors(Some(-OFFSET), |rest| Some(rest.div_euclid(base)));
        let limbs = quotients.take(self.ring.limbs()).map(|rest| rest.rem_euclid(base) as u32);
        let pair = (&self.filled(limbs), &self.constant(1));
        self.sum(&shifted, &[pair], 0..self.ring.precision())
    }

    /// The sum of at most three entrywise products. It must be divisible by p^`digits.start`, and
    /// is found modulo p^`digits.end`.
    pub(crate) fn sum_of_products(&self, pairs: &[(&Row, &Row)], digits: Range<u32>) -> Row {
        self.sum(&[], pairs, digits)
    }

    /// Modulo p^P.
    pub(crate) fn product(&self, x: &Row, y: &Row) -> Row {
        self.sum(&[], &[(x, y)], 0..self.ring.precision())
    }

    /// Modulo p^`digits`.
    pub(crate) fn power(&self, row: &Row, exponent: u64, digits: u32) -> Row {
        let Some(top_bit) = exponent.checked_ilog2() else { return self.constant(1) };
        (0..top_bit).rev().fold(row.clone(), |power, bit| {
            let square = self.sum(&[], &[(&power, &power)], 0..digits);
            match (exponent >> bit) & 1 {
                1 => self.sum(&[], &[(&square, row)], 0..digits),
                _ => square,
            }
        })
    }

    /// −1/x for each unit x, by Newton's method, which needs no subtraction in this form.
    pub(crate) fn negated_inverse(&self, units: &Row) -> Row {
        let (p, wanted) = (self.ring.p(), self.ring.precision());
        let (one, two) = (self.constant(1), self.constant(2));
        let pair = (&self.power(units, p - 2, 1), &self.constant(p as u32 - 1));
        let steps = (0..wanted.next_power_of_two().ilog2()).rev();
        steps.fold(self.sum(&[], &[pair], 0..1), |inverse, halvings| {
            let digits = wanted.div_ceil(1 << halvings);
            let factor = self.sum(&[], &[(units, &inverse), (&one, &two)], 0..digits);
            self.sum(&[], &[(&inverse, &factor)], 0..digits)
        })
    }

    /// `addend` is empty, or has a word below 2^63 for each entry.
    fn sum(&self, addend: &[u64], pairs: &[(&Row, &Row)], digits: Range<u32>) -> Row {
        assert!(pairs.len() <= 3 && digits.end <= self.ring.precision());
        let end = digits.end.div_ceil(self.ring.limb_digits()) as usize;
        let mut first = if addend.is_empty() { end } else { 0 };
        for (x, y) in pairs {
            let fits = |row: &Row| row.words.len() == row.limbs.len() * self.stride;
            assert!(fits(x) && fits(y), "the lengths differ");
            if !x.limbs.is_empty() && !y.limbs.is_empty() {
                first = first.min(x.limbs.start + y.limbs.start);
            }
        }
        let limbs = first.max((digits.start / self.ring.limb_digits()) as usize).min(end)..end;
        let mut words = Vec::with_capacity(limbs.len() * self.stride);
        let out = words.as_mut_ptr();
        let task = Sum { rows: self, addend, pairs, first, limbs: limbs.clone(), out };
        // SAFETY: each factor has a whole plane for each of its limbs, and the task writes every
        // word of the result.
        unsafe {
            self.instructions.run(task);
            words.set_len(limbs.len() * self.stride);
        }
        Row { words, limbs }
    }

    /// Writes a row to a block of its length, which must be zero.
    pub(crate) fn write(&self, row: &Row, out: BlockMut<'_>) {
        let places = Places::new((0..self.length as u32).collect(), vec![self.length]);
        self.write_by_place(row, &places, [0, 1], out, &mut Vec::new());
    }

    /// Adds up the entries that have the same place. The row `out` has `slots` columns for each
    /// place, by group, then by slot, then by place; those of `slot` are written, and must be zero.
    /// `sums` is scratch space.
    pub(crate) fn write_by_place(
        &self,
        row: &Row,
        places: &Places,
        [slot, slots]: [usize; 2],
        out: BlockMut<'_>,
        sums: &mut Vec<u64>,
    ) {
        let (count, limbs) = (places.count(), row.limbs.start..out.ring.limbs());
        assert!(out.rows == 1 && out.cols == count * slots && slot < slots, "the shapes differ");
        assert!(places.of_entry.len() == self.length && out.ring.p() == self.ring.p());
        let Places { of_entry, in_place, ends } = places;
        sums.clear();
        for limb in 0..limbs.len().min(row.limbs.len()) {
            let (firsts, words) = row.words[limb * self.stride..].split_at(*in_place);
            sums.extend(firsts.iter().map(|&word| u64::from(word)));
            sums.resize((limb + 1) * count, 0);
            let sums = &mut sums[limb * count..];
            for (&place, &word) in of_entry[*in_place..].iter().zip(words) {
                // SAFETY: `Places::new` has checked the places.
                let sum = unsafe { sums.get_unchecked_mut(place as usize) };
                *sum = sum.wrapping_add(word.into());
            }
        }
        sums.resize(limbs.len() * count, 0);
        let base = self.reduction.base;
        // SAFETY: `sums` has a word for each limb of each place, and `out` a column for each slot.
        unsafe { self.instructions.run(Carries { out, sums, ends, limbs, base, slot, slots }) }
    }
}

/// For each entry of a row, the place to which it is added. The places come in groups.
pub(crate) struct Places {
    of_entry: Vec<u32>,
    /// So many of the first entries have their own position as their place.
    in_place: usize,
    /// Where each group ends.
    ends: Vec<usize>,
}

impl Places {
    pub(crate) fn new(of_entry: Vec<u32>, ends: Vec<usize>) -> Self {
        let in_place = (0..).zip(&of_entry).take_while(|(at, place)| at == *place).count();
        let places = Self { of_entry, in_place, ends };
        let count = places.count();
        assert!(places.ends.is_sorted() && places.of_entry.len() < 1 << 31);
        assert!(places.of_entry.iter().all(|&place| (place as usize) < count));
        places
    }

    pub(crate) fn ends(&self) -> &[usize] {
        &self.ends
    }

    fn count(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }
}

struct Sum<'a> {
    rows: &'a Rows,
    addend: &'a [u64],
    pairs: &'a [(&'a Row, &'a Row)],
    /// The limbs from here to the first of the result give only their carries.
    first: usize,
    limbs: Range<usize>,
    out: *mut u32,
}

impl Task for Sum<'_> {
    #[inline(always)]
    unsafe fn run<V: Lanes>(self) {
        let (stride, mut col) = (self.rows.stride, 0);
        unsafe {
            while col + 4 * V::WIDTH <= stride {
                self.vectors::<V, 4>(col);
                col += 4 * V::WIDTH;
            }
            if col + 2 * V::WIDTH <= stride {
                self.vectors::<V, 2>(col);
                col += 2 * V::WIDTH;
            }
            if col < stride {
                self.vectors::<V, 1>(col);
            }
        }
    }
}

// Indexing by constants lets the compiler keep the arrays in registers.
#[allow(clippy::needless_range_loop)]
impl Sum<'_> {
    /// `C` vectors of entries, from column `col`.
    #[inline(always)]
    unsafe fn vectors<V: Lanes, const C: usize>(&self, col: usize) {
        let (Reduction { base, budget, .. }, stride) = (self.rows.reduction, self.rows.stride);
        unsafe {
            let mut carry = [V::zero(); C];
            if !self.addend.is_empty() {
                for c in 0..C {
                    carry[c] = V::load_wide(self.addend.as_ptr().add(col + c * V::WIDTH), V::WIDTH);
                }
            }
            for limb in self.first..self.limbs.end {
                let (mut sum, mut room) = (std::mem::replace(&mut carry, [V::zero(); C]), budget);
                for &(x, y) in self.pairs {
                    let from = x.limbs.start.max((limb + 1).saturating_sub(y.limbs.end));
                    for low in from..x.limbs.end.min((limb + 1).saturating_sub(y.limbs.start)) {
                        if room == 0 {
                            for c in 0..C {
                                let (quotient, remainder) = sum[c].div_rem(base);
                                (carry[c], sum[c]) = (carry[c].add(quotient), remainder);
                            }
                            room = budget;
                        }
                        room -= 1;
                        let xs = x.words.as_ptr().add((low - x.limbs.start) * stride + col);
                        let ys = y.words.as_ptr().add((limb - low - y.limbs.start) * stride + col);
                        for c in 0..C {
                            let (xs, ys) = (xs.add(c * V::WIDTH), ys.add(c * V::WIDTH));
                            sum[c] = sum[c].mul_add(V::load(xs, V::WIDTH), V::load(ys, V::WIDTH));
                        }
                    }
                }
                for c in 0..C {
                    let (quotient, remainder) = sum[c].div_rem(base);
                    carry[c] = carry[c].add(quotient);
                    if limb >= self.limbs.start {
                        let at = (limb - self.limbs.start) * stride + col + c * V::WIDTH;
                        remainder.store(self.out.add(at), V::WIDTH);
                    }
                }
            }
        }
    }
}

struct Carries<'a, 'b> {
    out: BlockMut<'a>,
    sums: &'b [u64],
    ends: &'b [usize],
    limbs: Range<usize>,
    base: Divisor,
    slot: usize,
    slots: usize,
}

impl Task for Carries<'_, '_> {
    #[inline(always)]
    unsafe fn run<V: Lanes>(self) {
        let Self { out, sums, ends, limbs, base, slot, slots } = self;
        let (last, count) = (out.ring.limbs() - 1, out.cols / slots);
        let (top, mut start) = (Divisor::new(out.ring.limb_bound(last)), 0);
        for &end in ends {
            let (mut place, shift) = (start, start * (slots - 1) + slot * (end - start));
            while place < end {
                let lanes = V::WIDTH.min(end - place);
                unsafe {
                    let mut carry = V::zero();
                    for limb in limbs.start..limbs.end {
                        let from = sums.as_ptr().add((limb - limbs.start) * count + place);
                        let sum = V::load_wide(from, lanes).add(carry);
                        let (quotient, remainder) =
                            sum.div_rem(if limb == last { top } else { base });
                        let to = out.data.as_mut_ptr().add(limb * out.plane + shift + place);
                        remainder.store(to, lanes);
                        carry = quotient;
                    }
                }
                place += lanes;
            }
            start = end;
        }
    }
}
