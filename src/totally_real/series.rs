//! The series in T, by interpolation of the values without their Euler factors above p.

use super::coefficients::{Coefficients, Scaled, Weights};
use super::method::{Method, Options};
use super::source::Source;
use super::{LFunction, poles};
use crate::flint::{Integer, Polynomial, is_prime};
use crate::padic::{Matrix, Nodes, Number, Ring, Series, class_count, weight_class, weight_point};
use crate::work::{Error, Result, ensure, failed, invalid};

const MAX_P: u64 = 1_000_000;
const MAX_PRECISION: u32 = 1000;
/// This many more nodes are tried, for each pole, before a residue is given up as zero.
const NODES_FOR_A_RESIDUE: u64 = 12;

/// The p-adic L-function of one weight class. At T = γ^(1−k) − 1 it is L(ψ, 1 − k) without the
/// Euler factors above p.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PadicSeries {
    /// The least weight from 2 on in the class.
    pub weight_class: u64,
    /// The degree of the field.
    pub degree: usize,
    /// The order of ψ, and 1 for a ring class.
    pub order: u32,
    /// The polynomial over Z_p of ζ = exp(2πi / order), to the precision of the series.
    pub zeta_polynomial: Polynomial,
    /// If this q is not 0, the series is ((1 + T)^q − γ^q) times the L-function.
    pub pole: u64,
    /// On 1, ζ, …: one series where the values of ψ lie in Z_p.
    pub coordinates: Vec<Series>,
    /// How the values that it interpolates were found.
    pub method: Method,
}

pub(super) fn check_limits(p: u64, precision: u32) -> Result<()> {
    if p > MAX_P || !is_prime(p) {
        return invalid(format!("p must be a prime up to the limit of {MAX_P}"));
    }
    if !(1..=MAX_PRECISION).contains(&precision) {
        return invalid(format!("the precision must be from 1 to the limit of {MAX_PRECISION}"));
    }
    Ok(())
}

/// The first node. Diagonal restriction cannot take the weight 1 in level 1, and above degree 2 it
/// must stay on offer.
pub(super) fn first_weight(source: Source, p: u64, class: u64) -> u64 {
    let least = if source.level() == 1 && source.degree() > 2 { 2 } else { 1 };
    if class >= least + class_count(p) { class - class_count(p) } else { class }
}

/// What the L-function is multiplied by for this `pole`, at a weight.
fn pole_factor(p: u64, weight: i64, pole: u64, digits: u32) -> Integer {
    let at = |exponent: Integer| weight_point(p, &(exponent * Integer::from(pole)), digits);
    if pole == 0 {
        Integer::ONE
    } else {
        at(Integer::ONE - Integer::from(weight)) - at(Integer::ONE)
    }
}

/// The value at a weight of what is stored for this `pole`.
pub(super) fn cleared(value: &Scaled, weight: u64, pole: u64) -> Scaled {
    let ring = value.numerator.ring();
    value.scale(&pole_factor(ring.p(), weight as i64, pole, ring.precision()))
}

impl LFunction {
    /// The series of the class of `weight`, modulo (p, T)^precision.
    ///
    /// ```
    /// use hidadb::totally_real::{LFunction, Options, Psi};
    /// // 37 divides the numerator of B_32.
    /// let zeta = LFunction::new("x".parse()?, &Psi::Trivial)?;
    /// assert_eq!(zeta.series(37, 32, 5, Options::default())?.lambda(), Some(1));
    /// # Ok::<(), hidadb::Error>(())
    /// ```
    pub fn series(
        &self,
        p: u64,
        weight: i64,
        precision: u32,
        options: Options,
    ) -> Result<PadicSeries> {
        check_limits(p, precision)?;
        self.series_of_any_length(p, weight, precision, options)
    }

