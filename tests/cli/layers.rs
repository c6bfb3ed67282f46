//! The layout that `docs/architecture.md` promises.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::iter::Peekable;
use std::path::{Path, PathBuf};

use crate::sandbox::in_repository;

/// Tests may import what they like.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_code = |path: &PathBuf| path.is_dir() || path.extension() == Some("rs".as_ref());
    let paths = paths.filter(is_code).filter(|path| path.file_stem().unwrap() != "tests");
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// A file without the tests at its end.
fn code_of(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()
}

fn is_separator(c: char) -> bool {
    !c.is_alphanumeric() && c != '_'
}

#[test]
fn imports_point_down_and_only_the_store_speaks_sql() {
    let root = fs::read_to_string(in_repository("src/lib.rs")).unwrap();
    let declared =
        root.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    let layers: Vec<_> = declared
        .map(|name| name.trim_end_matches(';'))
        .filter(|name| !["damage", "pari"].contains(name))
        .collect();
    assert_eq!((layers[0], layers.len()), ("cli", 18));
    for (depth, layer) in layers.iter().enumerate() {
        for path in sources(&in_repository("src").join(layer)) {
            let code = code_of(&path);
            for rest in code.split("crate::").skip(1) {
                let modules = match rest.strip_prefix('{') {
                    Some(list) => list.split('}').next().unwrap(),
                    None => rest.split(is_separator).next().unwrap(),
                };
                for module in modules.split(", ") {
                    assert!(layers[depth..].contains(&module), "{} uses {module}", path.display());
                }
            }
            assert!(*layer == "store" || !code.contains("rusqlite"), "{}", path.display());
        }
    }
}

/// A module's path from the crate's root, or an item's.
type Name = Vec<String>;

/// The paths in `a::{b, c::{self, d as e}}`, up to the token that ends it. Each comes with the name
/// by which it is known afterwards.
fn paths_in<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    mut path: Name,
) -> Vec<(Name, String)> {
    loop {
        match tokens.next() {
            Some("{") => {
                let mut all = Vec::new();
                while tokens.next_if_eq(&"}").is_none() {
                    all.extend(paths_in(tokens, path.clone()));
                    tokens.next_if_eq(&",");
                }
                return all;
            }
            Some("self") | None => {}
            Some(segment) => path.push(segment.to_owned()),
        }
        if tokens.next_if_eq(&":").and_then(|_| tokens.next_if_eq(&":")).is_none() {
            let alias = tokens.next_if_eq(&"as").and_then(|_| tokens.next());
            let name = alias.or(path.last().map(String::as_str)).unwrap_or_default().to_owned();
            return vec![(path, name)];
        }
    }
}

/// Words, and the other characters one by one, without the comments.
fn tokens(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let runs = lines.flat_map(|line| line.split_inclusive(is_separator));
    let parts = runs.flat_map(|run| {
        let (word, separator) = run.split_at(run.trim_end_matches(is_separator).len());
        [word, separator.trim()]
    });
    parts.filter(|token| !token.is_empty())
}

/// What each file names by `use`, `crate::` or `super::`.
struct Imports(BTreeMap<Name, Vec<(Name, String)>>);

impl Imports {
    /// From the code of each file, by its path under `src`.
    fn new(files: &[(String, String)]) -> Self {
        let of_file = |(file, code): &(String, String)| {
            let segments = file.trim_end_matches(".rs").split('/').filter(|&name| name != "mod");
            let (mut tokens, mut paths) = (tokens(code).peekable(), Vec::new());
            while let Some(&token) = tokens.peek() {
                if token == "crate" || token == "super" || tokens.next() == Some("use") {
                    paths.extend(paths_in(&mut tokens, Vec::new()));
                }
            }
            // A single word is `pub(super)` or `pub(crate)`.
            paths.retain(|(path, _)| path.len() > 1);
            (segments.map(str::to_owned).collect(), paths)
        };
        Self(files.iter().map(of_file).collect())
    }

