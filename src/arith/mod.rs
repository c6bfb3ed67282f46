//! Dirichlet characters, their Galois orbits, the LMFDB's letters, and Weierstrass equations.

mod character;
pub(crate) mod dimensions;
mod draws;
mod integers;
mod letters;
mod orbit;
mod primitive;
mod weierstrass;

pub use character::Character;
pub(crate) use character::{least_primitive_root, local_conductor};
pub(crate) use dimensions::{gamma0_index, sturm_bound};
pub(crate) use draws::{Draws, scramble};
pub(crate) use integers::{
    divisors, good_primes, is_fundamental_discriminant, kronecker, primes_up_to, ramanujan_sum,
    valuation,
};
pub(crate) use letters::index_of_letters;
pub use letters::letters;
pub use orbit::CharacterOrbit;
pub(crate) use primitive::Primitive;
pub use weierstrass::Weierstrass;
