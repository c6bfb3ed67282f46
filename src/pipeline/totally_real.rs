//! The exact values of a named L-function, or one of its series, as a target.

use std::sync::Arc;

use super::recompute::Recomputation;
use super::{Context, Depth, Failure, Target, Wants};
use crate::flint::Integer;
use crate::padic::class_count;
use crate::store::totally_real::{Named, Stage, Stored, decode, parse_series, target};
use crate::store::{self, DERIVED, Record, Store, TargetId, departures};
use crate::totally_real::{LFunction, Options};
use crate::work::{Error, Estimate};

pub struct TotallyReal {
    /// Shared by the targets of a block, so that the field's data is found once.
    pub named: Arc<Named>,
    /// The prime and the weight class; `None` for the exact values.
    pub series: Option<(u64, u64)>,
}

impl Target for TotallyReal {
    fn id(&self) -> TargetId {
        target(&self.named.name, self.series)
    }

    fn meaning(&self) -> Option<(&str, String)> {
        let Named { name, function } = &*self.named;
        Some((
            name,
            format!("the field {} with the character {}", function.field(), function.psi()),
        ))
    }

    fn check_stored(&self, store: &Store) -> store::Result<()> {
        store.check_name(&self.named)
    }

    fn refusal(&self, _: &Wants) -> Option<Error> {
        self.named.function.check_size().err()
    }

    fn cost(&self, wants: &Wants) -> Estimate {
        let function = &self.named.function;
        let each = wants.iter().map(|(item, grade)| match (self.series, Stage::of(item)) {
            (None, Some(Stage::Value(k))) => {
                let bits = (function.field().degree() as u64 * k * u64::from(k.ilog2() + 2)) as f64;
                function.estimate(k, 1, bits)
            }
            _ => {
                let (p, digits) = (self.series.map_or(2, |(p, _)| p), grade.precision);
                let bits = f64::from(digits) * (p as f64).log2().max(4.0);
                function.estimate(u64::from(digits) * class_count(p), digits, bits)
            }
        });
        each.sum()
    }

    fn compute(&self, wants: &Wants, context: &Context) -> Result<(), Failure> {
        let (named, stop) = (&*self.named, || context.should_stop());
        let (function, options) = (&named.function, Options { stop: &stop, ..Options::default() });
        let (p, class) = self.series.unwrap_or_default();
        // The derivative is checked against the series, which therefore comes first.
        let mut stages: Vec<_> = wants
            .iter()
            .filter_map(|(item, grade)| Some((Stage::of(item)?, grade.precision)))
            .collect();
        stages.sort_by_key(|&(stage, _)| stage == Stage::Derivative);
        let mut series = None;
        for (done, &(stage, precision)) in stages.iter().enumerate() {
            let record = match stage {
                Stage::Definition => continue,
                Stage::Value(weight) => named.value(&function.value(weight, options)?),
                Stage::Series => {
                    let found = function.series(p, class as i64, precision, options);
                    named.series(series.insert(found?))
                }
                Stage::Derivative => {
                    let found = function.derivative_from(p, precision, series.as_ref(), options);
                    named.derivative(p, precision, found?.as_ref())
                }
            };
            context.save(&[named.definition(), record])?;
            context.progress(done + 1, stages.len());
        }
        Ok(())
    }
}

fn named(stored: &Stored) -> Result<Named, Error> {
    let function = LFunction::new(stored.field.clone(), &stored.psi)?;
    Ok(Named { name: stored.name.clone(), function })
}

pub fn recomputation(records: &[Record]) -> store::Result<Recomputation<'_>> {
    let stored = decode(records)?;
    let named = named(&stored).map_err(|why| store::Error::Damaged(why.to_string()))?;
    let series = records[0].header.target.label.split_once(':');
    let series = series.and_then(|(_, rest)| parse_series(rest));
    // A definition is given, and not computed.
    let computed = records.iter().filter(|each| each.header.item != Stage::Definition.item());
    Ok(Recomputation::new(TotallyReal { named: Arc::new(named), series }, computed))
}

pub fn check(records: &[Record], depth: Depth) -> store::Result<Vec<String>> {
    let stored = decode(records)?;
    Ok(faults(&stored, records, depth)
        .unwrap_or_else(|error| vec![format!("it cannot be checked: {error}")]))
}

fn faults(stored: &Stored, records: &[Record], depth: Depth) -> Result<Vec<String>, Error> {
    let named = named(stored)?;
    let mut derived = vec![named.definition()];
    derived.extend(stored.values.iter().map(|value| named.value(value)));
    derived.extend(stored.series.iter().map(|series| named.series(series)));
    let record = records.iter().find(|each| each.header.item == Stage::Derivative.item());
    if let (Some(record), Some((precision, derivative))) = (record, &stored.derivative) {
        derived.push(named.derivative(record.header.p, *precision, derivative.as_ref()));
    }
    let mut faults = departures(records, &derived, DERIVED);
    if let (Some(series), Some((_, Some(derivative)))) = (&stored.series, &stored.derivative) {
        let (slope, digits) = series.slope_at_zero();
        let modulus = Integer::power(series.p(), digits.min(derivative.precision));
        let reduced = |all: &[Integer]| all.iter().map(|x| x.modulo(&modulus)).collect::<Vec<_>>();
        let vanishes = series.at_weight(1).iter().all(Integer::is_zero);
        if !vanishes || reduced(&slope) != reduced(&derivative.coordinates) {
            faults.push("the derivative is not that of the series at a zero".into());
        }
    }
    if depth == Depth::Fresh && faults.is_empty() {
        for value in &stored.values {
            faults.extend(named.function.fault_of_value(value)?);
        }
        if let Some(series) = &stored.series {
            faults.extend(named.function.faults_of_series(series)?);
        }
    }
    Ok(faults)
}
