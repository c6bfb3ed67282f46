//! One writer for each database, also on a file system that has no locks.
//!
//! The locks are files beside the database. The database itself is not locked: over NFS that would
//! collide with SQLite's own locks.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;
use nix::sys::signal::kill;
use nix::unistd::{Pid, gethostname};

use super::{Error, Result};

const WRITER: &str = "-lock";
const READER: &str = "-reader-";

/// A file that is removed when its holder ends normally.
///
/// With `flock` it is empty, and the system releases it however the process ends. Without, it is a
/// claim: it names its process and machine, and holds until that process is known to be gone.
pub struct Lock {
    path: PathBuf,
    file: File,
}

impl Lock {
    pub fn for_writer(database: &Path) -> Result<Self> {
        let (path, unreachable) = (sibling(database, WRITER), Error::unreachable(database));
        loop {
            let mut file =
                File::options().create(true).append(true).open(&path).map_err(&unreachable)?;
            let has_flock = match file.try_lock() {
                Ok(()) => true,
                Err(TryLockError::WouldBlock) => return Err(Error::Busy(database.into())),
                Err(TryLockError::Error(error)) if means_no_locks(&error) => false,
                Err(TryLockError::Error(error)) => return Err(unreachable(error)),
            };
            // Of several that append a line, the first whose process lives has the claim.
            refuse_claimed(database, &path)?;
            if !has_flock || !has_byte_locks(&file) {
                file.write_all(own_claim().as_bytes()).map_err(&unreachable)?;
                file.sync_all().map_err(&unreachable)?;
                if claimant(&path).is_some_and(|first| first != own_claim().trim_end()) {
                    return Err(Error::Busy(database.into()));
                }
            }
            // The last holder may have removed the file between our opening and locking it.
            let locked = file.metadata().map_err(&unreachable)?.ino();
            if fs::metadata(&path).is_ok_and(|named| named.ino() == locked) {
                return Ok(Self { path, file });
            }
        }
    }

    /// For a file system on which SQLite cannot keep a reader and a writer apart. Each makes its
    /// own claim before it looks for the other's. In a folder without write access there is none.
    pub fn for_reader(database: &Path) -> Result<Option<Self>> {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let (claim, count) = (own_claim(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path =
            sibling(database, &format!("{READER}{}-{count}", claim.trim_end()).replace(' ', "-"));
        let file = File::create(&path).and_then(|mut file| {
            file.write_all(claim.as_bytes())?;
            file.sync_all().map(|()| file)
        });
        let lock = file.ok().map(|file| Self { path, file });
        refuse_claimed(database, &sibling(database, WRITER)).map(|()| lock)
    }

    /// Whether SQLite's own locks work in this folder.
    pub fn has_byte_locks(&self) -> bool {
        has_byte_locks(&self.file)
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Whether a writer is at work or was killed.
pub fn may_have_writer(database: &Path) -> bool {
    sibling(database, WRITER).exists()
}

/// Refuses a database that a reader has claimed, and removes the claims of readers that are gone.
pub fn refuse_being_read(database: &Path) -> Result<()> {
    let start = sibling(database, READER);
    let folder = fs::read_dir(start.parent().unwrap_or(Path::new(".")))?;
    for path in folder.filter_map(|entry| Some(entry.ok()?.path())) {
        if path.as_os_str().as_encoded_bytes().starts_with(start.as_os_str().as_encoded_bytes()) {
            refuse_claimed(database, &path)?;
            if fs::metadata(&path).is_ok_and(|claim| claim.len() > 0) {
                let _ = fs::remove_file(path);
            }
        }
    }
    Ok(())
}

fn refuse_claimed(database: &Path, claim: &Path) -> Result<()> {
    claimant(claim).map_or(Ok(()), |holder| {
        Err(Error::Claimed { path: database.into(), holder, claim: claim.into() })
    })
}

fn own_claim() -> String {
    format!("{} on {}\n", std::process::id(), machine())
}

fn machine() -> String {
    gethostname().unwrap_or_default().to_string_lossy().into_owned()
}

/// The first process in a claim that is not known to be gone. Of another machine nothing is known.
fn claimant(claim: &Path) -> Option<String> {
    let may_live = |line: &&str| {
        let Some((process, host)) = line.split_once(" on ") else { return false };
        host != machine() || process.parse().is_ok_and(lives)
    };
    fs::read_to_string(claim).ok()?.lines().find(may_live).map(String::from)
}

/// One that has ended and is not yet reaped does not.
fn lives(process: i32) -> bool {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    process > 0
        && kill(Pid::from_raw(process), None) != Err(Errno::ESRCH)
        && !status.contains("State:\tZ")
}

/// Lustre without its option `flock` gives the first, and NFS without its lock daemon the second.
fn means_no_locks(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::ENOSYS | libc::ENOLCK))
        || error.kind() == ErrorKind::Unsupported
}

/// Whether the locks of `fcntl`, which SQLite uses, work on this file. SQLite itself reports
/// their absence as a busy database or as an I/O error.
pub fn has_byte_locks(file: &File) -> bool {
    // SQLite locks only bytes from 2^30 on. The lock goes when the file is closed.
    let first_byte =
        |kind| libc::flock { l_type: kind as _, l_whence: 0, l_start: 0, l_len: 1, l_pid: 0 };
    let refused = |kind| fcntl(file, FcntlArg::F_SETLK(&first_byte(kind))).err();
    // The kind must suit the mode in which the file is open.
    let error = refused(libc::F_RDLCK).and_then(|error| match error {
        Errno::EBADF => refused(libc::F_WRLCK),
        other => Some(other),
    });
    !error.is_some_and(|error| means_no_locks(&error.into()))
}

/// The name of the database, with links resolved as SQLite resolves them, and a suffix.
pub fn sibling(database: &Path, suffix: &str) -> PathBuf {
    let real = database.canonicalize().or_else(|_| std::path::absolute(database));
    let mut name = real.unwrap_or_else(|_| database.into()).into_os_string();
    name.push(suffix);
    name.into()
}
