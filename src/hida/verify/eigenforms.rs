//! Eigenforms against their families, and against what the theory says of each.

use num_integer::Integer as _;

use crate::arith::{Primitive, dimensions};
use crate::flint::{Integer, Polynomial};
use crate::hida::eigenforms::fields::valuation_ring::ValuationRing;
use crate::hida::eigenforms::specialisation::Specialisation;
use crate::hida::{
    CmField, Eigenform, EigenformLSeries, EigenformRequest, Family, Part, Results, Space,
};
use crate::padic::{Matrix, Nodes, Ring, class_count, teichmuller, weight_point};

/// Checks those of `forms` that have `weight`. They are to be all the eigenforms of the space in that
/// weight, or of the one family at `position`.
pub fn eigenforms(
    space: &Space,
    results: &Results,
    (weight, position): (u64, Option<usize>),
    forms: &[Eigenform],
) -> Vec<String> {
    let is_meant = |family: usize| position.is_none_or(|position| position == family);
    let families: Vec<_> =
        results.families.iter().filter(|family| is_meant(family.position)).collect();
    let forms: Vec<_> =
        forms.iter().filter(|form| form.weight == weight && is_meant(form.family)).collect();
    let mut faults = if position.is_none() { counts(space, weight, &forms) } else { Vec::new() };
    if forms.iter().any(|form| families.iter().all(|family| family.position != form.family)) {
        faults.push(format!("an eigenform of weight {weight} has no family"));
    }
    for family in families {
        let mut checks = Vec::new();
        for form in forms.iter().filter(|form| form.family == family.position) {
            match Check::new(space, family, form) {
                Some(check) => checks.push(check),
                None => faults.push(format!("{}: θ does not give its field", form.label(space))),
            }
        }
        let label = space.family_label(family.position);
        let own = fibre(family, &checks).into_iter();
        faults.extend(own.map(|fault| format!("{label} in weight {weight}: {fault}")));
        for check in checks {
            let label = check.form.label(space);
            faults.extend(check.faults().into_iter().map(|fault| format!("{label}: {fault}")));
        }
    }
    faults
}

/// The levels, and how many forms are new at p or have complex multiplication.
fn counts(space: &Space, weight: u64, forms: &[&Eigenform]) -> Vec<String> {
    let count = |test: &dyn Fn(&Eigenform) -> bool| -> usize {
        forms.iter().filter(|form| test(form)).map(|form| form.field.degree()).sum()
    };
    let request = EigenformRequest::new(space.clone(), weight, 1);
    let (whole, size) = (space.level() * request.wild_level(), space.orbit().size() as usize);
    let new_at_p = match (request.teichmuller_power(), weight) {
        (0, 2) => size * dimensions::new(whole, 2, &Primitive::of(space.orbit().character())),
        (0, _) => 0,
        _ => count(&|_| true),
    };
    let mut faults = Vec::new();
    if count(&|form| form.level == whole) != new_at_p
        || count(&|form| form.level != space.level()) != new_at_p
    {
        faults.push(format!("the eigenforms of weight {weight} have the wrong levels"));
    }
    if count(&|form| form.has_cm)
        != size * CmField::all(space).iter().map(|field| field.count).sum::<usize>()
    {
        faults.push(format!("the wrong number of eigenforms of weight {weight} have CM"));
    }
    faults
}

