//! Older processors than the one that built the program.
#![cfg(target_arch = "x86_64")]

use crate::sandbox::{DATABASE, PROGRAM, Sandbox, every_kind};

/// A second process would run outside the emulator.
fn on(processor: &str, arguments: &str) -> String {
    format!("HIDADB_SUPERVISOR=none qemu-x86_64 -cpu {processor} '{PROGRAM}' {arguments}")
}

#[test]
fn the_first_processor_with_avx2_computes_the_same_rows() {
    let sandbox = Sandbox::after_run(every_kind());
    sandbox.ok(&on("Haswell", "run --db old.sqlite"));
    sandbox.assert_same_rows(DATABASE, "old.sqlite");
}

#[test]
fn a_processor_without_avx2_gets_a_message() {
    let sandbox = Sandbox::new(every_kind());
    for (processor, command) in [("IvyBridge", "plan"), ("core2duo", "run")] {
        let (_, message) = sandbox.expect(2, &on(processor, command));
        assert!(message.contains("too old") && message.contains("AVX2"), "{message}");
    }
    assert!(!sandbox.path("output").exists());
}
