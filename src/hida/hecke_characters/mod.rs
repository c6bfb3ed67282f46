//! The Hecke characters of an imaginary quadratic field, whose theta series are the forms with
//! complex multiplication by it.
//!
//! A character ψ of modulus 𝔤 and weight k has ψ((α)) = ε(α) α^(k−1), for a character ε of the units
//! modulo 𝔤. Its form has the character χ if ε(n) = χ(n) χ_D(n) on the integers, and is new at N if
//! the conductor of ψ has norm N / |D|.

pub mod count;
mod ideals;
pub mod in_block;
