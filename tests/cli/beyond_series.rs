//! λ of a family and its L-vectors, as they are stored and shown.

use crate::pari;
use crate::sandbox::Sandbox;

const SPACES: &str = "[defaults]\nprecision = 5\n[[hida]]\np = 2\nlevel = [7, 13]\n\
    [[hida]]\np = 5\nlevel = 11\ncharacter = [\"11.a\", \"11.c\"]\n[[hida]]\np = 7\nlevel = 1";

#[test]
fn a_database_with_the_series_alone_gains_the_rest_and_keeps_its_results() {
    let sandbox = Sandbox::after_run(SPACES);
    let strip = "DELETE FROM hida_family_iwasawa; DELETE FROM hida_l_vectors;
                 DELETE FROM results WHERE stage IN ('family_iwasawa', 'l_vector');
                 CREATE TRIGGER again BEFORE INSERT ON hida_l_series BEGIN SELECT raise(FAIL, 'again'); END";
    sandbox.ok("cp output/hida.sqlite old.sqlite");
    sandbox.connect("old.sqlite").execute_batch(strip).unwrap();
    sandbox.says(0, "hidadb plan --db old.sqlite", "l_vector");
    sandbox.ok("hidadb run --db old.sqlite; hidadb verify --db old.sqlite");
    sandbox.assert_same_rows("old.sqlite", "output/hida.sqlite");

    sandbox.ok("sed -i 's/precision = 5/precision = 1/' pipeline.toml; hidadb run --db low.sqlite");
    sandbox.says(0, "hidadb diff low.sqlite output/hida.sqlite --no-loss", "0 differ");
    let without = "SELECT count(*) FROM l_series LEFT JOIN l_vectors USING (family, branch, twist)
                   WHERE (status = 'ok') = (rank IS NOT NULL)";
    assert_eq!(sandbox.cell(without), "0");
}

#[test]
fn a_family_whose_only_series_is_a_vector_verifies() {
    Sandbox::after_run("[[hida]]\np = 2\nlevel = 7\nprecision = 3\nstages = \"l_series\"")
        .ok("hidadb verify");
}

#[test]
fn show_states_each_lambda_and_writes_the_vectors_for_programs() {
    let sandbox = Sandbox::after_run(SPACES);
    let text = |label: &str| sandbox.ok(&format!("hidadb show {label}")).replace('\n', " ");
    assert!(text("2.13.2.a.b").contains("lambda of half of it"));
    assert!(text("5.11.2.a.b").contains("congruent to a boundary symbol"));
    assert!(text("5.11.2.c.b").contains("L_p(omega^0; W, T)[0, z^3] ="));

    let gp = |label: &str, script: &str| {
        pari::gp(&(sandbox.ok(&format!("hidadb show {label} --format gp")) + script))
    };
    assert_eq!(gp("2.13.2.a.b", "print(family_iwasawa)"), ["[[0, 1, 1, 1]]"]);
    let stored = sandbox.cell(
        "SELECT coeff FROM l_vector_terms WHERE family = '5.11.2.c.b'
         AND (path, power, w_power, t_power) = ('1/2', 2, 1, 0)",
    );
    let script = "print([g == polcyclo(5), lift(polcoef(polcoef(L_0_1_from_1_2_z2, 1, W), 0, T))])";
    assert_eq!(gp("5.11.2.c.b", script), [format!("[1, {stored}]")]);
    for format in ["sage", "magma", "json"] {
        sandbox.says(0, &format!("hidadb show 2.7.2.a.a --format {format}"), "L_0_1_from_0");
    }
    sandbox.says(0, "hidadb show 2.7.2.a.a --format latex", "L_{p}(\\omega^{0}; W, T)[0] =");
}
