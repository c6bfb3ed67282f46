//! Why a computation gave no result.

use crate::classical::{self, Stop};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("stopped on request")]
    Stopped,
    /// What was asked for does not exist, or is past a limit.
    #[error("{0}")]
    Invalid(String),
    #[error(
        "the q-expansion is not that of an overconvergent form of this weight, level and \
         character, or it needs more headroom"
    )]
    NotOverconvergent,
    #[error("a run-time check failed: expected that {0}")]
    Check(String),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

impl From<classical::Error> for Error {
    fn from(error: classical::Error) -> Self {
        match error {
            classical::Error::Stopped => Self::Stopped,
            classical::Error::Invalid(message) => Self::Invalid(message),
            classical::Error::Check(message) => Self::Check(message),
        }
    }
}

/// The error for a promise of the theory that was not kept.
pub(super) fn broken(promise: &str) -> Error {
    Error::Check(promise.into())
}

pub(super) fn check(holds: bool, promise: &str) -> Result<()> {
    holds.then_some(()).ok_or_else(|| broken(promise))
}

pub(super) fn go_on(stop: Stop) -> Result<()> {
    if stop() { Err(Error::Stopped) } else { Ok(()) }
}
