//! What the release offered is still there. `tests/api` does the same for the library.
//!
//! The files of `data/release` were made with the released program. A later release adds to them,
//! and nothing in them changes. Each test also shows that its guard fails where it should.

use std::fs;

use crate::released::FORMATS;
use crate::sandbox::{DATABASE, Sandbox, in_repository};

fn released(name: &str) -> String {
    fs::read_to_string(in_repository(&format!("tests/cli/data/release/{name}"))).unwrap()
}

fn with_released_database(format: u32) -> Sandbox {
    let sandbox = Sandbox::new("");
    fs::copy(
        in_repository(&format!("tests/cli/data/format-{format}.sqlite")),
        sandbox.path("released.sqlite"),
    )
    .unwrap();
    sandbox
}

#[test]
fn every_command_and_flag_is_accepted() {
    let sandbox = Sandbox::new("");
    // All that comes before `--help` is parsed, and nothing is run.
    for line in released("commands.txt").lines() {
        sandbox.ok(&format!("{line} --help"));
    }
    for gone in
        ["gone", "plot gone", "run --gone", "export --format gone", "status --json=1", "run --jobs"]
    {
        sandbox.expect(2, &format!("hidadb {gone} --help"));
    }
}

#[test]
fn every_key_of_a_manifest_is_accepted_and_names_the_same_targets() {
    let manifest = released("keys.toml");
    let sandbox = Sandbox::new(&manifest);
    sandbox.write("one.txt", "43a1\n");
    sandbox.write("other.txt", "53a1\n");
    let plan = sandbox.ok("hidadb plan");
    for target in released("targets.txt").lines() {
        assert!(plan.split_whitespace().any(|word| word == target), "{target} is not in\n{plan}");
    }
    Sandbox::new(&manifest.replace("max_np", "gone")).says(2, "hidadb plan", "`gone`");
}

/// The views of `released.sqlite` that the default database lacks, or has with other columns.
fn changed_views(sandbox: &Sandbox) -> String {
    let columns = |schema| {
        format!(
            "(SELECT group_concat(name || ' ' || replace(type, 'INTEGER', 'INT') ORDER BY cid)
                  FROM pragma_table_info(v.name, '{schema}'))"
        )
    };
    let (old, new) = (columns("old"), columns("main"));
    let sql = format!(
        "SELECT ifnull(group_concat(name), '') FROM old.sqlite_schema AS v
         WHERE type = 'view' AND {old} IS NOT {new}"
    );
    let connection = sandbox.connect(DATABASE);
    connection.execute("ATTACH ? AS old", [sandbox.path("released.sqlite").to_str()]).unwrap();
    connection.query_row(&sql, [], |row| row.get(0)).unwrap()
}

#[test]
fn every_view_has_exactly_its_columns() {
    FORMATS.into_iter().for_each(has_the_views_of);
}

fn has_the_views_of(format: u32) {
    let sandbox = with_released_database(format);
    sandbox.write("pipeline.toml", "[[classical]]\nlevel = 1\nweight = 4");
    sandbox.ok("hidadb run");
    assert_eq!(changed_views(&sandbox), "");
    sandbox.ok("cp released.sqlite output/hida.sqlite; hidadb run");
    assert_eq!(changed_views(&sandbox), "");

    let change = |sql: &str| {
        let drop = "DROP VIEW IF EXISTS newform_traces";
        sandbox.connect(DATABASE).execute_batch(&format!("{drop}; {sql}")).unwrap();
        changed_views(&sandbox)
    };
    let view =
        |columns| format!("CREATE VIEW newform_traces AS SELECT {columns} FROM classical_newforms");
    assert_eq!(change(&view("label AS newform, dim AS n, traces AS trace")), "");
    assert_eq!(change(""), "newform_traces");
    for columns in [
        "label AS newform, dim AS n",
        "label AS newform, dim AS n, traces AS trace, space",
        "label AS newform, dim AS n, traces",
        "label AS newform, dim AS n, dim AS trace",
        "dim AS n, label AS newform, traces AS trace",
    ] {
        assert_eq!(change(&view(columns)), "newform_traces", "{columns}");
    }
}

#[test]
fn every_export_has_its_columns_and_its_bytes() {
    has_the_exports_of(1, "exports.sha256");
    has_the_exports_of(2, "exports-2.sha256");
}

fn has_the_exports_of(format: u32, sums: &str) {
    let sandbox = with_released_database(format);
    sandbox.write("sums", released(sums));
    sandbox.ok("for format in csv lmfdb; do hidadb export --db released.sqlite --format $format --out $format; done");
    sandbox.ok("sha256sum --check --quiet sums");

    // The loader makes its tables from the catalogue, which must agree with the files' heads.
    let tables: Vec<serde_json::Value> =
        serde_json::from_str(&sandbox.read("lmfdb/tables.json")).unwrap();
    assert_eq!(tables.len(), sandbox.ok("ls lmfdb/*.txt").lines().count());
    for table in tables {
        let columns = table["search_columns"].as_array().unwrap();
        let line = |at| {
            columns.iter().map(|pair| pair[at].as_str().unwrap()).collect::<Vec<_>>().join("|")
        };
        let file = sandbox.read(&format!("lmfdb/{}.txt", table["name"].as_str().unwrap()));
        assert!(file.starts_with(&format!("{}\n{}\n", line(0usize), line(1))), "{table}");
    }

    sandbox.ok("sed -i '1s/$/,more/' csv/spaces.csv; rm lmfdb/hf_spaces.txt");
    for file in ["csv/spaces.csv", "lmfdb/hf_spaces.txt"] {
        sandbox.says(1, "sha256sum --check --quiet sums", &format!("{file}: FAILED"));
    }
}
