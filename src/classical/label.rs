//! The LMFDB's labels of spaces and of newforms.

use super::{MAX_LEVEL, Space};
use crate::arith::{CharacterOrbit, index_of_letters};
use crate::work::{Error, Result};

/// A label such as `57.2.a` or `57.2.a.c`, which is well formed but may name nothing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    level: u64,
    weight: u32,
    /// The letters of the character orbit.
    character: String,
    /// The place of the newform in its space, from 0. The label of a space has none.
    pub newform: Option<usize>,
}

impl Label {
    pub fn parse(text: &str) -> Option<Self> {
        let number = |digits: &str| digits.parse().ok().filter(|n: &u32| n.to_string() == digits);
        let parts: Vec<_> = text.split('.').collect();
        let (&[level, weight, character], rest) = parts.split_first_chunk()?;
        let newform = match rest {
            [] => None,
            [letters] => Some(index_of_letters(letters)?),
            _ => return None,
        };
        index_of_letters(character)?;
        let (level, weight) = (number(level)?.into(), number(weight)?);
        Some(Self { level, weight, character: character.to_owned(), newform })
    }

    /// The label of a newform, and the newform's place in its space.
    pub fn of_newform(text: &str) -> Result<(Self, usize)> {
        let parsed = Self::parse(text).and_then(|label| label.newform.map(|at| (label, at)));
        parsed.ok_or_else(|| {
            Error::Invalid(format!("{text:?} is not the label of a newform, such as 57.2.a.c"))
        })
    }

    /// The space that the label starts with. It costs no more than the dimensions.
    pub fn space(&self) -> Result<Space> {
        Space::new(CharacterOrbit::in_label(self.level, &self.character, MAX_LEVEL)?, self.weight)
    }
}

impl Space {
    /// The space with an LMFDB label such as `57.2.a`.
    pub fn from_label(label: &str) -> Result<Self> {
        let malformed = || Error::Invalid(format!("{label:?} is not a label such as 57.2.a"));
        Label::parse(label).filter(|label| label.newform.is_none()).ok_or_else(malformed)?.space()
    }
}
