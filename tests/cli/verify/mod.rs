//! `verify` notices any one change.

mod changes;
mod every_column;
mod forgery;
mod known_cases;

use std::collections::BTreeSet;

use crate::sandbox::{SMALL, Sandbox};

#[test]
fn a_change_to_any_column_or_the_loss_of_any_row_is_found() {
    let sandbox = Sandbox::after_run(&format!(
        "{SMALL}# An L-vector, and eigenforms.\n[[hida]]\np = 2\nlevel = 7\neigenforms = 3"
    ));
    sandbox.says(0, "hidadb verify", "Checked 7 targets: 0 faults");
    let columns = sandbox.cell(
        "SELECT group_concat(t.name || ' ' || c.name) FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
         WHERE t.type = 'table' AND (t.name LIKE 'hida%' OR t.name = 'results') AND c.name <> 'id'",
    );
    for (table, column) in columns.split(',').map(|pair| pair.split_once(' ').unwrap()) {
        let row = format!("rowid = (SELECT min(rowid) FROM {table} WHERE {column} IS NOT NULL)");
        let change = match column {
            "result" | "digest" => format!("DELETE FROM {table} WHERE {row}"),
            _ => format!("UPDATE {table} SET {column} = '1' || {column} WHERE {row}"),
        };
        sandbox.ok("cp output/hida.sqlite copy.sqlite");
        let copy = sandbox.connect("copy.sqlite");
        copy.pragma_update(None, "foreign_keys", false).unwrap();
        assert_eq!(copy.execute(&change, []), Ok(1), "{change}");
        sandbox.expect(1, &format!("hidadb verify --depth digests --db copy.sqlite # {change}"));
    }
}

#[test]
fn a_sample_depends_on_its_seed_alone_and_reaches_every_target() {
    let sandbox = Sandbox::after_run("[[hida]]\np = 5\nlevel = \"1..4\"\nprecision = 2");
    sandbox.says(0, "hidadb verify --sample 9", "Checked 4 targets: 0 faults");
    sandbox.connect("output/hida.sqlite").execute("UPDATE results SET digest = x'00'", []).unwrap();
    let drawn = |seed: u32| -> BTreeSet<String> {
        let command = format!("hidadb verify --depth digests --sample 2 --seed {seed} || true");
        let faults = sandbox.ok(&command);
        faults.lines().filter_map(|line| Some(line.split_once(".a: ")?.0.into())).collect()
    };
    let samples: Vec<_> = (0..12).map(drawn).collect();
    assert!(samples.iter().all(|sample| sample.len() == 2) && samples[3] == drawn(3));
    assert_eq!(samples.into_iter().flatten().collect::<BTreeSet<_>>().len(), 4);
    sandbox.says(2, "hidadb verify --seed 2", "--sample");
}

#[test]
fn the_mathematics_finds_a_wrong_digit_without_the_digests() {
    let sandbox = Sandbox::after_run(SMALL);
    // Each is a coefficient of W^3, of which one digit is stored.
    for (table, column, entry, rows) in [
        ("hida_q_expansions", "coefficients", "$[11][3]", "family = '11.1.2.a.b'"),
        ("hida_polynomials", "coefficients", "$[0][3]", "owner = '11.1.2.a' AND ell = 2"),
        ("hida_l_series_coordinates", "series", "$[3][0]", "family = '11.1.2.a.b'"),
    ] {
        sandbox.ok("cp output/hida.sqlite copy.sqlite");
        let digit = format!("({column} ->> '{entry}' + 1) % 11");
        let change = format!(
            "UPDATE {table} SET {column} = json_set({column}, '{entry}', {digit}) WHERE {rows}"
        );
        assert_ne!(sandbox.connect("copy.sqlite").execute(&change, []).unwrap(), 0);
        let (faults, _) = sandbox.expect(1, "hidadb verify 11.1.2.a --db copy.sqlite");
        let is_mathematical =
            |line: &str| line.starts_with("11.1.2.a") && !line.contains("has changed");
        assert!(faults.lines().any(is_mathematical), "{table}: {faults}");
    }
}
