//! A change to any column of any table is found, though the digest is sealed again.
//!
//! The tables and columns come from the schema. All the manifests in `tests/cli/data/verify` run
//! into one database, so a new table needs only a quick manifest there that fills it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use rusqlite::Connection;
use rusqlite::types::Value;

use super::changes::changes;
use super::forgery::{Forgery, rows};
use crate::sandbox::{DATABASE, Sandbox, in_repository};

fn filled() -> Sandbox {
    let sandbox = Sandbox::new("");
    let folder = in_repository("tests/cli/data/verify");
    sandbox
        .ok(&format!("for each in '{}'/*.toml; do hidadb run \"$each\"; done", folder.display()));
    sandbox
}

/// The `table.column` and `table` that the first column of the manual's list names.
fn unchecked() -> BTreeSet<String> {
    let page = fs::read_to_string(in_repository("docs/operating.md")).unwrap();
    let list = page.split_once("| Not checked |").unwrap().1.split("\n\n").next().unwrap();
    let cells = list.lines().filter_map(|line| line.strip_prefix("| ")?.split(" | ").next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

fn columns_by_table(truth: &Connection) -> BTreeMap<String, Vec<String>> {
    let sql = "SELECT t.name, c.name FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
               WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%'";
    let mut tables = BTreeMap::<_, Vec<_>>::new();
    for (table, column) in rows(truth, sql, [], |row| Ok((row.get(0)?, row.get(1)?))) {
        tables.entry(table).or_default().push(column);
    }
    tables
}

struct Column<'a> {
    sandbox: &'a Sandbox,
    truth: &'a Connection,
    table: &'a str,
    name: &'a str,
    /// The table's column that holds the id of a result.
    owner: Option<&'a str>,
}

impl Column<'_> {
    /// The row with the longest value, and one with NULL. In `results`, the last of each stage
    /// among those with the most rows, since what an empty one says may hold for other headers too.
    fn sample(&self, tables: &BTreeMap<String, Vec<String>>) -> Vec<i64> {
        let Self { table, name, .. } = self;
        let sql = if *table == "results" {
            let owned = tables.iter().filter(|(_, columns)| columns.contains(&"result".into()));
            let all: Vec<_> =
                owned.map(|(table, _)| format!("SELECT result FROM {table}")).collect();
            format!(
                "SELECT id, max(size * 1000000 + id) FROM results JOIN
                   (SELECT result AS id, count(*) AS size FROM ({}) GROUP BY result) USING (id)
                 GROUP BY kind, stage",
                all.join(" UNION ALL ")
            )
        } else {
            format!(
                "SELECT rowid, max(ifnull(length({name}), 0) * 1000000 + rowid) FROM {table}
                 GROUP BY {name} IS NULL"
            )
        };
        rows(self.truth, &sql, [], |row| row.get(0))
    }

    fn owner_of(&self, connection: &Connection, rowid: i64) -> Option<i64> {
        let sql = format!("SELECT {} FROM {} WHERE rowid = ?", self.owner?, self.table);
        rows(connection, &sql, [rowid], |row| row.get(0)).pop()
    }

    fn changes(&self, rowid: i64) -> Vec<Value> {
        let Self { truth, table, name, .. } = self;
        let values = |filter: String| {
            rows(truth, &format!("SELECT {name} FROM {table} {filter}"), [], |row| row.get(0))
        };
        let value: Value = values(format!("WHERE rowid = {rowid}")).remove(0);
        let sql = "SELECT p, prec FROM results WHERE id = ?";
        let read = |row: &rusqlite::Row| Ok((row.get::<_, u32>(0)?, row.get(1)?));
        let grade = rows(truth, sql, [self.owner_of(truth, rowid)], read).pop();
        let (p, precision) = grade.unwrap_or_default();
        match (*table, *name) {
            ("results", "id") => vec![Value::Integer(-rowid)],
            _ => changes(
                &value,
                &values("GROUP BY 1 ORDER BY max(rowid) DESC".into()),
                p.into(),
                precision,
            ),
        }
    }

    /// What `verify` says of one change, or `None` if the schema refuses it.
    fn faults(&self, rowid: i64, value: &Value) -> Option<Vec<String>> {
        let (Self { table, name, .. }, forgery) = (self, Forgery::of(self.sandbox));
        let sql = format!("UPDATE {table} SET {name} = ? WHERE rowid = ? RETURNING rowid");
        let moved = forgery.connection.query_row(&sql, (value, rowid), |row| row.get(0)).ok()?;
        let owners = [self.owner_of(self.truth, rowid), self.owner_of(&forgery.connection, moved)];
        let mut labels = Vec::new();
        for owner in owners.into_iter().flatten() {
            if (*table, *name) != ("results", "digest") {
                forgery.seal(owner);
            }
            let sql = "SELECT target FROM results WHERE id = ?";
            labels.extend(rows(&forgery.connection, sql, [owner], |row| row.get(0)));
        }
        if *table == "checkpoints" {
            forgery.seal_checkpoint(rowid);
            let sql = "SELECT target FROM checkpoints WHERE rowid = ?";
            labels.extend(rows(&forgery.connection, sql, [rowid], |row| row.get(0)));
        }
        // The deepest check finds all that the quicker one does.
        let at = |depth| {
            let mut faults = forgery.faults(&labels, depth);
            faults.retain(|fault| *name == "digest" || !fault.contains("has changed since"));
            Some(faults).filter(|faults| !faults.is_empty())
        };
        Some(at("identities").or_else(|| at("fresh")).unwrap_or_default())
    }

    /// The changes that pass, and what else is wrong. `None` if no change could be made.
    fn try_all(&self, sample: &[i64]) -> Option<(Vec<String>, Vec<String>)> {
        let (mut outcome, Self { table, name, .. }) = (None::<(Vec<_>, Vec<_>)>, self);
        for &rowid in sample {
            for value in self.changes(rowid) {
                let Some(faults) = self.faults(rowid, &value) else { continue };
                let (passed, crashes) = outcome.get_or_insert_default();
                let change = format!("{table}.{name} of row {rowid} as {value:?}");
                if faults.is_empty() {
                    passed.push(format!("{change} passes"));
                } else if faults.iter().all(|fault| fault.contains("internal error")) {
                    crashes.push(format!("{change} gives only {faults:?}"));
                }
            }
        }
        outcome
    }
}

