//! `hidadb status`.

use std::io::Write;

use serde_json::{Value, json};

use super::options::Database;
use super::{Exit, Result, terminal};
use crate::export::Grid;

const RUNS_SHOWN: usize = 5;

/// Shows what is stored, what failed and why, and the latest runs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb status --json")]
pub struct Status {
    #[command(flatten)]
    database: Database,

    /// Write JSON, with every run and its manifest
    #[arg(long)]
    json: bool,
}

impl Status {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let store = self.database.read()?;
        let (stored, failed, interrupted) =
            (store.stored_summary()?, store.failures()?, store.interrupted()?);
        let (slowest, runs) = (store.slowest_targets(RUNS_SHOWN)?, store.runs()?);
        if self.json {
            let mut runs = Value::from(&runs);
            for versions in
                runs.as_array_mut().into_iter().flatten().map(|run| &mut run["versions"])
            {
                *versions =
                    serde_json::from_str(versions.as_str().unwrap_or("")).unwrap_or_default();
            }
            let [stored, failed, interrupted, slowest] =
                [&stored, &failed, &interrupted, &slowest].map(Value::from);
            let all = json!({
                "stored": stored, "failed": failed, "interrupted": interrupted,
                "slowest": slowest, "runs": runs,
            });
            writeln!(out, "{all:#}")?;
            return Ok(Exit::Done);
        }
        for (title, grid) in [
            ("Stored", &stored),
            ("Latest runs", &latest(runs)),
            ("Slowest targets", &slowest),
            ("Begun and not finished", &interrupted),
            ("Failed", &failed),
        ] {
            if !grid.rows.is_empty() {
                let table = grid.layout(terminal::width());
                writeln!(out, "{title}\n{}\n{table}\n", "-".repeat(title.len()))?;
            }
        }
        if interrupted.rows.iter().any(|row| row[2].to_string() == "unfinished") {
            writeln!(out, "An unfinished target is being computed now, or its run was killed.")?;
        } else if failed.rows.is_empty() {
            writeln!(out, "No target has failed.")?;
        }
        Ok(Exit::Done)
    }
}

/// Without the last two columns, the versions and the manifest, which are long.
fn latest(mut runs: Grid) -> Grid {
    let width = runs.columns.len() - 2;
    runs.columns.truncate(width);
    runs.rows.truncate(RUNS_SHOWN);
    for row in &mut runs.rows {
        row.truncate(width);
        row[0] = format!("{:.19}Z", row[0].to_string()).into();
    }
    runs
}
