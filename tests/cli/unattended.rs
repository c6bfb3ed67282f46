//! Kills, signals, full disks and second runs.

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStderr, Stdio};
use std::time::Duration;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::sandbox::{DATABASE, SMALL, Sandbox, in_repository};

const SWEEP: &str =
    "[[hida]]\np = [5, 7]\nlevel = \"1..12\"\nweight_class = \"all\"\nprecision = 4\n";

/// No test waits for its end: it takes minutes.
const ENDLESS: &str = "[[hida]]\np = 5\nlevel = \"201..400\"\nprecision = 12\n";

fn start(sandbox: &Sandbox, options: &str) -> (Child, Lines<BufReader<ChildStderr>>) {
    let mut command = sandbox.command(&format!("exec hidadb run {options}"));
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let log = BufReader::new(child.stderr.take().unwrap()).lines();
    (child, log)
}

fn wait_until(sandbox: &Sandbox, query: &str) {
    let script = format!(
        "for _ in $(seq 3000); do
           [ \"$(hidadb query --format csv \"{query}\" | tail -1)\" = 1 ] && exit; sleep 0.02
         done; exit 1"
    );
    sandbox.ok(&script);
}

#[test]
fn a_run_that_is_killed_again_and_again_ends_as_a_clean_one() {
    let sandbox = Sandbox::new(SWEEP);
    sandbox.ok("hidadb run --db clean.sqlite --jobs 1");
    let mut random = StdRng::seed_from_u64(5);
    for _ in 0..30 {
        let (mut child, mut log) = start(&sandbox, "--jobs 2");
        // The first lines come before the database is opened, or even exists.
        log.by_ref().take(random.random_range(0..7)).for_each(drop);
        std::thread::sleep(Duration::from_micros(random.random_range(0..8000)));
        child.kill().unwrap();
        child.wait().unwrap();
        let verdict = sandbox.command("hidadb verify --depth digests").output().unwrap();
        let is_unborn = String::from_utf8_lossy(&verdict.stderr).contains("there is no database");
        assert!(verdict.status.success() || is_unborn, "{verdict:?}");
    }
    assert_ne!(sandbox.cell("SELECT count(*) FROM runs WHERE outcome = 'unfinished'"), "0");
    sandbox.ok("hidadb run");
    sandbox.assert_same_rows(DATABASE, "clean.sqlite");
    sandbox.says(0, "hidadb run", "computed 0 targets");
    assert_eq!(sandbox.ok("ls output"), "hida.sqlite\n");
}

#[test]
fn a_long_target_goes_on_from_its_checkpoints() {
    let block = "[[hida]]\np = 5\nlevel = 37\nprecision = 12\nkeep_basis = true\n";
    let sandbox = Sandbox::new(block);
    let (mut child, _log) = start(&sandbox, "--jobs 1");
    wait_until(&sandbox, "SELECT count(*) > 0 FROM checkpoints");
    child.kill().unwrap();
    child.wait().unwrap();
    // A basis that is computed again is saved again, and so loses its row.
    let mark = "SELECT name || ' ' || rowid FROM checkpoints ORDER BY rowid";
    let saved = sandbox.cell(mark);
    sandbox.ok("hidadb run; hidadb run --db clean.sqlite");
    assert_eq!(sandbox.cell(mark), saved);
    sandbox.assert_same_rows(DATABASE, "clean.sqlite");
}

#[test]
fn a_run_admits_readers_refuses_writers_and_stops_on_a_signal() {
    for signal in ["TERM", "INT"] {
        let sandbox = Sandbox::after_run(SMALL);
        sandbox.write("endless.toml", ENDLESS);
        let (mut child, _log) = start(&sandbox, "endless.toml --jobs 1 --time-limit 2m");
        wait_until(&sandbox, "SELECT count(*) FROM attempts WHERE outcome = 'unfinished'");
        let second = sandbox.command("hidadb run").output().unwrap();
        let reader =
            sandbox.command("sqlite3 output/hida.sqlite 'SELECT min(label) FROM spaces'").output();
        sandbox.ok(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().code(), Some(3));
        assert_eq!(second.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&second.stderr).contains("another hidadb is writing"));
        assert_eq!(reader.unwrap().stdout, b"11.1.2.a\n");
        assert_eq!(sandbox.cell("SELECT outcome FROM runs ORDER BY started DESC"), "stopped");
    }
}

#[test]
fn the_time_limit_stops_a_run() {
    Sandbox::new(ENDLESS).says(3, "hidadb run --time-limit 100ms", "The same command goes on");
}

#[test]
fn a_full_disk_loses_no_finished_work() {
    let sandbox = Sandbox::new(SWEEP);
    let (_, log) = sandbox.expect(1, "ulimit -f 1200; hidadb run");
    assert!(log.contains("ended early"), "{log}");
    let finished = log.matches(" done in ").count();
    assert!(finished > 0);
    sandbox.ok("hidadb verify --depth digests");
    let stored = sandbox.cell("SELECT count(*) FROM attempts WHERE outcome = 'done'");
    assert_eq!(stored, finished.to_string());
    sandbox.ok("hidadb run; hidadb run --db clean.sqlite");
    sandbox.assert_same_rows(DATABASE, "clean.sqlite");
}