/// The eigenforms of one family together.
fn fibre(family: &Family, checks: &[Check<'_>]) -> Vec<String> {
    if checks.iter().map(|check| check.field.degree()).sum::<usize>() != family.ranks.new {
        return vec!["the degrees of the eigenforms do not add up to the new rank".into()];
    }
    let mut faults = Vec::new();
    let is_numbered = (0..).zip(checks).all(|(at, check)| check.form.position == at);
    if !is_numbered || !checks.is_sorted_by_key(Check::sorting_key) {
        faults.push("the letters of the eigenforms are out of order".into());
    }
    let Some(first) = checks.first() else { return faults };
    let is_stored = |ell: u64| checks.iter().all(|check| ell as usize <= check.coefficients.rows());
    for polynomial in family.polynomials.iter().filter(|f| f.part == Part::New && is_stored(f.ell))
    {
        let expected = first.point.values(&polynomial.coefficients);
        let factor = |check: &Check<'_>| {
            let a_ell = check.coefficients.row(polynomial.ell as usize - 1);
            check.field.multiplication(&a_ell).charpoly()
        };
        let product =
            checks.iter().fold(Polynomial::one(), |product, check| &product * &factor(check));
        let product = Matrix::from_fn(first.coefficients.ring(), 1, expected.cols(), |_, power| {
            product.coefficient(power)
        });
        if !product.sub(&expected).is_zero() {
            faults
                .push(format!("the a_{} are not the roots of the new polynomial", polynomial.ell));
        }
    }
    faults
}

struct Check<'a> {
    space: &'a Space,
    point: Specialisation<'a>,
    form: &'a Eigenform,
    field: ValuationRing,
    /// A row for each n.
    coefficients: Matrix,
}

impl<'a> Check<'a> {
    /// `None` unless the polynomial gives the integers of a field as it is described.
    fn new(space: &'a Space, family: &'a Family, form: &'a Eigenform) -> Option<Self> {
        let ring = Ring::new(space.p(), form.precision);
        let field = ValuationRing::new(
            form.field.polynomial.clone(),
            ring.with_precision(form.precision + 1),
        )?;
        let coefficients =
            Matrix::from_fn(ring, form.coefficients.len(), field.degree(), |n, power| {
                form.coefficients[n][power].clone()
            });
        let fits = field.ramification_index as usize == form.field.ramification_index
            && form.field.residue_degree().is_multiple_of(family.residue_degree);
        let stored = family.pivots.iter().filter(|&&pivot| pivot as usize <= coefficients.rows());
        let at_pivots = coefficients.select_rows(stored.map(|&pivot| pivot as usize - 1));
        let point = Specialisation { family, weight: form.weight, at_pivots };
        fits.then_some(Self { space, point, form, field, coefficients })
    }

    fn sorting_key(&self) -> (usize, Vec<Vec<Integer>>) {
        let traces = self.field.traces(&self.coefficients);
        let residues =
            (1..=traces.precision()).map(|digits| traces.with_precision(digits).entries());
        (self.field.degree(), residues.collect())
    }

    fn faults(&self) -> Vec<String> {
        let (mut faults, point) = (Vec::new(), &self.point);
        if point.at_pivots.rows() < point.family.pivots.len() {
            return vec!["its q-expansion ends before the last pivot".into()];
        }
        if self.coefficients.row(0) != self.field.one().with_precision(self.form.precision)
            || !self.expansion_agrees()
        {
            faults.push("its q-expansion is not one of its family's".into());
        }
        if let (Some(own), Some(expected)) = (&self.form.l_invariant, point.l_invariant())
            && own.iter().zip(&expected).any(|(own, value)| !(own - value).is_zero())
        {
            faults.push("its L-invariant is not that of its family".into());
        }
        for series in &self.form.l_series {
            let claims = [
                (self.series_agrees(series), "is not that of its family"),
                (self.has_its_invariants(series), "does not have its μ and λ"),
                (self.has_functional_equation(series), "fails its functional equation"),
            ];
            for (_, fault) in claims.into_iter().filter(|(holds, _)| !holds) {
                faults.push(format!("branch {}, twist {} {fault}", series.branch, series.twist));
            }
        }
        faults
    }

    fn expansion_agrees(&self) -> bool {
        let Specialisation { family, at_pivots, .. } = &self.point;
        let Some(terms) = family.q_expansions.iter().map(Vec::len).min() else { return true };
        let terms = terms.min(self.coefficients.rows());
        let basis: Vec<_> =
            family.q_expansions.iter().map(|form| self.point.values(&form[..terms])).collect();
        let expected = Matrix::stack(&basis).transpose().mul(at_pivots);
        expected.sub(&self.coefficients.select_rows(0..terms)).is_zero()
    }

