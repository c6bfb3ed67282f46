//! Readers and a writer at one database.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, Stdio};

use crate::sandbox::{DATABASE, Sandbox};

const FIRST: &str = "[[hida]]\np = 11\nlevel = 1\nprecision = 3\n";
const MORE: &str = "[[hida]]\np = 5\nlevel = [1, 2, 3, 4, 6, 7]\nprecision = 3\n";

/// A `hidadb query` that stays open until its output is read.
pub fn open_query(sandbox: &Sandbox, environment: &str) -> Child {
    let sql = "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 200000)
               SELECT i FROM n, (SELECT count(*) FROM spaces)";
    let mut command =
        sandbox.command(&format!("{environment} exec hidadb query --format csv '{sql}'"));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

pub fn finish(mut query: Child) {
    io::copy(query.stdout.as_mut().unwrap(), &mut io::sink()).unwrap();
    assert!(query.wait().unwrap().success());
}

/// As while a run is at work, when a reader does not keep a writer waiting.
fn in_wal_mode() -> Sandbox {
    let sandbox = Sandbox::after_run(FIRST);
    sandbox.connect(DATABASE).execute_batch("PRAGMA journal_mode = WAL").unwrap();
    sandbox.write("more.toml", MORE);
    sandbox
}

fn assert_at_rest_with(sandbox: &Sandbox, spaces: u32) {
    assert_eq!(sandbox.ok("ls output"), "hida.sqlite\n");
    let count = "cp output/hida.sqlite copy; sqlite3 copy 'SELECT count(*) FROM spaces; PRAGMA journal_mode'";
    assert_eq!(sandbox.ok(count), format!("{spaces}\ndelete\n"));
}

#[test]
fn the_last_of_our_readers_moves_a_writers_results_into_the_main_file() {
    for (writer, spaces) in [
        ("hidadb run more.toml", 7),
        ("hidadb run more.toml --db more; hidadb merge more", 7),
        ("hidadb forget 11.1.2.a", 0),
    ] {
        let sandbox = in_wal_mode();
        let queries = [open_query(&sandbox, ""), open_query(&sandbox, "")];
        sandbox.says(0, writer, "Do not copy output/hida.sqlite alone");
        queries.into_iter().for_each(finish);
        assert_at_rest_with(&sandbox, spaces);
    }
}

#[test]
fn after_another_programs_reader_any_command_does() {
    let sandbox = in_wal_mode();
    let flags = rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY;
    let reader = rusqlite::Connection::open_with_flags(sandbox.path(DATABASE), flags).unwrap();
    reader.execute_batch("BEGIN").unwrap();
    reader.query_row("SELECT count(*) FROM spaces", [], |_| Ok(())).unwrap();
    sandbox.says(0, "hidadb run more.toml", "still in");
    drop(reader);
    sandbox.ok("hidadb status");
    assert_at_rest_with(&sandbox, 7);
}

#[test]
fn a_writer_that_waits_for_a_reader_admits_others_and_can_be_stopped() {
    let sandbox = Sandbox::after_run(FIRST);
    sandbox.write("more.toml", MORE);
    let query = open_query(&sandbox, "");
    sandbox.says(3, "hidadb run more.toml --time-limit 300ms", "stopped before any target");
    let waiting = || {
        let mut command = sandbox.command("exec hidadb run more.toml");
        let mut writer = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(writer.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.starts_with("Waiting"), "{line}");
        writer
    };
    let mut writer = waiting();
    sandbox.says(0, "hidadb status", "11.1.2.a");
    sandbox.ok(&format!("kill {}", writer.id()));
    assert_eq!(writer.wait().unwrap().code(), Some(3));

    let mut writer = waiting();
    finish(query);
    assert!(writer.wait().unwrap().success());
    assert_at_rest_with(&sandbox, 7);
}
