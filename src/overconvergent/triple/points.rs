//! From an Abel–Jacobi value to a rational point, or to a multiple of a given point's logarithm.

use std::fmt;

use super::logarithm::{LocalPoint, Logarithm};
use super::{Curve, Point, Triple};
use crate::arith::primes_up_to;
use crate::classical::Newform;
use crate::flint::{Fraction, Integer};
use crate::padic::Number;
use crate::work::{Error, Result, Stop, invalid, poll};

/// The multipliers that are tried where none is given.
const LARGEST_MULTIPLIER: u32 = 120;
/// A fraction must explain the digits with this many bits to spare.
const SPARE_BITS: u64 = 20;
/// Listing E(F_p) takes p² steps.
const LARGEST_PRIME: u64 = 20_000;

/// What is asked about the curve of g.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// A rational point whose logarithm is this multiple of the Abel–Jacobi value, or the least
    /// multiple that has one.
    Recover {
        /// `None` tries each from 1 to 120.
        multiplier: Option<u32>,
    },
    /// The Abel–Jacobi value as a rational multiple of this point's logarithm.
    Compare(Point),
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Recover { multiplier: None } => write!(out, "least multiplier"),
            Self::Recover { multiplier: Some(n) } => write!(out, "multiplier {n}"),
            Self::Compare(point) => write!(out, "point {point}"),
        }
    }
}

/// Abel–Jacobi value = multiple · log(point), to the precision of the value. That the point lies on
/// the curve is exact.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relation {
    /// The point that was given or recovered.
    pub point: Point,
    /// The factor of its logarithm.
    pub multiple: Fraction,
}

impl Triple {
    /// Refuses a question that makes no sense, as far as that needs no newform.
    pub(crate) fn check_question(&self, curve: &Curve, question: &Question) -> Result<()> {
        let (p, refuse) = (self.p(), |why: String| Err(Error::Invalid(why)));
        match question {
            _ if !self.has_abel_jacobi() => refuse(
                "a curve needs the Abel-Jacobi value, so the first and third forms must be the \
                 same, the second of weight 2 and trivial character, and p prime to the levels"
                    .into(),
            ),
            _ if !curve.is_smooth_at(p) => {
                refuse(format!("the equation {curve} has bad reduction at {p}; give a minimal one"))
            }
            _ if p > LARGEST_PRIME => {
                refuse(format!("with a curve, p must be below {LARGEST_PRIME}"))
            }
            Question::Compare(point) if !curve.contains(point) => {
                refuse(format!("the point {point} is not on the curve {curve}"))
            }
            Question::Recover { multiplier: Some(0) } => {
                refuse("the multiplier must not be 0".into())
            }
            _ => Ok(()),
        }
    }

    /// Refuses a curve whose a_l are not those of g, up to the Sturm bound and at least to 100.
    pub fn check_curve(&self, curve: &Curve, stop: Stop) -> Result<()> {
        let (label, bound) = (self.labels()[1], self.spaces[1].sturm_bound().max(100));
        let forms = self.spaces[1].newforms(bound, stop)?;
        let Some(form) = forms.iter().find(|form| form.label() == label) else {
            return Newform::from_label(label, stop).map(drop);
        };
        let differs = |&l: &u64| form.traces()[l as usize - 1] != curve.trace(l).into();
        let why = match primes_up_to(bound as u64).filter(|&l| curve.is_smooth_at(l)).find(differs)
        {
            _ if form.dimension() > 1 => "that form has irrational coefficients".into(),
            Some(l) => format!("the curve has a_{l} = {}, and the form does not", curve.trace(l)),
            None => return Ok(()),
        };
        Err(Error::Invalid(format!("the curve {curve} does not belong to {label}: {why}")))
    }

