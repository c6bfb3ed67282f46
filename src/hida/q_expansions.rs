//! Stage 3: the pivots of a family, and its echelon basis of Λ-adic cusp forms.
//!
//! For a vector v and a linear form e of the cuspidal quotient, n ↦ e(v|T_n) is the q-expansion of
//! a cusp form, and with enough v and e these span all of them. Usually they do so modulo p, and
//! then their echelon form is the wanted basis with no digit lost. Otherwise it is that of their
//! saturation, taken up to the Sturm bound, where it is the lattice of integral cusp forms.

use std::sync::OnceLock;

use super::Space;
use super::failure::{Attempt, expect_rank};
use super::families::splitting::sturm_bound;
use super::ordinary::module::{Operation, OrdinaryModule, Subquotient};
use crate::padic::{Echelon, Matrix};
use crate::work::{Result, ensure, failed};

/// A family's basis of cusp forms, as the linear forms that give it in every weight.
pub(super) struct CuspFormBasis {
    /// Coordinates of the cuspidal quotient. In an étale family, one that generates a summand.
    pub(super) coordinates: Vec<usize>,
    /// Found modulo p, or else by the first weight that saturates.
    pivots: OnceLock<Vec<u64>>,
    sturm_bound: u64,
    /// The Sturm bound for the kernel of the character, past which no pivot lies.
    last_possible: u64,
}

/// The same forms, then their multiples by ζ, ζ², …, up to a basis of the character's values.
fn with_multiples(
    ordinary: &OrdinaryModule<'_>,
    quotient: &Subquotient,
    forms: Matrix,
) -> Result<Matrix> {
    let degree = ordinary.translator.action.degree();
    if degree == 1 {
        return Ok(forms);
    }
    Ok(forms.krylov(&ordinary.quotient_matrix(Operation::Zeta, quotient)?.transpose(), degree))
}

impl CuspFormBasis {
    /// On the ordinary module modulo p.
    pub(super) fn find(
        space: &Space,
        ordinary: &OrdinaryModule<'_>,
        quotient: &Subquotient,
        rank: usize,
        is_etale: bool,
    ) -> Result<Self> {
        let sturm_bound = sturm_bound(space);
        let last_possible = sturm_bound * space.orbit().character().order();
        let mut cusp_basis =
            Self { coordinates: vec![0], pivots: OnceLock::new(), sturm_bound, last_possible };
        let mut last = (rank + rank / 2) as u64;
        loop {
            let forms = cusp_basis.forms(ordinary, quotient, last)?;
            let (span, _) = Echelon::eliminate(&cusp_basis.expansions(forms.clone()));
            ensure(span.rank() <= rank, "a family has no more cusp forms than its rank")?;
            if span.rank() == rank {
                cusp_basis.pivots = pivots_of(&span).into();
                return Ok(cusp_basis);
            }
            // A coordinate that the forms do not reach may show more cusp forms. Once a few
            // operators have had their turn, that is the likelier cause.
            if !is_etale && last >= sturm_bound.min(4 * rank as u64 + 12) {
                let multiples = with_multiples(ordinary, quotient, forms)?;
                if let Some(&free) = Echelon::eliminate(&multiples).0.free_columns().first() {
                    cusp_basis.coordinates.push(free);
                    continue;
                }
                if last >= sturm_bound && cusp_basis.expansions(multiples).residual_rank() < rank {
                    return Ok(cusp_basis);
                }
            }
            ensure(last < last_possible, "the pivots lie within the Sturm bound")?;
            last += last / 2 + 1;
        }
    }

    fn forms(
        &self,
        ordinary: &OrdinaryModule<'_>,
        quotient: &Subquotient,
        last: u64,
    ) -> Result<Matrix> {
        ordinary.hecke_forms(&(1..=last).collect::<Vec<_>>(), quotient, &self.coordinates)
    }

    /// From forms to q-expansions: a row for each coordinate and vector, a column for each n.
    fn expansions(&self, forms: Matrix) -> Matrix {
        let (count, width) = (forms.rows() / self.coordinates.len(), forms.cols());
        forms.reshaped(count, self.coordinates.len() * width).transpose()
    }

    /// Known after [`CuspFormBasis::settle_pivots`].
    pub(super) fn pivots(&self) -> &[u64] {
        self.pivots.get().expect("the q-expansions come first")
    }

    /// The pivots, from the lattice that the ζ^u T_n span, for n up to the Sturm bound.
    fn pivots_by_saturation(
        &self,
        ordinary: &OrdinaryModule<'_>,
        quotient: &Subquotient,
        rank: usize,
    ) -> Attempt<Vec<u64>> {
        let spanning =
            with_multiples(ordinary, quotient, self.forms(ordinary, quotient, self.sturm_bound)?)?;
        let mut last = self.sturm_bound;
        loop {
            let forms = Matrix::stack([&self.forms(ordinary, quotient, last)?, &spanning]);
            let span = Echelon::saturation(&self.expansions(forms));
            expect_rank(span.rank(), rank, "the cusp forms")?;
            let pivots = pivots_of(&span);
            if pivots[rank - 1] <= last {
                return Ok(pivots);
            }
            if last >= self.last_possible {
                return Err(failed("the pivots lie within the Sturm bound").into());
            }
            last *= 2;
        }
    }

    /// Makes sure that the pivots are known.
    pub(super) fn settle_pivots(
        &self,
        ordinary: &OrdinaryModule<'_>,
        quotient: &Subquotient,
        rank: usize,
    ) -> Attempt<()> {
        if self.pivots.get().is_none() {
            let pivots = self.pivots_by_saturation(ordinary, quotient, rank)?;
            let agree = *self.pivots.get_or_init(|| pivots.clone()) == pivots;
            ensure(agree, "all weights have the same pivots")?;
        }
        Ok(())
    }

    /// Row j holds a_1, a_2, … of the j-th form, to `terms` and at least to the last pivot.
    pub(super) fn cusp_forms(
        &self,
        ordinary: &OrdinaryModule<'_>,
        quotient: &Subquotient,
        terms: u64,
    ) -> Attempt<Echelon> {
        let pivots = self.pivots();
        let forms = self.forms(ordinary, quotient, terms.max(pivots[pivots.len() - 1]))?;
        let span = Echelon::saturation(&self.expansions(forms));
        expect_rank(span.rank(), pivots.len(), "the cusp forms")?;
        ensure(pivots_of(&span) == pivots, "all weights have the same pivots")?;
        Ok(span)
    }
}

fn pivots_of(expansions: &Echelon) -> Vec<u64> {
    expansions.pivots().iter().map(|&column| column as u64 + 1).collect()
}
