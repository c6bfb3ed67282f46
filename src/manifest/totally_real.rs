//! The block `[[totally_real]]`.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::block::{Block, Content, Key, Value};
use super::limits::{Budget, MAX_P, MAX_PRECISION, Total};
use super::polynomials::{self, Generator};
use super::spelling::parse_integer;
use super::{BlockType, Error, Result, Skips, characters};
use crate::flint::is_prime;
use crate::padic::{class_count, weight_class};
use crate::pipeline::{Task, TotallyReal, Wants};
use crate::store::totally_real::{Named, Stage};
use crate::totally_real::{LFunction, MAX_WEIGHT, Psi};

const MAX_NAME: usize = 100;
/// Weight classes are reduced modulo p − 1, so this only keeps sums from overflowing.
const MAX_CLASS: i64 = 1 << 60;
const ODD_CHARACTER: &str = "wrong parity: the character is odd, and needs an odd weight";
const EVEN_CHARACTER: &str = "wrong parity: the character is even, and needs an even weight";

pub(super) const BLOCK: BlockType = BlockType {
    name: crate::store::totally_real::KIND,
    keys: &[
        Key::new("name", &[]),
        Key::new("field", &[]),
        Key::new("character", &[]),
        Key::new("p", &["prime"]),
        Key::new("weight_class", &["weight"]),
        Key::new("precision", &["m", "prec"]),
        Key::new("exact_weights", &["exact_weight"]),
        Key::new("derivative", &[]),
    ],
    expand,
};

fn expand(block: &Block, skips: &mut Skips, budget: &mut Budget) -> Result<Vec<Task>> {
    let named = Arc::new(Named { name: name(block)?, function: function(block, budget)? });
    if block.get("p").is_none() && block.get("exact_weights").is_none() {
        return Err(Error::at(block.line, "the block needs the key `p` or `exact_weights`"));
    }
    let mut targets = series(block, &named.function, skips, budget)?;
    let mut values = Wants::new();
    for k in block.integers("exact_weights", 1..=MAX_WEIGHT as i64, budget)?.unwrap_or_default() {
        if has_weight(block, "exact_weights", &named.function, k, skips)? {
            values.insert(Stage::Value(k as u64).item(), Stage::Value(k as u64).grade(0));
        }
    }
    targets.splice(0..0, (!values.is_empty()).then_some((None, values)));
    let task = |(series, wants): (_, Wants)| {
        budget.spend(Total::Results, wants.len() as u64, block.line)?;
        let target = Arc::new(TotallyReal { named: named.clone(), series });
        Ok(Task { target, wants: Arc::new(wants), keeps_checkpoints: false })
    };
    targets.into_iter().map(task).collect()
}

/// A weight of the wrong parity is skipped in a list or a range, and is an error on its own.
fn has_weight(
    block: &Block,
    key: &str,
    function: &LFunction,
    k: i64,
    skips: &mut Skips,
) -> Result<bool> {
    if !function.has_weight(k) {
        let reason = if function.has_weight(1) { ODD_CHARACTER } else { EVEN_CHARACTER };
        if block.get(key).and_then(Value::text).and_then(parse_integer).is_some() {
            return Err(Error::at(block.line_of(key), format!("{reason}, but the weight is {k}")));
        }
        skips.add(block.line_of(key), reason, || format!("weight {k}"));
    }
    Ok(function.has_weight(k))
}

type Wanted = (Option<(u64, u64)>, Wants);

fn series(
    block: &Block,
    function: &LFunction,
    skips: &mut Skips,
    budget: &mut Budget,
) -> Result<Vec<Wanted>> {
    let precision = block.integer("precision", 1..=MAX_PRECISION)?.unwrap_or(10) as u32;
    let (derivative, mut targets) = (block.flag("derivative")?.unwrap_or(false), Vec::new());
    let default =
        if function.has_weight(1) && (derivative || !function.has_weight(2)) { 1 } else { 2 };
    let given = match block.is_all("weight_class") {
        true => None,
        false => Some(
            block
                .integers("weight_class", -MAX_CLASS..=MAX_CLASS, budget)?
                .unwrap_or(vec![default]),
        ),
    };
    let mut has_derivative = false;
    for p in
        block.integers("p", 0..=MAX_P, budget)?.unwrap_or_default().into_iter().map(|p| p as u64)
    {
        if !is_prime(p) {
            skips.add(block.line_of("p"), "p is not prime", || format!("p = {p}"));
            continue;
        }
        let weights = given.clone().unwrap_or_else(|| (2..2 + class_count(p) as i64).collect());
        budget.spend(Total::Candidates, weights.len() as u64, block.line)?;
        let mut classes = BTreeSet::new();
        for k in weights {
            classes.extend(
                has_weight(block, "weight_class", function, k, skips)?.then(|| weight_class(p, k)),
            );
        }
        budget.spend(Total::Targets, classes.len() as u64, block.line)?;
        for class in classes {
            let has_zero = derivative && class == weight_class(p, 1);
            has_derivative |= has_zero;
            let stages = [Stage::Series].into_iter().chain(has_zero.then_some(Stage::Derivative));
            targets
                .push((Some((p, class)), stages.map(|x| (x.item(), x.grade(precision))).collect()));
        }
    }
    if derivative && !has_derivative {
        let reason =
            "the derivative at s = 0 is computed only for a prime `p` and the weight class 1";
        skips.add(block.line_of("derivative"), reason, || "derivative = true".into());
    }
    Ok(targets)
}

