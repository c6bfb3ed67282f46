//! Exact characteristic polynomials of T_l and U_l.

use super::tower::{Operator, Tower};
use crate::classical::multimodular::recombination::{check_result_size, polynomial_bits};
use crate::classical::{MAX_PRIME, Part, Space};
use crate::flint::{Integer, Polynomial, is_prime};
use crate::work::{Error, Result, Stop};

/// The characteristic polynomials over Q of one Hecke operator on the parts of a space.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HeckePolynomials([Polynomial; 3]);

impl HeckePolynomials {
    /// In the order of [`Part::ALL`].
    pub(crate) fn new(parts: [Polynomial; 3]) -> Self {
        Self(parts)
    }

    /// It is monic, and 1 on a part that is zero.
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
    pub(crate) fn check_polynomials(&self, ell: u64) -> Result<()> {
        if !is_prime(ell) || ell > MAX_PRIME {
            return Err(Error::Invalid(format!(
                "T_l cannot be computed for l = {ell}, which is not a prime up to {MAX_PRIME}"
            )));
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
    /// The symbols need only as many primes as the largest new space's polynomial over Z[ζ]. The
    /// old part and the norms are larger, and are put together from those exact polynomials.
    fn old_and_new(&self, operator: &Operator) -> Result<[Polynomial; 2]> {
        let sizes = self.new_spaces.iter().map(|new_space| new_space.new_dimension);
        let Some(largest) = sizes.clone().max() else {
            return Ok([Polynomial::one(), Polynomial::one()]);
        };
        let (level, root_bits) = (self.space.level(), operator.bits(self.space));
        let count = sizes.clone().map(|size| size + 1).sum();
        let all = self.primes.elements(count, polynomial_bits(largest, root_bits), |place| {
            let (new_spaces, _) = self.climb(level, operator, place)?;
            Ok(Some(new_spaces.iter().flat_map(|own| own.coefficients()).copied().collect()))
        })?;
        let mut rest = &all[..];
        let own = |size| rest.split_off(..(size + 1) * self.space.degree());
        let mut new_spaces: Vec<_> = sizes.filter_map(own).collect();

        let new = self.space.dimension(Part::New);
        let on_new = new_spaces.pop_if(|_| new > 0).map(|own| self.primes.norm(own, root_bits));
        let on_new = on_new.transpose()?.unwrap_or_else(Polynomial::one);
        let old = self.space.dimension(Part::Cuspidal) - new;
        let on_old = self.primes.elements(old + 1, polynomial_bits(old, root_bits), |place| {
            let reduce = |own: &&[Integer]| place.polynomial(own, self.space.degree());
            let new_spaces: Vec<_> = new_spaces.iter().map(reduce).collect();
            Ok(Some(self.old(level, &new_spaces, operator, place).coefficients().to_vec()))
        })?;
        Ok([self.primes.norm(&on_old, root_bits)?, on_new])
    }

    /// The polynomial over Q on the newforms of the top level, of which there must be some.
    pub fn on_new(&self, operator: &Operator) -> Result<Polynomial> {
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
