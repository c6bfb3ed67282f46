//! `hidadb plan`.

use std::io::Write;

use indicatif::HumanBytes;
use serde_json::json;

use super::options::Work;
use super::progress::Meter;
use super::{Exit, Result, count, duration, run, terminal};
use crate::export::{Cell, Grid};
use crate::pipeline::{self, Job, usable_memory};
use crate::store::Store;
use crate::work::Estimate;

/// Lists the targets, done and to do, with estimated time and memory
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb plan pipeline.toml --jobs 8 --memory 16G")]
pub struct Plan {
    #[command(flatten)]
    work: Work,

    /// The memory to plan for, as in 500M or 4G [default: three quarters of what is free]
    #[arg(long, value_name = "SIZE", value_parser = run::parse_size)]
    memory: Option<u64>,

    /// Write JSON
    #[arg(long)]
    json: bool,
}

impl Plan {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let memory = usable_memory(self.memory);
        let meter = Meter::start("Reading the manifest and planning", None);
        let manifest = self.work.manifest()?;
        let store = Store::read_or_empty(&self.work.database())?;
        let plan = run::plan(manifest.tasks, self.work.shard, &store)?;
        let forecast = Forecast {
            plan,
            skipped: manifest.skipped,
            threads: self.work.threads.count(),
            memory,
        };
        let text = if self.json { forecast.json() } else { forecast.text() };
        drop(meter);
        writeln!(out, "{text}")?;
        Ok(Exit::Done)
    }
}

/// A plan, for a machine.
struct Forecast {
    plan: pipeline::Plan,
    skipped: Vec<String>,
    threads: usize,
    memory: u64,
}

impl Forecast {
    /// Why a run would fail at once on `job`.
    fn obstacle(&self, job: &Job) -> Option<String> {
        let (needed, usable) = (HumanBytes(job.cost.bytes), HumanBytes(self.memory));
        job.refusal().or_else(|| {
            (job.cost.bytes > self.memory).then(|| {
                format!(
                    "it needs about {needed} of memory, and a run may use {usable} (see --memory)"
                )
            })
        })
    }

    /// `refusal`, `seconds` and `bytes` are the same on every machine.
    fn json(&self) -> String {
        let target = |job: &Job| {
            json!({
                "kind": job.id.kind, "label": job.id.label, "missing": stages(job),
                "seconds": job.cost.seconds, "bytes": job.cost.bytes, "refusal": job.refusal(),
                "fits_in_memory": job.cost.bytes <= self.memory,
            })
        };
        let targets: Vec<_> = self.plan.jobs.iter().map(target).collect();
        let bytes = self.plan.to_do().map(|job| job.cost.bytes).max().unwrap_or(0);
        let seconds = self.plan.seconds();
        let all = json!({
            "targets": targets, "skipped": self.skipped, "seconds": seconds, "bytes": bytes,
            "threads": self.threads, "seconds_on_threads": seconds / self.threads as f64,
            "memory": self.memory,
        });
        format!("{all:#}")
    }

    fn row(&self, job: &Job) -> Vec<Cell> {
        let state = match self.obstacle(job) {
            Some(_) => "too large",
            None if job.is_done() => "done",
            None => "to do",
        };
        let has_estimate = !job.is_done() && job.refusal().is_none();
        vec![
            job.id.kind.as_str().into(),
            job.id.label.as_str().into(),
            state.into(),
            has_estimate.then(|| duration(job.cost.seconds)).into(),
            has_estimate.then(|| HumanBytes(job.cost.bytes).to_string()).into(),
            stages(job).join(" ").into(),
        ]
    }

    fn text(&self) -> String {
        let (mut sentences, mut feasible) = (self.skipped.clone(), Vec::new());
        for job in self.plan.to_do() {
            match self.obstacle(job) {
                Some(why) => sentences.push(format!("{} will fail: {why}", job.id.label)),
                None => feasible.push(job.cost),
            }
        }
        let (all, left) = (self.plan.jobs.len(), self.plan.to_do().count());
        sentences.push(format!("{}: {} done, {left} to do.", count(all, "target"), all - left));
        if !feasible.is_empty() {
            let without = match left - feasible.len() {
                0 => String::new(),
                failing => format!(", without the {} that will fail", count(failing, "target")),
            };
            let cost: Estimate = feasible.into_iter().sum();
            sentences.push(format!(
                "Estimate{without}: {} of processor time, or {} on {}, in up to {} of memory.",
                duration(cost.seconds),
                duration(cost.seconds / self.threads as f64),
                count(self.threads, "thread"),
                HumanBytes(cost.bytes.saturating_mul(self.threads as u64).min(self.memory)),
            ));
        }
        let (columns, width) =
            (["kind", "target", "state", "time", "memory", "missing"], terminal::width());
        let table = Grid::new(&columns, self.plan.jobs.iter().map(|job| self.row(job)));
        let sentences: Vec<_> = sentences.iter().map(|each| terminal::wrap(each, width)).collect();
        format!("{}\n\n{}", table.layout(width), sentences.join("\n"))
    }
}

fn stages(job: &Job) -> Vec<&str> {
    let mut stages: Vec<_> = job.task.wants.keys().map(|item| item.stage_name()).collect();
    stages.dedup();
    stages
}
