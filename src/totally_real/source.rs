//! The function on ideals whose L-series is wanted, ready for either method.

use num_integer::Integer as _;

use super::form::Form;
use super::ray::RayCharacter;

#[derive(Debug, Clone, Copy)]
pub(super) enum Source<'a> {
    /// 1_C + (−1)^k 1_(C𝔡), for the class of a primitive form.
    Class(Form),
    Character(&'a RayCharacter),
}

impl Source<'_> {
    pub fn degree(self) -> usize {
        if let Self::Character(psi) = self { psi.degree() } else { 2 }
    }

    pub fn is_abelian(self) -> bool {
        if let Self::Character(psi) = self { psi.is_abelian } else { true }
    }

    /// The order of the root of unity ζ whose powers are the values.
    pub fn order(self) -> u32 {
        if let Self::Character(psi) = self { psi.order } else { 1 }
    }

    /// The least positive integer in the conductor.
    pub fn level(self) -> u64 {
        match self {
            Self::Class(form) => form.conductor(),
            Self::Character(psi) => psi.residues.level,
        }
    }

    /// Of the field, or of the order for a ring class.
    pub fn discriminant(self) -> f64 {
        match self {
            Self::Class(form) => form.discriminant() as f64,
            Self::Character(psi) => psi.integers.discriminant.to_f64(),
        }
    }

    /// The exponent of the factor by which a positive integer changes the function.
    pub fn on_integer(self, n: u64) -> Option<u32> {
        match self {
            Self::Class(form) => (n.gcd(&form.conductor()) == 1).then_some(0),
            Self::Character(psi) => psi.on_integer(n),
        }
    }
}
