//! Dense matrices over Z/p^P: storage, entries, shapes and changes of precision.

use std::fmt;
use std::ops::Range;

use super::Ring;
use super::kernel::{Block, BlockMut, divide_words};
use crate::flint::Integer;

/// A matrix over Z/p^P. An operation on two precisions gives the lower one.
///
/// ```
/// use hidadb::padic::{Matrix, Ring};
/// let ring = Ring::new(5, 3);
/// let a = Matrix::from_words(ring, 2, 2, [1, 2, 3, -1]);
/// assert_eq!(a.mul(&a), Matrix::identity(ring, 2).scale(&7.into()));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Matrix {
    ring: Ring,
    rows: usize,
    cols: usize,
    /// One plane of `rows * cols` words for each limb, the lowest first.
    data: Vec<u32>,
}

impl Matrix {
    pub fn zero(ring: Ring, rows: usize, cols: usize) -> Self {
        Self { ring, rows, cols, data: vec![0; ring.limbs() * rows * cols] }
    }

    pub fn identity(ring: Ring, size: usize) -> Self {
        let mut matrix = Self::zero(ring, size, size);
        (0..size).for_each(|i| matrix.data[i * size + i] = 1);
        matrix
    }

    pub fn from_fn(
        ring: Ring,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> Integer,
    ) -> Self {
        let mut matrix = Self::zero(ring, rows, cols);
        for row in 0..rows {
            (0..cols).for_each(|col| matrix.set(row, col, &entry(row, col)));
        }
        matrix
    }

    /// From the entries, row by row. Those left out are zero.
    pub fn from_words(
        ring: Ring,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = i64>,
    ) -> Self {
        let mut matrix = Self::zero(ring, rows, cols);
        entries.into_iter().enumerate().for_each(|(at, word)| matrix.set_word(at, word));
        matrix
    }

    pub fn ring(&self) -> Ring {
        self.ring
    }

