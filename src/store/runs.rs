//! The history of runs and attempts, and the summary of what is stored.

use std::collections::BTreeMap;
use std::time::SystemTime;

use rusqlite::params;

use super::{Result, Store, TargetId};
use crate::export::{Cell, Grid};

/// How a run, or an attempt at one target, ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    Done,
    Failed(String),
    Stopped,
}

impl Outcome {
    fn name(&self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Failed(_) => "failed",
            Self::Stopped => "stopped",
        }
    }
}

pub struct RunStart<'a> {
    pub manifest: &'a str,
    /// By `kind.stage`.
    pub versions: BTreeMap<String, u32>,
    pub jobs: usize,
    pub shard: Option<String>,
}

/// Names sort as their times do.
fn run_name(start: SystemTime) -> String {
    humantime::format_rfc3339_nanos(start).to_string()
}

impl Store {
    /// Records the start of a run, and returns its name.
    pub fn begin_run(&self, start: &RunStart) -> Result<String> {
        let run = run_name(SystemTime::now());
        let program = concat!("hidadb ", env!("CARGO_PKG_VERSION"));
        let versions = serde_json::json!(start.versions).to_string();
        self.connection.execute(
            "INSERT INTO runs (started, outcome, program, versions, jobs, shard, manifest)
             VALUES (?, 'unfinished', ?, ?, ?, ?, ?)",
            params![run, program, versions, start.jobs as i64, start.shard, start.manifest],
        )?;
        Ok(run)
    }

    pub fn end_run(&self, run: &str, outcome: &Outcome, seconds: f64) -> Result<()> {
        self.connection.execute(
            "UPDATE attempts SET outcome = 'stopped' WHERE run = ? AND outcome = 'unfinished'",
            [run],
        )?;
        self.connection.execute(
            "UPDATE runs SET outcome = ?2, seconds = round(?3, 3),
               computed = (SELECT count(*) FROM attempts WHERE run = ?1 AND outcome = 'done'),
               failed = (SELECT count(*) FROM attempts WHERE run = ?1 AND outcome = 'failed')
             WHERE started = ?1",
            params![run, outcome.name(), seconds],
        )?;
        Ok(())
    }

    pub fn begin_attempt(&self, run: &str, target: &TargetId) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO attempts VALUES (?, ?, ?, 'unfinished', NULL, NULL)";
        self.connection.prepare_cached(sql)?.execute([&target.kind, &target.label, run])?;
        Ok(())
    }

    /// An attempt at parts of a target leaves the checkpoints of the whole alone.
    pub fn end_attempt(
        &self,
        target: &TargetId,
        outcome: &Outcome,
        seconds: f64,
        of_parts: bool,
    ) -> Result<()> {
        let transaction = self.connection.unchecked_transaction()?;
        let reason = if let Outcome::Failed(reason) = outcome { Some(reason) } else { None };
        let mut update = self.connection.prepare_cached(
            "UPDATE attempts SET outcome = ?, seconds = round(?, 4), reason = ?
             WHERE (kind, target) = (?, ?)",
        )?;
        update.execute(params![outcome.name(), seconds, reason, target.kind, target.label])?;
        if *outcome == Outcome::Done {
            self.drop_checkpoints(target, of_parts)?;
        }
        Ok(transaction.commit()?)
    }

    /// The targets that were being computed when a process died, the earliest first.
    pub fn unfinished_attempts(&self) -> Result<Vec<TargetId>> {
        self.target_ids(
            "SELECT kind, target FROM attempts WHERE outcome = 'unfinished' ORDER BY run",
        )
    }

    /// The run that began after `time` and has not ended, with the targets that it was computing.
    pub fn unfinished_run_since(
        &self,
        time: SystemTime,
    ) -> Result<Option<(String, Vec<TargetId>)>> {
        let sql = "SELECT started FROM runs WHERE started >= ? AND outcome = 'unfinished'";
        let Some(run) = self.labels(sql, &[run_name(time).into()])?.pop() else { return Ok(None) };
        Ok(Some((run, self.attempts_since(time, "unfinished")?)))
    }

    /// The targets that have failed in a run that began after `time`.
    pub fn failed_since(&self, time: SystemTime) -> Result<Vec<TargetId>> {
        self.attempts_since(time, "failed")
    }

    /// A merged shard may have runs from the future, by the clock of this machine.
    fn attempts_since(&self, time: SystemTime, outcome: &str) -> Result<Vec<TargetId>> {
        let sql = "SELECT kind, target FROM attempts WHERE outcome = ? AND run BETWEEN ? AND ?";
        let values = [outcome.into(), run_name(time).into(), run_name(SystemTime::now()).into()];
        let id = |row: &Vec<Cell>| TargetId::new(&row[0].to_string(), row[1].to_string());
        Ok(self.grid(sql, &values)?.rows.iter().map(id).collect())
    }

    /// Every target that has a result or was attempted.
    pub fn known_targets(&self) -> Result<Vec<TargetId>> {
        self.target_ids("SELECT kind, target FROM results UNION SELECT kind, target FROM attempts")
    }

    /// Why the latest attempt at a target failed, if it did.
    pub fn failure_of(&self, target: &TargetId) -> Result<Option<String>> {
        let sql = "SELECT reason FROM attempts WHERE (kind, target, outcome) = (?, ?, 'failed')";
        Ok(self.labels(sql, &[target.kind.as_str().into(), target.label.as_str().into()])?.pop())
    }

    /// For each stage, how much is stored.
    pub fn stored_summary(&self) -> Result<Grid> {
        self.grid(
            "SELECT kind, substr(stage, 1, instr(stage || ' ', ' ') - 1) AS stage, version,
                    count(DISTINCT target) AS targets, count(*) AS results,
                    nullif(min(prec), 0) AS min_prec, nullif(max(prec), 0) AS max_prec
             FROM results GROUP BY 1, 2, 3 ORDER BY 1, 2, 3",
            &[],
        )
    }

    pub fn failures(&self) -> Result<Grid> {
        self.grid("SELECT kind, target, reason, run FROM attempts WHERE outcome = 'failed'", &[])
    }

    /// The targets that were begun and neither finished nor failed.
    pub fn interrupted(&self) -> Result<Grid> {
        self.grid(
            "SELECT kind, target, outcome, (SELECT count(*) FROM checkpoints AS c
                                            WHERE (c.kind, c.target) = (a.kind, a.target)
                                              AND name NOT LIKE '%#%') AS checkpoints
             FROM attempts AS a WHERE outcome IN ('unfinished', 'stopped')",
            &[],
        )
    }

    pub fn slowest_targets(&self, count: usize) -> Result<Grid> {
        self.grid(
            "SELECT kind, target, seconds FROM attempts WHERE outcome = 'done'
             ORDER BY seconds DESC LIMIT ?",
            &[count.into()],
        )
    }

    /// The latest first.
    pub fn runs(&self) -> Result<Grid> {
        self.grid(
            "SELECT started, outcome, seconds, computed, failed, jobs, shard, program, versions,
                    manifest
             FROM runs ORDER BY started DESC",
            &[],
        )
    }
}
