//! An integral generator of a coefficient field whose polynomial is short.
//!
//! Every choice here is made by exact properties of the newform's first coefficients, so it does
//! not depend on how they were found. Stored coordinates rest on it: to change a rule or a constant,
//! raise the version of the stage.

use std::cmp::Reverse;

use super::number_field::NumberField;
use crate::arith::primes_up_to;
use crate::flint::{Integer, Polynomial};
use crate::padic::{near, residual_roots, without_content};
use crate::work::{Result, failed};

/// A search ends when it has this many elements to choose from.
const CHOICES: usize = 4;
/// How many of the best elements so far are added to the others.
const SUMMANDS: usize = 3;
/// Elements are divided by the primes up to this, so that nothing large need be factored.
const LARGEST_DIVISOR: u64 = 1000;

/// An algebraic integer that is not rational.
#[derive(Clone)]
pub struct Candidate {
    pub element: Vec<Integer>,
    pub polynomial: Polynomial,
}

impl Candidate {
    /// Fujiwara's bound on its conjugates, in bits.
    pub fn bits(&self) -> f64 {
        let lower = self.polynomial.coefficients().iter().rev().skip(1).zip(1_u32..);
        1.0 + lower.map(|(c, place)| c.bits() as f64 / f64::from(place)).fold(0.0, f64::max)
    }

    fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    fn trace(&self) -> Integer {
        -self.polynomial.coefficient(self.degree() - 1)
    }

    /// The better has the higher degree, and then the smaller coefficients.
    fn rank(&self) -> (Reverse<usize>, Integer) {
        (Reverse(self.degree()), self.polynomial.coefficients().iter().map(Integer::abs).sum())
    }

    /// (a − `shift`) / `divisor`, which must be integral.
    fn moved(&self, shift: &Integer, divisor: &Integer, field: &NumberField) -> Result<Self> {
        let composed = self.polynomial.compose(&Polynomial::new(&[shift.clone(), divisor.clone()]));
        let leading = composed.coefficient(self.degree());
        let coefficients: Option<Vec<_>> =
            composed.coefficients().iter().map(|c| c.exact_div(&leading)).collect();
        let trace = |(own, one): (&Integer, &Integer)| (own - &(one * shift)).exact_div(divisor);
        let element: Option<Vec<_>> = self.element.iter().zip(field.one).map(trace).collect();
        let (element, coefficients) =
            element.zip(coefficients).ok_or_else(|| failed("a generator is integral"))?;
        Ok(Self { element, polynomial: Polynomial::new(&coefficients) })
    }

    /// If (a − c) / p is integral, then p² divides this: in degree e, the common divisor of the
    /// lower coefficients for e a − Tr a, which has trace zero and is then divisible by p.
    fn possible_divisors(&self) -> Integer {
        let (degree, scale) = (self.degree(), Integer::from(self.degree() as u64));
        let terms = self.polynomial.coefficients().iter().enumerate();
        let scaled: Vec<_> = terms.map(|(i, c)| c * &scale.pow((degree - i) as u32)).collect();
        let centred =
            Polynomial::new(&scaled).compose(&Polynomial::new(&[self.trace(), Integer::ONE]));
        Polynomial::new(&centred.coefficients()[..degree]).content()
    }

    /// A c for which (a − c) / p is integral.
    fn residue(&self, p: u64) -> Option<Integer> {
        let (root, _) = residual_roots(&self.polynomial, p).pop()?;
        let (content, _) = without_content(&near(&self.polynomial, &root, p), p)?;
        (content as usize == self.degree()).then_some(root)
    }

    /// ±(a − c) / m for the largest m, with a trace from 0 to half of the degree. Of the
    /// coefficients that change with the sign, the highest that is not zero is negative.
    fn reduced(mut self, field: &NumberField) -> Result<Self> {
        let divisors = self.possible_divisors();
        for p in primes_up_to(LARGEST_DIVISOR).filter(|&p| divisors.residue(p * p) == 0) {
            while let Some(shift) = self.residue(p) {
                self = self.moved(&shift, &Integer::from(p), field)?;
            }
        }
        let degree = self.degree() as u64;
        let (mean, _) = (self.trace() + Integer::from((degree - 1) / 2)).div_rem(&degree.into());
        let centred = self.moved(&mean, &Integer::ONE, field)?;
        let mut odd = centred.polynomial.coefficients().iter().rev().skip(1).step_by(2);
        let keeps_sign = odd.find(|c| !c.is_zero()).is_none_or(Integer::is_negative);
        centred.moved(&Integer::ZERO, &Integer::from(if keeps_sign { 1 } else { -1 }), field)
    }
}

/// Adds `elements` to the pool, reduced, until enough of them have had at least the `degree`. Each
/// comes with a bound on its conjugates, in bits. The pool is left with the best first, and of equals
/// the earliest.
fn search(
    pool: &mut Vec<Candidate>,
    elements: impl Iterator<Item = (Vec<Integer>, f64)>,
    degree: usize,
    field: &NumberField,
) -> Result<()> {
    let mut choices = 0;
    for (element, bits) in elements.filter(|(element, _)| !field.is_rational(element)) {
        let polynomial = field.minimal_polynomial(&element, bits)?;
        let new = Candidate { element, polynomial }.reduced(field)?;
        choices += usize::from(new.degree() >= degree);
        let negative: Vec<_> = new.element.iter().map(|trace| -trace).collect();
        if pool.iter().all(|known| known.element != new.element && known.element != negative) {
            pool.push(new);
        }
        if choices == CHOICES {
            break;
        }
    }
    pool.sort_by_cached_key(Candidate::rank);
    Ok(())
}

/// The sums a + m b of a sorted pool, for m up to `multiples`, as [`search`] takes them.
fn sums(pool: &[Candidate], multiples: u32) -> impl Iterator<Item = (Vec<Integer>, f64)> {
    let pairs = (1..pool.len()).flat_map(|j| (0..j.min(SUMMANDS)).map(move |i| (i, j)));
    let choices = (1..=multiples).flat_map(move |m| pairs.clone().map(move |pair| (m, pair)));
    choices.map(move |(multiple, (i, j))| {
        let (a, b, m) = (&pool[i], &pool[j], Integer::from(multiple));
        let element: Vec<_> = a.element.iter().zip(&b.element).map(|(a, b)| b * &m + a).collect();
        (element, a.bits().max(b.bits()) + f64::from(1 + multiple).log2())
    })
}

/// The best generator among the first of `elements`, as [`search`] takes them, and their sums. A
/// form with inner twists may have no coefficient that generates its field.
pub fn small_generator(
    elements: impl Iterator<Item = (Vec<Integer>, f64)>,
    multiples: u32,
    field: &NumberField,
) -> Result<Option<Candidate>> {
    let (mut pool, mut reached, full) = (Vec::new(), 1, field.degree());
    search(&mut pool, elements, full, field)?;
    while let Some(degree) = pool.first().map(Candidate::degree).filter(|&best| best > reached) {
        if degree == full {
            // Sums from subfields often divide further, as √2 + √−2 gives an eighth root of unity.
            let lower = pool.iter().filter(|each| each.degree() < full);
            let lower: Vec<_> = lower.take(CHOICES).cloned().collect();
            search(&mut pool, sums(&lower, 1), full, field)?;
            return Ok(Some(pool.swap_remove(0)));
        }
        let known = pool.clone();
        search(&mut pool, sums(&known, multiples), degree + 1, field)?;
        reached = degree;
    }
    Ok(None)
}
