//! Primes and factors of machine words.

use flint3_sys as sys;

/// Whether `n` is prime. The answer is proved for every word.
pub fn is_prime(n: u64) -> bool {
    // SAFETY: defined for every word.
    unsafe { sys::n_is_prime(n) != 0 }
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
