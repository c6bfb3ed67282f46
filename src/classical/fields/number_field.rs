//! The algebraic integers of a number field Q(θ), each held as its traces against 1, θ, θ², ….
//!
//! Those traces are small integers, where the coordinates on the powers of θ would have most of the
//! discriminant as their denominator. For g the polynomial of θ, they give the element times g′(θ),
//! which lies in Z[θ].

use std::iter::successors;

use crate::classical::multimodular::field::words;
use crate::classical::multimodular::recombination::{Multimodular, check_result_size};
use crate::flint::{Fraction, Integer, Polynomial, ResiduePolynomial};
use crate::work::{Result, Stop, ensure, failed, poll};

/// A field of degree above 1.
pub struct NumberField<'a> {
    /// g.
    pub polynomial: &'a Polynomial,
    /// The element 1.
    pub one: &'a [Integer],
    pub primes: &'a Multimodular<'a>,
}

impl NumberField<'_> {
    pub fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    pub fn is_rational(&self, element: &[Integer]) -> bool {
        element.iter().zip(self.one).all(|(own, one)| own * &self.one[0] == one * &element[0])
    }

    /// For each of `elements`, its traces against the first `count` powers of `base`. The
    /// conjugates of those products have at most `bits` bits.
    pub fn traces_against(
        &self,
        elements: &[&[Integer]],
        base: &[Integer],
        count: usize,
        bits: f64,
    ) -> Result<Vec<Integer>> {
        let (degree, derivative) = (self.degree(), self.polynomial.derivative());
        let base = times_derivative(base, self.polynomial);
        self.primes.integers(elements.len() * count, bits + (degree as f64).log2(), |field| {
            let [modulus, derivative, base] =
                [self.polynomial, &derivative, &base].map(|f| field.reduce_polynomial(f));
            let Some(inverse) = derivative.inverse_mod(&modulus) else { return Ok(None) };
            let base = (&base * &inverse).div_rem(&modulus).1;
            let next = |power: &ResiduePolynomial| Some((power * &base).div_rem(&modulus).1);
            let powers: Vec<_> =
                successors(Some(field.polynomial(&[1])), next).take(count).collect();
            let powers = field.matrix(degree, count, |i, j| powers[j].coefficient(i));
            let rows = field.matrix(elements.len(), degree, |n, i| elements[n][i].residue(field.q));
            Ok(Some(words(&rows.mul(&powers).flattened(), 0)))
        })
    }

    /// Of an element whose conjugates have at most `bits` bits, by Newton's identities.
    pub fn minimal_polynomial(&self, element: &[Integer], bits: f64) -> Result<Polynomial> {
        let degree = self.degree();
        let sums = self.traces_against(&[self.one], element, degree + 1, degree as f64 * bits)?;
        let mut coefficients = vec![Integer::ONE];
        for k in 1..=degree as u64 {
            let sum: Integer = coefficients.iter().rev().zip(&sums[1..]).map(|(c, s)| c * s).sum();
            let next = (-sum).exact_div(&Integer::from(k));
            coefficients.push(next.ok_or_else(|| failed("coefficients are algebraic integers"))?);
        }
        coefficients.reverse();
        let mut factors = Polynomial::new(&coefficients).factor();
        ensure(factors.len() == 1, "the coefficients of a newform lie in a field")?;
        Ok(factors.remove(0).0)
    }
}

/// An element times g′(θ), on the powers of θ: the trace of the element times g(x) / (x − θ).
fn times_derivative(element: &[Integer], polynomial: &Polynomial) -> Polynomial {
    let reversed: Vec<_> = element.iter().rev().cloned().collect();
    let product = polynomial * &Polynomial::new(&reversed);
    Polynomial::new(product.coefficients().get(polynomial.degree()..).unwrap_or_default())
}

/// The coordinates on the powers of a root of `polynomial`, of the elements whose traces against
/// those powers follow each other in `traces`.
pub fn coordinates(
    traces: &[Integer],
    polynomial: &Polynomial,
    stop: Stop,
) -> Result<Vec<Vec<Fraction>>> {
    let inverse = polynomial.derivative().scaled_inverse(polynomial);
    let (inverse, scale) = inverse.ok_or_else(|| failed("a minimal polynomial is squarefree"))?;
    let longest = traces.iter().map(Integer::bits).fold(0, u64::max);
    check_result_size(traces.len(), (longest + 2 * scale.bits()) as f64)?;
    let of_element = |element: &[Integer]| {
        poll(stop)?;
        let scaled = (&times_derivative(element, polynomial) * &inverse).remainder(polynomial);
        let coordinate = |power| Fraction::new(&scaled.coefficient(power), &scale);
        let all: Option<Vec<_>> = (0..polynomial.degree()).map(coordinate).collect();
        Ok(all.expect("the scale is not zero"))
    };
    traces.chunks(polynomial.degree()).map(of_element).collect()
}
