//! An elliptic curve over Q and its rational points, exactly.

use std::fmt;

use crate::arith::Weierstrass;
use crate::flint::{Fraction, Integer};
use crate::work::{Error, Result};

/// y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆. Logarithms are those of dx / (2y + a₁x + a₃).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Curve([i64; 5]);

/// An affine rational point.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Point {
    /// The first coordinate.
    pub x: Fraction,
    /// The second coordinate.
    pub y: Fraction,
}

impl Curve {
    /// From a₁, a₂, a₃, a₄, a₆.
    pub fn new(coefficients: [i64; 5]) -> Result<Self> {
        let curve = Self(coefficients);
        let singular = |_| Error::Invalid(format!("the curve {curve} is singular"));
        Weierstrass::new(curve.integers()).map(|_| curve).map_err(singular)
    }

    /// a₁, a₂, a₃, a₄, a₆.
    pub fn coefficients(&self) -> [i64; 5] {
        self.0
    }

    pub(super) fn integers(&self) -> [Integer; 5] {
        self.0.map(Integer::from)
    }

    fn model(&self) -> Weierstrass {
        Weierstrass::new(self.integers()).expect("a curve is smooth")
    }

    /// Whether this equation stays smooth modulo a prime.
    pub(crate) fn is_smooth_at(&self, prime: u64) -> bool {
        self.model().discriminant().residue(prime) != 0
    }

    /// The left side less the right, at (x/z, y/z), times z³.
    pub(super) fn residual(&self, x: &Integer, y: &Integer, z: &Integer) -> Integer {
        let [a1, a2, a3, a4, a6] = self.integers();
        let right = ((x + &(a2 * z)) * x + a4 * z.pow(2)) * x + a6 * z.pow(3);
        (a1 * x + a3 * z + y) * y * z - right
    }

    /// Whether the point satisfies the equation, exactly.
    pub fn contains(&self, Point { x, y }: &Point) -> bool {
        let (top_x, top_y) = (x.numerator() * y.denominator(), y.numerator() * x.denominator());
        self.residual(&top_x, &top_y, &(x.denominator() * y.denominator())).is_zero()
    }

    /// d⁴ (2y + a₁x + a₃)² at x = n/d.
    fn square_at(&self, n: &Integer, d: &Integer) -> Integer {
        let [b2, b4, b6] = self.model().completed_square();
        let leading = Integer::from(4) * n + b2 * d;
        ((leading * n + (&b4 + &b4) * d.pow(2)) * n + b6 * d.pow(3)) * d
    }

    /// The rational points with this x.
    pub(super) fn points_above(&self, x: &Fraction) -> Vec<Point> {
        let ([a1, _, a3, ..], n, d) = (self.integers(), x.numerator(), x.denominator());
        let Some(root) = Fraction::from(self.square_at(n, d)).square_root() else { return vec![] };
        let (centre, bottom) = ((a1 * n + a3 * d) * d, (d + d) * d);
        let point = |root: Integer| {
            Some(Point { x: x.clone(), y: Fraction::new(&(root - &centre), &bottom)? })
        };
        [root.numerator().clone(), -root.numerator()].into_iter().filter_map(point).collect()
    }

    /// The affine points modulo a prime, as least residues.
    pub(super) fn points_modulo(&self, prime: u64) -> Vec<(u64, u64)> {
        let [a1, a2, a3, a4, a6] = self.0.map(|a| a.rem_euclid(prime as i64) as u64);
        let above = |x: u64| {
            let (slope, right) = ((a1 * x + a3) % prime, (((x + a2) * x + a4) * x + a6) % prime);
            (0..prime).filter(move |y| (y + slope) * y % prime == right).map(move |y| (x, y))
        };
        (0..prime).flat_map(above).collect()
    }

    /// a_l, for a prime at which the equation is smooth.
    pub(super) fn trace(&self, prime: u64) -> i64 {
        self.model().trace(prime)
    }
}

/// `[a1, a2, a3, a4, a6]`.
impl fmt::Display for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}", self.0)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {})", self.x, self.y)
    }
}
