//! Long truncated power series modulo an integer, such as q-expansions modulo p^P.
//!
//! Every `unsafe` block in this file passes FLINT slices whose lengths it has just fixed, or
//! initialised values that outlive the call. Products are safe for a composite modulus.

use flint3_sys as sys;

use super::{Integer, Polynomial};

/// A series modulo (m, q^len). Both factors of a sum or product must have one modulus, and the
/// result is as long as the shorter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct QSeries {
    modulus: Integer,
    /// The words of one residue. Packed, it takes a quarter of the room of an [`Integer`].
    words: usize,
    data: Vec<u64>,
}

impl QSeries {
    /// From any integers, the constant term first. Those left out are zero, and those past `len`
    /// are dropped.
    pub fn new(
        modulus: &Integer,
        len: usize,
        coefficients: impl IntoIterator<Item = Integer>,
    ) -> Self {
        let mut series = Self::zero(modulus, len);
        coefficients.into_iter().take(len).enumerate().for_each(|(n, a)| series.set(n, &a));
        series
    }

    pub fn zero(modulus: &Integer, len: usize) -> Self {
        assert!(*modulus > Integer::ONE, "the modulus must exceed 1");
        let words = (unsafe { sys::fmpz_bits(modulus.raw()) } as usize).div_ceil(64);
        Self { modulus: modulus.clone(), words, data: vec![0; words * len] }
    }

    pub fn one(modulus: &Integer, len: usize) -> Self {
        Self::new(modulus, len, [Integer::ONE])
    }

    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// The number of known coefficients.
    pub fn len(&self) -> usize {
        self.data.len() / self.words
    }

    fn residue(&self, n: usize) -> &[u64] {
        &self.data[n * self.words..][..self.words]
    }

    /// The least non-negative residue of the coefficient of q^n, for n below the length.
    pub fn get(&self, n: usize) -> Integer {
        match self.residue(n) {
            &[word] => word.into(),
            words => Integer::written_by(|out| unsafe {
                sys::fmpz_set_ui_array(out, words.as_ptr(), words.len() as i64);
            }),
        }
    }

    pub fn set(&mut self, n: usize, value: &Integer) {
        match &mut self.data[n * self.words..][..self.words] {
            [word] => *word = value.residue(unsafe { sys::fmpz_get_ui(self.modulus.raw()) }),
            words => {
                let reduced = value.modulo(&self.modulus);
                let count = words.len() as i64;
                unsafe { sys::fmpz_get_ui_array(words.as_mut_ptr(), count, reduced.raw()) }
            }
        }
    }

    pub fn coefficients(&self) -> Vec<Integer> {
        (0..self.len()).map(|n| self.get(n)).collect()
    }

    /// The first `len` coefficients, with zeros for those that are not known.
    pub fn resized(&self, len: usize) -> Self {
        let mut data = self.data[..self.data.len().min(len * self.words)].to_vec();
        data.resize(len * self.words, 0);
        Self { modulus: self.modulus.clone(), words: self.words, data }
    }

    /// The first `len` coefficients, modulo a divisor of the modulus.
    pub fn reduced(&self, modulus: &Integer, len: usize) -> Self {
        Self::new(modulus, len, (0..len).map(|n| self.get(n)))
    }

    /// The series whose coefficients are those of this one at `places`.
    pub fn select(&self, places: impl IntoIterator<Item = usize>) -> Self {
        let data = places.into_iter().flat_map(|n| self.residue(n)).copied().collect();
        Self { modulus: self.modulus.clone(), words: self.words, data }
    }

    /// f(q^step) to `len` coefficients, which this series must be long enough to give.
    pub fn inflated(&self, step: usize, len: usize) -> Self {
        let mut result = Self::zero(&self.modulus, len);
        let slots = result.data.chunks_mut(step * self.words).enumerate();
        slots.for_each(|(n, slot)| slot[..self.words].copy_from_slice(self.residue(n)));
        result
    }

    fn common_len(&self, other: &Self) -> usize {
        assert_eq!(self.modulus, other.modulus, "the moduli differ");
        self.len().min(other.len())
    }

    pub fn add(&self, other: &Self) -> Self {
        let len = self.common_len(other);
        Self::new(&self.modulus, len, (0..len).map(|n| self.get(n) + other.get(n)))
    }

