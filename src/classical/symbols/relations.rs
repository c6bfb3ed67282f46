//! The three-term relations x + xτ + xτ² = 0, solved at one place by sparse elimination.

use super::manin::{Manin, Scaled};
use crate::classical::multimodular::field::{Field, Place};
use crate::padic::Matrix;
use crate::padic::kernel::Product;
use crate::symbols::Gl2;
use crate::work::{Result, Stop, poll};

/// A combination of generators, by increasing generator.
#[derive(Clone, Default)]
pub struct Sparse {
    generators: Vec<u32>,
    weights: Vec<u64>,
}

impl Sparse {
    /// Takes the entries from `first` on out of a dense row, times `scale`.
    pub fn drain(dense: &mut [u64], first: usize, scale: u64, field: Field) -> Self {
        let mut sparse = Self::default();
        for (generator, weight) in dense.iter_mut().enumerate().skip(first) {
            if *weight != 0 {
                sparse.generators.push(generator as u32);
                sparse.weights.push(field.mul(std::mem::take(weight), scale));
            }
        }
        sparse
    }

    /// The same combination of the rows of `matrix`.
    pub fn combine(&self, matrix: &Matrix, field: Field) -> Matrix {
        let weights = field.matrix(1, self.weights.len(), |_, at| self.weights[at]);
        let mut row = Matrix::zero(field.ring, 1, matrix.cols());
        Product::gathered(weights.block(), matrix.block(), &self.generators)
            .write_to(row.block_mut());
        row
    }
}

/// The quotient of the Manin symbols by all relations.
pub struct Quotient {
    /// The generators that are its basis.
    pub basis: Vec<usize>,
    /// The coordinates of each generator.
    pub coordinates: Matrix,
}

/// Adds to a dense row of generators the symbols on a scaled coset with these `weights`.
#[inline]
pub fn add_symbols(
    dense: &mut [u64],
    (manin, place): (&Manin, &Place),
    coset: Scaled,
    weights: &[u64],
) {
    let (field, order) = (place.field, manin.root_order);
    let symbols = &manin.symbols[coset.index as usize * manin.width..];
    for (symbol, &weight) in symbols.iter().zip(weights) {
        if let Some(Scaled { index, exponent }) = *symbol {
            let exponent = exponent + coset.exponent;
            let root = place.value(Some(exponent.min(exponent.wrapping_sub(order))));
            dense[index as usize] = field.mul_add(dense[index as usize], root, weight);
        }
    }
}

/// Row i holds (aX + bY)^i (cX + dY)^(w − i), by increasing power of X, where w + 1 is the number
/// of `binomials`.
pub fn symmetric_power(matrix: Gl2, binomials: &[u64], field: Field) -> Vec<u64> {
    let width = binomials.len();
    let [a, b, c, d] = [matrix.a, matrix.b, matrix.c, matrix.d].map(|entry| field.signed(entry));
    let mut rows = binomial_power(c, d, binomials, field);
    if width == 1 {
        return rows;
    }
    // Each row is the one before times aX + bY, divided by cX + dY.
    let inverse = field.inverse(if d == 0 { c } else { d });
    let [a, b, minus_c] = [a, b, field.neg(c)].map(|entry| field.mul(entry, inverse));
    rows.resize(width * width, 0);
    for start in (width..width * width).step_by(width) {
        let (before, row) = rows[start - width..start + width].split_at_mut(width);
        let (mut old, mut new) = (0, 0);
        for j in 0..width {
            new = match d {
                0 => field.reduce(a * before[j] + b * before.get(j + 1).unwrap_or(&0)),
                _ => field.reduce(a * old + b * before[j] + minus_c * new),
            };
            (old, row[j]) = (before[j], new);
        }
    }
    rows
}

/// (cX + dY)^w, by increasing power of X.
pub fn binomial_power(c: u64, d: u64, binomials: &[u64], field: Field) -> Vec<u64> {
    let mut row = binomials.to_vec();
    let times = |power: u64, entry: &mut u64, base| {
        *entry = field.mul(*entry, power);
        field.mul(power, base)
    };
    row.iter_mut().skip(1).fold(c, |power, entry| times(power, entry, c));
    row.iter_mut().rev().skip(1).fold(d, |power, entry| times(power, entry, d));
    row
}

impl Quotient {
    pub fn new(manin: &Manin, place: &Place, stop: Stop) -> Result<Self> {
        let (field, count) = (place.field, manin.generators.len());
        let rotations = [Gl2::IDENTITY, Gl2::ROTATE, Gl2::ROTATE * Gl2::ROTATE];
        let binomials = field.binomials(manin.width - 1);
        let actions = rotations.map(|matrix| symmetric_power(matrix, &binomials, field));
        // An eliminated generator is a combination of later ones.
        let (mut eliminated, mut dense) = (vec![None; count], vec![0; count]);
        for &coset in manin.triangles.iter().rev() {
            let corners = rotations.map(|matrix| manin.step(coset, matrix));
            for start in (0..manin.width).map(|i| i * manin.width) {
                poll(stop)?;
                for (&corner, action) in corners.iter().zip(&actions) {
                    add_symbols(
                        &mut dense,
                        (manin, place),
                        corner,
                        &action[start..][..manin.width],
                    );
                }
                eliminate(&mut dense, &mut eliminated, field);
            }
        }
        let basis: Vec<_> = (0..count).filter(|&at| eliminated[at].is_none()).collect();
        let mut coordinates = Matrix::zero(field.ring, count, basis.len());
        for (position, &generator) in basis.iter().enumerate() {
            coordinates.limb_row_mut(0, generator)[position] = 1;
        }
        for (generator, value) in eliminated.iter().enumerate().rev() {
            if let Some(value) = value {
                poll(stop)?;
                let row = value.combine(&coordinates, field);
                coordinates.copy_rows(generator, &row, 0..1);
            }
        }
        Ok(Self { basis, coordinates })
    }
}

/// Solves a relation for its first generator that is still free, and leaves the row zero.
fn eliminate(relation: &mut [u64], eliminated: &mut [Option<Sparse>], field: Field) {
    let mut first = 0;
    while let Some(offset) = relation[first..].iter().position(|&weight| weight != 0) {
        first += offset;
        let weight = std::mem::take(&mut relation[first]);
        let Some(value) = &eliminated[first] else {
            let scale = field.neg(field.inverse(weight));
            eliminated[first] = Some(Sparse::drain(relation, first, scale, field));
            return;
        };
        for (&generator, &part) in value.generators.iter().zip(&value.weights) {
            relation[generator as usize] =
                field.mul_add(relation[generator as usize], weight, part);
        }
    }
}
