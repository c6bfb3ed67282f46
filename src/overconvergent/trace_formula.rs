//! The traces of the first powers of U_p from class numbers, with no modular form computed.
//!
//! Let the weight k grow while it converges p-adically. The trace of T_n on classical forms, for
//! n = p^m, then tends to that of U_p^m. In the formula of Eichler and Selberg the cusps cancel
//! against the Eisenstein series, and all else vanishes but the elliptic terms with p ∤ t:
//!
//! Tr U_p^m = −Σ ρ^(k−1) / (ρ − n/ρ) · Σ h(f) μ(t, f).
//!
//! The first sum is over 0 < t < 2√n, with the unit root ρ of x² − tx + n. h(f) counts the forms of
//! discriminant t² − 4n and content f, and μ(t, f) sums χ over the roots modulo N (Koike's formula).

use std::collections::BTreeMap;

use num_integer::Integer as _;

use super::{Disc, FredholmFamily, FredholmSeries};
use crate::arith::{gamma0_index, ramanujan_sum};
use crate::flint::{Integer, Polynomial};
use crate::padic::{Matrix, Nodes, Series, lift_root};

/// U_p^m is taken while p^m is at most this, and always for m = 1.
const LARGEST_POWER: u64 = 300;

/// What does not depend on the weight.
pub(crate) struct TraceFormula<'a> {
    disc: &'a Disc,
    /// For each n, every t with six times its inner sum.
    terms: Vec<(u64, Vec<(u64, i64)>)>,
}

impl<'a> TraceFormula<'a> {
    pub fn new(disc: &'a Disc) -> Self {
        let p = disc.p();
        let powers =
            std::iter::successors(Some(p), |n| Some(n * p).filter(|&n| n <= LARGEST_POWER));
        let terms = |n: u64| {
            let traces = (1..).take_while(|t| t * t < 4 * n).filter(|t| t % p != 0);
            let sum = |t| {
                let classes = class_numbers(4 * n - t * t).into_iter();
                classes.map(|(content, count)| count * over_roots(disc, t, n, content)).sum()
            };
            (n, traces.map(|t| (t, sum(t))).collect())
        };
        Self { disc, terms: powers.map(terms).collect() }
    }

    /// The traces of U_p, U_p², … modulo p^digits.
    fn traces(&self, weight: i64, digits: u32) -> Vec<Integer> {
        // Two more digits allow for the division by six.
        let (p, six) = (self.disc.p(), Integer::from(6));
        let modulus = Integer::power(p, digits + 2);
        let inverse = |unit: &Integer| unit.inverse_mod(&modulus).expect("p does not divide t");
        let term = |n: u64, &(t, count): &(u64, i64)| {
            let polynomial = Polynomial::new(&[n.into(), -Integer::from(t), Integer::ONE]);
            let root = lift_root(&polynomial, (t % p).into(), p, digits + 2);
            let base = if weight < 1 { inverse(&root) } else { root.clone() };
            let power = base.pow_mod(&weight.abs_diff(1).into(), &modulus);
            power * inverse(&(Integer::from(t) - &root - &root)) * Integer::from(count)
        };
        let wild = Integer::from(if p <= 3 { p } else { 1 });
        let tame = inverse(&six.div_rem(&wild).0);
        let trace = |(n, terms): &(u64, Vec<_>)| {
            let sum: Integer = terms.iter().map(|each| term(*n, each)).sum();
            (sum * &tame).modulo(&modulus).div_rem(&wild).0.modulo(&Integer::power(p, digits))
        };
        self.terms.iter().map(trace).collect()
    }

    /// Whether a series has the right traces.
    pub fn holds_for_series(&self, series: &FredholmSeries) -> bool {
        let constants = |all: &[Integer]| -> Vec<_> {
            let constant =
                |c| Series::new(self.disc.p(), series.precision, std::slice::from_ref(c));
            all.iter().take(self.terms.len() + 1).map(constant).collect()
        };
        let traces = self.traces(series.weight, series.precision);
        obeys_newton(&constants(&series.coefficients), &constants(&traces))
    }

