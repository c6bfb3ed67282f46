//! Matrices over Z, and the lattices that their rows span.
//!
//! Every `unsafe` block in this file passes FLINT pointers to initialised values that outlive the
//! call, after the function's own preconditions have been asserted.

use std::fmt;
use std::ops::Mul;

use flint3_sys as sys;

use super::{Integer, Polynomial};

/// A matrix over Z with at least one row and one column.
pub struct IntegerMatrix(sys::fmpz_mat_struct);

// SAFETY: the matrix owns its entries alone, and `Integer` may cross threads.
unsafe impl Send for IntegerMatrix {}
unsafe impl Sync for IntegerMatrix {}

impl IntegerMatrix {
    fn zero(rows: usize, cols: usize) -> Self {
        assert!(rows > 0 && cols > 0, "the matrix is empty");
        let mut result = Self(sys::fmpz_mat_struct::default());
        unsafe { sys::fmpz_mat_init(&mut result.0, rows as i64, cols as i64) };
        result
    }

    pub fn from_fn(
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> Integer,
    ) -> Self {
        let result = Self::zero(rows, cols);
        for (row, col) in (0..rows).flat_map(|row| (0..cols).map(move |col| (row, col))) {
            unsafe { *result.start_of(row).add(col) = entry(row, col) };
        }
        result
    }

    /// From rows of one length.
    pub fn from_rows(rows: &[impl AsRef<[Integer]>]) -> Self {
        Self::from_fn(rows.len(), rows[0].as_ref().len(), |i, j| rows[i].as_ref()[j].clone())
    }

    /// A multiple of the identity.
    pub fn scalar(size: usize, value: &Integer) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { value.clone() } else { Integer::ZERO })
    }

    pub fn rows(&self) -> usize {
        self.0.r as usize
    }

    pub fn cols(&self) -> usize {
        self.0.c as usize
    }

    fn start_of(&self, row: usize) -> *mut Integer {
        assert!(row < self.rows(), "the row lies outside the matrix");
        // `Integer` is a transparent wrapper of `fmpz`.
        unsafe { self.0.entries.add(row * self.0.stride as usize).cast() }
    }

    pub fn row(&self, row: usize) -> &[Integer] {
        unsafe { std::slice::from_raw_parts(self.start_of(row), self.cols()) }
    }

    pub fn each_row(&self) -> impl Iterator<Item = &[Integer]> {
        (0..self.rows()).map(|row| self.row(row))
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.cols(), self.rows(), |i, j| self.row(j)[i].clone())
    }

    /// The row `weights` times this matrix.
    pub fn combine(&self, weights: &[Integer]) -> Vec<Integer> {
        assert_eq!(weights.len(), self.rows(), "each row needs a weight");
        let entry = |col: usize| self.each_row().zip(weights).map(|(row, w)| &row[col] * w).sum();
        (0..self.cols()).map(entry).collect()
    }

    fn size(&self) -> usize {
        assert_eq!(self.rows(), self.cols(), "the matrix is not square");
        self.rows()
    }

    pub fn determinant(&self) -> Integer {
        self.size();
        Integer::written_by(|out| unsafe { sys::fmpz_mat_det(out, &self.0) })
    }

    pub fn characteristic_polynomial(&self) -> Polynomial {
        self.size();
        Polynomial::written_by(|out| unsafe { sys::fmpz_mat_charpoly(out, &self.0) })
    }

    /// The inverse times a positive integer, and that integer; `None` for a singular matrix.
    pub fn inverse(&self) -> Option<(Self, Integer)> {
        let (size, mut exists) = (self.size(), false);
        let mut scaled = Self::zero(size, size);
        let scale = Integer::written_by(|out| unsafe {
            exists = sys::fmpz_mat_inv(&mut scaled.0, out, &self.0) != 0;
        });
        exists.then(|| match scale.is_negative() {
            true => (Self::from_fn(size, size, |i, j| -&scaled.row(i)[j]), -scale),
            false => (scaled, scale),
        })
    }

    /// The upper triangular Hermite basis of the rows' lattice, which must have full rank.
    pub fn hermite_basis(&self) -> Self {
        let (mut form, size) = (Self::zero(self.rows(), self.cols()), self.cols());
        unsafe { sys::fmpz_mat_hnf(&mut form.0, &self.0) };
        assert!(!form.row(size - 1)[size - 1].is_zero(), "the lattice is not of full rank");
        Self::from_fn(size, size, |i, j| form.row(i)[j].clone())
    }

    /// An LLL-reduced basis of the lattice of this square, regular matrix.
    pub fn reduced_basis(&self) -> Self {
        assert!(!self.determinant().is_zero(), "the rows are dependent");
        let (mut basis, mut settings) = (self.clone(), sys::fmpz_lll_struct::default());
        unsafe {
            sys::fmpz_lll_context_init_default(&mut settings);
            sys::fmpz_lll(&mut basis.0, std::ptr::null_mut(), &settings);
        }
        basis
    }
}

impl Mul for &IntegerMatrix {
    type Output = IntegerMatrix;

    fn mul(self, other: &IntegerMatrix) -> IntegerMatrix {
        assert_eq!(self.cols(), other.rows(), "the inner dimensions differ");
        let mut product = IntegerMatrix::zero(self.rows(), other.cols());
        unsafe { sys::fmpz_mat_mul(&mut product.0, &self.0, &other.0) };
        product
    }
}

impl Drop for IntegerMatrix {
    fn drop(&mut self) {
        unsafe { sys::fmpz_mat_clear(&mut self.0) }
    }
}

impl Clone for IntegerMatrix {
    fn clone(&self) -> Self {
        Self::from_fn(self.rows(), self.cols(), |i, j| self.row(i)[j].clone())
    }
}

impl fmt::Debug for IntegerMatrix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.each_row()).finish()
    }
}
