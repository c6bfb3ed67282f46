//! The ordinary overconvergent modular symbols in one weight.
//!
//! Writing each translate of a path in the generators extends U_p from the symbols to all tuples of
//! distributions. Modulo p the extension sees only total measures, so its ordinary part is free,
//! and a basis of it modulo p is the same in all weights of a class. Iterating U_p lifts that
//! basis, and the symbols are the combinations that satisfy the relations.
//!
//! The digits are right because the iteration ends only at X · U_p = X · A with A invertible, which
//! puts X in the ordinary part, and because every moment of every relation is then seen to vanish.

use super::iteration::{DIGITS_AT_ONCE, Iteration, Linearised, invert};
use super::level::SignedLevel;
use super::module::{Probe, Symbols};
use super::passes::Pace;
use super::pivots::Pivots;
use crate::padic::{Echelon, Matrix};
use crate::symbols::{Moments, Shape, Translator};
use crate::work::{Result, ensure, failed};

/// Fewer digits than this beyond the first limb are not worth a correction of their own.
const LEAST_CORRECTION: u32 = 6;

impl Iteration<'_> {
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
        let (pivots, digits) = (&Pivots::over_integers(residual), basis.precision());
        let image = self.image(basis, digits)?;
        let along = basis.combine(&pivots.values(&image));
        let identity = Matrix::identity(basis.matrix().ring(), residual.rank());
        Ok(pivots.values(basis) == identity && image.sub(&along).order() == digits)
    }

    /// The basis X of the ordinary part whose total measures are the identity on the pivots of
    /// `residual`. `start` is that basis to fewer digits.
    pub fn lift(&self, residual: &Echelon, start: &Moments) -> Result<Moments> {
        let (action, integral) = (&self.translator.action, Pivots::over_integers(residual));
        if action.degree() == 1 {
            return self.lift_on(&integral, start);
        }
        let pivots = Pivots::over_values(action, residual)?;
        let basis = self.lift_on(&pivots, &pivots.normalised(start)?)?;
        integral.normalised(&pivots.with_multiples(basis))
    }

    /// The same for a basis that is the identity on `pivots`.
    ///
    /// The first digits come from X ← X · U_p · A⁻¹. After that, a defect X · U_p − X · A that is
    /// divisible by p^n is removed by a correction p^n Δ, whose equation is linear and needs only
    /// as many moments as it gains digits.
    fn lift_on(&self, pivots: &Pivots, start: &Moments) -> Result<Moments> {
        let ring = self.translator.action.ring();
        let (wanted, by_passes) = (ring.precision(), self.prefers_passes(start));
        let gain = self.digits_at_once(by_passes);
        let first_digits =
            if by_passes && wanted < gain + LEAST_CORRECTION { wanted } else { gain.min(wanted) };
        let mut inverse = None;
        let mut normalised = |basis: &Moments, moments: u32| {
            let image = self.image(basis, moments)?;
            let up = pivots.values(&image).with_precision(basis.precision());
            Ok(image.combine(inverse.insert(invert(&up, inverse.as_ref())?)))
        };
        let (mut basis, mut pace) = (start.clone(), Pace::USUAL);
        if start.precision() < first_digits && by_passes {
            (basis, pace) = self.approach(pivots, start, first_digits)?;
        } else if start.precision() < first_digits {
            basis = fixed_point(start, first_digits, Ending::Proved, |basis| {
                normalised(basis, basis.precision())
            })?;
            if first_digits == wanted {
                return Ok(basis);
            }
        }
        // If the wider basis agrees with the last one to the order n, so do their images in every
        // moment. Its defect is then divisible by p^n, and so is zero from moment P − n on.
        let mut agreement = 0;
        if basis.precision() < wanted {
            let wider = normalised(&basis, wanted)?;
            agreement = wider.with_precision(basis.precision()).sub(&basis).order();
            basis = wider;
        }
        let image = self.short_image(&basis, wanted - agreement)?;
        self.corrected(pivots, basis, image, inverse, pace)
    }

    /// The basis for a nearby operator, from the basis for U_p and its `image` under that operator.
    /// Its error is the difference of the two operators times that of the two bases.
    pub fn perturbed(&self, residual: &Echelon, basis: Moments, image: Moments) -> Result<Moments> {
        self.corrected(&Pivots::over_integers(residual), basis, image, None, Pace::USUAL)
    }

    fn digits_at_once(&self, by_passes: bool) -> u32 {
        let limb = self.translator.action.ring().limb_digits().max(2);
        if by_passes { limb } else { limb.min(DIGITS_AT_ONCE) }
    }

    /// Removes the defect in the moments that `image` has. `inverse` is near that of A.
    fn corrected(
        &self,
        pivots: &Pivots,
        mut basis: Moments,
        mut image: Moments,
        mut inverse: Option<Matrix>,
        pace: Pace,
    ) -> Result<Moments> {
        let (wanted, open, by_passes) =
            (basis.precision(), image.most_moments(), self.prefers_passes(&basis));
        let mut settled = 0;
        loop {
            let defect = image.clone().sub(&basis.at_most(open).combine(&pivots.values(&image)));
            let digits = defect.valuation();
            if digits == wanted {
                return Ok(basis);
            }
            ensure(digits > settled, "each correction of the ordinary basis gains a digit")?;
            settled = digits;
            let inverse = &*match &mut inverse {
                Some(known) => known,
                unknown => unknown.insert(invert(&pivots.values(&image), None)?),
            };
            let defect = defect.shifted_down(settled).with_most_moments(basis.most_moments());
            let rest = wanted - settled;
            let equation = Linearised { basis: &basis, defect: &defect, inverse, pivots };
            let improve =
                |correction: &Moments, moments| self.improved(&equation, correction, moments);
            // The equation is linear only as far as the basis is right.
            let gain = self.digits_at_once(by_passes).min(rest).min(settled);
            let guess = match by_passes {
                true => self.summed_correction(&equation, gain, pace)?,
                false => defect.with_precision(1).combine(inverse),
            };
            let mut correction = fixed_point(&guess, gain, Ending::Likely, |delta| {
                improve(delta, delta.precision())
            })?;
            if rest > gain {
                correction = improve(&correction, rest)?;
            }
            image = image.add(&self.image(&correction, rest)?.at_most(open).shifted_up(settled));
            basis = basis.add(&correction.shifted_up(settled));
        }
    }
}

