//! Manin symbols [X^i Y^(k − 2 − i), (c : d)] of one level, modulo the two-term relations.
//!
//! A matrix [a, b; c, d] acts on the right, by P(aX + bY, cX + dY) and on the row (c, d). Scaling
//! the row by λ multiplies a symbol by χ(λ). The relations are x + xσ = 0 and x = x[−1, 0; 0, 1],
//! which keeps one copy of each cusp form. Nothing here depends on the prime of reduction: a root
//! of unity is held as its exponent.

use std::collections::VecDeque;

use crate::arith::Primitive;
use crate::symbols::{Cosets, Gl2};

const STAR: Gl2 = Gl2::new(-1, 0, 0, 1);
const SWAP: Gl2 = Gl2::new(0, 1, 1, 0);

/// A coset or a generator, times a root of unity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scaled {
    pub index: u32,
    pub exponent: u32,
}

pub struct Manin {
    pub level: u64,
    /// k − 1, the number of symbols on each coset.
    pub width: usize,
    pub root_order: u32,
    cosets: Cosets,
    /// For each coset, a matrix of determinant 1 modulo the level.
    pub representatives: Vec<Gl2>,
    character: Vec<Option<u32>>,
    /// The symbol `coset * width + i` in terms of a generator. `None` for zero.
    pub symbols: Vec<Option<Scaled>>,
    /// The symbol that each generator is.
    pub generators: Vec<usize>,
    /// One coset of each orbit of τ, up to the involution, in breadth-first order. The generators
    /// on that coset come before those on the other two, so its relations are in echelon form.
    pub triangles: Vec<usize>,
}

impl Manin {
    pub fn new(level: u64, weight: u32, character: &Primitive, root_order: u64) -> Self {
        let (cosets, width) = (Cosets::new(level), weight as usize - 1);
        let mut manin = Self {
            level,
            width,
            root_order: root_order as u32,
            representatives: representatives(&cosets, level as i64),
            symbols: vec![None; cosets.len() * width],
            cosets,
            character: character.table(root_order),
            generators: Vec::new(),
            triangles: Vec::new(),
        };
        manin.walk_triangles();
        manin
    }

    /// The coset of a row that is primitive modulo the level, with χ of its ratio to the row of the
    /// representative.
    #[inline]
    pub fn locate(&self, c: i64, d: i64) -> Scaled {
        let index = self.cosets.index(Gl2::new(0, 0, c, d));
        let exponent = match self.character.len() as i64 {
            1 => 0,
            conductor => {
                let Gl2 { a, b, .. } = self.representatives[index];
                self.character[(a * d - b * c).rem_euclid(conductor) as usize].expect("a unit")
            }
        };
        Scaled { index: index as u32, exponent }
    }

    /// `coset` times a matrix of determinant ±1.
    pub fn step(&self, coset: usize, matrix: Gl2) -> Scaled {
        let Gl2 { c, d, .. } = self.representatives[coset] * matrix;
        self.locate(c, d)
    }

    /// `coset` times a matrix of determinant ±`ell`, unless the row is no longer primitive.
    #[inline]
    pub fn translate(&self, coset: usize, matrix: Gl2, ell: u64) -> Option<Scaled> {
        let (Gl2 { c, d, .. }, prime) = (self.representatives[coset] * matrix, ell as i64);
        let lost = ell > 1 && self.level.is_multiple_of(ell) && c % prime == 0 && d % prime == 0;
        (!lost).then(|| self.locate(c, d))
    }

    fn walk_triangles(&mut self) {
        let mut in_triangle = vec![false; self.representatives.len()];
        let mut numbered = vec![false; self.symbols.len()];
        let mut queue = VecDeque::from([0]);
        while let Some(first) = queue.pop_front() {
            if in_triangle[first] {
                continue;
            }
            self.triangles.push(first);
            let mut coset = first;
            for _ in 0..3 {
                let [next, across, mirrored] = [Gl2::ROTATE, Gl2::REVERSE, SWAP]
                    .map(|matrix| self.step(coset, matrix).index as usize);
                (in_triangle[coset], in_triangle[mirrored]) = (true, true);
                self.number_edge(coset, &mut numbered);
                queue.push_back(across);
                coset = next;
            }
        }
    }

    /// Makes a generator of each orbit of symbols on `coset`, unless it contradicts itself.
    fn number_edge(&mut self, coset: usize, numbered: &mut [bool]) {
        let (width, order) = (self.width, self.root_order);
        let images = [Gl2::IDENTITY, STAR, Gl2::REVERSE, SWAP].map(|g| self.step(coset, g));
        for i in 0..width {
            if numbered[coset * width + i] {
                continue;
            }
            let monomials = [(i, 0), (i, i), (width - 1 - i, i + 1), (width - 1 - i, 1)];
            let orbit = [0, 1, 2, 3].map(|g| {
                let (image, (power, signs)) = (images[g], monomials[g]);
                let exponent = (order - image.exponent + (signs % 2) as u32 * (order / 2)) % order;
                (image.index as usize * width + power, exponent)
            });
            let consistent = orbit.iter().all(|x| orbit.iter().all(|y| x.0 != y.0 || x.1 == y.1));
            let index = self.generators.len() as u32;
            for (symbol, exponent) in orbit {
                numbered[symbol] = true;
                self.symbols[symbol] = consistent.then_some(Scaled { index, exponent });
            }
            self.generators.extend(consistent.then_some(coset * width + i));
        }
    }
}

fn representatives(cosets: &Cosets, level: i64) -> Vec<Gl2> {
    let (mut found, mut queue) = (vec![None; cosets.len()], vec![Gl2::IDENTITY]);
    while let Some(matrix) = queue.pop() {
        let slot = &mut found[cosets.index(matrix)];
        if slot.is_none() {
            let Gl2 { a, b, c, d } = matrix;
            let reduced = Gl2::new(a % level, b % level, c % level, d % level);
            *slot = Some(reduced);
            queue.extend([reduced * Gl2::REVERSE, reduced * Gl2::ROTATE]);
        }
    }
    found.into_iter().map(|matrix| matrix.expect("σ and τ generate SL_2(Z)")).collect()
}
