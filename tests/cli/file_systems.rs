//! File systems without locks or shared memory, as clusters have.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::{DATABASE, SMALL, Sandbox, in_repository};
use crate::sharing::{finish, open_query};

/// The variables that take these system calls away from a command.
fn without(sandbox: &Sandbox, calls: &str) -> String {
    let source = in_repository("tests/cli/data/cluster_file_system.c");
    sandbox.ok(&format!("cc -shared -fPIC -o cluster.so '{}'", source.display()));
    format!("LACKS={calls} LD_PRELOAD=./cluster.so")
}

#[test]
fn a_run_is_killed_goes_on_and_merges_there_as_anywhere() {
    for calls in ["flock", "mmap", "flock,fcntl,mmap"] {
        let sandbox = Sandbox::new(SMALL);
        sandbox.ok("hidadb run --db clean.sqlite");
        sandbox.write(
            "long.toml",
            "[[hida]]\np = 5\nlevel = \"11..400\"\nprecision = 2\nmax_np = 400\n",
        );
        let lacking = without(&sandbox, calls);
        let mut command =
            sandbox.command(&format!("{lacking} exec hidadb run long.toml -j 1 --db killed"));
        let mut writer = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(writer.stderr.take().unwrap()).lines();
        assert!(log.any(|line| line.unwrap().contains(" done in ")), "{calls}");
        let worker = sandbox.ok(&format!("pgrep -P {}", writer.id()));
        sandbox.ok(&format!("kill -STOP {worker}"));
        sandbox.expect(2, &format!("{lacking} hidadb run --db killed"));
        writer.kill().unwrap();
        writer.wait().unwrap();
        log.for_each(drop);
        sandbox.ok(&format!(
            "export {lacking}; hidadb run --db killed; hidadb verify --db killed --depth digests
             hidadb run --shard 1/2; hidadb run --shard 2/2; hidadb merge output/shard*"
        ));
        sandbox.assert_same_rows(DATABASE, "clean.sqlite");
        assert_eq!(
            sandbox.ok("ls killed* output/hida*"),
            "killed\noutput/hida.sqlite\n",
            "{calls}"
        );
    }
}

#[test]
fn without_any_locks_readers_and_writers_still_keep_apart() {
    let sandbox = Sandbox::after_run(SMALL);
    let lacking = without(&sandbox, "flock,fcntl,mmap");
    sandbox.connect(DATABASE).execute_batch("PRAGMA journal_mode = WAL").unwrap();
    let query = open_query(&sandbox, &lacking);
    sandbox.says(3, &format!("{lacking} hidadb run --time-limit 1500ms"), "Waiting");
    finish(query);
    sandbox.write("output/hida.sqlite-lock", "1 on another-node\n");
    for command in ["status", "run"] {
        sandbox.says(
            2,
            &format!("{lacking} hidadb {command}"),
            "process 1 on another-node is using",
        );
    }
    sandbox.ok(&format!("rm output/hida.sqlite-lock; {lacking} hidadb run"));
}