    /// The files that may define what `module` calls `path`: one, unless a `*` is on the way.
    fn origins(&self, module: &[String], path: &[String]) -> Vec<Name> {
        let Some((first, rest)) = path.split_first() else { return vec![module.to_vec()] };
        let child = [module, &path[..1]].concat();
        match first.as_str() {
            "crate" => return self.origins(&[], rest),
            "super" => return self.origins(&module[..module.len() - 1], rest),
            _ if self.0.contains_key(&child) => return self.origins(&child, rest),
            _ => {}
        }
        let own = self.0.get(module).into_iter().flatten().filter(|(from, _)| {
            let start = [module, &from[..1]].concat();
            from[0] == "crate" || from[0] == "super" || self.0.contains_key(&start)
        });
        if let Some((from, _)) = own.clone().find(|(_, name)| name == first) {
            return self.origins(module, &[from, rest].concat());
        }
        let globs = own.filter(|(_, name)| name == "*");
        let through = globs.flat_map(|(from, _)| self.origins(module, &from[..from.len() - 1]));
        through.chain([module.to_vec()]).collect()
    }

    /// The files that `module` imports. A folder's `mod.rs` may define what its files share, so
    /// their use of it does not count.
    fn of(&self, module: &Name) -> BTreeSet<Name> {
        let is_ours = |path: &Name| {
            ["crate", "super"].contains(&path[0].as_str())
                || self.0.contains_key(&[module, &path[..1]].concat())
        };
        let paths = self.0[module].iter().map(|(path, _)| path).filter(|path| is_ours(path));
        let origins = paths.flat_map(|path| self.origins(module, path));
        origins.filter(|origin| !module.starts_with(origin)).collect()
    }

    /// The files that import themselves, by way of any number of others.
    fn in_cycles(&self) -> Vec<String> {
        let imports: BTreeMap<_, _> = self.0.keys().map(|file| (file, self.of(file))).collect();
        let reaches_itself = |start: &&Name| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![*start]);
            while let Some(file) = pending.pop() {
                pending.extend(imports[file].iter().filter(|&next| seen.insert(next)));
            }
            seen.contains(start)
        };
        self.0.keys().filter(reaches_itself).map(|file| file.join("/")).collect()
    }
}

#[test]
fn no_files_import_each_other() {
    let root = in_repository("src");
    let read = |path: &PathBuf| {
        (path.strip_prefix(&root).unwrap().to_str().unwrap().to_owned(), code_of(path))
    };
    let files: Vec<_> =
        sources(&root).iter().filter(|path| path.parent() != Some(&root)).map(read).collect();
    assert_eq!(Imports::new(&files).in_cycles(), [""; 0]);
}

#[test]
fn a_cycle_is_found_however_its_imports_are_spelt() {
    let cycle = |parent: &str, in_b: &str| {
        let files = [
            ("x/mod.rs", parent),
            ("x/a.rs", "use super::b::B;"),
            ("x/b.rs", in_b),
            ("x/c.rs", "use super::a::A;"),
        ];
        Imports::new(&files.map(|(file, code)| (file.to_owned(), code.to_owned()))).in_cycles()
    };
    for (parent, in_b) in [
        ("", "use super::a::A;"),
        ("", "use crate::x::{\n    Shared,\n    a::{self, A},\n};"),
        ("", "fn f() -> u8 { super::a::f() }"),
        ("pub use a::A;", "use super::{A, Shared};"),
        ("pub(crate) use a::A as Other;", "use crate::x::Other;"),
        ("pub use a::*;", "use super::A;"),
    ] {
        assert_eq!(cycle(parent, in_b), ["x/a", "x/b"], "{parent} {in_b}");
    }
    assert_eq!(cycle("", "use super::c::C;"), ["x/a", "x/b", "x/c"]);
    assert_eq!(cycle("pub use a::A;", "use super::Shared;\n// use super::A;"), [""; 0]);
}
