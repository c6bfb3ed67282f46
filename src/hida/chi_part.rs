//! The χ-part of a space, for one p-adic character χ in its orbit, up to conjugacy over Q_p: all
//! that is found once, modulo p, and then serves every weight.
//!
//! The χ-parts correspond to the primes above p in the field of the character's values.

use super::families::old_forms::{self, OldForms};
use super::families::order;
use super::families::selection::{Selection, select};
use super::families::splitting::{Residual, Search, Splitting};
use super::l_series::l_vector::KnownPaths;
use super::ordinary::ambient::{AmbientSpace, cuspidal_rank};
use super::ordinary::block::{Block, Condition};
use super::ordinary::checkpoint::Checkpoint;
use super::ordinary::iteration::Iteration;
use super::ordinary::level::{Level, SignedLevel, Signs};
use super::ordinary::module::{OrdinaryModule, Purpose};
use super::q_expansions::CuspFormBasis;
use super::{Ranks, Request, Space};
use crate::padic::{Echelon, Nodes, class_count};
use crate::symbols::{Moments, Nebentypus, Shape, Translator};
use crate::work::{Observer, Result, remembered};

/// The ordinary part of some signs, modulo p.
pub(super) struct ResidualSigns<'a> {
    pub(super) signs: Signs,
    pub(super) basis: Echelon,
    /// Where only some families are wanted, the block around them, which `basis` then spans.
    pub(super) block: Option<Block<'a>>,
    pub(super) ordinary: OrdinaryModule<'a>,
}

impl ResidualSigns<'_> {
    pub(super) fn iteration<'b>(
        &self,
        level: &SignedLevel,
        translator: &'b Translator<'b>,
        observer: &'b dyn Observer,
    ) -> Iteration<'b> {
        let sums = level.up.iter().map(|terms| (terms, 0..translator.action.degree()));
        let (patterns, purpose) = (self.ordinary.patterns, Purpose::Up(self.signs));
        let up = patterns.operator(purpose, translator, Shape::Contracting, sums);
        Iteration::with_operator(up, translator, observer)
    }

    /// The basis in the weight and to the precision of `translator`, from that basis to fewer digits.
    pub(super) fn lift(
        &self,
        level: &SignedLevel,
        translator: &Translator<'_>,
        observer: &dyn Observer,
        start: &Moments,
    ) -> Result<Moments> {
        let iteration = self.iteration(level, translator, observer);
        match &self.block {
            Some(block) => iteration.lift_block(block, &self.basis, start),
            None => iteration.lift(&self.basis, start),
        }
    }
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

    /// Whether the residual representation is reducible. If it is, its two characters lift to those
    /// of an Eisenstein series in the same family, as `docs/method.md` shows.
    pub(super) fn is_reducible(&self) -> bool {
        self.eisenstein_rank > 0
    }
}

pub(super) struct ChiPart<'a> {
    pub(super) space: &'a Space,
    pub(super) position: usize,
    /// As [`Request::families`].
    pub(super) wanted: &'a [usize],
    pub(super) ambient: &'a AmbientSpace<'a>,
    /// The signs that the request needs. All stages but the L-series use the first.
    pub(super) residuals: Vec<ResidualSigns<'a>>,
    pub(super) splitting: Splitting,
    pub(super) families: Vec<FamilyPlan>,
    pub(super) old_forms: OldForms,
    /// Those that cut out the block, where only some families are wanted.
    pub(super) conditions: Option<Vec<Condition>>,
    /// In a block: the position in the space of each family whose letter is known, and its place in
    /// `families`. The others are there only because the module holds every boundary symbol, or
    /// because no cut has parted them from a wanted one.
    lettered: Option<Vec<(usize, usize)>>,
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

/// The first cut of a selection has the polynomial of all families of low degree, and every digit of
/// every symbol pays for its degree. A cut for the block alone pays once for each coordinate.
fn is_worth_cutting_anew(request: &Request, block: &Block<'_>) -> bool {
    let (p, weights) = (request.space.p(), request.precision);
    let digits = weights * Nodes::precision_needed(p, class_count(p), weights);
    block.rank() * digits as usize > 2 * block.basis().basis().cols()
}

