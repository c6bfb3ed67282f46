//! The L-series of each eigenform, from its own symbol of each sign.
//!
//! In one weight the cuspidal symbols are a module over the Hecke algebra whatever their structure
//! over `Z_p[[W]]`, and hold one eigenvector for each eigenform. So nothing here depends on the status
//! of the family's series.

use super::decomposition::Form;
use super::fibre::{Fibre, Held};
use super::iwasawa::{Eigensymbol, Search, fewest_terms};
use super::operators::Operators;
use super::specialisation::Specialisation;
use crate::flint::Integer;
use crate::hida::chi_part::sign_of;
use crate::hida::failure::{Attempt, integral, to_digits};
use crate::hida::families::splitting::Localisation;
use crate::hida::l_series::cuspidal_symbols::CuspidalSymbols;
use crate::hida::l_series::paths;
use crate::hida::l_series::two_variable::Discs;
use crate::hida::ordinary::level::Signs;
use crate::hida::ordinary::module::{OrdinaryModule, Subquotient};
use crate::hida::{EigenformLSeries, EigenformRequest};
use crate::padic::{Matrix, Nodes, Series, gamma_valuation};
use crate::work::{Result, failed};

/// The terms that are found, of which the precision may keep fewer.
pub fn terms(request: &EigenformRequest) -> u32 {
    let fewest = request.l_series.iter().map(|&(_, twist)| fewest_terms(&request.space, twist));
    fewest.fold(request.precision, u32::max)
}

/// The digits that the L-values must have.
pub fn digits_needed(request: &EigenformRequest) -> u32 {
    Nodes::precision_needed(request.space.p(), 1, terms(request))
}

/// The series that one ordinary module gives, which is that of the χ-part's signs number `signs`. They
/// come with the position of their form. `points` are the forms, if their families give the series.
pub fn l_series(
    fibre: &Fibre<'_>,
    (signs, ordinary): (usize, &OrdinaryModule<'_>),
    localisations: &[Localisation],
    forms: &[Form],
    points: Option<&[Specialisation<'_>]>,
) -> Attempt<Vec<(usize, EigenformLSeries)>> {
    let (request, p, mut found) = (fibre.request, ordinary.level.p, Vec::new());
    for sign in [1, -1] {
        let mut wanted = request.l_series.clone();
        wanted.retain(|&(branch, twist)| sign_of(branch, twist) == sign);
        if wanted.is_empty() || Signs::holding(sign, p) != fibre.chi_part.residuals[signs].signs {
            continue;
        }
        wanted.sort_by_key(|&(_, twist)| twist);
        let symbols = eigensymbols(fibre, ordinary, localisations, forms, sign)?;
        let mut record = |(branch, twist), series: Vec<Vec<Series>>| {
            let search =
                Search { fibre, signs, branch_and_twist: (branch, twist), symbols: &symbols };
            for (at, invariants) in search.run(&series)?.into_iter().enumerate() {
                let coordinates =
                    series[at].iter().map(|each| each.truncated(request.precision)).collect();
                found.push((at, EigenformLSeries { branch, twist, coordinates, invariants }));
            }
            Ok(())
        };
        let Some(points) = points else {
            integrate(fibre, signs, &symbols, &wanted, record)?;
            continue;
        };
        for key in wanted {
            let series = points.iter().map(|point| point.l_series(key).expect("it is given"));
            record(key, series.collect())?;
        }
    }
    Ok(found)
}

/// Gives `record` the series of all `symbols`, for one branch and twist after another.
fn integrate(
    fibre: &Fibre<'_>,
    signs: usize,
    symbols: &[Eigensymbol<'_>],
    wanted: &[(u64, i64)],
    mut record: impl FnMut((u64, i64), Vec<Vec<Series>>) -> Attempt<()>,
) -> Attempt<()> {
    let terms = terms(fibre.request);
    let nodes = Nodes::new(fibre.request.space.p(), &Integer::ZERO, 1, terms);
    let vectors = symbols.iter().map(|each| to_digits(&each.vector, nodes.ring().precision()));
    let vectors = vectors.collect::<Attempt<Vec<_>>>()?;
    fibre.with_module(signs, Held::All, nodes.ring().precision(), |ordinary| {
        for same_twist in wanted.chunk_by(|a, b| a.1 == b.1) {
            let discs = Discs::new(ordinary, same_twist[0].1, nodes.count())?;
            for &(branch, twist) in same_twist {
                let integrals = discs.integrals(branch);
                let interpolate =
                    |vector| integral(nodes.interpolate(&integrals.mul(vector), terms), "L-values");
                record((branch, twist), vectors.iter().map(interpolate).collect::<Result<_>>()?)?;
            }
        }
        Ok(())
    })
}

/// The normalised symbol of each form, divided by the power of a_p that [`Discs`] leaves in.
fn eigensymbols<'a>(
    fibre: &Fibre<'_>,
    ordinary: &OrdinaryModule<'_>,
    localisations: &[Localisation],
    forms: &'a [Form],
    sign: i8,
) -> Attempt<Vec<Eigensymbol<'a>>> {
    let mut symbols = Vec::new();
    for family in forms.chunk_by(|a, b| a.family == b.family) {
        let (plan, localisation) =
            (&fibre.chi_part.families[family[0].family], &localisations[family[0].family]);
        let module =
            CuspidalSymbols::saturated(ordinary, localisation, plan.cuspidal_rank, sign)?.module;
        let operators = Operators::on(ordinary, &Subquotient::whole(&module), plan)?;
        for form in family {
            let vector = module.basis().transpose().mul(&form.eigenvector(&operators)?);
            let unit = (0..gamma_valuation(ordinary.level.p))
                .fold(first_unit_measure(ordinary, form, &vector)?, |unit, _| {
                    form.field.times(&unit, &form.a_p)
                });
            symbols.push(Eigensymbol::new(
                ordinary,
                &form.field,
                form.field.divide(&vector, &unit)?,
            )?);
        }
    }
    Ok(symbols)
}

/// Among the total measures from r = 0, 1/2, 1/3, 2/3, … to ∞. With a character, the first
/// coordinate of an eigensymbol's value is a fixed unit times the value.
fn first_unit_measure(
    ordinary: &OrdinaryModule<'_>,
    form: &Form,
    vector: &Matrix,
) -> Attempt<Matrix> {
    let domain = &ordinary.level.domain;
    for paths in paths::by_denominator(ordinary) {
        let measures = ordinary.moments(1, paths.iter().map(|&path| (domain.value(path), 0..1)))?;
        let measures = measures.mul(vector);
        if let Some(leading) = form.field.leading(&measures).filter(|found| found.valuation == 0) {
            return Ok(measures.row(leading.position()));
        }
    }
    Err(failed("the paths span the dual of the symbols").into())
}
