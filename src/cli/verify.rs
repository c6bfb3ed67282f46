//! `hidadb verify`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::num::NonZeroUsize;

use super::options::{Database, Threads};
use super::progress::Meter;
use super::{Error, Exit, Result, count, duration, say};
use crate::arith::scramble;
use crate::export::Cell;
use crate::lookup::labels;
use crate::pipeline::{self, Depth};
use crate::store::{Store, TargetId};

/// Checks stored results by independent means, and by computing them again
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  hidadb verify\n  hidadb verify 11.1.2.a --depth digests\n  hidadb verify --sample 100"
)]
pub struct Verify {
    /// What to check, by the labels of `show` [default: all, and the file itself]
    #[arg(value_name = "LABEL")]
    labels: Vec<String>,

    /// How much to check
    #[arg(long, default_value = "fresh", ignore_case = true)]
    depth: Depth,

    /// Only so many targets, drawn at random from those
    #[arg(long, value_name = "N")]
    sample: Option<NonZeroUsize>,

    /// Which sample; the same seed draws the same targets again
    #[arg(long, default_value_t = 1, requires = "sample")]
    seed: u32,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    database: Database,
}

impl Verify {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let store = self.database.read()?;
        let mut targets = store.targets_to_verify()?;
        if !self.labels.is_empty() {
            let mut named = BTreeSet::new();
            for label in &labels::with_models(&self.labels, &store)? {
                let holders = labels::holders(label, &targets);
                if holders.is_empty() {
                    return Err(Error::Usage(format!(
                        "nothing is stored under the label {label:?}"
                    )));
                }
                named.extend(holders.into_iter().cloned());
            }
            targets = named.into_iter().collect();
        }
        if let Some(size) = self.sample {
            let mix = |hash: u64, byte: u8| scramble(hash ^ u64::from(byte));
            let start = scramble(self.seed.into());
            targets.sort_by_cached_key(|target| target.label.bytes().fold(start, mix));
            targets.truncate(size.get());
        }
        let mut faults = Vec::new();
        if self.labels.is_empty() && self.sample.is_none() {
            let _meter = Meter::start("Checking the integrity of the file", None);
            faults = store.faults()?;
        }

        let efforts = efforts(&store, &targets, self.depth)?;
        let (all, whole) = (count(targets.len(), "target"), efforts.values().sum::<f64>());
        let (mut checked, mut spent) = (0, 0.0);
        let meter = Meter::start(
            match self.depth {
                Depth::Digests => format!("Checking {all}"),
                _ => format!("Checking {all} that took {} to compute", duration(whole)),
            },
            None,
        );
        pipeline::verify(store, &targets, self.depth, self.threads.count(), |target, found| {
            faults.extend(found.iter().map(|fault| format!("{}: {fault}", target.label)));
            (checked, spent) = (checked + 1, spent + efforts[target]);
            meter.set(spent / whole, &format!("{checked} done"));
        })?;
        drop(meter);

        faults.sort();
        let summary = format!(
            "Checked {}: {}.",
            count(targets.len(), "target"),
            count(faults.len(), "fault")
        );
        let written = faults.iter().chain([&summary]).try_for_each(|line| writeln!(out, "{line}"));
        if !faults.is_empty() {
            say(
                "To compute a faulty target again, run `hidadb forget LABEL` and then `hidadb run`.",
            );
        }
        // The verdict must reach the exit status even where the output is cut short.
        if faults.is_empty() { Ok(written.map(|()| Exit::Done)?) } else { Ok(Exit::Failed) }
    }
}

/// What checking each target costs beside the others. Digests aside, that goes with the seconds
/// that its latest computation took.
fn efforts(store: &Store, targets: &[TargetId], depth: Depth) -> Result<BTreeMap<TargetId, f64>> {
    const LEAST: f64 = 0.001;
    let mut efforts: BTreeMap<_, _> = targets.iter().map(|each| (each.clone(), LEAST)).collect();
    if depth > Depth::Digests {
        for row in store.slowest_targets(u32::MAX as usize)?.rows {
            if let [Cell::Text(kind), Cell::Text(label), Cell::Real(seconds)] = &row[..]
                && let Some(effort) = efforts.get_mut(&TargetId::new(kind, label))
            {
                *effort = seconds.max(LEAST);
            }
        }
    }
    Ok(efforts)
}
