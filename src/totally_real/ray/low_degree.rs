//! The characters `norm` and `sqrt` of Q and of real quadratic fields, with no outside program.
//!
//! Both are a plain symbol on an ideal 𝔟 with cyclic quotient and a norm that avoids some primes:
//! χ(N𝔟), or Jacobi's symbol of α in O/𝔟. All else, the conductor included, comes from moving an
//! element within its class until its ideal is of that kind.

use std::collections::HashSet;

use num_integer::Integer as _;

use super::integers::{Integers, Quotient, coordinates, least_integer, lifted, span};
use super::{CharacterDefinition, Prime, RayCharacter, Residues};
use crate::arith::{Character, Draws, divisors, valuation};
use crate::flint::{Integer, IntegerMatrix, Polynomial, PrimeField, factor};
use crate::totally_real::field::{Field, FieldElement};
use crate::totally_real::form::{Form, fundamental_part, wide};
use crate::work::{Result, Stop, invalid, poll};

/// All reduced forms of the field are listed.
const MAX_DISCRIMINANT: u64 = 1_000_000_000;

#[derive(Debug)]
enum Rule {
    Norm(Character),
    /// Of an algebraic integer.
    Sqrt(Vec<Integer>),
}

#[derive(Debug)]
pub struct Symbol {
    /// Of the field: 1 for Q. The basis is 1, ω with ω = (D mod 2 + √D) / 2.
    discriminant: u64,
    rule: Rule,
    /// The symbol is defined on norms prime to this.
    bad: Integer,
}

fn integers(discriminant: u64) -> Integers {
    let (trace, root) = ((discriminant % 2) as i64, (discriminant as f64).sqrt());
    let degree = if discriminant == 1 { 1 } else { 2 };
    let mut table = vec![IntegerMatrix::scalar(degree, &Integer::ONE)];
    let mut embeddings = vec![vec![1.0; degree]];
    if degree == 2 {
        let square = [(discriminant as i64 - trace) / 4, trace];
        table.push(IntegerMatrix::from_rows(&[lifted(&[0, 1]), lifted(&square)]));
        embeddings.push([root, -root].map(|root| (trace as f64 + root) / 2.0).to_vec());
    }
    Integers { table, embeddings, discriminant: discriminant.into() }
}

impl Symbol {
    /// `None` where the field or the character needs PARI.
    pub fn new(field: &Field, definition: &CharacterDefinition) -> Result<Option<Self>> {
        if field.degree() > 2 || matches!(definition, CharacterDefinition::Values { .. }) {
            return Ok(None);
        }
        let (discriminant, index) = match field.monic.discriminant().to_i64() {
            _ if field.degree() == 1 => (1, 1),
            Some(discriminant) => fundamental_part(discriminant as u64),
            None => return invalid("the polynomial's discriminant is over the limit of 2^63"),
        };
        if discriminant > MAX_DISCRIMINANT {
            return invalid(format!(
                "the field's discriminant {discriminant} is over the limit of {MAX_DISCRIMINANT}"
            ));
        }
        let (rule, bad) = match definition {
            CharacterDefinition::Norm(chi) => (Rule::Norm(chi.clone()), chi.modulus().into()),
            CharacterDefinition::Sqrt(FieldElement { numerator, denominator }) => {
                // The root y of y² + by + c is (−b + index · √D) / 2.
                let shift = -field.monic.coefficient(1) - Integer::from(index * (discriminant % 2));
                let y = [shift.div_rem(&2.into()).0, index.into()];
                let slope = numerator.coefficient(1);
                let alpha = [numerator.coefficient(0) + &slope * &y[0], &slope * &y[1]];
                let alpha: Vec<_> =
                    alpha[..field.degree()].iter().map(|n| n * denominator).collect();
                let norm = integers(discriminant).norm(&alpha).abs();
                (Rule::Sqrt(alpha), norm * Integer::from(2))
            }
            CharacterDefinition::Values { .. } => unreachable!("it was left to PARI"),
        };
        if bad.to_i64().is_none() {
            return invalid("the norm of the element under the root is over the limit of 2^62");
        }
        Ok(Some(Self { discriminant, rule, bad }))
    }

    fn order(&self) -> u32 {
        if let Rule::Norm(chi) = &self.rule { chi.order() as u32 } else { 2 }
    }

    /// The exponent on the ideal (β) / 𝔞, for a totally positive β in an ideal 𝔞 of norm `divisor`.
    fn on_cofactor(&self, integers: &Integers, beta: &[Integer], divisor: &Integer) -> Option<u32> {
        let norm = integers.norm(beta).div_rem(divisor).0;
        if norm.gcd(&self.bad) != Integer::ONE {
            return None;
        }
        match (&self.rule, beta) {
            (Rule::Norm(chi), _) => Some(chi.exponent(norm.residue(chi.modulus()) as i64)? as u32),
            (Rule::Sqrt(alpha), [x, y]) => {
                let omega = -(x * &y.inverse_mod(&norm)?);
                Some(((omega * &alpha[1] + &alpha[0]).kronecker(&norm) < 0).into())
            }
            (Rule::Sqrt(alpha), _) => Some((alpha[0].kronecker(&norm) < 0).into()),
        }
    }

