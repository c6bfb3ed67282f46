//! The generator θ in which an eigenform is written, which depends on the eigenform alone.
//!
//! Its coefficients are saturated to a spanning set of the field's integers. The first of those, or
//! of a fixed list of their combinations, that generates the integers has a minimal polynomial whose
//! first few digits already define the field, by Hensel's lemma. Those digits are the exact
//! polynomial of θ, and θ is its root next to that generator.
//!
//! Every choice here is part of the stored results.

use super::MOST_TRIALS;
use super::lattice::Saturated;
use super::valuation_ring::ValuationRing;
use crate::arith::scramble;
use crate::flint::{Integer, Polynomial};
use crate::hida::failure::{Attempt, Failure};
use crate::padic::Matrix;
use crate::work::failed;

/// The same ring in powers of θ, and the matrix that takes coordinates there. The `coefficients`
/// span the field over Q_p.
pub fn canonical(
    integers: &ValuationRing,
    coefficients: &Matrix,
) -> Attempt<(ValuationRing, Matrix)> {
    let (polynomial, powers) = match integers.degree() {
        1 => (Polynomial::new(&[Integer::ZERO, Integer::ONE]), integers.one()),
        _ => exact_root(integers, &first_generator(integers, coefficients)?)?,
    };
    let found = ValuationRing::new(polynomial, integers.ring()).zip(powers.inverse());
    Ok(found.ok_or_else(|| failed("what is close to a generator is one"))?)
}

/// In a totally ramified field it is a uniformiser, so that its polynomial is Eisenstein's.
fn first_generator(integers: &ValuationRing, coefficients: &Matrix) -> Attempt<Matrix> {
    let degree = integers.degree();
    let spanning = Saturated::new(coefficients, degree)?.rows;
    let (ring, count) = (spanning.ring(), spanning.rows());
    let combination = |trial: u64| {
        let weight = |_, at: usize| (scramble(trial << 32 | at as u64) % ring.p()).into();
        Matrix::from_fn(ring, 1, count, weight).mul(&spanning)
    };
    let generator =
        ((0..count).map(|at| spanning.row(at)).chain((0..MOST_TRIALS).map(combination)))
            .find(|element| integers.powers(&element.residue(), degree).residual_rank() == degree)
            .ok_or_else(|| failed("the integers of a p-adic field have a generator"))?;
    if integers.residual.degree() > 1 {
        return Ok(generator);
    }
    let theta = (-integers.residual.coefficient(0)).modulo(&ring.p().into());
    let residue = Polynomial::new(&generator.entries()).evaluate_mod(&theta, &ring.p().into());
    Ok(generator.sub(&integers.one().scale(&residue)))
}

/// The polynomial of `generator` to the fewest digits from which Newton's method converges, and the
/// powers of the root that it converges to.
fn exact_root(integers: &ValuationRing, generator: &Matrix) -> Attempt<(Polynomial, Matrix)> {
    let (degree, ring) = (integers.degree(), generator.ring());
    let value = |polynomial: &Polynomial, powers: &Matrix| {
        Matrix::from_fn(ring, 1, degree + 1, |_, at| polynomial.coefficient(at)).mul(powers)
    };
    let minimal = integers.multiplication(generator).charpoly();
    let mut powers = integers.powers(generator, degree + 1);
    let different = integers.nonzero_leading(&value(&minimal.derivative(), &powers))?.valuation;
    let digits = 2 * different / integers.ramification_index + 1;
    if ring.precision() < 2 * digits {
        return Err(Failure::NeedsDigits(2 * digits - ring.precision()));
    }
    let exact = minimal.modulo(&Integer::power(ring.p(), digits));
    for _ in 0..=ring.precision() * integers.ramification_index {
        let step =
            integers.divide(&value(&exact, &powers), &value(&exact.derivative(), &powers))?;
        if step.is_zero() {
            return Ok((exact, powers.select_rows(0..degree).with_precision(step.precision())));
        }
        let root = powers.row(1).sub(&step.with_precision(ring.precision()));
        powers = integers.powers(&root, degree + 1);
    }
    Err(failed("Newton's method converges").into())
}
