//! The images T_l x of one symbol for thousands of l, which is all the cost of a long q-expansion.
//!
//! The Heilbronn matrices are walked once, in exact arithmetic, and the sums serve every place.

use num_integer::Integer as _;
use rayon::prelude::*;

use super::hecke_action::Symbols;
use super::heilbronn::chain_starts;
use super::manin::{Manin, Scaled};
use super::relations::add_symbols;
use crate::padic::Matrix;
use crate::symbols::Gl2;
use crate::work::{Result, Stop, poll};

/// The most sums to keep, of 16 bytes each.
const MAX_SUMS: usize = 1 << 24;
/// The table of all rows modulo the level has the square of this many entries at most.
const MAX_TABULATED_LEVEL: u64 = 4096;
/// Adding and subtracting this rounds a small `f64` to the nearest integer.
const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;

/// A Heilbronn matrix [a, b; c, d], and the row (u, v) to which it takes the symbol's coset. All
/// are small integers, held as floats because those divide fastest.
#[derive(Clone, Copy)]
struct Chain {
    top: [f64; 2],
    bottom: [f64; 2],
    row: [f64; 2],
}

/// For each l, each scaled coset and each j, the sum of c^j d^(k − 2 − j) over the matrices that
/// lead there.
pub struct PathSums {
    /// The order of the character.
    order: usize,
    /// `None` for 1 and the primes of the level, which the general method serves.
    sums: Vec<Option<Vec<i128>>>,
}

impl PathSums {
    /// For the symbol of [`Symbols::image`]. `None` where the sums would not fit or not pay.
    pub fn new(
        manin: &Manin,
        order: usize,
        cosets: &[usize],
        indices: &[u64],
        stop: Stop,
    ) -> Result<Option<Self>> {
        let (level, slots) = (manin.level, manin.representatives.len() * order);
        let largest = indices.last().map_or(1, |&ell| ell);
        // Entries are at most l, and there are fewer than 32 l matrices.
        let bits =
            manin.width as f64 * (largest as f64).log2() + (32.0 * cosets.len() as f64).log2();
        let fits = bits < 126.0 && slots * manin.width * indices.len() <= MAX_SUMS;
        let pays = indices.iter().sum::<u64>() > level * level / 8 + 1000;
        if !fits || !pays || level > MAX_TABULATED_LEVEL {
            return Ok(None);
        }
        let slot = |at: u64| {
            let (u, v) = (at / level, at % level);
            if u.gcd(&level).gcd(&v) > 1 {
                return u32::MAX;
            }
            let Scaled { index, exponent } = manin.locate(u as i64, v as i64);
            index * order as u32 + exponent / (manin.root_order / order as u32)
        };
        let table: Vec<_> = (0..level * level).map(slot).collect();
        let sums_of = |&ell: &u64| {
            poll(stop)?;
            Ok((!level.is_multiple_of(ell)).then(|| {
                let mut sums = vec![0; slots * manin.width];
                for &coset in cosets {
                    walk(manin, manin.representatives[coset], ell, &table, &mut sums);
                }
                sums
            }))
        };
        Ok(Some(Self { order, sums: indices.par_iter().map(sums_of).collect::<Result<_>>()? }))
    }

    /// The image under the operator at `position` among the indices.
    pub fn image(&self, position: usize, symbols: &Symbols) -> Option<Matrix> {
        let (manin, field) = (symbols.manin, symbols.place.field);
        let (mut image, mut weights) = (vec![0; manin.generators.len()], vec![0; manin.width]);
        for (slot, sums) in self.sums[position].as_ref()?.chunks(manin.width).enumerate() {
            for ((weight, &sum), &binomial) in weights.iter_mut().zip(sums).zip(&symbols.binomials)
            {
                let word =
                    i64::try_from(sum).unwrap_or_else(|_| (sum % i128::from(field.q)) as i64);
                *weight = field.mul(field.signed(word), binomial);
            }
            let exponent = (slot % self.order * (manin.root_order as usize / self.order)) as u32;
            let coset = Scaled { index: (slot / self.order) as u32, exponent };
            add_symbols(&mut image, (manin, symbols.place), coset, &weights);
        }
        Some(symbols.coordinates(&mut image))
    }
}

/// Adds the terms of all Heilbronn matrices of determinant `ell`.
fn walk(manin: &Manin, start: Gl2, ell: u64, table: &[u32], sums: &mut [i128]) {
    let (level, width) = (manin.level as usize, manin.width);
    let slot = |chain: &Chain| {
        table[(chain.row[0] * level as f64 + chain.row[1]) as i32 as usize] as usize
    };
    if width == 1 {
        return for_each_chain(start, ell, level, |chain| sums[slot(chain)] += 1);
    }
    let mut powers_of_d = vec![1_i128; width];
    for_each_chain(start, ell, level, |chain| {
        let [c, d] = chain.bottom.map(|entry| i128::from(entry as i64));
        (1..width).for_each(|j| powers_of_d[j] = powers_of_d[j - 1].wrapping_mul(d));
        let mut power_of_c = 1_i128;
        for (sum, power) in sums[slot(chain) * width..].iter_mut().zip(powers_of_d.iter().rev()) {
            // The bound in `PathSums::new` rules out overflow, and a checked product is slow.
            *sum += power_of_c.wrapping_mul(*power);
            power_of_c = power_of_c.wrapping_mul(c);
        }
    });
}

/// The continued fractions advance side by side, so that no division waits for another and no
/// branch depends on their lengths. Any rounding of a tie gives a valid set of matrices.
#[inline]
fn for_each_chain(start: Gl2, ell: u64, level: usize, mut visit: impl FnMut(&Chain)) {
    const SIDE_BY_SIDE: usize = 256;
    let (modulus, reciprocal) = (level as f64, 1.0 / level as f64);
    let nearest = |x: f64| x + ROUNDER - ROUNDER;
    // The offset keeps the quotient 1 / 2N away from a tie, far more than its rounding error.
    let reduce = |x: f64| x - modulus * nearest((x - (modulus - 1.0) / 2.0) * reciprocal);
    let chain = |h: Gl2| {
        let moved = start * h;
        let floats = |x: i64, y: i64| [x as f64, y as f64];
        let row = floats(moved.c, moved.d).map(reduce);
        Chain { top: floats(h.a, h.b), bottom: floats(h.c, h.d), row }
    };
    visit(&chain(Gl2::new(1, 0, 0, ell as i64)));
    let mut starts = chain_starts(ell).map(|r| chain(Gl2::new(ell as i64, -r, 0, 1)));
    let mut chains: Vec<_> = starts.by_ref().take(SIDE_BY_SIDE).collect();
    while !chains.is_empty() {
        let mut kept = 0;
        for at in 0..chains.len() {
            let chain = chains[at];
            visit(&chain);
            chains[kept] = chain;
            kept += usize::from(chain.top[1] != 0.0);
        }
        chains.truncate(kept);
        for chain in &mut chains {
            let quotient = nearest(chain.top[0] / chain.top[1]);
            let step = |[x, y]: [f64; 2]| [y, quotient * y - x];
            let [u, v] = step(chain.row);
            *chain =
                Chain { top: step(chain.top), bottom: step(chain.bottom), row: [u, reduce(v)] };
        }
        chains.extend(starts.by_ref().take(SIDE_BY_SIDE - kept));
    }
}
