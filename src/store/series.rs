//! Integers and series as JSON, which stock SQLite can expand.

use std::fmt::Write;

use serde_json::Value;

use super::Result;
use super::record::Row;
use crate::flint::{Fraction, Integer};
use crate::padic::{Series, TwoVariableSeries};

/// A value that one cell holds as nested arrays of integers.
pub trait Json: Sized {
    fn write(&self, out: &mut String);

    /// `None` unless `value` is what [`Json::write`] gives for some value over the prime `p`.
    fn read(value: &Value, p: u64) -> Option<Self>;

    fn to_json(&self) -> String {
        let mut text = String::new();
        self.write(&mut text);
        text
    }
}

impl Row {
    pub fn json<T: Json>(&self, column: &str, p: u64) -> Result<T> {
        let value = serde_json::from_str(self.text(column)?).ok();
        value.and_then(|value| T::read(&value, p)).ok_or_else(|| self.damaged(column))
    }
}

impl Json for Integer {
    fn write(&self, out: &mut String) {
        // SQLite would round a longer number to a float.
        let written = match self.to_i64() {
            Some(small) if small != i64::MIN => write!(out, "{small}"),
            _ => write!(out, "\"{self}\""),
        };
        written.expect("a string accepts any text");
    }

    fn read(value: &Value, _: u64) -> Option<Self> {
        value.as_i64().map(Self::from).or_else(|| value.as_str()?.parse().ok())
    }
}

impl Json for Fraction {
    fn write(&self, out: &mut String) {
        if *self.denominator() == Integer::ONE {
            return self.numerator().write(out);
        }
        write!(out, "\"{self}\"").expect("a string accepts any text");
    }

    fn read(value: &Value, _: u64) -> Option<Self> {
        let small = value.as_i64().map(|small| Self::from(Integer::from(small)));
        small.or_else(|| value.as_str()?.parse().ok())
    }
}

fn write_array<T: Json>(values: &[T], out: &mut String) {
    out.push('[');
    for (position, value) in values.iter().enumerate() {
        if position > 0 {
            out.push(',');
        }
        value.write(out);
    }
    out.push(']');
}

impl<T: Json> Json for Vec<T> {
    fn write(&self, out: &mut String) {
        write_array(self, out);
    }

    fn read(value: &Value, p: u64) -> Option<Self> {
        value.as_array()?.iter().map(|entry| T::read(entry, p)).collect()
    }
}

impl Json for Series {
    fn write(&self, out: &mut String) {
        write_array(self.coefficients(), out);
    }

    fn read(value: &Value, p: u64) -> Option<Self> {
        let coefficients = Vec::<Integer>::read(value, p).filter(|_| p >= 2)?;
        let series = Self::new(p, coefficients.len() as u32, &coefficients);
        (series.coefficients() == coefficients).then_some(series)
    }
}

impl Json for TwoVariableSeries {
    fn write(&self, out: &mut String) {
        write_array(self.by_w_power(), out);
    }

    fn read(value: &Value, p: u64) -> Option<Self> {
        let rows = Vec::<Vec<Integer>>::read(value, p).filter(|_| p >= 2)?;
        let series = Self::new(p, rows.len() as u32, &rows);
        series.by_w_power().iter().map(Series::coefficients).eq(&rows).then_some(series)
    }
}
