//! L-values and p-adic L-functions of totally real fields, after Lauder and Vonk.
//!
//! An [`LFunction`] gives exact values, the series in T of each weight class, and the derivative
//! at an exceptional zero. All come from the values L(ψ, 1 − k) modulo a power of a prime, to which
//! there are two independent ways, each a [`Method`]. `docs/totally-real.md` says why the digits
//! are right.

mod coefficients;
mod derivative;
mod diagonal;
mod estimate;
mod exact;
mod expression;
mod field;
mod form;
mod function;
mod hurwitz;
mod method;
mod poles;
mod psi;
mod ray;
mod series;
mod shintani;
mod source;
mod verify;
mod zeros;

#[cfg(test)]
mod tests;

pub use derivative::Derivative;
pub use exact::ExactValue;
pub(crate) use exact::MAX_WEIGHT;
pub use field::Field;
pub use function::LFunction;
pub use method::{Method, Options};
pub use psi::Psi;
pub use series::PadicSeries;
pub use zeros::Zero;
