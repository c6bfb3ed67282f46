//! One attempt at one target.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use indicatif::HumanBytes;

use super::context::{Writer, lock};
use super::{Context, Failure, Job};
use crate::store::Outcome;

pub enum Event {
    Finished {
        label: String,
        outcome: Outcome,
        seconds: f64,
        expected_seconds: f64,
    },
    /// The label of each running target, and the percentage of it that is done.
    Running(Vec<(String, u32)>),
}

/// What the threads of a run share.
pub(super) struct Crew {
    pub writer: Arc<Writer>,
    pub running: Arc<Mutex<Vec<Arc<Context>>>>,
    pub run: String,
    pub memory: u64,
    pub events: Sender<Event>,
}

impl Crew {
    /// An error means that the run is stopping.
    pub fn attempt(&self, job: &Job) -> Result<(), Failure> {
        if self.writer.is_stopping() {
            return Err(Failure::Stopped);
        }
        let keeps_checkpoints = self.writer.with(|store| {
            store.begin_attempt(&self.run, &job.id)?;
            if job.task.keeps_checkpoints {
                store.keep_checkpoints(&job.id)?;
            }
            Ok(job.task.keeps_checkpoints || store.has_kept_checkpoints(&job.id)?)
        })?;
        let context = Arc::new(Context {
            writer: self.writer.clone(),
            id: job.id.clone(),
            started: Instant::now(),
            expected_seconds: job.cost.seconds,
            keeps_checkpoints,
            percent: 0.into(),
        });
        lock(&self.running).push(context.clone());
        let outcome = self.compute(job, &context);
        lock(&self.running).retain(|other| !Arc::ptr_eq(other, &context));
        let seconds = context.started.elapsed().as_secs_f64();
        self.writer.with(|store| store.end_attempt(&job.id, &outcome, seconds, job.is_of_parts))?;
        let (label, expected_seconds) = (job.id.label.clone(), job.cost.seconds);
        let finished = Event::Finished { label, outcome, seconds, expected_seconds };
        self.events.send(finished).map_err(|_| Failure::Stopped)
    }

    fn compute(&self, job: &Job, context: &Context) -> Outcome {
        if job.cost.bytes > self.memory {
            let (needed, usable) = (HumanBytes(job.cost.bytes), HumanBytes(self.memory));
            return Outcome::Failed(format!(
                "it needs about {needed} of memory, and the run may use {usable} (see --memory)"
            ));
        }
        match catch_unwind(AssertUnwindSafe(|| job.task.target.compute(&job.task.wants, context))) {
            Ok(Ok(())) => Outcome::Done,
            Ok(Err(Failure::Stopped)) => Outcome::Stopped,
            Ok(Err(Failure::Failed(reason))) => Outcome::Failed(reason),
            Err(panic) => Outcome::Failed(describe_panic(&*panic)),
        }
    }
}

pub(super) fn describe_panic(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    format!("internal error: {}", text.or(panic.downcast_ref().copied()).unwrap_or("unknown"))
}
