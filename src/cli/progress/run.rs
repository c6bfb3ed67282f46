//! The progress of a run.

use std::collections::HashMap;

use indicatif::{HumanBytes, MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::pace::{PATIENCE, Pace};
use crate::cli::{count, duration, say};
use crate::pipeline::{Event, Limits, Plan};
use crate::store::Outcome;

const MAX_BARS: usize = 8;

pub struct Progress {
    finished: usize,
    total: usize,
    /// The estimated seconds of each unfinished target that can be computed, by its label.
    costs: HashMap<String, f64>,
    /// Those of the finished targets, and of all.
    seconds_done: f64,
    seconds: f64,
    pace: Pace,
    quiet: bool,
    bars: Option<Bars>,
}

struct Bars {
    all: MultiProgress,
    overall: ProgressBar,
    running: Vec<ProgressBar>,
}

/// It is full at 100.
fn bar(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let bar = ProgressBar::with_draw_target(Some(100), ProgressDrawTarget::hidden());
    bar.with_style(style.progress_chars("=> "))
}

impl Progress {
    pub fn new(plan: &Plan, limits: &Limits, quiet: bool) -> Self {
        let &Limits { threads, memory, .. } = limits;
        let feasible: Vec<_> = plan
            .to_do()
            .filter(|job| job.cost.bytes <= memory && job.refusal().is_none())
            .collect();
        let seconds: f64 = feasible.iter().map(|job| job.cost.seconds).sum();
        let expected = seconds / threads as f64;
        if !quiet && expected > PATIENCE {
            let (targets, threads) = (count(feasible.len(), "target"), count(threads, "thread"));
            say(format!(
                "Computing {targets} will take about {} on {threads}.",
                duration(expected)
            ));
        }
        let crowded =
            feasible.iter().filter(|job| job.cost.bytes > memory / threads as u64).count();
        if !quiet && crowded > 0 {
            say(format!(
                "To fit in {} of memory, {} will be computed on fewer than {threads} threads.",
                HumanBytes(memory),
                count(crowded, "target"),
            ));
        }
        let bars = (!ProgressDrawTarget::stderr().is_hidden() && !quiet).then(|| {
            let all = MultiProgress::new();
            let overall = all.add(bar("{prefix:>20} [{wide_bar}] {msg}"));
            Bars { all, overall, running: Vec::new() }
        });
        Self {
            finished: 0,
            total: plan.to_do().count(),
            costs: feasible.iter().map(|job| (job.id.label.clone(), job.cost.seconds)).collect(),
            seconds_done: 0.0,
            seconds,
            pace: Pace::new(Some(expected)),
            quiet,
            bars,
        }
    }

    pub fn show(&mut self, event: Event) {
        match event {
            Event::Finished { outcome: Outcome::Stopped, .. } => {}
            Event::Finished { label, outcome, seconds, expected_seconds } => {
                self.finished += 1;
                let cost = self.costs.remove(&label).map_or(0.0, |_| expected_seconds);
                match outcome {
                    // Its time was not spent, and must not count towards the speed.
                    Outcome::Failed(reason) => {
                        self.seconds -= cost;
                        self.line(&format!("{label} failed: {reason}"));
                    }
                    _ => {
                        self.seconds_done += cost;
                        if !self.quiet && self.bars.is_none() {
                            self.line(&format!("{label} done in {}", duration(seconds)));
                        }
                    }
                }
            }
            Event::Running(targets) => {
                let share = self.share(&targets);
                let outlook = self.pace.outlook(share);
                if let Some(bars) = &mut self.bars {
                    bars.overall.set_prefix(format!("{}/{} targets", self.finished, self.total));
                    bars.overall.set_position((100.0 * share) as u64);
                    bars.overall.set_message(outlook);
                    bars.draw(&targets);
                } else if !self.quiet && self.pace.is_due() {
                    let states =
                        targets.iter().map(|(label, done)| format!("{label} at {done}%, "));
                    self.line(&(states.collect::<String>() + &outlook));
                }
            }
        }
    }

    /// Of the whole estimate, given the percentage of each running target.
    fn share(&self, running: &[(String, u32)]) -> f64 {
        let begun = running.iter().filter_map(|(label, percent)| {
            Some(self.costs.get(label)? * f64::from(*percent) / 100.0)
        });
        (self.seconds_done + begun.sum::<f64>()) / self.seconds.max(f64::MIN_POSITIVE)
    }

    fn line(&self, text: &str) {
        let write = || say(format!("[{}/{}] {text}", self.finished, self.total));
        match &self.bars {
            Some(bars) => bars.all.suspend(write),
            None => write(),
        }
    }
}

impl Bars {
    fn draw(&mut self, targets: &[(String, u32)]) {
        // A bar that is dropped clears its line.
        self.running.resize_with(targets.len().min(MAX_BARS), || {
            self.all.add(bar("{msg:>20} [{wide_bar}] {percent:>7}%"))
        });
        for (bar, (label, percent)) in self.running.iter().zip(targets) {
            bar.set_position((*percent).into());
            bar.set_message(label.clone());
        }
    }
}
