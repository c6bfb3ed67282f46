//! The paths whose total measures normalise an L-series, and coordinates on those measures.

use num_integer::Integer as _;

use crate::hida::ordinary::module::{Operation, OrdinaryModule};
use crate::padic::{Echelon, Matrix, gamma_valuation};
use crate::symbols::Gl2;
use crate::work::{Result, failed};

/// The paths to ∞ from 0, 1/2, 1/3, 2/3, 1/4, …, in a list for each denominator. Their total
/// measures span the dual of the ordinary module.
pub fn by_denominator(ordinary: &OrdinaryModule<'_>) -> impl Iterator<Item = Vec<Gl2>> + use<> {
    let generators = ordinary.level.domain.generators().iter();
    // A symbol that vanishes from ∞ to both ends of every generator is zero.
    let deepest = generators.map(|path| path.c.abs().max(path.d.abs())).max().unwrap_or(1);
    (1..=deepest).map(|denominator| {
        let numerators = (0..denominator).filter(|numerator| numerator.gcd(&denominator) == 1);
        numerators.map(|numerator| Gl2::to_infinity(numerator, denominator)).collect()
    })
}

/// The matrix that takes the integrals of `Discs` to their coordinates on `forms`, a basis of the
/// dual of `module`. It divides out the power of U_p that those integrals carry.
pub fn to_coordinates(
    ordinary: &OrdinaryModule<'_>,
    module: &Echelon,
    forms: Matrix,
) -> Result<Matrix> {
    let p = ordinary.level.p;
    let up = ordinary.matrix(Operation::Hecke(p), module)?.transpose();
    let inverse = ((0..gamma_valuation(p)).fold(forms, |forms, _| forms.mul(&up)).inverse())
        .ok_or_else(|| failed("the normalising paths generate the dual in every weight"))?;
    Ok(module.basis().transpose().mul(&inverse))
}
