//! μ and λ of an eigenform's L-series, or of half of it for p = 2.
//!
//! A boundary symbol has no measure on the units, so μ is at least the depth of the congruence
//! between the eigensymbol and the boundary symbols. A coefficient that attains this bound proves μ
//! and λ. It is sought in the series, and then in Riemann sums on deeper and deeper layers. The last
//! layer depends on p, the level and the twist alone, so that no result depends on the precision.

use super::fibre::{Fibre, Held};
use super::fields::valuation_ring::{Leading, ValuationRing};
use crate::flint::Fraction;
use crate::hida::failure::{Attempt, Failure};
use crate::hida::l_series::family_lambda::euler_terms;
use crate::hida::l_series::riemann_sums::{path_count, riemann_sums};
use crate::hida::ordinary::module::OrdinaryModule;
use crate::hida::{IwasawaInvariants, Space};
use crate::padic::{Matrix, Series};
use crate::work::{Result, ensure};

/// A layer with this many paths is always tried, and one with more than the second number never.
const CHEAP_PATHS: u64 = 1 << 12;
const MOST_PATHS: u64 = 1 << 26;

/// Between the two, layers are tried until they show this many terms beyond the Euler factors.
const SPARE_TERMS: u64 = 32;

/// A Riemann sum that vanishes to this many digits beyond the lower bound is taken to be zero.
const MOST_EXCESS: u32 = 32;

/// An eigensymbol with a unit total measure.
pub struct Eigensymbol<'a> {
    pub field: &'a ValuationRing,
    /// A row for each coordinate of the ordinary module.
    pub vector: Matrix,
    /// The lower bound for μ, in units of 1/e.
    bound: u32,
}

impl<'a> Eigensymbol<'a> {
    pub fn new(
        ordinary: &OrdinaryModule<'_>,
        field: &'a ValuationRing,
        vector: Matrix,
    ) -> Attempt<Self> {
        let beyond_boundary = ordinary.boundary.reduce(vector.transpose()).transpose();
        Ok(Self { field, bound: field.nonzero_leading(&beyond_boundary)?.valuation, vector })
    }

    /// The digits that show whether a number attains the bound.
    fn digits(&self) -> u32 {
        self.bound / self.field.ramification_index + 1
    }

    fn invariants(&self, valuation: u32, lambda: usize) -> Result<IwasawaInvariants> {
        ensure(
            valuation >= self.bound,
            "μ is at least the depth of a congruence with the boundary",
        )?;
        let mu = Fraction::new(&valuation.into(), &self.field.ramification_index.into());
        let (mu, proved) = (mu.expect("e is positive"), valuation == self.bound);
        Ok(IwasawaInvariants { mu, lambda: lambda as u64, proved })
    }

    /// The invariants, if the digits of the series prove them. It reads no term that a lower
    /// precision would miss: only what the `fewest` terms or the `shown` terms of the last layer give.
    fn proved_by(
        &self,
        series: &[Series],
        fewest: u32,
        shown: u64,
    ) -> Result<Option<IwasawaInvariants>> {
        let (ring, halving) = (self.field.ring(), u32::from(self.field.ring().p() == 2));
        let digits = self.digits() + halving;
        let readable = |terms: u32| u64::from((terms + 1).saturating_sub(digits));
        for power in 0..readable(series[0].precision()).min(readable(fewest).max(shown)) as usize {
            let term = |_, at: usize| series[at].coefficients()[power].clone();
            let coefficient = Matrix::from_fn(ring.with_precision(digits), 1, series.len(), term);
            ensure(coefficient.valuation() >= halving, "a 2-adic L-series is even")?;
            if let Some(leading) = self.field.leading(&coefficient.shifted_down(halving)) {
                let invariants = self.invariants(leading.valuation, power)?;
                if invariants.proved {
                    return Ok(Some(invariants));
                }
            }
        }
        Ok(None)
    }
}

/// The search for the invariants on one branch and twist.
pub struct Search<'a> {
    pub fibre: &'a Fibre<'a>,
    /// Which of the χ-part's signs the symbols have.
    pub signs: usize,
    pub branch_and_twist: (u64, i64),
    pub symbols: &'a [Eigensymbol<'a>],
}

impl Search<'_> {
    /// For each symbol, given its series.
    pub fn run(&self, series: &[Vec<Series>]) -> Attempt<Vec<Option<IwasawaInvariants>>> {
        let (space, twist) = (&self.fibre.request.space, self.branch_and_twist.1);
        let (fewest, last) = (fewest_terms(space, twist), last_layer(space, twist));
        let proved = self
            .symbols
            .iter()
            .zip(series)
            .map(|(symbol, own)| symbol.proved_by(own, fewest, space.p().pow(last)));
        let mut found = proved.collect::<Result<Vec<_>>>()?;
        for layer in 0..=last {
            self.try_layer(&mut found, layer, 0)?;
            found.iter_mut().for_each(|each| drop(each.take_if(|each| !each.proved)));
        }
        // Those that are left meet no bound, and get what the last layer shows.
        for excess in [1, 2, 4, 8, 16, MOST_EXCESS] {
            self.try_layer(&mut found, last, excess)?;
        }
        Ok(found)
    }

    /// Fills in the invariants of a layer's sums, where they are missing and the sum does not vanish
    /// to `excess` digits beyond the bound.
    fn try_layer(
        &self,
        found: &mut [Option<IwasawaInvariants>],
        layer: u32,
        excess: u32,
    ) -> Attempt<()> {
        let mut open: Vec<_> =
            self.symbols.iter().zip(found).filter(|(_, found)| found.is_none()).collect();
        let Some(digits) = open.iter().map(|(symbol, _)| symbol.digits() + excess).max() else {
            return Ok(());
        };
        let rows: Vec<_> = open.iter().map(|(symbol, _)| symbol.vector.transpose()).collect();
        let rows = Matrix::stack(&rows);
        if rows.precision() < digits {
            return Err(Failure::NeedsDigits(digits - rows.precision()));
        }
        let sums = self.fibre.with_module(self.signs, Held::Classical, digits, |ordinary| {
            Ok(riemann_sums(ordinary, &rows.with_precision(digits), self.branch_and_twist, layer)?)
        })?;
        let mut first = 0;
        for (symbol, found) in &mut open {
            let own = sums.select_cols(first..first + symbol.field.degree());
            first += own.cols();
            let read = |leading: Leading| symbol.invariants(leading.valuation, leading.position());
            let leading = symbol.field.leading(&own.with_precision(symbol.digits() + excess));
            **found = leading.map(read).transpose()?;
        }
        Ok(())
    }
}

/// So many terms of the series are found at any precision. They nearly always give μ and λ for a
/// large p, whose layers are dear. Where even the first layer is out of reach, they are all there is.
pub fn fewest_terms(space: &Space, twist: i64) -> u32 {
    if last_layer(space, twist) == 0 { 7 } else { 4 }
}

/// It reaches well past what the primes of the level and the twist can add to λ.
fn last_layer(space: &Space, twist: i64) -> u32 {
    let p = space.p();
    let reach = SPARE_TERMS + 2 * euler_terms(p, space.level() * twist.unsigned_abs());
    let is_tried = |&layer: &u32| {
        let paths = path_count(p, twist, layer);
        paths <= CHEAP_PATHS || (paths <= MOST_PATHS && p.pow(layer - 1) < reach)
    };
    (1..).take_while(is_tried).last().unwrap_or(0)
}
