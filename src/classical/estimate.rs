//! What a result will cost on one thread, from the dimensions alone.

use super::{MAX_FIELD_DEGREE, Part, Space};
use crate::flint::factor;
use crate::work::Estimate;

/// The bits that one prime gives.
const PRIME_BITS: f64 = 29.0;

impl Space {
    /// For T_l and its polynomial at one place.
    fn place_seconds(&self, ell: u64) -> f64 {
        let (size, ell) = (self.dimension(Part::Full) as f64, ell as f64);
        let operator = match self.level() {
            1 => 2e-8 * size * ell,
            _ => 1e-8 * size * ell * ell.log2() * f64::from(self.weight()),
        };
        4e-5 + operator + size * size * (4e-8 + 6e-11 * size)
    }

    pub(crate) fn polynomial_seconds(&self, ell: u64) -> f64 {
        let (bits, size) = (self.polynomial_bits(ell), self.rational_dimension(Part::Full) as f64);
        let places = bits / PRIME_BITS + self.degree() as f64;
        places * self.place_seconds(ell) + 1e-8 * size * bits
    }

    pub(crate) fn maeda_seconds(&self) -> f64 {
        30.0 * self.place_seconds(2)
    }

    /// For the traces of the coefficients, each times a number of `extra_bits` bits.
    fn trace_seconds(&self, terms: u32, extra_bits: f64) -> f64 {
        let primes = 1.0 + (self.half_weight_bits(terms.into()) + extra_bits) / PRIME_BITS;
        let images = 2e-9 * f64::from(terms).powi(2) * f64::from(self.weight().min(20));
        primes * self.degree() as f64 * (2.0 * self.place_seconds(2) + images)
    }

    pub(crate) fn newform_seconds(&self, terms: u32) -> f64 {
        let orbits =
            if self.level() == 1 { self.maeda_seconds() } else { self.polynomial_seconds(7) };
        orbits + self.trace_seconds(terms, 0.0)
    }

    /// For the fields of newforms that are known. It supposes one orbit for each choice of
    /// Atkin–Lehner signs, and beside orbits that are too large, only a few small ones.
    pub(crate) fn field_cost(&self, terms: u32) -> Estimate {
        let is_free = |&(p, _): &(u64, u32)| !self.character.conductor().is_multiple_of(p);
        let signs = 1 << factor(self.level()).into_iter().filter(is_free).count();
        let total = self.rational_dimension(Part::New);
        let (degree, total) = match total.div_ceil(signs).max(self.degree()) {
            degree @ 2..=MAX_FIELD_DEGREE => (degree as f64, total as f64),
            _ => (2.0, 2.0),
        };
        let power_bits = (degree - 1.0) * (1.0 + self.half_weight_bits(2));
        // A coordinate is about as long as the discriminant.
        let (coordinates, bits) = (f64::from(terms) * total, degree * power_bits);
        let search = total * (1e-4 + 1e-6 * bits);
        let fractions = coordinates * (1e-6 + 5e-11 * bits.powf(1.5));
        let seconds = self.trace_seconds(terms, power_bits) + search + fractions;
        Estimate::new(seconds, self.bytes(None) as f64 + coordinates * (64.0 + bits))
    }

    /// For the matrices of one place, and for the polynomials of T_l in binary and in decimal.
    pub(crate) fn bytes(&self, ell: Option<u64>) -> u64 {
        let result = ell.map_or(0.0, |ell| self.polynomial_bits(ell));
        let matrices = 48.0 * (self.dimension(Part::Full) as f64).powi(2);
        (4e6 + matrices + 2.0 * result * self.rational_dimension(Part::Full) as f64) as u64
    }
}
