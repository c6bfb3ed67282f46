//! Folders in which files grow until they are whole, and which outlive no process.
//!
//! A folder, unlike a single file, also holds SQLite's journal of a draft, and a lock that is not on
//! the draft itself: over NFS, `flock` and SQLite's own locks exclude each other.

use std::fs::{self, File};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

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
        let remover = start_remover(&path).ok();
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

/// No handler runs on SIGKILL, so another process removes the folder. Its input ends when this one
/// does, for whatever reason. It has its own process group, since Ctrl-C and `timeout` signal ours.
fn start_remover(folder: &Path) -> io::Result<Child> {
    Command::new("/bin/sh")
        .args(["-c", "trap '' HUP INT TERM; read -r line; rm -rf -- \"$1\" 2>/dev/null", "sh"])
        .arg(folder)
        .stdin(Stdio::piped())
        .process_group(0)
        .spawn()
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
