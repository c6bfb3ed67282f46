//! How many of those newforms lie in a block, which is cut out modulo p by a few T_l.
//!
//! Fix an ideal 𝔞 in each class. The functions (𝔞, r) ↦ ψ(𝔞) ε(r), for the units r modulo 𝔤, are a
//! basis of the functions that transform as ε does under the integers and the roots of unity. A prime
//! ideal 𝔩 permutes the arguments up to scalars, with the eigenvalues ψ(𝔩), and T_l is the sum over
//! the primes above l. So no character is ever written down.

use std::collections::HashMap;

use super::ideals::{
    Element, Ideal, class_number, generator, moduli, roots_of_unity, trace_and_norm,
};
use crate::arith::kronecker;
use crate::flint::{Integer, inverse_mod, is_prime};
use crate::hida::Space;
use crate::hida::ordinary::block::Condition;
use crate::padic::{Matrix, Ring};
use crate::symbols::{Action, Nebentypus};

/// The ranks over Z_p of all the newforms from the field with this p-adic character, and of those
/// that meet the conditions. All are ordinary, which is all that a condition at p asks.
pub fn ranks(
    space: &Space,
    discriminant: i64,
    nebentypus: &Nebentypus,
    conditions: &[Condition],
) -> [usize; 2] {
    let conditions: Vec<_> = conditions.iter().filter(|each| each.prime != space.p()).collect();
    let classes = classes(space, discriminant, &conditions);
    let steps: Vec<_> = conditions.iter().map(|each| Step::all(&classes, each.prime)).collect();
    let (values, mut ranks) = (Values::new(space, discriminant, nebentypus), [0, 0]);
    for (modulus, weight) in moduli(discriminant, space.level() / discriminant.unsigned_abs()) {
        let Some(cosets) = Cosets::new(modulus, &values) else { continue };
        let size = classes.len() * cosets.representatives.len() * nebentypus.degree();
        let mut powers = vec![Matrix::zero(Ring::new(space.p(), 1), 0, size)];
        for (condition, steps) in conditions.iter().zip(&steps) {
            let hecke = cosets.operator(steps, size, &values);
            powers.push(hecke.evaluate(&condition.polynomial).power_beyond(size));
        }
        ranks[0] += weight * size as i64;
        ranks[1] += weight * (size - Matrix::stack(&powers).residual_rank()) as i64;
    }
    ranks.map(|rank| rank as usize)
}

/// A prime ideal in each class. Their norms are distinct, and prime to Np and to the conditions.
fn classes(space: &Space, discriminant: i64, conditions: &[&Condition]) -> Vec<Ideal> {
    let is_free = |&ell: &u64| {
        is_prime(ell)
            && !(space.level() * space.p()).is_multiple_of(ell)
            && conditions.iter().all(|each| each.prime != ell)
    };
    let (count, mut classes) = (class_number(discriminant), Vec::<Ideal>::new());
    for ell in (2..).filter(is_free) {
        let is_new = |&prime: &Ideal| {
            classes.iter().all(|known| generator(&[prime, known.conjugate()]).is_none())
        };
        let new = Ideal::of_norm(discriminant, ell).into_iter().find(is_new);
        classes.extend(new);
        if classes.len() == count {
            break;
        }
    }
    classes
}

/// A prime ideal times the class `from` is the class `to` times `numerator` / `denominator`.
struct Step {
    from: usize,
    to: usize,
    numerator: Element,
    denominator: u64,
}

impl Step {
    /// For each class and each ideal of norm `ell`.
    fn all(classes: &[Ideal], ell: u64) -> Vec<Self> {
        let mut steps = Vec::new();
        for prime in Ideal::of_norm(classes[0].discriminant, ell) {
            for (from, &start) in classes.iter().enumerate() {
                let step = |(to, end): (usize, &Ideal)| {
                    let numerator = generator(&[prime, start, end.conjugate()])?;
                    Some(Self { from, to, numerator, denominator: end.norm })
                };
                steps.push(classes.iter().enumerate().find_map(step).expect("it has a class"));
            }
        }
        steps
    }
}

