//! The ordinary symbols of one χ-part in any weight k ≥ 2.
//!
//! Outside the weight class k₀ they have the character χω^(k₀ − k). Matrices then act modulo p as
//! they do in the class, so all that was found modulo p serves here too.
//!
//! The classical moments give every Hecke operator, so they alone carry the guard digits. The others
//! are lifted only when an L-series or a derivative in the weight asks for them.

use std::cell::RefCell;

use crate::hida::EigenformRequest;
use crate::hida::chi_part::{ChiPart, ResidualSigns};
use crate::hida::failure::Attempt;
use crate::hida::families::splitting::Localisation;
use crate::hida::ordinary::basis;
use crate::hida::ordinary::checkpoint::Checkpoint;
use crate::hida::ordinary::iteration::Iteration;
use crate::hida::ordinary::level::SignedLevel;
use crate::hida::ordinary::module::OrdinaryModule;
use crate::padic::Ring;
use crate::symbols::{Action, Moments, Shape, Translator};
use crate::work::{Observer, Result, ensure};

/// Which moments the symbols hold.
#[derive(Clone, Copy)]
pub enum Held {
    Classical,
    All,
}

pub struct Fibre<'a> {
    pub request: &'a EigenformRequest,
    pub chi_part: &'a ChiPart<'a>,
    pub observer: &'a dyn Observer,
    /// The ordinary basis of each of the χ-part's signs, by [`Held`], to the digits that it has so far.
    bases: RefCell<Vec<[Moments; 2]>>,
}

