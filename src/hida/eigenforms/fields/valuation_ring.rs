//! The integers `Z_p[θ]` of a p-adic field. An element is a row of coordinates on 1, θ, θ², …, and a
//! vector over the field is a matrix with a row for each entry.

use super::lattice::{scaled_inverse, without_content};
use crate::flint::{Integer, Polynomial, PrimeField};
use crate::hida::failure::{Attempt, Failure};
use crate::padic::{Matrix, Ring};
use crate::work::ensure;

pub struct ValuationRing {
    /// The minimal polynomial of θ.
    pub polynomial: Polynomial,
    pub ramification_index: u32,
    /// The minimal polynomial of θ over F_p.
    pub residual: Polynomial,
    /// Multiplication by θ.
    theta: Matrix,
    /// Multiplication by a uniformiser, modulo p.
    uniformiser: Matrix,
}

/// The terms of least valuation in a vector.
pub struct Leading {
    /// In units of 1/e.
    pub valuation: u32,
    /// Their images under one isomorphism of that graded piece with the socle of the ring modulo p.
    /// The rows of the entries of larger valuation are zero.
    pub terms: Matrix,
}

impl Leading {
    /// The first entry that has the least valuation.
    pub fn position(&self) -> usize {
        (0..).find(|&row| self.terms.valuation_of_rows(row..row + 1) == 0).expect("one is not zero")
    }
}

impl ValuationRing {
    /// `Z_p[x]` modulo a monic polynomial, if Dedekind's criterion proves from its first two digits
    /// that this is the ring of integers of a field.
    pub fn new(polynomial: Polynomial, ring: Ring) -> Option<Self> {
        let [(residual, power)] = PrimeField::new(ring.p()).factor(&polynomial).try_into().ok()?;
        let remainder = polynomial.remainder_mod(&residual, &Integer::power(ring.p(), 2));
        if power > 1 && (ring.precision() < 2 || remainder.coefficients().is_empty()) {
            return None;
        }
        let theta = Matrix::companion(ring, &polynomial);
        let uniformiser = match power {
            1 => Matrix::zero(ring.residue_field(), theta.rows(), theta.rows()),
            _ => theta.residue().evaluate(&residual),
        };
        Some(Self { polynomial, ramification_index: power as u32, residual, theta, uniformiser })
    }

    pub fn degree(&self) -> usize {
        self.theta.rows()
    }

    pub fn ring(&self) -> Ring {
        self.theta.ring()
    }

    pub fn one(&self) -> Matrix {
        Matrix::from_words(self.ring(), 1, self.degree(), [1])
    }

    /// The matrix of multiplication by an element.
    pub fn multiplication(&self, element: &Matrix) -> Matrix {
        element.krylov(&self.theta, self.degree())
    }

    /// Each entry of a vector times an element.
    pub fn times(&self, vector: &Matrix, element: &Matrix) -> Matrix {
        vector.mul(&self.multiplication(element))
    }

    /// The first `count` powers of an element, from 1 on.
    pub fn powers(&self, element: &Matrix, count: usize) -> Matrix {
        let powers = self.one().krylov(&self.multiplication(element), count);
        powers.with_precision(powers.precision().min(element.precision()))
    }

    /// The sum of the products of the entries of two vectors.
    pub fn pairing(&self, left: &Matrix, right: &Matrix) -> Matrix {
        let products = left.transpose().mul(right);
        let rows = (0..self.degree()).rev().map(|power| products.row(power));
        rows.reduce(|high, low| high.mul(&self.theta).add(&low)).expect("the degree is positive")
    }

    /// The trace to Q_p of each entry. By Euler, that of x is the last coordinate of x · g′(θ).
    pub fn traces(&self, vector: &Matrix) -> Matrix {
        let derivative = self.polynomial.derivative();
        let different =
            Matrix::from_fn(self.ring(), 1, self.degree(), |_, at| derivative.coefficient(at));
        vector.mul(&self.multiplication(&different).select_cols([self.degree() - 1]))
    }

    /// `None` if every known digit is zero.
    pub fn leading(&self, vector: &Matrix) -> Option<Leading> {
        let mut terms = without_content(vector).ok()?.residue();
        let mut valuation = (vector.valuation() + 1) * self.ramification_index - 1;
        loop {
            let next = terms.mul(&self.uniformiser);
            if next.is_zero() {
                return Some(Leading { valuation, terms });
            }
            (terms, valuation) = (next, valuation - 1);
        }
    }

    /// [`ValuationRing::leading`] of a vector that is known not to be zero.
    pub fn nonzero_leading(&self, vector: &Matrix) -> Attempt<Leading> {
        self.leading(vector).ok_or(Failure::NeedsDigits(1))
    }

    /// The least n such that an element divides p^n.
    pub fn loss(&self, divisor: &Matrix) -> Attempt<u32> {
        Ok(self.nonzero_leading(divisor)?.valuation.div_ceil(self.ramification_index))
    }

    /// The quotient of a vector by an element that divides it. It has [`ValuationRing::loss`] digits
    /// fewer than the less precise of the two.
    pub fn divide(&self, vector: &Matrix, divisor: &Matrix) -> Attempt<Matrix> {
        let (loss, multiplication) = (self.loss(divisor)?, self.multiplication(divisor));
        if loss >= vector.precision().min(multiplication.precision()) {
            return Err(Failure::NeedsDigits(1));
        }
        let scaled = vector.mul(&scaled_inverse(&multiplication, loss)?);
        ensure(scaled.valuation() >= loss, "a quotient in a p-adic field is integral")?;
        Ok(scaled.shifted_down(loss))
    }

    /// An eigenvector on which the algebra acts through this ring, from the rows w, wθ, wθ², … for a
    /// vector w over Z_p. It is w · g(θ)/(θ − x), at x = θ.
    pub fn eigenvector(&self, orbit: &Matrix) -> Matrix {
        let size = self.degree();
        let quotient = Matrix::from_fn(self.ring(), size, size, |row, col| {
            self.polynomial.coefficient(row + col + 1)
        });
        orbit.transpose().mul(&quotient)
    }

    /// The integral multiple of a vector whose first unit entry is 1, and the position of that.
    pub fn primitive(&self, vector: &Matrix) -> Attempt<(Matrix, usize)> {
        let position = self.nonzero_leading(vector)?.position();
        Ok((self.divide(vector, &vector.row(position))?, position))
    }
}
