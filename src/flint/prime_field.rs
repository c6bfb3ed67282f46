//! The polynomial operations that FLINT gets right only for a prime modulus.

use flint3_sys as sys;

use super::{Integer, Polynomial, PrimeField, ResiduePolynomial};

impl PrimeField {
    /// The monic irreducible factors and their multiplicities, by degree and then coefficients.
    pub fn factor(self, polynomial: &Polynomial) -> Vec<(Polynomial, usize)> {
        let factors = ResiduePolynomial::reduce(self, polynomial).factor().into_iter();
        factors.map(|(factor, multiplicity)| (factor.lift(), multiplicity)).collect()
    }

    /// The inverse of `element` in `F_p[x]/(modulus)`, if it has one.
    pub fn inverse(self, element: &Polynomial, modulus: &Polynomial) -> Option<Polynomial> {
        let [element, modulus] = [element, modulus].map(|f| ResiduePolynomial::reduce(self, f));
        element.inverse_mod(&modulus).map(|inverse| inverse.lift())
    }

    /// Hensel's lemma: `monic` modulo p^digits as a product of two monic polynomials, of which the
    /// first is `factor` modulo p.
    ///
    /// # Panics
    /// Unless, modulo p, `factor` is a monic, proper divisor that is prime to its cofactor.
    pub fn split(
        self,
        monic: &Polynomial,
        factor: &ResiduePolynomial,
        digits: u32,
    ) -> [Polynomial; 2] {
        let cofactor = ResiduePolynomial::reduce(self, monic).exact_div(factor);
        let [mut g, mut h] = [factor, &cofactor.expect("it is a factor")].map(|f| f.lift());
        assert!(monic.is_monic() && g.is_monic(), "a polynomial is not monic");
        let [mut a, mut b] =
            [(&g, &h), (&h, &g)].map(|(x, y)| self.inverse(x, y).expect("the factors are coprime"));
        let mut known = Integer::from(self.p());
        for _ in 0..digits.next_power_of_two().ilog2() {
            let [g, h, a, b] = [&mut g, &mut h, &mut a, &mut b].map(Polynomial::raw_mut);
            // SAFETY: g and h are monic and not constant. Modulo `known`, their product is `monic`
            // and ag + bh = 1. Each output may be the input that it replaces.
            unsafe {
                sys::fmpz_poly_hensel_lift(
                    g,
                    h,
                    a,
                    b,
                    monic.raw(),
                    g,
                    h,
                    a,
                    b,
                    known.raw(),
                    known.raw(),
                );
            }
            known = &known * &known;
        }
        [g, h].map(|f| f.modulo(&Integer::power(self.p(), digits)))
    }
}
