//! Why the work in one weight ends early.

use crate::padic::{Matrix, NotIntegral};
use crate::work::{Error, Result, ensure, failed};

/// Congruences between classical forms are finite; one this deep is taken for a fault.
pub(super) const MOST_GUARD_DIGITS: u32 = 500;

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

pub(super) fn integral<T>(result: Result<T, NotIntegral>, what: &str) -> Result<T> {
    result.map_err(|NotIntegral| failed(&format!("{what} interpolate integrally")))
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
