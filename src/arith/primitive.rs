//! Primitive Dirichlet characters, as products of characters of prime power modulus.

use num_integer::Integer as _;

use super::{Character, local_conductor};
use crate::flint::{factor, pow_mod};

/// A primitive character, which serves every level that its conductor divides.
#[derive(Debug, Clone, Default)]
pub(crate) struct Primitive {
    /// The local components that are not trivial, with their conductors.
    components: Vec<(Character, u64)>,
}

impl Primitive {
    pub(crate) fn of(character: &Character) -> Self {
        let local = |(prime, exponent): (u64, u32)| {
            Self::local(prime, exponent, character.conrey_index() % prime.pow(exponent))
        };
        factor(character.modulus()).into_iter().map(local).fold(Self::default(), |a, b| a.times(&b))
    }

    /// The character with Conrey index `index` modulo `prime`^`exponent`.
    pub(crate) fn local(prime: u64, exponent: u32, index: u64) -> Self {
        if index == 1 {
            return Self::default();
        }
        let character = Character::conrey(prime.pow(exponent), index).expect("a unit");
        Self { components: vec![(character, local_conductor(prime, exponent, index))] }
    }

    /// The product with a character of coprime conductor.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self { components: [&self.components[..], &other.components].concat() }
    }

    /// The part that is prime to p, and the part at p.
    pub(crate) fn split(&self, p: u64) -> (Self, Self) {
        let components = self.components.iter().cloned();
        let (wild, tame) = components.partition(|(_, conductor)| conductor % p == 0);
        (Self { components: tame }, Self { components: wild })
    }

    pub(crate) fn conductor(&self) -> u64 {
        self.components.iter().map(|(_, conductor)| conductor).product()
    }

    pub(crate) fn order(&self) -> u64 {
        self.components.iter().fold(1, |order, (character, _)| order.lcm(&character.order()))
    }

    pub(crate) fn is_even(&self) -> bool {
        self.components.iter().filter(|(character, _)| !character.is_even()).count() % 2 == 0
    }

    /// The u with χ(n) = exp(2πi u / `order`), for a multiple `order` of the order of χ. `None`
    /// where χ(n) = 0.
    pub(crate) fn exponent(&self, n: u64, order: u64) -> Option<u32> {
        let share = |(character, _): &(Character, u64)| {
            Some(character.exponent(n as i64)? * (order / character.order()))
        };
        Some((self.components.iter().map(share).sum::<Option<u64>>()? % order) as u32)
    }

    /// The exponents of the residues modulo the conductor.
    pub(crate) fn table(&self, order: u64) -> Vec<Option<u32>> {
        (0..self.conductor()).map(|n| self.exponent(n, order)).collect()
    }

    /// The moduli and Conrey indices of the components of the `power`-th power, which name it.
    pub(crate) fn indices_of_power(&self, power: u64) -> Vec<(u64, u64)> {
        let index = |chi: &Character| pow_mod(chi.conrey_index(), power, chi.modulus());
        self.components.iter().map(|(chi, _)| (chi.modulus(), index(chi))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_multiply_to_the_primitive_character() {
        for modulus in (1..70).chain([128, 144]) {
            for chi in (1..=modulus).filter_map(|index| Character::conrey(modulus, index)) {
                let (ours, expected) = (Primitive::of(&chi), chi.primitive());
                assert_eq!(ours.conductor(), expected.modulus());
                for n in 0..modulus {
                    let exponent = ours.exponent(n, chi.order()).map(u64::from);
                    assert_eq!(exponent, expected.exponent(n as i64));
                }
            }
        }
    }
}
