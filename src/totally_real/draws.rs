//! A fixed sequence of well-spread numbers, for searches that must go the same way in every run.

use crate::flint::Integer;

/// A linear congruential generator, of which only the high bits are used.
#[derive(Default)]
pub(super) struct Draws(u64);

impl Draws {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(0x9e37_79b9_7f4a_7c15);
        ((u128::from(self.0) * u128::from(bound)) >> 64) as u64
    }

    /// Coordinates that are evenly spread modulo every small number.
    pub fn vector(&mut self, length: usize) -> Vec<Integer> {
        (0..length).map(|_| self.below(1 << 24).into()).collect()
    }
}