    /// A totally positive β in `start` + `lattice` on whose cofactor the symbol is defined, and
    /// the exponent there.
    fn search(
        &self,
        integers: &Integers,
        (start, lattice): (&[Integer], &IntegerMatrix),
        divisor: &Integer,
    ) -> (Vec<Integer>, u32) {
        let (least, mut draws) = (least_integer(lattice), Draws::default());
        let omega_bound = Integer::from(self.discriminant.isqrt() + 1);
        loop {
            let step = lattice.combine(&draws.vector(start.len()));
            let mut beta: Vec<_> = step.into_iter().zip(start).map(|(x, y)| x + y).collect();
            let size: Integer = beta.iter().map(|n| n.abs() * &omega_bound).sum();
            // The size depends on the draws, and could alone fix β modulo a prime to be avoided.
            let spare = Integer::from(1 + draws.below(1 << 24));
            beta[0] += &((size.div_rem(&least).0 + spare) * &least);
            if let Some(exponent) = self.on_cofactor(integers, &beta, divisor) {
                return (beta, exponent);
            }
        }
    }

    /// The exponent on a unit modulo a multiple of the conductor.
    fn on_residue(&self, integers: &Integers, unit: &[Integer], modulus: &IntegerMatrix) -> u32 {
        self.search(integers, (unit, modulus), &Integer::ONE).1
    }

    /// The exponent on an ideal prime to the conductor, for a table of the symbol's own order
    /// over `shrink`.
    fn on_ideal(&self, field: (&Integers, &Residues), ideal: &IntegerMatrix, shrink: u32) -> u32 {
        let (zero, order) = (vec![Integer::ZERO; ideal.rows()], self.order() / shrink);
        let (beta, on_cofactor) = self.search(field.0, (&zero, ideal), &ideal.determinant());
        let on_beta = field.1.of(&beta).expect("both factors are prime to the conductor");
        (on_beta + order - on_cofactor / shrink) % order
    }

    /// Each prime ideal above `prime`, and its antiuniformiser.
    fn decompose(&self, integers: &Integers, prime: u64) -> Vec<(IntegerMatrix, Vec<Integer>)> {
        let whole = integers.rational_ideal(prime);
        let inert = || vec![(whole.clone(), integers.table[0].row(0).to_vec())];
        let Some(omega) = integers.table.get(1) else { return inert() };
        let (constant, trace) = (&omega.row(1)[0], &omega.row(1)[1]);
        let minimal = Polynomial::new(&[-constant, -trace, Integer::ONE]);
        let factors = PrimeField::new(prime).factor(&minimal);
        if factors[0].0.degree() == 2 {
            return inert();
        }
        let above = |(linear, _): &(Polynomial, usize)| {
            let ideal = span(&[whole.clone(), integers.multiplication(linear.coefficients())]);
            (ideal, vec![-(linear.coefficient(0) + trace), Integer::ONE])
        };
        factors.iter().map(above).collect()
    }

    pub fn primes_above(&self, psi: &RayCharacter, prime: u64) -> Vec<Prime> {
        let describe = |(ideal, antiuniformiser): (IntegerMatrix, Vec<Integer>)| {
            let (norm, shrink) = (ideal.determinant(), self.order() / psi.order);
            let is_ramified =
                span(&[ideal.clone(), psi.residues.conductor.clone()]).determinant() == norm;
            let exponent = || self.on_ideal((&psi.integers, &psi.residues), &ideal, shrink);
            let residue_degree = norm.valuation(prime).expect("a norm is positive");
            Prime { residue_degree, exponent: (!is_ramified).then(exponent), antiuniformiser }
        };
        self.decompose(&psi.integers, prime).into_iter().map(describe).collect()
    }

    /// The prime ideals of a multiple of the conductor, each as often as it divides that.
    fn modulus(&self, integers: &Integers) -> Vec<IntegerMatrix> {
        let mut factors = Vec::new();
        for (prime, _) in factor(self.bad.residue(u64::MAX)) {
            let ramification = 1 + u32::from(self.discriminant.is_multiple_of(prime));
            for (ideal, tau) in self.decompose(integers, prime) {
                let count = match &self.rule {
                    Rule::Norm(chi) => ramification * valuation(chi.modulus(), prime),
                    // Every unit that is 1 modulo 4𝔭 is a square there.
                    Rule::Sqrt(_) if prime == 2 => 2 * ramification + 1,
                    Rule::Sqrt(alpha) => {
                        let times = integers.multiplication(&tau);
                        let divide = |x: &Vec<Integer>| {
                            times.combine(x).iter().map(|n| n.exact_div(&prime.into())).collect()
                        };
                        (std::iter::successors(Some(alpha.clone()), divide).count() as u32 - 1) % 2
                    }
                };
                factors.extend(std::iter::repeat_n(ideal, count as usize));
            }
        }
        factors
    }

