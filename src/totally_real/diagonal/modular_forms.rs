//! The q-expansions of M_w(N, Ψ) over `Z_p[ζ]`, and a form's constant term from the others.
//!
//! A form is a row with a block of coefficients for each coordinate. Below weight 26, products of
//! at most two Eisenstein series are taken until their rank is the dimension, and so they span.
//! From w ≥ 14 on, M_(w+12) = E_4³ M_w + Δ M_w, which loses no further digits if p ∤ N.

use std::collections::BTreeMap;

use num_integer::Integer as _;

use super::eisenstein::{Eisenstein, Label};
use crate::arith::{Character, Draws, Primitive, dimensions, divisors, sturm_bound};
use crate::flint::{Integer, QSeries};
use crate::padic::{Echelon, Matrix, Ring, delta, eisenstein};
use crate::totally_real::coefficients::{Roots, Scaled};
use crate::work::{Result, Stop, ensure, failed, poll};

/// The character Ψ modulo the level, by its exponents.
pub struct Nebentypus {
    exponents: Vec<Option<u32>>,
    character: Primitive,
}

/// Products of Eisenstein series do not span weight 2, so a form below 3 is multiplied by E_4.
pub fn raised_weight(weight: u64) -> u64 {
    if weight < 3 { weight + 4 } else { weight }
}

/// Sturm's bound is not enough to tell a form from a constant, as E_w(q^N) shows. So N more are
/// taken, and one so that modularity is always a condition.
pub fn terms_needed(level: u64, weight: u64) -> usize {
    sturm_bound(level, raised_weight(weight)) + level as usize + 2
}

impl Nebentypus {
    /// From the u with Ψ(n) = exp(2πi u / `order`), for each residue n.
    pub fn new(exponents: Vec<Option<u32>>, order: u32) -> Result<Self> {
        let agrees = |chi: &Character| {
            let on = |(n, u): (i64, &Option<u32>)| {
                chi.exponent(n).map(|own| own * u64::from(order))
                    == u.map(|u| u64::from(u) * chi.order())
            };
            (0..).zip(&exponents).all(on)
        };
        let character = Character::all(exponents.len() as u64).find(agrees);
        let character =
            character.ok_or_else(|| failed("ψ is a Dirichlet character on the integers"))?;
        Ok(Self { exponents, character: Primitive::of(&character) })
    }

    fn level(&self) -> u64 {
        self.exponents.len() as u64
    }

    /// For a weight of Ψ's parity.
    fn dimension(&self, weight: u64) -> usize {
        dimensions::full(self.level(), weight as u32, &self.character)
    }
}

/// Each block of each row times a series, which is as long as a block.
pub fn times(rows: &Matrix, series: &QSeries) -> Matrix {
    let (len, blocks) = (series.len(), rows.rows() * rows.cols() / series.len());
    let padded = Matrix::from_fn(rows.ring(), 1, 2 * len, |_, n| {
        n.checked_sub(len).map_or(Integer::ZERO, |n| series.get(n))
    });
    let shifts: Vec<_> = (0..len).map(|n| padded.part(0..1, len - n..2 * len - n)).collect();
    rows.clone()
        .reshaped(blocks, len)
        .mul(&Matrix::stack(&shifts))
        .reshaped(rows.rows(), rows.cols())
}

pub struct Spaces<'a> {
    nebentypus: &'a Nebentypus,
    roots: &'a Roots,
    terms: usize,
    /// The saturated bases below weight 26. `None` where the digits did not show the full rank.
    low: BTreeMap<u64, Option<Matrix>>,
    /// The rounds of products that are tried for each.
    effort: u32,
}

/// What the higher coefficients say of the constant one.
pub enum Constant {
    Found(Scaled),
    NeedsDigits,
    NotModular,
}

fn low_weight(weight: u64) -> u64 {
    if weight < 26 { weight } else { 14 + (weight - 14) % 12 }
}

impl<'a> Spaces<'a> {
    /// For the forms of these weights, with at most `terms` coefficients.
    pub fn new(
        (nebentypus, roots): (&'a Nebentypus, &'a Roots),
        weights: impl Iterator<Item = u64>,
        terms: usize,
        effort: u32,
        stop: Stop,
    ) -> Result<Self> {
        let mut spaces = Self { nebentypus, roots, terms, low: BTreeMap::new(), effort };
        for weight in weights.map(raised_weight).map(low_weight) {
            if !spaces.low.contains_key(&weight) {
                spaces.low.insert(weight, spaces.span_of_products(weight, stop)?);
            }
        }
        Ok(spaces)
    }

    pub fn are_whole(&self) -> bool {
        self.low.values().all(Option::is_some)
    }

    fn ring(&self) -> Ring {
        self.roots.ring()
    }

    /// The saturation of `rows`, if it is the whole space.
    fn whole(&self, rows: &Matrix, weight: u64) -> Result<Option<Echelon>> {
        let rank = self.nebentypus.dimension(weight) * self.roots.degree();
        let span = Echelon::saturation(rows);
        ensure(span.rank() <= rank, "products of Eisenstein series lie in their space")?;
        Ok((span.rank() == rank).then_some(span))
    }

