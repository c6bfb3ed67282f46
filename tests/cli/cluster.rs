//! Shards, merges and comparisons.

use crate::sandbox::{DATABASE, SMALL, Sandbox, in_repository};

#[test]
fn merged_shards_equal_a_single_run() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox.ok("for i in 1 2 3; do hidadb run --shard $i/3 --jobs $i; done");
    let merge = "hidadb merge output/shard-?-of-3.sqlite --db all.sqlite";
    let (_, first) = sandbox.expect(0, merge);
    assert!(
        first.matches("; 0 already stored").count() == 3 && !first.contains("took 0"),
        "{first}"
    );
    assert_eq!(sandbox.expect(0, merge).1.matches("took 0 results").count(), 3);
    sandbox.assert_same_rows(DATABASE, "all.sqlite");
    sandbox.says(0, "hidadb run --db all.sqlite", "computed 0 targets");
    let bases = "query --format csv 'SELECT * FROM checkpoints ORDER BY name'";
    assert_eq!(
        sandbox.ok(&format!("hidadb {bases} --db all.sqlite")),
        sandbox.ok(&format!("hidadb {bases}"))
    );
}

#[test]
fn shards_have_about_the_same_cost() {
    let sandbox = Sandbox::new("[[hida]]\np = \"2..50\"\nlevel = \"1..60\"\nmax_np = 300\n");
    let cost = |shard: &str| {
        let plan = sandbox.ok(&format!("hidadb plan --json {shard}"));
        serde_json::from_str::<serde_json::Value>(&plan).unwrap()["seconds"].as_f64().unwrap()
    };
    let whole = cost("");
    assert!((1..=4).all(|i| (4.0 * cost(&format!("--shard {i}/4")) / whole - 1.0).abs() < 0.02));
    assert!(!sandbox.path("output").exists());
}

#[test]
fn diff_and_merge_work_to_the_common_precision() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox.write(
        "fine.toml",
        SMALL.replace("precision = 4", "precision = 7").replace("= 12", "= 20"),
    );
    sandbox.ok("hidadb run fine.toml --db fine.sqlite; cp output/hida.sqlite coarse.sqlite");
    sandbox.says(0, "hidadb diff coarse.sqlite fine.sqlite --no-loss", "0 differ, 0 the same");
    sandbox.says(0, "hidadb diff fine.sqlite coarse.sqlite", "B has less");
    sandbox.expect(1, "hidadb diff fine.sqlite coarse.sqlite --no-loss");
    sandbox.ok("hidadb merge fine.sqlite coarse.sqlite");
    sandbox.assert_same_rows(DATABASE, "fine.sqlite");

    // The last digit that both hold.
    let change = "UPDATE hida_q_expansions SET coefficients = json_set(coefficients, '$[11][3]',
                    (coefficients ->> '$[11][3]' + 1) % 11) WHERE family = '11.1.2.a.b'";
    sandbox.connect("coarse.sqlite").execute(change, []).unwrap();
    sandbox.says(1, "hidadb diff coarse.sqlite fine.sqlite", "11.1.2.a q_expansions: DIFFERS");
    sandbox.says(1, "hidadb merge fine.sqlite coarse.sqlite --db new.sqlite", "was altered");
    assert!(!sandbox.path("new.sqlite").exists());
    sandbox.ok("hidadb show 1.12.a --compute --db new.sqlite");
    sandbox.says(1, "hidadb merge fine.sqlite coarse.sqlite --db new.sqlite", "was altered");
    assert_eq!(sandbox.rows("new.sqlite")["spaces.csv"].lines().count(), 1);
    sandbox.says(1, "hidadb merge fine.sqlite --db coarse.sqlite", "the stored one was altered");
}

#[test]
fn a_merge_that_would_lose_terms_or_digits_is_refused() {
    let sandbox = Sandbox::after_run("[[hida]]\np = 11\nlevel = 1\nprecision = 3\nq_terms = 40");
    sandbox.write("other.toml", "[[hida]]\np = 11\nlevel = 1\nprecision = 4\nq_terms = 20");
    sandbox.says(1, "hidadb run other.toml --db b; hidadb merge b", "would lose something");
}

#[test]
fn a_shard_that_is_empty_or_cut_short_holds_back_no_other() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox.ok("touch empty; head -c 20000 output/hida.sqlite > short");
    sandbox.says(0, "hidadb merge empty output/hida.sqlite --db a", "empty: it is empty");
    sandbox.says(1, "hidadb merge short output/hida.sqlite --db b", "damaged or cut short");
    sandbox.assert_same_rows(DATABASE, "a");
    sandbox.assert_same_rows(DATABASE, "b");
    sandbox.says(2, "hidadb merge empty --db c", "none of the shards");
    sandbox.says(2, "hidadb merge mistyped output/hida.sqlite --db c", "no database at mistyped");
    assert!(!sandbox.path("c").exists());
}

#[test]
fn submit_queues_nothing_unless_every_task_can_read_the_file_of_curves() {
    let manifest = |file: &str| format!("[[curve]]\nfile = \"{file}\"\np = 5\n");
    let sandbox = Sandbox::new(&manifest("curves.txt"));
    sandbox.write("curves.txt", "11a1\n");
    sandbox.write("sbatch", "#!/bin/sh\necho job >>queue\necho 7\n");
    let script = in_repository("ops/slurm/submit");
    let submit = format!(
        "chmod +x sbatch; PATH=$PWD:$PATH HIDADB=hidadb '{}' pipeline.toml all.sqlite 2",
        script.display()
    );
    sandbox.says(2, &submit, "needs an absolute path");
    assert!(!sandbox.path("queue").exists());
    assert_eq!(sandbox.ok("ls all.sqlite.shards"), "");

    sandbox.write("pipeline.toml", manifest(sandbox.path("curves.txt").to_str().unwrap()));
    assert_eq!(sandbox.ok(&submit), "7 7\n");
    assert_eq!(sandbox.read("queue"), "job\njob\n");
}
