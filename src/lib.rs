//! Hida families: their computation, and the database that holds them.
//!
//! Modules import only from those listed after them.

#![deny(unsafe_code)]

pub mod hida;

mod symbols;

pub mod padic;

pub mod arith;

#[allow(unsafe_code)]
pub mod flint;
