//! The Hecke algebra of the newforms of one level, as F_q[θ] for one operator θ.
//!
//! Let x be a symbol, and v a functional that kills all but the new part. Then λ(t) = v(t x) is a
//! linear form on the algebra, and Σ λ(t θ^i) X^(−i − 1) = N_t(X) / h(X), for h the polynomial of
//! θ. If N_1 is a unit modulo h, then θ generates the algebra and t = N_t(θ) / N_1(θ). So each T_l
//! costs one image T_l x, and no matrix.

use std::iter::once;
use std::sync::Arc;

use super::memo::Memo;
use crate::arith::{divisors, good_primes, primes_up_to, scramble};
use crate::classical::Space;
use crate::classical::hecke::tower::{Action, Module, NewSpace, Operator, Tower};
use crate::classical::multimodular::field::{Field, Place, words};
use crate::classical::symbols::path_sums::PathSums;
use crate::flint::ResiduePolynomial;
use crate::padic::Matrix;
use crate::work::{Result, failed, poll};

/// The number of operators, and of symbols, to try before a failure counts as a fault.
const OPERATOR_ATTEMPTS: u64 = 40;
const SYMBOL_ATTEMPTS: u64 = 120;

/// Choices that work at all but a few places.
#[derive(Debug, Clone)]
pub struct Generator {
    level: u64,
    /// θ. Its eigenvalues on the newforms of all conjugate characters are distinct.
    pub operator: Operator,
    /// x is the sum of the symbols [Y^(k − 2), coset].
    cosets: Vec<usize>,
    /// Whether no simpler operator was passed over untried.
    pub is_simplest: bool,
    memo: Arc<Memo>,
}

/// The algebra at one place.
pub struct Algebra {
    /// h.
    pub modulus: ResiduePolynomial,
    /// Row n holds T_n on the basis 1, θ, θ², ….
    pub hecke: Matrix,
}

/// What does not depend on the place in the operators T_n, for n below a bound.
pub struct Expansions<'a> {
    tower: &'a Tower<'a>,
    generator: &'a Generator,
    /// 1 and the primes.
    indices: Vec<u64>,
    /// For each n from 2 on, a prime that divides it.
    prime_factors: Vec<usize>,
    sums: Option<PathSums>,
}

impl Generator {
    /// Where to start the search. In weight 2, a level with many divisors has many rational forms
    /// and twists, which the simple operators do not tell apart. The rule fits the attempts that
    /// such levels take, and a wrong guess costs only time.
    pub fn first_attempt(space: &Space, level: u64) -> u64 {
        match (space.weight(), space.degree(), divisors(level).len() as u64) {
            (2, 1, count @ 15..) => (count / 5).min(11),
            _ => 0,
        }
    }

    /// The operators T_n below this are those in θ, and those of the usual 30 traces.
    pub fn usual_terms(&self) -> usize {
        self.operator.terms.iter().map(|&(ell, _)| ell as usize + 1).fold(31, usize::max)
    }

    pub fn find(tower: &Tower, new_space: &NewSpace, first_attempt: u64) -> Result<Self> {
        let (level, primes) = (new_space.level, &tower.primes);
        let good = good_primes(tower.space.level());
        for (attempt, field) in (first_attempt..OPERATOR_ATTEMPTS).zip(primes.fields()) {
            // Large weights tell many small integers apart, and many primes tell twists apart.
            let range = 3_u64.pow(attempt.min(14) as u32);
            let weight = |ell: u64| 1 + scramble(attempt << 32 | ell) % range;
            let count = 1 + attempt + attempt.saturating_sub(10).pow(2) / 4;
            let operator = Operator {
                terms: good.clone().take(count as usize).map(|ell| (ell, weight(ell))).collect(),
                shift: if primes.ring.degree() > 1 { weight(0) - 1 + attempt } else { 0 },
            };
            let places: Vec<_> = primes.places(field).collect();
            if let Some(action) = separating(tower, level, &operator, &places)? {
                let numerators = numerator_map(&action, field);
                let cosets = cyclic_symbol(tower, new_space, &action, &numerators, field)?;
                let is_simplest = first_attempt == 0;
                let found = Self { level, operator, cosets, is_simplest, memo: Arc::default() };
                // All that follows starts with the first prime, and finds this in the memo.
                if let Some(place) = places.last().filter(|_| attempt == first_attempt) {
                    let expansions = Expansions::new(tower, &found, found.usual_terms())?;
                    expansions.algebra(action, &numerators, place)?;
                }
                return Ok(found);
            }
        }
        Err(failed("a combination of Hecke operators tells the newforms apart"))
    }
}

