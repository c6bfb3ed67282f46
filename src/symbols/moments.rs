//! Distributions on a list of paths, for many symbols side by side.

use std::ops::Range;

use crate::flint::Integer;
use crate::padic::kernel::Product;
use crate::padic::{Echelon, Matrix};

/// P moments modulo p^P, of which moment j is meaningful modulo p^(P − j).
///
/// Row `j * size + path * degree + coordinate` holds moment j, with a column for each symbol.
/// The second field is the most moments that are held at any precision: see [`Action::classical`].
///
/// [`Action::classical`]: super::Action::classical
#[derive(Debug, Clone)]
pub(crate) struct Moments(pub(super) Matrix, pub(super) u32);

/// The values of this many symbols on all edges stay in the cache.
const PANEL: usize = 64;

/// Runs of about [`PANEL`] symbols among `count`. The last takes what is left over.
pub(super) fn panels(count: usize) -> impl Iterator<Item = Range<usize>> {
    let last = (count / PANEL).saturating_sub(1);
    (0..=last).map(move |at| at * PANEL..if at == last { count } else { (at + 1) * PANEL })
}

/// The moments on every edge of a domain.
pub(crate) struct EdgeValues(pub(super) Moments);

impl EdgeValues {
    /// As [`Moments::combine`].
    pub(crate) fn combine(&self, weights: &Matrix) -> Self {
        Self(self.0.combine(weights))
    }
}

impl Moments {
    pub(crate) fn new(matrix: Matrix) -> Self {
        Self::truncated(matrix, u32::MAX)
    }

    /// Other distributions with as many moments.
    pub(crate) fn with_matrix(&self, matrix: Matrix) -> Self {
        Self(matrix, self.1)
    }

    /// Without the moments from `most` on, at this precision and any other.
    pub(crate) fn at_most(&self, most: u32) -> Self {
        self.with_most_moments(self.1.min(most))
    }

    /// The same, with zeros for the moments below `most` that it lacks.
    pub(crate) fn with_most_moments(&self, most: u32) -> Self {
        let rows = self.precision().min(most) as usize * self.size();
        Self(self.0.resized(rows, self.precision()), most)
    }

    /// These moments, and then the further ones of `higher`, with zeros for the digits that it lacks.
    pub(crate) fn followed_by(&self, higher: &Self) -> Self {
        let further = higher.0.select_rows(self.0.rows()..higher.0.rows());
        let matrix = Matrix::stack([&self.0, &further.with_precision(self.precision())]);
        Self::truncated(matrix, higher.held())
    }

    /// From the rows of a basis that has no moments from `most` on.
    pub(crate) fn truncated(matrix: Matrix, most: u32) -> Self {
        assert!(matrix.rows().is_multiple_of(matrix.precision().min(most) as usize));
        Self(matrix, most)
    }

    pub(crate) fn most_moments(&self) -> u32 {
        self.1
    }

    /// The number of moments.
    pub(super) fn held(&self) -> u32 {
        self.precision().min(self.1)
    }

