//! Hida families, classical and overconvergent modular forms, and p-adic L-functions.
//!
//! This is the mathematics behind the program `hidadb`. It knows nothing of files, every p-adic
//! result carries its precision, and long computations run on the current rayon pool.
//!
//! | To compute | Start at |
//! |---|---|
//! | Hida families, with their L-invariants and two-variable L-series | [`hida::compute`] |
//! | An elliptic curve's Iwasawa invariants and p-adic L-series | [`curves::ModularSymbol`] |
//! | Exact Hecke polynomials, newforms and q-expansions | [`classical::Space`] |
//! | Fredholm series and slopes of U_p | [`overconvergent::fredholm_series`] |
//! | The ordinary projection of an overconvergent form | [`overconvergent::OrdinarySubspace`] |
//! | Rankin triple products | [`overconvergent::triple::Triple`] |
//! | L-values and p-adic L-functions of totally real fields | [`totally_real::LFunction`] |
//!
//! The 11-adic family of the elliptic curve 11a, which has a_2 = −2, passes through Ramanujan's Δ,
//! which has τ(2) = −24:
//!
//! ```
//! use hidadb::arith::CharacterOrbit;
//! use hidadb::hida::{Request, Space, compute};
//! use hidadb::padic::weight_point;
//!
//! let mut request = Request::new(Space::new(11, 2, CharacterOrbit::trivial(1))?, 4);
//! request.q_terms = Some(2);
//! let never_stop = || false;
//! let results = compute(&request, &never_stop)?;
//! let a_2 = &results.families[1].q_expansions[0][1];
//! let in_weight = |k: i64| a_2.evaluate(&weight_point(11, &(k - 2).into(), 4)).value;
//! assert_eq!([in_weight(2), in_weight(12)], [14641 - 2, 14641 - 24].map(Into::into));
//! # Ok::<(), hidadb::Error>(())
//! ```
//!
//! What is public keeps working in later releases. Requests, results and errors may gain fields and
//! variants, so a request starts from its `new` or `default`.

#![deny(unsafe_code)]
#![warn(missing_docs)]

// A module imports only from those after it.

pub mod cli;

mod site;

mod lookup;

mod manifest;

mod pipeline;

mod store;

mod export;

pub mod curves;

pub mod hida;

pub mod overconvergent;

pub mod classical;

pub mod totally_real;

mod symbols;

pub mod padic;

pub mod arith;

mod gp;

#[allow(unsafe_code)]
pub mod flint;

mod work;

#[cfg(test)]
#[path = "../tests/support/damage.rs"]
mod damage;

#[cfg(test)]
#[path = "../tests/support/pari.rs"]
mod pari;

pub use work::{Error, Estimate, Observer, Result, Stop};