/// The action at the last of the `places` of one prime, if the operator tells the newforms apart
/// from each other and from all else. Eigenvalues that are distinct modulo q are distinct.
fn separating<'p>(
    tower: &'p Tower,
    level: u64,
    operator: &Operator,
    places: &'p [Place],
) -> Result<Option<Action<'p>>> {
    let (mut conjugates, mut last) = (Vec::new(), None);
    for place in places {
        // Two at once would double the memory.
        drop(last.take());
        let (_, action) = tower.climb(level, operator, place)?;
        if !action.new.is_squarefree() || action.new.gcd(&action.rest).degree() > 0 {
            return Ok(None);
        }
        conjugates.push(action.new.clone());
        last = Some(action);
    }
    Ok(last.filter(|_| places[0].field.product(&conjugates).is_squarefree()))
}

/// The cosets of a symbol that has a component in every newform. From weight 3 on the first choice
/// works, since a newform's L-function is not zero at k − 1.
fn cyclic_symbol(
    tower: &Tower,
    new_space: &NewSpace,
    action: &Action,
    numerators: &Matrix,
    field: Field,
) -> Result<Vec<usize>> {
    let count = new_space.manin.as_ref().map_or(1, |manin| manin.representatives.len()) as u64;
    for attempt in 0..SYMBOL_ATTEMPTS {
        let coset = |i: u64| (scramble(attempt << 32 | i) % count) as usize;
        let cosets = match attempt {
            0 => vec![0],
            // On a rational newform a sum of n symbols is an integer of size about √n, and a
            // level may have hundreds of such forms.
            _ => (0..1 << (attempt / 6).min(14)).map(coset).collect(),
        };
        let symbol = images(&action.module, &cosets, &[1], None, tower)?;
        let first = field.polynomial(&words(&symbol.mul(numerators), 0));
        if first.inverse_mod(&action.new).is_some() {
            return Ok(cosets);
        }
    }
    Err(failed("some symbol has a component in every newform"))
}

/// Takes the symbol t x to the coefficients of N_t.
fn numerator_map(action: &Action, field: Field) -> Matrix {
    let (transposed, degree) = (action.matrix.transpose(), action.new.degree());
    let generic = field.generic_row(transposed.rows(), field.q);
    let lower = action.rest.coefficients().iter().rev().skip(1);
    let functional = lower.fold(generic.clone(), |sum, &coefficient| {
        sum.mul(&transposed).add(&generic.scale(&coefficient.into()))
    });
    let hankel = field.matrix(degree, degree, |i, j| action.new.coefficient(i + j + 1));
    hankel.mul(&functional.krylov(&transposed, degree)).transpose()
}

/// The rows T_n x, for each n in `indices`.
fn images(
    module: &Module,
    cosets: &[usize],
    indices: &[u64],
    sums: Option<&PathSums>,
    tower: &Tower,
) -> Result<Matrix> {
    let symbols = match module {
        Module::Symbols(symbols) => symbols,
        Module::LevelOne(miller) => {
            return miller.functionals(&indices.iter().map(|&n| n as usize).collect::<Vec<_>>());
        }
    };
    let image = |(position, &ell): (usize, &u64)| {
        poll(tower.primes.stop)?;
        let known = sums.and_then(|sums| sums.image(position, symbols));
        Ok(known.unwrap_or_else(|| symbols.image(cosets, ell)))
    };
    Ok(Matrix::stack(&indices.iter().enumerate().map(image).collect::<Result<Vec<_>>>()?))
}

