//! Dimensions over Q(χ), by the formula of Cohen and Oesterlé.
//!
//! Each function assumes a weight of at least 2, of the parity of χ, and a level that the conductor
//! divides.

use super::primitive::Primitive;
use crate::arith::{divisors, gamma0_index, moebius, valuation};
use crate::flint::factor;

/// The number of cusps at which a form of character χ need not vanish.
fn regular_cusps(level: u64, chi: &Primitive) -> u64 {
    let local = |(prime, r): (u64, u32)| match valuation(chi.conductor(), prime) {
        s if 2 * s > r => 2 * prime.pow(r - s),
        _ => prime.pow(r / 2) + prime.pow((r - 1) / 2),
    };
    factor(level).into_iter().map(local).product()
}

/// The dimension of the forms of weight 2 − k, by which Riemann and Roch correct both counts.
fn constants(weight: u32, chi: &Primitive) -> u64 {
    u64::from(weight == 2 && chi.conductor() == 1)
}

pub(super) fn eisenstein(level: u64, weight: u32, chi: &Primitive) -> usize {
    (regular_cusps(level, chi) - constants(weight, chi)) as usize
}

pub(super) fn cuspidal(level: u64, weight: u32, chi: &Primitive) -> usize {
    let is_one = |x: u64| chi.exponent(x, chi.order()) == Some(0);
    let roots =
        |middle: u64| (0..level).filter(move |x| (x * x + middle * x + 1).is_multiple_of(level));
    let of_order_two: i64 = roots(0).map(|x| if is_one(x) { 1 } else { -1 }).sum();
    let twice_of_order_three: i64 = roots(1).map(|x| if is_one(x) { 2 } else { -1 }).sum();
    let twelfths = i64::from(weight - 1) * gamma0_index(level) as i64
        - 6 * regular_cusps(level, chi) as i64
        + [3, 0, -3, 0][weight as usize % 4] * of_order_two
        + [2, 0, -2][weight as usize % 3] * twice_of_order_three;
    assert!(twelfths % 12 == 0, "a dimension is an integer");
    (twelfths / 12 + constants(weight, chi) as i64) as usize
}

/// The levels that divide `level` and carry χ, in increasing order.
pub(super) fn levels(level: u64, chi: &Primitive) -> Vec<u64> {
    let conductor = chi.conductor();
    divisors(level / conductor).into_iter().map(|cofactor| cofactor * conductor).collect()
}

/// A newform of level M gives one form for each divisor of N / M; μ ∗ μ inverts that count.
pub(super) fn new(level: u64, weight: u32, chi: &Primitive) -> usize {
    let term = |lower: u64| {
        let ratio = level / lower;
        let inverse: i64 = divisors(ratio).iter().map(|d| moebius(*d) * moebius(ratio / d)).sum();
        if inverse == 0 { 0 } else { inverse * cuspidal(lower, weight, chi) as i64 }
    };
    levels(level, chi).into_iter().map(term).sum::<i64>() as usize
}