    fn span_of_products(&self, weight: u64, stop: Stop) -> Result<Option<Matrix>> {
        let (level, mut draws) = (self.nebentypus.level(), Draws::default());
        let mut series = Eisenstein::new(self.ring(), level, weight, self.terms, stop)?;
        let (factors, mut rows) = (divisors(level), Vec::new());
        for _ in 0..4 << self.effort {
            // Each pair of characters and each dilation has a part in one of these.
            for &u in &factors {
                for (a, b) in divisors(u)
                    .into_iter()
                    .flat_map(|a| divisors(level / u).into_iter().map(move |b| (a, b)))
                {
                    let unit = std::iter::repeat_with(|| 1 + draws.below(level))
                        .find(|n| n.gcd(&level) == 1);
                    let label = Label { weight, u, a, b: b * unit.expect("1 is a unit") };
                    rows.push(self.projection(&mut series, &[label], stop)?);
                }
            }
            // More than the dimension, since a span of low index costs fewer digits.
            for _ in 0..self.nebentypus.dimension(weight) + 4 {
                let first = 1 + draws.below(weight / 2);
                let labels = [first, weight - first].map(|weight| {
                    let mut divisor = || match draws.below(2) {
                        0 => 1,
                        _ => factors[draws.below(factors.len() as u64) as usize],
                    };
                    let (u, a, b) = (divisor(), divisor(), divisor());
                    Label { weight, u, a: a * draws.below(level), b: b * draws.below(level) }
                });
                rows.push(self.projection(&mut series, &labels, stop)?);
            }
            if let Some(span) = self.whole(&Matrix::stack(&rows), weight)? {
                return Ok(Some(span.basis().clone()));
            }
        }
        Ok(None)
    }

    /// The part of character Ψ of a product, times each basis element of the coefficients.
    fn projection(&self, series: &mut Eisenstein, labels: &[Label], stop: Stop) -> Result<Matrix> {
        let mut sums = BTreeMap::<u32, QSeries>::new();
        // Each unit up to sign, since the product has Ψ's parity.
        for t in 0..=self.nebentypus.level() / 2 {
            let Some(exponent) = self.nebentypus.exponents[t as usize] else { continue };
            poll(stop)?;
            let factors = labels.iter().map(|label| series.under_diamond(*label, t));
            let product = factors.reduce(|f, g| f.mul(&g)).expect("there is a factor");
            sums.entry(exponent).and_modify(|sum| *sum = sum.add(&product)).or_insert(product);
        }
        let parts: Vec<_> = sums.values().collect();
        let parts = Matrix::from_fn(self.ring(), parts.len(), self.terms, |i, n| parts[i].get(n));
        let multiple =
            |i| self.roots.powers(sums.keys().map(|e| e + i)).transpose().mul(&parts).flattened();
        Ok(Matrix::stack(&(0..self.roots.degree() as u32).map(multiple).collect::<Vec<_>>()))
    }

    /// The c for which (c + `higher`) · `multiplier` is a form of that weight. `higher` has a row
    /// for each coordinate. It may be less precise than the spaces.
    pub fn constant_term(
        &self,
        weight: u64,
        higher: &Matrix,
        multiplier: &QSeries,
        stop: Stop,
    ) -> Result<Constant> {
        let (degree, len, modulus) = (self.roots.degree(), multiplier.len(), multiplier.modulus());
        let (raised, low) = (raised_weight(weight), low_weight(raised_weight(weight)));
        let Some(basis) = &self.low[&low] else { return Ok(Constant::NeedsDigits) };
        let shortened = |rows: Matrix, count| {
            rows.part(0..count * degree, 0..len).reshaped(count, degree * len)
        };
        let mut rows = vec![shortened(
            basis.clone().reshaped(basis.rows() * degree, self.terms),
            basis.rows(),
        )];

        // Over E_4^(3J), the space is spanned by the low one times the powers of 1/j up to J.
        let e4 = eisenstein(4, modulus, len);
        let inverse_cube = e4.pow(3).inverse().expect("it starts with 1");
        let step =
            times(&Matrix::identity(self.ring(), len), &delta(modulus, len).mul(&inverse_cube));
        for _ in 0..(raised - low) / 12 {
            poll(stop)?;
            let blocks = rows[rows.len() - 1].clone().reshaped(basis.rows() * degree, len);
            rows.push(shortened(blocks.mul(&step), basis.rows()));
        }
        let Some(space) = self.whole(&Matrix::stack(&rows), raised)? else {
            return Ok(Constant::NeedsDigits);
        };
        let multiplier = multiplier
            .mul(&e4.pow((raised - weight) / 4))
            .mul(&inverse_cube.pow((raised - low) / 12));

        let mut unknowns = Matrix::zero(self.ring(), degree, degree * len);
        (0..degree).for_each(|i| unknowns.set(i, i * len, &Integer::ONE));
        let parts = Matrix::stack([&unknowns, &shortened(higher.clone(), 1)]);
        let relations = Echelon::kernel(&space.reduce(times(&parts, &multiplier)));
        Ok(match relations.rank() {
            0 => Constant::NotModular,
            1 if !relations.basis().get(0, degree).is_zero() => {
                let (relation, digits) = (relations.basis(), relations.precision());
                let scaled = Scaled { numerator: relation.part(0..1, 0..degree), shift: 0 };
                Constant::Found(scaled.divide(&relation.get(0, degree), digits))
            }
            _ => Constant::NeedsDigits,
        })
    }
}
