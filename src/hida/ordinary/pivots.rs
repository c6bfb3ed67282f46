//! The pivots of an ordinary basis over the ring O of the character's values.
//!
//! The ordinary part is a summand over O, so it is free, and U_p commutes with O. Only a basis over
//! O has to be lifted. It has fewer symbols than one over Z_p, by the degree of O as a factor.

use crate::flint::PrimeField;
use crate::padic::{Echelon, Matrix};
use crate::symbols::{Action, Moments};
use crate::work::{Result, ensure, failed};

/// The total measures on which a basis is the identity.
pub struct Pivots {
    /// Every coordinate of each path that is a pivot.
    rows: Vec<usize>,
    /// Multiplication by ζ on rows of coordinates, for a basis over O.
    zeta: Option<Matrix>,
}

impl Pivots {
    pub fn over_integers(residual: &Echelon) -> Self {
        Self { rows: residual.pivots().to_vec(), zeta: None }
    }

    /// If O is ramified, a pivot over Z_p may be a value that is no unit. Those over O are the
    /// pivots of the socle, which is a space over the residue field.
    pub fn over_values(action: &Action<'_>, residual: &Echelon) -> Result<Self> {
        let (zeta, degree, basis) = (action.zeta_power(1), action.degree(), residual.basis());
        let factors = PrimeField::new(action.ring().p()).factor(&zeta.residue().charpoly());
        let (minimal, ramification) = &factors[0];
        let uniformiser = zeta.residue().evaluate(minimal);
        let values = basis.clone().reshaped(basis.rows() * basis.cols() / degree, degree);
        let socle = (1..*ramification).fold(values, |values, _| values.mul(&uniformiser));
        let socle = Echelon::eliminate(&socle.reshaped(basis.rows(), basis.cols())).0;
        let mut paths: Vec<_> = socle.pivots().iter().map(|at| at / degree).collect();
        paths.dedup();
        let rows: Vec<_> = paths.iter().flat_map(|at| at * degree..(at + 1) * degree).collect();
        ensure(
            rows.len() == basis.rows(),
            "the ordinary part is free over the character's values",
        )?;
        Ok(Self { rows, zeta: Some(zeta) })
    }

    /// The total measures of `vectors` on the pivots, as weights for [`Moments::combine`].
    pub fn values(&self, vectors: &Moments) -> Matrix {
        let values = vectors.matrix().select_rows(self.rows.iter().copied());
        let Some(zeta) = &self.zeta else { return values };
        let (degree, count, multiples) = (zeta.rows(), values.cols(), multiples(&values, zeta));
        let of_power = |power: usize| {
            let multiple = multiples.select_rows(power * count..(power + 1) * count);
            multiple.transpose().reshaped(values.rows() / degree, degree * count)
        };
        Matrix::stack(&(0..degree).map(of_power).collect::<Vec<_>>())
    }

    /// The basis that is the identity on these pivots, from any basis over Z_p.
    pub fn normalised(&self, basis: &Moments) -> Result<Moments> {
        let values = basis.matrix().select_rows(self.rows.iter().copied());
        let degree = self.zeta.as_ref().map_or(1, Matrix::rows);
        let ones = (0..values.rows()).step_by(degree);
        let weights =
            values.solve(&Matrix::identity(values.ring(), values.rows()).select_cols(ones));
        Ok(basis.combine(&weights.ok_or_else(|| failed("a basis is invertible on its pivots"))?))
    }

    /// A basis over Z_p, from one that is the identity on these pivots.
    pub fn with_multiples(&self, basis: Moments) -> Moments {
        match &self.zeta {
            Some(zeta) => basis.with_matrix(multiples(basis.matrix(), zeta).transpose()),
            None => basis,
        }
    }
}

/// Row `power * columns + column` is that column of `vectors` times ζ^power.
fn multiples(vectors: &Matrix, zeta: &Matrix) -> Matrix {
    let (degree, length, count) = (zeta.rows(), vectors.rows(), vectors.cols());
    let values = vectors.transpose().reshaped(count * length / degree, degree);
    values.krylov(zeta, degree).reshaped(degree * count, length)
}
