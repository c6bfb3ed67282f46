//! Runs the functions of `oracle.gp`.

use std::io::Write;
use std::process::{Command, Stdio};

use hidadb::classical::Space;
use hidadb::flint::Integer;

/// The rows that `function` prints for a space and further `arguments`.
pub fn rows(function: &str, space: &Space, arguments: &str) -> Vec<Vec<Integer>> {
    let index = space.orbit().character().conrey_index();
    let call = format!("{function}({}, {}, {index}, {arguments});", space.level(), space.weight());
    let mut gp = Command::new("gp")
        .args(["-q", "-f", "-D", "nbthreads=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("these tests need PARI's gp");
    writeln!(gp.stdin.take().unwrap(), "{}\n{call}", include_str!("oracle.gp")).unwrap();
    let output = gp.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(errors.lines().all(|line| line.contains("Warning")), "{call} {errors}");
    let integers = |line: &str| line.split(' ').map(|word| word.parse().expect(&call)).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(integers).collect()
}
