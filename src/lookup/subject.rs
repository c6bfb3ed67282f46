//! What is asked for: a label, and the options that go with it.

use std::str::FromStr;

use super::{Error, Result};
use crate::export::hida::Variable;
use crate::manifest::{MAX_P, MAX_TWIST, parse_range};

/// An object, and the point of view from which it is shown or plotted.
#[derive(clap::Args, Clone, Default)]
pub struct Subject {
    /// A curve such as 37a1, 37.a1, 37a or [0,0,1,-1,0], a space p.N.k.a, a family p.N.k.a.b,
    /// an eigenform p.N.k.a.b.k.a, a classical space N.k.a,
    /// a newform N.k.a.b, overconvergent forms oc.p.N.k.a, a triple product p-F-G-H or an L-function's name
    pub label: String,

    /// Evaluate in this weight, which may be any integer
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub weight: Option<i64>,

    /// The prime at which to show a curve, or a list or range such as 2..47. For a newform, find its Hida family at this prime
    #[arg(long, value_name = "P")]
    pub p: Option<Primes>,

    /// Show a curve's quadratic twist by this fundamental discriminant
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = clap::value_parser!(i64).range(-MAX_TWIST..=MAX_TWIST))]
    pub twist: Option<i64>,

    /// The variables of series [default: W]
    #[arg(long, ignore_case = true)]
    pub variable: Option<Variable>,

    /// Use at most this many digits. With --compute, compute this many in place of 10
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u32).range(1..))]
    pub precision: Option<u32>,

    /// First compute and store what the database lacks
    #[arg(long)]
    pub compute: bool,

    /// With --compute, compute only this family, which is much faster than its whole space
    #[arg(long, requires = "compute")]
    pub alone: bool,
}

/// The numbers of `--p`, in increasing order. They need not all be prime.
#[derive(Clone)]
pub struct Primes(Vec<u64>);

impl Primes {
    pub fn numbers(&self) -> &[u64] {
        &self.0
    }

    pub fn is_single(&self) -> bool {
        self.0.len() == 1
    }
}

impl From<u64> for Primes {
    fn from(p: u64) -> Self {
        Self(vec![p])
    }
}

impl FromStr for Primes {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let mut ranges = Vec::new();
        for entry in text.trim_matches(['[', ']', ' ']).split(',') {
            let fits =
                |&(low, high): &(i64, i64)| 1 <= low && low <= high && (2..=MAX_P).contains(&high);
            let (low, high) = parse_range(entry).filter(fits).ok_or_else(|| {
                format!(
                    "write a prime up to {MAX_P}, a list such as 3,5,7, or a range such as 2..47"
                )
            })?;
            ranges.push((low as u64, high as u64));
        }
        // Ranges that overlap are not walked twice.
        ranges.sort_unstable();
        let mut numbers: Vec<u64> = Vec::new();
        for (low, high) in ranges {
            numbers.extend(numbers.last().map_or(low, |last| low.max(last + 1))..=high);
        }
        Ok(Self(numbers))
    }
}

impl Subject {
    /// That of `--p`, for what takes only one.
    pub fn prime(&self) -> Result<Option<u64>> {
        match self.p.as_ref().map(Primes::numbers) {
            None => Ok(None),
            Some(&[p]) => Ok(Some(p)),
            Some(_) => Err(self.refusal("--p takes several primes only for a curve")),
        }
    }

    pub fn variable(&self) -> Variable {
        self.variable.unwrap_or(Variable::W)
    }

    pub(super) fn refusal(&self, why: impl std::fmt::Display) -> Error {
        Error::Usage(format!("{}: {why}", self.label))
    }

    /// Refuses the first of these options that is given, since it would change nothing.
    pub(super) fn takes_none_of(&self, options: &[&str]) -> Result<()> {
        let given = [
            ("--p", self.p.is_some(), "is for newforms and curves"),
            ("--twist", self.twist.is_some(), "is for curves"),
            ("--alone", self.alone, "is for Hida families"),
            ("--weight", self.weight.is_some(), "is for series in the weight"),
            ("--variable", self.variable() != Variable::W, "is for series in the weight"),
            ("--precision", self.precision.is_some(), "is for p-adic results"),
        ];
        match given.iter().find(|(option, is_given, _)| *is_given && options.contains(option)) {
            Some((option, _, use_)) => {
                Err(self.refusal(format!("{option} {use_}, and does not apply here")))
            }
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::damage::{damaged, seeded};

    #[test]
    fn a_long_range_may_stand_many_times() {
        let primes: Primes = ["2..1e5"; 20_000].join(",").parse().unwrap();
        assert_eq!(primes.numbers().len(), 99_999);
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn ranges_give_their_union(ranges in prop::collection::vec((2..40u64, 0..9u64), 1..6)) {
            let texts: Vec<_> = ranges.iter().map(|(low, more)| format!("{low}..{}", low + more)).collect();
            let union: BTreeSet<_> = ranges.iter().flat_map(|&(low, more)| low..=low + more).collect();
            prop_assert_eq!(texts.join(", ").parse::<Primes>().unwrap().0, Vec::from_iter(union));
        }

        #[test]
        fn any_primes_rise_and_lie_within_the_limit(text in damaged(&["[3, 5, 7]", "2..47,2^5-1e2"])) {
            if let Ok(Primes(numbers)) = text.parse() {
                prop_assert!(numbers.is_sorted_by(|a, b| a < b));
                prop_assert!(numbers[0] >= 1 && numbers[numbers.len() - 1] <= MAX_P as u64);
            }
        }
    }
}
