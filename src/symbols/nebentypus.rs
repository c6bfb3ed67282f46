//! A character with values in one local factor O of Z_p ⊗ Z[ζ].
//!
//! The sum of a space over the Galois orbit of its character is the sum, over these factors, of
//! the space with coefficients in O, taken as a module over Z_p.

use crate::arith::Character;
use crate::flint::{Polynomial, euler_phi};
use crate::padic::{LocalFactor, Matrix, Ring};

#[derive(Clone)]
pub(crate) struct Nebentypus {
    /// The u with χ(n) = ζ^u, for n modulo the conductor.
    exponents: Vec<Option<u32>>,
    order: u64,
    factor: LocalFactor,
}

impl Nebentypus {
    /// One for each local factor.
    pub(crate) fn all(character: &Character, p: u64) -> Vec<Self> {
        let (primitive, order) = (character.primitive(), character.order());
        let exponents: Vec<_> = (0..primitive.modulus() as i64)
            .map(|n| primitive.exponent(n).map(|u| u as u32))
            .collect();
        let on = |factor| Self { exponents: exponents.clone(), order, factor };
        LocalFactor::all(p, order).into_iter().map(on).collect()
    }

    pub(crate) fn conductor(&self) -> u64 {
        self.exponents.len() as u64
    }

    pub(crate) fn order(&self) -> usize {
        self.order as usize
    }

    /// The rank of O over Z_p.
    pub(crate) fn degree(&self) -> usize {
        self.factor.degree()
    }

    /// The minimal polynomial of ζ over F_p, which singles out O.
    pub(crate) fn residual_polynomial(&self) -> &Polynomial {
        &self.factor.residual
    }

    /// The u with χ(n) = ζ^u, for n prime to the conductor.
    pub(super) fn exponent(&self, n: i64) -> usize {
        if self.order == 1 {
            return 0;
        }
        let residue = n.rem_euclid(self.exponents.len() as i64) as usize;
        self.exponents[residue].expect("the argument is prime to the conductor") as usize
    }

    /// Multiplication by ζ on rows of coordinates.
    pub(crate) fn zeta(&self, ring: Ring) -> Matrix {
        self.factor.zeta(ring)
    }

    /// Takes rows of coordinates in O to rows of coordinates in Z_p ⊗ Z[ζ], commuting with ζ.
    pub(crate) fn embedding(&self, ring: Ring) -> Matrix {
        let [_, rest] = self.factor.factorisation(ring);
        Matrix::from_fn(ring, self.degree(), euler_phi(self.order) as usize, |row, col| {
            col.checked_sub(row).map(|power| rest.coefficient(power)).unwrap_or_default()
        })
    }
}
