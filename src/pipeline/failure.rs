//! Why the work on a target ends early.

use crate::work::Error;

/// Why a target was not finished.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Failure {
    /// The run was asked to stop, and the target obeyed.
    Stopped,
    Failed(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error == Error::Stopped { Self::Stopped } else { Self::Failed(error.to_string()) }
    }
}
