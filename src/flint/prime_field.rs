//! The polynomial operations that FLINT gets right only for a prime modulus.

use flint3_sys as sys;

use super::{Polynomial, is_prime};

/// The field F_p. Holding one is the proof that the modulus is prime.
#[derive(Debug, Clone, Copy)]
pub struct PrimeField(u64);

/// An owned `nmod_poly`.
struct Reduced(sys::nmod_poly_struct);

impl Drop for Reduced {
    fn drop(&mut self) {
        // SAFETY: initialised in `PrimeField::reduce`.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

fn lift(reduced: &sys::nmod_poly_struct) -> Polynomial {
    // SAFETY: both polynomials are initialised.
    Polynomial::written_by(|out| unsafe { sys::fmpz_poly_set_nmod_poly_unsigned(out, reduced) })
}

impl PrimeField {
    /// # Panics
    /// If `p` is not prime.
    pub fn new(p: u64) -> Self {
        assert!(is_prime(p), "{p} is not prime");
        Self(p)
    }

    pub fn p(self) -> u64 {
        self.0
    }

    fn reduce(self, polynomial: &Polynomial) -> Reduced {
        let mut reduced = sys::nmod_poly_struct::default();
        // SAFETY: initialised with a non-zero modulus before it is written.
        unsafe {
            sys::nmod_poly_init(&mut reduced, self.0);
            sys::fmpz_poly_get_nmod_poly(&mut reduced, polynomial.raw());
        }
        Reduced(reduced)
    }

    /// The monic irreducible factors and their multiplicities, by degree and then coefficients.
    pub fn factor(self, polynomial: &Polynomial) -> Vec<(Polynomial, usize)> {
        let reduced = self.reduce(polynomial);
        assert!(reduced.0.length > 0, "zero has no factorisation");
        let mut found = sys::nmod_poly_factor_struct::default();
        // SAFETY: the modulus is prime, and FLINT fills the first `num` entries of both arrays.
        let mut factors: Vec<_> = unsafe {
            sys::nmod_poly_factor_init(&mut found);
            sys::nmod_poly_factor(&mut found, &reduced.0);
            let factors = (0..found.num as usize)
                .map(|i| (lift(&*found.p.add(i)), *found.exp.add(i) as usize))
                .collect();
            sys::nmod_poly_factor_clear(&mut found);
            factors
        };
        factors.sort_by(|(f, _), (g, _)| {
            (f.degree(), f.coefficients()).cmp(&(g.degree(), g.coefficients()))
        });
        factors
    }

    /// The inverse of `element` in `F_p[x]/(modulus)`, if it has one.
    pub fn inverse(self, element: &Polynomial, modulus: &Polynomial) -> Option<Polynomial> {
        assert!(modulus.is_monic() && modulus.degree() > 0, "the modulus must be monic, not 1");
        let element = self.reduce(&element.remainder_mod(modulus, &self.0.into()));
        if element.0.length == 0 {
            return None;
        }
        let (modulus, mut inverse) = (self.reduce(modulus), self.reduce(&Polynomial::one()));
        // SAFETY: the prime is prime, and `element` is non-zero and of lower degree than `modulus`.
        let exists = unsafe { sys::nmod_poly_invmod(&mut inverse.0, &element.0, &modulus.0) };
        (exists != 0).then(|| lift(&inverse.0))
    }
}
