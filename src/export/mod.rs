//! Writing data for people and for other programs: tables, documents, site files and plots.
//!
//! Everything here takes plain values, and knows nothing of where they were stored.

mod csv;
mod document;
mod grid;
pub mod hida;
mod json;
mod typeset;

pub use csv::CsvSink;
pub use document::{Document, Expression, Format};
pub use grid::{Cell, Grid, Sink, View};
pub use json::JsonSink;
