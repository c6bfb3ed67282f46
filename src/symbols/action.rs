//! The action of matrices on moments, in one weight and modulo p^P.

use std::sync::OnceLock;

use super::{Nebentypus, Term};
use crate::flint::Integer;
use crate::padic::kernel::{Row, Rows};
use crate::padic::{Matrix, Ring, class_count, gamma, teichmuller};

/// A weight, a character and a precision P, which is also the number of moments.
#[derive(Clone)]
pub(crate) struct Action<'a> {
    pub(super) nebentypus: &'a Nebentypus,
    /// κ, the weight minus 2.
    exponent: u64,
    /// An n for which the weight is higher by [`class_count`] · p^n, which may pass 64 bits.
    closeness: Option<u32>,
    /// A power of ω by which the character is multiplied, on the residues modulo its conductor.
    teichmuller: Option<Matrix>,
    /// The entries of the matrices of 1, ζ, ζ², …, then their negatives, as one row.
    values: Matrix,
    is_zero: Vec<bool>,
    /// The first P coefficients of (1 + z)^κ.
    binomials: Matrix,
    most_moments: u32,
}

impl<'a> Action<'a> {
    pub(crate) fn new(nebentypus: &'a Nebentypus, exponent: u64, ring: Ring) -> Self {
        let zeta = nebentypus.zeta(ring);
        let one = Matrix::identity(ring, zeta.rows());
        let powers = std::iter::successors(Some(one), |power| Some(power.mul(&zeta)));
        let values =
            Matrix::stack(&powers.take(nebentypus.order()).collect::<Vec<_>>()).flattened();
        let is_zero = values.entries().iter().map(Integer::is_zero).collect();
        let binomials = binomials(&exponent.into(), ring);
        let values = values.beside(&values.neg());
        Self {
            nebentypus,
            exponent,
            closeness: None,
            teichmuller: None,
            values,
            is_zero,
            binomials,
            most_moments: u32::MAX,
        }
    }

    /// With the character χω^`power`. For p = 2, 4 must then divide the level, unless `power` is 0.
    pub(crate) fn times_teichmuller(self, power: u64) -> Self {
        let (ring, p) = (self.ring(), self.ring().p());
        let value = |_, a: usize| teichmuller(p, a as i64, ring.precision());
        let table = || Matrix::from_fn(ring, 1, gamma(p) as usize - 1, value).entrywise_pow(power);
        Self { teichmuller: (power > 0).then(table), ..self }
    }

    /// In the weight that is higher by [`class_count`] · p^`closeness`.
    pub(crate) fn in_nearby_weight(self, closeness: u32) -> Self {
        let p = self.ring().p();
        let step = Integer::power(p, closeness) * Integer::from(class_count(p));
        let binomials = binomials(&(step + Integer::from(self.exponent())), self.ring());
        Self { closeness: Some(closeness), binomials, ..self }
    }

    /// A row of a^κ for some units a, times the power of ω(a) that is in the character.
    pub(crate) fn powers(&self, units: impl ExactSizeIterator<Item = i64> + Clone) -> Matrix {
        let (rows, mut powers) =
            (Rows::new(self.ring(), units.len()), Matrix::zero(self.ring(), 1, units.len()));
        let row = self.row_of_powers(&rows, &rows.integers(units.clone()), units, &OnceLock::new());
        rows.write(&row, powers.block_mut());
        powers
    }

    /// The same, where `row` holds the units. `residues` is empty, or left by a call for the same units.
    pub(super) fn row_of_powers(
        &self,
        rows: &Rows,
        row: &Row,
        units: impl Iterator<Item = i64>,
        residues: &OnceLock<Vec<u32>>,
    ) -> Row {
        let (p, digits) = (self.ring().p(), self.ring().precision());
        let mut powers = rows.power(row, self.exponent, digits);
        if let Some(closeness) = self.closeness {
            let one_units = rows.power(row, class_count(p), digits);
            let near_one = (0..closeness).fold(one_units, |row, _| rows.power(&row, p, digits));
            powers = rows.product(&powers, &near_one);
        }
        if let Some(table) = &self.teichmuller {
            let modulus = table.cols() as i64;
            let residues =
                residues.get_or_init(|| units.map(|a| a.rem_euclid(modulus) as u32).collect());
            powers = rows.product(&powers, &rows.looked_up(table.block(), residues));
        }
        powers
    }