    /// A derivative may need a few more digits than the limit allows a user.
    pub(super) fn series_of_any_length(
        &self,
        p: u64,
        weight: i64,
        precision: u32,
        options: Options,
    ) -> Result<PadicSeries> {
        let (source, class) = (self.source(weight, options.stop)?, weight_class(p, weight));
        let field = Coefficients::embedded(p, source.order());
        let (mut known_pole, mut count) = (None, precision);
        let first = match options.method {
            Some(Method::DiagonalRestriction) if source.level() == 1 => class,
            _ => first_weight(source, p, class),
        };
        loop {
            let weights = Weights { first, step: class_count(p), count: count as usize };
            let digits = Nodes::precision_needed(p, weights.step, count);
            let (values, method) = match source.values_without(p, weights, &field, digits, options)
            {
                Err(Error::TooLarge(why)) if count > precision => {
                    let what =
                        "the field is not abelian, so confirming the pole takes more weights";
                    return Err(Error::TooLarge(format!("{what}: {why}")));
                }
                other => other?,
            };
            // After the values, which refuse at once a prime that is too large for the field.
            let pole =
                known_pole.map_or_else(|| poles::order(source, &field, class, options.stop), Ok)?;
            known_pole = Some(pole);
            // The exponents 1 − k rise as the weights fall.
            let nodes = Nodes::new(p, &(1 - weights.last() as i64).into(), weights.step, count);
            let interpolate = |pole: u64| {
                let rows = values
                    .iter()
                    .zip(weights.iter())
                    .map(|(x, k)| cleared(x, k, pole).integral(digits));
                let rows: Vec<_> = rows.collect::<Option<_>>()?;
                nodes.interpolate(&Matrix::stack(rows.iter().rev()), precision).ok()
            };
            let coordinates =
                interpolate(pole).ok_or(failed("the values interpolate integrally"))?;
            // Leopoldt's conjecture is a theorem for abelian fields.
            if pole == 0 || source.is_abelian() || interpolate(pole / p).is_none() {
                return Ok(PadicSeries {
                    weight_class: class,
                    degree: source.degree(),
                    order: field.order,
                    zeta_polynomial: field.polynomial(Ring::new(p, precision)),
                    pole,
                    coordinates,
                    method,
                });
            }
            let is_hopeful = u64::from(count - precision)
                < (NODES_FOR_A_RESIDUE + source.degree() as u64) * pole;
            ensure(is_hopeful, "the residue at a pole is not zero, as Leopoldt's conjecture says")?;
            count += 2 * pole as u32;
        }
    }
}

impl PadicSeries {
    /// The prime.
    pub fn p(&self) -> u64 {
        self.coordinates[0].p()
    }

    /// M: the series is known modulo (p, T)^M.
    pub fn precision(&self) -> u32 {
        self.coordinates[0].precision()
    }

    /// The power of p that divides the series as a rule: 2^d for p = 2.
    pub(super) fn expected_content(&self) -> u32 {
        if self.p() == 2 { self.degree as u32 } else { 0 }
    }

    /// The first power of T whose coefficient has valuation 0, or the field's degree for p = 2,
    /// if the digits show one.
    pub fn lambda(&self) -> Option<u32> {
        let (p, content) = (self.p(), self.expected_content());
        let tame = Coefficients::embedded(p, self.order).factor?.residual;
        (0..self.precision().saturating_sub(content)).find(|&power| {
            let divide = |series: &Series| {
                series.coefficients()[power as usize].exact_div(&Integer::power(p, content))
            };
            let quotient: Option<Vec<_>> = self.coordinates.iter().map(divide).collect();
            quotient.is_some_and(|x| {
                !Polynomial::new(&x).remainder_mod(&tame, &p.into()).coefficients().is_empty()
            })
        })
    }

    /// The coordinates of the L-function at a weight of the class, from at most `precision` digits
    /// of the series. The factor that clears the poles is divided out; `None` where it may be zero.
    pub fn value_at(&self, weight: i64, precision: u32) -> Option<Vec<Number>> {
        let (p, digits) = (self.p(), precision.min(self.precision()));
        let factor = Number::new(p, &pole_factor(p, weight, self.pole, 2 * digits), 2 * digits);
        self.at_weight(weight)
            .iter()
            .map(|value| Number::new(p, value, digits).over(&factor))
            .collect()
    }

    /// The coordinates of the series itself at a weight of the class, modulo p^precision.
    pub(crate) fn at_weight(&self, weight: i64) -> Vec<Integer> {
        let point =
            weight_point(self.p(), &(Integer::ONE - Integer::from(weight)), self.precision());
        self.coordinates.iter().map(|series| series.evaluate(&point).value).collect()
    }
}
