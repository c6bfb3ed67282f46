//! Identities between the results of one space. Each is checked in every stored digit.

use super::{beyond_series, functional_equation, hecke_algebras, invariants};
use crate::flint::{Integer, Polynomial, factor};
use crate::hida::stored_values::{Weights, polynomial_of};
use crate::hida::{Family, HeckePolynomial, LInvariant, Part, Ranks, Results, Space};
use crate::padic::{Matrix, Series, log_gamma};

/// Checks families against their space, polynomials against q-expansions and discriminants,
/// L-invariants against a_p, invariants against the digits, and the functional equations of the L-series.
pub fn identities(space: &Space, results: &Results) -> Vec<String> {
    let mut faults = Vec::new();
    if results.is_whole
        && results.families.iter().map(|family| family.ranks).sum::<Ranks>() != results.ranks
    {
        faults.push("the ranks of the families do not add up to those of the space".to_owned());
    }
    for whole @ HeckePolynomial { part, ell, .. } in &results.polynomials {
        if !is_product(space, whole, &results.families) {
            let part = part.name();
            faults.push(format!("the {part} polynomial of T_{ell} is not that of the families"));
        }
    }
    for family in &results.families {
        let all = [
            polynomials_against_expansions(space, family),
            multiplicativity(space, family),
            discriminants(space, family),
            l_invariant(space, family),
            invariants::faults(space, family),
            hecke_algebras::faults(space, family),
            functional_equation::faults(space, family),
            beyond_series::faults(space, family),
        ];
        let label = space.family_label(family.position);
        faults.extend(all.concat().into_iter().map(|fault| format!("{label}: {fault}")));
    }
    faults
}

fn is_product(space: &Space, whole: &HeckePolynomial, families: &[Family]) -> bool {
    let factors = families.iter().map(|family| polynomial_of(family, whole.part, whole.ell));
    let Some(factors) = factors.collect::<Option<Vec<_>>>() else { return false };
    let weights =
        Weights::common_to(space, factors.iter().copied().flatten().chain(&whole.coefficients));
    let modulus = weights.nodes.ring().modulus();
    weights.agree(&whole.coefficients, |node| {
        let times = |product, factor: &&[Series]| {
            (&product * &weights.polynomial(factor, node)).modulo(&modulus)
        };
        factors.iter().fold(Polynomial::one(), times)
    })
}

fn polynomials_against_expansions(space: &Space, family: &Family) -> Vec<String> {
    let (forms, pivots) = (&family.q_expansions, &family.pivots);
    let (Some(first), Some(last)) = (forms.first(), pivots.last()) else { return Vec::new() };
    let mut faults = Vec::new();
    for HeckePolynomial { part, ell, coefficients } in &family.polynomials {
        if *part != Part::Cuspidal || ell * last > first.len() as u64 {
            continue;
        }
        let weights = Weights::common_to(space, first.iter().chain(coefficients));
        let matrices = (0..weights.nodes.count()).map(|node| weights.hecke(family, *ell, node));
        let Some(matrices) = matrices.collect::<Option<Vec<_>>>() else { continue };
        let charpoly = |node: usize| matrices[node].charpoly();
        if !weights.agree(coefficients, charpoly) {
            faults.push(format!("the q-expansions do not have the polynomial of T_{ell}"));
        }
    }
    faults
}

/// In rank one, a_l a_m = a_(lm) + χ(l) l^(k−1) a_(m/l).
fn multiplicativity(space: &Space, family: &Family) -> Vec<String> {
    let [form] = &family.q_expansions[..] else { return Vec::new() };
    let weights = Weights::common_to(space, form);
    let holds = |&n: &u64| {
        let ell = factor(n)[0].0;
        let (rest, is_repeated) = (n / ell, (n / ell).is_multiple_of(ell));
        let predicted = |node| {
            let a = |n: u64| weights.value(&form[n as usize - 1], node);
            let lower =
                weights.determinant(ell, node).filter(|_| is_repeated).map(|d| d * a(rest / ell));
            Polynomial::new(&[a(ell) * a(rest) - lower.unwrap_or_default()])
        };
        (is_repeated && weights.determinant(ell, 0).is_none())
            || weights.agree(&form[n as usize - 1..n as usize], predicted)
    };
    let wrong = (2..=form.len() as u64).filter(|n| !holds(n));
    wrong.map(|n| format!("a_{n} does not follow from the earlier coefficients")).collect()
}

