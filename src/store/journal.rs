//! SQLite's journal: which kind is in use, and putting the database to rest.
//!
//! While a writer is at work the file is in WAL mode, so that readers never wait. At rest it is in
//! rollback mode: one file, which can be copied, or read from a folder without write access. WAL
//! mode needs locks and shared memory. Where the file system lacks either, the writer stays in
//! rollback mode and keeps readers out.

use std::fs;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rusqlite::{Connection, ErrorCode, OpenFlags, ffi};

use super::lock::{self, Lock, sibling};
use super::schema::format_of;
use super::{Error, Result};

/// How long SQLite waits for another connection that is recovering or closing the file.
pub(super) const PATIENCE: Duration = Duration::from_secs(15);
/// How long a writer that has finished waits for readers to let its results into the main file.
const LAST_READERS: Duration = Duration::from_secs(1);

/// A database's place, and whether SQLite can lock a file there.
pub(super) struct Location {
    pub path: PathBuf,
    pub has_locks: bool,
}

impl Location {
    fn open(&self, flags: OpenFlags, patience: Duration) -> Result<Connection> {
        // An absolute path is never read as a URI or as ":memory:".
        let path = std::path::absolute(&self.path).map_err(Error::unreachable(&self.path))?;
        let system = if self.has_locks { c"unix" } else { c"unix-none" };
        let flags = flags | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags_and_vfs(path, flags, system)?;
        connection.busy_timeout(patience)?;
        connection.set_prepared_statement_cache_capacity(256);
        Ok(connection)
    }

    /// A connection that has read the file once. One in a WAL mode that cannot work here is
    /// first taken out of it.
    pub fn connect(&self, flags: OpenFlags, patience: Duration) -> Result<Connection> {
        let connection = self.open(flags, patience)?;
        match format_of(&connection) {
            Err(error) if self.lacks_wal(&error) => drop(connection),
            read => return read.map(|_| connection),
        }
        // With an exclusive lock, SQLite keeps the index of the WAL in its own memory.
        let alone = self.open(OpenFlags::SQLITE_OPEN_READ_WRITE, patience)?;
        alone.execute_batch("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = DELETE")?;
        let _ = fs::remove_file(sibling(&self.path, "-shm"));
        drop(alone);
        self.open(flags, patience)
    }

    fn lacks_wal(&self, error: &Error) -> bool {
        let Error::Sqlite(rusqlite::Error::SqliteFailure(failure, _)) = error else { return false };
        let of_shared_memory =
            [ffi::SQLITE_IOERR_SHMOPEN, ffi::SQLITE_IOERR_SHMLOCK, ffi::SQLITE_IOERR_SHMMAP];
        of_shared_memory.contains(&failure.extended_code.get())
            || !self.has_locks && failure.code == ErrorCode::CannotOpen
    }

    /// Makes a connection the writer's.
    pub fn start_journal(&self, mut connection: Connection) -> Result<Connection> {
        // Whether there is shared memory shows only when the file is next read.
        let mode = connection.query_row("PRAGMA journal_mode = WAL", [], |row| row.get(0));
        let entered = mode.map_err(Error::from).and_then(|mode: String| {
            format_of(&connection)?;
            Ok(mode == "wal")
        });
        let is_wal = match entered {
            Err(error) if self.lacks_wal(&error) => {
                drop(connection);
                connection = self.connect(OpenFlags::SQLITE_OPEN_READ_WRITE, Duration::ZERO)?;
                false
            }
            other => other?,
        };
        connection.execute_batch(match is_wal {
            // In WAL mode NORMAL cannot corrupt; only a power cut can undo the latest transactions.
            true => "PRAGMA synchronous = NORMAL",
            // The lock is kept, so that no reader can hold up a transaction later.
            false => "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT",
        })?;
        connection.busy_timeout(PATIENCE)?;
        Ok(connection)
    }

    /// Moves the WAL into the main file, as far as no reader needs the older pages, and says
    /// whether that was all of it. Where nobody else is connected, this also ends WAL mode.
    fn settle(&self) -> Result<bool> {
        let connection = self.open(OpenFlags::SQLITE_OPEN_READ_WRITE, Duration::ZERO)?;
        // Unlike the other kinds, a passive checkpoint is never in the way of a new writer.
        let counts = |row: &rusqlite::Row| <(bool, i64, i64)>::try_from(row);
        let (is_busy, written, moved) =
            connection.query_row("PRAGMA wal_checkpoint(PASSIVE)", [], counts)?;
        if !lock::may_have_writer(&self.path) {
            let _ = connection.execute_batch("PRAGMA journal_mode = DELETE");
        }
        Ok(!is_busy && written == moved)
    }

    fn settle_within(&self, patience: Duration) -> bool {
        let began = Instant::now();
        while fs::exists(sibling(&self.path, "-wal")).is_ok_and(|exists| exists) {
            match self.settle() {
                Ok(true) => break,
                Err(Error::Sqlite(error))
                    if error.sqlite_error_code() != Some(ErrorCode::DatabaseBusy) =>
                {
                    return false;
                }
                _ if began.elapsed() >= patience => return false,
                _ => sleep(Duration::from_millis(10)),
            }
        }
        true
    }
}

/// The WAL of a database whose writer has just ended, if it still holds results after a short wait.
pub fn results_outside(database: &Path) -> Option<PathBuf> {
    let location = Location { path: database.into(), has_locks: true };
    let is_settled = lock::may_have_writer(database) || location.settle_within(LAST_READERS);
    (!is_settled).then(|| sibling(database, "-wal"))
}

/// Puts the database to rest when it is dropped, which must be after its connection has closed.
///
/// Every process first lets go and then tries, so whichever ends last finds nobody in its way.
pub(super) struct Closer {
    pub location: Location,
    pub lock: Option<Lock>,
    pub is_writer: bool,
}

impl Drop for Closer {
    fn drop(&mut self) {
        self.lock = None;
        // The WAL of a killed writer is left to the next writer: it may live on another machine.
        if self.location.has_locks && !lock::may_have_writer(&self.location.path) {
            self.location.settle_within(Duration::from_millis(50));
        }
    }
}
