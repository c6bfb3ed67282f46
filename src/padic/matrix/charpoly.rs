//! Characteristic polynomials over Z/p^P in O(n³), with no loss of precision.

use super::Matrix;
use crate::flint::{Integer, Polynomial};
use crate::padic::kernel::Product;

impl Matrix {
    /// det(x − A), with least non-negative coefficients.
    ///
    /// # Panics
    /// If the matrix is not square.
    pub fn charpoly(&self) -> Polynomial {
        let (ring, size) = (self.ring(), self.rows());
        assert_eq!(size, self.cols(), "the matrix is not square");
        let columns = self.hessenberg().transpose();
        // Row m is the polynomial of the leading m × m block, expanded along its last column.
        let mut minors = Self::identity(ring, size + 1);
        let mut subdiagonal_products = Self::identity(ring, 1);
        for m in 0..size {
            let weights = columns.part(m..m + 1, 0..m + 1).hadamard(&subdiagonal_products).neg();
            let mut next = Self::zero(ring, 1, 1).beside(&minors.part(m..m + 1, 0..size));
            Product::new(weights.block(), minors.block().part(0..m + 1, 0..m + 1))
                .add_to(next.block_mut().part(0..1, 0..m + 1));
            minors.copy_rows(m + 1, &next, 0..1);
            if m + 1 < size {
                let scaled = columns.part(m..m + 1, m + 1..m + 2).mul(&subdiagonal_products);
                subdiagonal_products = scaled.beside(&Self::identity(ring, 1));
            }
        }
        Polynomial::new(&minors.row(size).entries())
    }

    /// The determinant of a square matrix, as some integer of its residue class.
    pub(crate) fn determinant(&self) -> Integer {
        let constant = self.charpoly().coefficient(0);
        if self.rows().is_multiple_of(2) { constant } else { -constant }
    }

    /// A similar matrix that is zero below its subdiagonal. A pivot of least valuation divides the
    /// rest of its column, and any choice of the quotients gives an exact similarity.
    fn hessenberg(&self) -> Self {
        let (mut matrix, size, precision) = (self.clone(), self.rows(), self.precision());
        for col in 0..size.saturating_sub(2) {
            let (next, rest) = (col + 1, col + 2..size);
            let below = |matrix: &Self| matrix.part(next..size, col..next);
            let valuation = below(&matrix).valuation();
            if valuation == precision {
                continue;
            }
            let divided = |matrix: &Self| match valuation {
                0 => below(matrix),
                _ => below(matrix).shifted_down(valuation).with_precision(precision),
            };
            let mut column = divided(&matrix);
            let pivot = (0..column.rows()).find(|&row| column.is_unit_at(row, 0));
            if let Some(pivot @ 1..) = pivot {
                matrix.swap_indices(next, next + pivot);
                column = divided(&matrix);
            }
            let inverse = column.get(0, 0).inverse_mod(&self.ring().modulus());
            let factors = column.part(1..column.rows(), 0..1).scale(&inverse.expect("a unit"));

            let pivot_row = matrix.part(next..next + 1, col..size).neg();
            Product::new(factors.block(), pivot_row.block())
                .add_to(matrix.block_mut().part(rest.clone(), col..size));
            let mut gain = Self::zero(self.ring(), size, 1);
            Product::new(matrix.block().part(0..size, rest), factors.block())
                .write_to(gain.block_mut());
            Product::new(gain.block(), Self::identity(self.ring(), 1).block())
                .add_to(matrix.block_mut().part(0..size, next..next + 1));
        }
        matrix
    }
}
