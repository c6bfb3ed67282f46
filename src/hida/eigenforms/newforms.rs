//! The level of each eigenform's newform, and whether it has complex multiplication.
//!
//! Both ask whether a number is zero, which digits can only refute. So the forms that they do not
//! refute are counted, and accepted once they are as many as a formula says. No formula counts
//! the forms that are new at p in single families, so a bound on their digits stands in there.

use super::decomposition::Form;
use super::fibre::Fibre;
use crate::arith::{Primitive, dimensions};
use crate::classical::{self, Part};
use crate::flint::Integer;
use crate::hida::failure::{Attempt, Failure};
use crate::hida::ordinary::module::OrdinaryModule;
use crate::hida::{CmField, Space};
use crate::padic::{Matrix, Ring};
use crate::work::{Observer, Result, ensure};

/// Outside the weight class, p divides the conductor of the character. Inside it, an ordinary form
/// is new at p only in weight 2, and exactly if a_p² = χ(p). All newforms of level Np then are so.
pub fn levels(
    fibre: &Fibre<'_>,
    ordinary: &OrdinaryModule<'_>,
    forms: &[Form],
) -> Attempt<Vec<u64>> {
    let (request, space) = (fibre.request, &fibre.request.space);
    let (tame, whole) = (space.level(), space.level() * request.wild_level());
    if request.teichmuller_power() > 0 {
        return Ok(vec![whole; forms.len()]);
    }
    if request.weight > 2 {
        return Ok(vec![tame; forms.len()]);
    }
    let character = space.orbit().character();
    let power = character.exponent(space.p() as i64).expect("p is prime to the tame level");
    let (mut levels, mut unrefuted, mut digits) = (Vec::new(), 0, u32::MAX);
    for form in forms {
        let square = form.field.times(&form.a_p, &form.a_p);
        let difference = square.sub(&form.zeta_power(ordinary, power as usize)?);
        levels.push(if difference.is_zero() { whole } else { tame });
        if difference.is_zero() {
            unrefuted += form.field.degree();
            digits = digits.min(difference.precision());
        }
    }
    let count =
        dimensions::new(whole, 2, &Primitive::of(character)) * ordinary.translator.action.degree();
    let is_whole = request.families.is_empty();
    ensure(!is_whole || unrefuted >= count, "each newform of level Np and weight 2 is ordinary")?;
    let missing = match is_whole || unrefuted == 0 {
        true => u32::from(unrefuted > count),
        false => refuting_digits(space, fibre.observer)?.saturating_sub(digits),
    };
    if missing == 0 { Ok(levels) } else { Err(Failure::NeedsDigits(missing)) }
}

/// The digits that show a_p² ≠ χ(p) for every form that is old at p. If its newform has the
/// T_p-eigenvalue t, the difference is a unit times t² − (p + 1)² χ(p). That divides t^n − (p + 1)^n
/// for an even n, which by Deligne's bound is not 0.
fn refuting_digits(space: &Space, observer: &dyn Observer) -> Result<u32> {
    let (p, below) = (space.p(), classical::Space::new(space.orbit().clone(), 2)?);
    if below.dimension(Part::New) == 0 {
        return Ok(0);
    }
    let polynomials = below.hecke_polynomials(p, &|| observer.should_stop())?;
    let exponent = 2 * space.orbit().character().order();
    let mut ring = Ring::new(p, 8);
    loop {
        let hecke = Matrix::companion(ring, polynomials.on(Part::New));
        let scalar = Integer::from(p + 1).pow_mod(&exponent.into(), &ring.modulus());
        let power = (1..exponent).fold(hecke.clone(), |power, _| power.mul(&hecke));
        let difference = power.sub(&Matrix::identity(ring, hecke.rows()).scale(&scalar)).charpoly();
        let valuations = difference.coefficients().iter().map(|each| each.valuation(p));
        if let Some(constant) = difference.coefficient(0).valuation(p) {
            // The steepest side of the Newton polygon starts at the constant term.
            let slope = |(run, end): (u32, Option<u32>)| Some(constant.saturating_sub(end?) / run);
            return Ok((1..).zip(valuations.skip(1)).filter_map(slope).max().unwrap_or(0) + 1);
        }
        ring = ring.with_precision(2 * ring.precision());
    }
}

/// `forms` must be those of all the χ-part's families.
pub fn have_cm(
    fibre: &Fibre<'_>,
    ordinary: &OrdinaryModule<'_>,
    forms: &[Form],
) -> Attempt<Vec<bool>> {
    let (space, mut have_cm) = (&fibre.request.space, vec![false; forms.len()]);
    for field in CmField::all(space) {
        let mut degrees: Vec<_> = forms.iter().map(|form| form.field.degree()).collect();
        let total = field.rank_in(fibre.chi_part)?;
        let ranks = field.share_out(space, total, ordinary.ring().precision(), |ell| {
            for (form, degree) in forms.iter().zip(&mut degrees) {
                if *degree > 0 && !form.coefficients(ordinary, &[ell])?.is_zero() {
                    *degree = 0;
                }
            }
            Ok(degrees.clone())
        })?;
        have_cm.iter_mut().zip(ranks).for_each(|(has_cm, rank)| *has_cm |= rank > 0);
    }
    Ok(have_cm)
}
