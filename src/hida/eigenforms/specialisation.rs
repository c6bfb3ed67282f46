//! The L-invariant and the L-series of an eigenform, as values of those of its family.

use crate::flint::{Integer, Polynomial};
use crate::hida::{EigenformRequest, Family};
use crate::padic::{Matrix, Number, Ring, Series, weight_point};

/// The point of a family that an eigenform is.
pub struct Specialisation<'a> {
    pub family: &'a Family,
    pub weight: u64,
    /// Its coefficient at each pivot, as a row. This takes the family's coordinates to its field.
    pub at_pivots: Matrix,
}

impl Specialisation<'_> {
    fn p(&self) -> u64 {
        self.at_pivots.ring().p()
    }

    fn point(&self, precision: u32) -> Integer {
        weight_point(self.p(), &(self.weight - 2).into(), precision)
    }

    /// The values in the form's weight of some series in W, as a row.
    pub fn values(&self, series: &[Series]) -> Matrix {
        let precision = series.iter().map(Series::precision).min().unwrap_or(1);
        let (ring, point) = (Ring::new(self.p(), precision), self.point(precision));
        Matrix::from_fn(ring, 1, series.len(), |_, at| series[at].evaluate(&point).value)
    }

    /// To the digits that both the family and the coefficients have.
    pub fn l_invariant(&self) -> Option<Vec<Number>> {
        // p divides the family's L-invariant, so the first term that is not stored is 0 modulo p.
        let pad = |terms: &Vec<Integer>| Series::new(self.p(), terms.len() as u32 + 1, terms);
        let whole: Vec<_> = self.family.l_invariant.as_ref()?.coordinates.iter().map(pad).collect();
        let values = self.values(&whole).mul(&self.at_pivots);
        let number = |value: &Integer| Number::new(self.p(), value, values.precision());
        Some(values.entries().iter().map(number).collect())
    }

    /// Likewise. Where the family has a series, the same path normalises both.
    pub fn l_series(&self, branch_and_twist: (u64, i64)) -> Option<Vec<Series>> {
        let whole = &self.family.series(branch_and_twist)?.coordinates;
        let known = whole.first()?.precision();
        let (point, precision) =
            (Polynomial::new(&[self.point(known)]), known.min(self.at_pivots.precision()));
        let in_weight: Vec<_> = whole.iter().map(|each| each.substitute_w(&point)).collect();
        let term = |pivot: usize, power: usize| in_weight[pivot].coefficients()[power].clone();
        let terms = Matrix::from_fn(self.at_pivots.ring(), whole.len(), precision as usize, term);
        let own = self.at_pivots.transpose().mul(&terms);
        let series = |at| Series::new(self.p(), precision, &own.row(at).entries());
        Some((0..own.rows()).map(series).collect())
    }
}

/// Which stages the families of one χ-part can give to all their eigenforms.
#[derive(Clone, Copy, Default)]
pub struct Given {
    pub l_invariants: bool,
    pub l_series: bool,
}

impl Given {
    /// `families` are the wanted ones, each with its results if it has any. A series needs `terms`.
    pub fn by(families: &[Option<&Family>], request: &EigenformRequest, terms: u32) -> Self {
        let all = |has: &dyn Fn(&Family) -> bool| {
            families.iter().all(|own| own.is_some_and(|own| own.ranks.new == 0 || has(own)))
        };
        let has_l_invariant = |family: &Family| {
            let first = family.l_invariant.as_ref().and_then(|own| own.coordinates.first());
            first.is_some_and(|terms| terms.len() as u32 + 1 >= request.precision)
        };
        let has_series = |family: &Family| {
            request.l_series.iter().all(|&key| {
                let first = family.series(key).and_then(|own| own.coordinates.first());
                first.is_some_and(|series| series.precision() >= terms)
            })
        };
        Self { l_invariants: all(&has_l_invariant), l_series: all(&has_series) }
    }
}
