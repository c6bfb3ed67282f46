//! The progress of one piece of work that is not a run.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::pace::{PATIENCE, Pace};
use crate::cli::{duration, say};

const TICK: Duration = Duration::from_millis(100);

/// Reports from a thread of its own until it is dropped, so the work need not call it. Drop it
/// before the results are written: a pager would make them look slow.
pub struct Meter {
    state: Arc<Mutex<State>>,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

struct State {
    activity: String,
    pace: Pace,
    share: f64,
    detail: String,
    /// How many calls of [`Meter::aside`] are under way.
    pauses: usize,
    bar: Option<ProgressBar>,
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Meter {
    /// `activity` reads like "Reading the manifest". If the `expected` seconds are many, it says so
    /// at once.
    pub fn start(activity: impl Into<String>, expected: Option<f64>) -> Self {
        let (activity, pace) = (activity.into(), Pace::new(expected));
        if let Some(seconds) = expected.filter(|&seconds| seconds > PATIENCE) {
            say(format!("{activity} will take about {}.", duration(seconds)));
        }
        let state =
            State { activity, pace, share: 0.0, detail: String::new(), pauses: 0, bar: None };
        let (state, (alive, ended)) = (Arc::new(Mutex::new(state)), mpsc::channel());
        let shared = state.clone();
        // Without a thread the work goes on, unreported.
        let thread = thread::Builder::new().spawn(move || {
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                lock(&shared).report();
            }
        });
        Self { state, ticker: thread.ok().map(|thread| (alive, thread)) }
    }

    /// `share` of the work is done, which `detail` puts in words such as "3 of 8 targets".
    pub fn set(&self, share: f64, detail: &str) {
        let mut state = lock(&self.state);
        (state.share, state.detail) = (share, format!("{detail}, "));
    }

    /// Stays silent, with its clock stopped, during something that writes for itself.
    pub fn aside<T>(&self, action: impl FnOnce() -> T) -> T {
        let (began, mut state) = (Instant::now(), lock(&self.state));
        state.pauses += 1;
        state.clear();
        drop(state);
        let result = action();
        let mut state = lock(&self.state);
        state.pauses -= 1;
        if state.pauses == 0 {
            state.pace.discount(began.elapsed());
        }
        result
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.ticker.take() {
            drop(alive);
            _ = thread.join();
        }
        lock(&self.state).clear();
    }
}

impl State {
    fn report(&mut self) {
        if self.pauses > 0 || self.pace.elapsed() < PATIENCE {
            return;
        }
        let line = format!("{}: {}{}", self.activity, self.detail, self.pace.outlook(self.share));
        if !ProgressDrawTarget::stderr().is_hidden() {
            let style = || ProgressStyle::with_template("{msg}").expect("the template is valid");
            let bar = self.bar.get_or_insert_with(|| ProgressBar::no_length().with_style(style()));
            bar.set_message(line);
        } else if self.pace.is_due() {
            say(line);
        }
    }

    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
