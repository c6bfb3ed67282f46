//! Why a computation gives no result.

/// Why a computation gave no result. It displays as a sentence for the user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The caller asked for a stop.
    #[error("stopped on request")]
    Stopped,
    /// What was asked for does not exist, or is past a stated limit.
    #[error("{0}")]
    Invalid(String),
    /// The work is estimated to pass the limits of time or memory.
    #[error("{0}")]
    TooLarge(String),
    /// A q-expansion that was to be projected lies outside the span of the Katz basis.
    #[error(
        "the q-expansion is not that of an overconvergent form of this weight, level and \
         character, or else its denominators call for a larger `headroom`"
    )]
    NotOverconvergent,
    /// PARI's `gp` is missing, or gave no answer.
    #[error("{0}")]
    Pari(String),
    /// Something that the theory promises did not hold, so no digit is to be trusted.
    #[error("a run-time check failed: expected that {0}")]
    Check(String),
}

/// The result of a computation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

pub(crate) fn invalid<T>(why: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(why.into()))
}

/// The error for a promise of the theory that was not kept.
pub(crate) fn failed(claim: &str) -> Error {
    Error::Check(claim.to_owned())
}

/// Checks at run time what the theory promises.
pub(crate) fn ensure(holds: bool, claim: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(failed(claim)) }
}
