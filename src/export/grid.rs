//! Rows and columns.

use std::{fmt, io};

use comfy_table::{CellAlignment, Table, presets};

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
}

/// NULL is written as nothing.
impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Integer(value) => value.fmt(out),
            Self::Real(value) => write!(out, "{value:?}"),
            Self::Text(text) => text.fmt(out),
        }
    }
}

macro_rules! from_integer {
    ($($type:ty),+) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Self {
                Self::Integer(value.try_into().expect("a larger number is stored as text"))
            }
        }
    )+};
}

from_integer!(bool, u32, i64, u64, usize);

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// Takes rows one at a time, so that an export needs no more memory than a row.
pub trait Sink {
    fn begin(&mut self, columns: &[String]) -> io::Result<()>;
    fn row(&mut self, cells: Vec<Cell>) -> io::Result<()>;
    fn end(&mut self) -> io::Result<()>;
}

/// A view's documentation.
#[derive(Debug, Clone, Default)]
pub struct View {
    pub name: String,
    pub summary: String,
    /// The columns that name a row, and by which exports are sorted.
    pub key: Vec<String>,
    /// Names and descriptions.
    pub columns: Vec<(String, String)>,
}

/// A table that is small enough to hold whole. It displays with aligned columns.
#[derive(Debug, Clone, Default)]
pub struct Grid {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Grid {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            columns: columns.iter().map(|&c| c.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }
}

impl Sink for Grid {
    fn begin(&mut self, columns: &[String]) -> io::Result<()> {
        self.columns = columns.to_vec();
        Ok(())
    }

    fn row(&mut self, cells: Vec<Cell>) -> io::Result<()> {
        const MAX_ROWS: usize = 1_000_000;
        if self.rows.len() == MAX_ROWS {
            let message = format!("a table holds at most {MAX_ROWS} rows; use --format csv");
            return Err(io::Error::other(message));
        }
        self.rows.push(cells);
        Ok(())
    }

    fn end(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new();
        table.load_style(presets::NOTHING).set_header(&self.columns).add_rows(&self.rows);
        for (at, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if self.rows.iter().all(|row| !matches!(row[at], Cell::Text(_))) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        out.write_str(&table.trim_fmt())
    }
}
