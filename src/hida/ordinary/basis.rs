//! The ordinary overconvergent modular symbols in one weight.
//!
//! Writing each translate of a path in the generators extends U_p from the symbols to all tuples of
//! distributions. Modulo p the extension sees only total measures, so its ordinary part is free,
//! and a basis of it modulo p is the same in all weights of a class. Iterating U_p lifts that
//! basis, and the symbols are the combinations that satisfy the relations.
//!
//! The digits are right because the iteration ends only at X · U_p = X · A with A invertible, which
//! puts X in the ordinary part, and because every moment of every relation is then seen to vanish.

use super::block::Block;
use super::level::SignedLevel;
use crate::padic::{Echelon, Matrix};
use crate::symbols::{Moments, Operator, Shape, Translator};
use crate::work::{Observer, Result, ensure, failed, poll};

/// U_p on tuples of distributions.
pub struct Iteration<'a> {
    translator: &'a Translator<'a>,
    up: Operator,
    observer: &'a dyn Observer,
}

/// The most digits that one correction gains. More make its own passes dearer, and fewer make more
/// of the passes at full precision.
const DIGITS_AT_ONCE: u32 = 8;

/// The passes at full precision that end [`Iteration::approach`].
const SPARE_PASSES: usize = 2;

impl<'a> Iteration<'a> {
    pub fn new(
        level: &SignedLevel,
        translator: &'a Translator<'a>,
        observer: &'a dyn Observer,
    ) -> Self {
        Self { translator, up: translator.whole_operator(Shape::Contracting, &level.up), observer }
    }

    /// The first `moments` moments of the image, to as many digits as `vectors` has.
    fn image(&self, vectors: &Moments, moments: u32) -> Result<Moments> {
        poll(self.observer)?;
        Ok(self.up.wide_image(&self.translator.spread(vectors), moments))
    }

    /// The total measures modulo p of the ordinary part.
    pub fn residual_basis(&self) -> Result<Echelon> {
        let Translator { domain, action, .. } = self.translator;
        let size = domain.generators().len() * action.degree();
        let mut span = Echelon::whole(action.ring().residue_field(), size);
        loop {
            let image = self.image(&Moments::new(span.basis().transpose()), 1)?;
            let (smaller, _) = Echelon::eliminate(&image.total_measures());
            if smaller.rank() == span.rank() {
                return Ok(smaller);
            }
            span = smaller;
        }
    }

    /// Whether `basis`, which reduces to `residual`, is what [`Iteration::lift`] must give.
    pub fn is_lift(&self, residual: &Echelon, basis: &Moments) -> Result<bool> {
        let (pivots, digits) = (residual.pivots(), basis.precision());
        let image = self.image(basis, digits)?;
        let along = basis.combine(&on_pivots(&image, pivots));
        let identity = Matrix::identity(basis.matrix().ring(), pivots.len());
        Ok(on_pivots(basis, pivots) == identity && image.sub(&along).order() == digits)
    }

