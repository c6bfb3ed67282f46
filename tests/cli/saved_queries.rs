//! `hidadb query NAME`, and the wide view on which many saved queries rest.

use crate::sandbox::{DATABASE, Sandbox, in_repository};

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

/// The rows of a saved query as CSV, without the headings.
fn rows_of(sandbox: &Sandbox, name: &str) -> Vec<String> {
    let table = sandbox.ok(&format!("hidadb query {name} --format csv"));
    table.lines().skip(1).map(|line| line.trim().to_owned()).collect()
}

/// A manifest's block for one family of trivial character.
fn family(label: &str, other_keys: &str) -> String {
    let [p, level, class, _, letters] = label.split('.').collect::<Vec<_>>()[..] else {
        panic!("{label} is not a family");
    };
    format!(
        "[[hida]]\np = {p}\nlevel = {level}\nweight_class = {class}\nfamilies = [\"{letters}\"]\n\
         {other_keys}\n"
    )
}

/// Dummit and others find the order 1 for 11.1.2.a.b (Example 5.13). The rest is from PARI.
/// 2.13.2.a.b holds 26a and 26b, which have rank 0, and only 26b is split at 2: the orders are 0 and 1.
/// 2.71.2.a.b holds 142a, which has rank 1 and is split at 2, so its series has a double zero.
#[test]
fn the_eigenforms_of_weight_two_prove_greenbergs_conjecture_unless_one_has_a_double_zero() {
    let manifest =
        |keys| ["11.1.2.a.b", "2.13.2.a.b", "2.71.2.a.b"].map(|f| family(f, keys)).concat();
    let sandbox = Sandbox::after_run(&manifest("precision = 8"));
    let left = ["2.13.2.a.b,0,ok,2,2", "2.71.2.a.b,0,no_multiplicity_one,4,4"];
    assert_eq!(rows_of(&sandbox, "greenberg_left"), left);

    sandbox.write("pipeline.toml", manifest("precision = 8\neigenforms = 2"));
    sandbox.ok("hidadb run");
    assert_eq!(rows_of(&sandbox, "greenberg_left"), left[1..]);
    assert_eq!(
        rows_of(&sandbox, "greenberg_proofs"),
        ["no series,1,0,2.71.2.a.b", "open at 2,1,1,2.13.2.a.b", "order 1,1,0,11.1.2.a.b"]
    );
}

/// Example 5.11 of Dummit and others.
#[test]
fn the_l_invariants_of_the_paper_are_counted_by_their_zeros() {
    let manifest = ["5.19.2.a.a", "5.19.2.a.c", "11.1.2.a.b"].map(|f| family(f, "precision = 4"));
    let sandbox = Sandbox::after_run(&manifest.concat());
    assert_eq!(rows_of(&sandbox, "l_invariants_by_lambda"), ["0,2,11.1.2.a.b", "1,1,5.19.2.a.c"]);
}

/// 3.11.2.a.c ramifies at W = 30060 modulo 3^11 alone (Dummit and others, Example 5.7). PARI's form of
/// weight one and level 275 is induced from Q(√5), where 11 splits, so its family meets its own twist.
#[test]
fn a_family_ramifies_in_weight_one_at_a_form_with_real_multiplication() {
    let manifest = ["3.11.2.a.c", "11.25.6.a.a", "11.1.2.a.b"].map(|f| family(f, "precision = 12"));
    let sandbox = Sandbox::after_run(&manifest.concat());
    assert_eq!(rows_of(&sandbox, "ramified_in_weight_one"), ["11.25.6.a.a,9"]);
    assert_eq!(
        rows_of(&sandbox, "new_algebra_shapes"),
        ["0,regular,2,2,3.11.2.a.c", "0,etale,1,0,11.1.2.a.b"]
    );
}

/// In PARI, the curves of 13.37.2.a.e and 5.37.2.a.d, both 37a, have λ = 3 and 1 and a_p = −2. The
/// periods of Δ are units at 13. The curve 11a has a_11 = 1, and at 5 it has μ = 1 and a point of order 5.
#[test]
fn mu_and_lambda_of_families_are_counted_and_held_to_their_parity() {
    let labels = ["13.37.2.a.e", "5.37.2.a.d", "13.1.12.a.a", "11.1.2.a.b", "5.11.2.a.b"];
    let sandbox = Sandbox::after_run(&labels.map(|f| family(f, "precision = 10")).concat());
    assert_eq!(
        rows_of(&sandbox, "mu_by_reducibility"),
        ["0,0,mu = 0,4,11.1.2.a.b", "0,1,zero modulo m,1,5.11.2.a.b"]
    );
    assert_eq!(
        rows_of(&sandbox, "lambda_against_random"),
        ["0,0,13,1,0,0.1,0,0.0", "0,1,5,1,0,0.2,0,0.0", "0,1,13,1,1,0.1,0,0.0"]
    );
    assert_eq!(rows_of(&sandbox, "wrong_parity"), [""; 0]);
    let fault = "UPDATE hida_family_iwasawa SET lambda = 2 WHERE family = '13.37.2.a.e'";
    sandbox.connect(DATABASE).execute(fault, []).unwrap();
    assert_eq!(rows_of(&sandbox, "wrong_parity"), ["13.37.2.a.e,0,2,1"]);
}

/// PARI's `ellpadiclambdamu` gives (λ, μ) = (0, 1) and (0, 0) for 11a1, and (1, 0) and (3, 0) for 37a1.
#[test]
fn mu_and_lambda_of_curves_are_counted() {
    let sandbox = Sandbox::after_run(
        "[[curve]]\ncurve = [\"11a1\", \"37a1\"]\np = [5, 13]\nseries = false\n",
    );
    assert_eq!(rows_of(&sandbox, "curve_lambda_by_prime"), ["5,2,0,0,1,37a1", "13,2,1,0,3,37a1"]);
    assert_eq!(rows_of(&sandbox, "curves_with_mu"), ["11a1,1,5,ordinary,1,,"]);
}

/// In PARI, level 21 has one form of weight 2 with a cubic character modulo 7, and its a_3 is a unit.
/// Its field Q(√−3) ramifies at 3. Its a_2 is a unit there, and that of an Eisenstein series is not.
#[test]
fn only_the_families_with_a_character_are_counted_as_such() {
    let sandbox = Sandbox::after_run(
        "[[hida]]\np = 3\nlevel = 7\nweight_class = 2\ncharacter = \"all\"\nprecision = 3\n",
    );
    let rows = rows_of(&sandbox, "families_with_character");
    let cells: Vec<_> = rows[0].split(',').collect();
    assert_eq!((rows.len(), &cells[..2], &cells[4..6]), (1, &["0", "1"][..], &["0", "0"][..]));
}
