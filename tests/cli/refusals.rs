//! Bad input gets a message, and changes nothing.

use crate::sandbox::{DATABASE, SMALL, Sandbox};

#[test]
fn a_bad_manifest_is_refused_before_any_work() {
    let sandbox = Sandbox::new(&format!("{SMALL}[[hida]]\np = 9\nlevel = 1\n"));
    sandbox.says(2, "hidadb run", "pipeline.toml: line 19: p is not prime");
    sandbox.says(2, "hidadb run absent.toml", "hidadb init");
    sandbox.says(2, "hidadb run /dev/zero", "limit of 4 MiB");
    sandbox.says(2, "hidadb run --shard 0/4", "1 <= I <= N");
    sandbox.says(2, "hidadb init", "exists");
    sandbox.says(2, "hidadb status", "there is no database");
    sandbox.says(2, "hidadb merge absent.sqlite", "there is no database");
    assert_eq!(sandbox.ok("ls"), "pipeline.toml\n");
}

#[test]
fn a_foreign_or_newer_file_is_left_as_it_is() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox.write("notes", "not a database");
    sandbox
        .connect("other")
        .execute_batch("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
        .unwrap();
    sandbox.connect(DATABASE).pragma_update(None, "user_version", 999).unwrap();
    let state = || sandbox.ok("find . -type f | sort | xargs sha256sum");
    let before = state();
    for (file, message) in
        [("notes", "not a hidadb"), ("other", "not a hidadb"), (DATABASE, "format 999")]
    {
        for command in ["run", "plan", "status", "verify", "show 11.1.2.a --compute"] {
            sandbox.says(2, &format!("hidadb {command} --db {file}"), message);
        }
    }
    assert_eq!(state(), before);
}

#[test]
fn a_query_changes_no_file() {
    let sandbox = Sandbox::after_run(SMALL);
    let state = || sandbox.ok("find . -type f | sort | xargs sha256sum");
    let before = state();
    for sql in [
        "DELETE FROM results RETURNING id",
        "SELECT 1; DROP VIEW spaces",
        "ATTACH 'new.sqlite' AS new",
        "VACUUM INTO 'new.sqlite'",
        "PRAGMA journal_mode = WAL",
        "PRAGMA user_version = 7",
        "SELECT nothing_such FROM spaces",
        "",
    ] {
        sandbox.says(2, &format!("hidadb query \"{sql}\""), "error");
    }
    assert_eq!(state(), before);
}

#[test]
fn a_label_or_weight_that_does_not_exist_is_explained() {
    let sandbox = Sandbox::after_run(SMALL);
    for (arguments, message) in [
        ("11a", "is not a label"),
        ("12.1.2.a", "not prime"),
        ("11.1.3.a", "wrong parity"),
        ("11.7.2.z", "no character orbit 7.z"),
        ("11.99999999999.2.a", "between 1 and"),
        ("11.1.2.a.c", "the last family of 11.1.2.a is 11.1.2.a.b"),
        ("11.1.2.a.b --weight 14", "2 modulo 10"),
        ("13.1.2.a", "--compute"),
        ("13.1.2.a --compute --precision 5000", "limit"),
    ] {
        sandbox.says(2, &format!("hidadb show {arguments}"), message);
    }
}
