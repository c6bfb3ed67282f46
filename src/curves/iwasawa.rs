//! μ and λ from Riemann sums of the modular symbol.
//!
//! Layer n consists of the units a modulo p^m, where m = n + 1, or n + 2 for p = 2. Its sum θ_n adds
//! the values at a/p^m times (1 + T)^(log_γ a), modulo (1 + T)^(p^n) − 1. The two of ±a give the same,
//! so only one is taken. Modulo p that polynomial is T^(p^n). So the first sum whose μ meets a proved
//! lower bound has the invariants of all later ones.

use rayon::prelude::*;

use super::curve::Reduction;
use super::symbol::ModularSymbol;
use crate::arith::{kronecker, valuation};
use crate::flint::{Integer, pow_mod};
use crate::hida::path_count;
use crate::padic::{class_count, gamma, gamma_valuation};
use crate::work::{Result, Stop, ensure, poll};

/// No layer is summed that has more paths, which take some minutes, or more powers of 1 + T.
pub(super) const MOST_PATHS: u64 = 1 << 30;
const MOST_POWERS: u64 = 1 << 22;

/// The paths that are worth a thread of their own.
const PATHS_AT_ONCE: u64 = 4096;

/// Iwasawa's invariants of a series in T.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MuAndLambda {
    /// The least valuation of a coefficient.
    pub mu: i64,
    /// The first power of T that has it.
    pub lambda: i64,
}

/// Those of a curve at one prime. All that are given are proved. One that should exist is missing
/// only if its proof needs a Riemann sum of more than 2^30 paths or 2^22 terms.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invariants {
    /// It decides which invariants exist. An additive prime has none.
    pub reduction: Reduction,
    /// Of L(E, T), at a prime of ordinary or multiplicative reduction.
    pub unsigned: Option<MuAndLambda>,
    /// At a supersingular prime, from the sums with denominators p^m for even m.
    pub plus: Option<MuAndLambda>,
    /// The same for odd m.
    pub minus: Option<MuAndLambda>,
}

impl Invariants {
    pub(crate) fn none(reduction: Reduction) -> Self {
        Self { reduction, unsigned: None, plus: None, minus: None }
    }

    /// Whether none is missing.
    pub fn are_complete(&self) -> bool {
        match self.reduction {
            Reduction::Additive => true,
            Reduction::Supersingular => self.plus.is_some() && self.minus.is_some(),
            _ => self.unsigned.is_some(),
        }
    }
}

/// What is taken from λ(θ_n) at a supersingular prime.
pub(super) fn forced_zeros(p: u64, layer: u32) -> i64 {
    (p.pow(layer) / (p + 1)) as i64
}

impl ModularSymbol {
    /// At a prime that does not divide the twist.
    pub fn invariants(&self, p: u64, stop: Stop) -> Result<Invariants> {
        let mut found = Invariants::none(self.curve.reduction(p, self.twist)?);
        match found.reduction {
            Reduction::Additive => {}
            Reduction::Supersingular => {
                [found.plus, found.minus] = [self.signed(p, 0, stop)?, self.signed(p, 1, stop)?];
            }
            _ => found.unsigned = self.unsigned(p, stop)?,
        }
        Ok(found)
    }

    fn layers(&self, p: u64) -> impl Iterator<Item = u32> {
        (0..).take_while(move |&layer| {
            path_count(p, self.discriminant, layer) <= MOST_PATHS && p.pow(layer) <= MOST_POWERS
        })
    }

    /// The valuation of twice the scale, since half of the units are summed.
    fn offset(&self, p: u64) -> i64 {
        self.scale_valuation(p) + i64::from(p == 2)
    }

    /// For each e < p^`layer`, the sum of the unscaled values at a/`denominator`, over one of each
    /// pair ±a in the layer with log_γ a = e.
    fn sums(&self, p: u64, layer: u32, denominator: u64, stop: Stop) -> Result<Vec<i64>> {
        let roots: Vec<_> =
            (1..=class_count(p) / 2).map(|unit| pow_mod(unit, denominator, denominator)).collect();
        let sum = |exponent: usize| {
            let one_unit = u128::from(pow_mod(gamma(p), exponent as u64, denominator));
            roots.iter().try_fold(0, |sum, &root| {
                let a = u128::from(root) * one_unit % u128::from(denominator);
                poll(stop).map(|()| sum + self.unscaled(a as i64, denominator as i64))
            })
        };
        let share = PATHS_AT_ONCE.div_ceil(path_count(p, self.discriminant, 0)) as usize;
        (0..p.pow(layer) as usize).into_par_iter().with_min_len(share).map(sum).collect()
    }

