//! A newform's coefficients in its own field, from their traces against the powers of θ.

use std::slice;

use super::number_field::{NumberField, coordinates};
use super::small_generator::{Candidate, small_generator};
use crate::classical::hecke::tower::Tower;
use crate::classical::space::check_terms;
use crate::classical::{MAX_TERMS, Newform, Space};
use crate::flint::{Fraction, Integer, Polynomial};
use crate::work::{Result, Stop, failed, invalid};

/// The largest dimension of a newform that gets its field, as in the LMFDB. The coordinates of one
/// coefficient grow with the cube of the dimension.
pub const MAX_FIELD_DEGREE: usize = 20;
/// The generator is first sought among this many coefficients, however many are asked for.
const SEARCHED_TERMS: usize = 30;

/// A newform with coefficients in the number field that they generate.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactNewform {
    /// The monic minimal polynomial of a small integral generator a of the field, which depends on
    /// the newform alone. It is x for a rational form.
    pub polynomial: Polynomial,
    /// The coordinates of a_1, a_2, … on 1, a, a², …, as many for each as the degree.
    pub coefficients: Vec<Vec<Fraction>>,
}

impl ExactNewform {
    fn rational<'a>(coefficients: impl Iterator<Item = &'a Integer>) -> Self {
        Self {
            polynomial: Polynomial::new(&[Integer::ZERO, Integer::ONE]),
            coefficients: coefficients.map(|a| vec![Fraction::from(a.clone())]).collect(),
        }
    }
}

impl Newform {
    /// Its coefficient field and its first `count` coefficients, if its dimension is at most 20.
    ///
    /// ```
    /// let form = hidadb::classical::Newform::from_label("37.2.b.a", &|| false)?;
    /// let exact = form.exact(2, &|| false)?;
    /// assert_eq!(exact.polynomial.coefficients(), [1, 0, 1].map(Into::into));
    /// let a_2: Vec<_> = exact.coefficients[1].iter().map(ToString::to_string).collect();
    /// assert_eq!(a_2, ["0", "2"]); // 2i.
    /// # Ok::<(), hidadb::Error>(())
    /// ```
    pub fn exact(&self, count: usize, stop: Stop) -> Result<ExactNewform> {
        match self.space().exact_newforms(slice::from_ref(self), count, stop)?.pop() {
            Some((_, exact)) => Ok(exact),
            None => invalid(format!(
                "{} has dimension {}, and the limit for exact coefficients is {MAX_FIELD_DEGREE}",
                self.label(),
                self.dimension()
            )),
        }
    }
}

impl Space {
    /// Those of `forms` whose dimension is within the limit, with their labels. The forms come from
    /// one call of [`Space::newforms`].
    pub(crate) fn exact_newforms(
        &self,
        forms: &[Newform],
        count: usize,
        stop: Stop,
    ) -> Result<Vec<(String, ExactNewform)>> {
        check_terms(count)?;
        let small = forms.iter().filter(|form| form.dimension() <= MAX_FIELD_DEGREE);
        let is_known = |form: &Newform| form.dimension() == 1 && form.traces().len() >= count;
        let unknown: Vec<_> = small.clone().filter(|form| !is_known(form)).collect();
        let mut found = Vec::new();
        if let Some(powers) = unknown.iter().map(|form| form.dimension()).max() {
            let (tower, terms) = (Tower::new(self, stop)?, count.max(SEARCHED_TERMS) + 1);
            let orbits: Vec<_> = unknown.iter().map(|form| form.orbit.clone()).collect();
            let all = tower.traces(&unknown[0].generator, &orbits, terms, powers)?;
            for (form, traces) in unknown.iter().zip(all) {
                let rows: Vec<_> = traces.chunks(powers).map(|t| &t[..form.dimension()]).collect();
                found.push(tower.exact(form, &rows, count)?);
            }
        }
        let mut found = found.into_iter();
        let exact = |form: &Newform| match is_known(form) {
            true => (form.label(), ExactNewform::rational(form.traces().iter().take(count))),
            false => (form.label(), found.next().expect("each of the others was found")),
        };
        Ok(small.map(exact).collect())
    }
}

impl Tower<'_> {
    /// From ζ, a_1, a_2, …, each as its traces against the powers of θ.
    fn exact(&self, form: &Newform, elements: &[&[Integer]], count: usize) -> Result<ExactNewform> {
        let (wanted, degree) = (&elements[1..count + 1], form.dimension());
        if degree == 1 {
            return Ok(ExactNewform::rational(wanted.iter().map(|traces| &traces[0])));
        }
        let minimal = self.minimal_polynomial(&form.generator, &form.orbit)?;
        let field = NumberField { polynomial: &minimal, one: elements[1], primes: &self.primes };
        let generator = self.field_generator(form, elements, &field)?;
        let bits = self.space.coefficient_bits(count) + (degree - 1) as f64 * generator.bits();
        let traces = match count {
            0 => Vec::new(),
            _ => field.traces_against(wanted, &generator.element, degree, bits)?,
        };
        let coefficients = coordinates(&traces, &generator.polynomial, self.primes.stop)?;
        Ok(ExactNewform { polynomial: generator.polynomial, coefficients })
    }

    /// ζ if that generates the field, and otherwise what ζ and the first coefficients give.
    fn field_generator(
        &self,
        form: &Newform,
        known: &[&[Integer]],
        field: &NumberField,
    ) -> Result<Candidate> {
        let mut last = if form.dimension() == self.space.degree() { 0 } else { SEARCHED_TERMS };
        let mut multiples = 1;
        while last <= MAX_TERMS {
            let elements: Vec<_> = match known.get(..=last) {
                Some(first) => first.iter().map(|element| element.to_vec()).collect(),
                None => {
                    let (orbit, degree) = (slice::from_ref(&form.orbit), form.dimension());
                    let traces = self.traces(&form.generator, orbit, last + 1, degree)?;
                    traces[0].chunks(degree).map(<[_]>::to_vec).collect()
                }
            };
            let bits = (0_usize..).map(|n| self.space.coefficient_bits(n));
            if let Some(found) = small_generator(elements.into_iter().zip(bits), multiples, field)?
            {
                return Ok(found);
            }
            (last, multiples) = (2 * last + SEARCHED_TERMS, multiples + 1);
        }
        Err(failed("the coefficients of a newform generate its field"))
    }
}
