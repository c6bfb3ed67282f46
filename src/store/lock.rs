//! One writer for each database.

use std::fs::{self, File, TryLockError};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::{Error, Result};

/// A lock on a file beside the database, which the system releases however the process ends.
///
/// The database itself is not locked: over NFS that would collide with SQLite's own locks.
pub struct WriterLock {
    path: PathBuf,
    _file: File,
}

impl WriterLock {
    pub fn acquire(database: &Path) -> Result<Self> {
        let unreachable = |source| Error::Unreachable { path: database.into(), source };
        let path = sibling(database, "-lock");
        loop {
            let file =
                File::options().create(true).append(true).open(&path).map_err(unreachable)?;
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => return Err(Error::Busy(database.into())),
                Err(TryLockError::Error(error)) => return Err(unreachable(error)),
            }
            // The last holder may have removed the file between our opening and locking it.
            let locked = file.metadata().map_err(unreachable)?.ino();
            if fs::metadata(&path).is_ok_and(|named| named.ino() == locked) {
                return Ok(Self { path, _file: file });
            }
        }
    }
}

impl Drop for WriterLock {
    fn drop(&mut self) {
        // A file left behind locks nothing.
        let _ = fs::remove_file(&self.path);
    }
}

/// The name of the database, with links resolved as SQLite resolves them, and a suffix.
pub fn sibling(database: &Path, suffix: &str) -> PathBuf {
    let mut name = database.canonicalize().unwrap_or_else(|_| database.into()).into_os_string();
    name.push(suffix);
    name.into()
}
