//! Integers given as a number, a list or a range.

use std::ops::RangeInclusive;

use super::Result;
use super::block::{Block, Value};
use super::limits::{Budget, Total};
use super::spelling::parse_range;

impl Block {
    pub fn is_all(&self, key: &str) -> bool {
        self.get(key).and_then(Value::word).as_deref() == Some("all")
    }

    /// The integers that the key selects, in increasing order and each once.
    pub fn integers(
        &self,
        key: &str,
        limits: RangeInclusive<i64>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<i64>>> {
        self.get(key).map(|value| value.integers(key, limits, budget)).transpose()
    }
}

impl Value {
    /// See [`Block::integers`].
    pub fn integers(
        &self,
        key: &str,
        limits: RangeInclusive<i64>,
        budget: &mut Budget,
    ) -> Result<Vec<i64>> {
        let mut ranges = Vec::new();
        for entry in &self.entries(key)? {
            let all = match key {
                "weight_class" => "\"all\", ",
                "branches" => "\"all\", \"central\", ",
                _ => "",
            };
            let expected = || {
                entry
                    .expected(key, &format!("{all}an integer, a list or a range such as \"5..13\""))
            };
            let (low, high) = entry.text().and_then(parse_range).ok_or_else(expected)?;
            if low > high {
                return Err(
                    entry.expected(key, "a range that runs from its lower end to its higher end")
                );
            }
            ranges.push((entry.within(key, low, &limits)?, entry.within(key, high, &limits)?));
            budget.spend(Total::Candidates, high.abs_diff(low).saturating_add(1), entry.line)?;
        }
        let mut numbers: Vec<_> = ranges.into_iter().flat_map(|(low, high)| low..=high).collect();
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }
}
