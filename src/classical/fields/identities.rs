//! What an exact q-expansion must satisfy. The identities are checked modulo one large prime, since
//! the denominators make exact products slow.

use super::exact::ExactNewform;
use crate::classical::multimodular::field::Field;
use crate::classical::{HeckePolynomials, Part, Space};
use crate::flint::{Fraction, Integer, ResiduePolynomial, factor};

impl ExactNewform {
    /// The coefficients as polynomials over `field`, unless it divides a denominator.
    fn reduced(&self, field: Field) -> Option<Vec<ResiduePolynomial>> {
        let residue = |number: &Fraction| {
            let below = number.denominator().residue(field.q);
            let above = number.numerator().residue(field.q);
            (below != 0).then(|| field.mul(above, field.inverse(below)))
        };
        let element = |coordinates: &Vec<Fraction>| {
            Some(field.polynomial(&coordinates.iter().map(residue).collect::<Option<Vec<_>>>()?))
        };
        self.coefficients.iter().map(element).collect()
    }

    /// The first thing that is wrong with it, given its `traces` and polynomials of its space.
    pub(crate) fn fault(
        &self,
        space: &Space,
        traces: &[Integer],
        polynomials: &[(u64, HeckePolynomials)],
    ) -> Option<String> {
        let degree = self.polynomial.degree();
        if !matches!(self.polynomial.factor()[..], [(_, 1)]) {
            return Some("the polynomial of its field is reducible".to_owned());
        }
        let mut fields = Field::with_roots(2).rev();
        let (field, all) = fields.find_map(|field| Some((field, self.reduced(field)?)))?;
        let modulus = field.reduce_polynomial(&self.polynomial);
        let (sums, one) = (modulus.power_sums(degree), field.polynomial(&[1]));
        let product = |a: &ResiduePolynomial, b: &ResiduePolynomial| (a * b).div_rem(&modulus).1;
        let a = |n: u64| &all[n as usize - 1];

        let has_trace = |(element, trace): (&ResiduePolynomial, &Integer)| {
            field.dot(element.coefficients(), sums.coefficients()) == trace.residue(field.q)
        };
        if let Some(at) = all.iter().zip(traces).position(|pair| !has_trace(pair)) {
            return Some(format!("its a_{} does not have the stored trace", at + 1));
        }

        // a_l² − a_(l²) is χ(l) l^(k − 1).
        let determinant = |ell: u64| &product(a(ell), a(ell)) - a(ell * ell);
        let is_determinant = |ell: u64| {
            let (value, order) = (determinant(ell), space.character.order());
            if space.level().is_multiple_of(ell) {
                return value.is_zero();
            }
            let power = (0..order).fold(one.clone(), |power, _| product(&power, &value));
            power.coefficients() == [field.pow(ell, u64::from(space.weight() - 1) * order)]
        };
        let obeys_hecke = |n: u64| match factor(n)[..] {
            [] => a(1).coefficients() == [1],
            [(_, 1)] => true,
            [(ell, 2)] => is_determinant(ell),
            [(ell, _)] => {
                let lower = product(&determinant(ell), a(n / ell / ell));
                (&product(a(ell), a(n / ell)) - &lower).coefficients() == a(n).coefficients()
            }
            [(ell, exponent), ..] => {
                let part = ell.pow(exponent);
                product(a(part), a(n / part)).coefficients() == a(n).coefficients()
            }
        };
        if let Some(n) = (1..=all.len() as u64).find(|&n| !obeys_hecke(n)) {
            return Some(format!("its a_{n} breaks the Hecke relations"));
        }

        let is_eigenvalue = |ell: u64, polynomials: &HeckePolynomials| {
            let new = field.reduce_polynomial(polynomials.on(Part::New));
            let step =
                |value: ResiduePolynomial, &next: &u64| &product(&value, a(ell)) + &one.scale(next);
            new.coefficients().iter().rev().fold(field.polynomial(&[]), step).is_zero()
        };
        let mut stored = polynomials.iter().filter(|(ell, _)| (1..=all.len() as u64).contains(ell));
        let wrong = stored.find(|(ell, polynomials)| !is_eigenvalue(*ell, polynomials));
        wrong.map(|(ell, _)| format!("its a_{ell} is no root of the new polynomial of T_{ell}"))
    }
}
