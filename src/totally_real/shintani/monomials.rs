//! Polynomials in several variables as rows.
//!
//! Monomials are listed by total degree, and within one degree in the order of what is left when
//! the first variable is dropped. So those of degree at most n are a prefix, and a form of degree
//! n is the row of the polynomial in its later variables.

use crate::flint::{Integer, IntegerMatrix, Polynomial, QSeries};
use crate::totally_real::ray::integers::Integers;

/// The number of monomials of degree at most `degree`.
pub fn count(variables: usize, degree: usize) -> usize {
    (1..=variables).fold(1, |count, i| count * (degree + i) / i)
}

/// A number for each monomial of degree at most `degree`: 0 for no variables, and otherwise
/// `join` of its first exponent and of the position and number of the rest.
pub fn fold(variables: usize, degree: usize, join: impl Fn(usize, usize) -> usize) -> Vec<usize> {
    let mut found = vec![(0, 0)];
    for level in 0..variables {
        let extend = |total: usize| {
            let (rests, join) = (&found[..count(level, total)], &join);
            rests.iter().map(move |&(rest, number)| (total, join(total - rest, number)))
        };
        found = (0..=degree).flat_map(extend).collect();
    }
    found.into_iter().map(|(_, number)| number).collect()
}

pub fn degrees(variables: usize, degree: usize) -> Vec<usize> {
    fold(variables, degree, |first, rest| first + rest)
}

/// The exponents after Kronecker's substitution of powers of t^stride for the variables.
fn places(variables: usize, degree: usize, stride: usize) -> Vec<usize> {
    fold(variables, degree, |first, rest| first + stride * rest)
}

/// A polynomial of total degree at most `degree`, modulo an integer.
#[derive(Clone)]
pub struct Dense {
    pub variables: usize,
    pub degree: usize,
    pub coefficients: QSeries,
}

impl Dense {
    /// As a series that is long enough for a result of degree `degree`.
    fn packed(&self, degree: usize) -> QSeries {
        let len =
            1 + self.variables.checked_sub(1).map_or(0, |e| degree * (degree + 1).pow(e as u32));
        if self.variables < 2 {
            return self.coefficients.resized(len);
        }
        let mut series = QSeries::zero(self.coefficients.modulus(), len);
        for (from, to) in places(self.variables, self.degree, degree + 1).into_iter().enumerate() {
            series.set(to, &self.coefficients.get(from));
        }
        series
    }

    fn unpacked(&self, series: QSeries, degree: usize) -> Self {
        let coefficients = series.select(places(self.variables, degree, degree + 1));
        Self { variables: self.variables, degree, coefficients }
    }

    pub fn mul(&self, other: &Self) -> Self {
        let degree = self.degree + other.degree;
        self.unpacked(self.packed(degree).mul(&other.packed(degree)), degree)
    }

    pub fn pow(&self, exponent: u64) -> Self {
        match exponent {
            0 => self.unpacked(QSeries::one(self.coefficients.modulus(), 1), 0),
            1 => self.clone(),
            _ => {
                let root = self.pow(exponent / 2);
                if exponent % 2 == 1 { root.mul(&root).mul(self) } else { root.mul(&root) }
            }
        }
    }
}

/// The norm of Σ y_i v_i for the rows v_i, over `divisor`: a determinant, expanded by minors.
pub fn norm_form(integers: &Integers, rows: &IntegerMatrix, divisor: &Integer) -> Vec<Integer> {
    let degree = integers.degree();
    let matrices: Vec<_> = rows.each_row().map(|row| integers.multiplication(row)).collect();
    let place = |i: usize| i.checked_sub(1).map_or(0, |i| (degree + 1).pow(i as u32));
    let entry = |row: usize, col: usize| {
        let mut terms = vec![Integer::ZERO; place(degree - 1) + 1];
        (0..degree).for_each(|i| terms[place(i)] = matrices[i].row(row)[col].clone());
        Polynomial::new(&terms)
    };
    // Each set of columns has the minor of as many first rows.
    let mut minors = vec![Polynomial::one()];
    for set in 1..1usize << degree {
        let row = set.count_ones() as usize - 1;
        let columns = (0..degree).filter(|col| set >> col & 1 == 1);
        let term = |col: usize| &entry(row, col) * &minors[set ^ (1 << col)];
        minors
            .push(columns.fold(Polynomial::new(&[]), |alternating, col| &term(col) - &alternating));
    }
    let coefficient = |place| minors[minors.len() - 1].coefficient(place).div_rem(divisor).0;
    places(degree - 1, degree, degree + 1).into_iter().map(coefficient).collect()
}
