//! `hidadb query NAME`, and the wide view on which many saved queries rest.

use crate::sandbox::{Sandbox, in_repository};

#[test]
fn every_saved_query_runs_by_its_name() {
    let sandbox = Sandbox::after_run("[[hida]]\np = 5\nlevel = 11\nprecision = 3\n");
    let file = std::fs::read_to_string(in_repository("schema/queries.sql")).unwrap();
    let listing = sandbox.expect(2, "hidadb query lamda_by_prime").1;
    assert!(listing.contains("the nearest is lambda_by_prime"), "{listing}");
    for query in file.split("\n\n").skip(1) {
        let name = query[3..].split_once(':').unwrap().0;
        let slots = [(":family", "5.11.2.a.a"), (":p ", "5")].into_iter();
        let value = slots.filter(|(slot, _)| query.contains(slot)).map(|slot| slot.1).next();
        sandbox.ok(&format!("hidadb query {name} {}", value.unwrap_or_default()));
        assert!(listing.contains(&format!("\n  {name} ")), "{name} is not listed");
    }
    // The curve 11a has a point of order 5, and a_2 = −2.
    sandbox.says(0, "hidadb query Eisenstein-Congruences --format csv", "5.11.2.a.b,5,11,2,1,2");
    sandbox.says(0, "hidadb query q_expansion 5.11.2.A.B --format csv", "1,2,123,3");
    sandbox.says(2, "hidadb query q_expansion", "`hidadb query q_expansion FAMILY`");
    sandbox.says(2, "hidadb query ranks_by_prime 5", "`hidadb query ranks_by_prime`");
    sandbox.says(2, "hidadb query SELECT 1", "Put a statement in quotes");
    sandbox.says(2, "hidadb query 'SELECT 1' 2", "put a statement in quotes");
    let quoted = sandbox.ok("hidadb query --format csv q_expansion \"' OR 1 --\"");
    assert_eq!(quoted.lines().count(), 1);
}

/// At p = 5, the curve 37a has λ = 1 and sign −1, and the curve 32a has complex multiplication.
#[test]
fn the_wide_view_has_each_family_once_with_its_invariants() {
    let sandbox = Sandbox::after_run(
        "[[hida]]\np = 5\nlevel = [32, 37]\nbranches = \"central\"\ntwists = [1, -3]\nprecision = 4\n",
    );
    let count = |view: &str| sandbox.cell(&format!("SELECT count(*) FROM {view}"));
    assert_eq!(count("family_overview"), count("families"));
    assert_eq!(
        sandbox.cell("SELECT group_concat(family) FROM family_overview WHERE cm"),
        "5.32.2.a.c"
    );
    let sql = "SELECT concat_ws(' ', p, level, lambda, central_order, cm, embedding_dimension)
               FROM family_overview WHERE family = '5.37.2.a.d'";
    assert_eq!(sandbox.cell(sql), "5 37 1 1 0 2");
    let new = count("family_overview WHERE new_rank > 0 AND new_rank = cuspidal_rank");
    let table = sandbox.ok("hidadb query greenberg_by_class --format csv");
    let row =
        table.lines().nth(1).unwrap().trim().split(',').map(|cell| cell.parse::<u32>().unwrap());
    assert_eq!(row.skip(2).sum::<u32>(), 2 * new.parse::<u32>().unwrap(), "{table}");

    // A released database has no later results, and gives the λ that its digits show.
    let released = in_repository("tests/cli/data/format-1.sqlite");
    let sql = "SELECT lambda, cm FROM family_overview WHERE family = '11.1.2.a.b'";
    let script = format!(
        "cp '{}' old.sqlite; hidadb query --db old.sqlite --format csv \"{sql}\"",
        released.display()
    );
    assert_eq!(sandbox.ok(&script).lines().nth(1), Some("1,"));
}
