//! Cleaning up after this process, however it ends.

use std::ffi::OsStr;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

/// A shell that runs `command`, with `argument` as `$1`, once its input ends. That happens when it
/// is waited for or when this process ends, even by SIGKILL, on which no handler runs. It has its
/// own process group, since Ctrl-C and `timeout` signal ours.
pub(crate) fn watchdog(command: &'static str, argument: impl AsRef<OsStr>) -> io::Result<Child> {
    Command::new("/bin/sh")
        .args(["-c", &format!("trap '' HUP INT TERM; read -r _; {command} 2>/dev/null"), "sh"])
        .arg(argument)
        .stdin(Stdio::piped())
        .process_group(0)
        .spawn()
}
