//! A space of Hida families as a target.

use std::collections::BTreeSet;

use super::{Context, Depth, Failure, Target, Wants};
use crate::hida::{self, Request, Space, verify};
use crate::store::hida::{KIND, Stage, decode, encode, parse_label, request};
use crate::store::{self, Record, TargetId};
use crate::work::Estimate;

impl Target for Space {
    fn id(&self) -> TargetId {
        TargetId::new(KIND, self.label())
    }

    fn cost(&self, wants: &Wants) -> Estimate {
        requests(self, wants).iter().map(hida::estimate).sum()
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        for request in requests(self, wants) {
            let results =
                hida::compute(&request, &context.observer(Stage::OrdinaryBasis.version()))?;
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
        let fresh = verify::in_a_fresh_weight(&space, &results, &|| false);
        faults.extend(fresh.unwrap_or_else(|error| vec![error.to_string()]));
    }
    Ok(faults)
}