    /// The measure of a + p^m Z_p is a unit times [a/p^m] − [a/p^(m−1)]/α, without the second term at
    /// a bad prime. It is divisible by the modulus to which the symbol is a boundary symbol.
    fn unsigned(&self, p: u64, stop: Stop) -> Result<Option<MuAndLambda>> {
        let (base, bound) = (&self.base.symbol.curve, valuation(self.base.boundary_modulus, p));
        let (divisor, modulus) = (i128::from(p).pow(bound), i128::from(p).pow(bound + 1));
        let alpha = base.unit_root(p, bound + 1) * Integer::from(kronecker(self.discriminant, p));
        let alpha = i128::from(alpha.residue(modulus as u64));
        let mut earlier = match base.conductor.is_multiple_of(p) {
            true => None,
            false => Some(self.sums(p, 0, p.pow(gamma_valuation(p) - 1), stop)?),
        };
        for layer in self.layers(p) {
            let sums = self.sums(p, layer, p.pow(layer + gamma_valuation(p)), stop)?;
            let measure = |(exponent, &sum): (usize, &i64)| {
                let before = earlier.as_ref().map_or(0, |all| all[exponent % all.len()]);
                (alpha * i128::from(sum) - i128::from(before)).rem_euclid(modulus)
            };
            let measures: Vec<_> = sums.iter().enumerate().map(measure).collect();
            let are_divisible = measures.iter().all(|measure| measure % divisor == 0);
            ensure(are_divisible, "a boundary symbol has no measure on the units")?;
            if let Some(lambda) = order_at_one(measures.iter().map(|x| (x / divisor) as i64), p) {
                return Ok(Some(MuAndLambda { mu: self.offset(p) + i64::from(bound), lambda }));
            }
            earlier = earlier.map(|_| sums);
        }
        Ok(None)
    }

    /// The unscaled sums are integers. Modulo p, θ_(n+2) is −θ_n times T^(p^(n+1) − p^n) up to
    /// T^(p^(n+1)), and [`forced_zeros`] grows by as much. `parity` is that of m.
    fn signed(&self, p: u64, parity: u32, stop: Stop) -> Result<Option<MuAndLambda>> {
        // The constant term of θ_1 is (a_p² − 2a_p − p + 1)·[0], which spares p² paths in rank zero.
        if p > 2 && parity == 0 && self.unscaled(0, 1) % p as i64 != 0 {
            return Ok(Some(MuAndLambda { mu: self.offset(p), lambda: 0 }));
        }
        for layer in self.layers(p).filter(|layer| (layer + gamma_valuation(p)) % 2 == parity) {
            let sums = self.sums(p, layer, p.pow(layer + gamma_valuation(p)), stop)?;
            if let Some(order) = order_at_one(sums.into_iter(), p) {
                return Ok(Some(MuAndLambda {
                    mu: self.offset(p),
                    lambda: order - forced_zeros(p, layer),
                }));
            }
        }
        Ok(None)
    }
}

/// The order at X = 1 of a polynomial modulo p, unless it is zero. Its coefficients are a power of p in
/// number, and X^s − 1 is (X − 1)^s for every power s of p.
fn order_at_one(coefficients: impl Iterator<Item = i64>, p: u64) -> Option<i64> {
    let mut polynomial: Vec<_> = coefficients.map(|c| c.rem_euclid(p as i64) as u64).collect();
    polynomial.iter().find(|&&coefficient| coefficient != 0)?;
    let (mut order, mut step) = (0, polynomial.len() / p as usize);
    while step > 0 {
        // Division from the top leaves the remainder in the first `step` places.
        let mut divided = polynomial.clone();
        for at in (step..divided.len()).rev() {
            divided[at - step] = (divided[at - step] + divided[at]) % p;
        }
        if divided.iter().take(step).all(|&coefficient| coefficient == 0) {
            (polynomial, order) = (divided.split_off(step), order + step as i64);
        } else {
            step /= p as usize;
        }
    }
    Some(order)
}
