//! The migrations, and every kind's tables.

use std::sync::LazyLock;

use rusqlite::Connection;

use super::record::Table;
use super::{Kind, Result};

/// "Hida" in ASCII.
pub const APPLICATION_ID: u32 = 0x4869_6461;

/// Entry i takes a database from format i to format i + 1. A released entry never changes. Each
/// only creates new tables, their indexes, and views, so it takes no longer on a large database.
pub static MIGRATIONS: LazyLock<Vec<Migration>> = LazyLock::new(|| {
    let mut formats = vec![vec![include_str!("../../schema/001/core.sql")]];
    for (format, files) in
        Kind::ALL.iter().flat_map(|kind| kind.storage().schema.iter().enumerate())
    {
        formats.resize_with(formats.len().max(format + 1), Vec::new);
        formats[format].extend(*files);
    }
    formats
});

type Migration = Vec<&'static str>;

pub fn site_files() -> impl Iterator<Item = &'static str> {
    Kind::ALL.iter().flat_map(|kind| kind.storage().site_tables).copied()
}

pub fn is_site_table(name: &str) -> bool {
    site_files().any(|file| file.contains(&format!(" VIEW {name} (")))
}

pub fn tables_of(kind: &str) -> impl Iterator<Item = &'static Table> {
    Kind::named(kind).into_iter().flat_map(|kind| kind.storage().tables).copied()
}

pub fn format_of(connection: &Connection) -> Result<u32> {
    Ok(connection.pragma_query_value(None, "user_version", |row| row.get(0))?)
}

/// Applies the migrations that the database lacks, each in one transaction.
pub fn migrate(connection: &Connection, migrations: &[Migration]) -> Result<()> {
    for (format, files) in (1u32..).zip(migrations).skip(format_of(connection)? as usize) {
        let transaction = connection.unchecked_transaction()?;
        files.iter().try_for_each(|file| transaction.execute_batch(file))?;
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", format)?;
        transaction.commit()?;
    }
    Ok(())
}

/// Shows a reader what the migrations would add, as temporary objects of its own connection.
pub fn overlay(connection: &Connection, migrations: &[Migration]) -> Result<()> {
    for file in migrations.iter().skip(format_of(connection)? as usize).flatten() {
        // An index goes where its table is.
        let tables = file.replace("CREATE TABLE ", "CREATE TEMP TABLE ");
        connection.execute_batch(&tables.replace("CREATE VIEW ", "CREATE TEMP VIEW "))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::Store;
    use super::*;

    #[test]
    fn migrations_apply_once_and_wholly_or_not_at_all() {
        let connection = Connection::open_in_memory().unwrap();
        let first = || vec!["CREATE TABLE a (x); INSERT INTO a VALUES (1)"];
        migrate(&connection, &[first()]).unwrap();
        assert!(migrate(&connection, &[first(), vec!["UPDATE a SET x = 5", "nonsense"]]).is_err());
        assert_eq!(format_of(&connection).unwrap(), 1);
        for _ in 0..2 {
            migrate(&connection, &[first(), vec!["UPDATE a SET x = x + 1"]]).unwrap();
        }
        assert_eq!(connection.query_row("SELECT x FROM a", [], |row| row.get(0)), Ok(2));
        assert_eq!(format_of(&connection).unwrap(), 2);
    }

    /// A step of SQLite's virtual machine is a unit of time that a test can count.
    #[test]
    fn reading_or_upgrading_an_old_format_does_not_visit_its_rows() {
        use std::sync::Arc;
        use std::sync::atomic::{AtomicU64, Ordering};

        let steps = |rows: u32, upgrade: fn(&Connection, &[Migration]) -> Result<()>| {
            let connection = Connection::open_in_memory().unwrap();
            migrate(&connection, &MIGRATIONS[..1]).unwrap();
            let fill = "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT ?)
                        INSERT INTO results SELECT i, 'hida', i, '', '[]', 1, 1, 0, 5, x'' FROM n";
            connection.execute(fill, [rows]).unwrap();
            let (count, mut old) =
                (Arc::new(AtomicU64::new(0)), Store { connection, closer: None });
            let counter = count.clone();
            let step = move || counter.fetch_add(1, Ordering::Relaxed) == u64::MAX;
            old.connection.progress_handler(1, Some(step)).unwrap();
            upgrade(&old.connection, &MIGRATIONS).unwrap();
            let steps = count.load(Ordering::Relaxed);
            assert_eq!(
                old.views().unwrap().len(),
                Store::temporary().unwrap().views().unwrap().len()
            );
            steps
        };
        assert_eq!(steps(1, overlay), steps(1000, overlay));
        assert_eq!(steps(1, migrate), steps(1000, migrate));
        for file in MIGRATIONS[1..].iter().flatten() {
            let mut statements = file.lines().filter(|line| line.starts_with(char::is_uppercase));
            let changes = ["ALTER", "DROP", "INSERT", "UPDATE", "DELETE"];
            assert_eq!(
                statements.find(|line| changes.iter().any(|&verb| line.starts_with(verb))),
                None
            );
        }
    }

    #[test]
    fn a_released_migration_never_changes() {
        let schema = |connection: &Connection| -> String {
            let sql = "SELECT group_concat(sql, ';' ORDER BY name) FROM sqlite_schema";
            connection.query_row(sql, [], |row| row.get(0)).unwrap()
        };
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/data/format-1.sqlite");
        let released =
            Connection::open_with_flags(path, rusqlite::OpenFlags::SQLITE_OPEN_READ_ONLY);
        let fresh = Connection::open_in_memory().unwrap();
        migrate(&fresh, &MIGRATIONS[..1]).unwrap();
        assert!(schema(&fresh) == schema(&released.unwrap()), "add a migration instead");
    }

    /// Datasette binds every filter as text, which a column without a type would never equal.
    #[test]
    fn every_column_of_a_view_has_a_type() {
        let sql =
            "SELECT v.name || '.' || c.name FROM sqlite_schema AS v, pragma_table_info(v.name) AS c
                   WHERE v.type = 'view' AND c.type NOT IN ('INT', 'INTEGER', 'TEXT')";
        assert_eq!(Store::temporary().unwrap().labels(sql, &[]).unwrap(), [""; 0]);
    }

    #[test]
    fn saved_queries_read_only_the_views() {
        let words = include_str!("../../schema/queries.sql")
            .split(|c: char| !c.is_alphanumeric() && c != '_');
        let mut tables = words.filter(|&word| {
            Kind::ALL.iter().flat_map(|kind| kind.storage().tables).any(|table| table.name == word)
        });
        assert_eq!(tables.next(), None);
    }

    #[test]
    fn each_table_is_declared_as_the_schema_has_it_and_is_indexed_by_result() {
        let store = Store::temporary().unwrap();
        for table in Kind::ALL.iter().flat_map(|kind| kind.storage().tables) {
            let sql = "SELECT name FROM pragma_table_info(?) WHERE name <> 'result'";
            let names = store.grid(sql, &[table.name.into()]).unwrap().rows.concat();
            let declared: Vec<_> = table.columns.iter().map(|&(name, _)| name.into()).collect();
            assert_eq!(names, declared, "{}", table.name);
            let plan = format!("EXPLAIN QUERY PLAN SELECT * FROM {} WHERE result = 1", table.name);
            let step = store.grid(&plan, &[]).unwrap().rows[0][3].to_string();
            assert!(step.starts_with("SEARCH"), "{step}");
        }
    }
}
