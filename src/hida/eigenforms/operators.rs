//! A family's cuspidal Hecke algebra on a module, and the eigenvectors that its fields give.

use super::fields::lattice::without_content;
use super::fields::order::{self, Component};
use super::fields::valuation_ring::ValuationRing;
use crate::hida::chi_part::FamilyPlan;
use crate::hida::failure::{Attempt, expect_rank};
use crate::hida::ordinary::module::{OrdinaryModule, Subquotient};
use crate::padic::{Echelon, Matrix};
use crate::work::{Observer, Result, failed};

pub enum Operators {
    /// An étale algebra has the powers of one element as its basis. This is its matrix.
    Generator(Matrix),
    /// Any other has the pivots. Each row holds the transposed matrix of one.
    Pivots(Matrix),
}

impl Operators {
    pub fn on(
        ordinary: &OrdinaryModule<'_>,
        module: &Subquotient,
        family: &FamilyPlan,
    ) -> Result<Self> {
        if family.is_etale() {
            let basic = |operation| ordinary.quotient_matrix(operation, module);
            return Ok(Self::Generator(family.residual.generator.matrix(&basic)?));
        }
        let pivots = family.cusp_basis.as_ref().expect("eigenforms need pivots").pivots();
        let forms = ordinary.hecke_forms(pivots, module, &module.coordinates())?;
        Ok(Self::Pivots(forms.reshaped(pivots.len(), module.top.rank().pow(2))))
    }

    /// The fields of the new part. `cusp_forms` holds each cusp form of the module once, and `new`
    /// is given in its coordinates.
    pub fn components(
        &self,
        [cusp_forms, new]: [&Echelon; 2],
        observer: &dyn Observer,
    ) -> Attempt<Vec<Component>> {
        let table = match self {
            Self::Pivots(table) => table,
            Self::Generator(generator) => {
                let matrix = cusp_forms.restrict(generator);
                let integers = (ValuationRing::new(matrix.charpoly(), matrix.ring()))
                    .ok_or_else(|| failed("one element generates an étale Hecke algebra"))?;
                let ideal = Matrix::identity(matrix.ring(), matrix.rows());
                return Ok(vec![Component { integers, ideal }]);
            }
        };
        let (rank, size) = (table.rows(), table.cols().isqrt());
        let matrix =
            |at: usize| cusp_forms.restrict(&table.row(at).reshaped(size, size).transpose());
        let matrices: Vec<_> = (0..rank).map(matrix).collect();
        let flattened = |part: &dyn Fn(&Matrix) -> Matrix| {
            Matrix::stack(&matrices.iter().map(|each| part(each).flattened()).collect::<Vec<_>>())
        };
        // Over Q_p, the operators that kill the old forms are the algebra of the new ones.
        let ideal = Echelon::kernel(&flattened(&|each| new.reduce(each.clone())));
        expect_rank(rank - ideal.rank(), rank - new.rank(), "the operators on the old forms")?;
        let on_new = ideal.basis().mul(&flattened(&|each| new.restrict(each)));
        let on_pivots = |Component { integers, ideal: own }| {
            Ok(Component { integers, ideal: without_content(&own.mul(ideal.basis()))? })
        };
        order::components(&on_new, observer)?.into_iter().map(on_pivots).collect()
    }

    /// An eigenvector over the field of a component, and the position of its first unit, which is 1.
    pub fn eigenvector(&self, component: &Component) -> Attempt<(Matrix, usize)> {
        let Component { integers, ideal } = component;
        let orbit = match self {
            Self::Generator(generator) => unit_row(generator, 0).krylov(generator, ideal.rows()),
            Self::Pivots(table) => {
                let (entries, size) = (ideal.mul(table).transpose(), table.cols().isqrt());
                let valuation = |&at: &usize| entries.valuation_of_rows(at..at + 1);
                let start = (0..size * size).min_by_key(valuation).unwrap_or(0) % size;
                entries.select_rows((0..size).map(|to| to * size + start)).transpose()
            }
        };
        integers.primitive(&integers.eigenvector(&orbit))
    }

    /// A linear form that is an eigenvector of the transposed operators. It does not vanish on an
    /// eigenvector whose coordinate `coordinate` is not zero.
    pub fn dual_eigenvector(&self, component: &Component, coordinate: usize) -> Attempt<Matrix> {
        let Component { integers, ideal } = component;
        let orbit = match self {
            Self::Generator(generator) => {
                unit_row(generator, coordinate).krylov(&generator.transpose(), ideal.rows())
            }
            Self::Pivots(table) => {
                let size = table.cols().isqrt();
                ideal.mul(&table.select_cols(coordinate * size..(coordinate + 1) * size))
            }
        };
        Ok(integers.primitive(&integers.eigenvector(&orbit))?.0)
    }
}

/// A row of the identity matrix of the size of `matrix`.
fn unit_row(matrix: &Matrix, at: usize) -> Matrix {
    Matrix::from_fn(matrix.ring(), 1, matrix.cols(), |_, col| i32::from(col == at).into())
}
