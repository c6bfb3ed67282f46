//! The values at negative integers, by whichever method is estimated to be faster.

use super::coefficients::{Coefficients, Scaled, Weights};
use super::form::Form;
use super::shintani::{Cones, rational};
use super::source::Source;
use super::{diagonal, shintani};
use crate::flint::Integer;
use crate::work::{Error, Estimate, Result, Stop};

/// More cones than this are not held in memory.
const MAX_CONES: f64 = 5e6;

pub(super) const MAX_SECONDS: f64 = 86_400.0;
pub(super) const MAX_BYTES: f64 = 8e9;

pub(super) fn is_within(cost: Estimate, seconds: f64) -> bool {
    cost.seconds <= seconds && cost.bytes as f64 <= MAX_BYTES
}

/// A way to the values at negative integers. Both give the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Shintani's cone formula.
    Cones,
    /// The constant term of a diagonal restriction of a Hilbert Eisenstein series.
    DiagonalRestriction,
}

impl Method {
    /// The name in the database.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cones => "cones",
            Self::DiagonalRestriction => "diagonal restriction",
        }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Cones { Self::DiagonalRestriction } else { Self::Cones }
    }
}

/// How a computation may go.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Options<'a> {
    /// `None` takes the one that is estimated to be faster.
    pub method: Option<Method>,
    /// A computation that is estimated to take longer on one thread is refused.
    pub max_seconds: f64,
    /// Polled often.
    pub stop: Stop<'a>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self { method: None, max_seconds: MAX_SECONDS, stop: &|| false }
    }
}

/// Values at some weights, and how they were found.
pub(super) type Values = (Vec<Scaled>, Method);

impl Source<'_> {
    /// L(ψ, 1 − k) to `digits` digits, for weights of the right parity.
    pub fn values(
        self,
        weights: Weights,
        field: &Coefficients,
        digits: u32,
        options: Options,
    ) -> Result<Values> {
        let (stop, may_use) = (options.stop, |method| options.method.is_none_or(|m| m == method));
        let restriction = diagonal::estimate(self, weights, field, digits).filter(|&cost| {
            may_use(Method::DiagonalRestriction) && is_within(cost, options.max_seconds)
        });
        if may_use(Method::Cones) {
            let budget = restriction.map_or(options.max_seconds, |cost| cost.seconds);
            let affordable = |cones: &Cones| {
                let [table, cone] = shintani::estimate(cones, weights, field, digits);
                let first = Estimate {
                    seconds: table.seconds,
                    bytes: table.bytes.saturating_add(cone.bytes),
                };
                let count = if is_within(first, budget) {
                    (budget - table.seconds) / cone.seconds
                } else {
                    0.0
                };
                count.min(MAX_CONES) as usize
            };
            let cones = match self {
                Self::Class(form) => {
                    Cones::of_class(form, affordable(&Cones::class_outline()), stop)?
                }
                Self::Character(psi) => match affordable(&Cones::outline(psi, field.p)) {
                    0 => None,
                    most => Cones::of_character(psi, field.p, most, stop)?,
                },
            };
            if let Some(cones) = cones {
                return Ok((
                    shintani::values(&cones, weights, field, digits, stop)?,
                    Method::Cones,
                ));
            }
        }
        if restriction.is_none() {
            return Err(Error::TooLarge(format!(
                "no method reaches the weight {} within the limits of {} s and {} GB; lower the \
                 weight, p or the precision",
                weights.last(),
                options.max_seconds,
                MAX_BYTES / 1e9,
            )));
        }
        Ok((diagonal::values(self, weights, field, digits, stop)?, Method::DiagonalRestriction))
    }

    /// The same without the Euler factors above p.
    pub fn values_without(
        self,
        p: u64,
        weights: Weights,
        field: &Coefficients,
        digits: u32,
        options: Options,
    ) -> Result<Values> {
        if let Self::Character(psi) = self
            && (psi.degree(), field.p) == (1, p)
            && options.method != Some(Method::DiagonalRestriction)
            && is_within(rational::estimate(psi, weights, field, digits), options.max_seconds)
        {
            let values = rational::values_without_p(psi, weights, field, digits, options.stop)?;
            return Ok((values, Method::Cones));
        }
        let (mut values, method) = self.values(weights, field, digits, options)?;
        let power = |value: &Scaled, exponent: u64| {
            Integer::from(p).pow_mod(&exponent.into(), &value.numerator.ring().modulus())
        };
        match self {
            Self::Class(form) if form.conductor().is_multiple_of(p) => {}
            // The vectors on which p divides the form lie on its zero lines, which meet in the
            // multiples of p. On a line it is p times a form of the same discriminant.
            Self::Class(form) => {
                let lines = form.reduced().on_zero_lines(p);
                for (value, k) in values.iter_mut().zip(weights.iter()) {
                    let multiples =
                        power(value, 2 * (k - 1)) * Integer::from(lines.len() as i64 - 1);
                    *value = value.scale(&(multiples + Integer::ONE));
                }
                for Form { a, b, c } in lines {
                    let [a, b, c] = [a, b, c].map(|n| n / i128::from(p));
                    let (others, _) =
                        Self::Class(Form { a, b, c }).values(weights, field, digits, options)?;
                    for ((value, other), k) in values.iter_mut().zip(others).zip(weights.iter()) {
                        *value = value.add(&other.scale(&-power(&other, k - 1)));
                    }
                }
            }
            Self::Character(psi) => {
                let longest = values.iter().map(|value| value.numerator.precision()).max();
                let roots = field.roots(longest.expect("there is a weight"));
                for prime in psi.primes_above(&[p], options.stop)?.remove(0) {
                    let Some(exponent) = prime.exponent else { continue };
                    for (value, k) in values.iter_mut().zip(weights.iter()) {
                        let norm = power(value, u64::from(prime.residue_degree) * (k - 1));
                        let times = roots.multiplication(exponent).scale(&norm);
                        value.numerator = value.numerator.sub(&value.numerator.mul(&times));
                    }
                }
            }
        }
        Ok((values, method))
    }
}
