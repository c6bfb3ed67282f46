//! What factorisations modulo primes prove about a Galois group: each is the cycle type of an
//! element of it (Dedekind).

use super::tower::{Operator, Tower};
use crate::classical::{Part, Space};
use crate::flint::is_prime;
use crate::work::{Result, Stop, poll};

/// Primes to try for Maeda's conjecture. A symmetric group needs about ten.
const MAEDA_PRIMES: usize = 500;

/// What the cycle types seen so far say about a permutation group.
pub struct Evidence {
    /// Whether a union of orbits can have each size.
    possible_sizes: Vec<bool>,
    /// The least prime above half of the degree that was the length of a cycle.
    long_prime_cycle: Option<usize>,
    transposition: bool,
    odd_element: bool,
}

impl Evidence {
    pub fn new(degree: usize) -> Self {
        let possible_sizes = vec![true; degree + 1];
        Self { possible_sizes, long_prime_cycle: None, transposition: false, odd_element: false }
    }

    fn degree(&self) -> usize {
        self.possible_sizes.len() - 1
    }

    pub fn add(&mut self, cycles: &[usize]) {
        let degree = self.degree();
        let mut sums: Vec<_> = (0..=degree).map(|size| size == 0).collect();
        for &length in cycles {
            (length..=degree).rev().for_each(|size| sums[size] |= sums[size - length]);
        }
        self.possible_sizes.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        // A power of the element is such a cycle alone, since the other lengths are prime to it.
        let long = cycles.iter().copied().filter(|&n| 2 * n > degree && is_prime(n as u64));
        self.long_prime_cycle = long.chain(self.long_prime_cycle).min();
        let even: Vec<_> = cycles.iter().filter(|&length| length % 2 == 0).collect();
        self.transposition |= even == [&2];
        self.odd_element |= even.len() % 2 == 1;
    }

    pub fn proves_transitive(&self) -> bool {
        (1..self.degree()).all(|size| !self.possible_sizes[size])
    }

    /// A transitive group with a long prime cycle is primitive. By Jordan it is then symmetric if
    /// it has a transposition, and at least alternating if that cycle fixes three points.
    fn proves_symmetric(&self) -> bool {
        let suffices =
            |prime: usize| self.transposition || (self.odd_element && prime + 3 <= self.degree());
        self.degree() == 1
            || (self.proves_transitive() && self.long_prime_cycle.is_some_and(suffices))
    }
}

impl Tower<'_> {
    /// Whether the first `places` give enough evidence on the Galois group over Q(χ) of the
    /// polynomial of `operator` on the newforms, of which there must be some.
    pub fn gather(
        &self,
        operator: &Operator,
        places: usize,
        is_enough: fn(&Evidence) -> bool,
    ) -> Result<bool> {
        let mut evidence = Evidence::new(self.space.dimension(Part::New));
        for place in self.primes.fields().flat_map(|field| self.primes.places(field)).take(places) {
            if is_enough(&evidence) {
                break;
            }
            poll(self.primes.stop)?;
            let (_, action) = self.climb(self.space.level(), operator, &place)?;
            if let Some(cycles) = action.new.factor_degrees() {
                evidence.add(&cycles);
            }
        }
        Ok(is_enough(&evidence))
    }
}

impl Space {
    /// Whether this is a space of level one with cusp forms, and the polynomial of T_2 on those
    /// is proved to have the full symmetric Galois group. No exact polynomial is computed.
    pub fn proves_maeda(&self, stop: Stop) -> Result<bool> {
        if self.level() > 1 || self.dimension(Part::Cuspidal) == 0 {
            return Ok(false);
        }
        Tower::new(self, stop)?.gather(
            &Operator::hecke(2),
            MAEDA_PRIMES,
            Evidence::proves_symmetric,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::primes_up_to;
    use crate::flint::{Integer, Polynomial, PrimeField, ResiduePolynomial};

    fn evidence(coefficients: &[i32]) -> (bool, bool) {
        let integers: Vec<_> = coefficients.iter().map(|&c| Integer::from(c)).collect();
        let (polynomial, mut evidence) =
            (Polynomial::new(&integers), Evidence::new(integers.len() - 1));
        for field in primes_up_to(3000).map(PrimeField::new) {
            if let Some(cycles) = ResiduePolynomial::reduce(field, &polynomial).factor_degrees() {
                evidence.add(&cycles);
            }
        }
        (evidence.proves_transitive(), evidence.proves_symmetric())
    }

    #[test]
    fn selmers_trinomials_are_symmetric() {
        for degree in 2..14 {
            assert_eq!(
                evidence(&[&[-1, -1][..], &vec![0; degree - 2], &[1]].concat()),
                (true, true)
            );
        }
    }

    #[test]
    fn smaller_groups_are_not_taken_for_symmetric() {
        let cyclic = &[-1, -3, 0, 1][..];
        let dihedral = &[-2, 0, 0, 0, 1];
        let affine = &[-2, 0, 0, 0, 0, 1];
        let alternating = &[16, 20, 0, 0, 0, 1];
        let trinks = &[3, -7, 0, 0, 0, 0, 0, 1];
        // 8! times the exponential series up to x^8, whose group is alternating (Schur).
        let schur = &[40320, 40320, 20160, 6720, 1680, 336, 56, 8, 1];
        for polynomial in [cyclic, dihedral, affine, alternating, trinks, schur] {
            assert_eq!(evidence(polynomial), (true, false), "{polynomial:?}");
        }
        assert_eq!(evidence(&[-2, 0, -2, 1, 0, 1]), (false, false), "(x² + 1)(x³ − 2)");
    }
}
