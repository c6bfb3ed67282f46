//! Finding families by their letters, without the rest of their space.
//!
//! Letters go by residue degree first. An operator's eigenvalue in a family of degree at most d has
//! degree at most d, so a few cuts leave a small block that holds all such families. That block is
//! split and sorted as a whole space would be, and is then cut down around the families that are
//! wanted. Only operators at primes that do not divide N are used, so that the same conditions
//! describe the block's old forms at the lower levels.

use super::order;
use super::splitting::{Residual, Search};
use crate::arith::good_primes;
use crate::flint::{Polynomial, PrimeField};
use crate::hida::Space;
use crate::hida::ordinary::ambient::AmbientSpace;
use crate::hida::ordinary::block::{Block, Condition};
use crate::hida::ordinary::level::Signs;
use crate::hida::ordinary::module::{Operation, OrdinaryModule};
use crate::padic::Matrix;
use crate::work::{Observer, Result, remembered};

/// A block of about this rank is split in no time, and usually holds the first dozen families.
const SMALL_RANK: usize = 24;
/// How many primes besides p cut out the families of low degree, and then the wanted ones.
const SURVEY_PRIMES: usize = 3;
const NARROWING_PRIMES: usize = 6;

type Factors = Vec<(Polynomial, usize)>;

/// The wanted families of one χ-part.
pub struct Selection<'a> {
    pub block: Block<'a>,
    pub letters: Letters<'a>,
}

/// What recognises a block, and the families in it.
pub struct Letters<'a> {
    /// They give the same block for other signs and levels.
    pub conditions: Vec<Condition>,
    survey: OrdinaryModule<'a>,
    /// The position in the space of each family of low degree, and one of its symbols in `survey`.
    lettered: Vec<(usize, Matrix)>,
}

/// The families of low degree in one χ-part.
struct Survey<'a> {
    block: Block<'a>,
    /// Those that cut the block after the first.
    conditions: Vec<Condition>,
    ordinary: OrdinaryModule<'a>,
    families: Vec<Residual>,
}

/// Those of the first good prime's polynomial on all the symbols.
fn first_factors<'a>(
    space: &Space,
    ambient: &'a AmbientSpace<'a>,
    signs: Signs,
    observer: &'a dyn Observer,
) -> Result<Factors> {
    let p = space.p();
    let prime = good_primes(space.level() * p).next().expect("there is a good prime");
    let words = |f: &Polynomial| Vec::from_iter(f.coefficients().iter().map(|c| c.residue(p)));
    let (label, wild) = (space.label(), ambient.level.wild);
    let zeta = words(ambient.nebentypus.residual_polynomial());
    let name = format!("T_{prime} on {label}, wild level {wild}, zeta {zeta:?}, {signs:?}");
    let factors: Vec<(Vec<u64>, usize)> = remembered(observer, &name, || {
        let factors = ambient.block(signs, &[], observer)?.factors(prime)?;
        Ok(factors.iter().map(|(factor, count)| (words(factor), *count)).collect())
    })?;
    let read =
        |words: Vec<u64>| Polynomial::new(&Vec::from_iter(words.into_iter().map(Into::into)));
    Ok(factors.into_iter().map(|(words, count)| (read(words), count)).collect())
}

/// For each χ-part, what it has of the families with these positions.
pub fn select<'a>(
    space: &'a Space,
    positions: &[usize],
    ambients: &'a [AmbientSpace<'a>],
    signs: Signs,
    observer: &'a dyn Observer,
) -> Result<Vec<Option<Selection<'a>>>> {
    let last = positions.iter().copied().max().unwrap_or(0);
    let factors = |ambient| first_factors(space, ambient, signs, observer);
    let factors = ambients.iter().map(factors).collect::<Result<Vec<_>>>()?;
    let mut rank = (SMALL_RANK.max(3 * last)) * signs.copies();
    loop {
        let degree = degree_bound(&factors, rank);
        let survey =
            |(ambient, factors)| Survey::new(space, ambient, signs, factors, degree, observer);
        let surveys = ambients.iter().zip(&factors).map(survey).collect::<Result<Vec<_>>>()?;
        let mut found = Vec::new();
        for (part, Survey { families, .. }) in surveys.iter().enumerate() {
            found.extend(
                (0..families.len())
                    .filter(|&at| families[at].degree <= degree)
                    .map(|at| (part, at)),
            );
        }
        if found.len() > last {
            let family = |&(part, at): &(usize, usize)| {
                (&surveys[part].ordinary, &surveys[part].families[at])
            };
            let order = order::sorted(space, &found.iter().map(family).collect::<Vec<_>>())?;
            let narrow = |(part, survey): (usize, Survey<'a>)| {
                let own = order
                    .iter()
                    .map(|&at| found[at])
                    .enumerate()
                    .filter(|(_, (of, _))| *of == part);
                let lettered: Vec<_> = own.map(|(position, (_, at))| (position, at)).collect();
                let is_wanted = lettered.iter().any(|(position, _)| positions.contains(position));
                is_wanted.then(|| survey.narrow(space, &lettered, positions)).transpose()
            };
            return surveys.into_iter().enumerate().map(narrow).collect();
        }
        if degree == usize::MAX {
            return Err(space.without_family(last, found.len()));
        }
        while degree_bound(&factors, rank) == degree {
            rank *= 3;
        }
    }
}

