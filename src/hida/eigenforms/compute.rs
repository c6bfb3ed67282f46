//! From a request to its eigenforms, with as many guard digits as they turn out to need.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::decomposition::{Form, decompose};
use super::fibre::{Fibre, Held};
use super::request::EigenformRequest;
use super::results::{Eigenform, EigenformLSeries, LocalField};
use super::specialisation::{Given, Specialisation};
use super::{l_invariants, l_series, newforms};
use crate::flint::Integer;
use crate::hida::Family;
use crate::hida::chi_part::{ChiPart, lettered, signs_needed, with_chi_parts_of_level};
use crate::hida::compute::Groundwork;
use crate::hida::failure::{Attempt, Failure, MOST_GUARD_DIGITS, to_digits};
use crate::hida::ordinary::level::Level;
use crate::hida::ordinary::module::OrdinaryModule;
use crate::work::{Observer, Result, ensure, failed};

/// The eigenforms of a space in one weight, in the order of their labels.
///
/// ```
/// use hidadb::arith::CharacterOrbit;
/// use hidadb::hida::{EigenformRequest, Space, eigenforms};
///
/// let mut request = EigenformRequest::new(Space::new(5, 2, CharacterOrbit::trivial(11))?, 2, 3);
/// request.q_terms = 2;
/// request.l_series = vec![(0, 1)];
/// let forms = eigenforms(&request, &|| false)?;
/// // The curve 11a has a_2 = −2, and μ = 1 at 5.
/// let curve = forms.iter().find(|form| form.level == 11).unwrap();
/// assert_eq!(curve.label(&request.space), "5.11.2.a.b.2.a");
/// assert_eq!(curve.coefficients[1], [(125 - 2).into()]);
/// assert_eq!(curve.l_series[0].invariants.as_ref().unwrap().mu.to_string(), "1");
/// # Ok::<(), hidadb::Error>(())
/// ```
pub fn eigenforms(request: &EigenformRequest, observer: &dyn Observer) -> Result<Vec<Eigenform>> {
    request.validate()?;
    let space = &request.space;
    let level = Level::with_wild_part(space.p(), space.level(), request.wild_level());
    with_chi_parts_of_level(&request.for_families(), &level, observer, |chi_parts| {
        of_chi_parts(request, chi_parts, &[], observer)
    })
}

impl Groundwork<'_> {
    /// As [`eigenforms`], if that would do the same work modulo p. `families` are the results of this work.
    pub(crate) fn eigenforms(
        &self,
        families: &[Family],
        request: &EigenformRequest,
        observer: &dyn Observer,
    ) -> Option<Result<Vec<Eigenform>>> {
        let (done, needed) = (self.request, &request.for_families());
        let serves = done.needs_pivots()
            && (&done.families, signs_needed(done)) == (&needed.families, signs_needed(needed))
            && request.wild_level() == done.space.p();
        serves.then(|| {
            request.validate()?;
            of_chi_parts(request, self.chi_parts, families, observer)
        })
    }
}

fn of_chi_parts(
    request: &EigenformRequest,
    chi_parts: &[ChiPart<'_>],
    families: &[Family],
    observer: &dyn Observer,
) -> Result<Vec<Eigenform>> {
    let ((positions, addresses), done) = (lettered(chi_parts)?, AtomicUsize::new(0));
    let is_found = |position| positions.contains(position);
    ensure(
        request.families.iter().all(is_found),
        "a block holds the families that it was cut for",
    )?;
    observer.progress(0, chi_parts.len());
    let of_part = |(part, chi_part): (usize, &ChiPart<'_>)| {
        let mut wanted = vec![None; chi_part.families.len()];
        for (position, &(_, at)) in
            positions.iter().zip(&addresses).filter(|(_, own)| own.0 == part)
        {
            let is_wanted = request.families.is_empty() || request.families.contains(position);
            let results = families.iter().find(|family| family.position == *position);
            wanted[at] = is_wanted.then_some(Wanted { position: *position, results });
        }
        let found = of_chi_part(&Fibre::new(request, chi_part, observer), &wanted)?;
        observer.progress(done.fetch_add(1, Ordering::Relaxed) + 1, chi_parts.len());
        Ok(found)
    };
    let mut forms =
        chi_parts.par_iter().enumerate().map(of_part).collect::<Result<Vec<_>>>()?.concat();
    forms.sort_by_key(|form| (form.family, form.position));
    Ok(forms)
}

/// A family that is asked for.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    /// In the space.
    position: usize,
    results: Option<&'a Family>,
}

/// The working precision where no digit is lost.
pub(super) fn digits_needed(request: &EigenformRequest, given: Given) -> u32 {
    let for_l_invariants = l_invariants::digits_needed(request.space.p(), request.precision);
    let stages = [
        (true, request.precision.max(2)),
        (request.l_invariants && !given.l_invariants, for_l_invariants),
        (!request.l_series.is_empty(), l_series::terms(request)),
        (!request.l_series.is_empty() && !given.l_series, l_series::digits_needed(request)),
    ];
    stages
        .into_iter()
        .map(|(is_wanted, digits)| if is_wanted { digits } else { 0 })
        .fold(0, u32::max)
}

/// The guard digits of the first attempt. They change the time alone, never a result.
fn first_guard(chi_part: &ChiPart<'_>) -> u32 {
    let is_etale = chi_part.families.iter().all(|plan| plan.cuspidal_rank <= plan.residual.degree);
    match (chi_part.space.p(), is_etale) {
        (2, true) => 4,
        (2, false) => 12,
        (_, true) => 0,
        (_, false) => 4,
    }
}

