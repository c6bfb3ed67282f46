//! Pictures for papers and pages. Each is a [`Figure`], which has every format.
//!
//! What the stored digits prove is solid and coloured. Bounds and guesses are hollow, dashed and
//! grey, and a region is shaded where the digits say nothing.

mod congruences;
mod draw;
mod halo;
mod lambda;
mod newton;
mod ranks;
mod tracks;
mod valuations;
mod zeros;

#[cfg(test)]
mod tests;

pub use congruences::{Relative, congruences};
pub use draw::{Figure, font_file};
pub use halo::halo;
pub use lambda::lambda;
pub use newton::newton;
pub use ranks::ranks;
pub use valuations::Valuations;
pub use zeros::{MOST_WEIGHTS, zeros};

/// "a", "a and b" or "a, b and c". After `most` items it only counts the rest.
fn listed(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > most + 1 {
        let rest = items.drain(most..).count();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, earlier @ [_, ..])) => format!("{} and {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}
