//! The command line: one file for each command.

mod diff;
mod drafts;
mod export;
mod files;
mod forget;
mod host;
mod init;
mod manual;
mod merge;
mod options;
mod plan;
mod plot;
mod progress;
mod query;
mod run;
mod serve;
mod show;
mod status;
mod supervisor;
mod terminal;
mod verify;
mod views;
mod writing;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::panic;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::export::count;
use crate::store;

/// A database of Hida families, and a fast way to compute one.
#[derive(Parser)]
#[command(name = "hidadb", version, max_term_width = 0, after_help = manual::overview())]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Init),
    Plan(plan::Plan),
    Run(run::Run),
    Status(status::Status),
    Show(show::Show),
    Query(query::Query),
    Views(views::Views),
    Export(export::Export),
    Plot(plot::Plot),
    Serve(serve::Serve),
    Verify(verify::Verify),
    Diff(diff::Diff),
    Merge(merge::Merge),
    Forget(forget::Forget),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// How a command that met no error ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    Failed = 1,
    Stopped = 3,
}

#[derive(Debug, thiserror::Error)]
enum Error {
    #[error("{0}")]
    Usage(String),
    #[error("the computation did not finish")]
    Unfinished(Exit),
    #[error("stopped before any target was begun. The same command goes on")]
    StoppedEarly,
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
}

type Result<T> = std::result::Result<T, Error>;

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let missing = crate::flint::missing_instructions();
    if !missing.is_empty() {
        say(format!(
            "error: this processor is too old for this build of hidadb: it lacks {}. Use a newer \
             one, or build hidadb on this machine with HIDADB_NATIVE=1 in the environment",
            missing.join(", ")
        ));
        return 2.into();
    }
    let command = Cli::parse().command;
    panic::set_hook(Box::new(|fault| {
        let place = fault.location().map(|place| format!(" at {place}")).unwrap_or_default();
        say(format!("internal error{place}: {}", fault.payload_as_str().unwrap_or("unknown")));
    }));
    let status = match panic::catch_unwind(|| supervise(command)) {
        Ok(Ok(status)) => status,
        Ok(Err(Error::Io(error) | Error::Store(store::Error::Output(error))))
            if error.kind() == io::ErrorKind::BrokenPipe =>
        {
            0
        }
        Ok(Err(error)) => {
            say(format!("error: {error}"));
            match error {
                Error::Usage(_) => 2,
                Error::Unfinished(exit) => exit as u8,
                Error::StoppedEarly => Exit::Stopped as u8,
                Error::Store(error) if error.is_usage() => 2,
                _ => 1,
            }
        }
        Err(_) => 1,
    };
    status.into()
}

/// A command that computes is carried out by a second process.
fn supervise(command: Command) -> Result<u8> {
    let destination = match &command {
        Command::Run(run) => Some((run.work.database(), run.work.has_manifest_file())),
        Command::Show(show) => show.computes_into().map(|path| (path.into(), true)),
        Command::Plot(plot) => plot.computes_into().map(|path| (path.into(), true)),
        _ => None,
    };
    let delegate = |(path, repeats): (PathBuf, _)| supervisor::delegate(&path, repeats);
    match destination.map(delegate).transpose()?.flatten() {
        Some(status) => Ok(status),
        None => execute(command).map(|exit| exit as u8),
    }
}

fn execute(command: Command) -> Result<Exit> {
    let out = &mut BufWriter::new(io::stdout());
    let exit = match command {
        Command::Init(command) => command.execute(),
        Command::Plan(command) => command.execute(out),
        Command::Run(command) => command.execute(),
        Command::Status(command) => command.execute(out),
        Command::Show(command) => command.execute(out),
        Command::Query(command) => command.execute(out),
        Command::Views(command) => command.execute(out),
        Command::Export(command) => command.execute(),
        Command::Plot(command) => command.execute(out),
        Command::Serve(command) => command.execute(out),
        Command::Verify(command) => command.execute(out),
        Command::Diff(command) => command.execute(out),
        Command::Merge(command) => command.execute(),
        Command::Forget(command) => command.execute(),
        Command::Completions(command) => command.execute(out),
        Command::Man(command) => command.execute(out),
    }?;
    match out.flush() {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(exit),
    }
}

/// Writes a line to standard error. A log that cannot be written must not end a run.
fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A duration, to the two or three digits that an estimate or a timing deserves.
fn duration(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.1} ms", seconds.abs() * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..120.0 => format!("{seconds:.1} s"),
        ..7200.0 => format!("{:.1} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
