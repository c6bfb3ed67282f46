//! Checking what is stored.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use super::attempt::describe_panic;
use super::context::lock;
use super::{hida, schedule};
use crate::store::{self, Record, Store, TargetId};

/// Checks all the records of one target by other routes than made them, and lists what is wrong.
type Checker = fn(&[Record], Depth) -> store::Result<Vec<String>>;

const CHECKERS: &[(&str, Checker)] = &[
    (store::hida::KIND, hida::check),
    (store::classical::KIND, super::classical::check),
    (store::links::KIND, super::links::check),
    (store::overconvergent::KIND, super::overconvergent::check),
    (store::triple_product::KIND, super::triple_product::check),
    (store::totally_real::KIND, super::totally_real::check),
    // One line for each kind.
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Depth {
    /// That no stored digit has changed since it was computed
    Digests,
    /// Also the identities that hold between results
    Identities,
    /// Also a fresh computation, in a weight that was not used
    Fresh,
}

/// Gives `report` the faults of each target, none if it is sound.
pub fn verify(
    store: Store,
    targets: &[TargetId],
    depth: Depth,
    threads: usize,
    report: impl FnMut(&TargetId, Vec<String>) + Send,
) -> std::io::Result<()> {
    let (store, report) = (Mutex::new(store), Mutex::new(report));
    let check = |target: &TargetId| {
        let records = lock(&store).records(target);
        let witnesses = super::classical::witnesses(&lock(&store), target);
        let faults = catch_unwind(AssertUnwindSafe(|| -> store::Result<_> {
            let records = records?;
            let own = faults(target, &records, depth)?;
            Ok([own, super::classical::check_families(&records, &witnesses?, depth)?].concat())
        }));
        let faults = match faults {
            Ok(faults) => faults.unwrap_or_else(|error| vec![error.to_string()]),
            Err(panic) => vec![describe_panic(&*panic)],
        };
        lock(&report)(target, faults);
    };
    schedule::for_each(targets, |_| threads, check).map_err(std::io::Error::other)
}

fn faults(target: &TargetId, records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let altered = records.iter().filter(|record| !record.is_intact());
    let mut faults: Vec<_> = altered
        .map(|record| format!("{} has changed since it was computed", record.header.item))
        .collect();
    match CHECKERS.iter().find(|(kind, _)| *kind == target.kind) {
        None => faults.push(format!("this hidadb knows no kind {:?}", target.kind)),
        Some((_, check)) if depth > Depth::Digests => faults.extend(check(records, depth)?),
        Some(_) => {}
    }
    Ok(faults)
}
