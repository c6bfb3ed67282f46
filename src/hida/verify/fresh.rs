//! The stored series against a computation in a weight that was no node.

use std::sync::atomic::AtomicU32;

use super::beyond_series;
use crate::flint::Integer;
use crate::hida::chi_part::{FamilyPlan, lettered, with_chi_parts};
use crate::hida::compute::exponent;
use crate::hida::compute::stored_basis::moment_values;
use crate::hida::compute::weight::{FamilyValues, Task};
use crate::hida::families::characteristic_series::ByPart;
use crate::hida::l_series::summand;
use crate::hida::{Family, OrdinaryBasis, Part, Ranks, Request, Results, Space};
use crate::padic::{Approximation, Matrix, Ring, Series, weight_point};
use crate::symbols::Moments;
use crate::work::{Observer, Result};

/// Computes the families anew in one weight, and compares their ranks, polynomials, q-expansions,
/// L-values and symbols with those that `results` take there.
pub fn in_a_fresh_weight(
    space: &Space,
    results: &Results,
    observer: &dyn Observer,
) -> Result<Vec<String>> {
    let request = &request_for(space, results);
    request.validate()?;
    let node = summand::CHECKED_WEIGHTS.into_iter().fold(request.precision, u32::max) as usize;
    // The larger W is there, the more digits of the higher terms it sees.
    let is_far =
        |exponent: &u64| !exponent.is_multiple_of(if space.p() == 2 { 4 } else { space.p() });
    let exponent = (node..).map(|node| exponent(space, node)).find(is_far).expect("p ∤ p − 1");
    let ring = Ring::new(space.p(), request.precision);
    with_chi_parts(request, observer, |chi_parts| {
        let mut weights = Vec::new();
        for chi_part in chi_parts {
            let integrals = request.precision as usize;
            let task = Task { request, chi_part, observer, exponent, ring, integrals, node: None };
            weights.push(task.run(&AtomicU32::new(0), &[])?);
        }
        let (positions, order) = lettered(chi_parts)?;
        let is_asked =
            |(position, _): &(usize, _)| results.is_whole || request.families.contains(position);
        let order: Vec<_> = positions.into_iter().zip(order).filter(is_asked).collect();
        if order.len() != results.families.len() {
            return Ok(vec![format!("there are {} families", order.len())]);
        }
        let comparison = Comparison {
            request,
            point: weight_point(space.p(), &exponent.into(), request.precision),
        };
        let mut faults = Vec::new();
        if let Some(basis) = &results.ordinary_basis {
            let fresh = chi_parts.iter().zip(&weights).flat_map(|(chi_part, weight)| {
                let embedding = chi_part.ambient.nebentypus.embedding(ring);
                weight.symbols.iter().map(move |symbols| (symbols, embedding.clone()))
            });
            if !comparison.symbols_agree(basis, fresh) {
                faults.push(format!("in weight {}, the symbols of the basis differ", exponent + 2));
            }
        }
        for (family, (position, (chi_part, at))) in results.families.iter().zip(order) {
            let (fresh, chi_part) = (&weights[chi_part].families[at], &chi_parts[chi_part]);
            let plan = &chi_part.families[at];
            let mut wrong = comparison.differences(family, plan, fresh);
            wrong.extend(beyond_series::differences(family, (chi_part, plan), exponent, fresh)?);
            let (label, weight) = (space.family_label(position), exponent + 2);
            faults.extend(
                wrong.iter().map(|what| format!("{label}: in weight {weight}, {what} differ")),
            );
        }
        Ok(faults)
    })
}

/// Asks for all that `results` hold, to the highest precision among them.
fn request_for(space: &Space, results: &Results) -> Request {
    let mut request = Request::new(space.clone(), 1);
    if !results.is_whole {
        request.families = results.families.iter().map(|family| family.position).collect();
    }
    if let Some(basis) = &results.ordinary_basis {
        request.ordinary_basis = true;
        let moments = basis.moments.iter().flatten().flatten();
        request.precision = moments.map(Series::precision).fold(1, u32::max);
    }
    for family in &results.families {
        let polynomials = family.polynomials.iter().map(|each| &each.coefficients);
        let series = polynomials.chain(&family.q_expansions).flatten().map(Series::precision);
        let l_series =
            family.l_series.iter().flat_map(|each| &each.coordinates).map(|each| each.precision());
        request.precision = series.chain(l_series).fold(request.precision, u32::max);
        request.hecke_algebras |= family.hecke_algebra.is_some();
        request.precision =
            discriminant(family).map_or(0, Series::precision).max(request.precision);
        request.hecke_primes.extend(family.polynomials.iter().map(|each| each.ell));
        request.l_series.extend(family.l_series.iter().map(|each| (each.branch, each.twist)));
        beyond_series::ask_for(family, &mut request);
        let terms = family.q_expansions.first().map(|form| form.len() as u64);
        request.q_terms = request.q_terms.into_iter().chain(terms).min();
    }
    request.hecke_primes.sort_unstable();
    request.hecke_primes.dedup();
    request.l_series.sort_unstable();
    request.l_series.dedup();
    request
}

