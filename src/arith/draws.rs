//! Fixed, well-spread numbers, for choices that must be generic and the same in every run.

use crate::flint::Integer;

/// A hash of 56 bits. It must never change, and so cannot be a crate's: it picks the Hecke operators
/// by which the embeddings of a newform are named and numbered.
pub fn scramble(seed: u64) -> u64 {
    let mix = |x: u64, _| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (0..3).fold(seed + 1, mix) >> 8
}

/// The hashes of 1, 2, 3, …, for a search whose result does not depend on the way to it.
#[derive(Default)]
pub struct Draws(u64);

impl Draws {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 += 1;
        scramble(self.0) % bound
    }

    /// Coordinates that are evenly spread modulo every small number.
    pub fn vector(&mut self, length: usize) -> Vec<Integer> {
        (0..length).map(|_| self.below(1 << 24).into()).collect()
    }
}
