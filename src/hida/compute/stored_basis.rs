//! The ordinary families of symbols as power series, for those who keep them.

use super::weight::Weight;
use crate::hida::chi_part::ChiPart;
use crate::hida::failure::integral;
use crate::hida::families::characteristic_series::Interpolation;
use crate::hida::{Generator, OrdinaryBasis};
use crate::padic::{Matrix, Series};
use crate::symbols::Moments;
use crate::work::Result;

/// `weights[chi_part][node]`. Symbols come by χ-part, then by sign.
pub fn interpolate(
    interpolation: &Interpolation<'_>,
    chi_parts: &[ChiPart<'_>],
    weights: &[&[Weight]],
) -> Result<OrdinaryBasis> {
    let coordinates = chi_parts[0].space.orbit().size() as usize;
    let paths = chi_parts[0].ambient.level.domain.generators().iter();
    let generators = paths.flat_map(|path| {
        let [from_cusp, to_cusp] = path.cusps();
        std::iter::repeat_n(Generator { from_cusp, to_cusp }, coordinates)
    });
    let mut basis = OrdinaryBasis { generators: generators.collect(), moments: Vec::new() };
    for (chi_part, weights) in chi_parts.iter().zip(weights) {
        let embedding = chi_part.ambient.nebentypus.embedding(interpolation.nodes.ring());
        for signs in 0..chi_part.residuals.len() {
            let symbols: Vec<_> = weights.iter().map(|weight| &weight.symbols[signs]).collect();
            let mut by_moment = Vec::new();
            for j in 0..interpolation.precision {
                by_moment.push(moment(interpolation, &symbols, &embedding, j)?.into_iter());
            }
            for _ in 0..symbols[0].count() {
                let value = |_| by_moment.iter_mut().filter_map(Iterator::next).collect();
                basis.moments.push(basis.generators.iter().map(value).collect());
            }
        }
    }
    Ok(basis)
}

/// Moment j of each symbol on each generator. It has j digits fewer, and takes j nodes fewer.
fn moment(
    interpolation: &Interpolation<'_>,
    symbols: &[&Moments],
    embedding: &Matrix,
    j: u32,
) -> Result<Vec<Series>> {
    let values = |symbols: &&Moments| moment_values(symbols, embedding, j);
    let values: Vec<_> = symbols[..symbols.len() - j as usize].iter().map(values).collect();
    let series =
        interpolation.nodes.interpolate(&Matrix::stack(&values), interpolation.precision - j);
    integral(series, "the moments of the ordinary basis")
}

/// The same in one weight, as a row.
pub fn moment_values(symbols: &Moments, embedding: &Matrix, j: u32) -> Matrix {
    let values = symbols.moment(j).transpose();
    let count = values.rows() * values.cols() / embedding.rows();
    values.reshaped(count, embedding.rows()).mul(embedding).flattened()
}
