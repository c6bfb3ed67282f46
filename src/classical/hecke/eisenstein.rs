//! The Eisenstein series of a space, by their pairs of characters.

use num_integer::Integer as _;

use crate::arith::{Character, Primitive, local_conductor};
use crate::flint::{factor, inverse_mod};

/// The series with a_n = Σ ψ(n / d) φ(d) d^(k − 1), of character ψφ. It gives a space one form
/// E(q^t) for each t that divides the level of the space over that of the series.
#[derive(Clone, Default)]
pub struct Eisenstein {
    pub psi: Primitive,
    pub phi: Primitive,
}

impl Eisenstein {
    /// Those of character `chi` whose level divides its modulus.
    pub fn all(chi: &Character) -> Vec<Self> {
        let mut all = vec![Self::default()];
        for (prime, exponent) in factor(chi.modulus()) {
            let local = Self::local(prime, exponent, chi.conrey_index());
            let product = |(a, b): (&Self, &Self)| Self {
                psi: a.psi.times(&b.psi),
                phi: a.phi.times(&b.phi),
            };
            all = all.iter().flat_map(|a| local.iter().map(move |b| (a, b))).map(product).collect();
        }
        all
    }

    /// Conrey indices multiply as their characters do.
    fn local(prime: u64, exponent: u32, index: u64) -> Vec<Self> {
        let modulus = prime.pow(exponent);
        let pair = |psi: u64| {
            let phi = inverse_mod(psi, modulus)? * index % modulus;
            let level: u64 =
                [psi, phi].map(|i| local_conductor(prime, exponent, i)).iter().product();
            let character = |index| Primitive::local(prime, exponent, index);
            (level <= modulus).then(|| Self { psi: character(psi), phi: character(phi) })
        };
        (1..modulus).filter_map(pair).collect()
    }

    pub fn level(&self) -> u64 {
        self.psi.conductor() * self.phi.conductor()
    }

    /// The order of the roots of unity in the coefficients.
    pub fn order(&self) -> u64 {
        self.psi.order().lcm(&self.phi.order())
    }
}
