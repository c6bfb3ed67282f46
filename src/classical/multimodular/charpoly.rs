//! Characteristic polynomials over a large prime field, where a generic row is almost always
//! cyclic. That makes nearly all of the work matrix products.

use super::field::{Field, words};
use crate::flint::ResiduePolynomial;
use crate::padic::{Echelon, Matrix};

/// The minimal polynomial of a generic row, times the polynomial of the quotient by its span.
pub fn charpoly(matrix: &Matrix, field: Field) -> ResiduePolynomial {
    let size = matrix.rows();
    let orbit = field.generic_row(size, field.q).krylov(matrix, size + 1);
    // The first dependent row is a combination of those before it, which are the pivots.
    let (relations, _) = Echelon::eliminate(&orbit.transpose());
    let rank = relations.rank();
    let lower = words(&relations.basis().part(0..rank, rank..rank + 1).neg().flattened(), 0);
    let minimal = field.polynomial(&[lower, vec![1]].concat());
    if rank == size {
        return minimal;
    }
    let (span, _) = Echelon::eliminate(&orbit.select_rows(0..rank));
    let free = span.free_columns();
    let quotient = span.reduce(matrix.select_rows(free.iter().copied())).select_cols(free);
    // With many repeated roots, each further row would gain too little.
    let is_nearly_cyclic = 4 * rank >= size;
    &minimal
        * &match is_nearly_cyclic {
            true => charpoly(&quotient, field),
            false => field.reduce_polynomial(&quotient.charpoly()),
        }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::scramble;

    #[test]
    fn it_agrees_with_hessenbergs_method_on_repeated_blocks() {
        let field = Field::with_roots(2).next().unwrap();
        for (block, size) in [(1, 1), (1, 9), (2, 7), (3, 10), (5, 17), (20, 20)] {
            let entry = |i: usize, j: usize| match i / block == j / block {
                true => scramble((i % block * block + j % block) as u64) % 3,
                false => u64::from(j == size - 1),
            };
            let matrix = field.matrix(size, size, entry);
            assert_eq!(charpoly(&matrix, field).lift(), matrix.charpoly());
        }
    }
}
