//! Dirichlet characters by Conrey label.

use std::sync::Arc;

use num_integer::Integer as _;

use crate::flint::{factor, pow_mod};

/// The conductor of the character with Conrey index `index` modulo `prime`^`exponent`.
pub(crate) fn local_conductor(prime: u64, exponent: u32, index: u64) -> u64 {
    let modulus = prime.pow(exponent);
    let factors_through = |&conductor: &u64| match (prime, conductor) {
        (_, 1) | (2, 2) => index == 1,
        (2, _) => [1, modulus - 1].contains(&pow_mod(index, conductor / 4, modulus)),
        _ => pow_mod(index, conductor / prime * (prime - 1), modulus) == 1,
    };
    (0..exponent).map(|power| prime.pow(power)).find(factors_through).unwrap_or(modulus)
}

/// One cyclic factor of the units, with the logarithms of the residues modulo its prime power.
#[derive(Debug)]
struct Cycle {
    order: u64,
    logarithms: Vec<u32>,
}

impl Cycle {
    fn log(&self, n: u64) -> u64 {
        self.logarithms[(n % self.logarithms.len() as u64) as usize].into()
    }
}

/// The units modulo N, on Conrey's generators: −1 and 5 at 2, and otherwise the least primitive
/// root modulo p².
#[derive(Debug)]
struct Units {
    modulus: u64,
    cycles: Vec<Cycle>,
    exponent: u64,
}

impl Units {
    fn new(modulus: u64) -> Arc<Self> {
        let mut cycles = Vec::new();
        for (prime, exponent) in factor(modulus) {
            let size = prime.pow(exponent);
            let (generator, order) = match prime {
                2 if exponent == 1 => continue,
                2 => (5, size / 4),
                _ => (least_primitive_root(prime), size / prime * (prime - 1)),
            };
            let mut logarithms = vec![0; size as usize];
            let mut power = 1;
            for log in 0..order as u32 {
                logarithms[power as usize] = log;
                if prime == 2 {
                    logarithms[(size - power) as usize] = log;
                }
                power = power * generator % size;
            }
            cycles.push(Cycle { order, logarithms });
            if prime == 2 {
                cycles.push(Cycle { order: 2, logarithms: vec![0, 0, 0, 1] });
            }
        }
        let exponent = cycles.iter().fold(1, |lcm, cycle| cycle.order.lcm(&lcm));
        Arc::new(Self { modulus, cycles, exponent })
    }

    /// Conrey's symmetric pairing of two units, as a multiple of 1 / `exponent`.
    fn pairing(&self, m: u64, n: u64) -> u64 {
        let share = |c: &Cycle| c.log(m) * c.log(n) % c.order * (self.exponent / c.order);
        self.cycles.iter().map(share).sum::<u64>() % self.exponent
    }
}

/// The least generator of the units modulo every power of an odd `prime`.
pub(crate) fn least_primitive_root(prime: u64) -> u64 {
    let order = prime * (prime - 1);
    let factors = factor(order);
    let generates = |g: u64| factors.iter().all(|(q, _)| pow_mod(g, order / q, prime * prime) != 1);
    (2..).find(|&g| g % prime != 0 && generates(g)).expect("an odd prime has a primitive root")
}

/// A Dirichlet character, whose values are powers of ζ = exp(2πi / order).
///
/// It holds a table as long as the modulus: callers bound the modulus.
#[derive(Debug, Clone)]
pub struct Character {
    units: Arc<Units>,
    index: u64,
    order: u64,
}

impl Character {
    /// The character with Conrey label `modulus.index`, if there is one.
    pub fn conrey(modulus: u64, index: u64) -> Option<Self> {
        let exists = (1..=modulus).contains(&index) && index.gcd(&modulus) == 1;
        exists.then(|| Self::on(&Units::new(modulus), index))
    }

    /// The character that is 1 on the units of a positive modulus.
    pub fn trivial(modulus: u64) -> Self {
        Self::on(&Units::new(modulus), 1)
    }

    /// By Conrey index.
    pub(crate) fn all(modulus: u64) -> impl Iterator<Item = Self> {
        let units = Units::new(modulus);
        (1..=modulus).filter(move |n| n.gcd(&modulus) == 1).map(move |n| Self::on(&units, n))
    }

