//! Runs the functions of `oracle.gp`.

#[path = "../support/pari.rs"]
mod support;

use hidadb::classical::Space;
use hidadb::flint::Integer;

/// The rows that `function` prints for a space and further `arguments`.
pub fn rows(function: &str, space: &Space, arguments: &str) -> Vec<Vec<Integer>> {
    let index = space.orbit().character().conrey_index();
    let call = format!("{function}({}, {}, {index}, {arguments});", space.level(), space.weight());
    let integers = |line: &String| line.split(' ').map(|word| word.parse().expect(&call)).collect();
    support::gp(&format!("{}\n{call}", include_str!("oracle.gp"))).iter().map(integers).collect()
}
