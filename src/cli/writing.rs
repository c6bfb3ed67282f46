//! What the commands that write to a database say about its other users.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Error, Result, say};
use crate::store::{self, Store};

/// Opens the database, unless `stop` is set while it waits for readers.
pub fn open(database: &Path, stop: &AtomicBool) -> Result<Store> {
    let mut silent_since = Some(Instant::now());
    let gives_up = || {
        if silent_since.take_if(|time| time.elapsed() > Duration::from_secs(1)).is_some() {
            say(format!(
                "Waiting up to a minute for a query that is reading {}.",
                database.display()
            ));
        }
        stop.load(Ordering::Relaxed)
    };
    Store::write(database, gives_up).map_err(|error| match error {
        store::Error::Stopped => Error::StoppedEarly,
        other => other.into(),
    })
}

/// Call it once the database is closed.
pub fn report_results_outside(database: &Path) {
    if let Some(log) = store::results_outside(database) {
        let (database, log) = (database.display(), log.display());
        say(format!(
            "warning: the latest results are still in {log}, because another program is reading \
             {database} or the disk is full. Do not copy {database} alone yet. If that program is \
             hidadb, it moves them when it ends; after any other, `hidadb status` does."
        ));
    }
}