    /// The action on the moments up to κ alone, which depend on no others. They make the classical
    /// symbols, whose ordinary part is that of the overconvergent ones.
    pub(crate) fn classical(self) -> Self {
        let most = self.classical_moments();
        self.at_most(most)
    }

    /// As if the moments from `most` on were zero.
    pub(crate) fn at_most(self, most: u32) -> Self {
        Self { most_moments: most, ..self }
    }

    /// κ + 1, unless that is beyond any precision.
    pub(super) fn classical_moments(&self) -> u32 {
        let count = u32::try_from(self.exponent.saturating_add(1)).ok();
        count.filter(|_| self.closeness.is_none()).unwrap_or(u32::MAX)
    }

    pub(crate) fn most_moments(&self) -> u32 {
        self.most_moments
    }

    /// The number of moments that it acts on.
    pub(super) fn moments(&self) -> u32 {
        self.ring().precision().min(self.most_moments)
    }

    pub(crate) fn ring(&self) -> Ring {
        self.values.ring()
    }

    pub(crate) fn exponent(&self) -> u64 {
        self.exponent
    }

    pub(crate) fn conductor(&self) -> u64 {
        self.nebentypus.conductor()
    }

    /// The number of coordinates of a value of the character.
    pub(crate) fn degree(&self) -> usize {
        self.nebentypus.degree()
    }

    /// The u with χ(n) = ζ^u, for n prime to the conductor.
    pub(crate) fn character_exponent(&self, n: i64) -> usize {
        self.nebentypus.exponent(n)
    }

    /// The matrix of ζ^power on rows of coordinates.
    pub(crate) fn zeta_power(&self, power: usize) -> Matrix {
        let (degree, power) = (self.degree(), power % self.nebentypus.order());
        let entries = power * degree * degree..(power + 1) * degree * degree;
        self.values.select_cols(entries).reshaped(degree, degree)
    }

    /// The coordinates that ±χ(a) carries into the coordinate `to`, each with the number of its
    /// factor.
    pub(super) fn sources(&self, term: &Term, to: usize) -> impl Iterator<Item = (usize, usize)> {
        self.sources_of_power(self.nebentypus.exponent(term.matrix.a), term.negated, to)
    }

    /// The same for ±ζ^power.
    pub(super) fn sources_of_power(
        &self,
        power: usize,
        negated: bool,
        to: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        let (degree, sign) = (self.degree(), if negated { self.is_zero.len() } else { 0 });
        (0..degree)
            .map(move |from| (from, (power * degree + from) * degree + to))
            .filter(|&(_, factor)| !self.is_zero[factor])
            .map(move |(from, factor)| (from, sign + factor))
    }

    /// The factors with these numbers.
    pub(super) fn factors(&self, rows: &Rows, numbers: &[u32]) -> Row {
        rows.looked_up(self.values.block(), numbers)
    }

    /// In every entry, the coefficient of z^i in (1 + z)^κ.
    pub(super) fn binomial(&self, rows: &Rows, i: u32) -> Row {
        rows.repeated(self.binomials.block(), i as usize)
    }
}

/// The first P coefficients of (1 + z)^`exponent`.
fn binomials(exponent: &Integer, ring: Ring) -> Matrix {
    let mut binomial = Integer::ONE;
    Matrix::from_fn(ring, 1, ring.precision() as usize, |_, i| {
        let product = &binomial * &(exponent - &Integer::from(i as u64));
        std::mem::replace(&mut binomial, product.div_rem(&(i as u64 + 1).into()).0)
    })
}
