//! Integers from their residues modulo many primes.

use flint3_sys as sys;

use super::{Integer, is_prime};

/// A product tree of distinct primes, which makes each recombination quasi-linear.
pub struct ChineseRemainder {
    tree: sys::fmpz_comb_struct,
    scratch: sys::fmpz_comb_temp_struct,
    primes: Vec<u64>,
}

impl ChineseRemainder {
    /// # Panics
    /// Unless there is at least one prime, and all are distinct.
    pub fn new(primes: Vec<u64>) -> Self {
        let mut sorted = primes.clone();
        sorted.sort_unstable();
        assert!(!sorted.is_empty() && sorted.is_sorted_by(|a, b| a < b), "no distinct primes");
        assert!(sorted.into_iter().all(is_prime), "a modulus is not prime");
        let mut this = Self { tree: Default::default(), scratch: Default::default(), primes };
        // SAFETY: the moduli are coprime and above 1. Neither structure points into itself.
        unsafe {
            sys::fmpz_comb_init(&mut this.tree, this.primes.as_ptr(), this.primes.len() as i64);
            sys::fmpz_comb_temp_init(&mut this.scratch, &this.tree);
        }
        this
    }

    /// The integer of least absolute value with these least non-negative residues.
    pub fn combine(&mut self, residues: &[u64]) -> Integer {
        assert_eq!(residues.len(), self.primes.len(), "each prime needs one residue");
        assert!(residues.iter().zip(&self.primes).all(|(r, p)| r < p), "a residue is not reduced");
        // SAFETY: there is a reduced residue for each prime of the tree.
        Integer::written_by(|out| unsafe {
            sys::fmpz_multi_CRT_ui(out, residues.as_ptr(), &self.tree, &mut self.scratch, 1);
        })
    }
}

impl Drop for ChineseRemainder {
    fn drop(&mut self) {
        // SAFETY: both were initialised in `new`.
        unsafe {
            sys::fmpz_comb_temp_clear(&mut self.scratch);
            sys::fmpz_comb_clear(&mut self.tree);
        }
    }
}
