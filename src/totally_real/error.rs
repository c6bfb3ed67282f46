//! Why a computation gives no result.

/// Polled often; `true` ends a computation with [`Error::Stopped`]. `&|| false` never does.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// Why there is no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("stopped on request")]
    Stopped,
    /// The input names nothing that has an L-function here, or is past a limit.
    #[error("{0}")]
    Invalid(String),
    /// The work is estimated to pass the limits of time or memory.
    #[error("{0}")]
    TooLarge(String),
    /// PARI's `gp` is missing, or gave no answer.
    #[error("{0}")]
    Pari(String),
    /// Something that the theory promises did not hold.
    #[error("a run-time check failed: expected that {0}")]
    Check(String),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(message.into()))
}

pub(super) fn ensure(holds: bool, claim: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Check(claim.into())) }
}

pub(super) fn poll(stop: Stop) -> Result<()> {
    if stop() { Err(Error::Stopped) } else { Ok(()) }
}
