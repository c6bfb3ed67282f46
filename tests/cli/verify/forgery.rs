//! Changing a database so that its digests still fit.

use std::fs;
use std::process::Command;

use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Params, Row};
use sha2::{Digest, Sha256};

use crate::sandbox::{DATABASE, PROGRAM, Sandbox};

const COPY: &str = "forged.sqlite";

pub fn rows<T>(
    connection: &Connection,
    sql: &str,
    values: impl Params,
    read: impl FnMut(&Row) -> rusqlite::Result<T>,
) -> Vec<T> {
    let mut select =
        connection.prepare_cached(sql).unwrap_or_else(|error| panic!("{sql}: {error}"));
    select.query_map(values, read).unwrap().map(Result::unwrap).collect()
}

/// The hash of a row, by the rule of the file format.
fn hash(table: &str, row: &Row) -> rusqlite::Result<[u8; 32]> {
    let mut hasher = Sha256::new();
    let mut field = |tag: u8, bytes: &[u8]| {
        hasher.update([&[tag][..], &(bytes.len() as u64).to_le_bytes(), bytes].concat());
    };
    field(b't', table.as_bytes());
    for (at, name) in row.as_ref().column_names().enumerate() {
        match row.get_ref(at)? {
            _ if matches!((table, name), ("results", "id" | "digest") | (_, "result")) => {}
            ValueRef::Null => field(b'n', &[]),
            ValueRef::Integer(value) => field(b'i', &value.to_le_bytes()),
            ValueRef::Real(value) => field(b'r', &value.to_le_bytes()),
            ValueRef::Text(bytes) | ValueRef::Blob(bytes) => field(b't', bytes),
        }
    }
    Ok(hasher.finalize().into())
}

/// A copy of a sandbox's database.
pub struct Forgery<'a> {
    sandbox: &'a Sandbox,
    pub connection: Connection,
}

impl<'a> Forgery<'a> {
    pub fn of(sandbox: &'a Sandbox) -> Self {
        fs::copy(sandbox.path(DATABASE), sandbox.path(COPY)).unwrap();
        let connection = sandbox.connect(COPY);
        connection.execute_batch("PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF").unwrap();
        Self { sandbox, connection }
    }

    /// Gives a result the digest of what it holds now.
    pub fn seal(&self, result: i64) {
        let sql = "SELECT t.name FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
                   WHERE t.type = 'table' AND c.name = 'result'";
        let tables = rows(&self.connection, sql, [], |row| row.get::<_, String>(0));
        let tables = tables.iter().map(|table| (&table[..], "result")).chain([("results", "id")]);
        let hashes = |(table, column)| {
            let sql = format!("SELECT * FROM {table} WHERE {column} = ?");
            rows(&self.connection, &sql, [result], |row| hash(table, row))
        };
        let mut parts: Vec<_> = tables.flat_map(hashes).collect();
        parts.sort_unstable();
        let digest = Sha256::digest(parts.concat()).to_vec();
        let sql = "UPDATE results SET digest = ? WHERE id = ?";
        self.connection.execute(sql, (digest, result)).unwrap();
    }

    pub fn seal_all(&self) {
        let ids = rows(&self.connection, "SELECT id FROM results", [], |row| row.get(0));
        ids.into_iter().for_each(|id| self.seal(id));
    }

    /// A kept basis ends in a digest of its layout, its space, its key and its other bytes.
    pub fn seal_checkpoint(&self, rowid: i64) {
        let sql = "SELECT '1 ' || target || ' ' || substr(name, instr(name, '/') + 1), bytes
                   FROM checkpoints WHERE rowid = ?";
        let read = |row: &Row| Ok((row.get::<_, String>(0)?, row.get::<_, Vec<u8>>(1)?));
        let (owner, mut bytes) = self.connection.query_row(sql, [rowid], read).unwrap();
        bytes.truncate(bytes.len() - 32);
        bytes.extend(Sha256::new().chain_update(owner).chain_update(&bytes).finalize());
        let sql = "UPDATE checkpoints SET bytes = ? WHERE rowid = ?";
        self.connection.execute(sql, (Value::Blob(bytes), rowid)).unwrap();
    }

    /// The faults that `verify` finds in these targets, or in everything if there are none.
    pub fn faults(&self, labels: &[String], depth: &str) -> Vec<String> {
        let mut command = Command::new(PROGRAM);
        command.args(["verify", "--jobs", "1", "--depth", depth, "--db"]);
        let output = command.arg(self.sandbox.path(COPY)).arg("--").args(labels).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        let mut faults: Vec<_> = text.lines().map(String::from).collect();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(faults.pop().is_some_and(|last| last.starts_with("Checked")), "{stderr}");
        assert_eq!(output.status.code(), Some(i32::from(!faults.is_empty())), "{text}{stderr}");
        faults
    }
}