    /// The basis X of the ordinary part whose total measures are the identity on the pivots of
    /// `residual`. `start` is that basis to fewer digits.
    ///
    /// The first digits come from X ← X · U_p · A⁻¹. After that, a defect X · U_p − X · A that is
    /// divisible by p^n is removed by a correction p^n Δ, whose equation is linear and needs only
    /// as many moments as it gains digits.
    pub fn lift(&self, residual: &Echelon, start: &Moments) -> Result<Moments> {
        let ring = self.translator.action.ring();
        let wanted = ring.precision();
        let gain = ring.limb_digits().clamp(2, DIGITS_AT_ONCE).min(wanted);
        let pivots = residual.pivots();
        let mut inverse = None;
        let mut normalised = |basis: &Moments, moments: u32| {
            let image = self.image(basis, moments)?;
            let up = on_pivots(&image, pivots).with_precision(basis.precision());
            Ok(image.combine(inverse.insert(invert(&up, inverse.as_ref())?)))
        };
        let mut basis = start.clone();
        let approaches = start.precision() == 1 && wanted > 1 && self.prefers_passes(start);
        if approaches {
            basis = self.approach(start)?;
        } else if start.precision() < gain {
            basis = fixed_point(start, gain, |basis| normalised(basis, basis.precision()))?;
        }
        if !approaches && basis.precision() == wanted {
            return Ok(basis);
        }
        basis = normalised(&basis, wanted)?;
        // After an approach, what has been inverted is a power of A.
        let mut inverse = inverse.filter(|_| !approaches);

        let (mut image, mut settled) = (self.image(&basis, wanted)?, 0);
        loop {
            let defect = image.clone().sub(&basis.combine(&on_pivots(&image, pivots)));
            let digits = defect.valuation();
            if digits == wanted {
                return Ok(basis);
            }
            ensure(digits > settled, "each correction of the ordinary basis gains a digit")?;
            settled = digits;
            let inverse = &*match &mut inverse {
                Some(known) => known,
                unknown => unknown.insert(invert(&on_pivots(&image, pivots), None)?),
            };
            let (defect, rest) = (defect.shifted_down(settled), wanted - settled);
            let improve = |correction: &Moments, moments: u32| {
                let (image, digits) = (self.image(correction, moments)?, correction.precision());
                let change = on_pivots(&image, pivots).with_precision(digits);
                let along = basis.with_precision(moments).combine(&change);
                Ok(image
                    .add(&defect.with_precision(moments))
                    .sub(&along)
                    .combine(&inverse.with_precision(digits)))
            };
            let guess = defect.with_precision(1).combine(inverse);
            let mut correction =
                fixed_point(&guess, gain.min(rest), |delta| improve(delta, delta.precision()))?;
            if rest > gain {
                correction = improve(&correction, rest)?;
            }
            image = image.add(&self.image(&correction, rest)?.shifted_up(settled));
            basis = basis.add(&correction.shifted_up(settled));
        }
    }

    /// Whether a change of basis, which is quadratic in the rank, costs more than a pass of U_p.
    fn prefers_passes(&self, basis: &Moments) -> bool {
        let ring = self.translator.action.ring();
        ring.precision() <= 2 * DIGITS_AT_ONCE
            && basis.count() as u64 > 2 * ring.p() * u64::from(ring.precision())
    }

    /// Passes with no change of basis between them. Each gains a digit of the span, unless there are
    /// slopes below 1; what is then missing is left to the corrections.
    fn approach(&self, start: &Moments) -> Result<Moments> {
        let wanted = self.translator.action.ring().precision();
        let mut precisions = (2..=wanted).chain([wanted; SPARE_PASSES]);
        precisions.try_fold(start.clone(), |basis, digits| {
            self.image(&basis.with_precision(digits), digits)
        })
    }