/// For each χ-part, a module modulo p, and in it all families of at most this residue degree.
pub fn up_to_degree<'a>(
    space: &'a Space,
    degree: usize,
    ambients: &'a [AmbientSpace<'a>],
    signs: Signs,
    observer: &'a dyn Observer,
) -> Result<Vec<(OrdinaryModule<'a>, Vec<Residual>)>> {
    let survey = |ambient| {
        let factors = first_factors(space, ambient, signs, observer)?;
        let mut survey = Survey::new(space, ambient, signs, &factors, degree, observer)?;
        survey.families.retain(|family| family.degree <= degree);
        Ok((survey.ordinary, survey.families))
    };
    ambients.iter().map(survey).collect()
}

/// The highest degree up to which the factors have about this rank in all, and at least 1.
fn degree_bound(factors: &[Factors], rank: usize) -> usize {
    let mut sizes: Vec<_> =
        factors.iter().flatten().map(|(factor, count)| (factor.degree(), *count)).collect();
    sizes.sort_unstable();
    let mut total = 0;
    let first_left_out = sizes.into_iter().find(|&(degree, count)| {
        total += degree * count;
        total > rank && degree > 1
    });
    first_left_out.map_or(usize::MAX, |(degree, _)| degree - 1)
}

impl<'a> Survey<'a> {
    /// `factors` are those of the first good prime. The module also has every boundary symbol, so
    /// it may show parts of families of a higher degree.
    fn new(
        space: &'a Space,
        ambient: &'a AmbientSpace<'a>,
        signs: Signs,
        factors: &Factors,
        degree: usize,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let low = |prime, factors: &Factors| {
            Condition::new(
                space.p(),
                prime,
                factors.iter().filter(|(factor, _)| factor.degree() <= degree),
            )
        };
        let mut primes = good_primes(space.level() * space.p()).take(SURVEY_PRIMES);
        let first = primes.next().map(|prime| low(prime, factors));
        let mut block = ambient.block(signs, first.as_slice(), observer)?;
        let mut conditions = vec![block.ordinary_condition()?];
        block.cut(&conditions[0])?;
        for prime in primes.take_while(|_| degree < usize::MAX) {
            if block.rank() > SMALL_RANK {
                let condition = low(prime, &block.factors(prime)?);
                block.cut(&condition)?;
                conditions.push(condition);
            }
        }
        let ordinary = ambient.module_of(signs, &block.basis(), observer)?;
        let families = Search::run(space, &ordinary, signs.copies())?.1;
        Ok(Self { block, conditions, ordinary, families })
    }

    /// `lettered` has the position of each family of low degree in the space, and in this survey.
    /// U_p cuts no further, so families with the same residual representation stay together.
    fn narrow(
        self,
        space: &Space,
        lettered: &[(usize, usize)],
        wanted: &[usize],
    ) -> Result<Selection<'a>> {
        let Self { mut block, mut conditions, ordinary, families } = self;
        let symbol =
            |&(position, at): &(usize, usize)| (position, families[at].socle.basis().row(0));
        let own = || {
            lettered
                .iter()
                .filter(|(position, _)| wanted.contains(position))
                .map(|&(_, at)| &families[at])
        };
        let least_rank: usize = own().map(|family| family.localisation.cuspidal.top.rank()).sum();
        for (count, prime) in
            good_primes(space.level() * space.p()).take(NARROWING_PRIMES).enumerate()
        {
            let rank = block.rank();
            if count > 0 && rank <= least_rank {
                break;
            }
            let mut factors = Factors::new();
            for family in own() {
                let matrix =
                    ordinary.matrix(Operation::Hecke(prime), &family.localisation.whole)?;
                for (factor, count) in PrimeField::new(space.p()).factor(&matrix.charpoly()) {
                    match factors.iter_mut().find(|(known, _)| *known == factor) {
                        Some((_, total)) => *total += count,
                        None => factors.push((factor, count)),
                    }
                }
            }
            let condition = Condition::new(space.p(), prime, &factors);
            block.cut(&condition)?;
            if count == 0 {
                // It takes the place of the survey's first, and leaves less for the others.
                conditions.insert(0, condition);
            } else if block.rank() < rank {
                conditions.push(condition);
            }
        }
        let lettered = lettered.iter().map(symbol).collect();
        Ok(Selection { block, letters: Letters { conditions, survey: ordinary, lettered } })
    }
}

impl Letters<'_> {
    /// Those families of the block's module whose letters are known: the position of each in the
    /// space, and in `families`.
    pub fn positions(
        &self,
        ordinary: &OrdinaryModule<'_>,
        families: &[Residual],
    ) -> Result<Vec<(usize, usize)>> {
        let (to_block, back) =
            (ordinary.coordinates_in(&self.survey)?, self.survey.coordinates_in(ordinary)?);
        let find = |(position, symbol): &(usize, Matrix)| {
            let here = symbol.mul(&to_block);
            let holds =
                |family: &Residual| family.localisation.whole.reduce(here.clone()).is_zero();
            // A symbol outside the block has coordinates too, but they do not lead back to it.
            let at = families.iter().position(holds).filter(|_| here.mul(&back) == *symbol)?;
            Some((*position, at))
        };
        Ok(self.lettered.iter().filter_map(find).collect())
    }
}
