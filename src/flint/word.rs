//! Number theory on machine words.

use flint3_sys as sys;

/// Whether `n` is prime. The answer is proved for every word.
pub fn is_prime(n: u64) -> bool {
    // SAFETY: defined for every word.
    unsafe { sys::n_is_prime(n) != 0 }
}

/// The field F_p. Holding one is the proof that the modulus is prime.
#[derive(Debug, Clone, Copy)]
pub struct PrimeField(u64);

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
}

/// The pairs (prime, exponent) of a positive `n`, by increasing prime.
pub fn factor(n: u64) -> Vec<(u64, u32)> {
    assert!(n > 0, "zero has no factorisation");
    let mut found = sys::n_factor_t::default();
    // SAFETY: `found` is initialised before use, and has room for the factors of any word.
    unsafe {
        sys::n_factor_init(&mut found);
        sys::n_factor(&mut found, n, 1);
    }
    let mut factors: Vec<_> =
        (0..found.num as usize).map(|i| (found.p[i], found.exp[i] as u32)).collect();
    factors.sort_unstable();
    factors
}

/// For a positive `n`.
pub fn euler_phi(n: u64) -> u64 {
    assert!(n > 0, "zero has no totient");
    // SAFETY: defined for every positive word.
    unsafe { sys::n_euler_phi(n) }
}

/// It is 0 at 0.
pub fn moebius(n: u64) -> i64 {
    // SAFETY: defined for every word.
    unsafe { sys::n_moebius_mu(n).into() }
}

pub fn pow_mod(base: u64, exponent: u64, modulus: u64) -> u64 {
    let base = base % modulus;
    // SAFETY: the base is reduced, and the modulus is not zero, or that would have panicked.
    unsafe { sys::n_powmod2_ui_preinv(base, exponent, modulus, sys::n_preinvert_limb(modulus)) }
}

pub fn inverse_mod(n: u64, modulus: u64) -> Option<u64> {
    let mut inverse = 0;
    // SAFETY: the first number is below the second.
    (unsafe { sys::n_gcdinv(&mut inverse, n % modulus, modulus) } == 1).then_some(inverse)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_and_inverses_hold_at_the_edges() {
        for (modulus, n) in (1..30).flat_map(|m| (0..40).map(move |n| (m, n))) {
            assert!((0..6).all(|e| pow_mod(n, e.into(), modulus) == n.pow(e) % modulus));
            assert_eq!(
                inverse_mod(n, modulus),
                (0..modulus).find(|x| x * n % modulus == 1 % modulus)
            );
        }
    }
}
