//! Why a computation ends early.

/// Polled often. Once it returns true, the computation ends with [`Error::Stopped`].
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// Why there is no result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("stopped on request")]
    Stopped,
    /// The request names nothing, or lies past a limit.
    #[error("{0}")]
    Invalid(String),
    /// Something that the theory promises was false. No result is to be trusted.
    #[error("a run-time check failed: expected that {0}")]
    Check(String),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) fn failed(claim: &str) -> Error {
    Error::Check(claim.to_owned())
}

pub(super) fn ensure(holds: bool, claim: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(failed(claim)) }
}

pub(super) fn poll(stop: Stop) -> Result<()> {
    if stop() { Err(Error::Stopped) } else { Ok(()) }
}
