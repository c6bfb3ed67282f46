//! Greenberg's conjecture: the generic order of vanishing of L along (1 + T)² = 1 + W.
//!
//! The order is 0 on every component of the family if L is no zero divisor on the line. Otherwise
//! the functional equation decides. On a component of sign +1, 2 ∂L/∂T is an integral multiple of
//! L on the line; on one of sign −1, L vanishes there. So if L is zero on the line to the stored
//! precision while 2 ∂L/∂T is no zero divisor, every sign is −1 and every order is exactly 1.

use num_integer::Integer as _;

use crate::flint::{Integer, Polynomial};
use crate::hida::Space;
use crate::padic::{Echelon, Matrix, Series, TwoVariableSeries, class_count, weight_point};

/// Whether the functional equation takes a branch to itself.
pub fn is_central(space: &Space, branch: u64) -> bool {
    space.orbit().character().order() == 1
        && (2 * branch) % class_count(space.p()) == space.weight_class() - 2
}

/// Enough of a family's cuspidal Hecke algebra to recognise what is no zero divisor.
pub enum Algebra<'a> {
    /// An étale algebra has no zero divisors.
    Domain,
    /// The operators of the pivots in one weight, each flattened to a row.
    InWeight { exponent: u64, operators: &'a Matrix },
}

impl Algebra<'_> {
    pub fn order(&self, space: &Space, twist: i64, series: &[TwoVariableSeries]) -> Option<u32> {
        let line = Polynomial::new(&[0.into(), 2.into(), 1.into()]);
        let values: Vec<_> = series.iter().map(|each| each.substitute_w(&line)).collect();
        if self.is_regular(&values) {
            return Some(0);
        }
        // A twist that meets the level loses Euler factors, and with them the functional equation.
        if twist.unsigned_abs().gcd(&space.level()) > 1 || !values.iter().all(Series::is_zero) {
            return None;
        }
        let slopes = series.iter().map(|each| each.t_derivative().substitute_w(&line));
        self.is_regular(&slopes.map(|slope| slope.add(&slope)).collect::<Vec<_>>()).then_some(1)
    }

    /// Whether the digits prove that an element, with coordinates in T, is no zero divisor.
    fn is_regular(&self, coordinates: &[Series]) -> bool {
        if coordinates.iter().all(Series::is_zero) {
            return false;
        }
        let Self::InWeight { exponent, operators } = *self else { return true };
        let ring = operators.ring().with_precision(coordinates[0].precision());
        let centre = weight_point(ring.p(), &Integer::from(exponent / 2), ring.precision());
        let values = Matrix::from_fn(ring, 1, coordinates.len(), |_, j| {
            coordinates[j].evaluate(&centre).value
        });
        let size = operators.cols().isqrt();
        Echelon::saturation(&values.mul(operators).reshaped(size, size)).rank() == size
    }
}
