//! Classical modular forms, exactly: Hecke polynomials, slopes, newforms and q-expansions.
//!
//! Everything is computed modulo primes of 29 bits at which the character splits, by Manin
//! symbols or, in level one, by Miller's basis. An integer is recombined only from primes whose
//! product exceeds Deligne's bound for it: `multimodular.rs` is where the digits become right.
//!
//! ```
//! use hidadb::arith::CharacterOrbit;
//! use hidadb::classical::{Part, Space};
//!
//! let space = Space::new(CharacterOrbit::trivial(1), 24)?;
//! let polynomials = space.hecke_polynomials(2, &|| false)?;
//! assert_eq!(polynomials.on(Part::Cuspidal).coefficients(), [-20468736, -1080, 1].map(Into::into));
//! # Ok::<(), hidadb::Error>(())
//! ```

mod algebra;
mod charpoly;
mod cyclotomic;
mod decomposition;
mod eisenstein;
mod eisenstein_expansions;
mod embeddings;
mod estimate;
mod expansion;
mod field;
mod galois;
mod heilbronn;
mod label;
mod manin;
mod miller;
mod multimodular;
mod newform;
mod ordinary;
mod path_sums;
mod polynomials;
mod q_expansions;
mod relations;
mod results;
mod saturation;
mod space;
mod symbols;
mod tower;

#[cfg(test)]
mod tests;

pub use embeddings::EmbeddedNewform;
pub use newform::Newform;
pub use polynomials::HeckePolynomials;
pub use space::{Part, Space};

pub(crate) use label::Label;
pub(crate) use results::{Results, Traces};
pub(crate) use space::{MAX_LEVEL, MAX_PRIME, MAX_TERMS, MAX_WEIGHT};
