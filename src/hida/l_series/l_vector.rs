//! The L-vector: the L-series of a basis of all of a family's symbols, the Eisenstein ones too.
//!
//! Let O be the ring of the character's values. The symbols of one sign, or of both for p = 2, are a
//! summand of the ordinary symbols, and so free over `O[[W]]`. Total measures that are a basis of
//! their dual modulo the maximal ideal are one over `O[[W]]`, and in every weight. So the dual basis
//! specialises to the dual basis, and its L-values interpolate, whatever the cusp forms do.

use std::sync::OnceLock;

use super::paths;
use crate::flint::Integer;
use crate::hida::LVector;
use crate::hida::failure::integral;
use crate::hida::families::characteristic_series::Interpolation;
use crate::hida::ordinary::module::{Operation, OrdinaryModule};
use crate::padic::{Echelon, Matrix, Nodes};
use crate::symbols::{Gl2, Nebentypus};
use crate::work::{Result, failed};

/// A family's paths for each sign, which the first weight finds for all.
#[derive(Default)]
pub struct KnownPaths([OnceLock<Vec<Gl2>>; 2]);

/// The symbols that are dual to a family's paths, in one weight.
pub struct DualBasis {
    paths: Vec<Gl2>,
    /// Takes integrals to a column for each path and power of ζ.
    to_coordinates: Matrix,
}

/// One L-vector in one weight.
pub struct VectorValues {
    /// The starts of the paths.
    pub paths: Vec<String>,
    /// A row for each s, and column `path * degree + power`.
    pub values: Matrix,
}

/// Every coordinate of the total measure on each path, as forms on `module`.
fn total_measures(
    ordinary: &OrdinaryModule<'_>,
    module: &Echelon,
    paths: &[Gl2],
) -> Result<Matrix> {
    let degree = ordinary.translator.action.degree();
    let values = paths.iter().map(|&path| (ordinary.level.domain.value(path), 0..degree));
    Ok(ordinary.moments(1, values)?.mul(&module.basis().transpose()))
}

/// The first paths whose total measures are a basis over O of the dual of `module`, modulo p.
///
/// A free submodule over O/p is a summand. So a measure is independent of those before it modulo
/// the maximal ideal of O exactly when all its coordinates are so over F_p, even if O is ramified.
fn first_basis(ordinary: &OrdinaryModule<'_>, module: &Echelon) -> Result<Vec<Gl2>> {
    let degree = ordinary.translator.action.degree();
    let (mut span, mut basis) = (Echelon::empty(ordinary.ring(), module.rank()), Vec::new());
    for paths in paths::by_denominator(ordinary) {
        let forms = span.reduce(total_measures(ordinary, module, &paths)?);
        for (at, &path) in paths.iter().enumerate() {
            let own = forms.select_rows(at * degree..(at + 1) * degree);
            if own.is_zero() || span.reduce(own.clone()).residual_rank() < degree {
                continue;
            }
            span = Echelon::eliminate(&Matrix::stack([span.basis(), &own])).0;
            basis.push(path);
            if span.rank() == module.rank() {
                return Ok(basis);
            }
        }
    }
    Err(failed("the paths span the dual of the symbols"))
}

impl DualBasis {
    /// The ordinary modules are that of the weight and the same modulo p. `family` is a
    /// localisation of the first.
    pub fn new(
        [ordinary, residual_module]: [&OrdinaryModule<'_>; 2],
        family: &Echelon,
        sign: i8,
        known: &KnownPaths,
    ) -> Result<Self> {
        let (ring, action) = (ordinary.ring(), &ordinary.translator.action);
        let mut module = family.clone();
        if ring.p() != 2 {
            let mirror = ordinary.matrix(Operation::Mirror, family)?.scale(&i32::from(sign).into());
            let signed = Echelon::span(&mirror.add(&Matrix::identity(ring, family.rank())));
            module = family.embed(&signed.ok_or_else(|| failed("a sign is a summand for odd p"))?);
        }
        let known = &known.0[usize::from(sign < 0 && ring.p() != 2)];
        let paths = match known.get() {
            Some(paths) => paths.clone(),
            None => {
                let found = first_basis(residual_module, &module.residue())?;
                known.get_or_init(|| found).clone()
            }
        };
        let forms = total_measures(ordinary, &module, &paths)?;
        let by_multiple = paths::to_coordinates(ordinary, &module, forms)?;

        // The integrals are first coordinates: of ζ^u x in column u, where x is what is wanted.
        let (degree, rows) = (action.degree(), by_multiple.rows());
        let first =
            Matrix::from_fn(ring, degree, degree, |power, u| action.zeta_power(u).get(power, 0));
        let inverse = first.inverse().ok_or_else(|| failed("ζ is a unit"))?;
        let by_power = by_multiple.reshaped(rows * paths.len(), degree).mul(&inverse);
        Ok(Self { to_coordinates: by_power.reshaped(rows, module.rank()), paths })
    }

    pub fn values(&self, integrals: &Matrix) -> VectorValues {
        let start = |path: &Gl2| path.cusps()[0].clone();
        VectorValues {
            paths: self.paths.iter().map(start).collect(),
            values: integrals.mul(&self.to_coordinates),
        }
    }
}

/// See [`LVector::zeta_polynomial`].
pub fn zeta_polynomial(nebentypus: &Nebentypus) -> Vec<Integer> {
    nebentypus.residual_polynomial().coefficients().to_vec()
}

/// The L-vector with these values at the nodes.
pub fn interpolate(
    &Interpolation { nodes, precision }: &Interpolation<'_>,
    t_nodes: &Nodes,
    nebentypus: &Nebentypus,
    (branch, twist): (u64, i64),
    weights: &[&VectorValues],
) -> Result<LVector> {
    let values: Vec<_> = weights.iter().map(|weight| &weight.values).collect();
    let series = integral(nodes.interpolate_two(t_nodes, &values, precision), "L-vectors")?;
    Ok(LVector {
        branch,
        twist,
        zeta_polynomial: zeta_polynomial(nebentypus),
        paths: weights[0].paths.clone(),
        coordinates: series.chunks(nebentypus.degree()).map(<[_]>::to_vec).collect(),
    })
}
