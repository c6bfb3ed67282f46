//! Why the work in one weight ends early.

use super::{Error, Observer};
use crate::padic::{Matrix, NotIntegral};

#[derive(Debug)]
pub(super) enum Failure {
    /// Divisions by p used up the guard digits; at least this many more are needed.
    NeedsDigits(u32),
    Fatal(Error),
}

pub(super) type Attempt<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub(super) fn failed(claim: &str) -> Error {
    Error::Check(format!("expected that {claim}"))
}

/// Checks at run time what the theory promises.
pub(super) fn ensure(holds: bool, claim: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(failed(claim)) }
}

pub(super) fn integral<T>(result: Result<T, NotIntegral>, what: &str) -> Result<T, Error> {
    result.map_err(|NotIntegral| failed(&format!("{what} interpolate integrally")))
}

pub(super) fn poll(observer: &dyn Observer) -> Result<(), Error> {
    if observer.should_stop() { Err(Error::Stopped) } else { Ok(()) }
}

/// Accepts the rank that a saturation found. One that is too low only means too few digits.
pub(super) fn expect_rank(found: usize, known: usize, what: &str) -> Attempt<()> {
    ensure(found <= known, &format!("{what} have rank {known}, not {found}"))?;
    if found < known { Err(Failure::NeedsDigits(1)) } else { Ok(()) }
}

/// `values` without its guard digits.
pub(super) fn to_digits(values: &Matrix, digits: u32) -> Attempt<Matrix> {
    match digits.saturating_sub(values.precision()) {
        0 => Ok(values.with_precision(digits)),
        missing => Err(Failure::NeedsDigits(missing)),
    }
}
