//! A space of Hida families as a target.

use std::collections::BTreeSet;

use super::{Context, Cost, Depth, Failure, Target, Wants};
use crate::hida::{self, Observer, Request, Space, Unobserved, verify};
use crate::store::hida::{KIND, Piece, decode, encode, parse_label, request};
use crate::store::{self, Record, TargetId};

impl Target for Space {
    fn id(&self) -> TargetId {
        TargetId::new(KIND, self.label())
    }

    fn cost(&self, wants: &Wants) -> Cost {
        let estimates = requests(self, wants).into_iter().map(|request| hida::estimate(&request));
        estimates.fold(Cost::default(), |total, each| Cost {
            seconds: total.seconds + each.seconds,
            bytes: total.bytes.max(each.bytes),
        })
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        for request in requests(self, wants) {
            let results = hida::compute(&request, context).map_err(|error| match error {
                hida::Error::Stopped => Failure::Stopped,
                other => Failure::Failed(other.to_string()),
            })?;
            context.save(&encode(&request, &results))?;
        }
        Ok(())
    }
}

/// One request for each precision, the highest first: its bases can serve the others.
fn requests(space: &Space, wants: &Wants) -> Vec<Request> {
    let precisions: BTreeSet<_> = wants.values().map(|grade| grade.precision).collect();
    let at = |precision| {
        request(space, precision, wants.iter().filter(|(_, grade)| grade.precision == precision))
    };
    precisions.into_iter().rev().map(at).collect()
}

pub fn check(records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let results = decode(records)?;
    let label = records.first().and_then(|record| parse_label(&record.header.target.label));
    let Some(Ok((space, None))) = label else {
        return Ok(vec!["its label names no space".to_owned()]);
    };
    let mut faults = verify::identities(&space, &results);
    if depth == Depth::Fresh {
        let fresh = verify::in_a_fresh_weight(&space, &results, &Unobserved);
        faults.extend(fresh.unwrap_or_else(|error| vec![error.to_string()]));
    }
    Ok(faults)
}

/// A basis from another version of the algorithm is never read.
fn checkpoint_name(key: &str) -> String {
    format!("{}/{key}", Piece::OrdinaryBasis.version())
}

impl Observer for Context {
    fn progress(&self, done: usize, total: usize) {
        self.progress(done, total);
    }

    fn should_stop(&self) -> bool {
        self.should_stop()
    }

    fn wants_bases(&self) -> bool {
        self.wants_checkpoints()
    }

    fn save_basis(&self, key: &str, bytes: Vec<u8>) {
        self.save_checkpoint(&checkpoint_name(key), &bytes);
    }

    fn load_basis(&self, key: &str) -> Option<Vec<u8>> {
        self.load_checkpoint(&checkpoint_name(key))
    }
}
