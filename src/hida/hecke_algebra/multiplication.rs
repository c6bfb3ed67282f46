//! The Hecke algebra of a family in one weight: its trace form and its multiplication table.

use std::collections::BTreeMap;

use crate::flint::{Integer, factor};
use crate::hida::failure::{Attempt, Failure, to_digits};
use crate::padic::{Echelon, Matrix};
use crate::work::{Result, ensure};

/// The matrices of the T_n of the pivots, on a module that holds each cusp form once.
pub struct Operators(Vec<Matrix>);

impl Operators {
    /// `level` is Np. `matrix` is asked only for the primes that divide it and the powers of others.
    pub fn new(pivots: &[u64], level: u64, matrix: impl Fn(u64) -> Result<Matrix>) -> Result<Self> {
        let mut known = BTreeMap::new();
        for &n in pivots {
            Self::include(n, level, &matrix, &mut known)?;
        }
        Ok(Self(pivots.iter().filter_map(|n| known.remove(n)).collect()))
    }

    fn include(
        n: u64,
        level: u64,
        matrix: &impl Fn(u64) -> Result<Matrix>,
        known: &mut BTreeMap<u64, Matrix>,
    ) -> Result<()> {
        if known.contains_key(&n) {
            return Ok(());
        }
        let part = factor(n).first().map_or(1, |&(prime, power)| {
            if level.is_multiple_of(prime) { prime } else { prime.pow(power) }
        });
        let operator = if part == n {
            matrix(n)?
        } else {
            Self::include(part, level, matrix, known)?;
            Self::include(n / part, level, matrix, known)?;
            known[&part].mul(&known[&(n / part)])
        };
        known.insert(n, operator);
        Ok(())
    }

    /// The determinant of the trace form. With p inverted the module is the dual of the algebra, so
    /// the two have the same traces.
    pub fn discriminant(&self, digits: u32) -> Attempt<Integer> {
        let rank = self.0.len();
        let transposes: Vec<_> = self.0.iter().map(Matrix::transpose).collect();
        let as_rows = |matrices: &[Matrix]| {
            to_digits(&Matrix::stack(matrices).reshaped(rank, rank * rank), digits)
        };
        let traces = as_rows(&self.0)?.mul(&as_rows(&transposes)?.transpose());
        Ok(traces.determinant())
    }

    /// Row i holds the coordinates on the pivots of the i-th operator times each of them in turn.
    ///
    /// The entries of a matrix are linear forms on the algebra. Once some of them have its rank,
    /// their saturation is the dual of the algebra, whose echelon basis gives the coordinates. That
    /// divides, so more rows are taken until enough digits are left.
    pub fn table(&self, digits: u32) -> Attempt<Matrix> {
        let (rank, mut count) = (self.0.len(), 1);
        loop {
            let tops: Vec<_> = self.0.iter().map(|each| each.select_rows(0..count)).collect();
            let tops = Matrix::stack(&tops);
            let dual = Echelon::saturation(&tops.clone().reshaped(rank, count * rank).transpose());
            if dual.rank() == rank && dual.precision() >= digits {
                let lost = tops.precision() - dual.precision();
                return self.table_from(&tops.with_precision(digits + lost), digits);
            }
            if count == rank {
                return Err(Failure::NeedsDigits(digits.saturating_sub(dual.precision()).max(1)));
            }
            count = rank.min(2 * count);
        }
    }

    /// `tops` holds the same first rows of each operator.
    fn table_from(&self, tops: &Matrix, digits: u32) -> Attempt<Matrix> {
        let rank = self.0.len();
        let products: Vec<_> = self.0.iter().map(|operator| tops.mul(operator)).collect();
        let elements = Matrix::stack(std::iter::once(tops).chain(&products));
        let count = rank + rank * rank;
        let dual = Echelon::saturation(&elements.reshaped(count, tops.rows()).transpose());
        ensure(dual.pivots().iter().copied().eq(0..rank), "the pivots span their products")?;
        let table = dual.basis().part(0..rank, rank..count).transpose();
        to_digits(&table.reshaped(rank, rank * rank), digits)
    }
}
