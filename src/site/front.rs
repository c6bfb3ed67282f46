//! The first page.

use std::hash::{BuildHasher, RandomState};

use hyper::StatusCode;
use minijinja::value::Serde;
use minijinja::{Value, context};

use super::address::path_of;
use super::exchange::{Error, Query, Reply, Result};
use super::table::Table;
use super::{Site, browse, filter};

pub fn page(site: &Site) -> Result<Reply> {
    let (catalogue, age) = site.shelf.current()?;
    let summary = |(name, table): &(&str, Table)| {
        context! { name => *name, count => table.labels().words.len(), fields => browse::fields(table) }
    };
    let mut highlights = Vec::new();
    for highlight in &site.templates.highlights {
        let table = catalogue.list(&highlight.list).expect("a highlight names a list");
        let rows = match filter::select(table, &highlight.filters) {
            Err(Error::Refused(StatusCode::NOT_FOUND, _)) => continue,
            rows => rows?,
        };
        highlights.extend(rows.first().map(|&row| {
            context! { label => table.cells(row)[0].to_string(), count => rows.len(), about => Serde(highlight) }
        }));
    }
    // The pictures need a space of trivial character, and an L-series.
    let first = |list: &str, [column, value]: [&str; 2], wanted: &str| {
        let table = catalogue.list(list)?;
        let rows = filter::select(table, &Query::from([(column.into(), value.into())])).ok()?;
        Some(table.cells(*rows.first()?)[filter::column_named(table, wanted).ok()?].to_string())
    };
    let values = context! {
        age,
        highlights,
        stored => catalogue.lists.iter().map(summary).collect::<Value>(),
        weight_of_ranks => first("spaces", ["char_order", "1"], "weight_class"),
        has_series => first("families", ["status", "ok"], "status").is_some(),
    };
    site.templates.page("front.html", values)
}

/// Every stored object is as likely as any other.
pub fn random_object(site: &Site) -> Result<Reply> {
    let catalogue = site.shelf.current()?.0;
    let labels = || catalogue.lists.iter().flat_map(|(_, table)| &table.labels().words);
    let place = (RandomState::new().hash_one(0) as usize).checked_rem(labels().count());
    let label = place.and_then(|place| labels().nth(place));
    let label = label.ok_or_else(|| Error::missing("the database is empty".into()))?;
    Ok(Reply::redirect(&path_of(label), &Query::new()))
}
