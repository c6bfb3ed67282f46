//! Where stored records depart from those that they should be equal to.

use std::collections::BTreeMap;

use super::record::{Role, Row};
use super::{Grade, Header, Record};

/// What the records that are encoded again from a target's decoded results stand for.
pub const DERIVED: &str = "what follows from the label and the stored digits";

/// A sentence for each of `stored` that is not the one of `expected` with its item. `source` says
/// where those come from.
pub fn departures<'a>(
    stored: impl IntoIterator<Item = &'a Record>,
    expected: &[Record],
    source: &str,
) -> Vec<String> {
    let expected: BTreeMap<_, _> = expected.iter().map(|each| (&each.header.item, each)).collect();
    let fault = |record: &Record| {
        let item = &record.header.item;
        let Some(expected) = expected.get(item) else {
            return Some(format!("{item} is not part of {source}"));
        };
        let (version, known) = (record.header.grade.version, expected.header.grade.version);
        if !(1..=known).contains(&version) {
            return Some(format!("{item} has version {version}, which this hidadb does not know"));
        }
        let place = in_header(&record.header, &expected.header)
            .or_else(|| in_rows(&record.rows, &expected.rows))?;
        Some(format!("{item} differs from {source}: {place}"))
    };
    stored.into_iter().filter_map(fault).collect()
}

fn in_header(stored: &Header, expected: &Header) -> Option<String> {
    // What an older algorithm stored must be right too.
    let grade = Grade { version: expected.grade.version, ..stored.grade };
    let same = (&stored.target, grade, stored.p) == (&expected.target, expected.grade, expected.p);
    (!same).then(|| "its row of the table results".into())
}

fn in_rows(stored: &[Row], expected: &[Row]) -> Option<String> {
    let [stored, expected] = [stored, expected].map(|rows| {
        let mut sorted: Vec<_> = rows.iter().collect();
        sorted.sort_by_key(|row| row.table.name);
        sorted
    });
    // Naming every row would cost a large database more than comparing it.
    if stored == expected {
        return None;
    }
    let mut expected: BTreeMap<_, _> = expected.into_iter().map(|row| (row.name(), row)).collect();
    for row in stored {
        let name = row.name();
        let Some(other) = expected.remove(&name) else {
            return Some(format!("{name} should not be there"));
        };
        let mut columns = row.table.columns.iter().filter(|(_, role)| *role != Role::Method);
        if let Some((column, _)) = columns.find(|(name, _)| row.cell(name) != other.cell(name)) {
            return Some(format!("{column} of {name}"));
        }
    }
    expected.into_keys().next().map(|name| format!("{name} is missing"))
}
