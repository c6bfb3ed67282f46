//! The linear equations that single out a curve's modular symbol of one sign, and their solution.
//!
//! The unknowns are the values on the generators of a fundamental domain for Γ_0(N). The equations
//! are T_l = a_l on every generator for the first good prime, the same on a few generators for some
//! more primes, and the domain's relations. The curve's symbol solves them, since the curve is
//! modular. So an exact solution is that symbol once the solutions modulo a prime are only a line.

use rayon::prelude::*;

use super::wiedemann::{MODULUS, kernel_line, reduce};
use crate::arith::{Draws, good_primes};
use crate::classical::for_each_heilbronn;
use crate::curves::curve::Curve;
use crate::flint::{Fraction, Integer, inverse_mod};
use crate::symbols::{Cosets, Domain, Gl2, Term};
use crate::work::{Observer, Result, failed};

/// How many primes after the first are used at first. Each new attempt takes as many more, and
/// twice as many generators for each.
const FURTHER_PRIMES: usize = 10;
const ATTEMPTS: u32 = 8;

/// The fewest generators for a prime. A rival form often vanishes on any one of them.
const FEWEST_GENERATORS: usize = 3;

/// The rows that are worth a thread of their own.
const ROWS_AT_ONCE: usize = 4096;

/// A place in the list of all values: twice the number of a generator or an inner edge, plus 1 for
/// its negative.
type Slot = u32;

/// The sum of the values in `slots` is `eigenvalue` times that of one generator.
struct Equation {
    slots: Vec<Slot>,
    generator: usize,
    eigenvalue: i64,
}

/// The domain in weight 2, where a matrix acts by a sign alone.
struct Edges {
    domain: Domain,
    /// The two summands of each inner edge.
    sums: Vec<[Slot; 2]>,
}

impl Edges {
    fn new(level: u64, sign: i8) -> Self {
        let mut edges = Self { domain: Domain::new(level, Some(sign)), sums: Vec::new() };
        edges.sums =
            edges.domain.sums().iter().map(|pair| pair.map(|edge| edges.slot(edge))).collect();
        edges
    }

    fn slot(&self, edge: u32) -> Slot {
        let partners = self.domain.partners();
        match (edge as usize).checked_sub(self.domain.generators().len()) {
            None => 2 * edge,
            Some(at) if at < partners.len() => self.slot_of_path(partners[at]),
            Some(_) => 2 * (edge - partners.len() as u32),
        }
    }

    fn slot_of_term(&self, term: &Term) -> Slot {
        self.slot(term.edge) ^ Slot::from(term.negated)
    }

    /// Only its lower row counts.
    fn slot_of_path(&self, path: Gl2) -> Slot {
        self.slot_of_term(&self.domain.representatives()[self.domain.cosets().index(path)])
    }

    /// The terms of T_l on a generator, for a prime that does not divide the level.
    fn hecke(&self, prime: u64, generator: usize) -> Vec<Slot> {
        let (path, mut slots) = (self.domain.generators()[generator], Vec::new());
        for_each_heilbronn(prime, |matrix| slots.push(self.slot_of_path(path * matrix)));
        slots
    }

    /// Fills every slot from the values on the generators.
    #[inline]
    fn spread<T: Copy>(
        &self,
        given: &[T],
        all: &mut [T],
        add: impl Fn(T, T) -> T,
        negate: impl Fn(T) -> T,
    ) {
        for (pair, &value) in all.as_chunks_mut().0.iter_mut().zip(given) {
            *pair = [value, negate(value)];
        }
        for (edge, &[first, second]) in (given.len()..).zip(&self.sums) {
            let value = add(all[first as usize], all[second as usize]);
            all.as_chunks_mut().0[edge] = [value, negate(value)];
        }
    }

    fn slot_count(&self) -> usize {
        2 * (self.domain.generators().len() + self.sums.len())
    }
}