    fn on(units: &Arc<Units>, index: u64) -> Self {
        let orders = units.cycles.iter().map(|c| c.order / c.order.gcd(&c.log(index)));
        Self { units: units.clone(), index, order: orders.fold(1, |lcm, order| order.lcm(&lcm)) }
    }

    /// N, which is positive.
    pub fn modulus(&self) -> u64 {
        self.units.modulus
    }

    /// The second number of its Conrey label.
    pub fn conrey_index(&self) -> u64 {
        self.index
    }

    /// The order of χ, and of ζ.
    pub fn order(&self) -> u64 {
        self.order
    }

    /// The u with χ(n) = ζ^u, or `None` where χ(n) = 0.
    pub fn exponent(&self, n: i64) -> Option<u64> {
        let n = n.rem_euclid(self.modulus() as i64) as u64;
        let is_unit = n.gcd(&self.modulus()) == 1;
        is_unit.then(|| self.units.pairing(self.index, n) / (self.units.exponent / self.order))
    }

    /// Whether χ(−1) = 1.
    pub fn is_even(&self) -> bool {
        self.exponent(-1) == Some(0)
    }

    /// The least modulus from which it is induced.
    pub fn conductor(&self) -> u64 {
        let local = |(prime, exponent): (u64, u32)| {
            local_conductor(prime, exponent, self.index % prime.pow(exponent))
        };
        factor(self.modulus()).into_iter().map(local).product()
    }

    /// The character of another modulus with the same primitive character, if the conductor
    /// divides that modulus.
    pub(crate) fn with_modulus(&self, modulus: u64) -> Option<Self> {
        if modulus == 0 || !modulus.is_multiple_of(self.conductor()) {
            return None;
        }
        let common = modulus.lcm(&self.modulus());
        let values = (1..=common as i64).filter(|&n| (n as u64).gcd(&common) == 1);
        let agrees = |other: &Self| {
            other.order == self.order
                && values.clone().all(|n| other.exponent(n) == self.exponent(n))
        };
        Self::all(modulus).find(agrees)
    }

    /// The primitive character that induces this one.
    pub(crate) fn primitive(&self) -> Self {
        self.with_modulus(self.conductor()).expect("a character factors through its conductor")
    }

    /// The Conrey indices of the Galois conjugates, in increasing order.
    pub(crate) fn conjugates(&self) -> Vec<u64> {
        let powers = (1..=self.order).filter(|e| e.gcd(&self.order) == 1);
        let mut indices: Vec<_> =
            powers.map(|e| pow_mod(self.index, e, self.modulus()).max(1)).collect();
        indices.sort_unstable();
        indices
    }
}

impl PartialEq for Character {
    fn eq(&self, other: &Self) -> bool {
        (self.modulus(), self.index) == (other.modulus(), other.index)
    }
}

impl Eq for Character {}

#[cfg(test)]
mod tests {
    use crate::arith::{CharacterOrbit, divisors};
    use crate::flint::euler_phi;

    #[test]
    fn characters_are_multiplicative_and_induced_from_their_conductor() {
        for modulus in 1..50 {
            let orbits = CharacterOrbit::all(modulus);
            assert_eq!(orbits.iter().map(CharacterOrbit::size).sum::<u64>(), euler_phi(modulus));
            for chi in orbits.iter().map(CharacterOrbit::character) {
                for (m, n) in (1..20).flat_map(|m| (1..20).map(move |n| (m, n))) {
                    let sum = chi.exponent(m).zip(chi.exponent(n)).map(|(u, v)| u + v);
                    assert_eq!(chi.exponent(m * n), sum.map(|sum| sum % chi.order()));
                }
                let factors_through = |&d: &u64| {
                    (1..=modulus as i64)
                        .step_by(d as usize)
                        .all(|n| chi.exponent(n).is_none_or(|u| u == 0))
                };
                assert_eq!(
                    divisors(modulus).into_iter().find(factors_through),
                    Some(chi.conductor())
                );
                assert_eq!(chi.primitive().with_modulus(modulus).as_ref(), Some(chi));
            }
        }
    }
}
