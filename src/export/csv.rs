//! Comma-separated values.

use std::io::{self, Write};

use super::{Cell, Sink};

pub struct CsvSink<W: Write> {
    writer: csv::Writer<W>,
}

impl<W: Write> CsvSink<W> {
    pub fn new(out: W) -> Self {
        Self { writer: csv::Writer::from_writer(out) }
    }

    fn write(&mut self, fields: impl Iterator<Item = String>) -> io::Result<()> {
        self.writer.write_record(fields.map(defuse)).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }
}

impl<W: Write> Sink for CsvSink<W> {
    fn begin(&mut self, columns: &[String]) -> io::Result<()> {
        self.write(columns.iter().cloned())
    }

    fn row(&mut self, cells: Vec<Cell>) -> io::Result<()> {
        let field = |cell| if let Cell::Text(text) = cell { text } else { cell.to_string() };
        self.write(cells.into_iter().map(field))
    }

    fn end(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Puts an apostrophe before text that a spreadsheet would run. Negative numbers and fractions
/// are data, and stay as they are.
fn defuse(text: String) -> String {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = |rest: &str| rest.splitn(2, '/').all(is_digits) || rest.parse::<f64>().is_ok();
    let is_formula = text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@'])
            && !text.strip_prefix('-').is_some_and(is_number);
    if is_formula { format!("'{text}") } else { text }
}
