//! The derivative at an exceptional zero.

use super::coefficients::Coefficients;
use super::diagonal::overconvergent;
use super::method::{Options, is_within};
use super::series::check_limits;
use super::source::Source;
use super::{LFunction, PadicSeries, exact};
use crate::arith::valuation;
use crate::flint::Integer;
use crate::padic::{gamma, gamma_valuation, log_gamma, weight_class};
use crate::work::{Result, ensure};

/// Past this estimate, the derivative is taken from the series alone.
const MAX_OVERCONVERGENT_SECONDS: f64 = 120.0;

/// d/ds at s = 0, where T = γ^s − 1, in the class of the weight 1.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivative {
    /// On the basis of the series, modulo p^precision.
    pub coordinates: Vec<Integer>,
    /// The digits of each coordinate.
    pub precision: u32,
    /// Whether an overconvergent form gave it, and the series agreed. If not, the series gave it.
    pub is_overconvergent: bool,
}

impl PadicSeries {
    /// The derivative in s at 0 of an L-function that vanishes there, and its precision.
    pub(crate) fn slope_at_zero(&self) -> (Vec<Integer>, u32) {
        // The factor that clears the poles is 1 − γ^q there, and log γ is γ − 1 times a unit.
        let (p, gained) = (self.p(), gamma_valuation(self.p()));
        let lost = if self.pole == 0 { 0 } else { gained + valuation(self.pole, p) };
        let digits = (self.precision() - 1 + gained).saturating_sub(lost);
        let (modulus, scale) = (Integer::power(p, digits), Integer::power(p, lost));
        let factor = match self.pole {
            0 => Integer::ONE,
            pole => (Integer::ONE - Integer::power(gamma(p), pole as u32)).div_rem(&scale).0,
        };
        let times =
            log_gamma(p, digits + lost + 1) * factor.inverse_mod(&modulus).unwrap_or_default();
        let slope = |series: &crate::padic::Series| {
            let linear = series.coefficients().get(1).cloned().unwrap_or_default();
            (linear * &times).div_rem(&scale).0.modulo(&modulus)
        };
        (self.coordinates.iter().map(slope).collect(), digits)
    }
}

impl LFunction {
    /// The derivative modulo p^precision, or `None` if the L-function does not vanish at s = 0.
    ///
    /// ```
    /// use hidadb::totally_real::{LFunction, Options, Psi};
    /// let class = LFunction::new("x^2 - 321".parse()?, &Psi::Class([1, 17, -8]))?;
    /// let derivative = class.derivative(7, 4, Options::default())?.unwrap();
    /// assert!(derivative.is_overconvergent && derivative.coordinates[0].valuation(7) == Some(1));
    /// # Ok::<(), hidadb::Error>(())
    /// ```
    pub fn derivative(
        &self,
        p: u64,
        precision: u32,
        options: Options,
    ) -> Result<Option<Derivative>> {
        self.derivative_from(p, precision, None, options)
    }

    /// This function's own `series` of the class of the weight 1 saves its computation, if it has the
    /// digits.
    pub(crate) fn derivative_from(
        &self,
        p: u64,
        precision: u32,
        series: Option<&PadicSeries>,
        options: Options,
    ) -> Result<Option<Derivative>> {
        check_limits(p, precision)?;
        let source = self.source(1, options.stop)?;
        if !vanishes_at_zero(source, p, options)? {
            return Ok(None);
        }
        let fits =
            |series: &&PadicSeries| series.p() == p && series.weight_class == weight_class(p, 1);
        let (mut length, mut slope) = match series.filter(fits) {
            Some(series) => (series.precision(), series.slope_at_zero()),
            None => (precision, self.series(p, 1, precision, options)?.slope_at_zero()),
        };
        while slope.1 < precision {
            length += precision - slope.1;
            slope = self.series_of_any_length(p, 1, length, options)?.slope_at_zero();
        }
        let modulus = Integer::power(p, precision);
        let coordinates: Vec<_> = slope.0.iter().map(|x| x.modulo(&modulus)).collect();

        let field = Coefficients::embedded(p, source.order());
        let seconds = MAX_OVERCONVERGENT_SECONDS.min(options.max_seconds);
        let is_overconvergent = overconvergent::estimate(source, &field, precision)
            .is_some_and(|cost| is_within(cost, seconds));
        if is_overconvergent {
            let direct = overconvergent::derivative(source, &field, precision, options.stop)?;
            let agrees = direct.integral(precision).is_some_and(|row| row.entries() == coordinates);
            ensure(agrees, "the overconvergent form and the series give one derivative")?;
        }
        Ok(Some(Derivative { coordinates, precision, is_overconvergent }))
    }
}

/// Decided exactly: L(ψ, 0) is not zero for an odd primitive character, so an Euler factor must be.
fn vanishes_at_zero(source: Source, p: u64, options: Options) -> Result<bool> {
    Ok(match source {
        Source::Character(psi) => {
            psi.primes_above(&[p], options.stop)?[0].iter().any(|prime| prime.exponent == Some(0))
        }
        Source::Class(_) => {
            let value = exact::value(source, 1, Some(p), Options { method: None, ..options })?;
            value.coordinates[0].numerator().is_zero()
        }
    })
}
