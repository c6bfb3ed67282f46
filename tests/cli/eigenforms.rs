//! Eigenforms from the manifest to the views.

use crate::pari;
use crate::sandbox::{DATABASE, Sandbox, in_repository};

fn manifest(precision: u32, more: &str) -> String {
    format!("[[hida]]\np = [2, 3, 5]\nlevel = [11, 23]\nprecision = {precision}\n{more}\n")
}

#[test]
fn they_are_added_raised_sharded_and_compared_like_any_result() {
    let sandbox = Sandbox::after_run(&manifest(2, "eigenforms = [2, 3]"));
    let unsplit =
        "SELECT count(*) FROM families AS f, (SELECT 2 AS k UNION SELECT 3) WHERE new_rank
        <> (SELECT total(degree) FROM eigenforms WHERE family = f.label AND weight = k)";
    assert_eq!(sandbox.cell(unsplit), "0");
    let mu = "SELECT mu FROM eigenform_l_series WHERE eigenform = '5.11.2.a.b.2.a'";
    assert_eq!(sandbox.cell(mu), "1");

    sandbox.write("finer.toml", manifest(4, "eigenforms = \"2..3\"\ntwists = [1, -7]"));
    sandbox.ok("for i in 1 2; do hidadb run finer.toml --shard $i/2 --db $i.sqlite; done
         hidadb merge 1.sqlite 2.sqlite --db merged.sqlite");
    sandbox.ok(&format!("hidadb diff {DATABASE} merged.sqlite; hidadb run finer.toml"));
    sandbox.assert_same_rows(DATABASE, "merged.sqlite");
    sandbox.says(0, "hidadb verify --depth identities", "0 faults");

    sandbox.ok("hidadb export --where p=3 --out three");
    let labels = sandbox.ok("cut -d. -f1 three/eigenform_terms.csv | tail -n +2 | sort -u");
    assert_eq!(labels, "3\n");
}

#[test]
fn a_released_database_gains_them_and_repeats_nothing() {
    let sandbox = Sandbox::new(
        "[[hida]]\np = 3\nlevel = 11\nprecision = 1\nstages = \"families\"\neigenforms = 4",
    );
    let released = in_repository("tests/cli/data/format-1.sqlite");
    sandbox.ok(&format!("mkdir output; cp '{}' {DATABASE}", released.display()));
    let old =
        "SELECT group_concat(id || hex(digest)) FROM results WHERE stage NOT LIKE 'eigenform%'";
    let before = sandbox.cell(old);
    sandbox.ok("hidadb run");
    assert_eq!(sandbox.cell(old), before);
    // The newform 11.4.a.a has its coefficients in Q(√3).
    assert_eq!(
        sandbox.cell("SELECT degree || ramification_index || level FROM eigenforms"),
        "2211"
    );
}

#[test]
fn a_single_family_has_them_until_its_space_replaces_it() {
    let block = "[[hida]]\np = 3\nlevel = 43\nprecision = 3\neigenforms = 2\n";
    let sandbox = Sandbox::after_run(&format!("{block}families = \"c\""));
    // One of the two is the curve 43a.
    assert_eq!(sandbox.cell("SELECT group_concat(level ORDER BY label) FROM eigenforms"), "129,43");
    sandbox.says(0, "hidadb verify", "0 faults");
    sandbox.write("pipeline.toml", block);
    sandbox.ok("hidadb run; hidadb run --db whole.sqlite");
    sandbox.assert_same_rows(DATABASE, "whole.sqlite");
}

#[test]
fn the_manifest_takes_no_weights_or_weights_from_two() {
    let sandbox = Sandbox::after_run(&manifest(1, "eigenforms = []"));
    assert_eq!(sandbox.cell("SELECT count(*) FROM eigenforms"), "0");
    sandbox.write("pipeline.toml", manifest(1, "eigenforms = [1, 2]"));
    sandbox.says(2, "hidadb plan", "`eigenforms`");
}

#[test]
fn show_gives_an_eigenform_by_its_label_and_pari_computes_with_it() {
    let sandbox = Sandbox::new("");
    sandbox.says(2, "hidadb show 3.11.2.a.c.4.a", "--compute");
    // The newform 11.4.a.a has a_2 = 1 ± √3 and a_3 = −1 ∓ 4√3.
    let loaded = sandbox.ok("hidadb show 3.11.2.a.c.4.a --compute --precision 6 --format gp");
    let script = "[a2, root] = [polcoef(eigenform, n) | n <- [2, 3]];
        foreach([(a2 - 1)^2 - 3, root^2 - (3 - 4 * a2) * root + 27], z, print(valuation(lift(z), 3)))";
    assert_eq!(pari::gp(&format!("{loaded}{script}")), ["6", "6"]);

    sandbox.says(0, "hidadb show 3.11.2.A.C.4.A", "totally ramified");
    sandbox.says(0, "hidadb show 3.11.2.a.c.4.a --format latex --variable k", "\\theta");
    sandbox.says(0, "hidadb show 3.11.2.a.c.4.a --format sage", "K_theta = K['th'].quotient(");
    sandbox.says(0, "hidadb show 3.11.2.a.c.4.a --format magma", "K_theta<th> := quo<");
    let json = sandbox.ok("hidadb show 3.11.2.a.c.4.a --format json");
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let stored = sandbox.cell("SELECT coeff FROM eigenform_l_invariant_terms WHERE power = 1");
    assert_eq!(json["values"]["eigenform_L_invariant"]["coordinates"][1], stored);

    sandbox.says(0, "hidadb show 3.11.2.a.c --weight 4", "3.11.2.a.c.4.a");
    sandbox.says(0, "hidadb show 3.11.2.a.c --weight 5", "add --compute");
    for (arguments, why) in [
        ("3.11.2.a.c.4.b", "is 3.11.2.a.c.4.a"),
        ("3.11.2.a.c.5.a", "not stored"),
        ("3.11.2.a.c.1.a", "the weights 2 to"),
        ("3.11.2.a.z.4.a", "the last family"),
        ("3.11.2.a.a.4.a", "no eigenforms"),
        ("3.11.2.a.c.4.a --weight 2", "has weight 4"),
    ] {
        sandbox.says(2, &format!("hidadb show {arguments}"), why);
    }
}

#[test]
fn a_newform_in_its_own_weight_gives_its_own_eigenform() {
    let sandbox = Sandbox::new("");
    // The family of the curve 79a at 2 has another rational eigenform of the same level.
    let loaded =
        sandbox.ok("hidadb show 79.2.a.a --p 2 --weight 2 --compute --precision 4 --format gp");
    let script = "E = ellinit(\"79a1\");
        print(vecmin([valuation(polcoef(eigenform, n) - ellak(E, n), 2) | n <- [3, 5, 7, 11]]), eigenform_l_series[1][4])";
    assert_eq!(pari::gp(&format!("{loaded}{script}")), ["48"]);
}