fn discriminants(space: &Space, family: &Family) -> Vec<String> {
    let mut faults = Vec::new();
    for stored in &family.discriminants {
        let series = std::slice::from_ref(&stored.series);
        let is_right = polynomial_of(family, stored.part, stored.ell).is_some_and(|polynomial| {
            let weights = Weights::common_to(space, polynomial.iter().chain(series));
            weights.agree(series, |node| {
                Polynomial::new(&[weights.polynomial(polynomial, node).discriminant()])
            })
        });
        if !is_right {
            faults.push(format!(
                "the {} discriminant of T_{} is wrong",
                stored.part.name(),
                stored.ell
            ));
        }
    }
    faults
}

fn l_invariant(space: &Space, family: &Family) -> Vec<String> {
    let polynomial = polynomial_of(family, Part::Cuspidal, space.p());
    let holds = match (&family.l_invariant, polynomial) {
        (Some(invariant), Some([minus_up, _])) => is_log_derivative(space.p(), invariant, minus_up),
        (Some(invariant), Some(polynomial)) => {
            is_log_derivative_of_root(space, family, invariant, polynomial).unwrap_or(true)
        }
        _ => true,
    };
    let fault = "the L-invariant is not the logarithmic derivative of a_p";
    (!holds).then(|| fault.to_owned()).into_iter().collect()
}

/// In rank one, 𝓛 a_p = −2 log(γ) (1 + W) a_p′.
fn is_log_derivative(p: u64, invariant: &LInvariant, minus_up: &Series) -> bool {
    let terms = invariant.coordinates.concat();
    let precision = minus_up.precision().min(terms.len() as u32 + 1);
    let series = |terms: &[Integer]| Series::new(p, precision, terms);
    let factor = log_gamma(p, precision) * Integer::from(2);
    let slope = series(Polynomial::new(minus_up.coefficients()).derivative().coefficients());
    let sum = series(&terms).mul(minus_up).add(&slope.mul(&series(&[factor.clone(), factor])));
    // The last term of the L-invariant is not stored.
    sum.coefficients().iter().rev().skip(1).all(Integer::is_zero)
}

/// In any rank, the polynomial P(x, W) of U_p gives 𝓛 a_p P_x(a_p) = 2 log(γ) (1 + W) P_W(a_p). That
/// fixes every digit if a_p generates the residue field. The q-expansions give the products in the
/// Hecke algebra; `None` if they are too short for that.
fn is_log_derivative_of_root(
    space: &Space,
    family: &Family,
    invariant: &LInvariant,
    polynomial: &[Series],
) -> Option<bool> {
    let (p, forms, last) = (space.p(), &family.q_expansions, *family.pivots.last()?);
    let form = forms.first().filter(|form| form.len() as u64 >= p.max(last * last))?;
    // The last term of the L-invariant is not stored, since it is zero.
    let series = |terms: &Vec<Integer>| Series::new(p, terms.len() as u32 + 1, terms);
    let coordinates: Vec<_> = invariant.coordinates.iter().map(series).collect();
    if coordinates.len() != forms.len() {
        return Some(false);
    }
    let weights = Weights::common_to(space, form.iter().chain(polynomial).chain(&coordinates));
    let (ring, rank) = (weights.nodes.ring(), forms.len());
    let slopes: Vec<_> = polynomial.iter().map(Series::derivative).collect();
    let factor = log_gamma(p, ring.precision()) * Integer::from(2);
    let defect = |node: usize| {
        let mut up = Matrix::zero(ring, rank, rank);
        for (&pivot, form) in family.pivots.iter().zip(forms) {
            let a_p = weights.value(form.get(p as usize - 1)?, node);
            up = up.add(&weights.hecke(family, pivot, node)?.scale(&a_p));
        }
        let stored = Matrix::from_fn(ring, rank, 1, |i, _| weights.value(&coordinates[i], node));
        let left = up.evaluate(&weights.polynomial(polynomial, node).derivative()).mul(&up);
        let right = up.evaluate(&weights.polynomial(&slopes, node)).part(0..rank, 0..1);
        let scale = (weights.nodes.point(node) + &Integer::ONE) * &factor;
        Some(Polynomial::new(&left.mul(&stored).sub(&right.scale(&scale)).entries()))
    };
    let defects = (0..weights.nodes.count()).map(defect).collect::<Option<Vec<_>>>()?;
    let zero = Series::new(p, weights.nodes.count() as u32, &[]);
    Some(weights.agree(&vec![zero; rank], |node| defects[node].clone()))
}
