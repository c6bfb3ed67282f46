//! What the benchmarks share: timing the program and its peers.

#![allow(dead_code, reason = "each benchmark uses its own part")]

#[path = "../../tests/support/pari.rs"]
pub mod pari;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// What one process took.
#[derive(Debug, Clone, Copy)]
pub struct Usage {
    pub seconds: f64,
    pub peak_megabytes: f64,
}

/// Runs a command to its end, which must be a success.
#[expect(clippy::zombie_processes, reason = "wait4 reaps the child, and gives its peak memory")]
pub fn measure(command: &mut Command) -> Usage {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("cannot start");
    let mut status = 0;
    // SAFETY: all zeros is a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        assert!(libc::wait4(child.id() as i32, &mut status, 0, &mut usage) > 0);
        usage
    };
    assert_eq!(status, 0, "{command:?} failed");
    Usage {
        seconds: start.elapsed().as_secs_f64(),
        peak_megabytes: usage.ru_maxrss as f64 / 1024.0,
    }
}

pub fn hidadb() -> Command {
    Command::new(env!("CARGO_BIN_EXE_hidadb"))
}

/// `hidadb run` of a manifest into `database`, from start to exit.
pub fn run_into(manifest: &str, threads: usize, database: &Path) -> Usage {
    run_with(hidadb(), manifest, threads, database)
}

/// The same with any build of the program.
pub fn run_with(mut program: Command, manifest: &str, threads: usize, database: &Path) -> Usage {
    let path = database.with_extension("toml");
    std::fs::write(&path, manifest).expect("cannot write the manifest");
    measure(program.arg("run").arg(path).arg("--db").arg(database).arg(format!("--jobs={threads}")))
}

/// The same into a new database.
pub fn run(manifest: &str, threads: usize) -> Usage {
    let folder = tempfile::tempdir().expect("cannot make a folder");
    run_into(manifest, threads, &folder.path().join("bench.sqlite"))
}

/// The fastest of up to five trials, as many as fit in a few seconds.
pub fn fastest<T>(mut trial: impl FnMut() -> T, seconds: impl Fn(&T) -> f64) -> T {
    let start = Instant::now();
    let mut best = trial();
    for _ in (1..5).take_while(|_| start.elapsed().as_secs_f64() < 3.0) {
        best = std::cmp::min_by(best, trial(), |a, b| seconds(a).total_cmp(&seconds(b)));
    }
    best
}

/// The seconds that a GP expression takes, without GP's start and with its stack already large.
pub fn pari_seconds(expression: &str) -> f64 {
    let script = format!(
        "default(parisize, \"1G\")\ntimed() = my(start = getwalltime()); {expression}; getwalltime() - start;\n\
         best = timed(); for (i = 2, 5, if (best * i < 4000, best = min(best, timed()))); print(best)"
    );
    pari::gp(&script)[0].parse::<f64>().expect("gp prints milliseconds") / 1000.0
}

/// One curve's L-series in one weight. The last argument of `mspadicinit` says that p is ordinary.
pub fn pari_curve(curve: &str, p: u64, digits: u32) -> f64 {
    pari_seconds(&format!(
        "my([M, x] = msfromell(ellinit(\"{curve}\"), 1)); \
         mspadicseries(mspadicmoments(mspadicinit(M, {p}, {digits}, 0), x))"
    ))
}

/// Whether a section runs: those named on the command line do, or else the default ones.
pub fn wanted(section: &str, by_default: bool) -> bool {
    let named: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if named.is_empty() { by_default } else { named.iter().any(|word| word == section) }
}
