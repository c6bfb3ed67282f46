//! Whether the cuspidal symbols of a family are a summand over `Z_p[[W]]`.
//!
//! In each weight they are one; the question is whether those fit together. A map over `Z_p[[W]]`
//! whose rank does not drop modulo the maximal ideal has summands as its image and kernel, and that
//! usually proves it. A divided difference that is not integral disproves it. In between, no finite
//! precision can decide, since it is a question of one power series dividing another, and the
//! L-series gets no terms. Many weights that fit are no proof: in the space 3.163.2.c, the first
//! divided difference that is not integral takes 28 of them.

use crate::hida::ordinary::module::{Operation, OrdinaryModule, Subquotient};
use crate::padic::{Echelon, Matrix, Nodes};
use crate::work::Result;

/// The weights in which a disproof is sought, whatever the precision, so that a status depends on
/// the family alone. The smaller number comes first, and is usually enough.
pub const CHECKED_WEIGHTS: [u32; 2] = [4, 10];

/// The proof uses the T_n up to this, and at least to the last pivot.
pub const PROOF_TERMS: u64 = 13;

/// Whether the symbols of `family`, in the ordinary module modulo p, that have the given sign and
/// satisfy the relations between the coefficients of `cusp_forms` are no more than the cusp forms.
/// Those relations lift to `Z_p[[W]]`, where the cuspidal symbols are then their kernel.
pub fn is_kernel_of_constant_rank(
    ordinary: &OrdinaryModule<'_>,
    family: &Echelon,
    sign: i8,
    cusp_forms: &Echelon,
) -> Result<bool> {
    let scalar = Matrix::identity(ordinary.ring(), family.rank()).scale(&i32::from(sign).into());
    let signed = Echelon::kernel(&ordinary.matrix(Operation::Mirror, family)?.sub(&scalar));
    let (module, terms) = (family.embed(&signed), cusp_forms.basis().cols());
    if module.rank() == cusp_forms.rank() {
        return Ok(true);
    }
    let (size, module) = (module.rank(), Subquotient::whole(&module));
    let indices: Vec<_> = (1..=terms as u64).collect();
    let operators = ordinary
        .hecke_forms(&indices, &module, &module.coordinates())?
        .reshaped(terms, size * size);
    let relations = cusp_forms.annihilator().basis().mul(&operators);
    let conditions = relations.reshaped((terms - cusp_forms.rank()) * size, size);
    Ok(size - conditions.residual_rank() == cusp_forms.rank())
}

/// Whether the modules of the weights are the values of one summand, as far as the nodes can tell.
/// A summand has an echelon basis, whose entries are power series.
pub fn interpolates(nodes: &Nodes, modules: &[&Echelon]) -> bool {
    let modules = &modules[..modules.len().min(CHECKED_WEIGHTS[1] as usize)];
    let entries: Vec<_> = modules.iter().map(|module| module.basis().clone().flattened()).collect();
    modules.iter().all(|module| module.residue() == modules[0].residue())
        && nodes.interpolate(&Matrix::stack(&entries), 0).is_ok()
}
