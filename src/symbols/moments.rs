//! Distributions on a list of paths, for many symbols side by side.

use super::{Action, Domain, Gl2, Operator, Shape, Sums, Term};
use crate::padic::Matrix;
use crate::padic::kernel::Product;

/// P moments modulo p^P, of which moment j is meaningful modulo p^(P − j).
///
/// Row `j * size + path * degree + coordinate` holds moment j, with a column for each symbol.
#[derive(Debug, Clone)]
pub(crate) struct Moments(Matrix);

/// The moments on every edge of a domain.
pub(crate) struct EdgeValues(pub(super) Moments);

impl Moments {
    pub(crate) fn new(matrix: Matrix) -> Self {
        assert!(matrix.rows().is_multiple_of(matrix.precision() as usize));
        Self(matrix)
    }

    pub(crate) fn matrix(&self) -> &Matrix {
        &self.0
    }

    pub(crate) fn precision(&self) -> u32 {
        self.0.precision()
    }

    /// The number of symbols.
    pub(crate) fn count(&self) -> usize {
        self.0.cols()
    }

    /// The number of rows of each moment.
    fn size(&self) -> usize {
        self.0.rows() / self.precision() as usize
    }

    /// Moment `j`, to its meaningful digits.
    pub(crate) fn moment(&self, j: u32) -> Matrix {
        let first = j as usize * self.size();
        self.0.select_rows(first..first + self.size()).with_precision(self.precision() - j)
    }

    /// Moment 0, with a row for each symbol.
    pub(crate) fn total_measures(&self) -> Matrix {
        self.moment(0).transpose()
    }

    /// Fewer moments and digits, or more of both that are zero.
    pub(crate) fn with_precision(&self, precision: u32) -> Self {
        let (rows, wanted) = (self.0.rows(), precision as usize * self.size());
        let kept = self.0.select_rows(0..rows.min(wanted)).with_precision(precision);
        let added = Matrix::zero(kept.ring(), wanted.saturating_sub(rows), self.count());
        Self(Matrix::stack([&kept, &added]))
    }

    /// The combinations of the symbols that the columns of `weights` give.
    pub(crate) fn combine(&self, weights: &Matrix) -> Self {
        let (size, count) = (self.size(), weights.cols());
        let mut result = Matrix::zero(self.0.ring(), self.0.rows(), count);
        for j in 0..self.precision() {
            let rows = j as usize * size..(j as usize + 1) * size;
            let out = result.block_mut().part(rows.clone(), 0..count);
            Product::new(self.0.block().part(rows, 0..self.count()), weights.block())
                .write_to(out.with_precision(self.precision() - j));
        }
        Self(result)
    }

    /// The largest n ≤ P such that every moment j < n vanishes modulo p^(n − j).
    pub(crate) fn order(&self) -> u32 {
        let valuation =
            |j: usize| self.0.select_rows(j * self.size()..(j + 1) * self.size()).valuation();
        (0..self.precision()).fold(self.precision(), |order, j| {
            if j < order { order.min(j + valuation(j as usize)) } else { order }
        })
    }
}

/// A domain in one weight: it spreads values from the generators to all edges, and builds
/// operators on those.
pub(crate) struct Translator<'a> {
    pub(crate) domain: &'a Domain,
    pub(crate) action: Action<'a>,
    partners: Operator,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(domain: &'a Domain, action: Action<'a>) -> Self {
        let value = |&path: &Gl2| (domain.terms(path, &[Gl2::IDENTITY]), 0..action.degree());
        let sums = domain.partners().iter().map(value);
        let partners = Operator::new(&action, Shape::Filtered, domain.edge_count(), sums);
        Self { domain, action, partners }
    }

    pub(crate) fn operator<Terms: AsRef<[Term]>>(
        &self,
        shape: Shape,
        sums: impl IntoIterator<Item = Sums<Terms>>,
    ) -> Operator {
        Operator::new(&self.action, shape, self.domain.edge_count(), sums)
    }

    /// The operator that gives every coordinate of each sum.
    pub(crate) fn whole_operator(&self, shape: Shape, sums: &[Vec<Term>]) -> Operator {
        self.operator(shape, sums.iter().map(|terms| (terms, 0..self.action.degree())))
    }

    pub(crate) fn spread(&self, on_generators: &Moments) -> EdgeValues {
        let (degree, moments) = (self.action.degree(), on_generators.precision() as usize);
        let size = self.domain.edge_count() * degree;
        let blank = Matrix::zero(on_generators.0.ring(), moments * size, on_generators.count());
        let (mut values, mut filled) = (EdgeValues(Moments(blank)), 0);
        let mut append = |values: &mut EdgeValues, more: &Matrix| {
            let rows = more.rows() / moments;
            for j in 0..moments {
                values.0.0.copy_rows(j * size + filled, more, j * rows..(j + 1) * rows);
            }
            filled += rows;
        };
        append(&mut values, &on_generators.0);
        let partners = self.partners.apply(&values);
        append(&mut values, &partners);
        for layer in self.domain.layers() {
            let [left, right] = [0, 1].map(|side| {
                let rows =
                    layer.iter().flat_map(|pair| pair[side] * degree..(pair[side] + 1) * degree);
                values.0.0.select_rows(
                    (0..moments).flat_map(|j| rows.clone().map(move |row| j * size + row)),
                )
            });
            append(&mut values, &left.add(&right));
        }
        values
    }
}
