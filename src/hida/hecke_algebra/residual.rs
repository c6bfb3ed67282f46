//! The first family with the same residual representation.
//!
//! The levels that divide N are split into families modulo p, here and now, so the answer never
//! depends on what else has been computed. One prime proves that two families differ. That they
//! agree at all primes prime to Np is proved by a bound: Sturm's for irreducible representations,
//! and one from the characters modulo Np for reducible ones.

use std::cell::OnceCell;

use super::eigenvalues::{Eigenvalues, Matching};
use crate::arith::{Character, CharacterOrbit, Primitive, divisors, gamma0_index, valuation};
use crate::flint::{factor, is_prime, pow_mod};
use crate::hida::Space;
use crate::hida::chi_part::{Address, ChiPart};
use crate::hida::families::order;
use crate::hida::families::selection::up_to_degree;
use crate::hida::families::splitting::{Residual, Search, sturm_bound};
use crate::hida::ordinary::ambient::{AmbientSpace, cuspidal_rank};
use crate::hida::ordinary::level::{Level, Signs};
use crate::hida::ordinary::module::{Operation, OrdinaryModule};
use crate::padic::Matrix;
use crate::symbols::Nebentypus;
use crate::work::{Observer, Result};

/// The primes up to this tell nearly all families apart.
const FIRST_PRIMES: u64 = 7;
/// No proof goes beyond both this and four times the Sturm bound. Its cost grows as the square.
const LAST_PRIME: u64 = 20_000;

/// A family with cusp forms, modulo its maximal ideal.
struct System<'a> {
    space: &'a Space,
    position: usize,
    /// The position of its χ-part.
    character: usize,
    is_reducible: bool,
    eigenvalues: Eigenvalues<'a>,
}

impl<'a> System<'a> {
    /// `None` for a family without cusp forms.
    fn new(
        space: &'a Space,
        position: usize,
        character: usize,
        (ordinary, family): (&'a OrdinaryModule<'a>, &Residual),
    ) -> Result<Option<Self>> {
        if family.localisation.cuspidal.top.rank() == 0 {
            return Ok(None);
        }
        let is_reducible = family.localisation.boundary().rank() > 0;
        let eigenvalues = Eigenvalues::new(ordinary, family)?;
        Ok(Some(Self { space, position, character, is_reducible, eigenvalues }))
    }

    fn label(&self) -> String {
        self.space.family_label(self.position)
    }
}

/// What is known of a family's first occurrence.
#[derive(PartialEq)]
enum Answer {
    Open,
    Found(String),
    /// It is not wanted, or it agrees with an earlier family at too few primes for a proof.
    Undecided,
}

/// A label for each of the [`lettered`] families, or `None` where it has no cusp forms, is not
/// wanted, or has no proof. A block holds all families with the same T_l as a wanted one.
pub fn first_occurrences(
    chi_parts: &[ChiPart<'_>],
    positions: &[usize],
    order: &[Address],
    observer: &dyn Observer,
) -> Result<Vec<Option<String>>> {
    let (space, mut systems) = (chi_parts[0].space, Vec::new());
    for (&position, &(part, at)) in positions.iter().zip(order) {
        let owner = &chi_parts[part];
        let family = (owner.residual_module(), &owner.families[at].residual);
        systems.extend(System::new(space, position, owner.position, family)?);
    }
    let comparison = Comparison { space, reducible_bound: OnceCell::new() };
    let wanted = chi_parts[0].wanted;
    let start = |system: &System<'_>| match wanted.is_empty() || wanted.contains(&system.position) {
        true => Answer::Open,
        false => Answer::Undecided,
    };
    let mut answers: Vec<_> = systems.iter().map(start).collect();
    let conductor = chi_parts[0].ambient.nebentypus.conductor();
    for level in divisors(space.level() / conductor).into_iter().map(|ratio| ratio * conductor) {
        if level == space.level() || !answers.contains(&Answer::Open) {
            break;
        }
        with_lower_level(chi_parts, level, observer, |lower| {
            let open = answers.iter_mut().zip(&systems).filter(|(a, _)| **a == Answer::Open);
            for (answer, system) in open {
                *answer = comparison.first_among(system, lower)?;
            }
            Ok(())
        })?;
    }
    let mut labels = vec![None; order.len()];
    for (at, (mut answer, system)) in answers.into_iter().zip(&systems).enumerate() {
        if answer == Answer::Open {
            answer = comparison.first_among(system, &systems[..at])?;
        }
        labels[positions.partition_point(|&other| other < system.position)] = match answer {
            Answer::Open => Some(system.label()),
            Answer::Found(label) => Some(label),
            Answer::Undecided => None,
        };
    }
    Ok(labels)
}

