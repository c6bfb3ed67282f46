//! Integers of any size.
//!
//! Every `unsafe` block in this file passes FLINT pointers to initialised integers that outlive
//! the call, after the function's own preconditions have been asserted.

use std::cmp::Ordering;
use std::ffi::{CStr, CString};
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::str::FromStr;

use flint3_sys as sys;

/// An integer of any size. Those below 2^62 in absolute value need no allocation.
///
/// It may cross threads: FLINT's default allocator counts frees from other threads atomically.
#[repr(transparent)]
#[derive(Default)]
pub struct Integer(sys::fmpz);

/// The largest absolute value that FLINT keeps in the word itself.
const INLINE_MAX: i64 = (1 << 62) - 1;

/// The text was not an optional sign followed by decimal digits.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a decimal integer")]
pub struct ParseIntegerError(String);

impl Integer {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub(super) fn raw(&self) -> *const sys::fmpz {
        &self.0
    }

    /// The integer that `write` leaves in a fresh zero.
    pub(super) fn written_by(write: impl FnOnce(*mut sys::fmpz)) -> Self {
        let mut result = Self::ZERO;
        write(&mut result.0);
        result
    }

    fn is_inline(&self) -> bool {
        (-INLINE_MAX..=INLINE_MAX).contains(&self.0)
    }

    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    pub fn is_negative(&self) -> bool {
        unsafe { sys::fmpz_sgn(self.raw()) < 0 }
    }

    pub fn to_i64(&self) -> Option<i64> {
        if self.is_inline() {
            return Some(self.0);
        }
        unsafe { (sys::fmpz_fits_si(self.raw()) != 0).then(|| sys::fmpz_get_si(self.raw())) }
    }

    /// `base` to the power `exponent`.
    pub fn power(base: u64, exponent: u32) -> Self {
        Self::from(base).pow(exponent)
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self::written_by(|out| unsafe { sys::fmpz_pow_ui(out, self.raw(), exponent.into()) })
    }

    pub fn binomial(n: u64, k: u64) -> Self {
        Self::written_by(|out| unsafe { sys::fmpz_bin_uiui(out, n, k) })
    }

    /// The quotient rounded down, and the remainder, which has the sign of `divisor`.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        assert!(!divisor.is_zero(), "division by zero");
        let mut remainder = Self::ZERO;
        let quotient = Self::written_by(|out| unsafe {
            sys::fmpz_fdiv_qr(out, &mut remainder.0, self.raw(), divisor.raw());
        });
        (quotient, remainder)
    }

    /// The quotient, if the division is exact.
    pub fn exact_div(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    /// The least non-negative residue.
    pub fn modulo(&self, modulus: &Self) -> Self {
        assert!(!modulus.is_zero(), "reduction modulo zero");
        Self::written_by(|out| unsafe { sys::fmpz_mod(out, self.raw(), modulus.raw()) })
    }

    /// The least non-negative residue modulo a word.
    pub fn residue(&self, modulus: u64) -> u64 {
        assert!(modulus > 0, "reduction modulo zero");
        unsafe { sys::fmpz_fdiv_ui(self.raw(), modulus) }
    }

    pub fn inverse_mod(&self, modulus: &Self) -> Option<Self> {
        assert!(*modulus > Self::ZERO, "the modulus must be positive");
        let mut exists = false;
        let inverse = Self::written_by(|out| unsafe {
            exists = sys::fmpz_invmod(out, self.raw(), modulus.raw()) != 0;
        });
        exists.then_some(inverse)
    }

    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        assert!(*modulus > Self::ZERO, "the modulus must be positive");
        assert!(!exponent.is_negative(), "the exponent must not be negative");
        Self::written_by(|out| unsafe {
            sys::fmpz_powm(out, self.raw(), exponent.raw(), modulus.raw());
        })
    }

    /// The exponent of `p` in this integer; `None` for zero.
    pub fn valuation(&self, p: u64) -> Option<u32> {
        assert!(p >= 2, "a valuation needs a base of at least 2");
        if self.is_zero() {
            return None;
        }
        let (base, mut rest) = (Self::from(p), Self::ZERO);
        Some(unsafe { sys::fmpz_remove(&mut rest.0, self.raw(), base.raw()) } as u32)
    }
}

impl Drop for Integer {
    fn drop(&mut self) {
        if !self.is_inline() {
            unsafe { sys::fmpz_clear(&mut self.0) }
        }
    }
}

