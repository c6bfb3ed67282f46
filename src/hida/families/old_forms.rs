//! The new part of each family: the kernel of the traces to the levels N / l.
//!
//! Taking a kernel divides by p. The digits that remain are right once the rank is known to be, and
//! it is: the ranks found in the families are lower bounds, and their sum must reach the rank of
//! the old forms, which the lower levels give modulo p.

use std::sync::Arc;

use crate::arith::divisors;
use crate::flint::{is_prime, moebius};
use crate::hida::failure::{Attempt, expect_rank};
use crate::hida::ordinary::ambient::{AmbientSpace, cuspidal_rank};
use crate::hida::ordinary::block::Condition;
use crate::hida::ordinary::level::{Level, Signs};
use crate::hida::ordinary::module::OrdinaryModule;
use crate::hida::{Ranks, Space};
use crate::padic::{Echelon, Matrix};
use crate::symbols::{BoundaryCusps, Term, trace_matrices};
use crate::work::{Observer, Result, failed};

/// The two traces to one lower level, on each of its generators.
struct Traces {
    terms: [Vec<Vec<Term>>; 2],
    cusps: BoundaryCusps,
}

pub struct OldForms {
    rank: usize,
    /// Empty where all cusp forms are old, or none.
    traces: Vec<Traces>,
}

/// The rank of the old forms among `total` cusp forms, and the levels N / l from which they come.
/// `count` gives the rank of the same kind of cusp forms at a lower level.
fn old_rank(
    space: &Space,
    ambient: &AmbientSpace<'_>,
    total: usize,
    count: impl Fn(&AmbientSpace<'_>) -> Result<usize>,
) -> Result<(usize, Vec<Arc<Level>>)> {
    let (mut rank, mut lower_levels) = (0, Vec::new());
    for index in divisors(space.level() / ambient.nebentypus.conductor()).into_iter().skip(1) {
        // The inverse of "a newform occurs once for each divisor of the index".
        let weight: i64 = divisors(index).iter().map(|d| moebius(*d) * moebius(index / d)).sum();
        if weight == 0 || total == 0 {
            continue;
        }
        let lower = Level::with_wild_part(space.p(), space.level() / index, ambient.level.wild);
        let count = count(&AmbientSpace::new(&lower, ambient.nebentypus, space.weight_class()))?;
        rank -= weight * count as i64;
        if count > 0 && is_prime(index) {
            lower_levels.push(lower);
        }
    }
    let rank = (usize::try_from(rank).ok().filter(|&rank| rank <= total))
        .ok_or_else(|| failed("the old forms are among the cusp forms"))?;
    Ok((rank, lower_levels))
}

/// The ranks of a whole χ-part, without its families.
pub fn ranks(space: &Space, ambient: &AmbientSpace<'_>, observer: &dyn Observer) -> Result<Ranks> {
    let cuspidal = ambient.cuspidal_rank(observer)?;
    let old = old_rank(space, ambient, cuspidal, |below| below.cuspidal_rank(observer))?.0;
    Ok(Ranks { cuspidal, eisenstein: ambient.eisenstein_rank(), new: cuspidal - old })
}

impl OldForms {
    /// Those among `total` cusp forms: all of the χ-part's, or those of the block with these
    /// conditions.
    pub fn new(
        space: &Space,
        ambient: &AmbientSpace<'_>,
        conditions: Option<&[Condition]>,
        total: usize,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let (p, signs) = (space.p(), Signs::holding(1, space.p()));
        let (rank, lower_levels) = old_rank(space, ambient, total, |below| {
            let Some(conditions) = conditions else { return below.cuspidal_rank(observer) };
            let basis = below.block(signs, conditions, observer)?.basis();
            Ok(cuspidal_rank(&below.module_of(signs, &basis, observer)?, signs))
        })?;
        let traces = |lower: Arc<Level>| Traces {
            terms: trace_matrices(lower.tame * lower.wild, space.level() / lower.tame).map(
                |matrices| {
                    let paths = lower.domain.generators().iter();
                    paths.map(|&path| ambient.level.domain.terms(path, &matrices)).collect()
                },
            ),
            cusps: BoundaryCusps::new(&lower.domain, ambient.nebentypus, p),
        };
        let needed = lower_levels.into_iter().filter(|_| rank < total);
        Ok(Self { rank, traces: needed.map(traces).collect() })
    }

    /// Of all the old cusp forms.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// For each family, the new part in the coordinates of `cusp_forms`, whose rows represent its
    /// cusp forms once each in the ordinary module.
    pub fn new_parts(
        &self,
        ordinary: &OrdinaryModule<'_>,
        cusp_forms: &[Matrix],
    ) -> Attempt<Vec<Echelon>> {
        if self.traces.is_empty() {
            let part = if self.rank == 0 { Echelon::whole } else { Echelon::empty };
            return Ok(cusp_forms.iter().map(|forms| part(forms.ring(), forms.rows())).collect());
        }
        let action = &ordinary.translator.action;
        let mut images = Matrix::zero(ordinary.ring(), ordinary.rank(), 0);
        for Traces { terms, cusps } in &self.traces {
            let boundary = Echelon::span(&cusps.symbols(action).total_measures())
                .ok_or_else(|| failed("the boundary symbols of a lower level are a summand"))?;
            for terms in terms {
                let values =
                    ordinary.moments(1, terms.iter().map(|terms| (terms, 0..action.degree())))?;
                images = images.beside(&boundary.reduce(values.transpose()));
            }
        }
        let parts: Vec<_> =
            cusp_forms.iter().map(|forms| Echelon::kernel(&forms.mul(&images))).collect();
        let old = parts.iter().map(|part| part.basis().cols() - part.rank()).sum();
        expect_rank(old, self.rank, "the old forms")?;
        Ok(parts)
    }
}