struct System<'a> {
    edges: &'a Edges,
    /// The terms of the first prime's operator, equally many for each generator.
    first: Vec<Slot>,
    eigenvalue: i64,
    others: Vec<Equation>,
}

impl<'a> System<'a> {
    fn new(edges: &'a Edges, curve: &Curve, attempt: u32, draws: &mut Draws) -> Self {
        let (size, mut primes) = (edges.domain.generators().len(), good_primes(curve.conductor));
        let prime = primes.next().expect("there is a good prime");
        let relation = |terms: &Vec<Term>| {
            let slots = terms.iter().map(|term| edges.slot_of_term(term)).collect();
            Equation { slots, generator: 0, eigenvalue: 0 }
        };
        let mut others: Vec<_> = edges.domain.relations().iter().map(relation).collect();
        // The forms that share one eigenvalue are about as many as the root of the dimension.
        let mut count = size.isqrt();
        for prime in primes.take(FURTHER_PRIMES * (attempt as usize + 1)) {
            let eigenvalue = curve.model.trace(prime);
            for _ in 0..(count.max(FEWEST_GENERATORS) << attempt).min(2 * size) {
                let generator = draws.below(size as u64) as usize;
                others.push(Equation {
                    slots: edges.hecke(prime, generator),
                    generator,
                    eigenvalue,
                });
            }
            count /= 2;
        }
        let first = (0..size).flat_map(|generator| edges.hecke(prime, generator)).collect();
        Self { edges, first, eigenvalue: curve.model.trace(prime), others }
    }

    fn size(&self) -> usize {
        self.edges.domain.generators().len()
    }

    /// The product with a square matrix whose rows are random combinations of the equations. Each row
    /// has its generator's first equation, and a mixture of all the others.
    fn mixed(&self, draws: &mut Draws) -> impl FnMut(&[u32]) -> Vec<u32> + use<'_> {
        let mut pairs = |count| -> Vec<[u32; 2]> {
            (0..count).map(|_| [(); 2].map(|()| draws.below(MODULUS) as u32)).collect()
        };
        let count = self.others.len().min(self.size());
        let (row_weights, mixing) = (pairs(self.size()), pairs(count));
        // Where the equations outnumber the rows, a second place keeps any two from cancelling.
        let places = |(at, [place, weight]): (usize, [u32; 2])| {
            [(at % count, 1), (place as usize % count, weight)]
        };
        let shares: Vec<_> = pairs(self.others.len()).into_iter().enumerate().map(places).collect();
        let (width, modulus) = (self.first.len() / self.size(), MODULUS as u32);
        // A mask that leaves every slot as it is spares the innermost loop its bounds check.
        let mask = self.edges.slot_count().next_power_of_two() - 1;
        let mut values = vec![0; mask + 1];
        let times = |a: u32, b: u32| u64::from(a) * u64::from(b);
        move |vector| {
            // A residue may be the modulus itself.
            let add = |a: u32, b: u32| (a + b).min((a + b).wrapping_sub(modulus));
            self.edges.spread(vector, &mut values, add, |a| modulus - a);
            let defect = |slots: &[Slot], generator: usize, eigenvalue: i64| {
                let values = &values[..=mask];
                let own = values[2 * generator + usize::from(eigenvalue > 0)];
                let sum: u64 =
                    slots.iter().map(|&slot| u64::from(values[slot as usize & mask])).sum();
                reduce(sum + eigenvalue.unsigned_abs() * u64::from(own))
            };
            let mut others = vec![0; count];
            for (x, &places) in self.others.iter().zip(&shares) {
                let own = defect(&x.slots, x.generator, x.eigenvalue);
                for (place, weight) in places {
                    others[place] = reduce(u64::from(others[place]) + times(own, weight));
                }
            }
            // A pass in each direction is invertible, and brings every equation into every mixture.
            let mix = |side: usize| {
                move |last, (own, weights): (&mut u32, &[u32; 2])| {
                    *own = reduce(u64::from(*own) + times(last, weights[side]));
                    *own
                }
            };
            others.iter_mut().zip(&mixing).fold(0, mix(0));
            others.iter_mut().zip(&mixing).rev().fold(0, mix(1));

            let fill = |(chunk, image): (usize, &mut [u32])| {
                let (first, mut other) =
                    (chunk * ROWS_AT_ONCE, chunk * ROWS_AT_ONCE % others.len());
                let rows =
                    self.first[first * width..].chunks_exact(width).zip(&row_weights[first..]);
                for ((entry, (slots, weights)), generator) in
                    image.iter_mut().zip(rows).zip(first..)
                {
                    let own = defect(slots, generator, self.eigenvalue);
                    *entry = reduce(times(own, weights[0]) + times(others[other], weights[1]));
                    other = if other + 1 == others.len() { 0 } else { other + 1 };
                }
            };
            let mut image = vec![0; vector.len()];
            if image.len() <= ROWS_AT_ONCE {
                fill((0, &mut image));
            } else {
                image.par_chunks_mut(ROWS_AT_ONCE).enumerate().for_each(fill);
            }
            image
        }
    }

    /// The values in all slots, if those on the generators solve every equation over Z.
    fn solved_by(&self, vector: &[i64]) -> Option<Vec<i64>> {
        let mut values = vec![0; self.edges.slot_count()];
        self.edges.spread(vector, &mut values, |a, b| a + b, |a| -a);
        let sum = |slots: &[Slot]| slots.iter().map(|&slot| values[slot as usize]).sum::<i64>();
        let mut rows = self.first.chunks(self.first.len() / self.size()).zip(vector);
        let holds = rows.all(|(slots, own)| sum(slots) == self.eigenvalue * own)
            && self.others.iter().all(|x| sum(&x.slots) == x.eigenvalue * vector[x.generator]);
        holds.then_some(values)
    }
}

