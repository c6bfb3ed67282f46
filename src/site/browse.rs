//! A list of objects, filtered and sorted: one page of it, or all of it as CSV.

use std::num::NonZeroUsize;
use std::sync::Arc;

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::catalogue::Catalogue;
use super::exchange::{Error, Reply, Request, Result};
use super::table::{Column, Table};
use super::{Site, filter, templates};
use crate::export::{CsvSink, Grid, Sink};

const PAGE_ROWS: usize = 50;
/// The rows of a download that are written at a time.
const PART_ROWS: usize = 500;
/// A column with no more words than this offers them as choices.
const MOST_CHOICES: usize = 8;
/// The names in a query that are no filters.
const CONTROLS: [&str; 4] = ["sort", "order", "page", "format"];

/// `name` is that of a list, with `.csv` for its download.
pub fn page(site: &Site, request: &Request, name: &str) -> Result<Reply> {
    let (name, format) = match name.strip_suffix(".csv") {
        Some(name) => (name, Some("csv")),
        None => (name, request.text("format")),
    };
    let (catalogue, age) = site.shelf.current()?;
    let table = catalogue.list(name).ok_or_else(|| request.no_page())?;
    let rows = rows(table, request);
    match format {
        Some("csv") => return Ok(csv(catalogue.clone(), name.into(), rows?)),
        Some(other) => {
            return Err(Error::bad(format!("a list has the format csv, and not {other:?}")));
        }
        None => {}
    }
    let (names, fields) = (table.names(), fields(table));
    let form = context! { name, age, names, fields, query => Serde(&request.query) };
    match rows.and_then(|rows| one_page(table, request, &rows)) {
        Ok(found) => site.templates.page("browse.html", context! { found, ..form }),
        // The form comes back as it was filled in.
        Err(Error::Refused(status, message)) => Ok(site
            .templates
            .page("browse.html", context! { message, ..form })?
            .with_status(status)),
        Err(error) => Err(error),
    }
}

/// What each column holds, by its name.
pub fn fields(table: &Table) -> Value {
    let field = |column: &Column| {
        let (least, greatest) = column.span.unzip();
        let words = Some(&column.words).filter(|words| words.len() <= MOST_CHOICES);
        let choices = words.into_iter().flatten().collect::<Value>();
        (column.name.clone(), context! { least, greatest, choices })
    };
    Value::from_pairs(table.columns.iter().map(field))
}

fn rows(table: &Table, request: &Request) -> Result<Vec<usize>> {
    let mut filters = request.query.clone();
    filters.retain(|name, _| !CONTROLS.contains(&name.as_str()));
    let mut rows = filter::select(table, &filters)?;
    let descends = match request.text("order") {
        None | Some("asc") => false,
        Some("desc") => true,
        Some(other) => return Err(Error::bad(format!("order is asc or desc, and not {other:?}"))),
    };
    let by = request.text("sort").map(|name| filter::column_named(table, name)).transpose()?;
    table.sort(&mut rows, by.unwrap_or(0), descends);
    Ok(rows)
}

fn one_page(table: &Table, request: &Request, rows: &[usize]) -> Result<Value> {
    let number = request.number("page", "a positive integer")?.map_or(1, NonZeroUsize::get);
    let last = rows.len().div_ceil(PAGE_ROWS).max(1);
    if number > last {
        return Err(Error::missing(format!("this list ends on page {last}")));
    }
    let before = (number - 1) * PAGE_ROWS;
    let shown = rows[before..].iter().take(PAGE_ROWS).map(|&row| table.cells(row));
    let grid = Grid { columns: table.names(), rows: shown.collect() };
    Ok(context! { number, last, before, count => rows.len(), table => templates::table(&grid) })
}

fn csv(catalogue: Arc<Catalogue>, name: String, rows: Vec<usize>) -> Reply {
    let file = format!("{name}.csv");
    let parts = (0..rows.len().max(1)).step_by(PART_ROWS).map(move |start| {
        let (table, mut bytes) = (catalogue.list(&name).expect("it gave the rows"), Vec::new());
        let write = |sink: &mut dyn Sink| {
            if start == 0 {
                sink.begin(&table.names())?;
            }
            rows[start..].iter().take(PART_ROWS).try_for_each(|&row| sink.row(table.cells(row)))?;
            sink.end()
        };
        write(&mut CsvSink::new(&mut bytes)).expect("a vector accepts any bytes");
        bytes
    });
    Reply::in_parts("text/csv; charset=utf-8", parts).named("attachment", &file)
}
