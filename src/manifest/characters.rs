//! The key `character`.

use super::block::{Block, Value};
use super::limits::{Budget, MAX_NP, Total};
use super::{Result, Skips};
use crate::arith::{Character, CharacterOrbit, index_of_letters};

const KEY: &str = "character";
pub const WRONG_PARITY: &str =
    "wrong parity: an even weight needs an even character, and an odd weight an odd one";

/// The Galois orbits of characters that a block asks for.
pub struct Characters {
    line: usize,
    /// `None` stands for all.
    named: Option<Vec<Character>>,
}

impl Characters {
    pub fn of(block: &Block, budget: &mut Budget) -> Result<Self> {
        let named = match block.get(KEY) {
            None => Some(vec![Character::trivial(1)]),
            Some(_) if block.is_all(KEY) => None,
            Some(value) => {
                let entries = value.entries(KEY)?;
                Some(entries.iter().map(|entry| parse(entry, budget)).collect::<Result<_>>()?)
            }
        };
        Ok(Self { line: block.line_of(KEY), named })
    }

    pub fn at_level(
        &self,
        level: u64,
        skips: &mut Skips,
        budget: &mut Budget,
    ) -> Result<Vec<CharacterOrbit>> {
        budget.spend(
            Total::Levels,
            level * self.named.as_ref().map_or(1, Vec::len) as u64,
            self.line,
        )?;
        let Some(named) = &self.named else { return Ok(CharacterOrbit::all(level)) };
        let mut orbits = Vec::new();
        for character in named {
            let modulus = character.modulus();
            if !level.is_multiple_of(modulus) {
                let reason = "the character's modulus does not divide the level";
                skips.add(self.line, reason, || format!("modulus {modulus}, level {level}"));
            } else if character.order() == 1 {
                orbits.push(CharacterOrbit::trivial(level));
            } else {
                orbits.extend(character.with_modulus(level).as_ref().map(CharacterOrbit::of));
            }
        }
        Ok(orbits)
    }
}

pub(super) fn parse(value: &Value, budget: &mut Budget) -> Result<Character> {
    let expected =
        || value.expected(KEY, "\"trivial\", \"all\", an orbit \"7.d\" or a Conrey label \"7.3\"");
    let word = value.word().ok_or_else(expected)?;
    if word == "trivial" {
        return Ok(Character::trivial(1));
    }
    let (modulus, name) = word.split_once('.').ok_or_else(expected)?;
    let modulus = modulus.parse().map_err(|_| expected())?;
    let modulus = value.within("character's modulus", modulus, &(1..=MAX_NP))? as u64;
    budget.spend(Total::Levels, modulus, value.line)?;
    let character = match name.parse() {
        Ok(index) => Character::conrey(modulus, index),
        Err(_) if index_of_letters(name).is_none() => return Err(expected()),
        Err(_) => CharacterOrbit::from_letters(modulus, name).map(|o| o.character().clone()),
    };
    character.ok_or_else(|| value.error(format!("there is no character {word}")))
}
