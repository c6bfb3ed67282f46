//! Progress bars on a terminal, and plain lines in a log.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::{duration, say};
use crate::pipeline::{Event, Plan};
use crate::store::Outcome;

/// A log that has been silent for this long gets a line about the running targets.
const HEARTBEAT: Duration = Duration::from_secs(60);
const MAX_BARS: usize = 8;

pub struct Progress {
    finished: usize,
    total: usize,
    quiet: bool,
    last_line: Instant,
    bars: Option<Bars>,
}

struct Bars {
    all: MultiProgress,
    /// Its length is the estimated time in microseconds.
    overall: ProgressBar,
    running: Vec<ProgressBar>,
}

fn bar(length: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    let bar = ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::hidden());
    bar.with_style(style.progress_chars("=> "))
}

impl Progress {
    pub fn new(plan: &Plan, quiet: bool) -> Self {
        let bars = (io::stderr().is_terminal() && !quiet).then(|| {
            let (all, template) =
                (MultiProgress::new(), "{msg:>20} [{wide_bar}] {elapsed_precise}");
            let overall = all.add(bar((plan.seconds() * 1e6) as u64, template));
            Bars { all, overall, running: Vec::new() }
        });
        Self { finished: 0, total: plan.to_do().count(), quiet, last_line: Instant::now(), bars }
    }

    pub fn show(&mut self, event: Event) {
        match event {
            Event::Finished { outcome: Outcome::Stopped, .. } => {}
            Event::Finished { label, outcome, seconds, expected_seconds } => {
                self.finished += 1;
                self.bars.iter().for_each(|bars| bars.overall.inc((expected_seconds * 1e6) as u64));
                match outcome {
                    Outcome::Failed(reason) => self.line(&format!("{label} failed: {reason}")),
                    _ if self.quiet || self.bars.is_some() => {}
                    _ => self.line(&format!("{label} done in {}", duration(seconds))),
                }
            }
            Event::Running(targets) => match &mut self.bars {
                Some(bars) => {
                    bars.draw(format!("{}/{} targets", self.finished, self.total), &targets)
                }
                None if self.quiet || self.last_line.elapsed() < HEARTBEAT => {}
                None => {
                    let states = targets.iter().map(|(label, done)| format!("{label} at {done}%"));
                    self.line(&states.collect::<Vec<_>>().join(", "));
                }
            },
        }
    }

    fn line(&mut self, text: &str) {
        self.last_line = Instant::now();
        let write = || say(format!("[{}/{}] {text}", self.finished, self.total));
        match &self.bars {
            Some(bars) => bars.all.suspend(write),
            None => write(),
        }
    }
}

impl Bars {
    fn draw(&mut self, message: String, targets: &[(String, u32)]) {
        self.overall.set_message(message);
        // A bar that is dropped clears its line.
        self.running.resize_with(targets.len().min(MAX_BARS), || {
            self.all.add(bar(100, "{msg:>20} [{wide_bar}] {percent:>7}%"))
        });
        for (bar, (label, percent)) in self.running.iter().zip(targets) {
            bar.set_position((*percent).into());
            bar.set_message(label.clone());
        }
    }
}
