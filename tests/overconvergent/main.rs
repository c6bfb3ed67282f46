//! Overconvergent forms and triple products, against PARI, the paper and identities.

#[path = "../support/pari.rs"]
mod pari;
#[allow(dead_code, reason = "only part of it is needed here")]
#[path = "../cli/sandbox.rs"]
mod sandbox;

mod commands;
mod ordinary;
mod points;
mod series;
mod triple;

use hidadb::arith::CharacterOrbit;
use hidadb::classical::Stop;
use hidadb::overconvergent::Disc;

const NEVER: Stop = &|| false;
const ORACLE: &str = include_str!("oracle.gp");

fn disc(p: u64, level: u64, weight: i64, orbit: &str) -> Disc {
    Disc::new(p, weight, CharacterOrbit::from_letters(level, orbit).unwrap()).unwrap()
}
