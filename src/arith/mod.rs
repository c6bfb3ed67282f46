//! Integers, Dirichlet characters and labels.

mod character;
mod integers;
mod letters;

pub(crate) use character::least_primitive_root;
pub use character::{Character, CharacterOrbit};
pub use integers::{
    divisors, euler_phi, gamma0_index, inverse_mod, is_fundamental_discriminant, kronecker,
    moebius, pow_mod, primes_up_to, valuation,
};
pub use letters::{index_of_letters, letters};
