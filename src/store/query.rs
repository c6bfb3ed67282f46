//! Queries whose rows go to an export.

use rusqlite::limits::Limit;
use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Statement, ToSql, params_from_iter};

use super::{Error, Result, Store};
use crate::export::{Cell, Grid, Sink};

impl ToSql for Cell {
    fn to_sql(&self, slot: Assign) -> rusqlite::Result<()> {
        let value = match self {
            Self::Null => ValueRef::Null,
            Self::Integer(value) => ValueRef::Integer(*value),
            Self::Real(value) => ValueRef::Real(*value),
            Self::Text(text) => ValueRef::Text(text.as_bytes()),
        };
        value.to_sql(slot)
    }
}

pub(super) fn cells_of(row: &rusqlite::Row) -> rusqlite::Result<Vec<Cell>> {
    let cell = |value| match value {
        ValueRef::Null => Cell::Null,
        ValueRef::Integer(value) => Cell::Integer(value),
        ValueRef::Real(value) => Cell::Real(value),
        ValueRef::Text(bytes) => Cell::Text(String::from_utf8_lossy(bytes).into_owned()),
        ValueRef::Blob(bytes) => Cell::Text(bytes.iter().map(|b| format!("{b:02x}")).collect()),
    };
    (0..row.as_ref().column_count()).map(|column| row.get_ref(column).map(cell)).collect()
}

fn pour(mut statement: Statement, values: &[Cell], sink: &mut dyn Sink) -> Result<u64> {
    let columns: Vec<_> = statement.column_names().map(String::from).collect();
    let (mut rows, mut count) = (statement.query(params_from_iter(values))?, 0);
    sink.begin(&columns)?;
    while let Some(row) = rows.next()? {
        sink.row(cells_of(row)?)?;
        count += 1;
    }
    sink.end()?;
    Ok(count)
}

impl Store {
    /// Runs one statement that a user typed, with the `values` of its parameters. It can change no
    /// file.
    pub fn query(&self, sql: &str, values: &[Cell], sink: &mut dyn Sink) -> Result<()> {
        // ATTACH counts as reading, but creates its file.
        self.connection.set_limit(Limit::SQLITE_LIMIT_ATTACHED, 0)?;
        let run = |sink| {
            let statement = self.connection.prepare(sql)?;
            if !statement.readonly() || statement.column_count() == 0 {
                return Err(Error::Query(
                    "a query must read, as SELECT does, and not write".into(),
                ));
            }
            pour(statement, values, sink).map(drop)
        };
        run(sink).map_err(|error| match error {
            Error::Sqlite(error) => {
                Error::Query(format!("{error}; `hidadb views` lists the views and their columns"))
            }
            other => other,
        })
    }

    /// Sends the rows to `sink` one at a time, and counts them.
    pub(super) fn stream(&self, sql: &str, values: &[Cell], sink: &mut dyn Sink) -> Result<u64> {
        pour(self.connection.prepare(sql)?, values, sink)
    }

    /// The first column, as text.
    pub(super) fn labels(&self, sql: &str, values: &[Cell]) -> Result<Vec<String>> {
        Ok(self.grid(sql, values)?.rows.iter().map(|row| row[0].to_string()).collect())
    }

    pub(super) fn grid(&self, sql: &str, values: &[Cell]) -> Result<Grid> {
        let mut grid = Grid::default();
        self.stream(sql, values, &mut grid)?;
        Ok(grid)
    }
}
