//! The saturation at p of a lattice of exact q-expansions.

use crate::flint::Integer;
use crate::padic::{Echelon, Matrix, Ring};
use crate::work::{Result, Stop, ensure, failed, poll};

/// The saturation of the first `cols` columns of rows of a known rank, and the guard digits it
/// took.
pub(super) fn saturate(
    rows: &[Vec<Integer>],
    [rank, cols]: [usize; 2],
    ring: Ring,
    mut guard: u32,
    stop: Stop,
) -> Result<(Echelon, u32)> {
    // The loss is at most the valuation of a maximal minor, which Hadamard bounds.
    let bits = |row: &Vec<Integer>| row[..cols].iter().fold(0, |bits, a| a.bits().max(bits)) + 16;
    let most: u64 = rows.iter().map(bits).sum();
    loop {
        poll(stop)?;
        let wider = ring.with_precision(ring.precision() + guard);
        let matrix = Matrix::from_fn(wider, rows.len(), cols, |row, col| rows[row][col].clone());
        let span = Echelon::saturation(&matrix);
        ensure(span.rank() <= rank, "the forms have the rank of the formula")?;
        if span.rank() < rank {
            ensure(u64::from(guard) <= most, "the forms are independent")?;
            guard = 2 * guard + 4;
        } else if span.precision() < ring.precision() {
            guard += ring.precision() - span.precision();
        } else {
            let span = Echelon::span(&span.basis().with_precision(ring.precision()));
            return Ok((span.ok_or_else(|| failed("a saturation is a summand"))?, guard));
        }
    }
}
