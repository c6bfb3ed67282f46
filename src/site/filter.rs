//! What a reader types into the field of a column.

use std::ops::RangeInclusive;

use super::exchange::{Error, Query, Result};
use super::table::{Column, Condition, NULL, Table};
use crate::manifest::{nearest, parse_range};

const MOST_ENTRIES: usize = 100;
/// Among more words than this, which are labels, the nearest is no help.
const MOST_WORDS: usize = 30;

pub fn column_named(table: &Table, name: &str) -> Result<usize> {
    let names = table.names();
    names.iter().position(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let guess = nearest(name, names.iter().map(String::as_str));
        let guess = guess.map(|guess| format!(" The nearest is {guess}.")).unwrap_or_default();
        Error::bad(format!("this list has no column {name:?}.{guess} It has {}", names.join(", ")))
    })
}

/// The rows that pass the filter of each column in `filters`. A word that no row has is missing.
pub fn select(table: &Table, filters: &Query) -> Result<Vec<usize>> {
    let condition = |(name, text): (&String, &String)| {
        let column = column_named(table, name)?;
        Ok(Condition { column, codes: codes(&table.columns[column], text)? })
    };
    Ok(table.select(&filters.iter().map(condition).collect::<Result<Vec<_>>>()?))
}

fn codes(column: &Column, text: &str) -> Result<Vec<RangeInclusive<i64>>> {
    let name = &column.name;
    // A word may have commas of its own, as the model of a curve does.
    if let Some(code) = column.code_of(text).or_else(|| column.code_of(&text.replace(' ', ""))) {
        return Ok(vec![code..=code]);
    }
    let entries = text.split([',', ';']).map(str::trim).filter(|entry| !entry.is_empty());
    if entries.clone().count() > MOST_ENTRIES {
        return Err(Error::bad(format!("{name} takes at most {MOST_ENTRIES} values or ranges")));
    }
    let mut codes = Vec::new();
    for entry in entries {
        let lower = entry.to_lowercase();
        // The pages write "non-split" and "not a summand".
        let as_stored = lower.replace('-', "").replace(' ', "_");
        let word = [entry, &lower, &as_stored].into_iter().find_map(|text| column.code_of(text));
        // A column of empty cells alone may be one of integers.
        let range = integers(&lower).filter(|_| column.words.is_empty());
        codes.push(match word {
            Some(code) => code..=code,
            None if ["none", "null"].contains(&lower.as_str()) => NULL..=NULL,
            None if column.span.is_none() && range.is_none() => {
                return Err(unknown(column, if text.contains(['[', '{']) { text } else { entry }));
            }
            None => range.ok_or_else(|| {
                Error::bad(format!(
                    "{name} takes an integer, a list such as 5, 7, a rising range such as 5..13, a \
                     bound such as >0, or the word none, and {entry:?} is not one of these"
                ))
            })?,
        });
    }
    if codes.is_empty() {
        return Err(Error::bad(format!("the filter {text:?} of {name} has no value")));
    }
    Ok(codes)
}

fn unknown(column: &Column, word: &str) -> Error {
    let words = || column.words.iter().map(|word| &**word);
    let guess = (column.words.len() <= MOST_WORDS).then(|| nearest(word, words())).flatten();
    let help = guess.map(|guess| {
        format!(
            ". The nearest is {guess}. The rows have {}",
            words().collect::<Vec<_>>().join(", ")
        )
    });
    let (name, help) = (&column.name, help.unwrap_or_default());
    Error::missing(format!("no row of this list has {word:?} in the column {name}{help}"))
}

fn integers(entry: &str) -> Option<RangeInclusive<i64>> {
    const LEAST: i64 = NULL + 1;
    let entry = entry.replace('≥', ">=").replace('≤', "<=").replace('−', "-");
    let after = |start: &str| entry.strip_prefix(start)?.trim().parse::<i64>().ok();
    let before = |end: &str| entry.strip_suffix(end)?.trim().parse::<i64>().ok();
    let (low, high) = if let Some(low) = after(">=").or(before("..")).or(before("-")) {
        (low, i64::MAX)
    } else if let Some(high) = after("<=").or(after("..")) {
        (LEAST, high)
    } else if let Some(bound) = after(">") {
        (bound.checked_add(1)?, i64::MAX)
    } else if let Some(bound) = after("<") {
        (LEAST, bound.checked_sub(1)?)
    } else {
        match entry.as_str() {
            "yes" | "true" => (1, 1),
            "no" | "false" => (0, 0),
            range => parse_range(range.trim_start_matches('='))?,
        }
    };
    (low <= high).then_some(low.max(LEAST)..=high)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_range_has_its_integers() {
        let members = |entry| {
            let range = integers(entry)?;
            Some(
                [NULL, -4, 0, 1, 5, 7]
                    .into_iter()
                    .filter(|n| range.contains(n))
                    .collect::<Vec<_>>(),
            )
        };
        for entry in [">1", "> 4", ">=5", "≥5", "5..", "5-", "5..7", "2-9"] {
            assert_eq!(members(entry), Some(vec![5, 7]), "{entry}");
        }
        for entry in ["<0", "<=-4", "..-1", "-4", "−4", "=-4"] {
            assert_eq!(members(entry), Some(vec![-4]), "{entry}");
        }
        for entry in ["7..5", "5 7", "x", ">", "1.5", ">99999999999999999999", "1 or 1=1"] {
            assert_eq!(members(entry), None, "{entry}");
        }
    }
}
