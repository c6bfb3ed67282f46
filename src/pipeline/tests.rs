//! Runs of targets that misbehave.

use std::path::Path;
use std::sync::Arc;

use super::run::Summary;
use super::*;
use crate::store::{Grade, Header, Item, Record, RunStart, Store, TargetId};
use crate::work::{Estimate, Observer};

type Behaviour = fn(&Context) -> Result<(), Failure>;

/// A label, an estimate, and what it does before it saves its one result.
struct Fake(&'static str, f64, Behaviour);

impl Target for Fake {
    fn id(&self) -> TargetId {
        TargetId::new("fake", self.0)
    }

    fn cost(&self, _: &Wants) -> Estimate {
        Estimate { seconds: self.1, bytes: 1 }
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        self.2(context)?;
        let (item, &grade) = wants.first_key_value().unwrap();
        let header = Header { target: self.id(), item: item.clone(), grade, p: 0 };
        context.save(&[Record::new(header, Vec::new())])
    }
}

fn start() -> RunStart<'static> {
    RunStart { manifest: "", versions: Default::default(), jobs: 1, shard: None }
}

/// The summary, and the labels in the order in which they ended.
fn run_fakes(database: &Path, fakes: Vec<Fake>) -> (Summary, Vec<String>) {
    let item = Item { stage: "only".into(), parameters: Vec::new() };
    let wants = Arc::new(Wants::from([(item, Grade { version: 1, precision: 0, extent: 0 })]));
    let task =
        |fake| Task { target: Arc::new(fake), wants: wants.clone(), keeps_checkpoints: false };
    let store = Store::write(database, || false).unwrap();
    let plan = Plan::new(fakes.into_iter().map(task).collect(), &store).unwrap();
    let (limits, mut ended) = (
        Limits { threads: 1, memory: 1, began: std::time::SystemTime::now(), stop: Arc::default() },
        Vec::new(),
    );
    let summary = run(store, plan, &start(), &limits, |event| {
        if let Event::Finished { label, .. } = event {
            ended.push(label);
        }
    });
    (summary.unwrap(), ended)
}

#[test]
fn a_panic_is_one_failure_and_the_next_run_goes_on_from_the_checkpoint() {
    let database = tempfile::NamedTempFile::new().unwrap();
    let fakes = || {
        let fragile: Behaviour = |context| {
            if context.observer(1).load_checkpoint("half").as_deref() != Some(b"state") {
                context.observer(1).save_checkpoint("half", b"state".into());
                rayon::join(|| (), || panic!("a bug"));
            }
            Ok(())
        };
        vec![Fake("small", 1.0, |_| Ok(())), Fake("fragile", 9.0, fragile)]
    };
    let (summary, ended) = run_fakes(database.path(), fakes());
    assert_eq!(summary, Summary { known: 0, computed: 1, failed: 1, left: 0 });
    assert_eq!(ended, ["fragile", "small"]);
    let failures = Store::read(database.path()).unwrap().failures().unwrap();
    assert_eq!(failures.rows[0][2].to_string(), "internal error: a bug");

    let (summary, _) = run_fakes(database.path(), fakes());
    assert_eq!(summary, Summary { known: 1, computed: 1, failed: 0, left: 0 });
    let store = Store::read(database.path()).unwrap();
    assert!(store.failures().unwrap().rows.is_empty());
    assert_eq!(store.checkpoint(&TargetId::new("fake", "fragile"), "half").unwrap(), None);
}

#[test]
fn a_target_that_may_have_killed_the_last_run_comes_last() {
    let database = tempfile::NamedTempFile::new().unwrap();
    let store = Store::write(database.path(), || false).unwrap();
    store.begin_attempt(&store.begin_run(&start()).unwrap(), &TargetId::new("fake", "c")).unwrap();
    drop(store);
    let fakes =
        [("a", 1.0), ("b", 2.0), ("c", 3.0)].map(|(label, cost)| Fake(label, cost, |_| Ok(())));
    assert_eq!(run_fakes(database.path(), fakes.into()).1, ["b", "a", "c"]);
}

#[test]
fn a_target_that_ignores_a_stop_does_not_hold_up_the_run() {
    let database = tempfile::NamedTempFile::new().unwrap();
    let deaf: Behaviour = |context| {
        context.writer.stop();
        loop {
            std::thread::park();
        }
    };
    let (summary, _) =
        run_fakes(database.path(), vec![Fake("deaf", 1.0, deaf), Fake("first", 2.0, |_| Ok(()))]);
    assert_eq!(summary, Summary { known: 0, computed: 1, failed: 0, left: 1 });
}
