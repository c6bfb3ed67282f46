//! The block `[[triple_product]]`.

use std::sync::Arc;

use super::block::{Block, Key, Value};
use super::limits::{Budget, MAX_P, MAX_PRECISION, Total};
use super::spelling::parse_integer;
use super::{BlockType, Error, Result, Skips};
use crate::flint::{Fraction, is_prime};
use crate::overconvergent::triple::{Curve, Point, Question, Triple};
use crate::pipeline::{Task, Wants};
use crate::store::triple_product::{grade, point_item, values_item};

const MAX_COEFFICIENT: i64 = 1 << 62;
const MAX_MULTIPLIER: i64 = 1_000_000_000;

pub(super) const BLOCK: BlockType = BlockType {
    name: crate::store::triple_product::KIND,
    keys: &[
        Key::new("p", &["prime"]),
        Key::new("forms", &["newforms"]),
        Key::new("precision", &["m", "prec"]),
        Key::new("curve", &[]),
        Key::new("point", &[]),
        Key::new("multiplier", &[]),
    ],
    expand,
};

fn expand(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<Task>> {
    let primes = block.integers("p", 0..=MAX_P, budget)?.ok_or_else(|| block.missing("p"))?;
    let what = "three LMFDB labels, as in [\"57.2.a.c\", \"57.2.a.a\", \"57.2.a.c\"]";
    let labels: [String; 3] =
        list(block, "forms", what, Value::word)?.ok_or_else(|| block.missing("forms"))?;
    let precision = block.integer("precision", 1..=MAX_PRECISION)?.unwrap_or(10) as u32;
    let question = question(block)?;
    let mut wants = Wants::from([(values_item(), grade(precision))]);
    if let Some((curve, question)) = &question {
        let too_long = || {
            Error::at(
                block.line_of("point"),
                "the integers of `point` must have at most 63 bits each",
            )
        };
        wants.insert(point_item(curve, question).ok_or_else(too_long)?, grade(precision));
    }
    let (wants, mut tasks, mut refusals) = (Arc::new(wants), Vec::new(), Vec::new());
    for p in primes.into_iter().map(|p| p as u64) {
        if !is_prime(p) {
            skips.add(block.line_of("p"), "p is not prime", || format!("p = {p}"));
            continue;
        }
        budget.spend(Total::Targets, 1, block.line)?;
        let at =
            |key| move |why: crate::work::Error| Error::at(block.line_of(key), why.to_string());
        let triple = Triple::new(p, labels.each_ref().map(String::as_str)).map_err(at("forms"));
        let checked = triple.and_then(|triple| match &question {
            Some((curve, question)) => {
                triple.check_question(curve, question).map(|()| triple).map_err(at("curve"))
            }
            None => Ok(triple),
        });
        match checked {
            Ok(triple) => {
                triple.estimate(precision).map_err(at("precision"))?;
                tasks.push(Task {
                    target: Arc::new(triple),
                    wants: wants.clone(),
                    keeps_checkpoints: false,
                });
            }
            Err(refusal) => refusals.push((p, refusal)),
        }
    }
    for (p, refusal) in refusals {
        if tasks.is_empty() {
            return Err(refusal);
        }
        let example = || format!("p = {p}: {}", refusal.message);
        skips.add(
            block.line_of("p"),
            "the triple product cannot be computed at this prime",
            example,
        );
    }
    Ok(tasks)
}

/// The key's value, which must be a list of `N` things that `read` accepts.
fn list<T, const N: usize>(
    block: &Block,
    key: &str,
    what: &str,
    read: impl Fn(&Value) -> Option<T>,
) -> Result<Option<[T; N]>> {
    let whole = |value: &Value| {
        let entries = value.list(key)?;
        let entries =
            entries.iter().map(|entry| read(entry).ok_or_else(|| entry.expected(key, what)));
        let entries: Vec<_> = entries.collect::<Result<_>>()?;
        let count = entries.len();
        entries
            .try_into()
            .map_err(|_| value.error(format!("`{key}` must be {what}, but its length is {count}")))
    };
    block.get(key).map(whole).transpose()
}

fn question(block: &Block) -> Result<Option<(Curve, Question)>> {
    let small = |value: &Value| {
        value
            .text()
            .and_then(parse_integer)
            .filter(|n| (-MAX_COEFFICIENT..=MAX_COEFFICIENT).contains(n))
    };
    let curve =
        list(block, "curve", "five integers [a1, a2, a3, a4, a6] of at most 62 bits", small)?;
    let fraction = |value: &Value| value.text()?.replace(' ', "").parse::<Fraction>().ok();
    let point = list(block, "point", "two rational numbers, as in [2, \"-3/8\"]", fraction)?;
    let multiplier = block.integer("multiplier", 1..=MAX_MULTIPLIER)?.map(|n| n as u32);
    let question = match (point, multiplier) {
        (None, None) if curve.is_none() => return Ok(None),
        (None, multiplier) => Question::Recover { multiplier },
        (Some([x, y]), None) => Question::Compare(Point { x, y }),
        (Some(_), Some(_)) => {
            let why = "`multiplier` serves to recover an unknown point, so it cannot be given together with `point`";
            return Err(Error::at(block.line_of("multiplier"), why));
        }
    };
    let curve = Curve::new(curve.ok_or_else(|| block.missing("curve"))?);
    Ok(Some((curve.map_err(|why| Error::at(block.line_of("curve"), why.to_string()))?, question)))
}