    /// The number of rows at some precision.
    fn rows_at(&self, precision: u32) -> usize {
        precision.min(self.1) as usize * self.size()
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
    pub(super) fn size(&self) -> usize {
        self.0.rows() / self.held() as usize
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
        self.with_matrix(self.0.resized(self.rows_at(precision), precision))
    }

    /// The combinations of the symbols that the columns of `weights` give. If those have fewer
    /// digits, so has each moment, and the rest are zero.
    ///
    /// For combinations over the character's values, `weights` has a row for each coordinate and
    /// symbol, in that order, and its columns likewise.
    pub(crate) fn combine(&self, weights: &Matrix) -> Self {
        if weights.rows() > self.count() {
            let (degree, rows) = (weights.rows() / self.count(), self.0.rows());
            let by_path = self.with_matrix(self.0.clone().reshaped(rows / degree, weights.rows()));
            return self
                .with_matrix(by_path.combine(weights).0.reshaped(rows, weights.cols() / degree));
        }
        let (size, count) = (self.size(), weights.cols());
        let mut result = Matrix::zero(self.0.ring(), self.0.rows(), count);
        for j in 0..self.held() {
            let rows = j as usize * size..(j as usize + 1) * size;
            let out = result.block_mut().part(rows.clone(), 0..count);
            Product::new(self.0.block().part(rows, 0..self.count()), weights.block())
                .write_to(out.with_precision(weights.precision().min(self.precision() - j)));
        }
        self.with_matrix(result)
    }

    /// The combinations on which the forms of `conditions` vanish, for the basis that
    /// [`Echelon::annihilator`] gives. It is the identity outside a few rows, which are all the work.
    pub(crate) fn solutions_of(&self, conditions: &Echelon) -> Self {
        let free = conditions.free_columns();
        let shares = conditions.basis().select_cols(free.iter().copied());
        self.with_matrix(self.0.select_cols(free))
            .sub(&self.with_matrix(conditions.coordinates(&self.0)).combine(&shares))
    }

    /// Some of the symbols.
    pub(crate) fn columns(&self, columns: Range<usize>) -> Self {
        self.with_matrix(self.0.part(0..self.0.rows(), columns))
    }

    /// A map that treats each symbol alone, applied to a few of them at a time.
    pub(crate) fn by_panels<E>(&self, map: impl Fn(&Self) -> Result<Self, E>) -> Result<Self, E> {
        if self.count() < 2 * PANEL {
            return map(self);
        }
        let panels = panels(self.count()).map(|panel| map(&self.columns(panel)));
        let panels = panels.collect::<Result<Vec<_>, E>>()?;
        let matrices: Vec<_> = panels.iter().map(Self::matrix).collect();
        Ok(panels[0].with_matrix(Matrix::side_by_side(&matrices)))
    }

    /// The distributions of the first `rows` coordinates, and the rest.
    pub(crate) fn split_at(&self, rows: usize) -> (Self, Self) {
        let (size, moments) = (self.size(), 0..self.held() as usize);
        let part = |from: usize, to: usize| {
            self.with_matrix(
                self.0.select_rows(moments.clone().flat_map(|j| j * size + from..j * size + to)),
            )
        };
        (part(0, rows), part(rows, size))
    }

    pub(crate) fn add(mut self, other: &Self) -> Self {
        self.0.add_assign(&other.0, false);
        self
    }

    pub(crate) fn sub(mut self, other: &Self) -> Self {
        self.0.add_assign(&other.0, true);
        self
    }

    fn valuation_of(&self, j: u32) -> u32 {
        self.0.valuation_of_rows(j as usize * self.size()..(j as usize + 1) * self.size())
    }

    /// The largest n ≤ P such that every moment j < n vanishes modulo p^(n − j).
    pub(crate) fn order(&self) -> u32 {
        let lower =
            |order: u32, j| if j < order { order.min(j + self.valuation_of(j)) } else { order };
        (0..self.held()).fold(self.precision(), lower)
    }

    /// The largest n ≤ P such that p^n divides every moment, as far as it is meaningful.
    pub(crate) fn valuation(&self) -> u32 {
        let visible = |j| Some(self.valuation_of(j)).filter(|digits| digits + j < self.precision());
        (0..self.held()).filter_map(visible).min().unwrap_or(self.precision())
    }

    /// The quotient by p^digits, which has that many digits and moments fewer.
    pub(crate) fn shifted_down(&self, digits: u32) -> Self {
        let rows = self.rows_at(self.precision() - digits);
        self.with_matrix(self.0.resized(rows, self.precision()).shifted_down(digits))
    }

    /// The product with p^digits, which has that many more.
    pub(crate) fn shifted_up(&self, digits: u32) -> Self {
        let (precision, power) =
            (self.precision() + digits, Integer::power(self.0.ring().p(), digits));
        self.with_matrix(
            self.0
                .with_precision(precision)
                .scale(&power)
                .resized(self.rows_at(precision), precision),
        )
    }
}
