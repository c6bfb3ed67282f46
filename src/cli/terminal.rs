//! The width of standard output.

use std::{env, io};

use crate::export::fill;

/// `COLUMNS` if it is set, or else the width of the terminal. A file or a pipe has none.
pub fn width() -> Option<usize> {
    let given = env::var("COLUMNS").ok().and_then(|columns| columns.trim().parse().ok());
    let measured = || Some(terminal_size::terminal_size_of(io::stdout())?.0.0.into());
    given.filter(|&columns| columns > 0).or_else(measured)
}

/// Broken between words for a terminal, and left on one line for `grep`.
pub fn wrap(sentence: &str, width: Option<usize>) -> String {
    fill(sentence.split(' '), "  ", width.unwrap_or(usize::MAX))
}