#[test]
fn a_sealed_change_to_any_column_of_any_table_is_found() {
    let sandbox = filled();
    let control = Forgery::of(&sandbox);
    control.seal_all();
    control.seal_checkpoint(1);
    assert_eq!(control.faults(&[], "fresh"), [""; 0], "sealing alone must change nothing");
    drop(control);

    let (truth, mut unchecked, mut spots) = (sandbox.connect(DATABASE), unchecked(), Vec::new());
    let tables = columns_by_table(&truth);
    for (table, columns) in &tables {
        let has_owner = columns.contains(&"result".into());
        if !has_owner && unchecked.remove(table) {
            continue;
        }
        if !truth.prepare(&format!("SELECT 1 FROM {table}")).unwrap().exists([]).unwrap() {
            spots.push(format!("{table} is empty: add a manifest to tests/cli/data/verify"));
            continue;
        }
        let owner = if table == "results" { Some("id") } else { has_owner.then_some("result") };
        for name in columns {
            let column = Column { sandbox: &sandbox, truth: &truth, table, name, owner };
            let Some((passed, crashes)) = column.try_all(&column.sample(&tables)) else {
                spots.push(format!("{table}.{name} has no value to change"));
                continue;
            };
            spots.extend(crashes);
            if !unchecked.remove(&format!("{table}.{name}")) {
                spots.extend(passed);
            } else if passed.is_empty() {
                spots.push(format!("{table}.{name} is checked, and the manual says it is not"));
            }
        }
    }
    spots.extend(unchecked.iter().map(|name| format!("the manual's list has an unknown {name}")));
    assert!(spots.is_empty(), "{}", spots.join("\n"));
}