    fn series_agrees(&self, series: &EigenformLSeries) -> bool {
        let expected = self.point.l_series((series.branch, series.twist)).unwrap_or_default();
        series.coordinates.iter().zip(expected).all(|(own, expected)| {
            own.truncated(expected.precision()) == expected.truncated(own.precision())
        })
    }

    /// Whether the stored digits allow the invariants that are said to be proved.
    fn has_its_invariants(&self, series: &EigenformLSeries) -> bool {
        let Some(found) = series.invariants.as_ref().filter(|found| found.proved) else {
            return true;
        };
        let (p, index) = (self.space.p(), self.field.ramification_index);
        let scaled =
            (found.mu.numerator() * &Integer::from(index)).exact_div(found.mu.denominator());
        let Some(mu) = scaled.and_then(|mu| u32::try_from(mu.to_i64()?).ok()) else { return false };
        let least = mu.saturating_add(if p == 2 { index } else { 0 });
        let precision = series.coordinates[0].precision();
        (0..precision).all(|power| {
            let (ring, all) = (Ring::new(p, precision - power), &series.coordinates);
            let term = |_, at: usize| all[at].coefficients()[power as usize].clone();
            let leading = self.field.leading(&Matrix::from_fn(ring, 1, all.len(), term));
            match (leading.map(|leading| leading.valuation), u64::from(power).cmp(&found.lambda)) {
                (Some(valuation), std::cmp::Ordering::Less) => valuation > least,
                (Some(valuation), std::cmp::Ordering::Equal) => valuation == least,
                (Some(valuation), std::cmp::Ordering::Greater) => valuation >= least,
                (None, order) => order.is_ne() || ring.precision() * index <= least,
            }
        })
    }

    /// That of `functional_equation.rs` in one weight, where an eigenform has a sign of its own. For
    /// p = 2 in an odd weight it would need a square root of the conductor.
    fn has_functional_equation(&self, series: &EigenformLSeries) -> bool {
        let (space, p, kappa) = (self.space, self.space.p(), self.form.weight - 2);
        let applies = space.orbit().character().order() == 1
            && series.twist.unsigned_abs().gcd(&space.level()) == 1
            && (p > 2 || kappa.is_even());
        let (first, count) = (space.weight_class() - 2, class_count(p));
        let key = ((first + count - series.branch % count) % count, series.twist);
        let dual = self.form.l_series.iter().find(|each| (each.branch, each.twist) == key);
        let Some(dual) = dual.filter(|_| applies) else { return true };

        let precision = series.coordinates[0].precision().min(dual.coordinates[0].precision());
        let nodes = Nodes::new(p, &Integer::ZERO, 1, precision);
        let (ring, modulus) = (nodes.ring(), nodes.ring().modulus());
        let conductor = space.level() as i64 * series.twist * series.twist;
        let root = teichmuller(p, conductor, ring.precision());
        let one_unit = Integer::from(conductor) * root.pow_mod(&(count - 1).into(), &modulus);
        let constant = root.pow_mod(&(first / 2 + count - series.branch % count).into(), &modulus);
        // The order of a one-unit divides the modulus, which is odd wherever κ is.
        let half =
            (Integer::from(kappa) + &modulus * &Integer::from(kappa % 2)).div_rem(&2.into()).0;
        let values = Matrix::from_fn(ring, precision as usize, dual.coordinates.len(), |s, at| {
            let s = Integer::from(s as u64);
            let point = weight_point(p, &(Integer::from(kappa) - &s), ring.precision());
            let value =
                Polynomial::new(dual.coordinates[at].coefficients()).evaluate_mod(&point, &modulus);
            value * one_unit.pow_mod(&(&half - &s).modulo(&modulus), &modulus) * &constant
        });
        let own: Vec<_> = series.coordinates.iter().map(|each| each.truncated(precision)).collect();
        [values.neg(), values]
            .iter()
            .any(|values| nodes.interpolate(values, precision).is_ok_and(|found| found == own))
    }
}
