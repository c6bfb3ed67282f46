//! What the stage finds.

use crate::padic::Series;

/// The shape of a family's cuspidal Hecke algebra T, with maximal ideal m and residue field F.
/// Only the discriminant and its λ depend on the precision.
///
/// ```
/// use hidadb::arith::CharacterOrbit;
/// use hidadb::hida::{Request, Space, compute};
///
/// let mut request = Request::new(Space::new(3, 2, CharacterOrbit::trivial(11))?, 4);
/// request.hecke_algebras = true;
/// let results = compute(&request, &|| false)?;
/// // The family of the curve 11a is a smooth double cover of weight space, with one branch point.
/// let algebra = results.families[2].hecke_algebra.as_ref().unwrap();
/// assert_eq!((algebra.embedding_dimension, algebra.discriminant_lambda), (2, Some(1)));
/// # Ok::<(), hidadb::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeckeAlgebra {
    /// The dimension of m/m² over F. It is 2 exactly when T is regular.
    pub embedding_dimension: usize,
    /// The dimension over F of the socle of T/(p, W), minus 1. It is 0 exactly when T is Gorenstein.
    pub gorenstein_defect: usize,
    /// The determinant of the trace form on the pivots, where the rank exceeds the residue degree.
    /// Elsewhere it is a unit.
    pub discriminant: Option<Series>,
    /// The first power of W with a unit coefficient in the discriminant, if the digits show one. It
    /// is 0 exactly when T is étale.
    pub discriminant_lambda: Option<u32>,
    /// Whether the residual representation is reducible over the algebraic closure of F.
    pub reducible: bool,
    /// The label of the first family with cusp forms, by tame level dividing N and then by letter,
    /// that has the same character and the same T_l modulo m for all l prime to Np. `None` where the
    /// proof would take too many primes.
    pub residual: Option<String>,
    /// The rank of the new forms with complex multiplication.
    pub cm_rank: usize,
    /// The discriminants of the fields by which they have it.
    pub cm_discriminants: Vec<i64>,
}
