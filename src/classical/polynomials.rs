//! Exact characteristic polynomials of T_l and U_l.

use super::error::{Error, Result, Stop};
use super::multimodular::{check_result_size, polynomial_bits};
use super::tower::{Operator, Tower};
use super::{MAX_PRIME, Part, Space};
use crate::flint::{Polynomial, is_prime};

/// The characteristic polynomials over Q of one Hecke operator on the parts of a space.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HeckePolynomials([Polynomial; 3]);

impl HeckePolynomials {
    /// In the order of [`Part::ALL`].
    pub(crate) fn new(parts: [Polynomial; 3]) -> Self {
        Self(parts)
    }

    pub fn on(&self, part: Part) -> &Polynomial {
        &self.0[part as usize]
    }
}

impl Space {
    /// A bound on the size of the coefficients of the polynomial of T_l on the full space.
    pub(crate) fn polynomial_bits(&self, ell: u64) -> f64 {
        let [full, cuspidal] = [Part::Full, Part::Cuspidal].map(|p| self.rational_dimension(p));
        let half = self.half_weight_bits(ell);
        polynomial_bits(cuspidal, 1.0 + half) + polynomial_bits(full - cuspidal, 1.0 + 2.0 * half)
    }

    /// Refuses at once what [`Space::hecke_polynomials`] would refuse.
    pub fn check_polynomials(&self, ell: u64) -> Result<()> {
        if !is_prime(ell) || ell > MAX_PRIME {
            return Err(Error::Invalid(format!("{ell} is not a prime up to {MAX_PRIME}")));
        }
        self.check_size()?;
        check_result_size(self.rational_dimension(Part::Full), self.polynomial_bits(ell))
    }

    /// The polynomials of T_l, which is U_l if the prime `ell` divides the level.
    pub fn hecke_polynomials(&self, ell: u64, stop: Stop) -> Result<HeckePolynomials> {
        self.check_polynomials(ell)?;
        if self.dimension(Part::Full) == 0 {
            return Ok(HeckePolynomials([(); 3].map(|()| Polynomial::one())));
        }
        let (tower, operator) = (Tower::new(self, stop)?, Operator::hecke(ell));
        let [old, new] = tower.old_and_new(&operator)?;
        let cuspidal = &old * &new;
        let full = &cuspidal * &tower.on_eisenstein(ell)?;
        Ok(HeckePolynomials([full, cuspidal, new]))
    }
}

impl Tower<'_> {
    /// The polynomials are found over Z[ζ] first, where they are smaller by the degree of ζ.
    fn old_and_new(&self, operator: &Operator) -> Result<[Polynomial; 2]> {
        if self.floors.is_empty() {
            return Ok([Polynomial::one(), Polynomial::one()]);
        }
        let (level, root_bits) = (self.space.level(), operator.bits(self.space));
        let new = self.space.dimension(Part::New);
        let old = self.space.dimension(Part::Cuspidal) - new;
        let bits = polynomial_bits(old.max(new), root_bits);
        let both = self.primes.elements(old + new + 2, bits, |place| {
            let (floors, top) = self.climb(level, operator, place)?;
            let on_new = if new > 0 { top.new.coefficients() } else { &[1] };
            Ok(Some([self.old(level, &floors, operator, place).coefficients(), on_new].concat()))
        })?;
        let (old, new) = both.split_at((old + 1) * self.space.degree());
        Ok([self.primes.norm(old, root_bits)?, self.primes.norm(new, root_bits)?])
    }

    /// The polynomial over Q on the newforms of the top level, of which there must be some.
    pub(super) fn on_new(&self, operator: &Operator) -> Result<Polynomial> {
        let (degree, root_bits) = (self.space.dimension(Part::New), operator.bits(self.space));
        let relative =
            self.primes.elements(degree + 1, polynomial_bits(degree, root_bits), |place| {
                let (_, top) = self.climb(self.space.level(), operator, place)?;
                Ok(Some(top.new.coefficients().to_vec()))
            })?;
        self.primes.norm(&relative, root_bits)
    }

    /// An Eisenstein eigenvalue is at most 1 + l^(k − 1).
    fn on_eisenstein(&self, ell: u64) -> Result<Polynomial> {
        let degree = self.space.dimension(Part::Full) - self.space.dimension(Part::Cuspidal);
        let root_bits = 1.0 + 2.0 * self.space.half_weight_bits(ell);
        let relative =
            self.primes.elements(degree + 1, polynomial_bits(degree, root_bits), |place| {
                let own =
                    self.eisenstein(self.space.level(), false, &Operator::hecke(ell), place)?;
                Ok(Some(own.coefficients().to_vec()))
            })?;
        self.primes.norm(&relative, root_bits)
    }
}
