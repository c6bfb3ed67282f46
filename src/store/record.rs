//! The unit of storage, which is the same for every kind of target.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use sha2::{Digest, Sha256};

use super::{Error, Result};
use crate::export::Cell;

/// The name of a target: its kind, and a label that is unique within the kind.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct TargetId {
    pub kind: String,
    pub label: String,
}

impl TargetId {
    pub fn new(kind: &str, label: impl Into<String>) -> Self {
        Self { kind: kind.into(), label: label.into() }
    }
}

/// One result of a target, such as the L-series of one branch and twist.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    pub stage: Cow<'static, str>,
    pub parameters: Vec<i64>,
}

impl fmt::Display for Item {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parameters.as_slice() {
            [] => self.stage.fmt(out),
            parameters => write!(out, "{} {parameters:?}", self.stage),
        }
    }
}

/// How good a result is. In each field, more is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Grade {
    /// Of the stage's algorithm.
    pub version: u32,
    /// 0 for an exact result.
    pub precision: u32,
    /// The number of terms, or 0 where that is no choice.
    pub extent: u32,
}

impl Grade {
    pub fn covers(self, other: Self) -> bool {
        self.join(other) == self
    }

    /// The least grade that covers both.
    pub fn join(self, other: Self) -> Self {
        Self {
            version: self.version.max(other.version),
            precision: self.precision.max(other.precision),
            extent: self.extent.max(other.extent),
        }
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "version {}", self.version)?;
        let numbers = [(self.precision, "digits"), (self.extent, "terms")].into_iter();
        numbers
            .filter(|&(count, _)| count > 0)
            .try_for_each(|(count, noun)| write!(out, ", {count} {noun}"))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Header {
    pub target: TargetId,
    pub item: Item,
    pub grade: Grade,
    /// The prime that precisions refer to, or 0 for an exact result.
    pub p: u64,
}

impl Header {
    /// The columns of the table `results`, from `kind` to `p`.
    pub(super) fn cells(&self) -> Vec<Cell> {
        let Self { target, item, grade, p } = self;
        let parameters = format!("{:?}", item.parameters);
        let names = [&target.kind, &target.label, &*item.stage, &parameters].map(Cell::from);
        let numbers = [grade.version, grade.precision, grade.extent].map(Cell::from);
        names.into_iter().chain(numbers).chain([Cell::from(*p)]).collect()
    }
}

impl fmt::Display for Header {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}", self.target.label, self.item)
    }
}

/// How two values of a column compare, when they were computed to different grades.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// With the other keys, it names the row.
    Key,
    /// They are equal. In JSON arrays, one may go on where the other ends.
    Exact,
    /// They are equal, or one is NULL since its digits did not prove the value.
    Proved,
    /// Nested JSON arrays. Entry i of an innermost array of length n is known modulo p^(n − i).
    Series,
    /// NULL, a number `n` or `n/d`, or JSON arrays of such, modulo p to the named column's power.
    Residues(&'static str),
    /// It may differ: a precision, or a remark.
    Free,
    /// Which of several methods gave the row. It may differ like `Free`, and since estimates of
    /// cost choose it, `verify` does not expect it to come out the same again.
    Method,
}

/// A table of results. In SQL it has an indexed column `result` as well.
#[derive(Debug, PartialEq, Eq)]
pub struct Table {
    pub name: &'static str,
    pub columns: &'static [(&'static str, Role)],
}

/// How a kind of target is stored.
pub(super) struct Storage {
    pub name: &'static str,
    pub tables: &'static [&'static Table],
    /// For each format from 1 on, the files of `schema/` that it adds.
    pub schema: &'static [&'static [&'static str]],
    /// The files of `schema/lmfdb/`.
    pub site_tables: &'static [&'static str],
    /// The stage that says what a user's name stands for, and what two of those differ in.
    pub definition: Option<(&'static str, &'static str)>,
}

impl Table {
    pub fn row(&'static self, cells: Vec<Cell>) -> Row {
        assert_eq!(cells.len(), self.columns.len(), "a row of {}", self.name);
        Row { table: self, cells }
    }
}

/// Builds a [`Row`] from values that convert to cells.
macro_rules! row {
    ($table:expr, $($value:expr),+ $(,)?) => { $table.row(vec![$($value.into()),+]) };
}
pub(super) use row;

#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    pub table: &'static Table,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn cell(&self, column: &str) -> &Cell {
        let position = self.table.columns.iter().position(|(name, _)| *name == column);
        &self.cells[position.unwrap_or_else(|| panic!("{} has no {column}", self.table.name))]
    }

    pub fn text(&self, column: &str) -> Result<&str> {
        match self.cell(column) {
            Cell::Text(text) => Ok(text),
            _ => Err(self.damaged(column)),
        }
    }

    /// A number that is stored as an integer or as text.
    pub fn get<T: FromStr>(&self, column: &str) -> Result<T> {
        self.cell(column).to_string().parse().map_err(|_| self.damaged(column))
    }

    pub fn optional<T: FromStr>(&self, column: &str) -> Result<Option<T>> {
        (*self.cell(column) != Cell::Null).then(|| self.get(column)).transpose()
    }

    pub fn damaged(&self, column: &str) -> Error {
        Error::Damaged(format!("{column} of {} is unreadable", self.name()))
    }

    /// The table and the keys.
    pub(super) fn name(&self) -> String {
        let columns = self.table.columns.iter().zip(&self.cells);
        let keys = columns.filter(|((_, role), _)| *role == Role::Key);
        let keys: Vec<_> = keys.map(|((name, _), cell)| format!("{name} = {cell}")).collect();
        format!("{} ({})", self.table.name, keys.join(", "))
    }
}

/// One result with its rows. It is stored, replaced and merged as a whole.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub header: Header,
    pub rows: Vec<Row>,
    pub(super) digest: Vec<u8>,
}

impl Record {
    pub fn new(header: Header, rows: Vec<Row>) -> Self {
        Self { digest: digest(&header, &rows), header, rows }
    }

    /// Whether the content is still what was computed.
    pub fn is_intact(&self) -> bool {
        self.digest == digest(&self.header, &self.rows)
    }
}

/// Part of the file format. It does not depend on the order of the rows.
fn digest(header: &Header, rows: &[Row]) -> Vec<u8> {
    let mut parts: Vec<_> = rows.iter().map(|row| hash(row.table.name, &row.cells)).collect();
    parts.push(hash("results", &header.cells()));
    parts.sort_unstable();
    Sha256::digest(parts.concat()).to_vec()
}

fn hash(table: &str, cells: &[Cell]) -> [u8; 32] {
    let mut hasher = Sha256::new();
    let mut field = |tag: u8, bytes: &[u8]| {
        hasher.update([tag]);
        hasher.update((bytes.len() as u64).to_le_bytes());
        hasher.update(bytes);
    };
    field(b't', table.as_bytes());
    for cell in cells {
        match cell {
            Cell::Null => field(b'n', &[]),
            Cell::Integer(value) => field(b'i', &value.to_le_bytes()),
            Cell::Real(value) => field(b'r', &value.to_le_bytes()),
            Cell::Text(text) => field(b't', text.as_bytes()),
        }
    }
    hasher.finalize().into()
}
