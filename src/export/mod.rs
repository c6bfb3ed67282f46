//! Writing data for people and for other programs: tables, documents, site files and plots.
//!
//! Everything here takes plain values, and knows nothing of where they were stored.

pub mod classical;
mod csv;
pub mod curves;
pub mod data_package;
pub mod datasette;
mod document;
mod grid;
pub mod hida;
mod json;
pub mod lmfdb;
pub mod overconvergent;
pub mod plot;
pub mod totally_real;
mod typeset;

pub use csv::CsvSink;
pub use document::{Document, Expression, FieldElement};
pub use grid::{Cell, Grid, Sink, View};
pub use json::{ArraySink, JsonSink};
pub use typeset::{Block, FILE_WIDTH, Format, blocks, fill, greek, mathml};

/// "1 target", "2 targets".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
