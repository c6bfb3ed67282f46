//! Opening and closing a database.

use std::fs::{self, File};
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant};

use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::header::{holds_database, refuse_newer};
use super::journal::{self, Location};
use super::lock::{self, Lock, sibling};
use super::schema::{MIGRATIONS, format_of, migrate, overlay};
use super::{Error, Result, Store};

/// How long a writer waits for the queries that began before it.
const READERS_PATIENCE: Duration = Duration::from_secs(60);
/// How long a writer waits for the lock of one that was just killed.
const WRITERS_PATIENCE: Duration = Duration::from_millis(500);
const PAUSE: Duration = Duration::from_millis(50);

impl Store {
    /// Opens the database for writing, and creates or upgrades it as needed. While others keep it
    /// from that, `gives_up` is asked from time to time.
    pub fn write(path: &Path, mut gives_up: impl FnMut() -> bool) -> Result<Self> {
        holds_database(path)?;
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(Error::unreachable(path))?;
        }
        let lock = retry(WRITERS_PATIENCE, || false, || Lock::for_writer(path))?;
        let location = Location { path: path.into(), has_locks: lock.has_byte_locks() };
        let begin = || begin_writing(&location).map_err(naming(path, Error::BeingRead));
        let connection = retry(READERS_PATIENCE, &mut gives_up, begin)?;
        let closer = journal::Closer { location, lock: Some(lock), is_writer: true };
        Ok(Self { connection, closer: Some(closer) })
    }

    /// Opens a view of the database as it is now, which later writes do not change.
    ///
    /// This reads the file outside SQLite too, and closing it cancels all of the process's locks on
    /// it. So another `Store` of the same file must not be used afterwards; `Readers` gives several.
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_inspected(path, inspect(path)?)
    }

    /// Opens the file through SQLite alone. `has_locks` is what [`inspect`] found.
    pub(super) fn read_inspected(path: &Path, has_locks: bool) -> Result<Self> {
        Self::open_to_read(path, has_locks).map_err(naming(path, Error::BeingWritten))
    }

    fn open_to_read(path: &Path, has_locks: bool) -> Result<Self> {
        let lock = if has_locks { None } else { Lock::for_reader(path)? };
        // Only a connection that may write can roll back the journal of a killed process.
        let flags = match sibling(path, "-journal").exists() {
            true => OpenFlags::SQLITE_OPEN_READ_WRITE,
            false => OpenFlags::SQLITE_OPEN_READ_ONLY,
        };
        let location = Location { path: path.into(), has_locks };
        let connection = location.connect(flags, journal::PATIENCE)?;
        connection.execute_batch("PRAGMA temp_store = MEMORY; BEGIN")?;
        refuse_newer(path, format_of(&connection)?)?;
        overlay(&connection, &MIGRATIONS)?;
        Ok(Self { connection, closer: Some(journal::Closer { location, lock, is_writer: false }) })
    }

    /// As [`Store::read`], taking a missing file for an empty database.
    pub fn read_or_empty(path: &Path) -> Result<Self> {
        match Self::read(path) {
            Err(Error::Missing(_)) => Self::temporary(),
            other => other,
        }
    }

    /// Closes a database that was just created for writing, and removes it before the lock goes.
    pub fn discard(mut self, path: &Path) {
        let lock = self.closer.as_mut().and_then(|closer| closer.lock.take());
        drop(self);
        let _ = fs::remove_file(path);
        drop(lock);
    }

    /// An empty database in memory.
    pub fn temporary() -> Result<Self> {
        let connection = Connection::open_in_memory()?;
        migrate(&connection, &MIGRATIONS)?;
        Ok(Self { connection, closer: None })
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if self.closer.as_ref().is_some_and(|closer| closer.is_writer) {
            // This fails while a reader is connected or the disk is full. WAL mode is sound too.
            let _ = self.connection.busy_timeout(Duration::ZERO);
            let _ = self.connection.execute_batch("PRAGMA journal_mode = DELETE");
        }
    }
}

/// Refuses a file that is no database of ours, and says whether SQLite can lock it.
pub(super) fn inspect(path: &Path) -> Result<bool> {
    match holds_database(path)? {
        true => Ok(lock::has_byte_locks(&File::open(path)?)),
        false => Err(Error::Missing(path.into())),
    }
}

/// One attempt, which waits for nobody: while SQLite waits for a reader, it admits no new one.
fn begin_writing(location: &Location) -> Result<Connection> {
    if !location.has_locks {
        lock::refuse_being_read(&location.path)?;
    }
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE;
    let connection = location.connect(flags, Duration::ZERO)?;
    refuse_newer(&location.path, format_of(&connection)?)?;
    // Before WAL mode, so that the main file always carries the application id.
    migrate(&connection, &MIGRATIONS)?;
    location.start_journal(connection)
}

/// Repeats an attempt for as long as it is another process that makes it fail.
fn retry<T>(
    patience: Duration,
    mut gives_up: impl FnMut() -> bool,
    attempt: impl Fn() -> Result<T>,
) -> Result<T> {
    let began = Instant::now();
    loop {
        match attempt() {
            Err(error @ (Error::Busy(_) | Error::BeingRead(_) | Error::Claimed { .. })) => {
                if gives_up() {
                    return Err(Error::Stopped);
                } else if began.elapsed() > patience {
                    return Err(error);
                }
                sleep(PAUSE);
            }
            other => return other,
        }
    }
}

/// SQLite's own messages name no file.
fn naming(path: &Path, busy: fn(std::path::PathBuf) -> Error) -> impl Fn(Error) -> Error {
    move |error| {
        let Error::Sqlite(source) = error else { return error };
        let advice = match source.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => return busy(path.into()),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                return Error::Corrupt { path: path.into(), source };
            }
            Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen) => {
                "; writing it, or reading it after a killed run, needs write access to it and its folder"
            }
            _ => "",
        };
        Error::Unopenable { path: path.into(), source, advice }
    }
}
