//! Long work speaks in a log. Each test waits for a line, and ends the work once it has come.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::Sandbox;

/// The log of `hidadb`, which must come to a line with `text` before it ends.
fn log_until(sandbox: &Sandbox, arguments: &str, text: &str) -> String {
    let mut command = sandbox.command(&format!("exec hidadb {arguments}"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut log = String::new();
    let has_come = lines.any(|line| {
        log += &format!("{line}\n");
        line.contains(text)
    });
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_come, "{arguments} never said {text:?}:\n{log}");
    log
}

#[test]
fn a_long_computation_gives_its_estimate_first_and_then_its_progress() {
    for arguments in ["run --jobs 1", "show 11.2.a.a --p 1009 --compute"] {
        let sandbox = Sandbox::new("[[hida]]\np = 5\nlevel = 389\nprecision = 60");
        let log = log_until(&sandbox, arguments, " so far, ");
        assert!(log.lines().next().unwrap().contains("will take about"), "{log}");
    }
}

#[test]
fn work_that_has_no_estimate_says_that_it_goes_on() {
    let sandbox = Sandbox::new("");
    // Nothing is ever written to it.
    sandbox.ok("mkfifo slow.toml");
    log_until(&sandbox, "plan slow.toml", "Reading the manifest and planning: ");
    log_until(&sandbox, "run slow.toml", "Reading the manifest: ");

    let sandbox = Sandbox::after_run("[[hida]]\np = 5\nlevel = 1");
    let endless =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n";
    log_until(&sandbox, &format!("query '{endless}'"), "Querying: ");
    // Nothing ever reads it.
    sandbox.ok("mkdir csv; mkfifo csv/families.csv");
    log_until(&sandbox, "export --out csv", "Exporting: families, table ");
}
