//! Hecke operators in level one, from Miller's basis at one place.
//!
//! The operators act on the dual of the cusp forms, whose basis is the functionals a_1, …, a_d.
//! T_n takes a_1 to a_n.

use crate::classical::multimodular::field::Field;
use crate::flint::ResiduePolynomial;
use crate::padic::{Echelon, Matrix};
use crate::work::{Result, Stop, failed, poll};

/// Up to this length, a product of series is fastest as a row times a Toeplitz matrix.
const SHORT_SERIES: usize = 600;

pub struct Miller<'a> {
    pub field: Field,
    pub weight: u32,
    /// The dimension d of the cusp forms, which is positive.
    pub dimension: usize,
    pub stop: Stop<'a>,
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

    /// A power g of a series f with constant term 1. For a short one, f g′ = e f′ g is quickest.
    fn power(&self, series: &ResiduePolynomial, exponent: i64, terms: usize) -> ResiduePolynomial {
        let field = self.field;
        if terms > SHORT_SERIES {
            let power = series.pow_truncated(exponent.unsigned_abs(), terms);
            return if exponent < 0 { power.inverse_series(terms) } else { power };
        }
        let plain: Vec<_> = (1..terms).map(|i| series.coefficient(i)).collect();
        let weighted =
            (1..).zip(&plain).map(|(i, &f)| field.mul(f, field.signed((exponent + 1) * i)));
        let (weighted, inverses): (Vec<_>, _) = (weighted.collect(), field.inverses(terms));
        // The coefficients are found from the end of `reversed`, so that each sum runs forwards.
        let mut reversed = vec![1; terms];
        for n in 1..terms {
            let [weighted, plain] =
                [&weighted, &plain].map(|f| field.dot(f, &reversed[terms - n..]));
            reversed[terms - n - 1] = field.mul_add(field.neg(plain), weighted, inverses[n]);
        }
        reversed.reverse();
        field.polynomial(&reversed)
    }

    /// Row i holds a_n of each form of Miller's basis, for the n at position i of `wanted`.
    pub fn functionals(&self, wanted: &[usize]) -> Result<Matrix> {
        let (field, dimension) = (self.field, self.dimension);
        let terms = wanted.iter().fold(dimension, |last, &n| last.max(n)) + 1;
        let (e4, e6) = (self.eisenstein(3, 240, terms), self.eisenstein(5, -504, terms));
        let (e8, e6_squared) = (self.eisenstein(7, 480, terms), e6.mul_truncated(&e6, terms));
        let delta = (&e4.mul_truncated(&e8, terms) - &e6_squared).scale(field.inverse(1728));
        // The forms Δ^i E_4^a E_6^b, with b < 2, start with q^i and have the ratio 1 / j.
        let ratio = delta.mul_truncated(&self.power(&e4, -3, terms), terms);
        let b = i64::from(self.weight % 4 / 2);
        let first = self.power(&e4, (i64::from(self.weight) - 12 - 6 * b) / 4, terms);
        let first = if b == 1 { first.mul_truncated(&e6, terms) } else { first };
        let first = first.mul_truncated(&delta, terms);
        let columns: Vec<_> = (1..=dimension).chain(wanted.iter().copied()).collect();
        let forms = if terms <= SHORT_SERIES {
            let row = field.matrix(1, terms, |_, n| ratio.coefficient(n));
            let mut toeplitz = Matrix::zero(field.ring, terms, terms);
            for i in 0..terms {
                toeplitz.limb_row_mut(0, i)[i..].copy_from_slice(&row.limb_row(0, 0)[..terms - i]);
            }
            let first = field.matrix(1, terms, |_, n| first.coefficient(n));
            first.krylov(&toeplitz, dimension).select_cols(columns)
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
    pub fn hecke(&self, ell: u64) -> Result<Matrix> {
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