/// The scalars, modulo p², where roots of unity are still distinct.
struct Values<'a> {
    space: &'a Space,
    discriminant: i64,
    action: Action<'a>,
    /// The image of ω, which fixes a prime above p.
    omega: Integer,
}

impl<'a> Values<'a> {
    fn new(space: &'a Space, discriminant: i64, nebentypus: &'a Nebentypus) -> Self {
        let (p, (trace, norm)) = (space.p() as i64, trace_and_norm(discriminant));
        let value = |x: i64| i128::from(x) * i128::from(x - trace) + i128::from(norm);
        let root = (0..p).find(|&x| value(x) % i128::from(p) == 0).expect("p splits");
        let lift = (0..p).map(|i| root + i * p).find(|&x| value(x) % i128::from(p * p) == 0);
        let action = Action::new(nebentypus, 0, Ring::new(space.p(), 2));
        Self { space, discriminant, action, omega: lift.expect("the root is simple").into() }
    }

    /// χ(n) χ_D(n) (top / bottom)^(k−1), for an n that is prime to N.
    fn scalar(&self, n: u64, top: Element, bottom: Element) -> Matrix {
        let modulus = self.action.ring().modulus();
        let image =
            |(x, y): Element| (Integer::from(y) * &self.omega + Integer::from(x)).modulo(&modulus);
        let inverse = image(bottom).inverse_mod(&modulus).expect("it is prime to p");
        let ratio = (image(top) * inverse).modulo(&modulus);
        let power = ratio.pow_mod(&(self.space.weight_class() - 1).into(), &modulus);
        let exponent = self.space.orbit().character().exponent(n as i64).expect("it is prime to N");
        let sign = Integer::from(kronecker(self.discriminant, n));
        self.action.zeta_power(exponent as usize).scale(&(power * sign))
    }
}

/// The units of a modulus, up to the integers and the roots of unity.
struct Cosets {
    modulus: Ideal,
    representatives: Vec<Element>,
    /// Each unit as the number of a representative, times an integer and a root of unity.
    factors: HashMap<Element, (usize, u64, Element)>,
}

impl Cosets {
    /// `None` if no ε has the values that it must have on those.
    fn new(modulus: Ideal, values: &Values<'_>) -> Option<Self> {
        let (chi, one) = (values.space.orbit().character(), (1, 0));
        let mut subgroup = HashMap::new();
        for n in (1..=chi.modulus()).filter(|&n| chi.exponent(n as i64).is_some()) {
            for &root in roots_of_unity(modulus.discriminant) {
                let residue = modulus.times((n as i64, 0), root);
                if residue == modulus.reduce(one)
                    && values.scalar(n, one, root) != values.action.zeta_power(0)
                {
                    return None;
                }
                subgroup.entry(residue).or_insert((n, root));
            }
        }
        let (mut representatives, mut factors) = (Vec::new(), HashMap::new());
        for unit in modulus.units() {
            if !factors.contains_key(&unit) {
                for (&residue, &(n, root)) in &subgroup {
                    factors.insert(modulus.times(unit, residue), (representatives.len(), n, root));
                }
                representatives.push(unit);
            }
        }
        Some(Self { modulus, representatives, factors })
    }

    /// The matrix modulo p of the T_l with these steps.
    fn operator(&self, steps: &[Step], size: usize, values: &Values<'_>) -> Matrix {
        let (level, degree) = (values.space.level(), values.action.degree());
        let place =
            |class: usize, coset: usize| (class * self.representatives.len() + coset) * degree;
        let mut matrix = Matrix::zero(values.action.ring().residue_field(), size, size);
        for &Step { from, to, numerator, denominator } in steps {
            let inverse = inverse_mod(denominator, level).expect("it is prime to N");
            for (coset, &unit) in self.representatives.iter().enumerate() {
                let (image, n, (x, y)) = self.factors[&self.modulus.times(unit, numerator)];
                let bottom = (x * denominator as i64, y * denominator as i64);
                let scalar = values.scalar(n * inverse % level, numerator, bottom);
                for (at, entry) in scalar.entries().iter().enumerate() {
                    let (row, col) =
                        (place(from, coset) + at / degree, place(to, image) + at % degree);
                    matrix.set(row, col, &(matrix.get(row, col) + entry));
                }
            }
        }
        matrix
    }
}