/// Calls `work` on the families of a lower tame level, in the order of their letters. They keep the
/// same p-adic characters, although another member may stand for the orbit at that level. For blocks,
/// they end at the highest residue degree that occurs in the same blocks of the lower level.
fn with_lower_level(
    chi_parts: &[ChiPart<'_>],
    tame: u64,
    observer: &dyn Observer,
    work: impl FnOnce(&[System<'_>]) -> Result<()>,
) -> Result<()> {
    let space = chi_parts[0].space;
    let (p, weight, character) = (space.p(), space.weight_class(), space.orbit().character());
    let (level, characters) = (Level::shared(p, tame), Nebentypus::all(character, p));
    let ambients: Vec<_> =
        characters.iter().map(|each| AmbientSpace::new(&level, each, weight)).collect();
    let orbit = match character.order() {
        1 => CharacterOrbit::trivial(tame),
        _ => CharacterOrbit::of(&character.with_modulus(tame).expect("the conductor divides it")),
    };
    let (lower, signs) = (&Space::new(p, weight as i64, orbit)?, Signs::holding(1, p));
    let split = |ordinary: &OrdinaryModule<'_>| -> Result<Vec<Residual>> {
        Ok(Search::run(lower, ordinary, signs.copies())?.1)
    };
    let (mut parts, mut degree) = (Vec::new(), 0);
    for ChiPart { position, conditions, .. } in chi_parts {
        let ambient = &ambients[*position];
        let Some(conditions) = conditions else {
            let ordinary = ambient.residual_module(signs, observer)?.1;
            let families = split(&ordinary)?;
            parts.push((ordinary, families));
            continue;
        };
        let basis = ambient.block(signs, conditions, observer)?.basis();
        let ordinary = ambient.module_of(signs, &basis, observer)?;
        if cuspidal_rank(&ordinary, signs) > 0 {
            let families = split(&ordinary)?.into_iter();
            let cuspidal = families.filter(|family| family.localisation.cuspidal.top.rank() > 0);
            degree = cuspidal.map(|family| family.degree).fold(degree, usize::max);
        }
    }
    if degree > 0 {
        parts = up_to_degree(lower, degree, &ambients, signs, observer)?;
    }
    let (mut owners, mut families, mut systems) = (Vec::new(), Vec::new(), Vec::new());
    for (part, (ordinary, own)) in parts.iter().enumerate() {
        families.extend(own.iter().map(|family| (ordinary, family)));
        owners.resize(families.len(), part);
    }
    for (position, at) in order::sorted(lower, &families)?.into_iter().enumerate() {
        systems.extend(System::new(lower, position, owners[at], families[at])?);
    }
    work(&systems)
}

struct Comparison<'a> {
    space: &'a Space,
    reducible_bound: OnceCell<u64>,
}

impl Comparison<'_> {
    fn is_good(&self, ell: u64) -> bool {
        is_prime(ell) && !(self.space.level() * self.space.p()).is_multiple_of(ell)
    }

    fn first_among(&self, system: &System<'_>, candidates: &[System<'_>]) -> Result<Answer> {
        let kind = |system: &System<'_>| (system.character, system.is_reducible);
        for candidate in candidates.iter().filter(|candidate| kind(candidate) == kind(system)) {
            match self.compare(system, candidate)? {
                Answer::Open => {}
                answer => return Ok(answer),
            }
        }
        Ok(Answer::Open)
    }

    fn compare(&self, own: &System<'_>, other: &System<'_>) -> Result<Answer> {
        let limit = LAST_PRIME.max(4 * sturm_bound(self.space));
        let mut matching = Matching::new([&own.eigenvalues, &other.eigenvalues]);
        let has_values = self.space.orbit().character().order() > 2;
        let mut operations = Vec::from_iter(has_values.then_some(Operation::Zeta));
        let (mut done, mut next) = (1, FIRST_PRIMES);
        loop {
            let primes = (done + 1..=next).filter(|&ell| self.is_good(ell));
            operations.extend(primes.map(Operation::Hecke));
            match matching.extended_to(&std::mem::take(&mut operations))? {
                Some(extended) => matching = extended,
                None => return Ok(Answer::Open),
            }
            let bound = match own.is_reducible {
                true => *self.reducible_bound.get_or_init(|| self.bound_from_characters()),
                false => self.bound_from_sturm(own, other, matching.clone())?,
            };
            if next >= bound {
                return Ok(Answer::Found(other.label()));
            }
            if next >= limit {
                return Ok(Answer::Undecided);
            }
            (done, next) = (next, bound.min(limit).min(3 * next));
        }
    }

    /// Sums of characters A + B and A′ + B′ with AB = A′B′ agree at l only if A/A′ or A/B′ is 1
    /// there. So it is enough to reach, for any two characters modulo Np of prime order other than
    /// p, a prime at which neither is 1.
    fn bound_from_characters(&self) -> u64 {
        let (p, modulus) = (self.space.p(), self.space.level() * self.space.p());
        let (mut seen, mut characters) = (vec![false; modulus as usize + 1], Vec::new());
        for chi in Character::all(modulus).filter(|chi| is_prime(chi.order()) && chi.order() != p) {
            if !seen[chi.conrey_index() as usize] {
                chi.conjugates().into_iter().for_each(|index| seen[index as usize] = true);
                characters.push(chi);
            }
        }
        let first_prime = |pair: [&Character; 2]| {
            let moves = |ell: u64| pair.iter().all(|chi| chi.exponent(ell as i64) != Some(0));
            (2..).find(|&ell| self.is_good(ell) && moves(ell)).expect("two kernels cover no group")
        };
        let pairs = characters.iter().flat_map(|a| characters.iter().map(move |b| [a, b]));
        pairs.map(first_prime).max().unwrap_or(0)
    }

    /// The Sturm bound of a space that holds both forms modulo p, once their Euler factors at the
    /// primes of Np have been made equal. Removing one at l | N multiplies the level by l. At p, θ
    /// removes it, and raises the weight by p + 1.
    fn bound_from_sturm<'a>(
        &self,
        own: &System<'_>,
        other: &System<'_>,
        mut matching: Matching<'a>,
    ) -> Result<u64> {
        let (p, level) = (self.space.p(), self.space.level());
        let mut bound = sturm_bound(self.space);
        match matching.extended_to(&[Operation::Hecke(p)])? {
            Some(extended) => matching = extended,
            None => bound += ((p + 1) * gamma0_index(level)).div_ceil(12),
        }
        for (ell, _) in factor(level).into_iter().rev() {
            match self.with_equal_factors(own, other, ell, &matching)? {
                Some(extended) => matching = extended,
                None => bound = bound.saturating_mul(ell),
            }
        }
        Ok(bound)
    }

    /// A matching under which `other` gives a form of level N with the same U_ell as `own`.
    fn with_equal_factors<'a>(
        &self,
        own: &System<'_>,
        other: &System<'_>,
        ell: u64,
        matching: &Matching<'a>,
    ) -> Result<Option<Matching<'a>>> {
        let [upper, lower] = [own, other].map(|system| valuation(system.space.level(), ell));
        let operation = [Operation::Hecke(ell)];
        let (alpha, theirs) = (own.eigenvalues.of(&operation)?, other.eigenvalues.of(&operation)?);
        let as_they_are = || (lower > 0).then(|| matching.extended(&alpha, &theirs)).flatten();
        let Some(inverse) = own.eigenvalues.times(&alpha).inverse() else {
            let can_be_removed = upper > lower.max(1);
            return Ok(if can_be_removed { Some(matching.clone()) } else { as_they_are() });
        };
        let (prime_to_ell, at_ell) = Primitive::of(self.space.orbit().character()).split(ell);
        let beta = self.determinant(&own.eigenvalues, &prime_to_ell, ell)?.mul(&inverse);
        if lower == 0 {
            // Each root of the Hecke polynomial has its stabilisation.
            return Ok(matching.extended(&alpha.add(&beta), &theirs));
        }
        // Where the character at l is 1 modulo p without being 1, the operator of Atkin and Li
        // swaps the two roots, and changes nothing else modulo p.
        let (p, order) = (self.space.p(), at_ell.order());
        let swaps = lower == 1 && order > 1 && order == p.pow(valuation(order, p));
        Ok(as_they_are().or_else(|| swaps.then(|| matching.extended(&beta, &theirs)).flatten()))
    }

    /// χ(ell) ell^(k−1), for a factor χ of the space's character whose conductor is prime to ell.
    fn determinant(&self, field: &Eigenvalues<'_>, chi: &Primitive, ell: u64) -> Result<Matrix> {
        let order = self.space.orbit().character().order();
        let power = chi.exponent(ell, order).expect("ell is prime to the conductor") as usize;
        let scalar = pow_mod(ell, self.space.weight_class() - 1, self.space.p());
        let start = field.one().scale(&scalar.into());
        if power == 0 {
            return Ok(start);
        }
        let zeta = field.times(&field.of(&[Operation::Zeta])?);
        Ok(start.krylov(&zeta, power + 1).row(power))
    }
}
