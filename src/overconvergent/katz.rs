//! A Katz basis, and the matrix of U_p on it.
//!
//! The basis is not rescaled by powers of p, as the paper's is. It is then invertible modulo p on
//! its pivots and U_p is integral, so that solving for the matrix assumes nothing and loses no digit.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::complements::{Chain, Period, complements};
use super::decay::Decay;
use super::estimate::Shape;
use super::low_weights::{ClassicalBases, Form, LowWeights};
use super::scalars::{Scalars, to_row};
use crate::flint::QSeries;
use crate::padic::{Matrix, Ring, delta, eisenstein, hasse_weight};
use crate::work::{Result, Stop, ensure, failed, poll};

/// The powers of a series that have been asked for. A new one is built on the highest below it.
struct Powers(BTreeMap<u64, QSeries>);

impl Powers {
    fn new(series: QSeries) -> Self {
        Self(BTreeMap::from([(1, series)]))
    }

    /// For a positive exponent.
    fn get(&mut self, exponent: u64) -> &QSeries {
        let known = self.0.range(..=exponent).next_back().map_or(1, |(&known, _)| known);
        if known < exponent {
            let first = known.max(exponent / 2);
            let power = self.get(first).clone().mul(self.get(exponent - first));
            self.0.insert(exponent, power);
        }
        &self.0[&exponent]
    }
}

/// The forms of the blocks up to some depth, by their formulas.
struct Forms {
    scalars: Scalars,
    /// Those of one seed and first block, by increasing power of Δ.
    strands: Vec<Vec<Chain>>,
    seeds: BTreeMap<Form, QSeries>,
    /// Over Z_p, as long as the seeds.
    hasse: QSeries,
    delta: QSeries,
    cube: QSeries,
}

impl Forms {
    /// A row for each form: `digest` of its product with `factor`, to the length of that.
    fn rows(
        &self,
        factor: &QSeries,
        digest: impl Fn(&QSeries) -> QSeries + Sync,
        stop: Stop,
    ) -> Result<Vec<Matrix>> {
        let (ring, period) = (self.scalars.ring(), Period::new(self.scalars.ring().p()));
        let [hasse, delta, cube] =
            [&self.hasse, &self.delta, &self.cube].map(|series| series.resized(factor.len()));
        let [over_hasse, over_cube] = [&hasse, &cube].map(|f| f.inverse().expect("it starts 1"));
        let next_delta = self.scalars.include(&delta.mul(&over_cube));
        let mut powers = [over_hasse, delta, cube].map(Powers::new);
        let mut times = |start: Option<QSeries>, exponents: [u64; 3]| {
            let factors = powers.iter_mut().zip(exponents).filter(|&(_, exponent)| exponent > 0);
            let all = start.into_iter().chain(factors.map(|(powers, e)| powers.get(e).clone()));
            self.scalars.include(&all.reduce(|f, g| f.mul(&g)).expect("there is a factor"))
        };
        let key = |chain: &Chain| [chain.block as u64, chain.deltas, chain.cubes];
        let mut monomials = BTreeMap::new();
        for exponents in self.strands.iter().map(|strand| key(&strand[0])) {
            poll(stop)?;
            monomials.entry(exponents).or_insert_with(|| times(Some(factor.clone()), exponents));
        }
        let shift = times(None, [period.blocks as u64, period.deltas, 0]);
        drop(powers);
        let along = |strand: &Vec<Chain>| -> Result<Vec<(usize, Matrix)>> {
            let mut start = monomials[&key(&strand[0])].mul(&self.seeds[&strand[0].seed]);
            let (mut deltas, mut rows) = (strand[0].deltas, Vec::new());
            for chain in strand {
                start = (deltas..chain.deltas).fold(start, |form, _| form.mul(&next_delta));
                deltas = chain.deltas;
                let mut form = start.clone();
                for (step, &row) in chain.rows.iter().enumerate() {
                    poll(stop)?;
                    form = if step == 0 { form } else { form.mul(&shift) };
                    rows.push((row, to_row(ring, &digest(&form))));
                }
            }
            Ok(rows)
        };
        let rows = self.strands.par_iter().map(along).collect::<Result<Vec<_>>>()?;
        Ok(rows.into_iter().flatten().collect::<BTreeMap<_, _>>().into_values().collect())
    }

    /// The q-expansions to `terms` coefficients.
    fn expansions(&self, terms: usize, stop: Stop) -> Result<Matrix> {
        let rows = self.rows(&QSeries::one(self.hasse.modulus(), terms), QSeries::clone, stop)?;
        Ok(self.stack(&rows, terms))
    }

    fn stack(&self, rows: &[Matrix], terms: usize) -> Matrix {
        let none = Matrix::zero(self.scalars.ring(), 0, terms * self.scalars.degree());
        Matrix::stack(rows.iter().chain([&none]))
    }
}

