//! The ordinary symbols of one χ-part in any weight k ≥ 2.
//!
//! Outside the weight class k₀ they have the character χω^(k₀ − k). Matrices then act modulo p as
//! they do in the class, so all that was found modulo p serves here too.

use crate::hida::EigenformRequest;
use crate::hida::chi_part::{ChiPart, ResidualSigns};
use crate::hida::failure::Attempt;
use crate::hida::families::splitting::Localisation;
use crate::hida::ordinary::basis;
use crate::hida::ordinary::checkpoint::Checkpoint;
use crate::hida::ordinary::module::OrdinaryModule;
use crate::padic::Ring;
use crate::symbols::{Action, Moments, Translator};
use crate::work::{Observer, Result, ensure};

pub struct Fibre<'a> {
    pub request: &'a EigenformRequest,
    pub chi_part: &'a ChiPart<'a>,
    pub observer: &'a dyn Observer,
    /// The ordinary basis of each of the χ-part's signs, to the digits that it has so far.
    bases: Vec<Moments>,
}

impl<'a> Fibre<'a> {
    pub fn new(
        request: &'a EigenformRequest,
        chi_part: &'a ChiPart<'a>,
        observer: &'a dyn Observer,
    ) -> Self {
        let mut fibre = Self { request, chi_part, observer, bases: Vec::new() };
        for residual in &chi_part.residuals {
            fibre.bases.push(match fibre.checkpoint(residual) {
                Some(checkpoint) => checkpoint.load(observer, &residual.basis),
                None => Moments::new(residual.basis.basis().transpose()),
            });
        }
        fibre
    }

    /// In the weight class, where the families' own stages keep and use the same bases.
    fn checkpoint(&self, residual: &ResidualSigns<'_>) -> Option<Checkpoint> {
        (self.request.teichmuller_power() == 0)
            .then(|| self.chi_part.checkpoint(residual.signs, self.request.weight - 2))
    }

    fn action(&self, precision: u32) -> Action<'a> {
        let ring = Ring::new(self.request.space.p(), precision);
        Action::new(self.chi_part.ambient.nebentypus, self.request.weight - 2, ring)
            .times_teichmuller(self.request.teichmuller_power())
    }

    fn translator(&self, signs: usize, action: Action<'a>) -> Translator<'a> {
        let level = self.chi_part.ambient.level.signed(self.chi_part.residuals[signs].signs);
        Translator::new(&level.domain, action)
    }

    fn lifted(
        &self,
        signs: usize,
        translator: &Translator<'_>,
        start: &Moments,
    ) -> Result<Moments> {
        let residual = &self.chi_part.residuals[signs];
        let level = self.chi_part.ambient.level.signed(residual.signs);
        residual.lift(level, translator, self.observer, start)
    }

    /// Brings the bases to at least `precision` digits.
    pub fn lift(&mut self, precision: u32) -> Result<()> {
        for (signs, residual) in self.chi_part.residuals.iter().enumerate() {
            if self.bases[signs].precision() < precision {
                let translator = self.translator(signs, self.action(precision));
                self.bases[signs] = self.lifted(signs, &translator, &self.bases[signs])?;
                if let Some(checkpoint) = self.checkpoint(residual) {
                    checkpoint.save(self.observer, &self.bases[signs]);
                }
            }
        }
        Ok(())
    }

    /// Calls `work` on the ordinary module of the χ-part's signs number `signs`, to at most the
    /// digits that are lifted. Its coordinates are the same at every precision.
    pub fn with_module<T>(
        &self,
        signs: usize,
        precision: u32,
        work: impl FnOnce(&OrdinaryModule<'_>) -> Attempt<T>,
    ) -> Attempt<T> {
        assert!(precision <= self.bases[signs].precision(), "the basis has too few digits");
        let translator = self.translator(signs, self.action(precision));
        self.on_basis(signs, &translator, &self.bases[signs].with_precision(precision), work)
    }

    /// The same for the first signs, in the weight that is (p − 1) p^`closeness` higher, or
    /// 2 · 2^`closeness` for p = 2.
    pub fn with_neighbour<T>(
        &self,
        precision: u32,
        closeness: u32,
        work: impl FnOnce(&OrdinaryModule<'_>) -> Attempt<T>,
    ) -> Attempt<T> {
        let translator = self.translator(0, self.action(precision).in_nearby_weight(closeness));
        let basis = self.lifted(0, &translator, &self.bases[0].with_precision(closeness + 1))?;
        self.on_basis(0, &translator, &basis, work)
    }

    fn on_basis<T>(
        &self,
        signs: usize,
        translator: &Translator<'_>,
        basis: &Moments,
        work: impl FnOnce(&OrdinaryModule<'_>) -> Attempt<T>,
    ) -> Attempt<T> {
        let ChiPart { ambient, residuals, .. } = self.chi_part;
        let symbols =
            basis::symbols(ambient.level.signed(residuals[signs].signs), translator, basis)?;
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