    /// The answer for one Abel–Jacobi value, or why its digits give none.
    pub fn relate(
        &self,
        abel_jacobi: &Number,
        curve: &Curve,
        question: &Question,
        stop: Stop,
    ) -> Result<Result<Relation, String>> {
        self.check_question(curve, question)?;
        if abel_jacobi.p() != self.p() {
            return invalid(format!("the value must be {}-adic", self.p()));
        }
        // The group law loses a few digits at each step that nears the origin.
        let digits = 2 * abel_jacobi.precision().max(0) as u32 + 60;
        let logarithm = Logarithm::new(*curve, self.p(), digits);
        let multipliers = match *question {
            Question::Compare(ref point) => return Ok(compare(&logarithm, abel_jacobi, point)),
            _ if abel_jacobi.is_zero() => {
                return Ok(Err("the value is 0 to this precision".into()));
            }
            Question::Recover { multiplier } => {
                multiplier.map_or(1..=LARGEST_MULTIPLIER, |n| n..=n)
            }
        };
        let search = Search { curve, cosets: logarithm.cosets(), logarithm, digits, stop };
        let Some((multiplier, point)) = search.first(abel_jacobi, multipliers.clone())? else {
            return Ok(Err("no rational point is small enough for this precision".into()));
        };
        // A divisor of the multiplier, or a translate by torsion, may have a point that the digits
        // just failed to show. The point that was found gives the value to twice as many.
        let factor = Number::new(self.p(), &multiplier.into(), digits);
        let sharp = search.logarithm.of(&point).and_then(|log| log.over(&factor));
        let sharp = sharp.map(|value| value.truncated(i64::from(digits) - 30));
        let divisors = multipliers.filter(|&n| multiplier.is_multiple_of(n));
        let better = sharp.map(|value| search.first(&value, divisors)).transpose()?.flatten();
        let explains = |(n, point): &(u32, Point)| {
            search.has_logarithm(point, &search.multiple(abel_jacobi, *n))
        };
        let (multiplier, point) = better.filter(explains).unwrap_or((multiplier, point));
        let multiple = Fraction::new(&Integer::ONE, &multiplier.into()).expect("it is positive");
        Ok(Ok(Relation { point, multiple }))
    }
}

/// For the rational points with a given logarithm.
struct Search<'a> {
    curve: &'a Curve,
    logarithm: Logarithm,
    cosets: Vec<(LocalPoint, Number)>,
    digits: u32,
    stop: Stop<'a>,
}

impl Search<'_> {
    fn multiple(&self, value: &Number, multiplier: u32) -> Number {
        value * &Number::new(value.p(), &multiplier.into(), self.digits)
    }

    fn has_logarithm(&self, point: &Point, target: &Number) -> bool {
        let difference = self.logarithm.of(point).map(|log| &log - target);
        difference.is_some_and(|d| d.is_zero() && d.precision() == target.precision())
    }

    /// The first multiplier for which the digits show a point, and the point of least height.
    fn first(
        &self,
        value: &Number,
        multipliers: impl Iterator<Item = u32>,
    ) -> Result<Option<(u32, Point)>> {
        for multiplier in multipliers {
            let (target, mut found) = (self.multiple(value, multiplier), Vec::new());
            for coset in &self.cosets {
                poll(self.stop)?;
                let x = self.logarithm.solve(coset, &target).and_then(|x| x.recognise(SPARE_BITS));
                found.extend(x.map(|x| self.curve.points_above(&x)).unwrap_or_default());
            }
            found.retain(|point| self.curve.contains(point) && self.has_logarithm(point, &target));
            // Points that differ by torsion have one logarithm.
            let height =
                |point: &Point| point.x.numerator().abs().max(point.x.denominator().clone());
            if let Some(point) = found.into_iter().min_by_key(height) {
                return Ok(Some((multiplier, point)));
            }
        }
        Ok(None)
    }
}

fn compare(logarithm: &Logarithm, abel_jacobi: &Number, point: &Point) -> Result<Relation, String> {
    let ratio = logarithm.of(point).and_then(|log| abel_jacobi.over(&log));
    let multiple = (ratio.ok_or("the point has finite order")?.recognise(SPARE_BITS))
        .ok_or("no rational multiple is small enough for this precision")?;
    Ok(Relation { point: point.clone(), multiple })
}
