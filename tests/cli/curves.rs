//! Elliptic curves, from a label or a file to the views and the exports.

use crate::pari::gp;
use crate::sandbox::{DATABASE, Sandbox};

const STORED: &str =
    "SELECT group_concat(cremona_label, ' ' ORDER BY conductor, cremona_label) FROM curves";
const LINKS: &str =
    "SELECT group_concat(cremona_label || ' ' || family || ' ' || ifnull(eigenform, '-'), ', '
                     ORDER BY cremona_label, family) FROM curve_families JOIN curves USING (curve)";

fn invariants_of(keys: &str) -> String {
    format!("[[curve]]\n{keys}\np = 5\nseries = false\n")
}

#[test]
fn one_prime_is_shown_on_one_screen_and_many_as_a_table() {
    let sandbox = Sandbox::new("");
    sandbox.says(2, "hidadb show 37a1 --p 5", "add --compute");
    let page = sandbox.ok("hidadb show 37.A1 --p 5 --compute");
    assert!(page.lines().count() <= 24, "{page}");
    let page = page.replace('\n', " ");
    // The coefficient of T is that of PARI's `mspadicseries`.
    for text in ["y^2 + y = x^3 - x", "mu = 0 lambda = 1", "(864571 + O(5^9))*T", "5.37.2.a.d.2.a"]
    {
        assert!(page.contains(text), "{text}\n{page}");
    }
    sandbox.says(0, "hidadb show 5.37.2.a.d", "stored curves: 37a1.");

    // Pollack's tables have these.
    let table = sandbox.ok("hidadb show '[0,0,1,-1,0]' --p 2..13 --compute | tr -s ' '");
    for row in ["2 supersingular 0, 0 2, 1", "5 ordinary 0 1 5.37.2.a.d", "13 ordinary 0 3"] {
        assert!(table.contains(row), "{row}\n{table}");
    }
    sandbox.says(0, "HIDADB_GP=/nowhere hidadb show 37a1 --p 13 --format json", r#""lambda":3"#);
    sandbox.says(0, "hidadb show 37a1 --p 5 --twist -4 --compute", "Its twist by -4");
    sandbox.says(0, "hidadb show 37a1 --p 3 --format latex", "$\\lambda^{-} = 5$");
    sandbox.says(2, "hidadb show 37a1 --p 5 --twist 5", "not prime to p");
    sandbox.ok("hidadb show 14a1 --p 3 --compute");
    sandbox.says(0, "hidadb show 14a --p 3", "Nothing is shown for 14a2, 14a3, 14a4, 14a5, 14a6");
    for filter in ["curve=[0, 0, 1, -1, 0]", "curve=37a1", "conductor=30..40", "p=13"] {
        sandbox.ok(&format!("rm -rf rows; hidadb export --out rows --where '{filter}'"));
        let (curves, rows) =
            (sandbox.read("rows/curves.csv"), sandbox.read("rows/curve_iwasawa.csv"));
        assert!(curves.contains("37a1") && !curves.contains("14a1"), "{filter}");
        assert!(rows.contains(",13,ordinary,0,3,") && !rows.contains("[1,0,1,4,-6]"), "{filter}");
    }
    sandbox.ok("hidadb verify");
    sandbox.says(0, "hidadb forget 37.a1", "Removed 1 target");
    assert_eq!(sandbox.cell("SELECT count(*) FROM curve_families WHERE p = 5"), "0");
}

#[test]
fn computing_a_new_curve_or_class_asks_gp_once() {
    let sandbox = Sandbox::new("");
    sandbox.write("counting-gp", "#!/bin/sh\necho called >>calls\nexec gp \"$@\"\n");
    sandbox.ok("chmod +x counting-gp");
    for name in ["11a --p 3,5", "'[-16,16]' --p 5 --precision 2"] {
        sandbox.ok(&format!("rm -f calls; HIDADB_GP=./counting-gp hidadb show {name} --compute"));
        assert_eq!(sandbox.read("calls"), "called\n", "{name}");
    }
    assert_eq!(sandbox.cell(STORED), "11a1 11a2 11a3 37a1");
}

#[test]
fn curves_are_read_as_people_write_them() {
    for keys in [
        r#"curve = ["11A3", "37.a1"]"#,
        r#"curve = "11a3, 37a""#,
        r#"curve = [[0, -1, 1, 0, 0], ["-1", "1/4"]]"#,
        r#"curve = ["[0,−1,1,0,0]", "y² + y = x³ − x", "37a1"]"#,
    ] {
        assert_eq!(Sandbox::after_run(&invariants_of(keys)).cell(STORED), "11a3 37a1", "{keys}");
    }
    for (keys, expected) in [
        ("curve = [0, 0, 1, -1, 0]", "37a1"),
        ("conductor = \"36..38\"", "36a1 37a1 37b1 38a1 38b1"),
    ] {
        assert_eq!(Sandbox::after_run(&invariants_of(keys)).cell(STORED), expected, "{keys}");
    }
}

#[test]
fn files_of_curves_are_read_as_people_save_them() {
    let link = |name: &str| {
        format!(r#""=HYPERLINK(""https://www.lmfdb.org/knowledge/show/ec"", ""{name}"")""#)
    };
    let download = format!(
        "{},{},{}\r\n11.a3,\"[2, 3, 5, 7, 11]\",\"[0, -1, 1, 0, 0]\"\r\n37.a1,[37],\"[0, 0, 1, -1, 0]\"\r\n",
        link("lmfdb_label"),
        link("bad_primes"),
        link("ainvs")
    );
    let sandbox = Sandbox::new("");
    sandbox.ok("mkdir work");
    sandbox.write("work/curves.toml", invariants_of("file = \"my curves.txt\""));
    for text in [
        "11 a 3 [0,-1,1,0,0] 0 5\n37\ta\t1\t[0,0,1,-1,0]\t1\t1\n",
        &download,
        "\u{feff}Rank;Label\r\n0;11a3\r\n1;37A1\r\n;\r\n",
        "a1,a2,a3,a4,a6\n0,-1,1,0,0\n0,0,1,-1,0",
        "ainvs,rank\n[0,-1,1,0,0],0\n[0,0,1,-1,0],1\n",
        "# from the LMFDB\n\n\"11.a3\"\t\"11.a\"\t11\t[5]\n\"37.a1\"\t\"37.a\"\t37\t[]\n",
        "11a3 has torsion\n[0,0,1,-1,0] # rank one\n",
        "11a3, 37a1\n",
        "label,ainvs\n11a3,\n37a1,\"[0,0,1,-1,0]\"\n",
        "[[0,-1,1,0,0],[0,0,1,-1,0]]\n",
        "label,a1,a2,a3,a4,a5,a6\n11a3,1,-2,-1,2,1,2\n37a1,1,-2,-3,2,-2,6\n",
    ] {
        sandbox.write("work/my curves.txt", text);
        sandbox.ok("rm -rf output; hidadb run work/curves.toml");
        assert_eq!(sandbox.cell(STORED), "11a3 37a1", "{text}");
    }
    sandbox.ok("hidadb export --out rows; cp rows/curves.csv 'work/my curves.txt'; rm -r output; hidadb run work/curves.toml");
    assert_eq!(sandbox.cell(STORED), "11a3 37a1");
    for (text, cause) in [
        ("11a3\n11a4\n", "line 2: there is no curve 11a4"),
        ("11a3\n\nrank 2\n", "line 3"),
        ("11 a 2 [0,0,1,-1,0] 0 1\n", "two different curves, 11a2 and 37a1"),
        ("11a3 and 37a1\n", "two different curves"),
        ("label,ainvs\n11.a1,\"[0,-1,1,0,0]\"\n", "two different curves"),
        ("# none\n", "names no curve"),
    ] {
        sandbox.write("work/my curves.txt", text);
        sandbox.says(2, "hidadb run work/curves.toml", cause);
    }
}

#[test]
fn a_bad_curve_is_refused_before_any_work() {
    let sandbox = Sandbox::new("");
    for (keys, cause) in [
        ("curve = [\"37a1\", [0, 0, 0, -3, 2]]", "line 2: the curve [0,0,0,-3,2] is singular"),
        ("curve = \"37c1\"", "there is no curve 37c1"),
        ("curve = \"system(\\\"date\\\")\"", "must be a label"),
        ("curve = [0, 0, 1, -79, 342]", "over the limit of 1000000"),
        ("conductor = \"1..10\"", "no curve has the conductor"),
        ("conductor = \"11..400000\"", "at most 40000 conductors"),
        ("conductor = 600000", "beyond Cremona's tables"),
        ("file = \"lost.csv\"", "cannot read lost.csv"),
        ("precision = 3", "needs one of the keys"),
    ] {
        sandbox.write("pipeline.toml", invariants_of(keys));
        sandbox.says(2, "hidadb run", cause);
    }
    sandbox.write("pipeline.toml", "[[curve]]\ncurve = \"19047a1\"\np = 541\n");
    sandbox.says(2, "hidadb run", "N * p = 19047 * 541, over the limit");
    sandbox.says(2, "hidadb show 37a1 --p 6 --compute", "6 is not prime");
    sandbox.says(2, "hidadb show 37a1 --p 5 --compute --precision 4000000000", "at most 1000");
    sandbox.says(2, "hidadb show 37a1 --p 5 --twist 5 --compute", "not prime to p");
    sandbox.says(2, "hidadb show 11.1.2.a --twist 5", "--twist is for curves");
    sandbox.says(2, "HIDADB_GP=/nowhere hidadb show 37a1 --compute", "needs PARI's gp");
    assert!(!sandbox.path(DATABASE).exists());
}

#[test]
fn coefficients_need_no_tables_and_get_their_labels_later() {
    let sandbox = Sandbox::new(&invariants_of("curve = [0, 0, 1, -1, 0]"));
    sandbox.says(2, "GP_DATA_DIR=$PWD hidadb show 37a1 --compute", "pari-elldata");
    sandbox.ok("GP_DATA_DIR=$PWD hidadb run; hidadb verify");
    assert_eq!(
        sandbox.cell(
            "SELECT lambda FROM curve_iwasawa JOIN curves USING (curve) WHERE lmfdb_label IS NULL"
        ),
        "1"
    );
    sandbox.ok("hidadb run; GP_DATA_DIR=$PWD hidadb run; GP_DATA_DIR=$PWD hidadb verify");
    assert_eq!(sandbox.cell(STORED), "37a1");
}

#[test]
fn links_do_not_depend_on_the_order_of_the_work() {
    let curves = "[[curve]]\ncurve = [\"11a1\", \"33a1\", \"37a1\"]\np = 3\nseries = false\n";
    let spaces =
        "[[hida]]\np = 3\nlevel = [11, 22]\nprecision = 8\neigenforms = 2\nstages = \"families\"\n";
    let sandbox = Sandbox::after_run(&format!("{curves}{spaces}"));
    // Each linked eigenform has PARI's coefficients, though the two are congruent modulo 3.
    for label in ["11a1", "33a1"] {
        let sql = format!(
            "SELECT '[' || group_concat(coeff, ', ' ORDER BY n) || ']' FROM eigenform_terms
             JOIN curve_families USING (eigenform) JOIN curves USING (curve) WHERE cremona_label = '{label}' AND n % 3"
        );
        let script = format!(
            "a = ellan(ellinit(\"{label}\"), 30); print([a[n] % 3^8 | n <- [1..30], n % 3])"
        );
        assert_eq!(sandbox.cell(&sql), gp(&script)[0]);
    }
    let links = sandbox.cell(LINKS);
    assert!(links.contains("11a1 3.22.2.a.") && !links.contains("37a1"), "{links}");
    for (first, second) in [(curves, spaces), (spaces, curves)] {
        let other = Sandbox::after_run(first);
        other.write("pipeline.toml", second);
        other.ok("hidadb run");
        assert_eq!(other.cell(LINKS), links);
    }
}

#[test]
fn a_family_is_computed_once_and_has_the_rows_of_its_space() {
    let family = "[[curve]]\ncurve = [\"11a\", \"33a1\", \"14a1\"]\np = [2, 3]\nprecision = 4\nfamily = true\n";
    let sandbox = Sandbox::after_run(family);
    sandbox.says(0, "hidadb run", "computed 0 targets");
    sandbox.ok("hidadb run --shard 1/2; hidadb run --shard 2/2; hidadb merge output/shard-*.sqlite --db merged.sqlite");
    sandbox.assert_same_rows(DATABASE, "merged.sqlite");
    sandbox.says(0, "hidadb run --shard 1/2", "computed 0 targets");
    sandbox.ok("hidadb forget 3.11.2.a; hidadb run; hidadb verify");
    sandbox.assert_same_rows(DATABASE, "merged.sqlite");

    // A whole space beside it is not lost for having fewer digits.
    sandbox.write("both.toml", format!("{family}[[hida]]\np = 3\nlevel = 11\nprecision = 2\n"));
    sandbox.ok(
        "hidadb run both.toml --db both.sqlite; hidadb diff --no-loss merged.sqlite both.sqlite",
    );
    sandbox.says(0, "hidadb run both.toml --db both.sqlite", "computed 0 targets");
}

#[test]
fn the_site_has_a_table_in_the_shape_of_the_lmfdb() {
    let sandbox = Sandbox::after_run("[[curve]]\ncurve = [\"11a1\", \"20a1\"]\np = [2, 5, 11]\n");
    sandbox.ok("hidadb export --format lmfdb --out site");
    let table = sandbox.ok("cat site/hf_ec_iwasawa.*");
    assert!(
        table.starts_with("label|lmfdb_label|iwdata|iwp0\ntext|text|jsonb|smallint\n"),
        "{table}"
    );
    // Pollack's tables have these.
    assert!(table.contains(r#"11a1|11.a2|{"2":[0,1,0],"5":[0,1],"11":[1,0]}|\N"#), "{table}");
    assert!(table.contains(r#"20a1|20.a4|{"2":"a","#), "{table}");
}
