//! The block `[[classical]]`.

use std::sync::Arc;

use super::block::{Block, Key};
use super::characters::{Characters, WRONG_PARITY};
use super::limits::{Budget, MAX_Q_TERMS, Total};
use super::{BlockType, Error, Result, Skips};
use crate::classical::{MAX_LEVEL, MAX_PRIME, MAX_WEIGHT, Part, Space};
use crate::flint::is_prime;
use crate::pipeline::{Task, Wants};
use crate::store::classical::Stage;

pub(super) const BLOCK: BlockType = BlockType {
    name: crate::store::classical::KIND,
    keys: &[
        Key::new("level", &["n"]),
        Key::new("weight", &["k"]),
        Key::new("character", &[]),
        Key::new("primes", &[]),
        Key::new("q_terms", &[]),
        Key::new("newforms", &[]),
        Key::new("newform_fields", &[]),
    ],
    expand,
};

fn expand(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<Task>> {
    let mut required =
        |key, limits| block.integers(key, limits, budget)?.ok_or_else(|| block.missing(key));
    let levels = required("level", 1..=MAX_LEVEL as i64)?;
    let weights = required("weight", 2..=MAX_WEIGHT.into())?;
    let characters = Characters::of(block, budget)?;
    let [usual, with_maeda] = wants(block, skips, budget)?;
    let mut tasks = Vec::new();
    for level in levels {
        for orbit in characters.at_level(level as u64, skips, budget)? {
            budget.spend(Total::Candidates, weights.len() as u64, block.line)?;
            let invalid = |error: crate::work::Error| Error::at(block.line, error.to_string());
            let first = Space::new(orbit, 2).map_err(invalid)?;
            for &weight in &weights {
                let space = first.with_weight(weight as u32).map_err(invalid)?;
                if !space.has_right_parity() {
                    let example =
                        || format!("weight {weight} with {level}.{}", space.orbit().letters());
                    skips.add(block.line_of("weight"), WRONG_PARITY, example);
                    continue;
                }
                let has_maeda = level == 1 && space.dimension(Part::Cuspidal) > 0;
                let wants = if has_maeda { &with_maeda } else { &usual }.clone();
                budget.spend(Total::Targets, 1, block.line)?;
                budget.spend(Total::Results, wants.len() as u64, block.line)?;
                tasks.push(Task { target: Arc::new(space), wants, keeps_checkpoints: false });
            }
        }
    }
    Ok(tasks)
}

/// What the block asks of each space, and of those to which Maeda's conjecture applies.
fn wants(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<[Arc<Wants>; 2]> {
    let q_terms = block.integer("q_terms", 1..=MAX_Q_TERMS)?.unwrap_or(30) as u32;
    let mut stages = vec![Stage::Dimensions];
    stages.extend(primes(block, skips, budget)?.into_iter().map(Stage::Polynomials));
    let newforms = block.flag("newforms")?.unwrap_or(true);
    let fields = block.flag("newform_fields")?.unwrap_or(true);
    stages.extend(newforms.then_some(Stage::Newforms));
    stages.extend((newforms && fields).then_some(Stage::Fields));
    Ok([None, Some(&Stage::Maeda)].map(|maeda| {
        let all = stages.iter().chain(maeda);
        Arc::new(all.map(|stage| (stage.item(), stage.grade(q_terms))).collect())
    }))
}

fn primes(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<u64>> {
    if block.is_empty_list("primes") {
        return Ok(Vec::new());
    }
    let numbers = block.integers("primes", 0..=MAX_PRIME as i64, budget)?.unwrap_or(vec![2, 3]);
    let (primes, others): (Vec<_>, Vec<_>) =
        numbers.into_iter().map(|n| n as u64).partition(|&n| is_prime(n));
    let line = block.line_of("primes");
    if primes.is_empty() {
        return Err(Error::at(
            line,
            "`primes` holds no prime; to ask for no polynomials, write `primes = []`",
        ));
    }
    for other in others {
        skips.add(line, "an entry of `primes` is not prime", || other.to_string());
    }
    Ok(primes)
}