#[derive(PartialEq)]
enum Ending {
    /// With a pass that changes no digit.
    Proved,
    /// Without that pass, if the passes have gained a digit each on average. The last digit alone may
    /// be wrong.
    Likely,
}

/// The fixed point to `wanted` digits of a contraction that gains about one digit in a pass, and
/// is therefore run with only one digit more than it can gain.
fn fixed_point(
    start: &Moments,
    wanted: u32,
    ending: Ending,
    mut pass: impl FnMut(&Moments) -> Result<Moments>,
) -> Result<Moments> {
    let mut current = start.with_precision(wanted.min(start.precision() + 1));
    // Modulo p, what is not ordinary dies within one pass more than its dimension.
    for done in 0..(current.matrix().rows() + 2) * (wanted as usize + 1) {
        let next = pass(&current)?;
        let settled = current.sub(&next).order();
        let is_on_pace = settled > 0 && settled as usize == done;
        let is_likely = is_on_pace && settled + 1 == wanted && next.precision() == wanted;
        if settled == wanted || (is_likely && ending == Ending::Likely) {
            return Ok(next);
        }
        current = next.with_precision(wanted.min(settled + 2).max(next.precision()));
    }
    Err(failed("the iteration of U_p converges"))
}

/// The symbols in the span of an echelon basis of the ordinary part.
pub fn symbols(
    level: &SignedLevel,
    translator: &Translator<'_>,
    ordinary: &Moments,
) -> Result<Symbols> {
    partly_exact_symbols(level, translator, ordinary, u32::MAX)
}

/// The same where only the first `exact` moments have all their digits.
pub fn partly_exact_symbols(
    level: &SignedLevel,
    translator: &Translator<'_>,
    ordinary: &Moments,
    exact: u32,
) -> Result<Symbols> {
    let all = level.domain.relations().iter().chain(&level.unfolding);
    let degree = translator.action.degree();
    let operator = translator.operator(Shape::Filtered, all.map(|terms| (terms, 0..degree)));
    let Ok(images) = ordinary.by_panels(|panel| {
        Ok::<_, std::convert::Infallible>(operator.image(&translator.spread(panel)))
    });
    let (defects, unfolded) = images.split_at(level.domain.relations().len() * degree);
    let violated = Echelon::span(&defects.moment(0))
        .ok_or_else(|| failed("the relations cut out a summand"))?;
    let vanish = defects.at_most(exact).solutions_of(&violated).order() == ordinary.precision();
    ensure(vanish, "every moment of the relations vanishes")?;

    let measures = ordinary.moment(0);
    let mut rows = 0..measures.rows();
    let pivots: Vec<_> = (0..ordinary.count())
        .filter_map(|col| rows.find(|&row| measures.is_unit_at(row, col)))
        .collect();
    let identity = Matrix::identity(measures.ring(), ordinary.count());
    let is_echelon = measures.select_rows(pivots.iter().copied()) == identity;
    ensure(is_echelon, "an ordinary basis is the identity on its pivots")?;
    let probe = |free: usize| Probe::of_row(translator, pivots[free]);
    Ok(Symbols {
        moments: if violated.rank() == 0 { unfolded } else { unfolded.solutions_of(&violated) },
        probes: violated.free_columns().into_iter().map(probe).collect(),
    })
}