impl Clone for Integer {
    fn clone(&self) -> Self {
        if self.is_inline() {
            return Self(self.0);
        }
        Self::written_by(|out| unsafe { sys::fmpz_set(out, self.raw()) })
    }
}

impl From<i64> for Integer {
    fn from(value: i64) -> Self {
        if (-INLINE_MAX..=INLINE_MAX).contains(&value) {
            return Self(value);
        }
        Self::written_by(|out| unsafe { sys::fmpz_set_si(out, value) })
    }
}

impl From<u64> for Integer {
    fn from(value: u64) -> Self {
        if value <= INLINE_MAX as u64 {
            return Self(value as i64);
        }
        Self::written_by(|out| unsafe { sys::fmpz_set_ui(out, value) })
    }
}

impl From<i32> for Integer {
    fn from(value: i32) -> Self {
        Self(value.into())
    }
}

impl From<u32> for Integer {
    fn from(value: u32) -> Self {
        Self(value.into())
    }
}

impl FromStr for Integer {
    type Err = ParseIntegerError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        // GMP would skip spaces, and stop at a NUL.
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIntegerError(text.to_owned()));
        }
        let digits = CString::new(digits).expect("digits hold no NUL");
        let size = Self::written_by(|out| unsafe {
            sys::fmpz_set_str(out, digits.as_ptr(), 10);
        });
        Ok(if text.starts_with('-') { -&size } else { size })
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_inline() {
            return self.0.fmt(out);
        }
        // Two more bytes for the sign and the NUL.
        let mut buffer = vec![0u8; unsafe { sys::fmpz_sizeinbase(self.raw(), 10) } + 2];
        unsafe { sys::fmpz_get_str(buffer.as_mut_ptr().cast(), 10, self.raw()) };
        let text = CStr::from_bytes_until_nul(&buffer).map_err(|_| fmt::Error)?.to_string_lossy();
        out.pad_integral(!self.is_negative(), "", text.trim_start_matches('-'))
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        unsafe { sys::fmpz_cmp(self.raw(), other.raw()) }.cmp(&0)
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Integer {}

impl Neg for &Integer {
    type Output = Integer;

    fn neg(self) -> Integer {
        Integer::written_by(|out| unsafe { sys::fmpz_neg(out, self.raw()) })
    }
}

impl Neg for Integer {
    type Output = Integer;

    fn neg(self) -> Integer {
        -&self
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $assign_trait:ident, $assign:ident, $flint:ident) => {
        impl $assign_trait<&Integer> for Integer {
            fn $assign(&mut self, other: &Integer) {
                let this: *mut sys::fmpz = &mut self.0;
                // FLINT allows the output to be one of the inputs.
                unsafe { sys::$flint(this, this, other.raw()) }
            }
        }

        impl $trait<&Integer> for &Integer {
            type Output = Integer;

            fn $method(self, other: &Integer) -> Integer {
                Integer::written_by(|out| unsafe { sys::$flint(out, self.raw(), other.raw()) })
            }
        }

        impl $trait<&Integer> for Integer {
            type Output = Integer;

            fn $method(mut self, other: &Integer) -> Integer {
                self.$assign(other);
                self
            }
        }

        impl $trait for Integer {
            type Output = Integer;

            fn $method(self, other: Integer) -> Integer {
                self.$method(&other)
            }
        }
    };
}

operator!(Add, add, AddAssign, add_assign, fmpz_add);
operator!(Sub, sub, SubAssign, sub_assign, fmpz_sub);
operator!(Mul, mul, MulAssign, mul_assign, fmpz_mul);

impl Sum for Integer {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |total, term| total + term)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    fn from_i128(value: i128) -> Integer {
        value.to_string().parse().unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn arithmetic_agrees_with_i128(a: i64, b: i64, m in 1..i64::MAX) {
            let (x, y) = (Integer::from(a), Integer::from(b));
            let (a, b) = (i128::from(a), i128::from(b));
            prop_assert_eq!((&x * &y).to_string(), (a * b).to_string());
            prop_assert_eq!(&x + &y, from_i128(a + b));
            prop_assert_eq!(&x - &y, from_i128(a - b));
            prop_assert_eq!((&x * &y).modulo(&m.into()), from_i128((a * b).rem_euclid(m.into())));
        }
    }

    #[test]
    fn text_that_gmp_would_accept_is_refused() {
        for text in ["", "-", "1 2", "0x10", "100000000000000000000000 1", "1\u{0}2"] {
            assert!(text.parse::<Integer>().is_err(), "{text:?}");
        }
    }
}
