//! A disc of overconvergent forms as a target.

mod check;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use sha2::{Digest, Sha256};

pub use check::check;

use super::{Context, Cost, Failure, Target, Wants};
use crate::overconvergent::{
    Disc, Error, FredholmSeries, FredholmSolver, Observer, estimate_family, estimate_series,
    fredholm_family,
};
use crate::store::TargetId;
use crate::store::overconvergent::{VERSION, encode_family, encode_series, id, item};

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped => Self::Stopped,
            other => Self::Failed(other.to_string()),
        }
    }
}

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

    fn cost(&self, wants: &Wants) -> Cost {
        let groups = weights_by_precision(wants).into_iter();
        let series =
            groups.map(|(precision, weights)| estimate_series(self, precision, weights.len()));
        let family = wants.get(&item(None)).map(|grade| estimate_family(self, grade.precision));
        // What is past a limit fails at once.
        series.chain(family).flatten().fold(Cost::default(), |total, each| Cost {
            seconds: total.seconds + each.seconds,
            bytes: total.bytes.max(each.bytes),
        })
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
        context.save(&[encode_family(self, &fredholm_family(self, grade.precision, context)?)])
    }
}

fn checkpoint_name(weight: i64) -> String {
    format!("{VERSION}/{weight}")
}

/// A checkpoint is a digest, and then the precision and the coefficients in decimal.
impl Observer for Context {
    fn should_stop(&self) -> bool {
        self.should_stop()
    }

    fn finished(&self, series: &FredholmSeries, done: usize, total: usize) {
        self.progress(done, total);
        if self.wants_checkpoints() {
            let words = series.coefficients.iter().map(|coefficient| format!(" {coefficient}"));
            let text = format!("{}{}", series.precision, words.collect::<String>());
            let bytes = [&Sha256::digest(&text)[..], text.as_bytes()].concat();
            self.save_checkpoint(&checkpoint_name(series.weight), &bytes);
        }
    }

    fn recall(&self, weight: i64) -> Option<FredholmSeries> {
        let bytes = self.load_checkpoint(&checkpoint_name(weight))?;
        let (digest, text) = bytes.split_at_checked(Sha256::output_size())?;
        let mut words =
            str::from_utf8(text).ok().filter(|_| Sha256::digest(text)[..] == *digest)?.split(' ');
        let precision = words.next()?.parse().ok()?;
        let coefficients = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        Some(FredholmSeries { weight, precision, coefficients })
    }
}
