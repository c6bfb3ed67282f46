//! Checking results afresh, by the method that did not make them where that is affordable.

use super::coefficients::{Coefficients, Weights};
use super::method::{Method, Options};
use super::series::{cleared, first_weight};
use super::{ExactValue, LFunction, PadicSeries};
use crate::flint::Integer;
use crate::padic::class_count;
use crate::work::{Error, Result};

/// The other method is used where it is estimated to take no longer than this.
const MAX_SECONDS: f64 = 20.0;

/// `None` for work that is past the limits.
fn if_affordable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::TooLarge(_)) => Ok(None),
        other => other.map(Some),
    }
}

fn by(method: Method) -> Options<'static> {
    Options { method: Some(method), max_seconds: MAX_SECONDS, ..Options::default() }
}

impl LFunction {
    /// What is wrong with an exact value, if anything.
    pub(crate) fn fault_of_value(&self, value: &ExactValue) -> Result<Option<String>> {
        let fresh = match if_affordable(self.value(value.weight, by(value.method.other())))? {
            Some(fresh) => fresh,
            None => self.value(value.weight, Options::default())?,
        };
        let (weight, method) = (value.weight, fresh.method.name());
        let differs = (fresh.order, &fresh.coordinates) != (value.order, &value.coordinates);
        Ok(differs.then(|| {
            format!("the value in weight {weight} differs from the one computed by {method}")
        }))
    }

    /// What is wrong with a series. It is compared with the value in the first weight that was no
    /// node, and with the other method's in the lowest weight of the class that this reaches.
    pub(crate) fn faults_of_series(&self, series: &PadicSeries) -> Result<Vec<String>> {
        let (p, digits, step) = (series.p(), series.precision(), class_count(series.p()));
        let source = self.source(series.weight_class as i64, &|| false)?;
        let field = Coefficients::embedded(p, source.order());
        let (first, mut faults) = (first_weight(source, p, series.weight_class), Vec::new());
        let mut compare = |weight: u64, options: Options| {
            let found = source.values_without(p, Weights::single(weight), &field, digits, options);
            let Some((values, method)) = if_affordable(found)? else { return Ok(false) };
            let value: Option<Vec<Integer>> =
                cleared(&values[0], weight, series.pole).integral(digits).map(|row| row.entries());
            if value != Some(series.at_weight(weight as i64)) {
                faults.push(format!(
                    "in weight {weight} the series differs from the value computed by {}",
                    method.name()
                ));
            }
            Ok::<_, Error>(true)
        };
        compare(first + u64::from(digits) * step, Options::default())?;
        // A weight above 1 gives every coefficient a part in the value.
        let second = if first == 1 { 1 + step } else { first };
        for weight in [second, second + step, first] {
            if compare(weight, by(series.method.other()))? {
                break;
            }
        }
        Ok(faults)
    }
}
