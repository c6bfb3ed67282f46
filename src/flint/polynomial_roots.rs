//! Factors and real roots of polynomials over Z.
//!
//! Every `unsafe` block in this file passes FLINT pointers to initialised values that outlive the
//! call, after the function's own preconditions have been asserted.

use flint3_sys as sys;

use super::{Integer, Polynomial};

impl Polynomial {
    /// The irreducible factors of positive degree and their multiplicities, by degree and then
    /// coefficients. Each is primitive, with a positive leading coefficient.
    pub(crate) fn factor(&self) -> Vec<(Self, usize)> {
        assert!(!self.coefficients().is_empty(), "zero has no factorisation");
        let mut found = sys::fmpz_poly_factor_struct::default();
        let mut factors: Vec<_> = unsafe {
            sys::fmpz_poly_factor_init(&mut found);
            sys::fmpz_poly_factor(&mut found, self.raw());
            let copy = |i| Self::written_by(|out| sys::fmpz_poly_set(out, found.p.add(i)));
            let factors =
                (0..found.num as usize).map(|i| (copy(i), *found.exp.add(i) as usize)).collect();
            sys::fmpz_poly_factor_clear(&mut found);
            factors
        };
        factors.sort_by(|(f, _), (g, _)| {
            (f.degree(), f.coefficients()).cmp(&(g.degree(), g.coefficients()))
        });
        factors
    }

    /// The number of real roots of a squarefree polynomial of positive degree.
    pub(crate) fn real_root_count(&self) -> usize {
        assert!(self.degree() > 0 && !self.discriminant().is_zero(), "a root is repeated");
        unsafe { sys::fmpz_poly_num_real_roots(self.raw()) as usize }
    }

    /// The remainder by a monic `divisor`, over Z.
    pub(crate) fn remainder(&self, divisor: &Self) -> Self {
        assert!(divisor.is_monic(), "the divisor must be monic");
        Self::written_by(|out| unsafe { sys::fmpz_poly_rem(out, self.raw(), divisor.raw()) })
    }

    /// The inverse modulo a `monic` polynomial of higher degree, times an integer, and that integer;
    /// `None` if the two have a common root.
    pub(crate) fn scaled_inverse(&self, monic: &Self) -> Option<(Self, Integer)> {
        assert!(monic.is_monic(), "the modulus must be monic");
        assert!((1..monic.degree()).contains(&self.degree()), "it is constant, or not reduced");
        // FLINT takes only primitive polynomials.
        let (content, mut resultant) = (self.content(), Integer::ZERO);
        let primitive = Self::written_by(|out| unsafe {
            sys::fmpz_poly_scalar_divexact_fmpz(out, self.raw(), content.raw());
        });
        let mut cofactor = Self::new(&[]);
        let inverse = Self::written_by(|out| {
            resultant = Integer::written_by(|scale| unsafe {
                sys::fmpz_poly_xgcd(scale, cofactor.raw_mut(), out, monic.raw(), primitive.raw());
            });
        });
        if resultant.is_zero() {
            return None;
        }
        let common = inverse.content().gcd(&resultant);
        let inverse = Self::written_by(|out| unsafe {
            sys::fmpz_poly_scalar_divexact_fmpz(out, inverse.raw(), common.raw());
        });
        Some((inverse, resultant.div_rem(&common).0 * content))
    }

    /// The greatest common divisor of the coefficients.
    pub(crate) fn content(&self) -> Integer {
        Integer::written_by(|out| unsafe { sys::fmpz_poly_content(out, self.raw()) })
    }
}
