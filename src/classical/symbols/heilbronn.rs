//! Heilbronn matrices, whose right actions on a Manin symbol add up to a Hecke operator.

use crate::symbols::Gl2;

/// The r for which [l, −r; 0, 1] starts a chain: the residues modulo l, as small as can be.
pub fn chain_starts(ell: u64) -> std::ops::RangeInclusive<i64> {
    -((ell as i64 - 1) / 2)..=ell as i64 / 2
}

/// Visits Cremona's matrices of prime determinant `ell`: the diagonal one, and the steps of the
/// continued fraction of each l / r. For 1, it visits the identity.
pub fn for_each_heilbronn(ell: u64, mut visit: impl FnMut(Gl2)) {
    visit(Gl2::new(1, 0, 0, ell as i64));
    for r in chain_starts(ell).filter(|_| ell > 1) {
        let mut matrix = Gl2::new(ell as i64, -r, 0, 1);
        visit(matrix);
        while matrix.b != 0 {
            let Gl2 { a, b, .. } = matrix;
            let nearest = (2 * a + a.signum() * b.abs()) / (2 * b);
            matrix = matrix * Gl2::new(0, -1, 1, nearest);
            visit(matrix);
        }
    }
}
