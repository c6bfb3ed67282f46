//! When to speak of the time, and what to say.

use std::time::{Duration, Instant};

use crate::cli::duration;

/// The seconds for which work may go on in silence.
pub const PATIENCE: f64 = 2.0;
/// The gaps between the lines of a log double, up to this many seconds.
const LONGEST_GAP: f64 = 60.0;
/// From this share of the work on, its measured speed says more than its estimate.
const TELLING_SHARE: f64 = 0.05;

pub struct Pace {
    began: Instant,
    /// The estimate for the whole, in seconds.
    expected: Option<f64>,
    next_line: f64,
}

impl Pace {
    pub fn new(expected: Option<f64>) -> Self {
        Self { began: Instant::now(), expected, next_line: PATIENCE }
    }

    pub fn elapsed(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Leaves out time that went to other work.
    pub fn discount(&mut self, time: Duration) {
        self.began += time;
    }

    /// Whether a log should get a line now.
    pub fn is_due(&mut self) -> bool {
        let elapsed = self.elapsed();
        let is_due = elapsed >= self.next_line;
        if is_due {
            self.next_line = elapsed + elapsed.min(LONGEST_GAP);
        }
        is_due
    }

    /// The time spent and the time left, when `share` of the work is done.
    pub fn outlook(&self, share: f64) -> String {
        outlook(self.elapsed(), self.expected, share)
    }
}

fn outlook(elapsed: f64, expected: Option<f64>, share: f64) -> String {
    let is_telling = share < 1.0 && share > expected.map_or(0.0, |_| TELLING_SHARE);
    let whole = if is_telling { Some(elapsed / share) } else { expected };
    let spent = format!("{} so far", duration(elapsed));
    match whole {
        Some(whole) if whole > elapsed => {
            format!("{spent}, about {} left", duration(whole - elapsed))
        }
        Some(whole) => format!("{spent}, which is more than the estimate of {}", duration(whole)),
        None => spent,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_estimate_until_the_speed_is_known() {
        assert_eq!(outlook(10.0, Some(30.0), 0.01), "10.0 s so far, about 20.0 s left");
        assert_eq!(outlook(10.0, Some(30.0), 0.2), "10.0 s so far, about 40.0 s left");
        assert_eq!(outlook(1.0, None, 0.01), "1.0 s so far, about 99.0 s left");
        assert_eq!(outlook(10.0, None, 0.0), "10.0 s so far");
        assert!(outlook(40.0, Some(30.0), 0.0).ends_with("more than the estimate of 30.0 s"));
    }
}
