//! `verify` notices any one change.

use crate::sandbox::{SMALL, Sandbox};

#[test]
fn a_change_to_any_column_or_the_loss_of_any_row_is_found() {
    let sandbox = Sandbox::after_run(SMALL);
    sandbox.says(0, "hidadb verify", "Checked 6 targets: 0 faults");
    let columns = sandbox.cell(
        "SELECT group_concat(t.name || ' ' || c.name) FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
         WHERE t.type = 'table' AND (t.name LIKE 'hida%' OR t.name = 'results') AND c.name <> 'id'",
    );
    for (table, column) in columns.split(',').map(|pair| pair.split_once(' ').unwrap()) {
        let row = format!("rowid = (SELECT max(rowid) FROM {table} WHERE {column} IS NOT NULL)");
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
