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
//! # Ok::<(), hidadb::classical::Error>(())
//! ```

mod algebra;
mod charpoly;
mod cyclotomic;
mod decomposition;
mod dimensions;
mod eisenstein;
mod eisenstein_expansions;
mod embeddings;
mod error;
mod estimate;
mod field;
mod galois;
mod heilbronn;
mod manin;
mod miller;
mod multimodular;
mod newform;
mod ordinary;
mod path_sums;
mod polynomials;
mod primitive;
mod q_expansions;
mod relations;
mod results;
mod slopes;
mod space;
mod symbols;
mod tower;

pub use embeddings::EmbeddedNewform;
pub use error::{Error, Stop};
pub use newform::{Newform, NewformLabel};
pub use polynomials::HeckePolynomials;
pub(crate) use results::{Results, Traces};
pub use slopes::{Slope, slopes};
pub use space::{MAX_LEVEL, MAX_PRIME, MAX_TERMS, MAX_WEIGHT, Part, Space};
