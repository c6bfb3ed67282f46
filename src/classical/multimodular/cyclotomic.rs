//! Z[ζ] on its basis 1, ζ, ζ², ….

use crate::arith::ramanujan_sum;
use crate::flint::{Integer, Polynomial};

pub struct Cyclotomic {
    /// The coordinates of each power of ζ.
    powers: Vec<Vec<i64>>,
}

impl Cyclotomic {
    pub fn new(order: u64) -> Self {
        let small = |coefficient: &Integer| coefficient.to_i64().expect("the order is small");
        let minimal: Vec<_> =
            Polynomial::cyclotomic(order).coefficients().iter().map(small).collect();
        let one: Vec<_> = (0..minimal.len() - 1).map(|i| i64::from(i == 0)).collect();
        let times_zeta = |power: &Vec<i64>| {
            let (top, rest) = power.split_last()?;
            Some([0].iter().chain(rest).zip(&minimal).map(|(x, m)| x - top * m).collect())
        };
        Self { powers: std::iter::successors(Some(one), times_zeta).take(order as usize).collect() }
    }

    pub fn order(&self) -> u64 {
        self.powers.len() as u64
    }

    pub fn degree(&self) -> usize {
        self.powers[0].len()
    }

    /// By how many bits the coordinates of an element can exceed its largest conjugate.
    ///
    /// The element is the mean of Tr(aζ^−j) ζ^j over j modulo the order, and each trace is a sum of
    /// as many conjugates as the degree.
    pub fn coordinate_bits(&self) -> f64 {
        let height = self.powers.iter().flatten().fold(1, |height, x| x.abs().max(height));
        (height as f64 * self.degree() as f64).log2()
    }

    /// The coordinates of ζ · `element`.
    pub fn times_zeta(&self, element: &[Integer]) -> Vec<Integer> {
        let (top, rest) = element.split_last().expect("the degree is positive");
        let overflow = &self.powers[self.degree() % self.powers.len()];
        let shifted = std::iter::once(Integer::ZERO).chain(rest.iter().cloned());
        shifted.zip(overflow).map(|(x, &carry)| x + top * &carry.into()).collect()
    }

    /// The coordinates of the trace to Q(ζ) of each root of unity of order dividing `larger`, a
    /// multiple of the order of ζ. The formula is that of [`Self::coordinate_bits`].
    pub fn relative_traces(&self, larger: u64) -> Vec<Vec<i64>> {
        if larger == self.order() {
            return self.powers.clone();
        }
        let traces: Vec<_> = (0..larger).map(|u| ramanujan_sum(larger, u)).collect();
        let relative = |u: u64| {
            let mut sum = vec![0; self.degree()];
            for (j, power) in (0..).zip(&self.powers) {
                let trace = traces[((u + larger - j * (larger / self.order())) % larger) as usize];
                sum.iter_mut().zip(power).for_each(|(sum, x)| *sum += trace * x);
            }
            sum.into_iter().map(|sum| sum / self.order() as i64).collect()
        };
        (0..larger).map(relative).collect()
    }
}
