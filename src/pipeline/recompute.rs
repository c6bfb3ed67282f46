//! Computing stored results again, to compare them in every column.

use std::sync::Arc;
use std::time::Instant;

use super::context::Writer;
use super::{Context, Failure, Target, Wants};
use crate::store::{self, Record, Store, departures};

/// A target, and the stored results that it is to give again.
pub struct Recomputation<'a> {
    pub target: Box<dyn Target>,
    records: Vec<&'a Record>,
}

impl<'a> Recomputation<'a> {
    pub fn new(
        target: impl Target + 'static,
        records: impl IntoIterator<Item = &'a Record>,
    ) -> Self {
        Self { target: Box::new(target), records: records.into_iter().collect() }
    }

    /// It starts from nothing, so no stored digit or kept basis can confirm itself.
    pub fn faults(&self) -> store::Result<Vec<String>> {
        let want = |record: &&Record| (record.header.item.clone(), record.header.grade);
        let wants: Wants = self.records.iter().map(want).collect();
        let context = Context {
            writer: Arc::new(Writer::without_checkpoints(Store::temporary()?)),
            id: self.target.id(),
            started: Instant::now(),
            expected_seconds: 0.0,
            keeps_checkpoints: false,
            percent: 0.into(),
        };
        let outcome = self.target.compute(&wants, &context);
        let (scratch, fault) = context.writer.close();
        fault.map_or(Ok(()), Err)?;
        if let Err(Failure::Failed(why)) = outcome {
            return Ok(vec![format!("it cannot be computed again: {why}")]);
        }
        let again = scratch.records(&context.id)?;
        Ok(departures(self.records.iter().copied(), &again, "a new computation"))
    }
}
