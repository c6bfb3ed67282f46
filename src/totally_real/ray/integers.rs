//! The ring of integers on a basis that starts with 1, its ideals and their quotients.
//!
//! An element is its row of coordinates. An ideal is the matrix of its Hermite basis.

use crate::flint::{Integer, IntegerMatrix};

#[derive(Debug)]
pub struct Integers {
    /// The matrix of multiplication by each basis element.
    pub table: Vec<IntegerMatrix>,
    /// For each basis element, its value at each real place.
    pub embeddings: Vec<Vec<f64>>,
    pub discriminant: Integer,
}

impl Integers {
    pub fn degree(&self) -> usize {
        self.table.len()
    }

    pub fn multiplication(&self, element: &[Integer]) -> IntegerMatrix {
        let rows: Vec<_> = self.table.iter().map(|basis| basis.combine(element)).collect();
        IntegerMatrix::from_rows(&rows)
    }

    pub fn norm(&self, element: &[Integer]) -> Integer {
        self.multiplication(element).determinant()
    }

    pub fn rational_ideal(&self, generator: u64) -> IntegerMatrix {
        IntegerMatrix::scalar(self.degree(), &generator.into())
    }

    pub fn product(&self, left: &IntegerMatrix, right: &IntegerMatrix) -> IntegerMatrix {
        let parts: Vec<_> = left.each_row().map(|row| right * &self.multiplication(row)).collect();
        span(&parts)
    }
}

/// The sum of lattices.
pub fn span(parts: &[IntegerMatrix]) -> IntegerMatrix {
    let rows: Vec<_> = parts.iter().flat_map(IntegerMatrix::each_row).collect();
    IntegerMatrix::from_rows(&rows).hermite_basis()
}

/// The coordinates of `rows` on a `basis` whose lattice holds them.
pub fn coordinates(rows: &IntegerMatrix, basis: &IntegerMatrix) -> IntegerMatrix {
    let (inverse, scale) = basis.inverse().expect("a basis is regular");
    let scaled = rows * &inverse;
    IntegerMatrix::from_fn(rows.rows(), rows.cols(), |i, j| {
        scaled.row(i)[j].exact_div(&scale).expect("the rows lie in the lattice")
    })
}

/// The least positive integer in an ideal.
pub fn least_integer(ideal: &IntegerMatrix) -> Integer {
    let (inverse, scale) = ideal.inverse().expect("an ideal has full rank");
    scale.div_rem(&inverse.row(0).iter().fold(scale.clone(), |gcd, next| gcd.gcd(next))).0
}

/// A matrix modulo a number below 2^28, for long runs of products.
#[derive(Debug, Clone)]
pub struct WordMatrix {
    rows: Vec<Vec<i64>>,
    modulus: i64,
}

impl WordMatrix {
    pub fn new(matrix: &IntegerMatrix, modulus: u64) -> Self {
        let reduce = |row: &[Integer]| row.iter().map(|n| n.residue(modulus) as i64).collect();
        Self { rows: matrix.each_row().map(reduce).collect(), modulus: modulus as i64 }
    }

    /// A row of residues times this matrix.
    pub fn apply(&self, vector: &[i64]) -> impl Iterator<Item = i64> {
        let entry = move |col| self.rows.iter().zip(vector).map(|(r, x)| r[col] * x).sum::<i64>();
        (0..self.rows.len()).map(move |col| entry(col) % self.modulus)
    }

    /// This map, and then `next`.
    pub fn then(&self, next: &Self) -> Self {
        Self { rows: self.rows.iter().map(|row| next.apply(row).collect()).collect(), ..*self }
    }
}

/// Z^d modulo a lattice, with its classes numbered. The index must be below 2^62.
#[derive(Debug)]
pub struct Quotient {
    basis: Vec<Vec<i64>>,
}

impl Quotient {
    pub fn new(lattice: &IntegerMatrix) -> Self {
        let word = |n: &Integer| n.to_i64().expect("the index fits a word");
        let hermite = lattice.hermite_basis();
        Self { basis: hermite.each_row().map(|row| row.iter().map(word).collect()).collect() }
    }

    fn sides(&self) -> impl Iterator<Item = i64> {
        self.basis.iter().enumerate().map(|(i, row)| row[i])
    }

    pub fn size(&self) -> usize {
        self.sides().product::<i64>() as usize
    }

    /// The number of a vector's class. It is 0 for the lattice itself.
    pub fn index(&self, vector: impl IntoIterator<Item = i64>) -> usize {
        let size = self.size() as i128;
        let mut vector: Vec<i128> = vector.into_iter().map(i128::from).collect();
        let (mut index, mut place) = (0, 1);
        for (i, row) in self.basis.iter().enumerate() {
            let (entry, side) = (vector[i].rem_euclid(size), i128::from(row[i]));
            (i + 1..row.len()).for_each(|j| vector[j] -= entry / side * i128::from(row[j]) % size);
            (index, place) = (index + entry % side * place, place * side);
        }
        index as usize
    }

    pub fn index_of(&self, vector: &[Integer]) -> usize {
        let size = self.size() as u64;
        self.index(vector.iter().map(|n| n.residue(size) as i64))
    }

    /// A vector in the class of that number.
    pub fn vector(&self, index: usize) -> Vec<i64> {
        let digit = |rest: &mut i64, side| Some(std::mem::replace(rest, *rest / side) % side);
        self.sides().scan(index as i64, digit).collect()
    }
}

pub fn lifted(vector: &[i64]) -> Vec<Integer> {
    vector.iter().map(|&n| n.into()).collect()
}