    pub fn precision(&self) -> u32 {
        self.ring.precision()
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cols(&self) -> usize {
        self.cols
    }

    fn plane(&self) -> usize {
        self.rows * self.cols
    }

    fn position(&self, row: usize, col: usize) -> usize {
        assert!(row < self.rows && col < self.cols, "the entry lies outside the matrix");
        row * self.cols + col
    }

    /// The least non-negative residue of an entry.
    pub fn get(&self, row: usize, col: usize) -> Integer {
        let (at, base) = (self.position(row, col), u64::from(self.ring.base()));
        let limb = |limb: usize| u64::from(self.data[limb * self.plane() + at]);
        match self.ring.limbs() {
            1 => limb(0).into(),
            2 => (limb(0) + base * limb(1)).into(),
            limbs => (0..limbs)
                .rev()
                .fold(Integer::ZERO, |high, l| high * Integer::from(base) + Integer::from(limb(l))),
        }
    }

    /// All entries, row by row.
    pub fn entries(&self) -> Vec<Integer> {
        (0..self.plane()).map(|at| self.get(at / self.cols, at % self.cols)).collect()
    }

    pub fn set(&mut self, row: usize, col: usize, value: &Integer) {
        let (at, plane) = (self.position(row, col), self.plane());
        if let Some(word) = value.to_i64() {
            return self.set_word(at, word);
        }
        let mut rest = value.clone();
        for limb in 0..self.ring.limbs() {
            let (quotient, remainder) = rest.div_rem(&self.ring.limb_bound(limb).into());
            self.data[limb * plane + at] = remainder.to_i64().expect("a limb is small") as u32;
            rest = quotient;
        }
    }

    fn set_word(&mut self, at: usize, mut word: i64) {
        let plane = self.plane();
        assert!(at < plane, "too many entries");
        for limb in 0..self.ring.limbs() {
            let bound = i64::from(self.ring.limb_bound(limb));
            // Most words are short, and division is slow.
            let high =
                if (-bound..bound).contains(&word) { word >> 63 } else { word.div_euclid(bound) };
            self.data[limb * plane + at] = word.wrapping_sub(high.wrapping_mul(bound)) as u32;
            word = high;
        }
    }

    pub fn is_zero(&self) -> bool {
        all_zero(&self.data)
    }

    pub fn is_unit_at(&self, row: usize, col: usize) -> bool {
        let low = self.data[self.position(row, col)];
        low != 0 && !low.is_multiple_of(self.ring.p() as u32)
    }

    /// The least valuation of an entry, which is the precision for the zero matrix.
    pub fn valuation(&self) -> u32 {
        self.valuation_of_rows(0..self.rows)
    }

    pub(crate) fn valuation_of_rows(&self, rows: Range<usize>) -> u32 {
        let (p, length) = (self.ring.p() as u32, rows.len() * self.cols);
        let words = |limb| &self.data[limb * self.plane() + rows.start * self.cols..][..length];
        let Some(limb) = (0..self.ring.limbs()).find(|&limb| !all_zero(words(limb))) else {
            return self.precision();
        };
        let (mut digits, mut power) = (self.ring.limb_digits(), self.ring.base());
        let mut remainders = Vec::new();
        for run in words(limb).chunks(1024) {
            // After the first run, the power nearly always divides all words.
            remainders.clear();
            remainders.extend_from_slice(run);
            divide_words(&mut remainders, power, &mut []);
            if !all_zero(&remainders) {
                for word in &remainders {
                    while digits > 0 && !word.is_multiple_of(power) {
                        (digits, power) = (digits - 1, power / p);
                    }
                }
            }
            if digits == 0 {
                break;
            }
        }
        limb as u32 * self.ring.limb_digits() + digits
    }

    /// The reduction to fewer digits, or the least non-negative lift to more.
    pub fn with_precision(&self, precision: u32) -> Self {
        self.resized(self.rows, precision)
    }

    /// [`Matrix::with_precision`] of the first `rows` rows, with zeros for those that are missing.
    pub(crate) fn resized(&self, rows: usize, precision: u32) -> Self {
        let ring = self.ring.with_precision(precision);
        let (plane, top) = (rows * self.cols, ring.limbs() - 1);
        let mut data = Vec::with_capacity(ring.limbs() * plane);
        for limb in 0..ring.limbs() {
            if limb < self.ring.limbs() {
                data.extend(&self.data[limb * self.plane()..][..plane.min(self.plane())]);
            }
            data.resize((limb + 1) * plane, 0);
        }
        if precision < self.precision() && ring.limb_bound(top) != self.ring.limb_bound(top) {
            divide_words(&mut data[top * plane..], ring.limb_bound(top), &mut []);
        }
        Self { ring, rows, data, ..*self }
    }

    /// The reduction modulo p.
    pub fn residue(&self) -> Self {
        self.with_precision(1)
    }

    /// Drops the lowest `digits` digits: the quotient by p^digits, which has that many fewer.
    pub fn shifted_down(&self, digits: u32) -> Self {
        let ring = self.ring.with_precision(self.precision() - digits);
        let (plane, skipped) = (self.plane(), (digits / ring.limb_digits()) as usize);
        let divisor = (ring.p() as u32).pow(digits % ring.limb_digits());
        let mut low = self.data[skipped * plane..].to_vec();
        let mut data = vec![0; low.len()];
        divide_words(&mut low, divisor, &mut data);
        data.truncate(ring.limbs() * plane);
        let factor = ring.base() / divisor;
        for (word, above) in data.iter_mut().zip(&low[plane..]) {
            *word = word.wrapping_add(above.wrapping_mul(factor));
        }
        Self { ring, data, ..*self }
    }

    /// The same entries, row by row, in another shape.
    pub fn reshaped(self, rows: usize, cols: usize) -> Self {
        assert_eq!(rows * cols, self.plane(), "the number of entries differs");
        Self { rows, cols, ..self }
    }

    /// The same entries as one row.
    pub fn flattened(self) -> Self {
        let entries = self.plane();
        self.reshaped(1, entries)
    }

    pub fn transpose(&self) -> Self {
        /// Rows read side by side, so that both sides use whole cache lines.
        const BAND: usize = 16;
        let mut result = Self::zero(self.ring, self.cols, self.rows);
        let plane = self.plane().max(1);
        for (from, to) in self.data.chunks(plane).zip(result.data.chunks_mut(plane)) {
            for band in (0..self.rows).step_by(BAND) {
                for (col, to) in to.chunks_mut(self.rows).enumerate() {
                    let column = from[band * self.cols + col..].iter().step_by(self.cols);
                    to[band..].iter_mut().zip(column).take(BAND).for_each(|(to, from)| *to = *from);
                }
            }
        }
        result
    }

    pub fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let rows: Vec<_> = rows.into_iter().collect();
        let mut data = Vec::with_capacity(self.ring.limbs() * rows.len() * self.cols);
        for limb in 0..self.ring.limbs() {
            rows.iter().for_each(|&row| data.extend_from_slice(self.limb_row(limb, row)));
        }
        Self { rows: rows.len(), data, ..*self }
    }

    pub fn select_cols(&self, cols: impl IntoIterator<Item = usize>) -> Self {
        let cols: Vec<_> = cols.into_iter().collect();
        let mut data = Vec::with_capacity(self.ring.limbs() * self.rows * cols.len());
        for row in self.data.chunks(self.cols.max(1)) {
            data.extend(cols.iter().map(|&col| row[col]));
        }
        assert_eq!(data.len(), self.ring.limbs() * self.rows * cols.len());
        Self { cols: cols.len(), data, ..*self }
    }

    pub fn row(&self, row: usize) -> Self {
        self.select_rows([row])
    }

