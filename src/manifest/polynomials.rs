//! Polynomials in whichever letter the key `field` uses. They are stored in x.

use super::Result;
use super::block::Value;
use crate::totally_real::Field;

/// The letter that stands for the field's generator.
#[derive(Clone, Copy)]
pub struct Generator(char);

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphabetic()).map(|c| if c == 'X' { 'x' } else { c })
}

pub fn field(value: &Value) -> Result<(Field, Generator)> {
    let expected = || {
        value.expected(
            "field",
            "\"Q\" or a polynomial in one letter, such as \"x^2 - 5\" for Q(sqrt 5)",
        )
    };
    let text = value.text().ok_or_else(expected)?;
    // As polynomials, `Q(5)` and `R` would both define the rationals.
    let names_a_field = |rest: &str| rest.trim_start().starts_with(['(', '[', '_']);
    if text.strip_prefix(['Q', 'ℚ']).is_some_and(names_a_field)
        || ["R", "C", "ℝ", "ℂ"].contains(&text)
    {
        return Err(expected());
    }
    let (text, letter) = match text {
        "Q" | "QQ" | "ℚ" => ("x", 'x'),
        _ => (text, letters(text).next().unwrap_or('x')),
    };
    if letter != 'x' && letters(text).any(|other| other != letter) {
        return Err(expected());
    }
    let renamed = if letter == 'x' { String::new() } else { format!("with x for {letter}, ") };
    let generator = Generator(letter);
    let field =
        generator.in_x(text).parse().map_err(|why| value.error(format!("{renamed}{why}")))?;
    Ok((field, generator))
}

impl Generator {
    /// An element of the field.
    pub fn element(self, value: &Value, key: &str) -> Result<String> {
        let expected =
            || value.expected(key, &format!("a polynomial in {}, as `field` is", self.0));
        let text = value.text().filter(|text| letters(text).all(|letter| letter == self.0));
        Ok(self.in_x(text.ok_or_else(expected)?))
    }

    /// The generators of an ideal.
    pub fn ideal(self, value: &Value, key: &str) -> Result<Vec<String>> {
        value.entries(key)?.iter().map(|generator| self.element(generator, key)).collect()
    }

    fn in_x(self, text: &str) -> String {
        text.replace(self.0, "x")
    }
}