    /// The same in every digit of a family, whose traces are interpolated.
    pub fn holds_for_family(&self, family: &FredholmFamily) -> bool {
        let (disc, precision) = (self.disc, family.precision());
        let nodes =
            Nodes::new(disc.p(), &(disc.weight_class() - 2).into(), disc.period(), precision);
        let weights =
            (0..precision.into()).map(|node: u64| disc.weight_class() + node * disc.period());
        let all: Vec<_> =
            weights.map(|k| self.traces(k as i64, nodes.ring().precision())).collect();
        let values = Matrix::from_fn(nodes.ring(), all.len(), self.terms.len(), |node, m| {
            all[node][m].clone()
        });
        let traces = nodes.interpolate(&values, precision);
        traces.is_ok_and(|traces| obeys_newton(&family.coefficients, &traces))
    }
}

/// Newton's identities: m c_m + Σ c_i Tr U^(m − i) = 0, over i < m.
fn obeys_newton(coefficients: &[Series], traces: &[Series]) -> bool {
    (1..=traces.len()).all(|m| {
        let factor = Series::new(traces[0].p(), traces[0].precision(), &[(m as u64).into()]);
        let others = traces[..m].iter().rev().chain([&factor]);
        let terms = coefficients.iter().zip(others).map(|(c, other)| c.mul(other));
        terms.reduce(|sum, term| sum.add(&term)).is_some_and(|sum| sum.is_zero())
    })
}

/// For each content, six times the number of reduced forms of discriminant −`size`. A form with
/// four or six automorphisms counts a half or a third.
fn class_numbers(size: u64) -> BTreeMap<u64, i64> {
    let mut counts = BTreeMap::new();
    for a in (1..).take_while(|a| 3 * a * a <= size) {
        for b in (0..=a).filter(|b| (b * b + size).is_multiple_of(4 * a)) {
            let c = (b * b + size) / (4 * a);
            *counts.entry(a.gcd(&b).gcd(&c)).or_default() += match () {
                () if c < a => continue,
                () if a == c && b == a => 2,
                () if a == c && b == 0 => 3,
                // Only otherwise is the form with −b reduced too.
                () if a == c || b == a || b == 0 => 6,
                () => 12,
            };
        }
    }
    counts
}

/// μ(t, f), summed over the characters of the orbit.
fn over_roots(disc: &Disc, t: u64, n: u64, content: u64) -> i64 {
    let (level, character) = (disc.level(), disc.orbit().character());
    let (common, order) = (level.gcd(&content), character.order());
    let roots = (1..=level).filter(|x| (x * x + n).abs_diff(t * x).is_multiple_of(level * common));
    let sum: i64 = roots
        .filter_map(|x| character.exponent(x as i64))
        .map(|exponent| ramanujan_sum(order, exponent))
        .sum();
    sum * (gamma0_index(level) / gamma0_index(level / common)) as i64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::CharacterOrbit;
    use crate::overconvergent::{fredholm_family, fredholm_series};

    #[test]
    fn it_agrees_with_the_katz_basis_and_sees_the_last_digit() {
        let mut tried = 0;
        for (p, level) in [(2, 1), (2, 7), (2, 9), (3, 1), (3, 4), (3, 8), (5, 4), (5, 9), (7, 5)] {
            for (orbit, weight) in CharacterOrbit::all(level).iter().flat_map(|o| [(o, -3), (o, 2)])
            {
                let Ok(disc) = Disc::new(p, weight, orbit.clone()) else { continue };
                let (formula, label) = (TraceFormula::new(&disc), disc.label());
                let mut series = fredholm_series(&disc, weight, 5, &|| false).unwrap();
                assert!(formula.holds_for_series(&series), "{label}");
                let family = fredholm_family(&disc, 3, &|| false).unwrap();
                assert!(formula.holds_for_family(&family), "{label}");
                series.coefficients.push(Integer::ZERO);
                series.coefficients[1] += &Integer::power(p, 4);
                assert!(!formula.holds_for_series(&series), "{label}");
                tried += 1;
            }
        }
        assert!(tried > 20);
    }
}
