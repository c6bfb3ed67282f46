//! Hida families: one file for each stage, in the order of the method.

mod request;
mod results;

pub use request::{Error, InvalidSpace, Observer, Request, Space, Unobserved};
pub use results::*;

/// Computes what `request` asks for.
pub fn compute(_request: &Request, _observer: &dyn Observer) -> Result<Results, Error> {
    Err(Error::Check("the stages have not landed".into()))
}
