//! One line of words and mathematics.
//!
//! Markup is words, with TeX between dollar signs: the little of it in which documents write their
//! symbols. In words, a backslash makes the next character plain, and a space unbreakable.

use std::iter::Peekable;
use std::str::Chars;

use super::font::{Font, Glyph};

const SCRIPT_SIZE: f64 = 0.72;

/// Markup that shows `words` as they are, whatever a user has put in them.
pub fn escape(words: &str) -> String {
    words.replace('\\', "\\\\").replace('$', "\\$")
}

/// A glyph whose origin is `x` along the baseline and `rise` above it, all in ems of the line.
#[derive(Debug, Clone, Copy)]
pub struct Placed {
    pub glyph: Glyph,
    pub x: f64,
    pub rise: f64,
    pub size: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Text {
    pub(super) glyphs: Vec<Placed>,
    /// In ems.
    pub width: f64,
    /// The same line for a search or a screen reader, such as `v_2(W)`.
    pub plain: String,
}

#[derive(Clone, Copy)]
struct Style {
    letters: Font,
    rise: f64,
    size: f64,
}

const WORDS: Style = Style { letters: Font::Roman, rise: 0.0, size: 1.0 };

impl Text {
    pub fn new(markup: &str) -> Self {
        let (mut text, mut input) = (Self::default(), markup.chars().peekable());
        while let Some(character) = input.next() {
            match character {
                '$' => text.formula(&mut input, Style { letters: Font::Italic, ..WORDS }, '$'),
                '\\' => text.word_character(input.next().unwrap_or('\\')),
                _ => text.word_character(character),
            }
        }
        text
    }

    /// Markup for lines of at most `width` ems. A single word or formula may be longer.
    pub fn wrap(markup: &str, width: f64) -> Vec<String> {
        let (mut is_formula, mut is_escaped) = (false, false);
        let is_break = |character: char| {
            is_formula ^= character == '$' && !is_escaped;
            let is_space = character == ' ' && !is_formula && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            is_space
        };
        let (mut lines, mut used, space) = (Vec::<String>::new(), 0.0, Self::new(" ").width);
        for word in markup.split(is_break).filter(|word| !word.is_empty()) {
            let length = Self::new(word).width;
            match lines.last_mut() {
                Some(line) if used + space + length <= width => {
                    *line += &format!(" {word}");
                    used += space + length;
                }
                _ => {
                    lines.push(word.to_owned());
                    used = length;
                }
            }
        }
        lines
    }

    fn word_character(&mut self, character: char) {
        // XML cannot hold these, even escaped.
        let is_illegal = character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
        let character = if is_illegal { '?' } else { character };
        self.plain.push(character);
        self.put(if character == '\'' { '’' } else { character }, WORDS);
    }

    fn put(&mut self, character: char, Style { letters, rise, size }: Style) -> Glyph {
        let glyph = Glyph::new(letters, character);
        self.glyphs.push(Placed { glyph, x: self.width, rise, size });
        self.width += size * glyph.advance();
        glyph
    }

    fn formula(&mut self, input: &mut Peekable<Chars>, style: Style, end: char) {
        let start = self.glyphs.len();
        while input.next_if_eq(&end).is_none() && input.peek().is_some() {
            let last = self.glyphs[start..].last().map(|placed| placed.glyph.character);
            let follows_operand = last.is_some_and(|c| c.is_alphanumeric() || ")]".contains(c));
            self.atom(input, style, follows_operand);
        }
    }

    fn atom(&mut self, input: &mut Peekable<Chars>, style: Style, follows_operand: bool) {
        let script = |rise| Style {
            rise: style.rise + rise * style.size,
            size: style.size * SCRIPT_SIZE,
            ..style
        };
        match input.next() {
            None => {}
            Some(' ') => self.plain.push(' '),
            Some('{') => self.formula(input, style, '}'),
            Some(mark @ ('_' | '^')) => {
                self.plain.push(mark);
                let start = self.plain.len();
                self.atom(input, script(if mark == '_' { -0.17 } else { 0.38 }), false);
                self.width += 0.04 * style.size;
                if !self.plain[start..].chars().all(char::is_alphanumeric) {
                    self.plain.insert(start, '(');
                    self.plain.push(')');
                }
            }
            Some('\\') => self.command(input, style),
            Some(letter) if letter.is_alphabetic() => self.letter(letter, input, style),
            Some(sign) => {
                let space = match sign {
                    _ if style.size < 1.0 => 0.0,
                    '=' | '<' | '>' | '≤' | '≥' | '≡' | '|' => 0.28,
                    '+' | '-' | '×' | '⋅' if follows_operand => 0.22,
                    ',' | ';' => 0.17,
                    _ => 0.0,
                };
                if follows_operand && !",;".contains(sign) {
                    self.width += space;
                }
                self.plain.push(sign);
                self.put(
                    if sign == '-' { '−' } else { sign },
                    Style { letters: Font::Roman, ..style },
                );
                self.width += space;
            }
        }
    }

