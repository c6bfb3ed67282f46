//! The cost of the work on a curve, from its conductor alone.

use super::curve::{Curve, Reduction};
use super::iwasawa::MOST_PATHS;
use crate::arith::{gamma0_index, good_primes};
use crate::classical::for_each_heilbronn;
use crate::hida::path_count;
use crate::padic::Nodes;
use crate::work::Estimate;

/// A domain for one sign has about one generator for this many cosets.
const COSETS_PER_GENERATOR: f64 = 12.0;

/// Of one sign.
pub fn symbol(curve: &Curve) -> Estimate {
    let (cosets, mut terms) = (gamma0_index(curve.conductor) as f64, 0.0);
    good_primes(curve.conductor)
        .take(1)
        .for_each(|prime| for_each_heilbronn(prime, |_| terms += 1.0));
    let size = 2.0 + cosets / COSETS_PER_GENERATOR;
    let product = size * (terms + 14.0) + 4.0 * size.sqrt() * terms + 3000.0;
    Estimate::new(3e-3 + 3.0 * size * product * 0.7e-9, 4e7 + 200.0 * cosets)
}

/// A curve of positive rank needs the first layer, and at a supersingular prime the next. One of rank
/// zero seldom needs any.
pub fn invariants(curve: &Curve, p: u64, twist: i64) -> Estimate {
    let affordable = |layer| Some(path_count(p, twist, layer)).filter(|&paths| paths <= MOST_PATHS);
    let second =
        affordable(2).filter(|_| curve.reduction(p, twist) == Ok(Reduction::Supersingular));
    let paths =
        second.or(affordable(1)).unwrap_or(path_count(p, twist, 0)).max(64 * twist.unsigned_abs());
    Estimate::new(5e-5 + paths as f64 * 3e-7, 0.0)
}

/// `None` where the series would be refused.
pub fn l_series(curve: &Curve, p: u64, twist: i64, precision: u32) -> Option<Estimate> {
    let level = curve.series_level(p).ok()?;
    let (cosets, prime) = (gamma0_index(level) as f64, p as f64);
    let digits = f64::from(Nodes::precision_needed(p, 1, precision) + 1);
    let (size, limbs) =
        (2.0 + cosets / COSETS_PER_GENERATOR, (digits * prime.log2() / 27.0).ceil());
    // The terms of one sum that fall on the same edge share a block.
    let (of_up, of_disc) = (prime * (1.0 + 0.5 * prime.ln()), 6.0 * twist.abs() as f64);
    let blocks = size * (1.0 + of_up.min(2.0 * size)) + prime * of_disc.min(2.0 * size);
    let (terms, entry) = (size * of_up + prime * of_disc, digits * digits * limbs);
    let seconds =
        terms * (8e-7 + entry * limbs * 1e-10) + blocks * (2e-6 + entry * digits * limbs * 6e-12);
    Some(Estimate::new(
        2e-3 + seconds,
        4e7 + 150.0 * cosets + blocks * (5.0 * entry + 4.0 * digits),
    ))
}
