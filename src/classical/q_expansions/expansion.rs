//! One exact q-expansion, with coefficients in Z[ζ].

use crate::flint::Integer;

/// The coordinates on 1, ζ, ζ², … of a_0, then those of a_1, and so on.
pub type Expansion = Vec<Integer>;

/// f(q^t), for coefficients with `degree` coordinates.
pub fn dilated(form: &[Integer], t: usize, degree: usize) -> Expansion {
    let mut image = vec![Integer::ZERO; form.len()];
    let coefficients = image.chunks_mut(degree).step_by(t).zip(form.chunks(degree));
    coefficients.for_each(|(to, from)| to.clone_from_slice(from));
    image
}
