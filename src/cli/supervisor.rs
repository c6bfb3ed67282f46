//! Outliving a computation that dies.
//!
//! A process cannot survive a failed allocation, an abort in FLINT or the kernel's killing it for
//! its memory. So a command that computes runs in a second process, the worker. If that dies, the
//! first one records the target that it died of, and starts another worker for the rest.

use std::env;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};
use nix::sys::signal::{Signal, kill};
use nix::unistd::{Pid, getppid};
use signal_hook::consts::{SIGCHLD, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::{Exit, Result, say};
use crate::store::{Outcome, Store, TargetId};

/// In a worker, its supervisor's process and the nanosecond at which that began. With any other
/// value, such as `none`, one process does it all, as a debugger or an emulator needs.
const VARIABLE: &str = "HIDADB_SUPERVISOR";

/// The milliseconds after which the allocator returns free memory. By default that is one second, and
/// the next targets pay for it again in page faults.
const PURGE_DELAY: (&str, &str) = ("MIMALLOC_PURGE_DELAY", "20000");

fn supervisor() -> Option<(Pid, SystemTime)> {
    let value = env::var(VARIABLE).ok()?;
    let (process, began) = value.split_once(' ')?;
    Some((
        Pid::from_raw(process.parse().ok()?),
        UNIX_EPOCH + Duration::from_nanos(began.parse().ok()?),
    ))
}

/// When the user gave the command, which may be several workers ago.
pub fn began() -> SystemTime {
    supervisor().map_or_else(SystemTime::now, |(_, began)| began)
}

/// Has workers carry out this process's command, and gives its exit status. `None` means that this
/// process is to do the work. A command that reads from a pipe cannot be repeated.
pub fn delegate(database: &Path, can_be_repeated: bool) -> Result<Option<u8>> {
    if let Some((parent, _)) = supervisor() {
        nix::sys::prctl::set_pdeathsig(Signal::SIGKILL).map_err(std::io::Error::from)?;
        return Ok((getppid() != parent).then_some(Exit::Stopped as u8));
    }
    let (None, Ok(program)) = (env::var_os(VARIABLE), env::current_exe()) else { return Ok(None) };
    let (began, mut arguments) = (SystemTime::now(), env::args_os());
    let nanoseconds = began.duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
    let mut command = Command::new(program);
    command.arg0(arguments.next().unwrap_or_default()).args(arguments);
    command.env(VARIABLE, format!("{} {nanoseconds}", std::process::id()));
    if getrlimit(Resource::RLIMIT_AS).is_ok_and(|(limit, _)| limit != RLIM_INFINITY) {
        // The C library reserves 64 MB of addresses for each thread, and `ulimit -v` counts them.
        command.env("MALLOC_ARENA_MAX", "1");
    }
    if env::var_os(PURGE_DELAY.0).is_none() {
        command.env(PURGE_DELAY.0, PURGE_DELAY.1);
    }
    let (mut signals, mut is_stopping) = (Signals::new([SIGINT, SIGTERM, SIGCHLD])?, false);
    loop {
        let started = SystemTime::now();
        let status = wait(&mut command, &mut signals, &mut is_stopping)?;
        let signal = match status.signal().map(Signal::try_from) {
            Some(Ok(Signal::SIGINT | Signal::SIGTERM)) => return Ok(Some(Exit::Stopped as u8)),
            Some(Ok(signal)) => signal,
            _ => return Ok(Some(status.code().unwrap_or(1) as u8)),
        };
        // Processor time is counted for each process, and a new one would escape the limit.
        let goes_on = can_be_repeated && !is_stopping && signal != Signal::SIGXCPU;
        if !record_death(database, started, signal, goes_on)? || !goes_on {
            return Ok(Some(Exit::Failed as u8));
        }
    }
}

fn wait(
    command: &mut Command,
    signals: &mut Signals,
    is_stopping: &mut bool,
) -> Result<ExitStatus> {
    let mut worker = command.spawn()?;
    loop {
        if let Some(status) = worker.try_wait()? {
            return Ok(status);
        }
        if signals.wait().filter(|&signal| signal != SIGCHLD).count() > 0 {
            *is_stopping = true;
            // It is not yet reaped, so the number is still its own.
            let _ = kill(Pid::from_raw(worker.id() as i32), Signal::SIGTERM);
        }
    }
}

/// Whether the worker died in a target. Of several that ran at once, the next worker takes each
/// alone, which shows the one at fault. So every death brings the end nearer.
fn record_death(
    database: &Path,
    started: SystemTime,
    signal: Signal,
    goes_on: bool,
) -> Result<bool> {
    let cause = match signal {
        Signal::SIGABRT | Signal::SIGKILL => "most likely for want of memory",
        Signal::SIGXCPU => "at its limit of processor time",
        _ => "which is a fault of hidadb's",
    };
    let reason = format!("the process died of {signal}, {cause}");
    let report = || say(format!("error: {reason}"));
    let unfinished = Store::read_or_empty(database)
        .and_then(|store| store.unfinished_run_since(started))
        .inspect_err(|_| report())?;
    let Some((run, targets)) = unfinished.filter(|(_, targets)| !targets.is_empty()) else {
        report();
        return Ok(false);
    };
    let labels = |targets: &[TargetId]| {
        targets.iter().map(|target| target.label.as_str()).collect::<Vec<_>>().join(", ")
    };
    if goes_on && targets.len() > 1 {
        say(format!(
            "While it computed {}, {reason}. Each is tried again alone.",
            labels(&targets)
        ));
        return Ok(true);
    }
    say(format!("{} failed: {reason}", labels(&targets)));
    let (store, failed) = (Store::write(database, || false)?, Outcome::Failed(reason));
    let seconds = started.elapsed().unwrap_or_default().as_secs_f64();
    targets.iter().try_for_each(|target| store.end_attempt(target, &failed, seconds, false))?;
    store.end_run(&run, &failed, seconds)?;
    Ok(true)
}
