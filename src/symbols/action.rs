//! The action of matrices on moments, in one weight and modulo p^P.

use super::{Nebentypus, Term};
use crate::flint::Integer;
use crate::padic::kernel::sum_of_products;
use crate::padic::{InstructionSet, Matrix, Ring};

/// A weight, a character and a precision P, which is also the number of moments.
#[derive(Clone)]
pub(crate) struct Action<'a> {
    pub(super) nebentypus: &'a Nebentypus,
    /// κ, the weight minus 2.
    pub(super) exponent: u64,
    /// The entries of the matrices of 1, ζ, ζ², …, then their negatives, as one row.
    values: Matrix,
    is_zero: Vec<bool>,
    binomials: Vec<Integer>,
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
        let binomials = (0..ring.precision()).map(|i| Integer::binomial(exponent, i.into()));
        let values = values.beside(&values.neg());
        Self { nebentypus, exponent, values, is_zero, binomials: binomials.collect() }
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

    /// Row 0 for each pair of a position in `terms` and a number from [`Action::sources`].
    pub(super) fn first_rows(
        &self,
        terms: &[Term],
        picks: &[(usize, usize)],
        more_rows: bool,
    ) -> ActionRows {
        let row = |entry: fn(&Term) -> i64| {
            Matrix::from_words(self.ring(), 1, terms.len(), terms.iter().map(entry))
        };
        let picked = |row: Matrix| match self.degree() {
            1 => row,
            _ => row.select_cols(picks.iter().map(|pick| pick.0)),
        };
        let a = row(|term| term.matrix.a);
        let factors = self.values.select_cols(picks.iter().map(|pick| pick.1));
        let mut power = picked(a.entrywise_pow(self.exponent)).hadamard(&factors);
        let mut coefficients = vec![power.clone()];
        if self.ring().precision() == 1 {
            return ActionRows { ratios: None, coefficients };
        }
        let inverse = a.entrywise_inverse();
        let ratio = |entry: fn(&Term) -> i64| picked(row(entry).hadamard(&inverse));
        let c = ratio(|term| term.matrix.c);
        for binomial in &self.binomials[1..] {
            if !binomial.is_zero() {
                power = power.hadamard(&c);
            }
            coefficients.push(power.scale(binomial));
        }
        let ratios = || [ratio(|term| term.matrix.b), ratio(|term| term.matrix.d), c.neg()];
        ActionRows { ratios: more_rows.then(ratios), coefficients }
    }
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
