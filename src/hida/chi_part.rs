//! The χ-part of a space, for one p-adic character χ in its orbit, up to conjugacy over Q_p: all
//! that is found once, modulo p, and then serves every weight.
//!
//! The χ-parts correspond to the primes above p in the field of the character's values.

use std::sync::Arc;

use super::families::old_forms::OldForms;
use super::families::splitting::{Residual, Search, Splitting};
use super::l_series::l_vector::KnownPaths;
use super::ordinary::ambient::{AmbientSpace, cuspidal_rank};
use super::ordinary::level::{Level, Signs};
use super::ordinary::module::OrdinaryModule;
use super::q_expansions::CuspFormBasis;
use super::{Request, Space};
use crate::padic::Echelon;
use crate::symbols::Nebentypus;
use crate::work::{Observer, Result};

/// The ordinary part of some signs, modulo p.
pub(super) struct ResidualSigns<'a> {
    pub(super) signs: Signs,
    pub(super) basis: Echelon,
    pub(super) ordinary: OrdinaryModule<'a>,
}

pub(super) struct FamilyPlan {
    pub(super) residual: Residual,
    pub(super) cuspidal_rank: usize,
    pub(super) eisenstein_rank: usize,
    /// Where the family has cusp forms and a stage needs its pivots.
    pub(super) cusp_basis: Option<CuspFormBasis>,
    pub(super) vector_paths: KnownPaths,
}

impl FamilyPlan {
    /// Whether the cuspidal Hecke algebra is Λ with an unramified extension of its scalars.
    pub(super) fn is_etale(&self) -> bool {
        self.cuspidal_rank == self.residual.degree
    }
}

pub(super) struct ChiPart<'a> {
    pub(super) space: &'a Space,
    pub(super) position: usize,
    pub(super) ambient: &'a AmbientSpace<'a>,
    /// The signs that the request needs. All stages but the L-series use the first.
    pub(super) residuals: Vec<ResidualSigns<'a>>,
    pub(super) splitting: Splitting,
    pub(super) families: Vec<FamilyPlan>,
    pub(super) old_forms: OldForms,
}

/// The sign of the symbols that give an L-series.
pub(super) fn sign_of(branch: u64, twist: i64) -> i8 {
    if branch.is_multiple_of(2) == (twist > 0) { 1 } else { -1 }
}

pub(super) fn signs_needed(request: &Request) -> Vec<Signs> {
    let needs = |sign: i8| {
        let mut signs = request.l_series.iter().map(|&(branch, twist)| sign_of(branch, twist));
        request.ordinary_basis || signs.any(|wanted| wanted == sign)
    };
    match (request.space.p(), needs(1), needs(-1)) {
        (2, _, _) => vec![Signs::Both],
        (_, true, true) => vec![Signs::Plus, Signs::Minus],
        (_, false, true) => vec![Signs::Minus],
        (_, _, false) => vec![Signs::Plus],
    }
}

impl<'a> ChiPart<'a> {
    pub(super) fn new(
        request: &'a Request,
        position: usize,
        ambient: &'a AmbientSpace<'a>,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let space = &request.space;
        let mut residuals = Vec::new();
        for signs in signs_needed(request) {
            let (basis, ordinary) = ambient.residual_module(signs, observer)?;
            residuals.push(ResidualSigns { signs, basis, ordinary });
        }
        let ResidualSigns { signs, ordinary, .. } = &residuals[0];
        let (splitting, found) = Search::run(space, ordinary, signs.copies())?;
        let mut families = Vec::new();
        for residual in found {
            let cuspidal_rank = residual.localisation.cuspidal.top.rank() / signs.copies();
            let eisenstein_rank = residual.localisation.boundary().rank();
            let mut family = FamilyPlan {
                residual,
                cuspidal_rank,
                eisenstein_rank,
                cusp_basis: None,
                vector_paths: KnownPaths::default(),
            };
            if cuspidal_rank > 0 && request.needs_pivots() {
                let (quotient, is_etale) =
                    (&family.residual.localisation.cuspidal, family.is_etale());
                family.cusp_basis =
                    Some(CuspFormBasis::find(space, ordinary, quotient, cuspidal_rank, is_etale)?);
            }
            families.push(family);
        }
        let old_forms = OldForms::new(space, ambient, cuspidal_rank(ordinary, *signs), observer)?;
        Ok(Self { space, position, ambient, residuals, splitting, families, old_forms })
    }

    pub(super) fn residual_module(&self) -> &OrdinaryModule<'a> {
        &self.residuals[0].ordinary
    }

    /// For a sign that the request needs.
    pub(super) fn residual_module_of(&self, sign: i8) -> &OrdinaryModule<'a> {
        let signs = Signs::holding(sign, self.space.p());
        &self.residuals.iter().find(|each| each.signs == signs).expect("it was planned").ordinary
    }
}

/// Calls `work` on the χ-parts of a request's space.
pub(super) fn with_chi_parts<T>(
    request: &Request,
    observer: &dyn Observer,
    work: impl FnOnce(&[ChiPart<'_>]) -> Result<T>,
) -> Result<T> {
    let space = &request.space;
    let level: Arc<Level> = Level::shared(space.p(), space.level());
    let characters = Nebentypus::all(space.orbit().character(), space.p());
    let ambients: Vec<_> = characters
        .iter()
        .map(|each| AmbientSpace::new(&level, each, space.weight_class()))
        .collect();
    let plan = |(position, ambient)| ChiPart::new(request, position, ambient, observer);
    work(&ambients.iter().enumerate().map(plan).collect::<Result<Vec<_>, _>>()?)
}