impl<'a> ChiPart<'a> {
    pub(super) fn new(
        request: &'a Request,
        position: usize,
        ambient: &'a AmbientSpace<'a>,
        selection: Option<Selection<'a>>,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let space = &request.space;
        let (mut first_block, selection) = selection.map(|each| (each.block, each.letters)).unzip();
        let conditions = selection.as_ref().map(|selection| &selection.conditions[..]);
        first_block.take_if(|block| is_worth_cutting_anew(request, block));
        let mut residuals = Vec::new();
        for signs in signs_needed(request) {
            let block = |conditions| {
                first_block.take().map_or_else(|| ambient.block(signs, conditions, observer), Ok)
            };
            let block = conditions.map(block).transpose()?;
            let (basis, ordinary) = match block.as_ref().map(Block::basis) {
                Some(basis) => (basis.clone(), ambient.module_of(signs, &basis, observer)?),
                None => ambient.residual_module(signs, observer)?,
            };
            residuals.push(ResidualSigns { signs, basis, block, ordinary });
        }
        let ResidualSigns { signs, ordinary, .. } = &residuals[0];
        let (splitting, found) = Search::run(space, ordinary, signs.copies())?;
        let lettered =
            selection.as_ref().map(|known| known.positions(ordinary, &found)).transpose()?;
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
        let old_forms =
            OldForms::new(space, ambient, conditions, cuspidal_rank(ordinary, *signs), observer)?;
        let wanted = &request.families;
        Ok(Self {
            space,
            position,
            wanted,
            ambient,
            residuals,
            splitting,
            families,
            old_forms,
            conditions: conditions.map(<[_]>::to_vec),
            lettered,
        })
    }

    /// Of the basis of some signs, in the weight `exponent` + 2 of the class.
    pub(super) fn checkpoint(&self, signs: Signs, exponent: u64) -> Checkpoint {
        let whole = Checkpoint::new(self.space, self.position, signs, exponent);
        if self.wanted.is_empty() { whole } else { whole.of_families(self.wanted) }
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
    let level = Level::shared(request.space.p(), request.space.level());
    with_chi_parts_of_level(request, &level, observer, work)
}

/// The same on the symbols of a level that may hold a higher power of p.
pub(super) fn with_chi_parts_of_level<T>(
    request: &Request,
    level: &Level,
    observer: &dyn Observer,
    work: impl FnOnce(&[ChiPart<'_>]) -> Result<T>,
) -> Result<T> {
    let space = &request.space;
    let characters = Nebentypus::all(space.orbit().character(), space.p());
    let ambients: Vec<_> = characters
        .iter()
        .map(|each| AmbientSpace::new(level, each, space.weight_class()))
        .collect();
    let mut chi_parts = Vec::new();
    if request.families.is_empty() {
        for (position, ambient) in ambients.iter().enumerate() {
            chi_parts.push(ChiPart::new(request, position, ambient, None, observer)?);
        }
    } else {
        let signs = signs_needed(request)[0];
        let selections = select(space, &request.families, &ambients, signs, observer)?;
        for (position, selection) in
            selections.into_iter().enumerate().filter(|each| each.1.is_some())
        {
            chi_parts.push(ChiPart::new(
                request,
                position,
                &ambients[position],
                selection,
                observer,
            )?);
        }
    }
    work(&chi_parts)
}

/// A family, as the positions of its χ-part and of itself in that.
pub(super) type Address = (usize, usize);

/// The families whose letters are known, in their order: the position of each in the space, and
/// its address.
pub(super) fn lettered(chi_parts: &[ChiPart<'_>]) -> Result<(Vec<usize>, Vec<Address>)> {
    let (mut known, mut addresses) = (Vec::new(), Vec::new());
    for (part, chi_part) in chi_parts.iter().enumerate() {
        match &chi_part.lettered {
            Some(own) => known.extend(own.iter().map(|&(position, at)| (position, (part, at)))),
            None => addresses.extend((0..chi_part.families.len()).map(|at| (part, at))),
        }
    }
    let family = |&(part, at): &Address| {
        (chi_parts[part].residual_module(), &chi_parts[part].families[at].residual)
    };
    let order =
        order::sorted(chi_parts[0].space, &addresses.iter().map(family).collect::<Vec<_>>())?;
    known.extend(order.into_iter().map(|at| addresses[at]).enumerate());
    known.sort_unstable();
    Ok(known.into_iter().unzip())
}

/// The ranks of a space, for which no family is needed.
pub(super) fn space_ranks(space: &Space, observer: &dyn Observer) -> Result<Ranks> {
    let level = Level::shared(space.p(), space.level());
    let ranks = |each: &Nebentypus| {
        old_forms::ranks(space, &AmbientSpace::new(&level, each, space.weight_class()), observer)
    };
    let [cuspidal, eisenstein, new] =
        remembered(observer, &format!("ranks of {}", space.label()), || {
            let characters = Nebentypus::all(space.orbit().character(), space.p());
            let sum: Ranks = characters.iter().map(ranks).sum::<Result<_>>()?;
            Ok([sum.cuspidal, sum.eisenstein, sum.new])
        })?;
    Ok(Ranks { cuspidal, eisenstein, new })
}
