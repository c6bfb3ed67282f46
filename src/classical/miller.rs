//! Hecke operators in level one, from Miller's basis at one place.
//!
//! The operators act on the dual of the cusp forms, whose basis is the functionals a_1, …, a_d.
//! T_n takes a_1 to a_n.

use super::error::{Result, Stop, failed, poll};
use super::field::Field;
use crate::flint::ResiduePolynomial;
use crate::padic::{Echelon, Matrix};

/// Up to this length, a product of series is fastest as a row times a Toeplitz matrix.
const SHORT_SERIES: usize = 600;

pub(super) struct Miller<'a> {
    pub(super) field: Field,
    pub(super) weight: u32,
    /// The dimension d of the cusp forms, which is positive.
    pub(super) dimension: usize,
    pub(super) stop: Stop<'a>,
}

impl Miller<'_> {
    /// 1 + `scale` Σ σ_power(n) q^n.
    fn eisenstein(&self, power: usize, scale: i64, terms: usize) -> ResiduePolynomial {
        let (field, mut series) = (self.field, vec![0; terms]);
        for d in 1..terms {
            let term = (0..power).fold(field.signed(scale), |term, _| field.mul(term, d as u64));
            series[d..].iter_mut().step_by(d).for_each(|sum| *sum += term);
        }
        series[0] = 1;
        field.polynomial(&series)
    }

    /// Row i holds a_n of each form of Miller's basis, for the n at position i of `wanted`.
    pub(super) fn functionals(&self, wanted: &[usize]) -> Result<Matrix> {
        let (field, dimension) = (self.field, self.dimension);
        let terms = wanted.iter().fold(dimension, |last, &n| last.max(n)) + 1;
        let (e4, e6) = (self.eisenstein(3, 240, terms), self.eisenstein(5, -504, terms));
        let cube = e4.pow_truncated(3, terms);
        let delta = (&cube - &e6.pow_truncated(2, terms)).scale(field.inverse(1728));
        // The forms Δ^i E_4^a E_6^b, with b < 2, start with q^i and have the ratio 1 / j.
        let ratio = delta.mul_truncated(&cube.inverse_series(terms), terms);
        let b = u64::from(self.weight % 4 / 2);
        let first = (e4.pow_truncated((u64::from(self.weight) - 12 - 6 * b) / 4, terms))
            .mul_truncated(&e6.pow_truncated(b, terms), terms)
            .mul_truncated(&delta, terms);
        let columns: Vec<_> = (1..=dimension).chain(wanted.iter().copied()).collect();
        let forms = if terms <= SHORT_SERIES {
            let entry = |i: usize, j: usize| j.checked_sub(i).map_or(0, |n| ratio.coefficient(n));
            let first = field.matrix(1, terms, |_, n| first.coefficient(n));
            first.krylov(&field.matrix(terms, terms, entry), dimension).select_cols(columns)
        } else {
            let (mut form, mut rows) = (first, Vec::new());
            for _ in 0..dimension {
                poll(self.stop)?;
                rows.push(field.matrix(1, columns.len(), |_, at| form.coefficient(columns[at])));
                form = form.mul_truncated(&ratio, terms);
            }
            Matrix::stack(&rows)
        };
        let basis =
            Echelon::span(&forms).filter(|span| span.pivots().iter().copied().eq(0..dimension));
        let basis = basis.ok_or_else(|| failed("Miller's basis is triangular"))?;
        Ok(basis.basis().part(0..dimension, dimension..forms.cols()).transpose())
    }

    /// T_l by its definition: it takes a_n to a_(ln) + l^(k − 1) a_(n / l).
    fn by_definition(&self, ell: usize, multiples: Matrix) -> Matrix {
        let (field, size) = (self.field, self.dimension);
        let scale = field.pow(ell as u64, u64::from(self.weight - 1));
        let entry = |n: usize, m: usize| if n + 1 == (m + 1) * ell { scale } else { 0 };
        multiples.add(&field.matrix(size, size, entry))
    }

    /// T_l for a prime l.
    ///
    /// The eigenform method needs 2d or l terms, in place of ld. If a_1 generates the dual under
    /// T_2, then the operator that commutes with T_2 and takes a_1 to a_l is T_l.
    pub(super) fn hecke(&self, ell: u64) -> Result<Matrix> {
        let (ell, size) = (ell as usize, self.dimension);
        let multiples = |ell: usize| (1..=size).map(move |n| n * ell);
        if ell > 3 {
            let rows = self.functionals(&multiples(2).chain([1, ell]).collect::<Vec<_>>())?;
            let t2 = self.by_definition(2, rows.select_rows(0..size));
            let [from, to] = [size, size + 1].map(|row| rows.row(row).krylov(&t2, size));
            if let Some(operator) = from.solve(&to) {
                return Ok(operator);
            }
        }
        Ok(self.by_definition(ell, self.functionals(&multiples(ell).collect::<Vec<_>>())?))
    }
}
