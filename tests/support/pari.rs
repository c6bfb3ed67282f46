//! PARI/GP as an oracle.

use std::io::Write;
use std::process::{Command, Stdio};

/// The lines that a GP script prints. Any error in it is a panic.
pub fn gp(script: &str) -> Vec<String> {
    let mut child = Command::new("gp")
        .args(["-q", "-f", "-D", "parisizemax=4G", "-D", "debugmem=0", "-D", "nbthreads=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("gp is missing: install pari-gp and pari-elldata, as `make test` does");
    let (mut input, script) = (child.stdin.take().unwrap(), format!("{script}\n"));
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && errors.trim().is_empty(), "gp failed: {errors}");
    writer.join().unwrap().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}
