//! The eigenforms of each family in one weight, in the order of their letters.

use super::fields::generator::canonical;
use super::fields::order::Component;
use super::fields::valuation_ring::ValuationRing;
use super::operators::Operators;
use crate::flint::Integer;
use crate::hida::chi_part::{ChiPart, FamilyPlan};
use crate::hida::failure::{Attempt, Failure};
use crate::hida::families::characteristic_series::cusp_forms;
use crate::hida::families::splitting::Localisation;
use crate::hida::ordinary::module::{Operation, OrdinaryModule, Subquotient};
use crate::padic::{Echelon, Matrix};
use crate::work::Result;

/// One eigenform, with all the digits that the working precision leaves.
pub struct Form {
    /// The position of its family in the χ-part, and its own among that family's eigenforms.
    pub family: usize,
    pub position: usize,
    /// The integers of its field, in the powers of θ that all results use.
    pub field: ValuationRing,
    /// Its field as a part of the Hecke algebra, in the powers of some other generator.
    component: Component,
    /// Takes coordinates from `component` to `field`.
    to_field: Matrix,
    /// The family's cuspidal quotient.
    pub quotient: Subquotient,
    /// An eigenvector in that, and a coordinate of it that is 1.
    pub vector: Matrix,
    coordinate: usize,
    /// A dual eigenvector that does not vanish on `vector`, if one was asked for.
    pub dual: Option<Matrix>,
    /// The unit root.
    pub a_p: Matrix,
    /// Its coefficients at the pivots, and their traces.
    pub at_pivots: Matrix,
    traces: Matrix,
}

/// The eigenforms of all families, by family. `with_duals` asks for their dual eigenvectors.
pub fn decompose(
    chi_part: &ChiPart<'_>,
    ordinary: &OrdinaryModule<'_>,
    localisations: &[Localisation],
    with_duals: bool,
) -> Attempt<Vec<Form>> {
    let (mut cuspidal, mut in_module) = (Vec::new(), Vec::new());
    for (localisation, plan) in localisations.iter().zip(&chi_part.families) {
        let forms = cusp_forms(ordinary, localisation, plan.cuspidal_rank)?;
        in_module.push(forms.basis().mul(localisation.cuspidal.top.basis()));
        cuspidal.push(forms);
    }
    let new_parts = chi_part.old_forms.new_parts(ordinary, &in_module)?;
    let mut all = Vec::new();
    for (family, new) in new_parts.iter().enumerate().filter(|(_, new)| new.rank() > 0) {
        let (plan, quotient) = (&chi_part.families[family], &localisations[family].cuspidal);
        let fibre = FamilyFibre { ordinary, family, plan, quotient, with_duals };
        all.extend(sorted(fibre.forms([&cuspidal[family], new])?)?);
    }
    Ok(all)
}

struct FamilyFibre<'a> {
    ordinary: &'a OrdinaryModule<'a>,
    family: usize,
    plan: &'a FamilyPlan,
    quotient: &'a Subquotient,
    with_duals: bool,
}

impl FamilyFibre<'_> {
    fn forms(&self, parts: [&Echelon; 2]) -> Attempt<Vec<Form>> {
        let Self { ordinary, family, plan, quotient, with_duals } = *self;
        let cusp_basis = plan.cusp_basis.as_ref().expect("eigenforms need pivots");
        cusp_basis.settle_pivots(ordinary, quotient, plan.cuspidal_rank)?;
        let operators = Operators::on(ordinary, quotient, plan)?;
        let form = |component: Component| {
            let (vector, coordinate) = operators.eigenvector(&component)?;
            let eigenvalues = |indices: &[u64]| -> Result<Matrix> {
                Ok(ordinary.hecke_forms(indices, quotient, &[coordinate])?.mul(&vector))
            };
            let at_pivots = eigenvalues(cusp_basis.pivots())?;
            let (field, to_field) = canonical(&component.integers, &at_pivots)?;
            let dual = with_duals.then(|| operators.dual_eigenvector(&component, coordinate));
            Ok(Form {
                family,
                position: 0,
                dual: dual.transpose()?.map(|dual| dual.mul(&to_field)),
                a_p: eigenvalues(&[ordinary.level.p])?.mul(&to_field),
                traces: component.integers.traces(&at_pivots),
                at_pivots: at_pivots.mul(&to_field),
                vector: vector.mul(&to_field),
                quotient: quotient.clone(),
                field,
                component,
                to_field,
                coordinate,
            })
        };
        operators.components(parts, ordinary.observer)?.into_iter().map(form).collect()
    }
}

/// By degree, then by the traces modulo p, modulo p², and so on. Modulo p every T_n is a combination
/// of the pivots up to n, so two sequences of traces first differ at a pivot.
fn sorted(mut forms: Vec<Form>) -> Attempt<Vec<Form>> {
    let precision = forms.iter().map(|form| form.traces.precision()).min().unwrap_or(0);
    let key = |form: &Form| -> (usize, Vec<Vec<Integer>>) {
        let residues = (1..=precision).map(|digits| form.traces.with_precision(digits).entries());
        (form.field.degree(), residues.collect())
    };
    forms.sort_by_cached_key(key);
    if forms.windows(2).any(|pair| key(&pair[0]) == key(&pair[1])) {
        return Err(Failure::NeedsDigits(1));
    }
    forms.iter_mut().enumerate().for_each(|(position, form)| form.position = position);
    Ok(forms)
}

impl Form {
    /// A row a_n for each of `indices`, given the ordinary module in which the form was found.
    pub fn coefficients(&self, ordinary: &OrdinaryModule<'_>, indices: &[u64]) -> Result<Matrix> {
        Ok(ordinary.hecke_forms(indices, &self.quotient, &[self.coordinate])?.mul(&self.vector))
    }

    /// The root of unity ζ^`power` in its field.
    pub fn zeta_power(&self, ordinary: &OrdinaryModule<'_>, power: usize) -> Result<Matrix> {
        let form =
            ordinary.quotient_forms(&[Operation::Zeta], &self.quotient, &[self.coordinate])?;
        Ok(self.field.powers(&form.mul(&self.vector), power + 1).row(power))
    }

    /// Its eigenvector, with a unit entry, in another module over its family's algebra.
    pub fn eigenvector(&self, operators: &Operators) -> Attempt<Matrix> {
        Ok(operators.eigenvector(&self.component)?.0.mul(&self.to_field))
    }
}
