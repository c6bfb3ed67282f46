//! Bad input gets a message, and changes nothing.

use crate::sandbox::{DATABASE, SMALL, Sandbox, every_kind, in_repository};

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
        ("11a_1", "is not a label"),
        ("12.1.2.a", "not prime"),
        ("11.1.3.a", "wrong parity"),
        ("11.7.2.z", "no character orbit 7.z"),
        ("11.99999999999.2.a", "the level must lie in 1..1000000"),
        ("11.1.2.a.c", "the last family of 11.1.2.a is 11.1.2.a.b"),
        ("13.1.2.a", "--compute"),
        ("13.1.2.a --compute --precision 5000", "limit"),
    ] {
        sandbox.says(2, &format!("hidadb show {arguments}"), message);
    }
}

#[test]
fn an_output_replaces_no_database_and_follows_links_and_pipes() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox
        .ok("cp output/hida.sqlite before; mkdir csv; cp before csv/spaces.csv; ln -s before link");
    for command in
        ["plot ranks --out output/hida.sqlite", "plot ranks --out link", "export --out csv"]
    {
        sandbox.says(2, &format!("hidadb {command}"), "is a database");
    }
    sandbox.ok("cmp before output/hida.sqlite; cmp before csv/spaces.csv");
    sandbox.ok("touch real.svg; ln -s real.svg link.svg; hidadb plot ranks --out link.svg
                mkfifo pipe; timeout 20 cat pipe > piped.svg & hidadb plot ranks --out pipe; wait
                test -L link.svg; test -p pipe; test -s real.svg; cmp real.svg piped.svg");
    let appended =
        sandbox.ok("echo first > page; hidadb plot ranks --out /dev/fd/1 >> page; cat page");
    assert!(appended.starts_with("first\n<svg"));
    assert_eq!(
        sandbox.ok("chmod 600 page; hidadb plot ranks --out page; stat -c %a page"),
        "600\n"
    );
    sandbox.says(2, "hidadb plot ranks --out absent/x.svg", "folder does not exist");
    sandbox.says(2, "hidadb plot ranks --out csv", "is a folder");
    sandbox.says(2, "hidadb export --out pipeline.toml", "a folder is needed");
    sandbox.says(2, "hidadb init absent/x.toml", "folder does not exist");
}

#[test]
fn a_database_that_is_cut_short_is_named() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox.ok("head -c 100000 output/hida.sqlite > short");
    for command in ["merge short", "diff output/hida.sqlite short", "run --db short"] {
        sandbox.says(2, &format!("hidadb {command}"), "cannot open short");
    }
}

#[test]
fn show_names_the_cause_and_ignores_no_option() {
    let sandbox = Sandbox::after_run(every_kind());
    for (arguments, message) in [
        ("Riemman", "the nearest is riemann"),
        ("riemann:5:3", "wrong parity"),
        ("100003.1.2.a", "at most 100000"),
        ("5.1.2.a --db absent", "there is no database at absent"),
        ("riemann --p 5", "riemann:5:K"),
        ("11.1.2.a.b --p 5", "--p is for newforms"),
        ("oc.2.1.2.a --p 5", "--p is for newforms"),
        ("1.12.a --precision 3", "--precision is for"),
        ("5-57.2.a.b-57.2.a.a-57.2.a.b --variable k", "--variable is for"),
    ] {
        sandbox.says(2, &format!("hidadb show {arguments}"), message);
    }
    sandbox.says(2, "hidadb plot halo oc.2.1.2.a --weight 4", "--weight is for");
}

/// The Python package computes what is missing, and knows it from bad input only by the message.
#[test]
fn a_missing_result_is_refused_in_the_words_that_python_knows() {
    let module = std::fs::read_to_string(in_repository("python/hidadb/_program.py")).unwrap();
    let line = module.lines().find(|line| line.starts_with("NOT_STORED = ")).unwrap();
    let phrases: Vec<_> = line.split('"').skip(1).step_by(2).collect();
    let sandbox = Sandbox::new(
        "[defaults]\nprecision = 2\n\
         [[hida]]\np = 11\nlevel = 1\nstages = \"families\"\n\
         [[hida]]\np = 3\nlevel = 11\nstages = \"families\"\nfamilies = \"a\"\n\
         [[classical]]\nlevel = 11\nweight = 2\nnewforms = false\n\
         [[overconvergent]]\np = 2\nlevel = 1\nweight = 0\n\
         [[totally_real]]\nname = \"riemann\"\nfield = \"x\"\nexact_weights = 2\n\
         [[triple_product]]\np = 7\nforms = [\"11.2.a.b\", \"11.2.a.a\", \"11.2.a.b\"]\n",
    );
    sandbox.says(1, "hidadb run --jobs 1", "1 failed");
    let is_missing = |command: &str| {
        let (_, message) = sandbox.expect(2, &format!("hidadb {command}"));
        phrases.iter().any(|phrase| message.contains(phrase))
    };
    for command in [
        "query 'SELECT 1' --db absent",
        "show 11.1.2.a --db absent",
        "show 13.1.2.a",
        "show 3.11.2.a.b",
        "show 11.1.2.a.b.2.a",
        "show 11.2.a.a",
        "show 37a1 --p 5",
        "show 37.2.a.a --p 997",
        "show oc.2.1.2.a --weight 4",
        "show riemann:5:2",
        "show 7-11.2.a.b-11.2.a.a-11.2.a.b",
        "plot halo oc.2.1.2.a",
        "plot zeros 11.1.2.a.b",
        "plot congruences 11.1.2.a.b",
    ] {
        assert!(is_missing(command), "{command}");
    }
    for command in ["show 11.1.2.a.z", "show 4.1.2.a", "show nothing", "show 11.1.2.a --p 5"] {
        assert!(!is_missing(command), "{command}");
    }
}

#[test]
fn plan_says_what_is_too_large() {
    let sandbox = Sandbox::new(
        "[[classical]]\nlevel = 99991\nweight = 12\n\
         [[totally_real]]\nname = \"big\"\nfield = \"x^2 - 1000000007\"\nexact_weights = 2",
    );
    sandbox.says(0, "hidadb plan", "99991.12.a will fail: 99991.12.a has dimension");
    sandbox.says(0, "hidadb plan", "big will fail: the field's discriminant");
}