impl<'a> Expansions<'a> {
    /// For n below `terms`, which is at least 2.
    pub fn new(tower: &'a Tower, generator: &'a Generator, terms: usize) -> Result<Self> {
        let indices: Vec<_> = once(1).chain(primes_up_to(terms as u64 - 1)).collect();
        let mut prime_factors = vec![0; terms];
        for prime in indices[1..].iter().map(|&prime| prime as usize) {
            prime_factors[prime..].iter_mut().step_by(prime).for_each(|factor| *factor = prime);
        }
        let new_space =
            tower.new_spaces.iter().find(|new_space| new_space.level == generator.level);
        let (order, stop) = (tower.primes.ring.order() as usize, tower.primes.stop);
        let sums = match new_space.and_then(|new_space| new_space.manin.as_ref()) {
            Some(manin) => PathSums::new(manin, order, &generator.cosets, &indices, stop)?,
            None => None,
        };
        Ok(Self { tower, generator, indices, prime_factors, sums })
    }

    /// `None` at an unlucky place.
    pub fn at(&self, place: &Place) -> Result<Option<Algebra>> {
        let Generator { level, operator, memo, .. } = self.generator;
        if let Some((modulus, hecke)) = memo.get(place, self.prime_factors.len()) {
            return Ok(Some(Algebra { modulus, hecke }));
        }
        let (_, action) = self.tower.climb(*level, operator, place)?;
        let numerators = numerator_map(&action, place.field);
        self.algebra(action, &numerators, place)
    }

    /// From the action of θ at `place`, and its [`numerator_map`].
    fn algebra(&self, action: Action, map: &Matrix, place: &Place) -> Result<Option<Algebra>> {
        let (Generator { level, cosets, memo, .. }, field) = (self.generator, place.field);
        let images = images(&action.module, cosets, &self.indices, self.sums.as_ref(), self.tower)?;
        let (numerators, modulus) = (images.mul(map), action.new);
        let numerator = |position: usize| field.polynomial(&words(&numerators, position));
        let Some(inverse) = numerator(0).inverse_mod(&modulus) else { return Ok(None) };

        let product = |a: &ResiduePolynomial, b: &ResiduePolynomial| (a * b).div_rem(&modulus).1;
        let (mut hecke, mut position) = (vec![field.polynomial(&[]), field.polynomial(&[1])], 0);
        for (n, &ell) in self.prime_factors.iter().enumerate().skip(2) {
            if n % 256 == 0 {
                poll(self.tower.primes.stop)?;
            }
            let next = if n == ell {
                position += 1;
                product(&numerator(position), &inverse)
            } else if n % (ell * ell) == 0 {
                let determinant = self.tower.determinant(ell as u64, *level, place);
                &product(&hecke[ell], &hecke[n / ell]) - &hecke[n / ell / ell].scale(determinant)
            } else {
                product(&hecke[ell], &hecke[n / ell])
            };
            hecke.push(next);
        }
        let hecke = field.matrix(hecke.len(), modulus.degree(), |n, i| hecke[n].coefficient(i));
        memo.keep(place, &modulus, &hecke);
        Ok(Some(Algebra { modulus, hecke }))
    }
}

impl Algebra {
    /// Takes an element t to the traces of t θ^j, for j below `count`, on the roots of a `factor`
    /// of the modulus.
    pub fn trace_form(&self, factor: &ResiduePolynomial, count: usize, field: Field) -> Matrix {
        let degree = self.modulus.degree();
        let sums = factor.power_sums(degree + count);
        field.matrix(degree, count, |i, j| sums.coefficient(i + j))
    }
}
