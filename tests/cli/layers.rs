//! The layout that `docs/architecture.md` promises.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::in_repository;

/// Tests may import what they like.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.file_stem().unwrap() != "tests");
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn imports_point_down_and_only_the_store_speaks_sql() {
    let root = fs::read_to_string(in_repository("src/lib.rs")).unwrap();
    let declared =
        root.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    let layers: Vec<_> =
        declared.map(|name| name.trim_end_matches(';')).filter(|&name| name != "pari").collect();
    assert_eq!((layers[0], layers.len()), ("cli", 15));
    for (depth, layer) in layers.iter().enumerate() {
        for path in sources(&in_repository("src").join(layer)) {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for rest in code.split("crate::").skip(1) {
                let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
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
