//! A disc of overconvergent forms as a target.

mod check;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{Context, Failure, Target, Wants};
use crate::overconvergent::{
    Disc, FredholmSolver, estimate_family, estimate_series, fredholm_family,
};
use crate::store::TargetId;
use crate::store::overconvergent::{VERSION, encode_family, encode_series, id, item};
use crate::work::Estimate;

pub use check::{check, recomputation};

fn weights_by_precision(wants: &Wants) -> BTreeMap<u32, Vec<i64>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (item, grade) in wants {
        if let [weight] = item.parameters[..] {
            groups.entry(grade.precision).or_default().push(weight);
        }
    }
    groups
}

impl Target for Disc {
    fn id(&self) -> TargetId {
        id(self)
    }

    fn cost(&self, wants: &Wants) -> Estimate {
        let groups = weights_by_precision(wants).into_iter();
        let series =
            groups.map(|(precision, weights)| estimate_series(self, precision, weights.len()));
        let family = wants.get(&item(None)).map(|grade| estimate_family(self, grade.precision));
        // What is past a limit fails at once.
        series.chain(family).flatten().sum()
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        let (stop, done) = (|| context.should_stop(), AtomicUsize::new(0));
        for (precision, weights) in weights_by_precision(wants) {
            let solver = FredholmSolver::new(self, precision, &weights, &stop)?;
            weights.par_iter().try_for_each(|&weight| {
                context.save(&[encode_series(self, &solver.series(weight, &stop)?)])?;
                context.progress(done.fetch_add(1, Ordering::Relaxed) + 1, wants.len());
                Ok::<_, Failure>(())
            })?;
        }
        let Some(grade) = wants.get(&item(None)) else { return Ok(()) };
        let family = fredholm_family(self, grade.precision, &context.observer(VERSION))?;
        context.save(&[encode_family(self, &family)])
    }
}
