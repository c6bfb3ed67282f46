//! The stage `hecke_algebras`, as a user meets it.

use crate::sandbox::{Sandbox, in_repository};

const ALONE: &str = "[[hida]]\np = 3\nlevel = 28\nprecision = 3\nstages = \"hecke_algebras\"\n";

/// The labels are from PARI's classical forms of the levels that divide 28.
#[test]
fn the_residual_family_is_named_whether_or_not_it_is_stored() {
    let sandbox = Sandbox::after_run(ALONE);
    let sql = "SELECT group_concat(residual, ' ' ORDER BY family) FROM hecke_algebras
               WHERE family LIKE '3.28.%'";
    let expected = "3.14.2.a.c 3.7.2.a.b 3.14.2.a.b 3.14.2.a.b 3.14.2.a.c 3.7.2.a.b";
    assert_eq!(sandbox.cell(sql), expected);
    sandbox.write("more.toml", "[[hida]]\np = 3\nlevel = [7, 10, 14, 28]\nprecision = 1\n");
    sandbox.ok("hidadb run more.toml --db more.sqlite; hidadb diff more.sqlite output/hida.sqlite");
    sandbox.ok("hidadb merge more.sqlite; hidadb verify --depth fresh");
    assert_eq!(sandbox.cell(sql), expected);
}

#[test]
fn a_released_database_gains_the_algebras_and_keeps_its_results() {
    let sandbox = Sandbox::new(
        "[[hida]]\np = 3\nlevel = 11\nprecision = 2\nstages = \"hecke_algebras\"\nhecke_bound = 2\n",
    );
    let released = in_repository("tests/cli/data/format-1.sqlite");
    sandbox.ok(&format!("mkdir output; cp '{}' output/hida.sqlite", released.display()));
    let sql = "SELECT group_concat(id || hex(digest)) FROM results WHERE stage <> 'hecke_algebras'";
    let before = sandbox.cell(sql);
    sandbox.ok("hidadb run; hidadb verify --depth identities");
    assert_eq!(sandbox.cell(sql), before);
    assert_eq!(sandbox.cell("SELECT family FROM hecke_algebras"), "3.11.2.a.c");
}

#[test]
fn show_says_what_each_algebra_is() {
    let sandbox = Sandbox::after_run(&format!(
        "{ALONE}[[hida]]\np = 3\nlevel = [11, 70]\nprecision = 3\nstages = \"hecke_algebras\"\n\
         [[hida]]\np = 3\nlevel = 23\nweight_class = 3\ncharacter = \"23.b\"\nprecision = 3\n"
    ));
    for (label, text) in [
        (
            "3.11.2.a.c",
            "is regular: it has one smooth branch, which covers the weight disc 2 times",
        ),
        ("3.11.2.a.c", "absolutely irreducible"),
        ("3.28.2.a.a", "singular hypersurface"),
        ("3.28.2.a.a", "Its old and new forms lie on different components"),
        ("3.13.2.c.b", "for a ramified extension O of Z_3"),
        ("7.24.2.a.a", "the algebra is then not reduced"),
        ("2.21.2.c.a", "ordinary cusp forms with this character"),
        ("3.28.2.a.a", "first occurs in the family 3.14.2.a.c"),
        ("3.70.2.a.f", "its Gorenstein defect is 1"),
        ("3.70.2.a", "not Gorenstein"),
        ("3.23.3.b.a", "All the new forms have complex multiplication by Q(sqrt(-23))"),
    ] {
        sandbox.says(0, &format!("hidadb show {label} --compute --precision 3"), text);
    }
    // In rank two, the discriminant of T_2 on the pivots 1 and 2 is that of the algebra.
    let script = "hidadb show 3.11.2.a.c --format gp > family.gp
                  echo 'print(disc_algebra == disc_cuspidal_2, hecke_algebras[1][1..3])' | gp -q family.gp";
    assert_eq!(sandbox.ok(script).trim(), "1[\"regular\", 2, 0]");
    for format in ["sage", "magma", "json"] {
        sandbox.says(0, &format!("hidadb show 3.11.2.a.c --format {format}"), "disc_algebra");
    }
    sandbox.says(0, "hidadb show 3.11.2.a.c --format latex", "\\mathrm{disc}(\\mathrm{algebra})");
}

#[test]
fn the_central_branches_follow_the_weight_class() {
    let sandbox = Sandbox::after_run(
        "[[hida]]\np = [2, 7]\nlevel = 15\nweight_class = \"all\"\nbranches = \"Central\"\nprecision = 2\n\
         [[hida]]\np = 5\nlevel = 7\nweight_class = 3\ncharacter = \"7.b\"\nbranches = \"central\"\nprecision = 2\n",
    );
    let sql = "SELECT group_concat(space || ':' || branch, ' ' ORDER BY space, branch) FROM
                 (SELECT DISTINCT space, branch FROM l_series JOIN families ON label = family)";
    assert_eq!(
        sandbox.cell(sql),
        "2.15.2.a:0 2.15.2.a:1 7.15.2.a:0 7.15.2.a:3 7.15.4.a:1 7.15.4.a:4 7.15.6.a:2 7.15.6.a:5"
    );
    sandbox.says(0, "hidadb plan", "no branch is central in an odd weight");
    sandbox.write(
        "pipeline.toml",
        "[[hida]]\np = 7\nlevel = 15\nweight_class = 4\nbranches = [0, \"central\", 7]\nprecision = 2\n",
    );
    sandbox.ok("hidadb run");
    assert!(sandbox.cell(sql).contains("7.15.2.a:3 7.15.4.a:0 7.15.4.a:1 7.15.4.a:4 7.15.6.a:2"));
    sandbox.write("pipeline.toml", "[[hida]]\np = 5\nlevel = 1\nbranches = \"centre\"\n");
    sandbox.says(2, "hidadb plan", "\"central\"");
}
