//! Running again after the manifest or the program has changed.

use crate::sandbox::{DATABASE, Sandbox};

const DELTA: &str = "[[hida]]\np = 11\nlevel = 1\nhecke_bound = 3\n";

/// Runs `manifest`, and names the results that were written. A trigger sees each one.
fn written_by(sandbox: &Sandbox, manifest: &str) -> String {
    sandbox
        .connect(DATABASE)
        .execute_batch(
            "CREATE TABLE IF NOT EXISTS log (line); DELETE FROM log;
             CREATE TRIGGER IF NOT EXISTS watch AFTER INSERT ON results BEGIN
               INSERT INTO log VALUES (new.stage || new.parameters || ' ' || new.prec);
             END",
        )
        .unwrap();
    sandbox.write("pipeline.toml", format!("{DELTA}{manifest}"));
    sandbox.ok("hidadb run");
    sandbox.cell("SELECT ifnull(group_concat(line, ', ' ORDER BY line), '') FROM log")
}

#[test]
fn only_what_changed_is_computed_and_nothing_is_lowered() {
    let sandbox = Sandbox::after_run(&format!("{DELTA}precision = 5"));
    let before = sandbox.rows(DATABASE);
    assert_eq!(written_by(&sandbox, "precision = 3\nq_terms = 5\nstages = \"q_expansions\""), "");
    assert!(sandbox.rows(DATABASE) == before);
    assert_eq!(
        written_by(&sandbox, "precision = 3\ntwists = -4"),
        "family_iwasawa[0, -4] 3, l_series[0, -4] 3, l_vector[0, -4] 3"
    );
    assert_eq!(written_by(&sandbox, "precision = 3\nq_terms = 40"), "q_expansions[] 5");
    assert_eq!(
        written_by(&sandbox, "precision = 6\nq_terms = 5\nstages = \"q_expansions\""),
        "characteristic_series[11] 6, characteristic_series[2] 6, characteristic_series[3] 6, \
         families[] 6, q_expansions[] 6"
    );
    assert_eq!(sandbox.cell("SELECT max(n) || ' ' || max(prec) FROM q_expansion_terms"), "40 6");
    assert_eq!(sandbox.cell("SELECT count(*) FROM l_series"), "2");
    sandbox.ok("hidadb verify");
}

#[test]
fn a_new_version_of_a_stage_recomputes_that_stage_to_its_stored_precision() {
    let sandbox = Sandbox::after_run(&format!("{DELTA}precision = 5"));
    let age = "UPDATE results SET version = version - 1 WHERE stage = 'l_invariants'";
    sandbox.connect(DATABASE).execute(age, []).unwrap();
    sandbox.says(0, "hidadb plan", "l_invariants");
    assert_eq!(written_by(&sandbox, "precision = 4"), "l_invariants[] 5");
}

#[test]
fn a_kept_basis_serves_later_twists() {
    let sandbox = Sandbox::after_run(&format!("{DELTA}precision = 5\nkeep_basis = true"));
    let bases = "SELECT count(*) || ' ' || max(rowid) FROM checkpoints WHERE kept";
    let kept = sandbox.cell(bases);
    assert_eq!(
        written_by(&sandbox, "precision = 5\ntwists = [1, 5]"),
        "family_iwasawa[0, 5] 5, l_series[0, 5] 5, l_vector[0, 5] 5"
    );
    // A basis that was computed again would have been saved again, in a new row.
    assert_eq!(sandbox.cell(bases), kept);

    sandbox
        .write("fresh.toml", format!("{DELTA}precision = 5\nkeep_basis = true\ntwists = [1, 5]"));
    sandbox.ok("hidadb run fresh.toml --db fresh.sqlite");
    sandbox.assert_same_rows(DATABASE, "fresh.sqlite");
    assert!(sandbox.rows(DATABASE)["ordinary_basis_terms.csv"].lines().count() > 1);
}