    /// The rows of all `parts`, of which there is at least one, at the lowest precision among them.
    pub fn stack<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let parts: Vec<_> = parts.into_iter().collect();
        let ring = parts.iter().fold(parts[0].ring, |ring, part| ring.coarser(part.ring));
        let (rows, cols) = (parts.iter().map(|part| part.rows).sum(), parts[0].cols);
        let parts: Vec<_> = parts.into_iter().map(|part| part.in_ring(ring)).collect();
        let mut data = Vec::with_capacity(ring.limbs() * rows * cols);
        for limb in 0..ring.limbs() {
            for part in &parts {
                assert_eq!(part.cols, cols, "the widths differ");
                data.extend_from_slice(&part.data[limb * part.plane()..][..part.plane()]);
            }
        }
        Self { ring, rows, cols, data }
    }

    /// The columns of this matrix, then those of `right`.
    pub fn beside(&self, right: &Self) -> Self {
        assert_eq!(self.rows, right.rows, "the heights differ");
        let ring = self.ring.coarser(right.ring);
        let (sides, cols) = ([self.in_ring(ring), right.in_ring(ring)], self.cols + right.cols);
        let mut data = Vec::with_capacity(ring.limbs() * self.rows * cols);
        for limb in 0..ring.limbs() {
            for row in 0..self.rows {
                sides.iter().for_each(|side| data.extend_from_slice(side.limb_row(limb, row)));
            }
        }
        Self { ring, rows: self.rows, cols, data }
    }

    pub(super) fn in_ring(&self, ring: Ring) -> std::borrow::Cow<'_, Self> {
        if ring == self.ring {
            return std::borrow::Cow::Borrowed(self);
        }
        std::borrow::Cow::Owned(self.with_precision(ring.precision()))
    }

    /// Overwrites the rows from `first` on with the rows `rows` of `source`, of the same ring.
    pub fn copy_rows(&mut self, first: usize, source: &Self, rows: Range<usize>) {
        assert!(self.ring == source.ring && self.cols == source.cols, "the rings or widths differ");
        assert!(first + rows.len() <= self.rows && rows.end <= source.rows);
        let (length, plane) = (rows.len() * self.cols, self.plane());
        for limb in 0..self.ring.limbs() {
            let from = &source.data[limb * source.plane() + rows.start * self.cols..][..length];
            self.data[limb * plane + first * self.cols..][..length].copy_from_slice(from);
        }
    }

    /// Exchanges two rows and the same two columns of a square matrix.
    pub(super) fn swap_indices(&mut self, i: usize, j: usize) {
        let size = self.cols;
        for plane in self.data.chunks_mut(size * size) {
            (0..size).for_each(|col| plane.swap(i * size + col, j * size + col));
            plane.chunks_mut(size).for_each(|row| row.swap(i, j));
        }
    }

    /// The entries of a rectangle.
    pub fn part(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let mut data = Vec::with_capacity(self.ring.limbs() * rows.len() * cols.len());
        for limb in 0..self.ring.limbs() {
            rows.clone().for_each(|row| data.extend(&self.limb_row(limb, row)[cols.clone()]));
        }
        Self { ring: self.ring, rows: rows.len(), cols: cols.len(), data }
    }

    pub(crate) fn limb_row(&self, limb: usize, row: usize) -> &[u32] {
        assert!(row < self.rows, "the row lies outside the matrix");
        &self.data[(limb * self.rows + row) * self.cols..][..self.cols]
    }

    /// The caller keeps each word below the bound of its limb.
    pub(crate) fn limb_row_mut(&mut self, limb: usize, row: usize) -> &mut [u32] {
        assert!(row < self.rows, "the row lies outside the matrix");
        &mut self.data[(limb * self.rows + row) * self.cols..][..self.cols]
    }

    pub(crate) fn block(&self) -> Block<'_> {
        Block::new(&self.data, self.ring, self.rows, self.cols)
    }

    pub(crate) fn block_mut(&mut self) -> BlockMut<'_> {
        BlockMut::new(&mut self.data, self.ring, self.rows, self.cols)
    }

    /// All entries as one row.
    pub(super) fn flat_block_mut(&mut self) -> BlockMut<'_> {
        BlockMut::new(&mut self.data, self.ring, 1, self.rows * self.cols)
    }

    /// The limbs, plane by plane.
    pub(crate) fn limbs(&self) -> &[u32] {
        &self.data
    }

    /// The inverse of [`Matrix::limbs`], if the words can be the limbs of such a matrix.
    pub(crate) fn from_limbs(ring: Ring, rows: usize, cols: usize, data: Vec<u32>) -> Option<Self> {
        let plane = rows.checked_mul(cols)?;
        let fits = plane.checked_mul(ring.limbs())? == data.len()
            && (data.chunks(plane.max(1)).enumerate())
                .all(|(limb, words)| words.iter().all(|&word| word < ring.limb_bound(limb)));
        fits.then_some(Self { ring, rows, cols, data })
    }
}

/// In runs, which vectorise.
fn all_zero(words: &[u32]) -> bool {
    words.chunks(64).all(|run| run.iter().fold(0, |any, word| any | word) == 0)
}

impl fmt::Debug for Matrix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<_> = (0..self.rows).map(|row| self.row(row).entries()).collect();
        write!(out, "{rows:?} mod {}^{}", self.ring.p(), self.precision())
    }
}
