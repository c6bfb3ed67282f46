//! Folders in which files grow until they are whole, and which outlive no process.
//!
//! A folder, unlike a single file, also holds SQLite's journal of a draft, and a lock that is not on
//! the draft itself: over NFS, `flock` and SQLite's own locks exclude each other.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Child;

use crate::work::watchdog;

const PREFIX: &str = ".hidadb-draft-";
const LOCK: &str = "lock";

pub struct DraftFolder {
    path: PathBuf,
    remover: Option<Child>,
    lock: Option<File>,
}

impl DraftFolder {
    /// Makes one in `parent`, and removes those there whose processes are gone.
    pub fn new(parent: &Path) -> io::Result<Self> {
        remove_abandoned(parent);
        // Machines that share a file system have the same process ids.
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let path =
            std::path::absolute(parent)?.join(format!("{PREFIX}{}-{now}", std::process::id()));
        let remover = watchdog(r#"rm -rf -- "$1""#, &path).ok();
        fs::create_dir(&path)?;
        let unlocked = path.join("unlocked");
        let lock = File::create(&unlocked)?;
        // Only a lock that is held gets the name, so no folder in use is taken for abandoned.
        if lock.try_lock().is_ok() {
            fs::rename(unlocked, path.join(LOCK))?;
        }
        Ok(Self { path, remover, lock: Some(lock) })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for DraftFolder {
    fn drop(&mut self) {
        // NFS keeps a file that is open, and with it its folder.
        self.lock = None;
        let _ = fs::remove_dir_all(&self.path);
        if let Some(remover) = &mut self.remover {
            // This closes its input first.
            let _ = remover.wait();
        }
    }
}

/// After a power cut, or a kill of a whole job, the remover has died too.
fn remove_abandoned(parent: &Path) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        let is_free = |lock: File| lock.try_lock().is_ok();
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && File::options().write(true).open(entry.path().join(LOCK)).is_ok_and(is_free)
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
