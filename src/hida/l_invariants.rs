//! Stage 4: the L-invariant −2 · d log a_p / dk of a family whose Hecke algebra is étale.
//!
//! The pivots vary with W, so a_p cannot be differentiated coordinate by coordinate. Let t generate
//! the algebra, with minimal polynomial F(x, W), and write a_p = h(t, W). Then t′ = −F_W / F_x, and
//! a_p′ / a_p = (h_W F_x − h_x F_W) / (h F_x). Here h and F_x are units. Replacing F_W and h_W by
//! the derivatives of their truncations changes this element only by (p, W)^(M − 1), and leaves
//! one that can be evaluated at the nodes and interpolated.

use super::LInvariant;
use super::chi_part::FamilyPlan;
use super::failure::integral;
use super::families::characteristic_series::Interpolation;
use super::ordinary::module::{OrdinaryModule, Subquotient};
use super::q_expansions::CuspFormBasis;
use crate::flint::{Integer, Polynomial, PrimeField};
use crate::padic::{Echelon, Matrix, Nodes, Ring, Series, log_gamma};
use crate::work::{Result, failed};

/// The algebra of one weight, in powers of its generator t.
pub(super) struct Presentation {
    /// F, the minimal polynomial of t.
    minimal: Polynomial,
    /// h, with a_p = h(t).
    up: Polynomial,
    /// Row i holds the coordinates of t^i on the pivots.
    to_pivots: Matrix,
}

pub(super) fn in_weight(
    ordinary: &OrdinaryModule<'_>,
    quotient: &Subquotient,
    family: &FamilyPlan,
    cusp_basis: &CuspFormBasis,
    digits: u32,
) -> Result<Presentation> {
    let rank = family.cuspidal_rank;
    let forms = |indices: &[u64]| {
        Ok(ordinary.hecke_forms(indices, quotient, &cusp_basis.coordinates)?.with_precision(digits))
    };
    let generator =
        family.residual.generator.matrix(&|op| ordinary.quotient_matrix(op, quotient))?;
    let powers = forms(&[1])?.krylov(&generator.transpose(), rank + 1);
    let pivots = forms(cusp_basis.pivots())?;
    let up = forms(&[ordinary.level.p])?;
    // Each column of the echelon form expresses one of these forms in the first `rank`.
    let express = |basis: &Matrix, others: &Matrix| {
        let span = Echelon::span(&Matrix::stack([basis, others]).transpose())
            .filter(|span| span.pivots().iter().copied().eq(0..rank))
            .ok_or_else(|| failed("one element generates an étale Hecke algebra"))?;
        Ok(span.basis().part(0..rank, rank..rank + others.rows()).transpose())
    };
    let lower = powers.select_rows(0..rank);
    let in_powers = express(&lower, &Matrix::stack([&powers.row(rank).neg(), &up]))?;
    let minimal = Polynomial::new(&[in_powers.row(0).entries(), vec![Integer::ONE]].concat());
    let up = Polynomial::new(&in_powers.row(1).entries());
    Ok(Presentation { minimal, up, to_pivots: express(&pivots, &lower)? })
}

impl Presentation {
    /// a_p′ / a_p on the pivots, given F_W and h_W.
    fn log_derivative(&self, minimal_w: &Polynomial, up_w: &Polynomial) -> Result<Matrix> {
        let (ring, rank) = (self.to_pivots.ring(), self.to_pivots.rows());
        let modulus = ring.modulus();
        let mul = |f: &Polynomial, g: &Polynomial| (f * g).remainder_mod(&self.minimal, &modulus);
        let minimal_x = self.minimal.derivative();
        let numerator = &mul(up_w, &minimal_x) - &mul(&self.up.derivative(), minimal_w);
        let denominator = mul(&self.up, &minimal_x);
        let mut inverse = (PrimeField::new(ring.p()).inverse(&denominator, &self.minimal))
            .ok_or_else(|| failed("a_p and the different of an étale family are units"))?;
        for _ in 0..ring.precision().next_power_of_two().ilog2() {
            inverse =
                mul(&inverse, &(&Polynomial::new(&[2.into()]) - &mul(&denominator, &inverse)));
        }
        let ratio = mul(&numerator, &inverse);
        Ok(Matrix::from_fn(ring, 1, rank, |_, power| ratio.coefficient(power)).mul(&self.to_pivots))
    }
}

/// For each node, the polynomial whose coefficients are the derivatives of `series` there.
fn derivatives_at(nodes: &Nodes, series: &[Series]) -> Vec<Polynomial> {
    let modulus = nodes.ring().modulus();
    let slopes: Vec<_> =
        series.iter().map(|each| Polynomial::new(each.coefficients()).derivative()).collect();
    let at = |node: usize| {
        let values = slopes.iter().map(|slope| slope.evaluate_mod(nodes.point(node), &modulus));
        Polynomial::new(&values.collect::<Vec<_>>())
    };
    (0..nodes.count()).map(at).collect()
}

pub(super) fn interpolate(
    interpolation: &Interpolation<'_>,
    weights: &[&Presentation],
) -> Result<LInvariant> {
    let Interpolation { nodes, precision } = *interpolation;
    let rank = weights[0].to_pivots.rows();
    let derivatives = |of: fn(&Presentation) -> &Polynomial| {
        let value = |node: usize, power| of(weights[node]).coefficient(power);
        Ok(derivatives_at(nodes, &interpolation.series(rank, value, "the polynomials of a_p")?))
    };
    let (minimal_w, up_w) = (derivatives(|at| &at.minimal)?, derivatives(|at| &at.up)?);
    let mut values = Vec::new();
    for (node, weight) in weights.iter().enumerate() {
        let ratio = weight.log_derivative(&minimal_w[node], &up_w[node])?;
        values.push(ratio.scale(&(nodes.point(node) + &Integer::ONE)));
    }
    let series =
        integral(nodes.interpolate(&Matrix::stack(&values), precision - 1), "L-invariants")?;
    Ok(scaled(&series, nodes.ring().with_precision(precision)))
}

/// Multiplies (1 + W) a_p′ / a_p by −2 log γ, which gains the digit that the derivative lost.
fn scaled(series: &[Series], ring: Ring) -> LInvariant {
    let (p, precision) = (ring.p(), ring.precision());
    let factor = log_gamma(p, precision) * Integer::from(-2);
    let scale = |series: &Series| {
        let terms: Vec<_> = series.coefficients().iter().map(|term| term * &factor).collect();
        Series::new(p, precision, &terms).coefficients()[..terms.len()].to_vec()
    };
    // μ is at least the valuation of the factor, so a stored term of that valuation proves it.
    let least = if p == 2 { 3 } else { 1 };
    let lambda = series
        .iter()
        .filter_map(Series::first_unit)
        .min()
        .filter(|power| power + least < precision);
    LInvariant {
        coordinates: series.iter().map(scale).collect(),
        mu: lambda.map(|_| least),
        lambda,
    }
}
