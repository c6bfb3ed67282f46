//! What the pipeline needs to know of a kind of target.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Context, Failure};
use crate::store::{self, Grade, Item, Store, TargetId};
use crate::work::{Error, Estimate};

/// Results, each with the least grade that will do.
pub type Wants = BTreeMap<Item, Grade>;

/// What is wanted twice gets a grade that covers both.
pub(super) fn add_want(wants: &mut Wants, item: Item, grade: Grade) {
    wants.entry(item).and_modify(|own| *own = own.join(grade)).or_insert(grade);
}

/// Something that can be computed. Equal ids must mean equal targets.
pub trait Target: Send + Sync {
    fn id(&self) -> TargetId;

    /// For a target that the user names: the name, and what it stands for. Blocks must agree on it.
    fn meaning(&self) -> Option<(&str, String)> {
        None
    }

    /// Refuses a database in which the target's name stands for something else.
    fn check_stored(&self, _store: &Store) -> store::Result<()> {
        Ok(())
    }

    /// Whether `compute` must be given this part even beside its whole, to refuse it if the target
    /// has no such part.
    fn may_lack(&self, _part: &Item, _store: &Store) -> store::Result<bool> {
        Ok(false)
    }

    /// Why `compute` would refuse some of `wants`, as far as that is known without any work.
    fn refusal(&self, _wants: &Wants) -> Option<Error> {
        None
    }

    /// The cost of `wants`. It must not depend on the machine, since shards are cut by it.
    fn cost(&self, wants: &Wants) -> Estimate;

    /// Computes `wants` on the current rayon pool, and gives the records to [`Context::save`].
    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure>;
}

/// A target, and what a manifest asks of it.
#[derive(Clone)]
pub struct Task {
    pub target: Arc<dyn Target>,
    /// Shared, since a block asks the same of thousands of targets.
    pub wants: Arc<Wants>,
    /// Whether the checkpoints outlive the computation.
    pub keeps_checkpoints: bool,
}

impl Task {
    /// Whether it asks for single families, say, and for nothing of their whole space.
    pub fn wants_only_parts(&self) -> bool {
        self.wants.keys().all(|item| item.part().is_some())
    }

    /// Adds what another mention of the same target asks for.
    pub fn absorb(&mut self, other: &Task) {
        self.keeps_checkpoints |= other.keeps_checkpoints;
        if self.wants != other.wants {
            let wants = Arc::make_mut(&mut self.wants);
            for (item, &grade) in other.wants.iter() {
                add_want(wants, item.clone(), grade);
            }
        }
    }
}

/// Each target once, in the order of first mention.
pub fn absorbed(tasks: impl IntoIterator<Item = Task>) -> Vec<Task> {
    let (mut distinct, mut positions) = (Vec::<Task>::new(), BTreeMap::new());
    for task in tasks {
        match *positions.entry(task.target.id()).or_insert(distinct.len()) {
            position if position < distinct.len() => distinct[position].absorb(&task),
            _ => distinct.push(task),
        }
    }
    distinct
}

/// What is wanted and not stored. A new result replaces the old, so it must be as good in every
/// respect; and a whole result and its parts cannot stand side by side.
pub(super) fn missing(wants: &Wants, stored: &Wants) -> Wants {
    let mut missing = Wants::new();
    for (item, &grade) in wants {
        let whole = item.whole();
        let item = if wants.contains_key(&whole) || stored.contains_key(&whole) {
            whole
        } else {
            item.clone()
        };
        add_want(&mut missing, item, grade);
    }
    for (item, &old) in stored {
        let replacement = if missing.contains_key(item) { item.clone() } else { item.whole() };
        let Some(wanted) = missing.get_mut(&replacement) else { continue };
        // The result of a newer program is never replaced by this one's.
        if old.covers(*wanted) && replacement == *item || old.version > wanted.version {
            missing.remove(&replacement);
        } else {
            *wanted = wanted.join(old);
        }
    }
    missing
}