fn discriminant(family: &Family) -> Option<&Series> {
    family.hecke_algebra.as_ref()?.discriminant.as_ref()
}

struct Comparison<'a> {
    request: &'a Request,
    point: Integer,
}

impl Comparison<'_> {
    fn equal(&self, stored: Approximation, fresh: &Integer) -> bool {
        stored.value == fresh.modulo(&Integer::power(self.request.space.p(), stored.precision))
    }

    fn all_equal(&self, stored: &[Series], fresh: &[Integer]) -> bool {
        stored.len() == fresh.len()
            && stored
                .iter()
                .zip(fresh)
                .all(|(series, value)| self.equal(series.evaluate(&self.point), value))
    }

    fn differences(&self, stored: &Family, plan: &FamilyPlan, fresh: &FamilyValues) -> Vec<String> {
        let ranks = Ranks {
            cuspidal: plan.cuspidal_rank,
            eisenstein: plan.eisenstein_rank,
            new: fresh.new_rank,
        };
        if (stored.residue_degree, stored.ranks) != (plan.residual.degree, ranks) {
            return vec!["the ranks".to_owned()];
        }
        // An L-series without terms stores no pivots.
        let cusp_basis = plan.cusp_basis.as_ref().filter(|_| !stored.pivots.is_empty());
        if cusp_basis.is_some_and(|cusp_basis| cusp_basis.pivots() != stored.pivots) {
            return vec!["the pivots".to_owned()];
        }
        let mut wrong = Vec::new();
        for (&ell, by_part) in self.request.hecke_primes.iter().zip(&fresh.polynomials) {
            if !self.polynomials_agree(stored, ell, by_part) {
                wrong.push(format!("the polynomials of T_{ell}"));
            }
        }
        let value = fresh.algebra.as_ref().and_then(|algebra| algebra.discriminant.as_ref());
        if (discriminant(stored).zip(value))
            .is_some_and(|(series, value)| !self.equal(series.evaluate(&self.point), value))
        {
            wrong.push("the discriminants of the Hecke algebra".to_owned());
        }
        if let Some(forms) = &fresh.q_expansions {
            let mut pairs = stored.q_expansions.iter().enumerate();
            if !pairs.all(|(row, form)| self.all_equal(form, &forms.row(row).entries())) {
                wrong.push("the q-expansions".to_owned());
            }
        }
        for series in stored.l_series.iter().filter(|series| !series.coordinates.is_empty()) {
            let values = fresh.l_series[&(series.branch, series.twist)].values.as_ref();
            let agree = values.is_some_and(|values| {
                (0..values.rows()).all(|s| {
                    let t = weight_point(
                        self.request.space.p(),
                        &(s as u64).into(),
                        self.request.precision,
                    );
                    let mut pairs = series.coordinates.iter().zip(values.row(s).entries());
                    pairs
                        .all(|(series, value)| self.equal(series.evaluate(&self.point, &t), &value))
                })
            });
            if !agree {
                wrong.push(format!(
                    "the L-values of branch {}, twist {}",
                    series.branch, series.twist
                ));
            }
        }
        wrong
    }

    /// `fresh` has the symbols of each factor and sign, with the map to the stored coordinates.
    fn symbols_agree<'b>(
        &self,
        stored: &OrdinaryBasis,
        mut fresh: impl Iterator<Item = (&'b Moments, Matrix)>,
    ) -> bool {
        let mut rest = &stored.moments[..];
        let agree = fresh.all(|(symbols, embedding)| {
            let Some(own) = rest.split_off(..symbols.count()) else { return false };
            let paths = || own.iter().flatten();
            (0..paths().map(Vec::len).max().unwrap_or(0)).all(|j| {
                let stored: Vec<_> = paths().filter_map(|path| path.get(j).cloned()).collect();
                self.all_equal(&stored, &moment_values(symbols, &embedding, j as u32).entries())
            })
        });
        agree && rest.is_empty()
    }

    fn polynomials_agree(&self, stored: &Family, ell: u64, fresh: &ByPart) -> bool {
        Part::ALL.into_iter().zip(fresh).all(|(part, fresh)| {
            let found = stored.polynomials.iter().find(|each| (each.part, each.ell) == (part, ell));
            found.is_some_and(|stored| self.all_equal(&stored.coefficients, fresh.coefficients()))
        })
    }
}
