//! Breaking text into lines.

use crate::export::document::Entry;

/// The width of whatever is not written for a terminal.
pub const FILE_WIDTH: usize = 100;

/// Joins `pieces` with spaces, starting a new line with `indent` where one would pass `width`.
pub fn fill<'a>(pieces: impl Iterator<Item = &'a str>, indent: &str, width: usize) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for piece in pieces {
        if column > 0 && column + 1 + piece.len() > width {
            text += "\n";
            text += indent;
            column = indent.len();
        } else if column > 0 {
            text.push(' ');
            column += 1;
        }
        text += piece;
        column += piece.len();
    }
    text
}

/// A heading, note or table, with `mark` before each line. All else gives nothing.
pub fn remark(entry: &Entry, mark: &str, width: usize) -> String {
    let filled = |text: &str| fill(text.split(' '), "", width);
    let (gap, text) = match entry {
        Entry::Heading(text) => {
            ("\n", format!("{}\n{}", filled(text), "-".repeat(text.len().min(width))))
        }
        Entry::Note(text) => ("", filled(text)),
        Entry::Table(_, grid) => ("", grid.to_string()),
        Entry::Value { .. } | Entry::Facts(..) => return String::new(),
    };
    // TeX ends a comment at a carriage return too.
    text.replace('\r', "\n").lines().fold(gap.into(), |all, line| all + mark + line + "\n")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::damage::{damaged, seeded};

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn any_note_keeps_its_words_and_stays_a_comment(
            note in damaged(&["Field x^2 - 5, of degree 2.\rCharacter { sqrt = \"2*x + 19\" }."]),
            width in 0..40usize,
        ) {
            let text = remark(&Entry::Note(note.clone()), "% ", width);
            let lines = text.split_terminator(['\n', '\r']).map(|line| line.strip_prefix("% ").unwrap());
            prop_assert!(lines.flat_map(str::split_whitespace).eq(note.split_whitespace()));
        }
    }
}
