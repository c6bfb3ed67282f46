//! The block `[[hida]]`.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::block::{Block, Key, Value};
use super::characters::{Characters, WRONG_PARITY};
use super::limits::{Budget, MAX_NP, MAX_P, MAX_PRECISION, MAX_Q_TERMS, MAX_TWIST, Total};
use super::spelling::parse_integer;
use super::{BlockType, Error, Result, Skips};
use crate::arith::{index_of_letters, is_fundamental_discriminant};
use crate::flint::is_prime;
use crate::hida::{LARGEST_EIGENFORM_WEIGHT, Space};
use crate::padic::class_count;
use crate::pipeline::{Stages, Task, Wants};
use crate::store::Item;

const MAX_HECKE_BOUND: i64 = 1000;
/// Weights and branches are reduced modulo p − 1, so this only keeps sums from overflowing.
const MAX_RESIDUE: i64 = 1 << 60;

const NO_CENTRAL_BRANCH: &str = "no branch is central in an odd weight, so it has no L-series";

pub(super) const BLOCK: BlockType = BlockType {
    name: crate::store::hida::KIND,
    keys: &[
        Key::new("p", &["prime"]),
        Key::new("level", &["n", "tame_level"]),
        Key::new("weight_class", &["weight"]),
        Key::new("character", &[]),
        Key::new("families", &["family"]),
        Key::new("max_np", &[]),
        Key::new("precision", &["m", "prec"]),
        Key::new("q_terms", &[]),
        Key::new("hecke_bound", &[]),
        Key::new("branches", &["branch"]),
        Key::new("twists", &["twist"]),
        Key::new("eigenforms", &["eigenform"]),
        Key::new("keep_basis", &[]),
        Key::new("stages", &["stage"]),
    ],
    expand,
};

fn expand(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<Task>> {
    let levels_by_prime = primes_and_levels(block, skips, budget)?;
    let weights = Residues::of(block, "weight_class", 2, budget)?;
    let characters = Characters::of(block, budget)?;
    let settings = Settings::of(block, skips, budget)?;
    let (mut orbits_by_level, mut tasks) = (BTreeMap::new(), Vec::new());
    for (p, levels) in &levels_by_prime {
        let mut classes = weights.modulo(class_count(*p), block, budget)?;
        // The residues 0 and 1 are the classes with the highest labels.
        classes.sort_by_key(|&class| (class < 2, class));
        let twists = match settings.stages.has("l_series") {
            true => twists_at(block, &settings.twists, *p, levels_by_prime.len() == 1, skips)?,
            false => Vec::new(),
        };
        let wants_by_class =
            settings.wants_by_class(block, (*p, &classes), &twists, skips, budget)?;
        for &level in levels {
            let orbits = match orbits_by_level.entry(level) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => slot.insert(characters.at_level(level, skips, budget)?),
            };
            budget.spend(Total::Candidates, (classes.len() * orbits.len()) as u64, block.line)?;
            for (&class, orbit) in classes.iter().flat_map(|c| orbits.iter().map(move |o| (c, o))) {
                let Ok(space) = Space::new(*p, class as i64, orbit.clone()) else {
                    let class = if class < 2 { class + class_count(*p) } else { class };
                    let example = || format!("weight {class} with {level}.{}", orbit.letters());
                    skips.add(block.line_of("weight_class"), WRONG_PARITY, example);
                    continue;
                };
                let wants = &wants_by_class[&class];
                budget.spend(Total::Targets, 1, block.line)?;
                budget.spend(Total::Results, wants.len() as u64, block.line)?;
                let keeps_checkpoints = settings.stages.keep_basis;
                tasks.push(Task {
                    target: Arc::new(space),
                    wants: wants.clone(),
                    keeps_checkpoints,
                });
            }
        }
    }
    Ok(tasks)
}

