//! Rows and columns.

use std::{fmt, io};

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, Table, Width, presets};

/// A cell such as "2.6 TiB" is not wrapped.
const SHORT_PHRASE: usize = 14;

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

impl Grid {
    /// With aligned columns. To come nearer to `width`, it wraps cells that hold several words; a
    /// label or a number is never broken.
    pub fn layout(&self, width: Option<usize>) -> String {
        let mut table = Table::new();
        table.load_style(presets::NOTHING).set_header(&self.columns).add_rows(&self.rows);
        if let Some(width) = width {
            table.set_content_arrangement(ContentArrangement::Dynamic);
            table.set_width(width.try_into().unwrap_or(u16::MAX));
        }
        for (at, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if self.rows.iter().all(|row| !matches!(row[at], Cell::Text(_))) {
                column.set_cell_alignment(CellAlignment::Right);
            }
            if width.is_some() {
                let texts = self.rows.iter().map(|row| row[at].to_string());
                let longest_word = |text: String| text.split(' ').map(str::len).max().unwrap_or(0);
                let least = texts.map(longest_word).fold(self.columns[at].len(), usize::max) + 2;
                let least = Width::Fixed(
                    least
                        .max(SHORT_PHRASE.min(self.width_of(at) + 2))
                        .try_into()
                        .unwrap_or(u16::MAX),
                );
                column.set_constraint(ColumnConstraint::LowerBoundary(least));
            }
        }
        table.trim_fmt()
    }

    fn width_of(&self, column: usize) -> usize {
        self.rows.iter().map(|row| row[column].to_string().len()).max().unwrap_or(0)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.layout(None))
    }
}