    pub fn sub(&self, other: &Self) -> Self {
        let len = self.common_len(other);
        Self::new(&self.modulus, len, (0..len).map(|n| self.get(n) - other.get(n)))
    }

    pub fn scale(&self, scalar: &Integer) -> Self {
        Self::new(&self.modulus, self.len(), (0..self.len()).map(|n| self.get(n) * scalar))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let len = self.common_len(other);
        let [left, right] = [self, other].map(|series| &series.data[..len * self.words]);
        let mut product = Self::zero(&self.modulus, len);
        if self.words > 1 {
            let exact = self.lift(len).mul_truncated(&other.lift(len), len);
            exact.coefficients().iter().enumerate().for_each(|(n, a)| product.set(n, a));
        } else if len > 0 {
            let (left, right, len) = (left.as_ptr(), right.as_ptr(), len as i64);
            unsafe {
                let mut modulus = sys::nmod_t::default();
                sys::nmod_init(&mut modulus, sys::fmpz_get_ui(self.modulus.raw()));
                let out = product.data.as_mut_ptr();
                sys::_nmod_poly_mullow(out, left, len, right, len, len, modulus);
            }
        }
        product
    }

    fn lift(&self, len: usize) -> Polynomial {
        Polynomial::written_by(|out| unsafe {
            sys::fmpz_poly_fit_length(out, len as i64);
            for n in 0..len {
                let words = self.residue(n);
                sys::fmpz_set_ui_array((*out).coeffs.add(n), words.as_ptr(), words.len() as i64);
            }
            (*out).length = len as i64;
            sys::_fmpz_poly_normalise(out);
        })
    }

    pub fn pow(&self, exponent: u64) -> Self {
        let Some(top_bit) = exponent.checked_ilog2() else {
            return Self::one(&self.modulus, self.len());
        };
        (0..top_bit).rev().fold(self.clone(), |power, bit| {
            let square = power.mul(&power);
            if (exponent >> bit) & 1 == 1 { square.mul(self) } else { square }
        })
    }

    /// The inverse, if the constant term is a unit. Each Newton step doubles the length.
    pub fn inverse(&self) -> Option<Self> {
        match self.len() {
            0 => Some(self.clone()),
            1 => Some(Self::new(&self.modulus, 1, [self.get(0).inverse_mod(&self.modulus)?])),
            len => {
                let half = self.resized(len.div_ceil(2)).inverse()?.resized(len);
                let two = Self::new(&self.modulus, len, [2.into()]);
                Some(half.mul(&two.sub(&self.mul(&half))))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn long_products_are_convolutions(
            (base, digits) in (2..8u64, 8..300u32),
            len in 100..530usize,
            ratio: i64,
            shape in 0..3,
        ) {
            let modulus = Integer::power(base, digits);
            // The largest residues, small ones, and scattered ones.
            let ratio = Integer::from([1, -1, ratio][shape as usize]);
            let terms = std::iter::successors(Some(Integer::from(-1)), |a| Some((a * &ratio).modulo(&modulus)));
            let f = QSeries::new(&modulus, len, terms);
            let g = f.select((0..len).rev());
            let product = f.mul(&g);
            for n in [0, len / 2, len - 1] {
                let term: Integer = (0..=n).map(|i| f.get(i) * g.get(n - i)).sum();
                prop_assert_eq!(product.get(n), term.modulo(&modulus));
            }
        }

        #[test]
        fn products_are_convolutions(pairs: Vec<(i64, i64)>, digits in 1..100u32) {
            let (modulus, len) = (Integer::power(3, digits), pairs.len());
            let f = QSeries::new(&modulus, len, pairs.iter().map(|pair| pair.0.into()));
            let g = QSeries::new(&modulus, len, pairs.iter().map(|pair| pair.1.into()));
            let term = |n| (0..=n).map(|i| f.get(i) * g.get(n - i)).sum();
            prop_assert_eq!(f.mul(&g), QSeries::new(&modulus, len, (0..len).map(term)));
            match f.inverse() {
                Some(inverse) => prop_assert_eq!(inverse.mul(&f.pow(3)), f.mul(&f)),
                None => prop_assert_eq!(pairs[0].0 % 3, 0),
            }
        }
    }
}