/// The primitive vector of small integers that is proportional to `residues`, if there is one.
fn small_multiple(residues: &[u32]) -> Option<Vec<i64>> {
    let first = residues.iter().find(|&&residue| residue != 0)?;
    let (mut factor, modulus) = (inverse_mod((*first).into(), MODULUS)?, Integer::from(MODULUS));
    let scaled = |residue: u32, factor: u64| reduce(factor * u64::from(residue));
    for &residue in residues {
        let fraction = Fraction::reconstruct(&scaled(residue, factor).into(), &modulus)?;
        factor = factor * fraction.denominator().residue(MODULUS) % MODULUS;
    }
    let centred = |residue: i64| {
        if 2 * residue > MODULUS as i64 { residue - MODULUS as i64 } else { residue }
    };
    Some(residues.iter().map(|&residue| centred(scaled(residue, factor).into())).collect())
}

/// The curve's symbol on a path of each coset, as integers. It is not zero.
pub fn solve(curve: &Curve, sign: i8, observer: &dyn Observer) -> Result<(Cosets, Vec<i64>)> {
    let (edges, mut draws) = (Edges::new(curve.conductor, sign), Draws::default());
    for attempt in 0..ATTEMPTS {
        let system = System::new(&edges, curve, attempt, &mut draws);
        let key = format!("symbol of {} with sign {sign}, attempt {attempt}", curve.model);
        let line =
            kernel_line(system.size(), system.mixed(&mut draws), &mut draws, &key, observer)?;
        if let Some(values) = line.and_then(|line| system.solved_by(&small_multiple(&line)?)) {
            let value = |term: &Term| values[edges.slot_of_term(term) as usize];
            let by_coset = edges.domain.representatives().iter().map(value).collect();
            return Ok((Cosets::new(curve.conductor), by_coset));
        }
    }
    Err(failed("the curve's eigenvalues single out one modular symbol of its conductor"))
}