impl<'a> Fibre<'a> {
    pub fn new(
        request: &'a EigenformRequest,
        chi_part: &'a ChiPart<'a>,
        observer: &'a dyn Observer,
    ) -> Self {
        let fibre = Self { request, chi_part, observer, bases: RefCell::default() };
        let load = |residual: &ResidualSigns<'_>| {
            [Held::Classical, Held::All].map(|held| match fibre.checkpoint(residual, held) {
                Some(checkpoint) => checkpoint.load(observer, &residual.basis),
                None => Moments::truncated(residual.basis.basis().transpose(), fibre.most(held)),
            })
        };
        fibre.bases.replace(chi_part.residuals.iter().map(load).collect());
        fibre
    }

    fn most(&self, held: Held) -> u32 {
        match held {
            Held::Classical => self.request.weight as u32 - 1,
            Held::All => u32::MAX,
        }
    }

    /// In the weight class, where the families' own stages keep and use the same bases.
    fn checkpoint(&self, residual: &ResidualSigns<'_>, held: Held) -> Option<Checkpoint> {
        let whole = self.chi_part.checkpoint(residual.signs, self.request.weight - 2);
        (self.request.teichmuller_power() == 0).then(|| match held {
            Held::Classical => whole.of_moments(self.most(held)),
            Held::All => whole,
        })
    }

    fn action(&self, held: Held, precision: u32) -> Action<'a> {
        let ring = Ring::new(self.request.space.p(), precision);
        Action::new(self.chi_part.ambient.nebentypus, self.request.weight - 2, ring)
            .times_teichmuller(self.request.teichmuller_power())
            .at_most(self.most(held))
    }

    fn level(&self, signs: usize) -> &'a SignedLevel {
        self.chi_part.ambient.level.signed(self.chi_part.residuals[signs].signs)
    }

    fn translator(&self, signs: usize, action: Action<'a>) -> Translator<'a> {
        Translator::new(&self.level(signs).domain, action)
    }

    fn basis(&self, signs: usize, held: Held, precision: u32) -> Result<Moments> {
        let (residual, bases) = (&self.chi_part.residuals[signs], &mut self.bases.borrow_mut());
        let [classical, all] = &bases[signs];
        let (other, digits) = match held {
            Held::Classical => (all, all.precision()),
            Held::All => (classical, classical.precision().min(classical.most_moments())),
        };
        if digits > bases[signs][held as usize].precision() {
            let better = other.with_precision(digits).with_most_moments(self.most(held));
            bases[signs][held as usize] = better;
        }
        let own = &mut bases[signs][held as usize];
        if own.precision() < precision {
            let translator = self.translator(signs, self.action(held, precision));
            *own = residual.lift(self.level(signs), &translator, self.observer, own)?;
            if let Some(checkpoint) = self.checkpoint(residual, held) {
                checkpoint.save(self.observer, own);
            }
        }
        Ok(own.with_precision(precision))
    }

    /// Calls `work` on the ordinary module of the χ-part's signs number `signs`. Its coordinates are
    /// the same at every precision, and whichever moments are held.
    pub fn with_module<T>(
        &self,
        signs: usize,
        held: Held,
        precision: u32,
        work: impl FnOnce(&OrdinaryModule<'_>) -> Attempt<T>,
    ) -> Attempt<T> {
        let basis = self.basis(signs, held, precision)?;
        let translator = self.translator(signs, self.action(held, precision));
        self.on_basis(signs, &translator, (&basis, u32::MAX), work)
    }

    /// The same for the Hecke operators on the first signs, in the weight that is (p − 1) p^n higher,
    /// or 2 · 2^n for p = 2. `docs/method.md` proves the limit on the precision.
    ///
    /// The classical moments there depend on the others only through a factor p^n. So those others
    /// are taken from this weight, to about half the digits.
    pub fn with_neighbour<T>(
        &self,
        precision: u32,
        n: u32,
        work: impl FnOnce(&OrdinaryModule<'_>) -> Attempt<T>,
    ) -> Attempt<T> {
        let (residual, level) = (&self.chi_part.residuals[0], self.level(0));
        let (p, most) = (self.request.space.p() as u32, self.most(Held::Classical));
        assert!(precision <= 2 * n + if p == 2 { 5 } else { 2 }, "the weights are too far apart");
        let action = self.action(Held::All, precision).in_nearby_weight(n);
        // The coefficient of z^i in (1 + z)^(p^n) is divisible by p^n / i.
        let is_enough = |&moments: &u32| moments - moments.ilog(p) + n >= precision;
        let moments = (1..precision).find(is_enough).filter(|&moments| moments > most);
        let (Some(moments), None) = (moments, &residual.block) else {
            let (translator, start) =
                (self.translator(0, action), self.basis(0, Held::All, n + 1)?);
            let basis = residual.lift(level, &translator, self.observer, &start)?;
            return self.on_basis(0, &translator, (&basis, u32::MAX), work);
        };
        let (classical, all) =
            (self.basis(0, Held::Classical, precision)?, self.basis(0, Held::All, moments)?);
        let there = self.translator(0, action.at_most(moments));
        let up = there.whole_operator(Shape::Exact(most as usize), &level.up);
        let image = Iteration::with_operator(up, &there, self.observer)
            .short_image(&classical.followed_by(&all), most)?;
        let here = self.translator(0, self.action(Held::Classical, precision));
        let iteration = residual.iteration(level, &here, self.observer);
        let moved = iteration.perturbed(&residual.basis, classical, image)?;
        self.on_basis(0, &there, (&moved.followed_by(&all), most), work)
    }

    /// The first `exact` moments of the basis have all their digits.
    fn on_basis<T>(
        &self,
        signs: usize,
        translator: &Translator<'_>,
        (basis, exact): (&Moments, u32),
        work: impl FnOnce(&OrdinaryModule<'_>) -> Attempt<T>,
    ) -> Attempt<T> {
        let ambient = self.chi_part.ambient;
        let symbols = basis::partly_exact_symbols(self.level(signs), translator, basis, exact)?;
        let whole = Translator::new(&ambient.level.domain, translator.action.clone());
        work(&ambient.module(&whole, &symbols, self.observer)?)
    }

    /// The families of one of these modules.
    pub fn localisations(&self, ordinary: &OrdinaryModule<'_>) -> Result<Vec<Localisation>> {
        let ChiPart { splitting, families, residuals, .. } = self.chi_part;
        let localisations = splitting.localisations(ordinary)?;
        for (localisation, family) in localisations.iter().zip(families) {
            let ranks = (localisation.cuspidal.top.rank(), localisation.boundary().rank());
            let planned =
                (family.cuspidal_rank * residuals[0].signs.copies(), family.eisenstein_rank);
            ensure(ranks == planned, "a family has the same ranks in every weight and sign")?;
        }
        Ok(localisations)
    }
}
