//! Carrying out a plan.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::attempt::{Crew, Event};
use super::context::{Writer, lock};
use super::{Context, Job, Plan, schedule};
use crate::store::{self, Outcome, RunStart, Store, TargetId};

const TICK: Duration = Duration::from_millis(100);

/// After a stop, targets have this long to notice. Then the run ends without them.
const GRACE: Duration = Duration::from_secs(2);

pub struct Limits {
    pub threads: usize,
    pub memory: u64,
    /// A target that has failed since then is not tried again.
    pub began: SystemTime,
    /// Set it, as a signal or the time limit does, to stop the run.
    pub stop: Arc<AtomicBool>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Summary {
    pub known: usize,
    pub computed: usize,
    pub failed: usize,
    /// Not reached, or interrupted.
    pub left: usize,
}

/// Computes the jobs that are not done, and records the run.
pub fn run(
    store: Store,
    plan: Plan,
    start: &RunStart,
    limits: &Limits,
    mut report: impl FnMut(Event),
) -> store::Result<Summary> {
    let (began, run) = (Instant::now(), store.begin_run(start)?);
    let (done, mut jobs): (Vec<_>, Vec<_>) = plan.jobs.into_iter().partition(Job::is_done);
    let suspects = store.unfinished_attempts()?;
    for job in done.iter().filter(|job| suspects.contains(&job.id)) {
        store.end_attempt(&job.id, &Outcome::Done, 0.0, job.is_of_parts)?;
    }
    let given_up = store.failed_since(limits.began)?;
    let failed = jobs.extract_if(.., |job| given_up.contains(&job.id)).count();
    let mut summary = Summary { known: done.len(), computed: 0, failed, left: jobs.len() };

    let writer = Arc::new(Writer::new(store, limits.stop.clone()));
    let (running, (events, received)) = (Arc::default(), mpsc::channel());
    let (threads, memory) = (limits.threads, limits.memory);
    let crew = Crew {
        writer: writer.clone(),
        running: Arc::clone(&running),
        run: run.clone(),
        memory,
        events,
    };
    let workers = thread::spawn(move || {
        let width = |job: &Job| schedule::width(job.cost.bytes, threads, memory);
        let work = |batch: &Vec<Job>| schedule::for_each(batch, width, |job| _ = crew.attempt(job));
        batches(jobs, &suspects).iter().try_for_each(work)
    });
    let have_ended = watch(&received, &running, &writer, |event| {
        summary.count(&event);
        report(event);
    });
    let started =
        if have_ended { workers.join().expect("a target's panic is caught") } else { Ok(()) };

    let (store, fault) = writer.close();
    let fault = fault.or(started.err().map(|error| std::io::Error::other(error).into()));
    let outcome = match summary {
        Summary { left: 1.., .. } if fault.is_none() => Outcome::Stopped,
        Summary { failed: 0, .. } if fault.is_none() => Outcome::Done,
        _ => Outcome::Failed(String::new()),
    };
    let recorded = store.end_run(&run, &outcome, began.elapsed().as_secs_f64());
    fault.map_or(recorded, Err).map(|()| summary)
}

/// The largest first. But a target that was running when a process died may have killed it, so
/// each of those comes last and alone, where it can keep no other from its turn.
fn batches(mut jobs: Vec<Job>, suspects: &[TargetId]) -> Vec<Vec<Job>> {
    jobs.sort_by(|a, b| b.cost.seconds.total_cmp(&a.cost.seconds));
    let take = |id: &TargetId| jobs.extract_if(.., |job| job.id == *id).collect();
    let mut batches: Vec<Vec<Job>> = suspects.iter().map(take).collect();
    batches.insert(0, jobs);
    batches
}

/// Reports events until the workers have ended, or have ignored a stop: then it returns `false`.
fn watch(
    events: &Receiver<Event>,
    running: &Mutex<Vec<Arc<Context>>>,
    writer: &Writer,
    mut report: impl FnMut(Event),
) -> bool {
    let (mut stopping_since, mut ticked) = (None, Instant::now());
    loop {
        match events.recv_timeout(TICK) {
            Ok(event) => report(event),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return true,
        }
        if ticked.elapsed() >= TICK {
            ticked = Instant::now();
            let state = |c: &Arc<Context>| (c.id.label.clone(), c.percent.load(Ordering::Relaxed));
            let states = lock(running).iter().map(state).collect();
            report(Event::Running(states));
        }
        if writer.is_stopping() && stopping_since.get_or_insert(ticked).elapsed() > GRACE {
            return false;
        }
    }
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
