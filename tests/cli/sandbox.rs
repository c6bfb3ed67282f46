//! An empty folder in which to run the program.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use rusqlite::Connection;
use rusqlite::types::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_hidadb");
pub const DATABASE: &str = "output/hida.sqlite";

/// Quick, and fills every table: it has a ramified family, a character and a kept basis.
pub const SMALL: &str = "[defaults]\nprecision = 4\nhecke_bound = 3\nq_terms = 12\n\
    [[hida]]\np = [3, 5]\nlevel = [1, 11]\ntwists = [1, -4]\n\
    [[hida]]\np = 11\nlevel = 1\nkeep_basis = true\n\
    [[hida]]\np = 5\nlevel = 7\nweight_class = 3\ncharacter = \"7.d\"\n";

/// Every kind of target, and none that fails.
pub fn every_kind() -> &'static str {
    include_str!("data/format-1.toml").rsplit_once("[[triple_product]]").unwrap().0
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new(manifest: &str) -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("pipeline.toml", manifest);
        sandbox
    }

    pub fn after_run(manifest: &str) -> Self {
        let sandbox = Self::new(manifest);
        sandbox.ok("hidadb run");
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A shell command, with `hidadb` on its path.
    pub fn command(&self, script: &str) -> Command {
        let folder = Path::new(PROGRAM).parent().unwrap().display();
        let mut command = Command::new("bash");
        command.args(["-eo", "pipefail", "-c", script]).current_dir(&self.0).stdin(Stdio::null());
        command.env_remove("COLUMNS");
        command.env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        command
    }

    /// Standard output and standard error of a command that must end with `status`.
    pub fn expect(&self, status: i32, script: &str) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.command(script).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(found.code(), Some(status), "{script}\n{stdout}{stderr}");
        (stdout, stderr)
    }

    pub fn ok(&self, script: &str) -> String {
        self.expect(0, script).0
    }

    /// Asserts the exit status, and that either stream holds `text`.
    pub fn says(&self, status: i32, script: &str, text: &str) {
        let (stdout, stderr) = self.expect(status, script);
        let both = format!("{stdout}{stderr}").replace('\n', " ");
        assert!(both.contains(text), "{script}\nshould say {text:?}:\n{stdout}{stderr}");
    }

    pub fn connect(&self, database: &str) -> Connection {
        Connection::open(self.path(database)).unwrap()
    }

    /// The first cell of a query on the default database.
    pub fn cell(&self, sql: &str) -> String {
        match self.connect(DATABASE).query_row(sql, [], |row| row.get(0)).unwrap() {
            Value::Text(text) => text,
            Value::Integer(number) => number.to_string(),
            other => format!("{other:?}"),
        }
    }

    /// The CSV export of every view.
    pub fn rows(&self, database: &str) -> BTreeMap<String, String> {
        self.ok(&format!("rm -rf rows; hidadb export --db {database} --out rows"));
        let file = |entry: std::io::Result<fs::DirEntry>| {
            let entry = entry.unwrap();
            (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
        };
        fs::read_dir(self.path("rows")).unwrap().map(file).collect()
    }

    pub fn assert_same_rows(&self, first: &str, second: &str) {
        let (first, second) = (self.rows(first), self.rows(second));
        assert!(first["l_series_terms.csv"].lines().count() > 1);
        first.iter().for_each(|(name, rows)| assert!(*rows == second[name], "{name} differs"));
    }
}
