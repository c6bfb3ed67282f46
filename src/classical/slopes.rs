//! Slopes: the valuations of the roots of a polynomial, from its Newton polygon.

use std::fmt;

use num_integer::Integer as _;

use crate::flint::Polynomial;

/// The valuation of an eigenvalue. It displays as `3`, `3/2` or `inf`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slope {
    /// In lowest terms.
    Finite { numerator: u64, denominator: u64 },
    /// That of the eigenvalue zero.
    Infinite,
}

impl fmt::Display for Slope {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite { numerator, denominator: 1 } => write!(out, "{numerator}"),
            Self::Finite { numerator, denominator } => write!(out, "{numerator}/{denominator}"),
            Self::Infinite => out.write_str("inf"),
        }
    }
}

/// The p-adic slopes of a monic polynomial, in increasing order, with their multiplicities.
///
/// ```
/// use hidadb::{classical::slopes, flint::Polynomial};
/// let found = slopes(&Polynomial::new(&[0, 8, 0, 1].map(Into::into)), 2);
/// let written: Vec<_> = found.iter().map(|(slope, count)| format!("{count} × {slope}")).collect();
/// assert_eq!(written, ["2 × 3/2", "1 × inf"]);
/// ```
pub fn slopes(monic: &Polynomial, p: u64) -> Vec<(Slope, usize)> {
    assert!(monic.is_monic(), "the polynomial is not monic");
    let descending = (0_i64..).zip(monic.coefficients().iter().rev());
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (x, y) in descending.filter_map(|(x, c)| Some((x, i64::from(c.valuation(p)?)))) {
        while let [.., (x0, y0), (x1, y1)] = hull[..]
            && (y1 - y0) * (x - x0) >= (y - y0) * (x1 - x0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    let side = |ends: &[(i64, i64)]| {
        let (run, rise) = ((ends[1].0 - ends[0].0) as u64, (ends[1].1 - ends[0].1) as u64);
        let common = rise.gcd(&run);
        (Slope::Finite { numerator: rise / common, denominator: run / common }, run as usize)
    };
    let zeros = monic.coefficients().iter().take_while(|c| c.is_zero()).count();
    hull.windows(2).map(side).chain((zeros > 0).then_some((Slope::Infinite, zeros))).collect()
}
