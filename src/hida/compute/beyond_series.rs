//! The results that rest on a family's L-series and its status: its λ, and its L-vector.

use super::weight::Weight;
use crate::hida::chi_part::{ChiPart, sign_of};
use crate::hida::families::characteristic_series::Interpolation;
use crate::hida::l_series::two_variable::residue_map;
use crate::hida::l_series::{family_lambda, l_vector};
use crate::hida::{Family, FamilyIwasawa, LSeriesStatus, Request, Results};
use crate::padic::Nodes;
use crate::work::{Result, failed};

/// Enough to show most λ without a Riemann sum, at a small part of the usual cost.
const LOW_PRECISION: u32 = 3;

/// For a request of λ and L-vectors alone, one of low precision that usually answers it. Neither λ
/// nor a status depends on the precision, and most spaces have no L-vector.
pub fn first_attempt(request: &Request) -> Option<Request> {
    let alone = Request {
        family_iwasawa: request.family_iwasawa.clone(),
        l_vectors: request.l_vectors.clone(),
        ..request.for_ranks(request.precision)
    };
    let wider = request.with_their_series();
    (alone == *request && wider != alone && request.precision > LOW_PRECISION)
        .then_some(Request { precision: LOW_PRECISION, ..wider })
}

/// Answers a request whose λ or L-vectors rest on series that it does not ask for, as when a
/// database has those already. `None` for any other request.
pub fn without_their_series(
    request: &Request,
    compute: impl Fn(&Request) -> Result<Results>,
) -> Result<Option<Results>> {
    let wider = request.with_their_series();
    if wider == *request {
        return Ok(None);
    }
    let low = first_attempt(request)
        .map(|low| compute(&low))
        .transpose()?
        .filter(|low| low.families.iter().all(|family| family.l_vectors.is_empty()));
    let mut results = low.map_or_else(|| compute(&wider), Ok)?;
    for family in &mut results.families {
        family.l_series.retain(|series| request.l_series.contains(&(series.branch, series.twist)));
    }
    Ok(Some(results))
}

/// The families of one χ-part, once they have their L-series.
pub struct Completion<'a, 'b> {
    pub chi_part: &'a ChiPart<'b>,
    /// By node.
    pub weights: &'a [Weight],
    /// Each with its position in the χ-part.
    pub families: Vec<(usize, &'a mut Family)>,
}

impl Completion<'_, '_> {
    pub fn complete(
        mut self,
        request: &Request,
        interpolation: &Interpolation<'_>,
        t_nodes: &Nodes,
    ) -> Result<()> {
        for &key in &request.family_iwasawa {
            self.add_lambdas(key, request.precision)?;
        }
        let nebentypus = self.chi_part.ambient.nebentypus;
        for (at, family) in self.families {
            for &key in &request.l_vectors {
                if family.series(key).is_none_or(|series| series.status == LSeriesStatus::Ok) {
                    continue;
                }
                let values = self.weights.iter().map(|weight| &weight.families[at].l_series[&key]);
                let values =
                    values.map(|values| values.vector.as_ref()).collect::<Option<Vec<_>>>();
                let values = values.ok_or_else(|| failed("no weight proves a missing series"))?;
                let vector =
                    l_vector::interpolate(interpolation, t_nodes, nebentypus, key, &values);
                family.l_vectors.push(vector?);
            }
        }
        Ok(())
    }

    fn add_lambdas(&mut self, key @ (branch, twist): (u64, i64), precision: u32) -> Result<()> {
        let (mut open, mut socles) = (Vec::new(), Vec::new());
        for (at, family) in &mut self.families {
            let Some(series) = family.series(key) else { continue };
            let mut lambda = series.lambda;
            if series.status == LSeriesStatus::Ok && lambda.is_none() {
                let map = residue_map(self.chi_part, &self.chi_part.families[*at], &family.pivots)?;
                lambda = family_lambda::from_terms(series, &map)?;
                if lambda.is_none() {
                    let socle = self.weights[0].families[*at].l_series[&key].socle(&map);
                    socles.push(socle.ok_or_else(|| failed("a series has a normalising path"))?);
                    open.push(family);
                    continue;
                }
            }
            family.iwasawa.push(FamilyIwasawa { branch, twist, lambda, proved: lambda.is_some() });
        }
        let ordinary = self.chi_part.residual_module_of(sign_of(branch, twist));
        let vanishing = family_lambda::terms_shown(ordinary.level.p, precision);
        let found = family_lambda::from_sums(ordinary, &socles, key, vanishing)?;
        open.into_iter().zip(found).for_each(|(family, found)| family.iwasawa.push(found));
        Ok(())
    }
}
