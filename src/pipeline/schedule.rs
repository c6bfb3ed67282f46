//! Sharing threads and memory between targets.
//!
//! Every thread of a pool takes whole targets from one queue, and when that is empty it helps
//! with the weights of those still running. Targets are never rayon jobs, so a thread that waits
//! in a join cannot steal one and bury its own beneath it.

use std::collections::BTreeMap;
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

use crate::flint::release_thread_caches;

const STACK_BYTES: usize = 16 << 20;

/// How many threads can work at once on targets that need `bytes` each; at least 1.
///
/// Below `threads` it is a power of two, so that there are few different widths.
pub fn width(bytes: u64, threads: usize, memory: u64) -> usize {
    match (memory / bytes.max(1)).max(1) {
        fit if fit >= threads as u64 => threads,
        fit => 1 << fit.ilog2(),
    }
}

/// Calls `work` on each item, in order within each width, the narrowest first. Items of one width
/// share a pool of that many threads, and no two pools run at once.
pub fn for_each<T: Sync>(
    items: &[T],
    width: impl Fn(&T) -> usize,
    work: impl Fn(&T) + Sync,
) -> Result<(), ThreadPoolBuildError> {
    let mut queues: BTreeMap<usize, Vec<&T>> = BTreeMap::new();
    items.iter().for_each(|item| queues.entry(width(item)).or_default().push(item));
    for (threads, queue) in queues {
        let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        let pool = pool.exit_handler(|_| release_thread_caches()).build()?;
        let (next, all_here) = (AtomicUsize::new(0), Barrier::new(threads));
        pool.broadcast(|_| {
            // Until every thread is inside this call, one could begin it from within a join.
            all_here.wait();
            while let Some(item) = queue.get(next.fetch_add(1, Ordering::Relaxed)) {
                work(item);
            }
        });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn the_threads_at_work_fit_in_memory() {
        let sizes = [10, 400, 30, 260, 1000, 501, 250, 10];
        let seen = Mutex::new(Vec::new());
        let record =
            |&bytes: &u64| seen.lock().unwrap().push((bytes, rayon::current_num_threads()));
        for_each(&sizes, |&bytes| width(bytes, 4, 1000), record).unwrap();
        let mut seen = seen.into_inner().unwrap();
        seen.sort_unstable();
        let expected =
            [(10, 4), (10, 4), (30, 4), (250, 4), (260, 2), (400, 2), (501, 1), (1000, 1)];
        assert_eq!(seen, expected);
    }

    #[test]
    fn both_threads_work_on_one_large_target_and_on_two_small_ones() {
        // Each barrier opens only once two threads stand at it.
        let (meeting, meetings) = (Barrier::new(2), AtomicUsize::new(0));
        let meet = || meetings.fetch_add(meeting.wait().is_leader().into(), Ordering::Relaxed);
        for_each(&[()], |_| 2, |_| _ = rayon::join(meet, meet)).unwrap();
        for_each(&[(), ()], |_| 2, |_| _ = meet()).unwrap();
        assert_eq!(meetings.into_inner(), 2);
    }
}
