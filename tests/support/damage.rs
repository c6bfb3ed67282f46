//! Sound input with a few faults in it, for the tests of parsers.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// No page or picture may hold this as it stands.
pub const MARKUP: &str = "<q7 '\"&>";

/// The ends of the integer types, and what lies beyond them.
const NUMBERS: &str = "0 1 2 -1 00 +5 1/0 1e99 2147483647 2147483648 -2147483648 4294967295 4294967296 \
    9223372036854775807 -9223372036854775808 18446744073709551615 99999999999999999999999999999999999999999";

/// What some parser gives a meaning, and characters whose length changes with their case.
const PIECES: &str = "[ ] ( ) { } , ; . .. - + = ^ _ * / \\ \" ' # $ % & : | < > a z zzzzzzzzzzzzzzzz x y \
    \t \n \r \0 \u{1b} \u{a0} \u{feff} \u{ffff} − ² ≥ é İ \u{212a} ٣ 𝔽 %00 %2F %ff";

/// The same cases in every run. `PROPTEST_CASES` sets another number of them.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

#[derive(Debug, Clone)]
enum Edit {
    Overwrite(u8),
    Insert(&'static str),
    Delete(usize),
    Repeat(usize),
    CutOff,
    /// Replaces the next run of digits.
    Number(&'static str),
    /// Puts in the end of another sample.
    Graft(&'static str, Index),
}

impl Edit {
    fn apply(&self, bytes: &mut Vec<u8>, place: Index) {
        let (at, end) = (place.index(bytes.len() + 1), bytes.len());
        let next = |length: usize| at..end.min(at + length);
        let (range, new) = match *self {
            Self::Overwrite(byte) => (next(1), vec![byte]),
            Self::Insert(piece) => (at..at, piece.into()),
            Self::Delete(length) => (next(length), Vec::new()),
            Self::Repeat(length) => (at..at, bytes[next(length)].to_vec()),
            Self::CutOff => (at..end, Vec::new()),
            Self::Number(number) => {
                let start = (at..end).find(|&at| bytes[at].is_ascii_digit()).unwrap_or(end);
                let stop = (start..end).find(|&at| !bytes[at].is_ascii_digit()).unwrap_or(end);
                (start..stop, number.into())
            }
            Self::Graft(other, from) => {
                (at..end, other.as_bytes()[from.index(other.len())..].into())
            }
        };
        bytes.splice(range, new);
    }
}

/// One of the samples, after one to three edits.
pub fn damaged_bytes(samples: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let one_of = |all: &'static str| select(all.split(' ').collect::<Vec<_>>());
    let edit = prop_oneof![
        2 => prop_oneof![any::<u8>(), 32..64u8].prop_map(Edit::Overwrite),
        3 => one_of(PIECES).prop_map(Edit::Insert),
        2 => select(vec![" ", MARKUP]).prop_map(Edit::Insert),
        2 => (1..6usize).prop_map(Edit::Delete),
        1 => (1..12usize).prop_map(Edit::Repeat),
        1 => Just(Edit::CutOff),
        5 => one_of(NUMBERS).prop_map(Edit::Number),
        1 => (select(samples), any::<Index>()).prop_map(|(other, from)| Edit::Graft(other, from)),
    ];
    let edits = prop::collection::vec((edit, any::<Index>()), 1..4);
    (select(samples), edits).prop_map(|(sample, edits)| {
        let mut bytes = sample.as_bytes().to_vec();
        edits.iter().for_each(|(edit, place)| edit.apply(&mut bytes, *place));
        bytes
    })
}

pub fn damaged(samples: &'static [&'static str]) -> impl Strategy<Value = String> {
    damaged_bytes(samples).prop_map(|bytes| String::from_utf8_lossy(&bytes).into())
}
