//! What a result will cost on one thread, from the dimensions alone.

use super::{Part, Space};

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

    pub(crate) fn newform_seconds(&self, terms: u32) -> f64 {
        let primes = 1.0 + self.half_weight_bits(terms.into()) / PRIME_BITS;
        let images = 2e-9 * f64::from(terms).powi(2) * f64::from(self.weight().min(20));
        let traces = primes * self.degree() as f64 * (2.0 * self.place_seconds(2) + images);
        traces + if self.level() == 1 { self.maeda_seconds() } else { self.polynomial_seconds(7) }
    }

    /// For the matrices of one place, and for the polynomials of T_l in binary and in decimal.
    pub(crate) fn bytes(&self, ell: Option<u64>) -> u64 {
        let result = ell.map_or(0.0, |ell| self.polynomial_bits(ell));
        let matrices = 48.0 * (self.dimension(Part::Full) as f64).powi(2);
        (4e6 + matrices + 2.0 * result * self.rational_dimension(Part::Full) as f64) as u64
    }
}
