//! `hidadb query`.

use std::io::{self, Write};

use super::options::Database;
use super::progress::Meter;
use super::{Exit, Result};
use crate::export::{CsvSink, Grid, JsonSink};

/// Runs read-only SQL
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hidadb query \"SELECT * FROM families WHERE space = '11.1.2.a'\""
)]
pub struct Query {
    /// One statement, or - to read it from standard input
    sql: String,

    #[arg(long, default_value = "table", ignore_case = true)]
    /// How to write the rows
    format: Format,

    #[command(flatten)]
    database: Database,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

impl Query {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let sql = if self.sql == "-" { io::read_to_string(io::stdin())? } else { self.sql };
        let store = self.database.read()?;
        match self.format {
            Format::Csv => store.query(&sql, &mut CsvSink::new(out))?,
            Format::Json => store.query(&sql, &mut JsonSink::new(out))?,
            Format::Table => {
                let (mut grid, meter) = (Grid::default(), Meter::start("Querying", None));
                store.query(&sql, &mut grid)?;
                drop(meter);
                writeln!(out, "{grid}")?;
            }
        }
        Ok(Exit::Done)
    }
}
