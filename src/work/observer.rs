//! How a caller stops, follows and resumes a computation.

use super::{Error, Result};

/// Polled often, from any thread; `true` ends the computation with [`Error::Stopped`].
/// `&|| false` never does.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// In the key of a checkpoint that is of no use once its computation has ended.
pub(crate) const TRANSIENT: &str = "transient";

/// The caller's view of a computation that goes weight by weight. Any thread may call it.
///
/// A closure is the observer that can only stop, so `&|| false` will do.
pub trait Observer: Sync {
    /// As [`Stop`].
    fn should_stop(&self) -> bool {
        false
    }

    /// `done` of the `total` weights are finished.
    fn progress(&self, _done: usize, _total: usize) {}

    /// Whether [`Observer::save_checkpoint`] would keep what it is given. It is asked once for each
    /// weight, so the answer may change as a computation grows long.
    fn wants_checkpoints(&self) -> bool {
        false
    }

    /// Offers the work in one weight. A key is unique within a space or disc, and does not depend
    /// on the precision; a later offer for a key is at least as precise.
    fn save_checkpoint(&self, _key: &str, _bytes: Vec<u8>) {}

    /// What an earlier computation of the same space or disc offered for `key`. Bytes that are
    /// damaged, or belong elsewhere, are detected and ignored.
    fn load_checkpoint(&self, _key: &str) -> Option<Vec<u8>> {
        None
    }
}

impl<F: Fn() -> bool + Sync + ?Sized> Observer for F {
    fn should_stop(&self) -> bool {
        self()
    }
}

pub(crate) fn poll(observer: &(impl Observer + ?Sized)) -> Result<()> {
    if observer.should_stop() { Err(Error::Stopped) } else { Ok(()) }
}