/// `wanted` has an entry for each of the χ-part's families.
fn of_chi_part(fibre: &Fibre<'_>, wanted: &[Option<Wanted<'_>>]) -> Result<Vec<Eigenform>> {
    let Fibre { request, chi_part, .. } = *fibre;
    let cuspidal_rank: usize = chi_part.families.iter().map(|plan| plan.cuspidal_rank).sum();
    if cuspidal_rank == chi_part.old_forms.rank() {
        return Ok(Vec::new());
    }
    let results: Vec<_> = wanted.iter().flatten().map(|family| family.results).collect();
    let given = Given::by(&results, request, l_series::terms(request));
    let (needed, mut guard) = (digits_needed(request, given), first_guard(chi_part));
    while guard <= MOST_GUARD_DIGITS {
        let attempt =
            |ordinary: &OrdinaryModule<'_>| attempt(fibre, ordinary, wanted, given, guard);
        match fibre.with_module(0, Held::Classical, needed + guard, attempt) {
            Ok(found) => return Ok(found),
            Err(Failure::Fatal(error)) => return Err(error),
            Err(Failure::NeedsDigits(missing)) => guard += missing.max(2 + guard / 2),
        }
    }
    Err(failed(&format!("{MOST_GUARD_DIGITS} guard digits cover the congruences")))
}

/// All stages at the precision of `ordinary`, the module of the χ-part's first signs.
fn attempt(
    fibre: &Fibre<'_>,
    ordinary: &OrdinaryModule<'_>,
    wanted: &[Option<Wanted<'_>>],
    given: Given,
    guard: u32,
) -> Attempt<Vec<Eigenform>> {
    let (request, localisations) = (fibre.request, fibre.localisations(ordinary)?);
    let differentiates = request.l_invariants && !given.l_invariants;
    let forms = decompose(fibre.chi_part, ordinary, &localisations, differentiates)?;
    // A block may hold more families than are wanted, and this count needs them all.
    let have_cm = newforms::have_cm(fibre, ordinary, &forms)?;
    let (forms, have_cm): (Vec<_>, Vec<_>) =
        forms.into_iter().zip(have_cm).filter(|(form, _)| wanted[form.family].is_some()).unzip();
    let levels = newforms::levels(fibre, ordinary, &forms)?;
    let (mut results, mut points) = (Vec::new(), Vec::new());
    for (at, form) in forms.iter().enumerate() {
        let family = wanted[form.family].expect("the others are left out");
        if let Some(family) = family.results {
            let digits = digits_needed(request, Given { l_invariants: true, l_series: true });
            let at_pivots = to_digits(&form.at_pivots, digits)?;
            points.push(Specialisation { family, weight: request.weight, at_pivots });
        }
        results.push(Eigenform {
            family: family.position,
            weight: request.weight,
            position: form.position,
            field: LocalField {
                polynomial: form.field.polynomial.clone(),
                ramification_index: form.field.ramification_index as usize,
            },
            level: levels[at],
            has_cm: have_cm[at],
            precision: request.precision,
            coefficients: coefficients(fibre, ordinary, form)?,
            l_invariant: None,
            l_series: Vec::new(),
        });
    }
    if !request.l_series.is_empty() {
        let points = given.l_series.then_some(&points[..]);
        let mut series = l_series::l_series(fibre, (0, ordinary), &localisations, &forms, points)?;
        // With the series given, the symbols serve only μ and λ, which seldom take many digits.
        let is_cheap = given.l_series && guard == 0;
        let digits = if is_cheap { 2 } else { l_series::digits_needed(request) + guard };
        for signs in 1..fibre.chi_part.residuals.len() {
            series.extend(fibre.with_module(signs, Held::Classical, digits, |other| {
                let localisations = fibre.localisations(other)?;
                l_series::l_series(fibre, (signs, other), &localisations, &forms, points)
            })?);
        }
        let place = |series: &EigenformLSeries| {
            request.l_series.iter().position(|&key| key == (series.branch, series.twist))
        };
        series.sort_by_cached_key(|(_, series)| place(series));
        series.into_iter().for_each(|(at, series)| results[at].l_series.push(series));
    }
    if request.l_invariants {
        let specialised = |point: &Specialisation<'_>| {
            let value = point.l_invariant().expect("it is given");
            value.iter().map(|each| each.truncated(request.precision.into())).collect()
        };
        let invariants = match differentiates {
            true => l_invariants::l_invariants(fibre, ordinary, &forms)?,
            false => points.iter().map(specialised).collect(),
        };
        results.iter_mut().zip(invariants).for_each(|(form, own)| form.l_invariant = Some(own));
    }
    Ok(results)
}

fn coefficients(
    fibre: &Fibre<'_>,
    ordinary: &OrdinaryModule<'_>,
    form: &Form,
) -> Attempt<Vec<Vec<Integer>>> {
    let cusp_basis = fibre.chi_part.families[form.family].cusp_basis.as_ref();
    let pivots = cusp_basis.expect("eigenforms need pivots").pivots();
    let indices: Vec<_> = (1..=fibre.request.q_terms.max(pivots[pivots.len() - 1])).collect();
    let coefficients = to_digits(&form.coefficients(ordinary, &indices)?, fibre.request.precision)?;
    Ok((0..indices.len()).map(|at| coefficients.row(at).entries()).collect())
}