pub(super) struct KatzBasis<'a> {
    pub decay: Decay<'a>,
    pub shape: Shape,
    forms: Forms,
    /// The q-expansions to the checked length.
    expansions: Matrix,
    pivots: Vec<usize>,
    /// The inverse of the expansions on the pivots.
    inverse: Matrix,
}

impl<'a> KatzBasis<'a> {
    /// `classical` may be shared by the bases of one disc, precision and shape.
    pub fn new(
        decay: Decay<'a>,
        shape: Shape,
        scalars: Scalars,
        classical: &mut ClassicalBases,
        stop: Stop,
    ) -> Result<Self> {
        let Shape { depth, checked, long, .. } = shape;
        let mut low = LowWeights::new(decay.disc, &scalars, classical, [checked, long], stop);
        let found = complements(decay, &scalars, &mut low, depth, checked, stop)?;
        let (mut strands, mut seeds) = (BTreeMap::<_, Vec<Chain>>::new(), BTreeMap::new());
        for chain in found.chains {
            seeds.insert(chain.seed, low.expansion(chain.seed)?);
            strands.entry((chain.block, chain.seed)).or_default().push(chain);
        }
        strands.values_mut().for_each(|strand| strand.sort_by_key(|chain| chain.deltas));
        drop(low);
        let modulus = scalars.ring().modulus();
        let forms = Forms {
            strands: strands.into_values().collect(),
            seeds,
            hasse: eisenstein(hasse_weight(decay.disc.p()), &modulus, long),
            delta: delta(&modulus, long),
            cube: eisenstein(4, &modulus, long).pow(3),
            scalars,
        };
        let expansions = forms.expansions(checked, stop)?;
        let inverse = (expansions.select_cols(found.pivots.iter().copied()).inverse())
            .ok_or_else(|| failed("the Katz basis is independent modulo p"))?;
        Ok(Self { decay, shape, forms, expansions, pivots: found.pivots, inverse })
    }

    pub fn scalars(&self) -> &Scalars {
        &self.forms.scalars
    }

    pub fn ring(&self) -> Ring {
        self.scalars().ring()
    }

    /// The rows of a block.
    pub fn block(&self, block: usize) -> Range<usize> {
        let start = |block| self.decay.forms_before(block) * self.scalars().degree();
        start(block)..start(block + 1)
    }

    /// E^exponent over Z_p.
    pub fn hasse_power(&self, exponent: i64, terms: usize) -> QSeries {
        let power = self.forms.hasse.resized(terms).pow(exponent.unsigned_abs());
        if exponent < 0 { power.inverse().expect("it starts 1") } else { power }
    }

    /// The coordinates of q-expansions of the checked length, if they lie in the span.
    pub fn coordinates(&self, rows: &Matrix) -> Option<Matrix> {
        let coordinates = rows.select_cols(self.pivots.iter().copied()).mul(&self.inverse);
        let mut is_pivot = vec![false; rows.cols()];
        self.pivots.iter().for_each(|&col| is_pivot[col] = true);
        let others = || (0..rows.cols()).filter(|&col| !is_pivot[col]);
        let predicted = coordinates.mul(&self.expansions.select_cols(others()));
        (predicted == rows.select_cols(others())).then_some(coordinates)
    }

    /// The q-expansions of the forms with these coordinates, to at most the long length.
    pub fn expand(&self, coordinates: &Matrix, terms: usize, stop: Stop) -> Result<Matrix> {
        if terms > self.shape.checked {
            return Ok(coordinates.mul(&self.forms.expansions(terms, stop)?));
        }
        let all = coordinates.mul(&self.expansions);
        Ok(all.part(0..all.rows(), 0..terms * self.scalars().degree()))
    }

    /// The matrix, on rows, of f ↦ U_p(E^j f) / E^j, where E^j takes the base weight to `weight`.
    pub fn u_p(&self, weight: i64, stop: Stop) -> Result<Matrix> {
        let (p, checked) = (self.ring().p() as usize, self.shape.checked);
        let (twist, length) = (self.decay.twist(weight), p * (checked - 1) + 1);
        let below = self.hasse_power(-twist, checked).inflated(p, length);
        let factor = self.hasse_power(twist, length).mul(&below);
        let images =
            self.forms.rows(&factor, |form| self.scalars().every(p, form, checked), stop)?;
        let matrix = (self.coordinates(&self.forms.stack(&images, checked)))
            .ok_or_else(|| failed("U_p keeps the span of the Katz basis"))?;
        let blocks: Vec<_> = (0..=self.shape.depth).map(|block| self.block(block)).collect();
        for (from, rows) in blocks.iter().enumerate() {
            for (to, cols) in blocks.iter().enumerate() {
                let least = self.decay.valuation(from, to).min(self.ring().precision());
                let decays =
                    least == 0 || matrix.part(rows.clone(), cols.clone()).valuation() >= least;
                ensure(decays, "the matrix of U_p obeys Wan's bound")?;
            }
        }
        Ok(matrix)
    }
}
