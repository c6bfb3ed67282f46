//! The L-invariant −2 · d log a_p / dk of an eigenform, as a perturbation of the first order.
//!
//! A family's cuspidal quotient is free over `Z_p[[W]]`, and its echelon basis is a basis in every
//! weight, so the matrix U of U_p has power series as entries. Along the branch through an
//! eigenform there is an eigenvector v, with vU = a_p v. Differentiating, and applying a dual
//! eigenvector e, gives vU′e = a_p′ · ve.
//!
//! U′ comes from a second weight, h higher. The difference quotient −2 ΔU / h has an error divisible
//! by h · log²γ, since U is integral in W.

use super::decomposition::Form;
use super::fibre::Fibre;
use super::fields::lattice::shifted_up;
use crate::flint::Integer;
use crate::hida::failure::{Attempt, Failure};
use crate::hida::ordinary::module::{Operation, OrdinaryModule};
use crate::padic::{Matrix, Number, gamma_valuation};
use crate::work::ensure;

/// For h = (p − 1) p^n, or 2 · 2^n, the valuation of h · log²γ exceeds n by this.
fn gain(p: u64) -> u32 {
    2 * gamma_valuation(p) + u32::from(p == 2)
}

/// The working precision that gives the derivative to `precision` digits.
pub fn digits_needed(p: u64, precision: u32) -> u32 {
    (2 * precision).saturating_sub(gain(p)).max(precision).max(2)
}

/// For each form, the coordinates modulo p^M. `ordinary` is the module in which they were found.
pub fn l_invariants(
    fibre: &Fibre<'_>,
    ordinary: &OrdinaryModule<'_>,
    forms: &[Form],
) -> Attempt<Vec<Vec<Number>>> {
    let (p, digits) = (ordinary.level.p, ordinary.ring().precision());
    let closeness = digits.saturating_sub(gain(p)) / 2;
    let known = (digits - closeness).min(closeness + gain(p));
    let factor = match p {
        2 => Integer::from(-1),
        _ => {
            Integer::from(p - 1).inverse_mod(&ordinary.ring().modulus()).expect("a unit")
                * Integer::from(-2)
        }
    };
    fibre.with_neighbour(closeness + known, closeness, |neighbour| {
        let (nearby, mut found) = (fibre.localisations(neighbour)?, Vec::new());
        for family in forms.chunk_by(|a, b| a.family == b.family) {
            let (here, there) = (&family[0].quotient, &nearby[family[0].family].cuspidal);
            let up = ordinary.quotient_matrix(Operation::Hecke(p), here)?;
            let change = neighbour.quotient_matrix(Operation::Hecke(p), there)?.sub(&up);
            let is_close =
                here.top.residue() == there.top.residue() && change.valuation() > closeness;
            ensure(is_close, "U_p is a power series in the weight")?;
            let derivative = change.shifted_down(closeness).scale(&factor);
            for form in family {
                found.push(perturbation(form, [&up, &derivative], fibre.request.precision)?);
            }
        }
        Ok(found)
    })
}

fn perturbation(
    form: &Form,
    [up, derivative]: [&Matrix; 2],
    precision: u32,
) -> Attempt<Vec<Number>> {
    let Form { field, vector, a_p, .. } = form;
    let dual = form.dual.as_ref().expect("L-invariants need the dual eigenvectors");
    let image = up.transpose().mul(vector);
    let are_eigenvectors = image.sub(&field.times(vector, a_p)).is_zero()
        && up.mul(dual).sub(&field.times(dual, a_p)).is_zero();
    ensure(are_eigenvectors, "U_p multiplies an eigenform by a_p")?;

    let divisor = field.pairing(&image, dual);
    let pole = field.loss(&divisor)?;
    let dividend = shifted_up(&field.pairing(vector, &derivative.mul(dual)), pole);
    let scaled = field.divide(&dividend, &divisor)?;
    // Half of any further digits go into moving the second weight closer.
    let missing = (2 * (precision + 2 * pole).saturating_sub(dividend.precision()))
        .max((precision + 2 * pole).saturating_sub(divisor.precision()));
    if missing > 0 {
        return Err(Failure::NeedsDigits(missing));
    }
    let number = |numerator: &Integer| {
        let scaled = Number::new(up.ring().p(), numerator, scaled.precision());
        scaled.shifted(-i64::from(pole)).truncated(precision.into())
    };
    Ok(scaled.entries().iter().map(number).collect())
}
