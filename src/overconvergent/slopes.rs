//! The Newton polygon of a series whose later terms are only bounded.

use std::fmt;

use num_integer::Integer as _;

/// The valuation of a coefficient.
#[derive(Debug, Clone, Copy)]
pub(super) enum Term {
    Exactly(u64),
    AtLeast(u64),
}

/// A side of a Newton polygon. Its slope is in lowest terms, and is displayed as `3/2` or `3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slope {
    pub numerator: u64,
    pub denominator: u64,
    pub multiplicity: usize,
}

impl fmt::Display for Slope {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(out, "{}", self.numerator),
            denominator => write!(out, "{}/{denominator}", self.numerator),
        }
    }
}

/// The sides through the coefficients whose valuations are known, by increasing slope.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Polygon {
    /// No value of the unknown digits changes these, or their multiplicities.
    pub proved: Vec<Slope>,
    /// The sides after those. Unknown digits may lower or lengthen them.
    pub tentative: Vec<Slope>,
}

impl Polygon {
    /// Valuations count in steps of 1 / `unit`. The first term is exactly 0, and what follows the
    /// last rises by more than twice the greatest exact valuation at each step.
    pub(super) fn new(terms: &[Term], unit: u64) -> Self {
        let known = |at: usize| match terms[at] {
            Term::Exactly(height) => Some((at as u64, height)),
            Term::AtLeast(_) => None,
        };
        let (mut polygon, (mut x, mut y)) = (Self::default(), (0, 0));
        loop {
            // Among equal slopes the first wins, so the farthest comes first.
            let later = (x as usize + 1..terms.len()).rev().filter_map(known);
            let Some((end, top)) =
                later.min_by(|a, b| ((a.1 - y) * (b.0 - x)).cmp(&((b.1 - y) * (a.0 - x))))
            else {
                return polygon;
            };
            let (rise, run) = (top - y, end - x);
            let is_harmless = |(term, at): (&Term, u64)| {
                let Term::AtLeast(bound) = *term else { return true };
                let (height, line) = (bound * run, y * run + rise * (at - x));
                height > line || (height == line && at < end)
            };
            let is_proved = polygon.tentative.is_empty()
                && terms[x as usize + 1..].iter().zip(x + 1..).all(is_harmless);
            let common = rise.gcd(&(run * unit));
            let sides = if is_proved { &mut polygon.proved } else { &mut polygon.tentative };
            sides.push(Slope {
                numerator: rise / common,
                denominator: run * unit / common,
                multiplicity: run as usize,
            });
            (x, y) = (end, top);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Term::{AtLeast, Exactly};
    use super::*;

    #[test]
    fn a_side_that_unknown_digits_could_lengthen_is_not_proved() {
        let sides = |last| {
            let terms = [Exactly(0), Exactly(0), Exactly(5), Exactly(3), Exactly(7), last];
            let proved = Polygon::new(&terms, 1).proved;
            proved.iter().map(|side| format!("{side}x{}", side.multiplicity)).collect::<Vec<_>>()
        };
        assert_eq!(sides(AtLeast(6)), ["0x1"]);
        assert_eq!(sides(AtLeast(11)), ["0x1", "3/2x2"]);
        assert_eq!(sides(AtLeast(12)), ["0x1", "3/2x2", "4x1"]);
    }
}
