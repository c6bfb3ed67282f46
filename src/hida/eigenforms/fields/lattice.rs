//! Enlarging a lattice by dividing by p, with a record of the change of basis.

use crate::flint::Integer;
use crate::hida::failure::{Attempt, Failure};
use crate::padic::{Echelon, Matrix, Ring};
use crate::work::failed;

/// p times a basis of the lattice that is gained by dividing `vectors`, given modulo p, by p.
pub fn enlargement(vectors: &Echelon, ring: Ring) -> Matrix {
    let kept = Matrix::identity(ring, vectors.basis().cols()).select_rows(vectors.free_columns());
    Matrix::stack([
        &kept.scale(&ring.p().into()),
        &vectors.basis().with_precision(ring.precision()),
    ])
}

/// Rows that span a summand: `rows` = `numerators` · (the given rows) / p^`exponent`.
pub struct Saturated {
    /// They have `exponent` digits fewer than the given rows.
    pub rows: Matrix,
    pub numerators: Matrix,
    pub exponent: u32,
}

impl Saturated {
    /// For rows whose rank over Q_p is `rank`. Each step divides by p the relation that expresses a
    /// row modulo p in earlier ones. So the steps depend neither on the precision nor on the
    /// coordinates in which the rows are written.
    pub fn new(rows: &Matrix, rank: usize) -> Attempt<Self> {
        let (ring, count) = (rows.ring(), rows.rows());
        let mut found =
            Self { rows: rows.clone(), numerators: Matrix::identity(ring, count), exponent: 0 };
        loop {
            let relations = Echelon::kernel(&found.rows.residue());
            if count - relations.rank() >= rank {
                return Ok(found);
            }
            if found.rows.precision() == 1 {
                return Err(Failure::NeedsDigits(1));
            }
            let step = enlargement(&relations, ring);
            found = Self {
                rows: step.mul(&found.rows).shifted_down(1),
                numerators: step.mul(&found.numerators),
                exponent: found.exponent + 1,
            };
        }
    }
}

/// p^`exponent` times the inverse of the least non-negative lift of `matrix`, to as many digits as
/// that has. The exponent must be large enough to make it integral.
pub fn scaled_inverse(matrix: &Matrix, exponent: u32) -> Attempt<Matrix> {
    let lift = matrix.with_precision(matrix.precision() + exponent);
    let found = Saturated::new(&lift, matrix.rows())?;
    let spare = exponent.checked_sub(found.exponent);
    let (inverse, spare) = (found.rows.solve(&found.numerators).zip(spare))
        .ok_or_else(|| failed("the denominator of an inverse is known"))?;
    Ok(shifted_up(&inverse, spare).with_precision(matrix.precision()))
}

/// The product with p^`digits`, which has that many more.
pub fn shifted_up(rows: &Matrix, digits: u32) -> Matrix {
    let power = Integer::power(rows.ring().p(), digits);
    rows.with_precision(rows.precision() + digits).scale(&power)
}

/// The quotient by the largest power of p that divides every entry.
pub fn without_content(rows: &Matrix) -> Attempt<Matrix> {
    if rows.is_zero() {
        return Err(Failure::NeedsDigits(1));
    }
    Ok(rows.shifted_down(rows.valuation()))
}
