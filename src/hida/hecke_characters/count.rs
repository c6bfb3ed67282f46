//! How many newforms of a space come from Hecke characters of one field.

use super::ideals::{Ideal, class_number, moduli, roots_of_unity};
use crate::arith::kronecker;
use crate::flint::euler_phi;
use crate::hida::Space;

/// For one character of the orbit. Each ε extends to as many Hecke characters as there are classes.
pub fn newforms(space: &Space, discriminant: i64) -> usize {
    let all = moduli(discriminant, space.level() / discriminant.unsigned_abs());
    let count: i64 =
        all.iter().map(|(ideal, weight)| weight * finite_parts(space, ideal) as i64).sum();
    count as usize * class_number(discriminant)
}

/// The number of ε modulo `ideal` that have the right values on the integers, and ε(u) u^(k−1) = 1
/// on the roots of unity.
fn finite_parts(space: &Space, ideal: &Ideal) -> u64 {
    let roots = roots_of_unity(ideal.discriminant);
    let (chi, count, mut coincidences) = (space.orbit().character(), roots.len() as u64, 0);
    for n in 1..=space.level() {
        let meeting = (0..count).zip(roots).filter(|(_, (x, y))| ideal.holds((x - n as i64, *y)));
        for (power, _) in meeting {
            let Some(exponent) = chi.exponent(n as i64) else { continue };
            // The two conditions must agree where n ≡ u. An angle is in 1 / (count · order).
            let half_turn = if kronecker(ideal.discriminant, n) < 0 { count / 2 } else { 0 };
            let angle =
                exponent * count + (half_turn + power * (space.weight_class() - 1)) * chi.order();
            if !angle.is_multiple_of(count * chi.order()) {
                return 0;
            }
            coincidences += 1;
        }
    }
    ideal.totient() * coincidences / (euler_phi(space.level()) * count)
}
