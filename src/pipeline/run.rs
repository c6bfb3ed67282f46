//! Carrying out a plan.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::HumanBytes;

use super::context::{Writer, lock};
use super::{Context, Failure, Job, Plan, schedule};
use crate::store::{self, Outcome, RunStart, Store};

const TICK: Duration = Duration::from_millis(100);

/// After a stop, targets have this long to notice. Then the run ends without them.
const GRACE: Duration = Duration::from_secs(2);

pub struct Limits {
    pub threads: usize,
    pub memory: u64,
    pub deadline: Option<Instant>,
    /// Set it, as a signal does, to stop the run.
    pub stop: Arc<AtomicBool>,
}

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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Summary {
    pub known: usize,
    pub computed: usize,
    pub failed: usize,
    /// Not reached, or interrupted.
    pub left: usize,
}

/// Computes the jobs that are not done, the largest first, and records the run.
pub fn run(
    store: Store,
    plan: Plan,
    start: &RunStart,
    limits: &Limits,
    mut report: impl FnMut(Event),
) -> store::Result<Summary> {
    let began = Instant::now();
    let (done, mut jobs): (Vec<_>, Vec<_>) = plan.jobs.into_iter().partition(Job::is_done);
    let run = store.begin_run(start)?;
    // A target that was running when a process died may have killed it: it must not again
    // keep the others from their turn.
    let suspects = store.unfinished_attempts()?;
    let order = |job: &Job| (suspects.contains(&job.id), -job.cost.seconds);
    jobs.sort_by(|a, b| order(a).partial_cmp(&order(b)).expect("estimates are numbers"));
    for job in done.iter().filter(|job| suspects.contains(&job.id)) {
        store.end_attempt(&job.id, &Outcome::Done, 0.0)?;
    }
    let mut summary = Summary { known: done.len(), left: jobs.len(), ..Summary::default() };

    let writer = Arc::new(Writer::new(store, limits.stop.clone()));
    let (running, (events, received)) = (Arc::new(Mutex::new(Vec::new())), mpsc::channel());
    let (threads, memory) = (limits.threads, limits.memory);
    let crew =
        Crew { writer: writer.clone(), running: running.clone(), run: run.clone(), memory, events };
    let workers = thread::spawn(move || {
        let width = |job: &Job| schedule::width(job.cost.bytes, threads, memory);
        schedule::for_each(&jobs, width, |job| _ = crew.attempt(job))
    });

    let (mut stopping_since, mut ticked) = (None, Instant::now());
    let mut no_threads = None;
    loop {
        match received.recv_timeout(TICK) {
            Ok(event) => {
                summary.count(&event);
                report(event);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                no_threads = workers.join().expect("a target's panic is caught").err();
                break;
            }
        }
        if ticked.elapsed() >= TICK {
            ticked = Instant::now();
            let state = |c: &Arc<Context>| (c.id.label.clone(), c.percent.load(Ordering::Relaxed));
            let states = lock(&running).iter().map(state).collect();
            report(Event::Running(states));
        }
        if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            writer.stop();
        }
        if writer.is_stopping() && stopping_since.get_or_insert(ticked).elapsed() > GRACE {
            break;
        }
    }

    let (store, fault) = writer.close();
    let fault = fault.or(no_threads.map(|error| std::io::Error::other(error).into()));
    let outcome = match summary {
        _ if fault.is_some() => Outcome::Failed(String::new()),
        Summary { left: 1.., .. } => Outcome::Stopped,
        Summary { failed: 1.., .. } => Outcome::Failed(String::new()),
        _ => Outcome::Done,
    };
    let recorded = store.end_run(&run, &outcome, began.elapsed().as_secs_f64());
    fault.map_or(recorded, Err).map(|()| summary)
}

impl Summary {
    fn count(&mut self, event: &Event) {
        match event {
            Event::Finished { outcome: Outcome::Done, .. } => self.computed += 1,
            Event::Finished { outcome: Outcome::Failed(_), .. } => self.failed += 1,
            _ => return,
        }
        self.left -= 1;
    }
}

/// What the threads of a run share.
struct Crew {
    writer: Arc<Writer>,
    running: Arc<Mutex<Vec<Arc<Context>>>>,
    run: String,
    memory: u64,
    events: Sender<Event>,
}

impl Crew {
    /// An error means that the run is stopping.
    fn attempt(&self, job: &Job) -> Result<(), Failure> {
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
        self.writer.with(|store| store.end_attempt(&job.id, &outcome, seconds))?;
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
