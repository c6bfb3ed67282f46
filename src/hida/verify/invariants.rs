//! The invariants of a family, read again from its stored digits.

use crate::hida::l_series::central_line::{Algebra, is_central};
use crate::hida::{Discriminant, Family, LInvariant, LSeries, LSeriesStatus, Space};

pub(super) fn faults(space: &Space, family: &Family) -> Vec<String> {
    let mut faults = Vec::new();
    for discriminant in family.discriminants.iter().filter(|each| !has_its_root(space, each)) {
        let (part, ell) = (discriminant.part.name(), discriminant.ell);
        faults.push(format!("the {part} discriminant of T_{ell} has a wrong lambda or root"));
    }
    if family.l_invariant.as_ref().is_some_and(|each| !has_its_mu_and_lambda(space.p(), each)) {
        faults.push("the L-invariant has a wrong mu or lambda".to_owned());
    }
    for series @ LSeries { branch, twist, .. } in &family.l_series {
        let wrong = wrong_column(space, family, series);
        faults
            .extend(wrong.map(|name| format!("{name} of branch {branch}, twist {twist} is wrong")));
    }
    faults
}

fn has_its_root(space: &Space, Discriminant { series, lambda, root, .. }: &Discriminant) -> bool {
    *lambda == series.first_unit()
        && root.is_some() == (*lambda == Some(1))
        && root.as_ref().is_none_or(|root| {
            root.precision == series.precision()
                && root.value.residue(space.p()) == 0
                && series.evaluate(&root.value).value.is_zero()
        })
}

/// μ is at least the valuation of 2 log γ, so a term of that valuation proves both.
fn has_its_mu_and_lambda(p: u64, invariant: &LInvariant) -> bool {
    let least = if p == 2 { 3 } else { 1 };
    let terms = invariant.coordinates.iter().flat_map(|coordinate| coordinate.iter().zip(0..));
    let lowest = terms.filter_map(|(term, power)| Some((term.valuation(p)?, power))).min();
    let proved = lowest.filter(|&(valuation, _)| valuation <= least);
    (invariant.mu, invariant.lambda) == proved.unzip() && invariant.mu.is_none_or(|mu| mu == least)
}

/// Where the Hecke algebra is not étale, a non-zero element may be no unit or a zero divisor. The
/// digits then only bound `lambda`, and may leave `central_order` NULL.
fn wrong_column(space: &Space, family: &Family, series: &LSeries) -> Option<&'static str> {
    let (rank, coordinates) = (family.ranks.cuspidal, &series.coordinates);
    let is_etale = rank == family.residue_degree;
    let has_its_status = match series.status {
        LSeriesStatus::Ok => series.summand_proved && coordinates.len() == rank,
        LSeriesStatus::NoMultiplicityOne => coordinates.is_empty(),
        LSeriesStatus::NotASummand | LSeriesStatus::Undecided => {
            !series.summand_proved && coordinates.is_empty()
        }
    };
    let modulo_w = coordinates.iter().filter_map(|each| each.by_w_power().first());
    let first = modulo_w.filter_map(|each| each.first_unit()).min();
    let has_its_lambda = match (series.lambda, first) {
        (Some(lambda), Some(first)) if !is_etale => lambda >= first,
        (lambda, first) => lambda == first || (lambda.is_none() && !is_etale),
    };
    let order = (family.ranks.new == rank && is_central(space, series.branch))
        .then(|| Algebra::Domain.order(space, series.twist, coordinates))
        .flatten();
    let parity = if series.branch.is_multiple_of(2) { 1 } else { -1 };
    [
        ("sign", i64::from(series.sign) == parity * series.twist.signum()),
        ("status", has_its_status),
        ("lambda", has_its_lambda),
        (
            "central_order",
            series.central_order == order || (series.central_order.is_none() && !is_etale),
        ),
    ]
    .into_iter()
    .find_map(|(name, is_right)| (!is_right).then_some(name))
}
