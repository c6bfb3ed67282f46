//! `hidadb run`.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

use super::options::Work;
use super::progress::Progress;
use super::{Exit, Result, count, duration, say};
use crate::manifest::Manifest;
use crate::pipeline::{self, Limits, Plan, Shard, Task, usable_memory};
use crate::store::{RunStart, Store};

/// Computes what the manifest asks for and the database lacks
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb run pipeline.toml --jobs 2 --time-limit 8h")]
pub struct Run {
    #[command(flatten)]
    work: Work,

    /// Stop after this long, as in 90s, 45m or 8h, with the finished work saved
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    time_limit: Option<Duration>,

    /// The memory to plan for, as in 500M or 4G [default: three quarters of what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,

    /// Report failures and the summary only
    #[arg(short, long)]
    quiet: bool,
}

impl Run {
    pub fn execute(self) -> Result<Exit> {
        let mut limits = limits(self.work.threads.count())?;
        limits.deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        limits.memory = self.memory.unwrap_or(limits.memory);
        let manifest = self.work.manifest()?;
        if !self.quiet {
            manifest.skipped.iter().for_each(say);
        }
        fill(&self.work.database(), manifest, self.work.shard, &limits, self.quiet)
    }
}

/// The default limits. From now on, Ctrl-C and SIGTERM stop the run and not the process.
pub fn limits(threads: usize) -> Result<Limits> {
    let stop = Arc::new(AtomicBool::new(false));
    // With a handler for SIGXFSZ, a limit on the file's size is an error like a full disk.
    for signal in [SIGINT, SIGTERM, SIGXFSZ] {
        signal_hook::flag::register(signal, stop.clone())?;
    }
    Ok(Limits { threads, memory: usable_memory(), deadline: None, stop })
}

/// A whole run also links what it computes to what is stored. A shard keeps to its own part.
pub fn plan(tasks: Vec<Task>, shard: Option<Shard>, store: &Store) -> Result<Plan> {
    let tasks = if shard.is_some() { tasks } else { pipeline::with_links(tasks, Some(store))? };
    Ok(Plan::new(tasks, store)?)
}

pub fn fill(
    database: &Path,
    manifest: Manifest,
    shard: Option<Shard>,
    limits: &Limits,
    quiet: bool,
) -> Result<Exit> {
    let (began, store) = (Instant::now(), Store::write(database)?);
    let plan = plan(manifest.tasks, shard, &store)?;
    let start = RunStart {
        manifest: &manifest.text,
        versions: plan.versions.clone(),
        jobs: limits.threads,
        shard: shard.map(|shard| shard.to_string()),
    };
    let mut progress = Progress::new(&plan, limits, quiet);
    let summary = pipeline::run(store, plan, &start, limits, |event| progress.show(event));
    drop(progress);
    let summary =
        summary.inspect_err(|_| say("The run has ended early; finished work is saved."))?;
    say(format!(
        "{}: computed {} in {}; {} already stored, {} failed.",
        database.display(),
        count(summary.computed, "target"),
        duration(began.elapsed().as_secs_f64()),
        summary.known,
        summary.failed,
    ));
    if summary.left > 0 {
        say(format!(
            "Stopped with {} left. The same command goes on.",
            count(summary.left, "target")
        ));
        return Ok(Exit::Stopped);
    }
    Ok(if summary.failed > 0 { Exit::Failed } else { Exit::Done })
}

fn parse_time(text: &str) -> std::result::Result<Duration, String> {
    humantime::parse_duration(&text.to_lowercase())
        .map_err(|error| format!("{error}; write a time such as 90s, 45m or 8h"))
}

pub fn parse_size(text: &str) -> std::result::Result<u64, String> {
    let text = text.to_uppercase();
    let text = text.trim_end_matches("IB").trim_end_matches('B');
    let units = [('K', 10), ('M', 20), ('G', 30), ('T', 40)];
    let size = units.iter().find_map(|&(unit, shift)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * (1u64 << shift) as f64)
    });
    let size = size.filter(|&size| size >= 1.0).map(|size| size as u64);
    size.ok_or_else(|| "write a size such as 500M or 4G".into())
}
