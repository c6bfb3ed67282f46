//! Classical targets through the program, and their meeting with Hida families.

use crate::sandbox::{Sandbox, in_repository};

const BOTH: &str = "[[hida]]\np = 5\nlevel = [11, 37]\nprecision = 4\nstages = \"q_expansions\"\n\
    [[classical]]\nlevel = [11, 37, 55]\nweight = [2, 6]\nprimes = [2, 5]\n";

fn query(sandbox: &Sandbox, sql: &str) -> Vec<String> {
    sandbox.write("query.sql", sql);
    sandbox
        .ok("hidadb query --format csv - < query.sql")
        .lines()
        .skip(1)
        .map(String::from)
        .collect()
}

#[test]
fn shards_threads_and_separate_runs_give_the_same_rows() {
    let sandbox = Sandbox::after_run(BOTH);
    let (hida, classical) = BOTH.split_at(BOTH.find("[[classical]]").unwrap());
    sandbox.write("hida.toml", hida);
    sandbox.write("classical.toml", classical);
    sandbox.write("less.toml", classical.replace("[2, 5]", "[2]\nq_terms = 4"));
    sandbox.ok("for i in 1 2 3; do hidadb run --shard $i/3 --jobs 1; done
        hidadb merge output/shard-*.sqlite --db shards.sqlite
        for m in less hida classical; do hidadb run $m.toml --db steps.sqlite; done
        hidadb run hida.toml --db h.sqlite; hidadb run classical.toml --db c.sqlite
        hidadb merge h.sqlite c.sqlite --db apart.sqlite");
    let whole = sandbox.rows("output/hida.sqlite");
    assert!(whole["family_newforms.csv"].lines().count() > 10);
    for other in ["shards.sqlite", "steps.sqlite", "apart.sqlite"] {
        assert!(sandbox.rows(other) == whole, "{other}");
    }
    sandbox.says(0, "hidadb run", "computed 0 targets");
    sandbox.says(
        0,
        "hidadb export --format lmfdb --out site; cat site/cf_newforms.txt",
        "37.2.a.a|37.2.a|37|2|1|{1,-2,-3,2,-2,",
    );
}

#[test]
fn newforms_lie_in_the_families_that_the_theory_names() {
    let sandbox = Sandbox::after_run(
        "[defaults]\ncharacter = \"all\"\n\
         [[hida]]\np = \"2..7\"\nlevel = \"1..14\"\nweight_class = \"all\"\nmax_np = 42\n\
         precision = 3\nhecke_bound = 3\nstages = \"q_expansions\"\n\
         [[classical]]\nlevel = \"1..14\"\nweight = \"2..8\"\nprimes = [2, 3]\n\
         [[classical]]\nlevel = \"15..42\"\nweight = \"2..3\"\nprimes = [2, 3]\n",
    );
    let count =
        |sql: &str| sandbox.cell(&format!("SELECT count(*) FROM {sql}")).parse::<u32>().unwrap();
    // A rational form lies in a family of its own tame level exactly if it is ordinary.
    let rational = "newforms AS f JOIN classical_spaces AS c ON c.label = f.space
        JOIN (SELECT DISTINCT p FROM spaces) JOIN newform_traces AS t ON t.newform = f.label AND n = p
        WHERE f.dim = 1 AND c.level <= 14 AND c.level * p <= 42";
    let is_linked = "(f.label, p) IN (SELECT newform, p FROM family_newforms)";
    assert!(count(&format!("{rational} AND {is_linked}")) > 20);
    assert_eq!(count(&format!("{rational} AND (trace % p <> 0) <> ({is_linked})")), 0);
    // It is then congruent to a family of rank one, away from the level.
    let congruences = "family_newforms AS l JOIN families AS f ON f.label = l.family
        JOIN spaces AS s ON s.label = f.space JOIN newforms AS g ON g.label = l.newform
        CROSS JOIN q_expansion_terms AS a ON a.family = l.family AND w_power = 0
        CROSS JOIN newform_traces AS t ON t.newform = l.newform AND t.n = a.n
        WHERE f.cuspidal_rank = 1 AND g.dim = 1 AND a.n IN (s.p, 17, 19, 23, 29)";
    assert!(count(congruences) > 100);
    assert_eq!(count(&format!("{congruences} AND (coeff - trace) % s.p <> 0")), 0);
    // Each family of cusp forms holds a newform of level dividing N in a weight from 3 to 8.
    let unlinked = "families WHERE cuspidal_rank > 0 AND label NOT IN
        (SELECT family FROM family_newforms WHERE weight > 2 AND level % p > 0)";
    assert_eq!(count(unlinked), 0);
    // A character at p moves the weight class.
    assert!(
        count(
            "family_newforms JOIN families ON label = family WHERE weight = 2 AND space LIKE '7.%.4.%'"
        ) > 0
    );
    sandbox.says(0, "hidadb verify", "0 faults");
}

/// One orbit is the whole space, so it meets every family of level one and the old families above.
#[test]
fn a_form_of_high_weight_is_linked() {
    let sandbox = Sandbox::after_run(
        "[[hida]]\np = [3, 13]\nlevel = [1, 2]\nweight_class = 12\nprecision = 2\n\
         [[classical]]\nlevel = 1\nweight = [12, 600]\nprimes = []\nq_terms = 1\n",
    );
    let of = |form| {
        query(
            &sandbox,
            &format!("SELECT family FROM family_newforms WHERE newform = '{form}' ORDER BY 1"),
        )
    };
    let old = query(
        &sandbox,
        "SELECT label FROM families WHERE cuspidal_rank > iif(space LIKE '%.1.%', 0, new_rank) ORDER BY 1",
    );
    assert!(old.len() >= 2);
    assert_eq!([of("1.12.a.a"), of("1.600.a.a")], [old.clone(), old]);
}

#[test]
fn show_finds_the_family_of_a_newform() {
    let sandbox = Sandbox::new(BOTH);
    sandbox.says(0, "hidadb show 1.12.a.a --p 11", "in the Hida family 11.1.2.a.b.");
    // The ordinary conjugate of the form of X_1(13) is congruent to Δ.
    sandbox.says(0, "hidadb show 1.12.a.a --p 13", "in the Hida family 13.1.12.a.");
    let family = |form: &str| {
        let shown = sandbox.ok(&format!("hidadb show {form} --p 13"));
        shown.split_whitespace().find(|word| word.starts_with("13.1.")).map(String::from)
    };
    assert_eq!(family("13.2.e.a"), family("1.12.a.a"));
    sandbox.says(0, "hidadb show 37.2.a.b --p 5", "ordinary at no prime above 5");
    sandbox.says(2, "hidadb show 37.2.a.c --p 5", "the last one in 37.2.a is 37.2.a.b");
    sandbox.says(2, "hidadb show 37.2.a.a --p 6", "must be prime");
    sandbox.says(2, "hidadb show 37.2.a", "add --compute to compute 37.2.a");
    sandbox.ok("hidadb run");
    let family = sandbox.cell("SELECT family FROM family_newforms WHERE newform = '37.2.a.a'");
    let shown = sandbox.ok("hidadb show 37.2.a.a --p 5 --weight 2");
    assert!(
        shown.contains(&family) && shown.contains("(-2 + O(5^4))*q^2 + (-3 + O(5^4))*q^3"),
        "{shown}"
    );
    sandbox.says(0, "hidadb show 37.2.a.a", "f = q - 2*q^2 - 3*q^3 + 2*q^4");
    sandbox.says(0, "hidadb show 37.2.a", "x^2 + 2*x");
    sandbox.says(0, "hidadb show 1.24.a --compute --format gp > s.gp; echo 'poldisc(charpoly_new_2) / 576' | gp -q s.gp", "144169");
}

#[test]
fn verify_compares_families_with_stored_classical_spaces() {
    let sandbox = Sandbox::after_run(BOTH);
    sandbox.says(0, "hidadb verify", "0 faults");
    sandbox.ok("sqlite3 output/hida.sqlite \"UPDATE classical_polynomials
        SET coefficients = json_set(coefficients, '\\$[0]', (coefficients ->> 0) + 25)
        WHERE space = '11.6.a' AND ell = 2 AND part = 'cuspidal'\"");
    sandbox.says(
        1,
        "hidadb verify 5.11.2.a",
        "cuspidal polynomial of T_2 is no factor of that of 11.6.a",
    );
    sandbox.says(1, "hidadb verify 11.6.a", "wrong modulo a fresh prime");
    sandbox.says(1, "hidadb verify 11.6.a --depth identities", "do not divide each other");
}

/// PARI's slopes confirm the failure in level 14. The other weights must give no false one.
#[test]
fn the_saved_query_finds_a_failure_of_gouvea_and_mazur() {
    let sandbox = Sandbox::after_run(
        "[defaults]\nprimes = 5\nnewforms = false\n\
         [[classical]]\nlevel = 14\nweight = [2, 6, 26]\n[[classical]]\nlevel = 1\nweight = \"2..120\"\n",
    );
    let saved = std::fs::read_to_string(in_repository("schema/queries.sql")).unwrap();
    let sql = saved.split("\n\n").find(|text| text.starts_with("-- gouvea_mazur")).unwrap();
    let [low, high] = [6, 26].map(|weight| {
        let polynomial = format!("charpoly(mfheckemat(mfinit([14, {weight}], 1), 5))");
        crate::pari::gp(&format!("print(#[s | s <- newtonpoly({polynomial}, 5), s == 1])"))
            .remove(0)
    });
    assert_ne!(low, high);
    assert_eq!(query(&sandbox, sql), [format!("5,14.6.a,14.26.a,1,{low},{high}")]);
}

#[test]
fn a_bad_block_or_a_huge_space_says_why() {
    for (keys, status, reason) in [
        ("level = 11\nweight = 1", 2, "`weight` must be at least 2"),
        ("level = 11", 2, "needs the key `weight`"),
        ("level = 11\nweight = 3", 2, "wrong parity"),
        ("level = 11\nweight = 2\nprimes = [4]", 2, "holds no prime"),
        ("level = 100001\nweight = 2", 2, "at most 100000"),
        ("level = 99991\nweight = 100", 1, "the limit is 10000"),
    ] {
        Sandbox::new(&format!("[[classical]]\n{keys}\n")).says(status, "hidadb run", reason);
    }
    let sandbox =
        Sandbox::after_run("[[classical]]\nlevel = 1\nweight = [2, 14, 400]\nprimes = []\n");
    let rows =
        query(&sandbox, "SELECT weight, cuspidal_dim, maeda FROM classical_spaces ORDER BY weight");
    assert_eq!(rows, ["2,0,", "14,0,", "400,33,1"]);
}

/// Most of their forms are old, and many are twists of each other, so their orbits come from the
/// trace form. The last two have characters, of orders 2 and 4.
#[test]
fn the_newforms_of_smooth_levels_are_paris() {
    let oracle = std::fs::read_to_string(in_repository("src/classical/tests/oracle.gp")).unwrap();
    for (level, weight, index) in [(1200, 2, 1), (180, 8, 1), (720, 2, 289), (400, 3, 257)] {
        let sandbox = Sandbox::after_run(&format!(
            "[[classical]]\nlevel = {level}\nweight = {weight}\ncharacter = \"{level}.{index}\"\n\
             primes = []\n"
        ));
        let traces = "SELECT group_concat(trace, ' ' ORDER BY n) FROM newform_traces
            GROUP BY newform ORDER BY length(newform), newform";
        let expected =
            crate::pari::gp(&format!("{oracle}\nnewforms({level}, {weight}, {index}, 30)"));
        assert_eq!(query(&sandbox, traces), expected, "{level}.{weight}");
    }
}