    /// As [`Iteration::lift`], for the symbols of a block, a digit at a time.
    ///
    /// If X is right modulo p^n, then X · U_p · A⁻¹ is right in one more moment, and to one more
    /// digit in all moments but the total measures. Their error p^n e shows in the total measures
    /// of the block's equations, and modulo p nothing else does.
    pub fn lift_block(
        &self,
        block: &Block<'_>,
        residual: &Echelon,
        start: &Moments,
    ) -> Result<Moments> {
        let (wanted, pivots) = (self.translator.action.ring().precision(), residual.pivots());
        let operator = |sums| self.translator.whole_operator(Shape::Exact(1), sums);
        let (equations, matrices) =
            (block.equations().map(operator).collect::<Vec<_>>(), block.matrices(residual));
        let defects = |basis: &Moments| {
            let (values, measures) = (self.translator.spread(basis), basis.total_measures());
            let mut images = equations.iter().map(|operator| operator.apply(&values).transpose());
            let of_operator = |image: Matrix| {
                let matrix = residual.coordinates(&image);
                image.sub_product(&matrix, &measures)
            };
            images.next().into_iter().chain(images.map(of_operator)).collect::<Vec<_>>()
        };
        let (mut basis, mut inverse) = (start.clone(), None);
        for digits in start.precision()..wanted {
            let image = self.image(&basis, digits + 1)?;
            let up = on_pivots(&image, pivots).with_precision(digits);
            basis = image.combine(inverse.insert(invert(&up, inverse.as_ref())?));
            let defects = defects(&basis);
            let are_small = defects.iter().all(|defect| defect.valuation() >= digits);
            ensure(are_small, "each correction of a block's symbols gains a digit")?;
            let defects: Vec<_> =
                defects.iter().map(|defect| defect.shifted_down(digits)).collect();
            let error = Moments::new(block.error(residual, &matrices, &defects)?.transpose());
            basis = basis.sub(&error.shifted_up(digits));
        }
        let image = self.image(&basis, wanted)?;
        let up = on_pivots(&image, pivots);
        ensure(
            image.sub(&basis.combine(&up)).order() == wanted,
            "U_p preserves a block's symbols",
        )?;
        ensure(
            defects(&basis).iter().all(Matrix::is_zero),
            "a block's symbols solve its equations",
        )?;
        Ok(basis)
    }
}

/// The total measures on the pivots.
fn on_pivots(vectors: &Moments, pivots: &[usize]) -> Matrix {
    vectors.matrix().select_rows(pivots.iter().copied())
}

/// The fixed point to `wanted` digits of a contraction that gains about one digit in a pass, and
/// is therefore run with only one digit more than it can gain.
fn fixed_point(
    start: &Moments,
    wanted: u32,
    mut pass: impl FnMut(&Moments) -> Result<Moments>,
) -> Result<Moments> {
    let mut current = start.with_precision(wanted.min(start.precision() + 1));
    // Modulo p, what is not ordinary dies within one pass more than its dimension.
    for _ in 0..(current.matrix().rows() + 2) * (wanted as usize + 1) {
        let next = pass(&current)?;
        let settled = current.sub(&next).order();
        if settled == wanted {
            return Ok(next);
        }
        current = next.with_precision(wanted.min(settled + 2).max(next.precision()));
    }
    Err(failed("the iteration of U_p converges"))
}

/// The inverse of `matrix`, by Newton's method from the inverse of a nearby matrix.
fn invert(matrix: &Matrix, nearby: Option<&Matrix>) -> Result<Matrix> {
    let Some(nearby) = nearby else {
        return matrix.inverse().ok_or_else(|| failed("U_p is invertible on the ordinary part"));
    };
    let identity = Matrix::identity(matrix.ring(), matrix.rows());
    let mut inverse = nearby.with_precision(matrix.precision());
    loop {
        let error = matrix.mul(&inverse).sub(&identity);
        let digits = error.valuation();
        ensure(digits > 0, "U_p modulo p stays the same from pass to pass")?;
        inverse = inverse.clone().sub_product(&inverse, &error);
        if 2 * digits >= matrix.precision() {
            return Ok(inverse);
        }
    }
}

/// The symbols in the span of a basis of the ordinary part, on the generators of the whole domain.
pub fn symbols(
    level: &SignedLevel,
    translator: &Translator<'_>,
    ordinary: &Moments,
) -> Result<Moments> {
    let values = translator.spread(ordinary);
    let all = [level.domain.relations(), &level.unfolding].concat();
    let images = translator.whole_operator(Shape::Filtered, &all).image(&values);
    let (defects, unfolded) =
        images.split_at(level.domain.relations().len() * translator.action.degree());
    let violated = Echelon::span(&defects.moment(0))
        .ok_or_else(|| failed("the relations cut out a summand"))?;
    let vanish = defects.solutions_of(&violated).order() == ordinary.precision();
    ensure(vanish, "every moment of the relations vanishes")?;
    Ok(if violated.rank() == 0 { unfolded } else { unfolded.solutions_of(&violated) })
}