pub(super) fn primes(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<u64>> {
    let numbers = block.integers("p", 0..=MAX_P, budget)?.ok_or_else(|| block.missing("p"))?;
    let (primes, others): (Vec<_>, Vec<_>) =
        numbers.into_iter().map(|p| p as u64).partition(|&p| is_prime(p));
    for p in others {
        skips.add(block.line_of("p"), "p is not prime", || format!("p = {p}"));
    }
    Ok(primes)
}

/// The primes that have a tame level, with their levels.
pub(super) fn primes_and_levels(
    block: &Block,
    skips: &mut Skips,
    budget: &mut Budget,
) -> Result<Vec<(u64, Vec<u64>)>> {
    let primes = primes(block, skips, budget)?;
    let levels =
        block.integers("level", 1..=MAX_NP, budget)?.ok_or_else(|| block.missing("level"))?;
    let max_np = block.integer("max_np", 1..=MAX_NP)?;
    let (line, mut pairs) = (block.line_of("level"), Vec::new());
    for p in primes.into_iter().map(|p| p as i64) {
        let small = levels.partition_point(|level| level * p <= max_np.unwrap_or(MAX_NP));
        if let Some(level) = levels.get(small) {
            if max_np.is_none() {
                let message = format!("N * p = {level} * {p} is over the limit of {MAX_NP}");
                return Err(Error::at(line, message));
            }
            let (line, count) = (block.line_of("max_np"), levels.len() - small);
            skips.add_many(line, "N * p is above max_np", count, || format!("{level} * {p}"));
        }
        budget.spend(Total::Candidates, small as u64, line)?;
        let (wild, tame): (Vec<_>, Vec<_>) =
            levels[..small].iter().map(|&n| n as u64).partition(|n| n.is_multiple_of(p as u64));
        for level in wild {
            skips.add(line, "p divides the level", || format!("p = {p}, level {level}"));
        }
        pairs.extend((!tame.is_empty()).then_some((p as u64, tame)));
    }
    Ok(pairs)
}

/// Integers that matter only modulo p − 1; `None` stands for all.
struct Residues(Option<Vec<i64>>);

impl Residues {
    fn of(block: &Block, key: &str, default: i64, budget: &mut Budget) -> Result<Self> {
        if block.is_all(key) {
            return Ok(Self(None));
        }
        let given = block.integers(key, -MAX_RESIDUE..=MAX_RESIDUE, budget)?;
        Ok(Self(Some(given.unwrap_or(vec![default]))))
    }

    fn modulo(&self, count: u64, block: &Block, budget: &mut Budget) -> Result<Vec<u64>> {
        budget.spend(
            Total::Candidates,
            self.0.as_ref().map_or(count, |n| n.len() as u64),
            block.line,
        )?;
        let Some(numbers) = &self.0 else { return Ok((0..count).collect()) };
        let residues = numbers.iter().map(|n| n.rem_euclid(count as i64) as u64);
        Ok(residues.collect::<BTreeSet<_>>().into_iter().collect())
    }
}

/// What the block asks of each of its spaces.
struct Settings {
    stages: Stages,
    branches: Residues,
    /// Whether each weight class gets its central branches too.
    central: bool,
    twists: Vec<i64>,
    /// Their letters; none means the whole space.
    families: Vec<String>,
}

impl Settings {
    fn of(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Self> {
        let (branches, central) = branches(block, budget)?;
        let default = Stages::default();
        Ok(Self {
            stages: Stages {
                precision: block
                    .integer("precision", 1..=MAX_PRECISION)?
                    .map_or(default.precision, |n| n as u32),
                q_terms: block
                    .integer("q_terms", 1..=MAX_Q_TERMS)?
                    .map_or(default.q_terms, |n| n as u32),
                hecke_bound: block
                    .integer("hecke_bound", 0..=MAX_HECKE_BOUND)?
                    .map_or(default.hecke_bound, |n| n as u64),
                eigenforms: eigenform_weights(block, budget)?,
                keep_basis: block.flag("keep_basis")?.unwrap_or(default.keep_basis),
                names: block.words("stages", &default.names)?,
            },
            branches,
            central,
            twists: twists(block, skips, budget)?,
            families: families(block)?,
        })
    }

    /// `classes` are residues of weights. They share their wants, unless some branches are central.
    fn wants_by_class(
        &self,
        block: &Block,
        (p, classes): (u64, &[u64]),
        twists: &[i64],
        skips: &mut Skips,
        budget: &mut Budget,
    ) -> Result<BTreeMap<u64, Arc<Wants>>> {
        let count = class_count(p);
        let wants = |branches: &[u64], budget: &mut Budget| -> Result<_> {
            let size = branches.len() * self.twists.len();
            budget.spend(Total::Candidates, size as u64, block.line_of("twists"))?;
            self.wants(block, p, branches, twists, budget).map(Arc::new)
        };
        let has_series = self.stages.has("l_series");
        let given =
            if has_series { self.branches.modulo(count, block, budget)? } else { Vec::new() };
        if !(self.central && has_series) {
            let shared = wants(&given, budget)?;
            return Ok(classes.iter().map(|&class| (class, shared.clone())).collect());
        }
        let mut by_class = BTreeMap::new();
        for &class in classes {
            let exponent = (class + count - 2) % count;
            let mut branches = given.clone();
            if class % 2 == 0 {
                let central = [exponent / 2, (exponent + count) / 2];
                branches.extend(central.into_iter().filter(|branch| !given.contains(branch)));
            } else if given.is_empty() {
                let example = || format!("p = {p}, weight {}", exponent + 2);
                skips.add(block.line_of("branches"), NO_CENTRAL_BRANCH, example);
            }
            let own = wants(&branches, budget)?;
            budget.spend(Total::Candidates, own.len() as u64, block.line)?;
            by_class.insert(class, own);
        }
        Ok(by_class)
    }

    fn wants(
        &self,
        block: &Block,
        p: u64,
        branches: &[u64],
        twists: &[i64],
        budget: &mut Budget,
    ) -> Result<Wants> {
        let stages = self.stages.at(p, branches, twists);
        let count = (self.stages.eigenforms.len() * stages.len()) as u64;
        budget.spend(Total::Candidates, count, block.line_of("eigenforms"))?;
        let wants = self.stages.wants(&stages).into_iter();
        if self.families.is_empty() {
            return Ok(wants.collect());
        }
        budget.spend(Total::Candidates, (wants.len() * self.families.len()) as u64, block.line)?;
        let parts = |(item, grade): (Item, _)| {
            self.families.iter().map(move |name| (item.for_part(name), grade))
        };
        Ok(wants.flat_map(parts).collect())
    }
}

/// Those that are given as numbers, and whether the word "central" is among them.
fn branches(block: &Block, budget: &mut Budget) -> Result<(Residues, bool)> {
    let is_central = |entry: &Value| entry.word().as_deref() == Some("central");
    let entries = block.get("branches").map_or(Ok(Vec::new()), |value| value.list("branches"))?;
    if !entries.iter().any(is_central) {
        return Ok((Residues::of(block, "branches", 0, budget)?, false));
    }
    let mut numbers = Vec::new();
    for entry in entries.iter().filter(|entry| !is_central(entry)) {
        numbers.extend(entry.integers("branches", -MAX_RESIDUE..=MAX_RESIDUE, budget)?);
    }
    Ok((Residues(Some(numbers)), true))
}

fn families(block: &Block) -> Result<Vec<String>> {
    let Some(value) = block.get("families").filter(|_| !block.is_all("families")) else {
        return Ok(Vec::new());
    };
    if block.flag("keep_basis")? == Some(true) {
        return Err(value.error(
            "`keep_basis` keeps the basis of a whole space, so it cannot go with `families`",
        ));
    }
    let letters = |entry: &Value| {
        let is_family =
            |word: &String| index_of_letters(word).is_some_and(|at| at < MAX_NP as usize);
        entry.word().filter(is_family).ok_or_else(|| {
            entry.expected(
                "families",
                "the last letters of families' labels, such as [\"a\", \"d\"]",
            )
        })
    };
    value.entries("families")?.iter().map(letters).collect()
}

fn eigenform_weights(block: &Block, budget: &mut Budget) -> Result<Vec<u64>> {
    if block.is_empty_list("eigenforms") {
        return Ok(Vec::new());
    }
    let weights = block.integers("eigenforms", 2..=LARGEST_EIGENFORM_WEIGHT as i64, budget)?;
    Ok(weights.into_iter().flatten().map(|weight| weight as u64).collect())
}

/// A range stands for the fundamental discriminants in it. A single number must be one.
pub(super) fn twists(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<i64>> {
    let Some(numbers) = block.integers("twists", -MAX_TWIST..=MAX_TWIST, budget)? else {
        return Ok(vec![1]);
    };
    let line = block.line_of("twists");
    for entry in block.get("twists").map_or(Ok(Vec::new()), |value| value.list("twists"))? {
        let number = entry.text().and_then(parse_integer);
        if let Some(twist) = number.filter(|&d| !is_fundamental_discriminant(d)) {
            return Err(entry.error(format!(
                "the twist {twist} is not a fundamental discriminant; the first are 1, -3, -4, 5, -7 and 8"
            )));
        }
    }
    let (twists, others): (Vec<_>, Vec<_>) =
        numbers.into_iter().partition(|&d| is_fundamental_discriminant(d));
    for other in others {
        skips.add(line, "the twist is not a fundamental discriminant", || other.to_string());
    }
    if twists.is_empty() {
        return Err(Error::at(line, "`twists` holds no fundamental discriminant"));
    }
    Ok(twists)
}

/// Those of `twists` that are prime to p.
pub(super) fn twists_at(
    block: &Block,
    twists: &[i64],
    p: u64,
    is_only_prime: bool,
    skips: &mut Skips,
) -> Result<Vec<i64>> {
    let line = block.line_of("twists");
    let (wild, tame): (Vec<_>, Vec<i64>) = twists.iter().partition(|&d| d % p as i64 == 0);
    if tame.is_empty() && is_only_prime {
        return Err(Error::at(line, format!("the twist {} is not prime to p = {p}", wild[0])));
    }
    for twist in wild {
        skips.add(line, "p divides the twist", || format!("p = {p}, twist {twist}"));
    }
    Ok(tame)
}
