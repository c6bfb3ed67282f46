//! The embedding dimension and the Gorenstein defect, from the algebra modulo (p, W)².
//!
//! Let R_1, …, R_s be combinations of the pivots, with constant coefficients, that are a basis of m
//! modulo (p, W). Then m/(p, W)m has a basis over F_p of the R_i, and of p and W − w₀ times a basis
//! of F. The image of m² in it is spanned by the R_i R_j. Their coefficients of W − w₀ are, up to one
//! unit, the differences between two neighbouring nodes divided by the distance between those.

use crate::padic::{Echelon, Matrix};
use crate::work::{Result, ensure};

pub struct LocalStructure {
    pub embedding_dimension: usize,
    pub gorenstein_defect: usize,
}

impl LocalStructure {
    pub const ETALE: Self = Self { embedding_dimension: 2, gorenstein_defect: 0 };

    /// `tables` are the multiplication tables at the first two nodes, to one digit more than the
    /// distance between these. `to_residue_field` takes coordinates on the pivots to F, modulo p.
    pub fn new(tables: [&Matrix; 2], to_residue_field: &Matrix) -> Result<Self> {
        let (rank, digits) = (tables[0].rows(), tables[0].precision());
        let generators = Echelon::kernel(to_residue_field).basis().with_precision(digits);
        let generators = Echelon::span(&generators).expect("a basis lifts to one");
        let (count, degree) = (generators.rank(), rank - generators.rank());
        // The matrices of multiplication by each R_i.
        let [first, second] = tables.map(|table| {
            let all = generators.basis().mul(table);
            (0..count).map(|i| all.row(i).reshaped(rank, rank)).collect::<Vec<_>>()
        });

        let transposes: Vec<_> = first.iter().map(|each| each.residue().transpose()).collect();
        let socle = rank - Matrix::stack(&transposes).residual_rank();

        let products = |matrices: &[Matrix]| {
            let with_later = |i: usize| generators.basis().select_rows(i..count).mul(&matrices[i]);
            Matrix::stack(&(0..count).map(with_later).collect::<Vec<_>>())
        };
        let (first, second) = (products(&first), products(&second));
        let rest =
            |products: Matrix| generators.reduce(products).select_cols(generators.free_columns());
        let (along, change) = (generators.coordinates(&first), rest(second.sub(&first)));
        let constant = rest(first);
        let is_ideal = constant.valuation() >= 1 && change.valuation() >= digits - 1;
        ensure(is_ideal, "the maximal ideal holds its square in every weight")?;
        let square =
            along.beside(&constant.shifted_down(1)).beside(&change.shifted_down(digits - 1));
        let cotangent = rank + degree - square.residual_rank();

        let are_spaces = socle.is_multiple_of(degree) && cotangent.is_multiple_of(degree);
        ensure(are_spaces && socle > 0, "the socle and m/m² are spaces over the residue field")?;
        Ok(Self { embedding_dimension: cotangent / degree, gorenstein_defect: socle / degree - 1 })
    }
}
