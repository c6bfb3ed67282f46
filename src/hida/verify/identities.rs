//! Identities between the results of one space.
//!
//! A truncated series is a polynomial, so it has exact values at the nodes. Any expression in such
//! values interpolates to the same expression in the series, modulo (p, W)^M: each identity is
//! checked in every stored digit.

use num_integer::Integer as _;

use super::{beyond_series, family_label, functional_equation, hecke_algebras, invariants};
use crate::arith::divisors;
use crate::flint::{Integer, Polynomial, factor};
use crate::hida::compute::exponent;
use crate::hida::{Family, HeckePolynomial, LInvariant, Part, Ranks, Results, Space};
use crate::padic::{Matrix, Nodes, Series, class_count, log_gamma};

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
        let label = family_label(space, family.position);
        faults.extend(all.concat().into_iter().map(|fault| format!("{label}: {fault}")));
    }
    faults
}

/// The nodes for the least precision of some series.
struct Weights<'a> {
    space: &'a Space,
    nodes: Nodes,
}

impl<'a> Weights<'a> {
    fn common_to<'b>(space: &'a Space, series: impl IntoIterator<Item = &'b Series>) -> Self {
        let precision = series.into_iter().map(Series::precision).min().unwrap_or(1).max(1);
        let (p, first) = (space.p(), exponent(space, 0).into());
        Self { space, nodes: Nodes::new(p, &first, class_count(p), precision) }
    }

    fn value(&self, series: &Series, node: usize) -> Integer {
        let modulus = self.nodes.ring().modulus();
        Polynomial::new(series.coefficients()).evaluate_mod(self.nodes.point(node), &modulus)
    }

    fn polynomial(&self, coefficients: &[Series], node: usize) -> Polynomial {
        Polynomial::new(&coefficients.iter().map(|each| self.value(each, node)).collect::<Vec<_>>())
    }

    /// Whether the coefficients of what `at_node` gives are the values of `expected`.
    fn agree(&self, expected: &[Series], at_node: impl Fn(usize) -> Polynomial) -> bool {
        let (count, precision) = (self.nodes.count(), self.nodes.count() as u32);
        let found: Vec<_> = (0..count).map(at_node).collect();
        let value = |node: usize, power| found[node].coefficient(power);
        let values = Matrix::from_fn(self.nodes.ring(), count, expected.len(), value);
        let expected = expected.iter().map(|series| series.truncated(precision));
        found.iter().all(|polynomial| polynomial.degree() < values.cols())
            && self.nodes.interpolate(&values, precision) == Ok(expected.collect())
    }

    /// χ(l) l^(k−1), which is 0 unless l is prime to Np; `None` where χ(l) is not rational.
    fn determinant(&self, ell: u64, node: usize) -> Option<Integer> {
        let character = self.space.orbit().character();
        let power = Integer::from(exponent(self.space, node) + 1);
        let size = Integer::from(ell).pow_mod(&power, &self.nodes.ring().modulus());
        match character.exponent(ell as i64).filter(|_| !ell.is_multiple_of(self.space.p())) {
            None => Some(Integer::ZERO),
            Some(0) => Some(size),
            Some(half) => (2 * half == character.order()).then_some(-size),
        }
    }

    /// The matrix of T_m on a family's q-expansions, if enough terms are stored and it needs no
    /// irrational χ(d): a_n(F|T_m) = Σ χ(d) d^(k−1) a_(mn/d²)(F), over the d that divide m and n.
    /// Its column j also holds the coordinates of T_m T_n, for the j-th pivot n.
    fn hecke(&self, family: &Family, m: u64, node: usize) -> Option<Matrix> {
        let forms = &family.q_expansions;
        let entry = |form: &[Series], n: u64| {
            let term = |d: u64| {
                let coefficient = form.get((m * n / (d * d)) as usize - 1)?;
                let value = self.value(coefficient, node);
                Some(if d == 1 { value } else { value * self.determinant(d, node)? })
            };
            divisors(m.gcd(&n)).into_iter().map(term).sum::<Option<Integer>>()
        };
        let pivots = family.pivots.get(..forms.len()).filter(|pivots| !pivots.is_empty())?;
        let entries = forms.iter().flat_map(|form| pivots.iter().map(|&n| entry(form, n)));
        let (entries, size) = (entries.collect::<Option<Vec<_>>>()?, forms.len());
        Some(Matrix::from_fn(self.nodes.ring(), size, size, |i, j| entries[i * size + j].clone()))
    }
}

fn polynomial_of(family: &Family, part: Part, ell: u64) -> Option<&[Series]> {
    let found = family.polynomials.iter().find(|each| (each.part, each.ell) == (part, ell));
    found.map(|polynomial| &polynomial.coefficients[..])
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
