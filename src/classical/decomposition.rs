//! The Galois orbits of newforms: the irreducible factors of the polynomial of a generator θ.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use super::Part;
use super::algebra::{Expansions, Generator};
use super::error::{Result, Stop, ensure, failed, poll};
use super::field::words;
use super::galois::Evidence;
use super::tower::Tower;
use crate::flint::{Integer, Polynomial, release_thread_caches};
use crate::padic::Matrix;

/// Places at which to seek a proof that there is one orbit, before the exact polynomial.
const IRREDUCIBILITY_PLACES: usize = 24;
/// Polynomials of lower degree factor too fast for a stop request to matter.
const QUICK_DEGREE: usize = 100;

/// An orbit of newforms.
#[derive(Debug, Clone)]
pub(super) struct Orbit {
    /// Over Q.
    pub(super) dimension: usize,
    /// The minimal polynomial of θ. `None` where the orbit was proved to be the only one without it.
    pub(super) minimal: Option<Polynomial>,
}

impl Tower<'_> {
    /// The orbits of the top level, in no canonical order.
    pub(super) fn orbits(&self, generator: &Generator) -> Result<Vec<Orbit>> {
        // Elsewhere the Atkin–Lehner involutions, or a change of sign, split almost every space.
        let may_be_one = self.space.level() == 1 || self.space.degree() > 1;
        let places = if may_be_one { IRREDUCIBILITY_PLACES } else { 0 };
        if self.gather(&generator.operator, places, Evidence::proves_transitive)? {
            let dimension = self.space.rational_dimension(Part::New);
            return Ok(vec![Orbit { dimension, minimal: None }]);
        }
        let factors = factor(self.on_new(&generator.operator)?, self.primes.stop)?;
        let orbit = |(minimal, multiplicity): (Polynomial, usize)| {
            ensure(multiplicity == 1, "the generator has distinct eigenvalues")?;
            Ok(Orbit { dimension: minimal.degree(), minimal: Some(minimal) })
        };
        factors.into_iter().map(orbit).collect()
    }

    /// For each orbit, the traces to Q of a_n θ^j, by n below `terms` and then by j below `powers`.
    /// In place of a_0, which is zero, stands ζ.
    pub(super) fn traces(
        &self,
        generator: &Generator,
        orbits: &[Orbit],
        terms: usize,
        powers: usize,
    ) -> Result<Vec<Vec<Integer>>> {
        let expansions = Expansions::new(self, generator, terms)?;
        let largest = orbits.iter().fold(1, |largest, orbit| orbit.dimension.max(largest));
        let bits = (largest as f64).log2()
            + self.space.coefficient_bits(terms - 1)
            + (powers - 1) as f64 * generator.operator.bits(self.space);
        let all = self.primes.integers(orbits.len() * terms * powers, bits, |field| {
            let mut sums = vec![Matrix::zero(field.ring, terms, powers); orbits.len()];
            for place in self.primes.places(field) {
                let Some(mut algebra) = expansions.at(&place)? else { return Ok(None) };
                algebra.hecke.set(0, 0, &place.zeta.into());
                for (sum, orbit) in sums.iter_mut().zip(orbits) {
                    let factor = match &orbit.minimal {
                        Some(minimal) => field.reduce_polynomial(minimal).gcd(&algebra.modulus),
                        None => algebra.modulus.clone(),
                    };
                    // The orbit's own factor divides this one, so equal degrees make them equal.
                    if factor.degree() * self.space.degree() != orbit.dimension {
                        return Ok(None);
                    }
                    *sum = sum.add(&algebra.hecke.mul(&algebra.trace_form(&factor, powers, field)));
                }
            }
            Ok(Some(words(&Matrix::stack(&sums).flattened(), 0)))
        })?;
        let mut all = all.into_iter();
        Ok(orbits.iter().map(|_| all.by_ref().take(terms * powers).collect()).collect())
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