    fn letter(&mut self, letter: char, input: &mut Peekable<Chars>, style: Style) {
        self.plain.push(letter);
        let glyph = self.put(letter, style);
        // A subscript tucks in under a leaning letter.
        if glyph.font != Font::Roman && input.peek() != Some(&'_') {
            self.width += style.size * glyph.overhang();
        }
    }

    fn command(&mut self, input: &mut Peekable<Chars>, style: Style) {
        let name: String =
            std::iter::from_fn(|| input.next_if(char::is_ascii_alphabetic)).collect();
        let roman = Style { letters: Font::Roman, ..style };
        match name.as_str() {
            "mathrm" => self.atom(input, roman, false),
            "mathcal" => self.atom(input, Style { letters: Font::Calligraphic, ..style }, false),
            "chi" => self.letter('χ', input, style),
            "psi" => self.letter('ψ', input, style),
            "omega" => self.letter('ω', input, style),
            "theta" => self.letter('θ', input, style),
            "" => input.next().into_iter().for_each(|plain| self.letter(plain, input, roman)),
            // An operator, such as \det.
            _ => name.chars().for_each(|letter| self.letter(letter, input, roman)),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::damage::{damaged, seeded};

    fn drawn(text: &Text) -> String {
        text.glyphs.iter().map(|placed| placed.glyph.character).collect()
    }

    #[test]
    fn a_symbol_gets_greek_letters_and_real_scripts() {
        let text = Text::new("of $L_{p}(\\omega^{10} \\chi_{-4}; T)$");
        assert_eq!(drawn(&text), "of Lp(ω10χ−4;T)");
        assert_eq!(text.plain, "of L_p(ω^10 χ_(-4); T)");
        let with = |sign: f64| -> String {
            let moved = text.glyphs.iter().filter(|each| each.rise * sign > 0.0 && each.size < 1.0);
            moved.map(|each| each.glyph.character).collect()
        };
        assert_eq!([with(-1.0), with(1.0)], ["p−4", "10"]);
        let italic = text.glyphs.iter().filter(|each| each.glyph.font == Font::Italic);
        assert_eq!(italic.map(|each| each.glyph.character).collect::<String>(), "LpωχT");
    }

    #[test]
    fn escaped_words_are_never_mathematics() {
        let words = "a_1 $x^2$ \\omega {b} \\";
        let text = Text::new(&escape(words));
        assert_eq!([drawn(&text), text.plain], [words; 2]);
        assert_eq!(drawn(&Text::new("a\u{0}語")), "a??");
    }

    #[test]
    fn lines_break_between_words_but_not_in_a_formula() {
        assert_eq!(
            Text::wrap("if $a + b$ costs \\$ 5", 0.1),
            ["if", "$a + b$", "costs", "\\$", "5"]
        );
        assert_eq!(Text::wrap("a\\ b c", 0.1), ["a\\ b", "c"]);
        assert_eq!(Text::wrap("one two three", 5.0), ["one two", "three"]);
    }

    const MARKUP: &[&str] = &[
        "The zeros of $L_{p}(\\omega^{10} \\chi_{-4}; T)$ in\\ weight $k = 2$, \\$ $\\mathcal{L}^2$",
    ];

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn any_markup_is_placed_and_shows_as_it_is_once_escaped(markup in damaged(MARKUP), width in 0.0..30.0) {
            for line in Text::wrap(&markup, width) {
                let text = Text::new(&line);
                prop_assert!(text.glyphs.iter().all(|each| (text.width + each.x + each.rise).is_finite()));
            }
            let legal = markup.replace(|c: char| c.is_control() || c == '\u{ffff}', "?");
            let lines = Text::wrap(&escape(&markup), width);
            let shown: Vec<_> = lines.iter().map(|line| Text::new(line).plain).collect();
            let words: Vec<_> = legal.split(' ').filter(|word| !word.is_empty()).collect();
            prop_assert_eq!(shown.join(" "), words.join(" "));
        }
    }
}
