//! The ways in which one word or number gets typed.

use std::num::{IntErrorKind, ParseIntError};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// In ASCII, what a word processor or a paper writes otherwise. Every line keeps its number.
pub fn plain(text: &str) -> String {
    let (mut plain, mut in_exponent) = (String::with_capacity(text.len()), false);
    for mark in text.chars() {
        let raised = SUPERSCRIPTS.chars().zip('0'..='9').chain([('⁻', '-')]);
        let raised = raised.filter(|_| !mark.is_ascii()).find(|pair| pair.0 == mark);
        match (raised, in_exponent) {
            (Some(_), false) => plain.push('^'),
            // A digit on the line is no part of the exponent before it.
            (None, true) if mark.is_ascii_digit() => plain.push(' '),
            _ => {}
        }
        in_exponent = raised.is_some();
        plain.push(match mark {
            _ if let Some((_, lowered)) = raised => lowered,
            '‐'..='―' | '−' | '﹣' | '－' => '-',
            '×' | '·' | '⋅' | '∗' => '*',
            '“' | '”' | '„' => '"',
            '‘' | '’' | '‚' => '\'',
            '\u{200b}' | '\u{2060}' => continue,
            _ if mark.is_whitespace() && !mark.is_ascii() => ' ',
            _ => mark,
        });
    }
    plain
}

/// A key or a word as it is matched: in lower case, with `_` between words.
pub fn normalise(word: &str) -> String {
    word.trim().to_lowercase().replace(['-', ' '], "_")
}

/// What a misspelt word most likely stands for, whatever the letter case.
pub fn nearest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = format!("{word:.100}").to_lowercase();
    let likeness = |known: &str| strsim::jaro_winkler(&word, &known.to_lowercase());
    known.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// Reads `1000`, `1000.0`, `10^3`, `10**3` or `1e3`. One that is too long becomes the nearest
/// `i64`, which is past every limit.
pub fn parse_integer(text: &str) -> Option<i64> {
    let text = text.trim().to_lowercase().replace("**", "^");
    let power = |base: i64, exponent: &str| {
        let exponent = u64::try_from(decimal(exponent)?).ok()?;
        Some(base.saturating_pow(exponent.min(64) as u32))
    };
    if let Some((base, exponent)) = text.split_once('^') {
        // As in algebra, the sign is no part of the base.
        let base = decimal(base)?;
        let size = power(base.saturating_abs(), exponent)?;
        Some(if base < 0 { -size } else { size })
    } else if let Some((digits, exponent)) = text.split_once('e') {
        Some(decimal(digits)?.saturating_mul(power(10, exponent)?))
    } else {
        decimal(&text)
    }
}

fn decimal(text: &str) -> Option<i64> {
    let text = text.trim();
    let parsed: Result<i64, ParseIntError> = text.strip_suffix(".0").unwrap_or(text).parse();
    match parsed.as_ref().map_err(ParseIntError::kind) {
        Ok(&number) => Some(number),
        Err(IntErrorKind::PosOverflow) => Some(i64::MAX),
        Err(IntErrorKind::NegOverflow) => Some(i64::MIN),
        Err(_) => None,
    }
}

/// The ends of `a`, `a..b`, `a..=b`, `a...b`, `a-b` or `a to b`. Both belong to the range.
pub fn parse_range(text: &str) -> Option<(i64, i64)> {
    let text = plain(text).trim().to_lowercase();
    let split = ["..=", "...", "..", "…", "to"].iter().find_map(|mark| text.split_once(mark));
    // A dash at the start is a sign.
    let at_dash = || text.match_indices('-').find(|&(at, _)| at > 0).map(|(at, _)| at);
    let split = split.or_else(|| at_dash().map(|at| (&text[..at], &text[at + 1..])));
    let (low, high) = split.unwrap_or((&text, &text));
    parse_integer(low).zip(parse_integer(high))
}

/// The entries of a list in one string, such as `5, 7`, `5; 7` or `[5, 7]`. Any other text is a
/// list of one.
pub fn split_list(text: &str) -> Vec<&str> {
    let inside = |[open, close]: [char; 2]| {
        let inner = text.strip_prefix(open)?.strip_suffix(close)?;
        (!inner.contains([open, close])).then_some(inner)
    };
    let is_list = text.contains([',', ';']) || text.starts_with('[');
    if !is_list {
        return vec![text];
    }
    let list = [['[', ']'], ['(', ')'], ['{', '}']].into_iter().find_map(inside).unwrap_or(text);
    let entries = list.trim().split_terminator([',', ';']);
    entries.map(|entry| entry.trim().trim_matches(['"', '\''])).collect()
}

/// Whether the commas between digits could all be those of `1,200`, which is one number to some
/// and two to others.
pub fn may_group_thousands(text: &str) -> bool {
    let parts: Vec<_> = text.split(',').collect();
    let after_digit =
        parts.windows(2).filter(|pair| pair[0].ends_with(|c: char| c.is_ascii_digit()));
    let groups = after_digit.map(|pair| pair[1].bytes().take_while(u8::is_ascii_digit).count());
    let mut groups = groups.filter(|&length| length > 0).peekable();
    groups.peek().is_some() && groups.all(|length| length == 3)
}
