//! What is known of a space, and the identities that it must satisfy.

use super::hecke::tower::{Operator, Tower};
use super::multimodular::field::Field;
use super::symbols::manin::Manin;
use super::{ExactNewform, HeckePolynomials, MAX_FIELD_DEGREE, Newform, Part, Space};
use crate::arith::letters;
use crate::flint::Integer;
use crate::work::{Result, Stop};

/// Up to this l k², modular symbols check what Miller's basis gave in about a second.
const LEVEL_ONE_SYMBOLS: u64 = 60_000_000;

#[derive(Debug, Clone, Default)]
pub(crate) struct Results {
    pub(crate) maeda: bool,
    /// By increasing prime.
    pub(crate) polynomials: Vec<(u64, HeckePolynomials)>,
    pub(crate) newforms: Option<Vec<Traces>>,
    /// The newforms of small dimension, with their labels.
    pub(crate) fields: Option<Vec<(String, ExactNewform)>>,
}

/// A newform orbit by its traces.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Traces {
    pub(crate) label: String,
    pub(crate) dimension: usize,
    /// Of a_1, a_2, ….
    pub(crate) traces: Vec<Integer>,
}

impl Traces {
    pub(crate) fn of(form: &Newform) -> Self {
        Self { label: form.label(), dimension: form.dimension(), traces: form.traces().to_vec() }
    }
}

impl Results {
    /// The identities between the results that fail.
    pub(crate) fn faults(&self, space: &Space) -> Vec<String> {
        let mut faults = Vec::new();
        let mut expect = |holds: bool, fault: String| faults.extend((!holds).then_some(fault));
        for (ell, polynomials) in &self.polynomials {
            let [full, cuspidal, new] = Part::ALL.map(|part| polynomials.on(part));
            let fits = |part| polynomials.on(part).degree() == space.rational_dimension(part);
            expect(
                Part::ALL.into_iter().all(fits),
                format!("a polynomial of T_{ell} has the wrong degree"),
            );
            let nested = full.remainder(cuspidal).coefficients().is_empty()
                && cuspidal.remainder(new).coefficients().is_empty();
            expect(nested, format!("the polynomials of T_{ell} do not divide each other"));
            let trace = |form: &Traces| form.traces.get(*ell as usize - 1).cloned();
            let forms = self.newforms.as_ref().filter(|_| new.degree() > 0);
            if let Some(sum) = forms.and_then(|all| all.iter().map(trace).sum::<Option<Integer>>())
            {
                let fault = format!("the newforms' a_{ell} do not add up to the trace of T_{ell}");
                expect(-sum == new.coefficient(new.degree() - 1), fault);
            }
        }
        if let Some(forms) = &self.newforms {
            let total: usize = forms.iter().map(|form| form.dimension).sum();
            let first =
                |form: &Traces| form.traces.first() == Some(&(form.dimension as u64).into());
            let add_up = total == space.rational_dimension(Part::New) && forms.iter().all(first);
            expect(add_up, "the stored dimensions of the newforms are wrong".to_owned());
            let sorted = forms.is_sorted_by_key(|form| &form.traces);
            let is_named =
                |(at, form): (_, &Traces)| form.label == format!("{space}.{}", letters(at));
            let sorted = sorted && forms.iter().enumerate().all(is_named);
            expect(sorted, "the newforms are not labelled in the order of their traces".to_owned());
            expect(
                !self.maeda || forms.len() == 1,
                "Maeda's conjecture is marked as proved, but there are several orbits".to_owned(),
            );
        }
        faults.extend(self.faults_of_fields(space));
        faults
    }

    fn faults_of_fields(&self, space: &Space) -> Vec<String> {
        let (Some(forms), Some(fields)) = (&self.newforms, &self.fields) else { return Vec::new() };
        let small = forms.iter().filter(|form| form.dimension <= MAX_FIELD_DEGREE);
        let stored = fields.iter().map(|(label, exact)| (label, exact.polynomial.degree()));
        if !stored.eq(small.clone().map(|form| (&form.label, form.dimension))) {
            return vec!["the coefficient fields do not match the newforms".to_owned()];
        }
        let fault = |(form, (label, exact)): (&Traces, &(String, ExactNewform))| {
            let fault = exact.fault(space, &form.traces, &self.polynomials)?;
            Some(format!("{label} is wrong: {fault}"))
        };
        small.zip(fields).filter_map(fault).collect()
    }
}

impl Space {
    /// Whether `polynomials` are right modulo a prime that no computation uses. In level one the
    /// check is by modular symbols, unless the weight is too high for those.
    pub(crate) fn confirms(
        &self,
        ell: u64,
        polynomials: &HeckePolynomials,
        stop: Stop,
    ) -> Result<bool> {
        if self.dimension(Part::Full) == 0 {
            return Ok(polynomials.on(Part::Full).degree() == 0);
        }
        let (mut tower, operator) = (Tower::new(self, stop)?, Operator::hecke(ell));
        let (level, weight, order) = (self.level(), self.weight(), tower.primes.root_order);
        if ell * u64::from(weight).pow(2) <= LEVEL_ONE_SYMBOLS && weight <= 1200 {
            for new_space in tower.new_spaces.iter_mut().filter(|new_space| new_space.level == 1) {
                new_space.manin = Some(Manin::new(1, weight, &self.character, order));
            }
        }
        let Some(field) = Field::with_roots(order).next_back() else { return Ok(false) };
        let [mut eisenstein, mut old, mut new] = [(); 3].map(|()| Vec::new());
        for place in tower.primes.places(field) {
            eisenstein.push(tower.eisenstein(level, false, &operator, &place)?);
            if !tower.new_spaces.is_empty() {
                let (new_spaces, top) = tower.climb(level, &operator, &place)?;
                old.push(tower.old(level, &new_spaces, &operator, &place));
                new.extend((self.dimension(Part::New) > 0).then_some(top.new));
            }
        }
        let [eisenstein, old, new] = [eisenstein, old, new].map(|all| field.product(&all));
        let cuspidal = &old * &new;
        let expected = [&cuspidal * &eisenstein, cuspidal, new];
        Ok(Part::ALL.into_iter().zip(expected).all(|(part, expected)| {
            field.reduce_polynomial(polynomials.on(part)).coefficients() == expected.coefficients()
        }))
    }
}
