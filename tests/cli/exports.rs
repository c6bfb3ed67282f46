//! Exports that are killed, that meet other files, or that other programs could misread.

use std::fs::File;
use std::os::unix::process::CommandExt;
use std::process::Child;

use serde_json::Value;

use crate::sandbox::{DATABASE, SMALL, Sandbox, every_kind};

#[test]
fn a_copy_is_never_put_beside_a_part_of_another_database() {
    let sandbox = Sandbox::after_run(SMALL);
    for ending in ["wal", "shm", "journal"] {
        sandbox.ok(&format!("mkdir {ending}; echo results > {ending}/hida.sqlite-{ending}"));
        let export = format!("hidadb export --format datasette --out {ending}");
        sandbox.says(2, &export, &format!("hida.sqlite-{ending} is left from another database"));
        let left = sandbox.ok(&format!("cd {ending}; ls -A; cat *"));
        assert_eq!(left, format!("hida.sqlite-{ending}\nresults\n"));
        let plot = format!("hidadb plot ranks --out {DATABASE}-{ending}");
        sandbox.says(2, &plot, "is part of a database");
    }
}

/// An export that has drafted its first file, and waits for a reader of its second, a pipe.
struct Stalled(Child);

impl Drop for Stalled {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

fn stalled_export(sandbox: &Sandbox) -> Stalled {
    sandbox.ok("rm -rf out; mkdir out; echo old > out/spaces.csv; mkfifo out/families.csv");
    let mut export = sandbox.command("exec hidadb export --out out --views spaces,families");
    let child = Stalled(export.process_group(0).spawn().unwrap());
    eventually(sandbox, "grep -rqs 11.1.2.a out");
    child
}

fn eventually(sandbox: &Sandbox, test: &str) {
    sandbox.ok(&format!("for _ in $(seq 1000); do {test} && exit; sleep 0.02; done; exit 1"));
}

#[test]
fn a_killed_export_leaves_the_folder_as_it_was() {
    let sandbox = Sandbox::after_run(SMALL);
    for signal in ["TERM", "INT", "HUP", "KILL"] {
        let mut export = stalled_export(&sandbox);
        // To the whole group, as a terminal sends it. A signal that our caller ignores kills nothing.
        sandbox.ok(&format!("kill -{signal} -- -{}", export.0.id()));
        export.0.kill().unwrap();
        assert!(!export.0.wait().unwrap().success());
        eventually(&sandbox, "[ \"$(ls -A out | xargs)\" = 'families.csv spaces.csv' ]");
        assert_eq!(sandbox.read("out/spaces.csv"), "old\n");
    }
    // A limit on the size of a file kills each of these in the middle of a write.
    for command in [
        "export --format datasette --out cut",
        "export --format lmfdb --out cut",
        "plot ranks --out cut/ranks.svg",
    ] {
        let limit = if command.contains("datasette") { 100 } else { 1 };
        let script = format!("mkdir -p cut; ulimit -c 0 -f {limit}; hidadb {command}; exit");
        sandbox.expect(128 + libc::SIGXFSZ, &script);
        eventually(&sandbox, "[ -z \"$(ls -A cut)\" ]");
    }
}

#[test]
fn drafts_that_a_power_cut_left_are_removed_and_those_in_use_are_not() {
    let sandbox = Sandbox::after_run(SMALL);
    let mut export = stalled_export(&sandbox);
    sandbox.ok(
        "cp -r out/.hidadb-draft-* out/.hidadb-draft-1-1; hidadb plot ranks --out out/ranks.svg",
    );
    let is_left = sandbox.path("out/.hidadb-draft-1-1").exists();
    std::io::read_to_string(File::open(sandbox.path("out/families.csv")).unwrap()).unwrap();
    assert!(export.0.wait().unwrap().success() && !is_left);
    assert_eq!(sandbox.ok("ls -A out"), "datapackage.json\nfamilies.csv\nranks.svg\nspaces.csv\n");
    assert!(sandbox.read("out/spaces.csv").contains("11.1.2.a"));
}

#[test]
fn a_number_too_long_for_postgresql_goes_into_a_table_of_text() {
    let sandbox = Sandbox::after_run(every_kind());
    let set = |table: &str, column: &str, number: &str| {
        let sql = format!("UPDATE {table} SET {column} = json_array(?, 1) WHERE rowid = 1");
        assert_eq!(sandbox.connect(DATABASE).execute(&sql, [number]), Ok(1));
    };
    let export = "hidadb export --format lmfdb --out site";
    // PostgreSQL's manual, table 8.2: up to 131072 digits before the decimal point.
    for (digits, fits) in [(131_072, true), (131_073, false)] {
        let number = format!("-{}", "7".repeat(digits));
        set("classical_polynomials", "coefficients", &number);
        set("classical_newforms", "traces", &number);
        assert_eq!(sandbox.expect(0, export).1.contains("cf_long_traces has 1 row"), !fits);
        for tables in [["hecke_polynomials", "long_polynomials"], ["newforms", "long_traces"]] {
            let holds = |table| sandbox.read(&format!("site/cf_{table}.txt")).contains(&number);
            assert_eq!(tables.map(holds), [fits, !fits]);
        }
    }
    // No other table can have such a number, and none is written with one.
    set("overconvergent_series", "coefficients", &"7".repeat(131_073));
    sandbox.says(1, export, "PostgreSQL cannot load");
}

#[test]
fn the_data_package_gives_the_type_of_every_column_in_the_folder() {
    let sandbox = Sandbox::after_run(every_kind());
    sandbox.ok("hidadb export --out csv; cp csv/datapackage.json whole.json
                hidadb export --out csv --views spaces; cmp csv/datapackage.json whole.json");
    let package: Value = serde_json::from_str(&sandbox.read("whole.json")).unwrap();
    let resources = package["resources"].as_array().unwrap();
    assert_eq!(resources.len(), sandbox.ok("ls csv/*.csv").lines().count());
    for resource in resources {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let (view, fields) =
            (text(&resource["name"]), resource["schema"]["fields"].as_array().unwrap());
        let names: Vec<_> = fields.iter().map(|field| text(&field["name"])).collect();
        let file = sandbox.read(&format!("csv/{}", text(&resource["path"])));
        assert_eq!(file.lines().next().unwrap(), names.join(","));
        for (name, field) in names.iter().zip(fields) {
            let stored = if field["type"] == "string" { "text" } else { &text(&field["type"]) };
            let others = format!(
                "SELECT count(*) FROM {view} WHERE typeof({name}) NOT IN ('null', '{stored}')"
            );
            assert_eq!(sandbox.cell(&others), "0", "{view}.{name}");
        }
    }
    sandbox.write("csv/datapackage.json", "{\"name\": \"mine\"}");
    sandbox.says(
        0,
        "hidadb export --out csv; grep -q mine csv/datapackage.json",
        "was left as it is",
    );
}
