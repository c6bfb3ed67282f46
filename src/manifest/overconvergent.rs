//! The block `[[overconvergent]]`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::block::{Block, Key};
use super::characters::{Characters, WRONG_PARITY};
use super::hida::primes_and_levels;
use super::limits::{Budget, MAX_PRECISION, Total};
use super::{BlockType, Error, Result, Skips};
use crate::arith::CharacterOrbit;
use crate::overconvergent::{Disc, estimate_family, estimate_series};
use crate::padic::weight_class;
use crate::pipeline::{Task, Wants};
use crate::store::overconvergent::{grade, item};

const MAX_WEIGHT: i64 = 1 << 62;

pub(super) const BLOCK: BlockType = BlockType {
    name: crate::store::overconvergent::KIND,
    keys: &[
        Key::new("p", &["prime"]),
        Key::new("level", &["n", "tame_level"]),
        Key::new("weight", &["k", "weights"]),
        Key::new("character", &[]),
        Key::new("max_np", &[]),
        Key::new("precision", &["m", "prec"]),
        Key::new("family", &[]),
    ],
    expand,
};

fn expand(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<Task>> {
    let levels_by_prime = primes_and_levels(block, skips, budget)?;
    let weights = (block.integers("weight", -MAX_WEIGHT..=MAX_WEIGHT, budget)?)
        .ok_or_else(|| block.missing("weight"))?;
    let characters = Characters::of(block, budget)?;
    let precision = block.integer("precision", 1..=MAX_PRECISION)?.unwrap_or(10) as u32;
    let family = block.flag("family")?.unwrap_or(false);
    let mut tasks = Vec::new();
    for (p, levels) in levels_by_prime {
        budget.spend(Total::Candidates, weights.len() as u64, block.line)?;
        let mut classes = BTreeMap::<_, Vec<i64>>::new();
        for &weight in &weights {
            classes.entry(weight_class(p, weight)).or_default().push(weight);
        }
        let wants = |weights: &[i64]| {
            let all = weights.iter().copied().map(Some).chain(family.then_some(None));
            Arc::new(all.map(|weight| (item(weight), grade(precision))).collect::<Wants>())
        };
        let classes: Vec<_> = classes.values().map(|weights| (weights, wants(weights))).collect();
        for level in levels {
            let orbits = characters.at_level(level, skips, budget)?;
            budget.spend(Total::Candidates, (classes.len() * orbits.len()) as u64, block.line)?;
            for ((weights, wants), orbit) in
                classes.iter().flat_map(|c| orbits.iter().map(move |o| (c, o)))
            {
                if orbit.character().is_even() != (weights[0] % 2 == 0) {
                    let example =
                        || format!("weight {} with {level}.{}", weights[0], orbit.letters());
                    skips.add_many(block.line_of("weight"), WRONG_PARITY, weights.len(), example);
                    continue;
                }
                budget.spend(Total::Targets, 1, block.line)?;
                budget.spend(Total::Results, wants.len() as u64, block.line)?;
                let disc = disc_within_limits(p, weights[0], orbit, precision, family)
                    .map_err(|why| Error::at(block.line, why.to_string()))?;
                tasks.push(Task {
                    target: Arc::new(disc),
                    wants: wants.clone(),
                    keeps_checkpoints: false,
                });
            }
        }
    }
    Ok(tasks)
}

fn disc_within_limits(
    p: u64,
    weight: i64,
    orbit: &CharacterOrbit,
    precision: u32,
    family: bool,
) -> std::result::Result<Disc, crate::work::Error> {
    let disc = Disc::new(p, weight, orbit.clone())?;
    if family { estimate_family(&disc, precision) } else { estimate_series(&disc, precision, 1) }?;
    Ok(disc)
}
