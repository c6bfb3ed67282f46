"""The guard of the library fails on each kind of break, and on no harmless change."""

import json
import subprocess
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory

from check import AS_JSON, HERE, breaks
from items import Crate, Json

LIBRARY = """
mod inner {
    #[derive(Clone)] pub struct Space { pub level: u64, secret: u8 }
    impl Space {
        pub const fn new(level: u64) -> Self { todo!() }
        pub fn slopes<T: Clone>(&self, each: impl Fn(T) -> u8) -> Vec<Slope> { todo!() }
        pub fn handle(&self) {}
    }
    impl std::ops::Neg for &Space { type Output = i8; fn neg(self) -> i8 { 0 } }
    pub struct Slope { pub top: i64 }
}
pub mod forms { pub use super::inner::{Slope, Space}; }
pub enum Part { Full, New(u32) }
#[non_exhaustive] pub enum Error { Stopped }
#[non_exhaustive] pub struct Request { pub digits: u32 }
pub trait Observer: Sync { fn stop(&self) -> bool; fn note(&self) {} }
pub const LIMIT: usize = 1;
pub fn sort<T: Ord>(all: T) {}
pub type Pair = (u8, [u8; 2]);
"""

BREAKS = [
    ("pub const LIMIT", "const LIMIT"),
    ("LIMIT: usize", "LIMIT: u64"),
    ("pub mod forms", "pub mod spaces"),
    ("{Slope, Space}", "{Space}"),
    ("pub level", "level"),
    ("new(level: u64)", "new(level: u32)"),
    ("pub const fn", "pub fn"),
    ("pub fn handle", "pub unsafe fn handle"),
    ("handle(&self)", "handle(&mut self)"),
    ("Vec<Slope>", "Vec<Space>"),
    ("T: Clone", "T: Clone + Send"),
    ("Fn(T) -> u8", "Fn(T) -> u16"),
    ("#[derive(Clone)]", ""),
    ("secret: u8", "secret: std::rc::Rc<u8>"),
    ("i8", "i16"),
    ("pub top: i64", "pub top: i64, pub bottom: i64"),
    ("pub top: i64", "pub top: i64, bottom: i64"),
    ("pub fn handle", "fn handle"),
    ("Full,", "Full, Old,"),
    ("New(u32)", "New(u64)"),
    ("pub enum Part", "#[non_exhaustive] pub enum Part"),
    ("{ Stopped }", "{ Halted }"),
    ("fn note(&self) {}", "fn note(&self);"),
    ("fn note(&self) {}", "fn note(&self) {} fn more<T>(&self) {}"),
    ("Observer: Sync", "Observer: Sync + Send"),
    ("[u8; 2]", "[u8; 3]"),
]

HARMLESS = [
    ("inner", "moved"),
    ("pub mod forms", "pub mod all { pub use super::forms::*; } pub mod forms"),
    ("pub type", "pub fn more() {} pub type"),
    ("new(level: u64) -> Self", "new(n: u64) -> Space"),
    ("secret: u8", "hidden: u16, pub weight: u8"),
    ("derive(Clone)", "derive(Clone, Debug)"),
    ("sort<T: Ord>(all: T)", "sort<T>(all: T) where T: Ord"),
    ("{ Stopped }", "{ Stopped, Failed }"),
    ("pub digits: u32", "pub digits: u32, pub terms: u32"),
    ("fn note(&self) {}", "fn note(&self) {} fn more(&self) {}"),
]


def documented(sources: list[str]) -> list[Json]:
    """A document for each library. They are modules of one crate, since rustdoc starts slowly."""
    crate = "".join(f"pub mod v{at} {{{source}}}" for at, source in enumerate(sources))
    with TemporaryDirectory() as folder:
        command = [str(HERE / "rustdoc"), "-", "--edition=2024", "--crate-name=all", *AS_JSON]
        subprocess.run([*command, "-o", folder], input=crate, text=True, check=True)
        whole = json.loads(Path(folder, "all.json").read_bytes())
    roots = {item["name"]: item for item in whole["index"].values() if "module" in item["inner"]}
    for root in roots.values():
        if root["name"].startswith("v"):
            root["name"] = "sample"
    return [whole | {"root": roots[f"v{at}"]["id"]} for at in range(len(sources))]


class Guard(unittest.TestCase):
    def expect(self, changes: list[tuple[str, str]], is_break: bool) -> None:
        first, *changed = documented([LIBRARY, *(LIBRARY.replace(*each) for each in changes)])
        released = Crate(first, set()).lines()
        for (old, new), document in zip(changes, changed):
            with self.subTest(old=old, new=new):
                self.assertIn(old, LIBRARY)
                broken = breaks(released, document)
                self.assertEqual(bool(broken), is_break, broken)

    def test_a_break_fails(self) -> None:
        self.expect(BREAKS, True)

    def test_additions_and_private_moves_pass(self) -> None:
        self.expect(HARMLESS, False)
