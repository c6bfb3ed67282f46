//! What all long computations share: their cost, their observer, and their ways to end early.

mod error;
mod estimate;
mod observer;
mod remembered;
mod seal;
mod watchdog;

pub use error::{Error, Result};
pub(crate) use error::{ensure, failed, invalid};
pub use estimate::Estimate;
pub use observer::{Observer, Stop};
pub(crate) use observer::{TRANSIENT, poll};
pub(crate) use remembered::remembered;
pub(crate) use seal::{seal, unseal};
pub(crate) use watchdog::watchdog;
