//! Sizes, greatest common divisors and residue symbols of integers.
//!
//! Every `unsafe` block in this file passes FLINT pointers to initialised integers that outlive
//! the call, to a function that is defined for all integers.

use flint3_sys as sys;

use super::Integer;

impl Integer {
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the absolute value in binary; 0 for zero.
    pub fn bits(&self) -> u64 {
        unsafe { sys::fmpz_bits(self.raw()) }
    }

    /// Rounded towards zero, and infinite past the range of a float.
    pub fn to_f64(&self) -> f64 {
        match (self.bits() > 1000, self.is_negative()) {
            (true, true) => f64::NEG_INFINITY,
            (true, false) => f64::INFINITY,
            (false, _) => unsafe { sys::fmpz_get_d(self.raw()) },
        }
    }

    /// It is never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        Self::written_by(|out| unsafe { sys::fmpz_gcd(out, self.raw(), other.raw()) })
    }

    /// The Kronecker symbol (self / n).
    pub fn kronecker(&self, n: &Self) -> i32 {
        unsafe { sys::fmpz_kronecker(self.raw(), n.raw()) }
    }
}
