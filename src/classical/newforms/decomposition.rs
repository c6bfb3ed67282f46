//! The Galois orbits of newforms: the irreducible factors of the polynomial of a generator θ.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::algebra::{Algebra, Expansions, Generator};
use crate::classical::Part;
use crate::classical::hecke::galois::Evidence;
use crate::classical::hecke::tower::Tower;
use crate::classical::multimodular::field::{Place, words};
use crate::classical::multimodular::recombination::check_result_size;
use crate::flint::{Integer, Polynomial, ResiduePolynomial, release_thread_caches};
use crate::padic::Matrix;
use crate::work::{Result, Stop, ensure, failed, poll};

/// Places at which to seek a proof that there is one orbit, before the exact polynomial.
const IRREDUCIBILITY_PLACES: usize = 24;
/// Polynomials of lower degree factor too fast for a stop request to matter.
const QUICK_DEGREE: usize = 100;

/// An orbit of newforms.
#[derive(Debug, Clone)]
pub struct Orbit {
    /// Over Q.
    pub dimension: usize,
    /// The minimal polynomial of θ. `None` where the orbit was proved to be the only one without
    /// it.
    pub minimal: Option<Polynomial>,
}

impl Tower<'_> {
    /// The orbits of the top level, in no canonical order.
    pub fn orbits(&self, generator: &Generator) -> Result<Vec<Orbit>> {
        // Elsewhere the Atkin–Lehner involutions, or a change of sign, split almost every space.
        let may_be_one = self.space.level() == 1 || self.space.degree() > 1;
        let places = if may_be_one { IRREDUCIBILITY_PLACES } else { 0 };
        if self.gather(&generator.operator, places, Evidence::proves_transitive)? {
            let dimension = self.space.rational_dimension(Part::New);
            return Ok(vec![Orbit { dimension, minimal: None }]);
        }
        let factors = factor(self.on_new_of(generator)?, self.primes.stop)?;
        let orbit = |(minimal, multiplicity): (Polynomial, usize)| {
            ensure(multiplicity == 1, "the generator has distinct eigenvalues")?;
            Ok(Orbit { dimension: minimal.degree(), minimal: Some(minimal) })
        };
        factors.into_iter().map(orbit).collect()
    }

    /// Of θ on an orbit.
    pub fn minimal_polynomial(&self, generator: &Generator, orbit: &Orbit) -> Result<Polynomial> {
        orbit.minimal.clone().map_or_else(|| self.on_new_of(generator), Ok)
    }

    fn on_new_of(&self, generator: &Generator) -> Result<Polynomial> {
        self.on_new_by_gram(generator)?.map_or_else(|| self.on_new(&generator.operator), Ok)
    }

    /// For each orbit, the traces to Q of a_n θ^j, by n below `terms` and then by j below `powers`.
    /// In place of a_0, which is zero, stands ζ.
    pub fn traces(
        &self,
        generator: &Generator,
        orbits: &[Orbit],
        terms: usize,
        powers: usize,
    ) -> Result<Vec<Vec<Integer>>> {
        let largest = orbits.iter().fold(1, |largest, orbit| orbit.dimension.max(largest));
        let bits = (largest as f64).log2()
            + self.space.coefficient_bits(terms - 1)
            + (powers - 1) as f64 * generator.operator.bits(self.space);
        let shapes = vec![(terms, powers); orbits.len()];
        self.over_orbits(generator, orbits, terms, &shapes, bits, |algebra, factor, _, place| {
            algebra.hecke.set(0, 0, &place.zeta.into());
            algebra.hecke.mul(&algebra.trace_form(factor, powers, place.field))
        })
    }

    /// For each orbit, a matrix of traces to Q of at most `bits` bits, row by row.
    ///
    /// `relative` gives the traces to Q(χ) at a place, from the algebra with T_n for n below
    /// `terms`, the orbit's factor of its modulus, and the orbit's position.
    pub fn over_orbits(
        &self,
        generator: &Generator,
        orbits: &[Orbit],
        terms: usize,
        shapes: &[(usize, usize)],
        bits: f64,
        relative: impl Fn(&mut Algebra, &ResiduePolynomial, usize, &Place) -> Matrix + Sync,
    ) -> Result<Vec<Vec<Integer>>> {
        let sizes = shapes.iter().map(|(rows, cols)| rows * cols);
        check_result_size(sizes.clone().sum(), bits)?;
        let expansions = Expansions::new(self, generator, terms)?;
        let all = self.primes.integers(sizes.clone().sum(), bits, |field| {
            let zero = |&(rows, cols): &(usize, usize)| Matrix::zero(field.ring, rows, cols);
            let mut sums: Vec<_> = shapes.iter().map(zero).collect();
            for place in self.primes.places(field) {
                let Some(mut algebra) = expansions.at(&place)? else { return Ok(None) };
                for (at, (sum, orbit)) in sums.iter_mut().zip(orbits).enumerate() {
                    let factor = match &orbit.minimal {
                        Some(minimal) => field.reduce_polynomial(minimal).gcd(&algebra.modulus),
                        None => algebra.modulus.clone(),
                    };
                    // The orbit's own factor divides this one, so equal degrees make them equal.
                    if factor.degree() * self.space.degree() != orbit.dimension {
                        return Ok(None);
                    }
                    *sum = sum.add(&relative(&mut algebra, &factor, at, &place));
                }
            }
            Ok(Some(sums.into_iter().flat_map(|sum| words(&sum.flattened(), 0)).collect()))
        })?;
        let mut all = all.into_iter();
        Ok(sizes.map(|size| all.by_ref().take(size).collect()).collect())
    }
}

/// FLINT cannot be interrupted, so a long factorisation gets a thread that a stop leaves behind.
fn factor(polynomial: Polynomial, stop: Stop) -> Result<Vec<(Polynomial, usize)>> {
    if polynomial.degree() < QUICK_DEGREE {
        return Ok(polynomial.factor());
    }
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        // After a stop nobody listens.
        drop(sender.send(polynomial.factor()));
        drop(polynomial);
        release_thread_caches();
    });
    loop {
        match receiver.recv_timeout(Duration::from_millis(100)) {
            Ok(factors) => return Ok(factors),
            Err(RecvTimeoutError::Timeout) => poll(stop)?,
            Err(RecvTimeoutError::Disconnected) => return Err(failed("factoring ends")),
        }
    }
}
