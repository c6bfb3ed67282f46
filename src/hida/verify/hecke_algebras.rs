//! The stored Hecke algebras against commutative algebra and the other stages.

use crate::hida::{CmField, Family, HeckeAlgebra, Part, Space};
use crate::padic::Series;

/// The columns of a family's algebra that contradict each other, or its other results.
pub(super) fn faults(space: &Space, family: &Family) -> Vec<String> {
    let Some(algebra) = &family.hecke_algebra else { return Vec::new() };
    let (rank, degree, new) = (family.ranks.cuspidal, family.residue_degree, family.ranks.new);
    let (embedding, defect, cm_rank) =
        (algebra.embedding_dimension, algebra.gorenstein_defect, algebra.cm_rank);
    // Modulo (p, W) the algebra has this length, and a regular one has a single component.
    let length = rank / degree.max(1);
    let is_one_component = [0, rank].contains(&new) && [0, rank].contains(&cm_rank);
    let occurs = |&own: &i64| CmField::all(space).iter().any(|field| field.discriminant == own);
    let has_its_fields = algebra.cm_discriminants.iter().all(occurs)
        && algebra.cm_discriminants.is_empty() == (cm_rank == 0);
    let lambda = algebra.discriminant.as_ref().map_or(Some(0), Series::first_unit);
    let checks = [
        ("pivots", family.pivots.len() == rank && family.pivots.first() == Some(&1)),
        (
            "embedding_dimension",
            (2..=length + 1).contains(&embedding)
                && (embedding > 2 || is_one_component)
                && (embedding == 2 || lambda != Some(1)),
        ),
        ("gorenstein_defect", defect == 0 || (embedding > 3 && defect + 2 <= length)),
        ("reducible", algebra.reducible == (family.ranks.eisenstein > 0)),
        ("cm_rank", cm_rank <= new && cm_rank.is_multiple_of(degree) && has_its_fields),
        ("discriminant_lambda", algebra.discriminant_lambda == lambda),
        ("discriminant", has_its_discriminant(family, algebra)),
    ];
    let wrong = checks.into_iter().filter(|(_, is_right)| !is_right);
    wrong.map(|(name, _)| format!("{name} of the Hecke algebra is wrong")).collect()
}

fn has_its_discriminant(family: &Family, algebra: &HeckeAlgebra) -> bool {
    let is_etale = family.ranks.cuspidal == family.residue_degree;
    let Some(series) = &algebra.discriminant else { return is_etale };
    // That of a T_l is the algebra's times a square.
    let of_operators = family.discriminants.iter().filter(|each| each.part == Part::Cuspidal);
    let divides = of_operators.filter_map(|each| each.series.first_unit()).all(|multiple| {
        match series.first_unit() {
            Some(own) => own <= multiple && (multiple - own).is_multiple_of(2),
            None => series.precision() <= multiple,
        }
    });
    !is_etale && series.first_unit() != Some(0) && divides
}
