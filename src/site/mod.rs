//! The web site: a first page, a search, lists to browse, and a page for each object.

mod address;
mod browse;
mod catalogue;
mod exchange;
mod filter;
mod front;
mod http;
mod object;
mod pictures;
mod prose;
mod routes;
mod search;
mod table;
mod templates;
#[cfg(test)]
mod tests;
mod visit;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use catalogue::Shelf;
pub use http::serve;
use templates::Templates;
use tokio::sync::Semaphore;

use crate::store::{self, Readers};

pub struct Site {
    readers: Arc<Readers>,
    shelf: Arc<Shelf>,
    templates: Templates,
    time_limit: Duration,
    /// A permit for each long search that may run, so that these never take all the workers.
    long_searches: Semaphore,
    /// Takes what went wrong for the operator. A reader sees no path of this machine.
    report: fn(String),
}

impl Site {
    /// Reads the lists of objects, and keeps them up to date from then on.
    pub fn open(database: &Path, time_limit: Duration, report: fn(String)) -> store::Result<Self> {
        let readers = Arc::new(Readers::new(database)?);
        let shelf = Shelf::watch(readers.clone())?;
        let (templates, long_searches) = (Templates::new(shelf.clone()), Semaphore::new(2));
        Ok(Self { readers, shelf, templates, time_limit, long_searches, report })
    }
}
