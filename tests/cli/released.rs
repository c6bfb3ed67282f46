//! A database of each released format opens whole.
//!
//! `data/format-N.sqlite` is what the first release of format N wrote for `data/format-N.toml`. It
//! is never written again. It holds that release's views, which say what later ones must show.

use std::fs;

use rusqlite::Connection;
use rusqlite::types::Value;

use crate::sandbox::{DATABASE, Sandbox, in_repository};

pub const FORMATS: [u32; 2] = [1, 2];

/// With the released file as `released.sqlite`, and a copy as the default database.
fn sandbox(format: u32) -> Sandbox {
    let data = |ending| {
        fs::read(in_repository(&format!("tests/cli/data/format-{format}.{ending}"))).unwrap()
    };
    let sandbox = Sandbox::new(str::from_utf8(&data("toml")).unwrap());
    sandbox.write("released.sqlite", data("sqlite"));
    sandbox.ok("mkdir output; cp released.sqlite output/hida.sqlite");
    sandbox
}

fn rows(connection: &Connection, sql: &str) -> Vec<Vec<Value>> {
    let mut select = connection.prepare(sql).unwrap();
    let width = select.column_count();
    let rows = select.query_map([], |row| (0..width).map(|at| row.get(at)).collect());
    rows.unwrap().map(Result::unwrap).collect()
}

fn names(connection: &Connection, sql: &str) -> Vec<String> {
    let mut select = connection.prepare(sql).unwrap();
    select.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

/// For each view of a database, the query of all its rows by their columns' names.
fn queries(connection: &Connection) -> Vec<String> {
    names(
        connection,
        "SELECT printf('SELECT %s FROM %s ORDER BY %s', list, view, list) FROM (
           SELECT v.name AS view, group_concat(c.name, ', ') AS list
           FROM sqlite_schema AS v, pragma_table_info(v.name) AS c WHERE v.type = 'view' GROUP BY v.name)",
    )
}

#[test]
fn every_row_of_every_view_survives_reading_writing_and_merging() {
    for format in FORMATS {
        let sandbox = sandbox(format);
        let released = sandbox.connect("released.sqlite");
        assert_eq!(rows(&released, "PRAGMA user_version"), [[Value::Integer(format.into())]]);
        for table in names(&released, "SELECT name FROM sqlite_schema WHERE type = 'table'") {
            assert!(!rows(&released, &format!("SELECT 1 FROM {table}")).is_empty(), "{table}");
        }
        sandbox
            .write("more.toml", "[[overconvergent]]\np = 3\nlevel = 1\nweight = 0\nprecision = 2");
        sandbox.ok(
            "hidadb export --format datasette --out read; cmp released.sqlite output/hida.sqlite
                    hidadb merge released.sqlite --db merged.sqlite
                    hidadb run more.toml; hidadb forget oc.3.1.2.a",
        );
        let queries = queries(&released);
        assert!(queries.len() >= 25);
        for copy in ["read/hida.sqlite", "merged.sqlite", DATABASE] {
            let connection = sandbox.connect(copy);
            for sql in &queries {
                assert!(rows(&connection, sql) == rows(&released, sql), "{copy}: {sql}");
            }
            sandbox.says(0, &format!("hidadb status --db {copy}"), "no newform 11.2.a.b");
        }
    }
}

#[test]
fn its_results_verify_show_export_and_grow() {
    for format in FORMATS {
        let sandbox = sandbox(format);
        sandbox.says(0, "hidadb verify", ": 0 faults");
        let first =
            ["11.1.2.a.b", "1.12.a.a", "oc.2.1.2.a", "5-57.2.a.b-57.2.a.a-57.2.a.b", "class-321"];
        let second = ["11a1", "3.11.2.a.c.4.a", "3.14.2.a.c"];
        for label in first.iter().chain(second.iter().filter(|_| format >= 2)) {
            sandbox.says(0, &format!("hidadb show {label}"), label);
        }
        sandbox.says(0, "hidadb export --format lmfdb --out site", "Wrote");
        sandbox.says(
            1,
            "sed -i 's/precision = 4/precision = 6/' pipeline.toml; hidadb run",
            "1 failed",
        );
        sandbox.says(0, "hidadb diff released.sqlite output/hida.sqlite --no-loss", "0 differ");
    }
}
