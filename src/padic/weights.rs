//! Weight space: its classes, the generator γ, and the points γ^k − 1.

use super::Approximation;
use crate::flint::Integer;

/// The topological generator γ of the one-units: 1 + p, and 5 for p = 2.
pub fn gamma(p: u64) -> u64 {
    if p == 2 { 5 } else { 1 + p }
}

/// The valuation of γ − 1, and of log γ.
pub(crate) fn gamma_valuation(p: u64) -> u32 {
    if p == 2 { 2 } else { 1 }
}

/// The order of the Teichmüller character, which is the number of weight classes and of branches:
/// p − 1, and 2 for p = 2.
pub fn class_count(p: u64) -> u64 {
    if p == 2 { 2 } else { p - 1 }
}

/// The least weight ≥ 2 that is congruent to `weight`.
pub(crate) fn least_weight(weight: i64, modulus: u64) -> u64 {
    2 + (i128::from(weight) - 2).rem_euclid(modulus.into()) as u64
}

/// The least weight ≥ 2 in the class of `weight`.
pub(crate) fn weight_class(p: u64, weight: i64) -> u64 {
    least_weight(weight, class_count(p))
}

/// γ^exponent − 1 modulo p^precision: the point W of the weight `exponent` + 2, or the point T of
/// s = `exponent`.
///
/// ```
/// assert_eq!(hidadb::padic::weight_point(5, &2.into(), 3), 35.into());
/// ```
pub fn weight_point(p: u64, exponent: &Integer, precision: u32) -> Integer {
    let (modulus, gamma) = (Integer::power(p, precision), Integer::from(gamma(p)));
    // The order of γ modulo p^precision divides p^precision.
    (gamma.pow_mod(&exponent.modulo(&modulus), &modulus) - Integer::ONE).modulo(&modulus)
}

/// The k in Z_p with γ^k − 1 = `point`, if the digits show that there is one.
pub fn exponent_of_point(p: u64, point: &Approximation) -> Option<Approximation> {
    let shift = gamma_valuation(p);
    let precision = point.precision.checked_sub(shift).filter(|&digits| digits > 0)?;
    let (scale, modulus) = (Integer::power(p, shift), Integer::power(p, precision));
    point.value.exact_div(&scale)?;
    let log = logarithm(p, &(&point.value + &Integer::ONE), point.precision).exact_div(&scale)?;
    let value = (log * log_gamma_unit(p, precision).inverse_mod(&modulus)?).modulo(&modulus);
    Some(Approximation { value, precision })
}

/// The p-adic logarithm of a unit, modulo p^digits. It needs the unit to as many digits.
pub(crate) fn logarithm(p: u64, unit: &Integer, digits: u32) -> Integer {
    let (step, modulus) = (Integer::power(p, digits), Integer::power(p, 2 * digits));
    let power = if p == 2 && unit.residue(4) == 3 {
        -unit
    } else {
        unit.pow_mod(&(p - 1).into(), &modulus)
    };
    // For a power x of γ, (x^h − 1) / h differs from log x by h log(x)² / 2 + ….
    let log = (power.pow_mod(&step, &modulus) - Integer::ONE).div_rem(&step).0;
    (log * Integer::from(p - 1).inverse_mod(&step).expect("p − 1 is a unit")).modulo(&step)
}

/// log γ modulo p^precision.
pub(crate) fn log_gamma(p: u64, precision: u32) -> Integer {
    logarithm(p, &gamma(p).into(), precision)
}

/// log γ without its power of p, modulo p^digits.
pub(super) fn log_gamma_unit(p: u64, digits: u32) -> Integer {
    let shift = gamma_valuation(p);
    log_gamma(p, digits + shift).div_rem(&Integer::power(p, shift)).0
}

/// The root of unity ω(n) modulo p^precision, for n prime to p. It is ±1 ≡ n modulo 4 for p = 2.
pub(crate) fn teichmuller(p: u64, n: i64, precision: u32) -> Integer {
    let modulus = Integer::power(p, precision);
    match p {
        2 => Integer::from(2 - n.rem_euclid(4)).modulo(&modulus),
        _ => Integer::from(n).pow_mod(&modulus, &modulus),
    }
}