#[test]
fn a_failed_target_is_recorded_and_stops_no_other() {
    let sandbox = Sandbox::new(&format!("{SMALL}[[hida]]\np = 5\nlevel = 99991\nprecision = 50\n"));
    sandbox.says(1, "hidadb run --memory 1G", "computed 6 targets");
    let status: serde_json::Value =
        serde_json::from_str(&sandbox.ok("hidadb status --json")).unwrap();
    assert_eq!(status["failed"][0]["target"], "5.99991.2.a");
    assert!(status["failed"][0]["reason"].as_str().unwrap().contains("memory"));
    assert_eq!(status["runs"][0]["manifest"], sandbox.read("pipeline.toml"));
    assert!(status["runs"][0]["versions"]["hida.l_series"].is_u64());
}

#[test]
fn a_limit_on_the_process_bounds_the_memory_that_is_planned() {
    let sandbox = Sandbox::new("[[hida]]\np = 5\nlevel = [1, 2003]\nprecision = 3\n");
    for command in ["ulimit -v 400000; hidadb run", "ulimit -d 400000; hidadb run --memory 9G"] {
        sandbox.says(1, &format!("{command} --jobs 1"), "1 failed");
        assert_eq!(sandbox.cell("SELECT target FROM failures"), "5.2003.2.a");
        assert!(sandbox.cell("SELECT reason FROM failures").contains("it needs about"));
    }
    assert_eq!(sandbox.cell("SELECT label FROM spaces"), "5.1.2.a");
    sandbox.ok("sed -i s/2003/601/ pipeline.toml; ulimit -v 400000; hidadb run --jobs 2");
}

#[test]
fn a_target_that_kills_its_process_is_recorded_and_stops_no_other() {
    for (jobs, signal) in [(1, "ABRT"), (2, "KILL")] {
        let sandbox = Sandbox::new(
            "[[hida]]\np = 5\nlevel = [37, 389]\nprecision = 60\n[[hida]]\np = 11\nlevel = 1\n",
        );
        let (mut child, _log) = start(&sandbox, &format!("--jobs {jobs} --time-limit 2m"));
        // Two that run at once die together, and then each alone.
        for death in 1..=jobs + 1 {
            let running = "FROM attempts WHERE outcome = 'unfinished' AND target LIKE '5.%'
                           AND run = (SELECT max(started) FROM runs)";
            let at_once = if death == 1 { jobs } else { 1 };
            wait_until(
                &sandbox,
                &format!(
                    "SELECT count(*) = {at_once} AND (SELECT count(*) FROM runs) = {death} {running}"
                ),
            );
            sandbox.ok(&format!("pkill -{signal} -P {}", child.id()));
        }
        assert_eq!(child.wait().unwrap().code(), Some(1));
        let died =
            format!("SELECT count(*) FROM failures WHERE reason LIKE '%died of SIG{signal}%'");
        assert_eq!(sandbox.cell(&died), "2");
        assert_eq!(sandbox.cell("SELECT label FROM spaces"), "11.1.2.a");
    }
}

#[test]
fn a_manifest_that_is_slow_to_read_can_be_stopped_and_leaves_no_gp_behind() {
    let sandbox = Sandbox::new(
        "[[totally_real]]\nname = \"slow\"\nfield = \"x^2 - 5\"\np = 7\n\
         character = { modulus = [\"1\"], order = 1, values = [] }\n",
    );
    sandbox.write("gp", "#!/bin/sh\necho $$ > gp.new; mv gp.new gp.pid; exec sleep 600\n");
    sandbox.ok("chmod +x gp");
    let until = |test: &str| {
        sandbox.ok(&format!("for _ in $(seq 3000); do {test} && exit; sleep 0.01; done; exit 1"))
    };
    for (options, signal, status) in
        [("--time-limit 1s", "0", Some(3)), ("", "TERM", Some(3)), ("", "KILL", None)]
    {
        let script = format!("HIDADB_GP=./gp exec hidadb run {options}");
        sandbox.ok("rm -f gp.pid");
        let mut child = sandbox.command(&script).stderr(Stdio::null()).spawn().unwrap();
        until("test -e gp.pid");
        sandbox.ok(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().code(), status);
        until("! grep -qs '^State:.[RS]' /proc/$(cat gp.pid)/status");
    }
}

#[test]
fn the_nightly_script_publishes_only_when_all_is_well() {
    let sandbox = Sandbox::new(SMALL);
    let night = format!("KEEP=2 '{}' pipeline.toml site", in_repository("ops/nightly").display());
    let published = || std::fs::read_link(sandbox.path("site/current")).unwrap();
    sandbox.ok(&format!("{night}; {night}; FROM_SCRATCH=1 {night}"));
    assert_eq!(sandbox.ok("ls site/releases").lines().count(), 2);
    assert!(sandbox.read("site/current/csv/families.csv").contains("11.1.2.a.b"));
    assert!(sandbox.read("site/current/lmfdb/hf_families.txt").contains("11.1.2.a.b|"));

    let good = published();
    sandbox.write("pipeline.toml", SMALL.replace("precision = 4", "precision = 3"));
    sandbox.says(1, &format!("FROM_SCRATCH=1 {night}"), "B has less");
    sandbox.write("pipeline.toml", SMALL);
    sandbox.ok("hidadb run --db site/work.sqlite");
    sandbox.connect("site/work.sqlite").execute("UPDATE hida_l_series SET sign = 0", []).unwrap();
    sandbox.says(1, &night, "has changed");
    assert_eq!(published(), good);
    assert_eq!(sandbox.ok("ls site/releases").lines().count(), 2);
}