fn name(block: &Block) -> Result<String> {
    let value = block.get("name").ok_or_else(|| block.missing("name"))?;
    let is_name = |name: &&str| {
        name.len() <= MAX_NAME
            && name.starts_with(|c: char| c.is_ascii_alphanumeric())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
    };
    let rule = format!(
        "up to {MAX_NAME} letters, digits, \".\", \"_\" and \"-\", starting with a letter or a digit"
    );
    Ok(value.text().filter(is_name).ok_or_else(|| value.expected("name", &rule))?.into())
}

fn function(block: &Block, budget: &mut Budget) -> Result<LFunction> {
    let value = block.get("field").ok_or_else(|| block.missing("field"))?;
    let (field, generator) = polynomials::field(value)?;
    let psi =
        block.get("character").map_or(Ok(Psi::Trivial), |value| psi(value, generator, budget))?;
    LFunction::new(field, &psi)
        .map_err(|error| Error::at(block.line_of("character"), error.to_string()))
}

fn integer(value: &Value, key: &str) -> Result<i64> {
    let number =
        value.text().and_then(parse_integer).ok_or_else(|| value.expected(key, "an integer"));
    value.within(key, number?, &(-MAX_CLASS..=MAX_CLASS))
}

/// The values of a table that has these keys and no others.
fn fields<'a, const N: usize>(value: &'a Value, keys: [&str; N]) -> Option<[&'a Value; N]> {
    let Content::Table(entries) = &value.content else { return None };
    let find = |key: &&str| entries.iter().find(|(name, _)| name == key).map(|(_, value)| value);
    keys.iter()
        .map(find)
        .collect::<Option<Vec<_>>>()
        .filter(|_| entries.len() == N)?
        .try_into()
        .ok()
}

fn psi(value: &Value, generator: Generator, budget: &mut Budget) -> Result<Psi> {
    if value.word().as_deref() == Some("trivial") {
        Ok(Psi::Trivial)
    } else if let Some([label]) = fields(value, ["norm"]) {
        let expected = || {
            label.expected("norm", "a Conrey label such as \"5.4\", or an orbit such as \"7.d\"")
        };
        label.text().filter(|text| text.contains('.')).ok_or_else(expected)?;
        let character = characters::parse(label, budget)?;
        Ok(Psi::Norm(character.modulus(), character.conrey_index()))
    } else if let Some([element]) = fields(value, ["sqrt"]) {
        Ok(Psi::Sqrt(generator.element(element, "sqrt")?))
    } else if let Some([form]) = fields(value, ["class"]) {
        let [a, b, c] = &form.list("class")?[..] else {
            return Err(form.error("`class` must be three integers [a, b, c]"));
        };
        Ok(Psi::Class([integer(a, "class")?, integer(b, "class")?, integer(c, "class")?]))
    } else if let Some([modulus, order, values]) = fields(value, ["modulus", "order", "values"]) {
        let pair = |value: &Value| {
            let shape = "each of `values` must be a table such as { prime = [\"11\", \"x - 4\"], power = 1 }";
            let [prime, power] =
                fields(value, ["prime", "power"]).ok_or_else(|| value.error(shape))?;
            Ok((generator.ideal(prime, "prime")?, integer(power, "power")?))
        };
        Ok(Psi::Ray {
            modulus: generator.ideal(modulus, "modulus")?,
            order: integer(order, "order")?.max(0) as u64,
            values: values.list("values")?.iter().map(pair).collect::<Result<_>>()?,
        })
    } else {
        Err(value.error(
            "`character` must be \"trivial\", { norm = \"5.4\" }, { sqrt = \"2*x + 19\" }, \
             { class = [1, 17, -8] }, or a table with the keys modulus, order and values",
        ))
    }
}
