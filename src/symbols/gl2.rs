//! Integer 2 × 2 matrices, and the paths between cusps that they stand for.

use std::ops::Mul;

/// The matrix [a, b; c, d]. As a path it runs from the cusp b/d to the cusp a/c.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Gl2 {
    pub(crate) a: i64,
    pub(crate) b: i64,
    pub(crate) c: i64,
    pub(crate) d: i64,
}

impl Gl2 {
    pub(crate) const IDENTITY: Self = Self::new(1, 0, 0, 1);
    /// On the right, it reverses a path.
    pub(crate) const REVERSE: Self = Self::new(0, -1, 1, 0);
    /// On the right, it moves to the next edge of a Farey triangle.
    pub(crate) const ROTATE: Self = Self::new(0, -1, 1, -1);
    /// The involution whose eigenvalue is the sign of a symbol.
    pub(crate) const MIRROR: Self = Self::new(1, 0, 0, -1);

    pub(crate) const fn new(a: i64, b: i64, c: i64, d: i64) -> Self {
        Self { a, b, c, d }
    }

    /// The path from `numerator / denominator` to ∞.
    pub(crate) fn to_infinity(numerator: i64, denominator: i64) -> Self {
        Self::new(1, numerator, 0, denominator)
    }

    /// A matrix of determinant 1 that takes ∞ to a/c.
    pub(crate) fn with_cusp(a: i64, c: i64) -> Self {
        // Euclid on the rows keeps `steps` · (a, c) = (top, bottom).
        let (mut top, mut bottom, mut steps) = (a, c, Self::IDENTITY);
        while bottom != 0 {
            let quotient = top / bottom;
            (top, bottom) = (bottom, quotient * bottom - top);
            let Self { a, b, c, d } = steps;
            steps = Self::new(c, d, quotient * c - a, quotient * d - b);
        }
        steps.adjugate()
    }

    /// The inverse, for determinant 1.
    pub(crate) fn adjugate(self) -> Self {
        Self::new(self.d, -self.b, -self.c, self.a)
    }

    /// Visits paths of determinant 1 whose sum is this path (Manin's trick). Continued fractions
    /// to the nearest integer make the list short.
    pub(crate) fn unimodular_steps(self, mut visit: impl FnMut(Self)) {
        let mut frame = Self::with_cusp(self.a, self.c);
        let Self { b: mut numerator, d: mut denominator, .. } = frame.adjugate() * self;
        while denominator != 0 {
            if denominator < 0 {
                (numerator, denominator) = (-numerator, -denominator);
            }
            let nearest = (2 * numerator + denominator).div_euclid(2 * denominator);
            frame = frame * Self::new(1, nearest, 0, 1);
            visit(frame);
            frame = frame * Self::REVERSE;
            (numerator, denominator) = (-denominator, numerator - nearest * denominator);
        }
    }

    /// The two ends of a path of determinant 1, as text.
    pub(crate) fn cusps(self) -> [String; 2] {
        [(self.b, self.d), (self.a, self.c)].map(|(top, bottom)| match bottom.abs() {
            0 => "oo".to_owned(),
            1 => (top * bottom).to_string(),
            size => format!("{}/{size}", top * bottom.signum()),
        })
    }
}

impl Mul for Gl2 {
    type Output = Self;

    #[inline]
    fn mul(self, right: Self) -> Self {
        Self {
            a: self.a * right.a + self.b * right.c,
            b: self.a * right.b + self.b * right.d,
            c: self.c * right.a + self.d * right.c,
            d: self.c * right.b + self.d * right.d,
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn unimodular_steps_join_the_ends_of_a_path() {
        let rng = &mut StdRng::seed_from_u64(1);
        for _ in 0..2000 {
            let [a, b, c, d] = [(); 4].map(|()| rng.random_range(-40..=40));
            if a * d == b * c {
                continue;
            }
            // The steps come from the far end backwards.
            let mut reached = (a, c);
            Gl2::new(a, b, c, d).unimodular_steps(|step| {
                assert_eq!(step.a * step.d - step.b * step.c, 1);
                assert_eq!(step.a * reached.1, step.c * reached.0);
                reached = (step.b, step.d);
            });
            assert_eq!(b * reached.1, d * reached.0);
        }
    }
}
