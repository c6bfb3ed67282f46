//! The action of matrices on moments, in one weight and modulo p^P.

use super::{Nebentypus, Term};
use crate::flint::Integer;
use crate::padic::kernel::sum_of_products;
use crate::padic::{InstructionSet, Matrix, Ring, class_count, gamma, teichmuller};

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
    binomials: Vec<Integer>,
    most_moments: u32,
}

/// For each of many terms, the series χ(a) (a + cz)^(κ − j) (b + dz)^j, for j = 0, 1, … in turn.
/// Its coefficient of z^i is the share of moment i in moment j of the image.
pub(super) struct ActionRows {
    /// b/a, d/a and −c/a, where a row after the first is wanted.
    ratios: Option<[Matrix; 3]>,
    /// By power of z, each a row with an entry for each term.
    pub(super) coefficients: Vec<Matrix>,
}

impl<'a> Action<'a> {
    pub(crate) fn new(nebentypus: &'a Nebentypus, exponent: u64, ring: Ring) -> Self {
        let zeta = nebentypus.zeta(ring);
        let one = Matrix::identity(ring, zeta.rows());
        let powers = std::iter::successors(Some(one), |power| Some(power.mul(&zeta)));
        let values =
            Matrix::stack(&powers.take(nebentypus.order()).collect::<Vec<_>>()).flattened();
        let is_zero = values.entries().iter().map(Integer::is_zero).collect();
        let binomials = binomials(&exponent.into(), ring.precision());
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
        let (p, precision) = (self.ring().p(), self.ring().precision());
        let step = Integer::power(p, closeness) * Integer::from(class_count(p));
        let binomials = binomials(&(step + Integer::from(self.exponent())), precision);
        Self { closeness: Some(closeness), binomials, ..self }
    }

    /// A row of a^κ for some units a, times the power of ω(a) that is in the character.
    pub(crate) fn powers(&self, units: impl ExactSizeIterator<Item = i64> + Clone) -> Matrix {
        let (row, p) =
            (Matrix::from_words(self.ring(), 1, units.len(), units.clone()), self.ring().p());
        let mut powers = row.entrywise_pow(self.exponent);
        if let Some(closeness) = self.closeness {
            let one_units = row.entrywise_pow(class_count(p));
            powers =
                powers.hadamard(&(0..closeness).fold(one_units, |row, _| row.entrywise_pow(p)));
        }
        if let Some(table) = &self.teichmuller {
            let residues = units.map(|a| a.rem_euclid(table.cols() as i64) as usize);
            powers = powers.hadamard(&table.select_cols(residues));
        }
        powers
    }

    /// The action on the moments up to κ alone, which depend on no others. They make the classical
    /// symbols, whose ordinary part is that of the overconvergent ones.
    pub(crate) fn classical(self) -> Self {
        Self { most_moments: self.classical_moments(), ..self }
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

    /// The matrix of ζ^power on rows of coordinates.
    pub(crate) fn zeta_power(&self, power: usize) -> Matrix {
        let (degree, power) = (self.degree(), power % self.nebentypus.order());
        let entries = power * degree * degree..(power + 1) * degree * degree;
        self.values.select_cols(entries).reshaped(degree, degree)
    }

    /// The coordinates that ±χ(a) carries into the coordinate `to`, each with the number of its
    /// factor.
    pub(super) fn sources(&self, term: &Term, to: usize) -> impl Iterator<Item = (usize, usize)> {
        let (degree, power) = (self.degree(), self.nebentypus.exponent(term.matrix.a));
        let sign = if term.negated { self.is_zero.len() } else { 0 };
        (0..degree)
            .map(move |from| (from, (power * degree + from) * degree + to))
            .filter(|&(_, factor)| !self.is_zero[factor])
            .map(move |(from, factor)| (from, sign + factor))
    }

    /// Row 0 for each pair of a position in `terms` and a number from [`Action::sources`], to
    /// `length` coefficients.
    pub(super) fn first_rows(
        &self,
        terms: &[Term],
        picks: &[(usize, usize)],
        length: usize,
        more_rows: bool,
    ) -> ActionRows {
        let row = |entry: fn(&Term) -> i64| {
            Matrix::from_words(self.ring(), 1, terms.len(), terms.iter().map(entry))
        };
        let picked = |row: Matrix| match self.degree() {
            1 => row,
            _ => row.select_cols(picks.iter().map(|pick| pick.0)),
        };
        let factors = self.values.select_cols(picks.iter().map(|pick| pick.1));
        let powers = self.powers(terms.iter().map(|term| term.matrix.a));
        let mut power = picked(powers).hadamard(&factors);
        let mut coefficients = vec![power.clone()];
        if self.ring().precision() == 1 || (length == 1 && !more_rows) {
            return ActionRows { ratios: None, coefficients };
        }
        let inverse = row(|term| term.matrix.a).entrywise_inverse();
        let ratio = |entry: fn(&Term) -> i64| picked(row(entry).hadamard(&inverse));
        let c = ratio(|term| term.matrix.c);
        for binomial in &self.binomials[1..length] {
            if !binomial.is_zero() {
                power = power.hadamard(&c);
            }
            coefficients.push(power.scale(binomial));
        }
        let ratios = || [ratio(|term| term.matrix.b), ratio(|term| term.matrix.d), c.neg()];
        ActionRows { ratios: more_rows.then(ratios), coefficients }
    }
}

/// The first `count` coefficients of (1 + z)^`exponent`.
fn binomials(exponent: &Integer, count: u32) -> Vec<Integer> {
    let next = |binomial: &mut Integer, i: u32| {
        let following = (&*binomial * &(exponent - &Integer::from(i))).div_rem(&(i + 1).into()).0;
        Some(std::mem::replace(binomial, following))
    };
    (0..count).scan(Integer::ONE, next).collect()
}

impl ActionRows {
    /// Multiplies by (b + dz) / (a + cz), and keeps `length` coefficients in `ring`.
    pub(super) fn advance(&mut self, length: usize, ring: Ring) {
        let [b, d, minus_c] = self.ratios.as_ref().expect("more rows were asked for");
        let (old, mut new) = (&self.coefficients, Vec::<Matrix>::with_capacity(length));
        for i in 0..length {
            let mut next = Matrix::zero(ring, 1, b.cols());
            let mut pairs = [(b.block(), old[i].block()); 3];
            if i > 0 {
                pairs[1] = (d.block(), old[i - 1].block());
                pairs[2] = (minus_c.block(), new[i - 1].block());
            }
            let pairs = &pairs[..if i > 0 { 3 } else { 1 }];
            sum_of_products(InstructionSet::chosen(), next.block_mut(), pairs);
            new.push(next);
        }
        self.coefficients = new;
    }
}