    /// The prime ideals of the conductor: a factor of the modulus goes if ψ is 1 on the units
    /// that are 1 modulo the others.
    fn conductor(&self, integers: &Integers, stop: Stop) -> Result<Vec<IntegerMatrix>> {
        let mut factors = self.modulus(integers);
        for position in (0..factors.len()).rev() {
            poll(stop)?;
            let prime = factors.remove(position);
            let smaller = product(integers, &factors);
            let modulus = integers.product(&smaller, &prime);
            let (steps, field) =
                (Quotient::new(&coordinates(&modulus, &smaller)), Quotient::new(&prime));
            let is_needed = (1..steps.size()).any(|index| {
                let mut unit = smaller.combine(&lifted(&steps.vector(index)));
                unit[0] += &Integer::ONE;
                field.index_of(&unit) != 0 && self.on_residue(integers, &unit, &modulus) != 0
            });
            if is_needed {
                factors.insert(position, prime);
            }
        }
        Ok(factors)
    }

    /// An ideal in each narrow class, of a norm on which the symbol is defined.
    fn narrow_classes(&self, integers: &Integers, stop: Stop) -> Result<Vec<IntegerMatrix>> {
        if self.discriminant == 1 {
            return Ok(vec![integers.rational_ideal(1)]);
        }
        let (discriminant, mut seen, mut ideals) = (self.discriminant, HashSet::new(), Vec::new());
        // Each class has a form with a > 0 > c and b ≥ 0.
        for b in (discriminant % 2..=discriminant.isqrt()).step_by(2) {
            poll(stop)?;
            let product = (discriminant - b * b) / 4;
            for a in divisors(product) {
                let form = Form { a: a.into(), b: b.into(), c: -i128::from(product / a) }.reduced();
                if !seen.contains(&(form.a as i64, form.b as i64)) {
                    seen.extend(form.period().map(|form| (form.a as i64, form.b as i64)));
                    let Form { a, b, .. } = form.with_first_prime_to(&self.bad);
                    let root = wide((b - i128::from(discriminant % 2)) / 2);
                    let rows = [[wide(a), Integer::ZERO], [root, Integer::ONE]];
                    ideals.push(IntegerMatrix::from_rows(&rows).hermite_basis());
                }
            }
        }
        Ok(ideals)
    }
}

fn product(integers: &Integers, ideals: &[IntegerMatrix]) -> IntegerMatrix {
    ideals.iter().fold(integers.rational_ideal(1), |total, next| integers.product(&total, next))
}

pub fn character(
    field: &Field,
    definition: &CharacterDefinition,
    symbol: Symbol,
    stop: Stop,
) -> Result<RayCharacter> {
    let integers = integers(symbol.discriminant);
    let primes = symbol.conductor(&integers, stop)?;
    let mut residues = Residues::new(product(&integers, &primes))?;
    let fields: Vec<_> = primes.iter().map(Quotient::new).collect();
    for index in 0..residues.quotient.size() {
        if residues.exponents[index].is_none() {
            let unit = lifted(&residues.quotient.vector(index));
            if fields.iter().all(|field| field.index_of(&unit) != 0) {
                poll(stop)?;
                let exponent = symbol.on_residue(&integers, &unit, &residues.conductor);
                residues.extend(&integers, &unit, exponent, symbol.order());
            }
        }
    }
    let with_exponent = |ideal: IntegerMatrix| {
        let exponent = symbol.on_ideal((&integers, &residues), &ideal, 1);
        (ideal, exponent)
    };
    let mut classes: Vec<_> =
        symbol.narrow_classes(&integers, stop)?.into_iter().map(with_exponent).collect();

    // On the field, the character may have a lower order than its symbol.
    let on_classes = classes.iter_mut().map(|(_, exponent)| exponent);
    let exponents: Vec<_> = residues.exponents.iter_mut().flatten().chain(on_classes).collect();
    let shrink = exponents.iter().fold(symbol.order(), |gcd, exponent| gcd.gcd(exponent));
    exponents.into_iter().for_each(|exponent| *exponent /= shrink);
    let (field, definition, order) = (field.clone(), definition.clone(), symbol.order() / shrink);
    let symbol = Some(symbol);
    Ok(RayCharacter {
        field,
        definition,
        symbol,
        integers,
        is_abelian: true,
        order,
        residues,
        classes,
        domain: None,
    })
}
