//! The modular symbols of one level and one p-adic character, in which the ordinary modules of all
//! weights and signs lie.

use super::basis::{self, Iteration};
use super::level::{Level, Signs};
use super::module::OrdinaryModule;
use crate::padic::{Echelon, Ring};
use crate::symbols::{Action, BoundaryCusps, Moments, Nebentypus, Translator};
use crate::work::{Observer, Result};

/// A level with a character.
pub struct AmbientSpace<'a> {
    pub level: &'a Level,
    pub nebentypus: &'a Nebentypus,
    pub cusps: BoundaryCusps,
    /// In the first weight of the class, modulo p.
    residual: Translator<'a>,
}

impl<'a> AmbientSpace<'a> {
    pub fn new(level: &'a Level, nebentypus: &'a Nebentypus, weight_class: u64) -> Self {
        let action = Action::new(nebentypus, weight_class - 2, Ring::new(level.p, 1));
        let cusps = BoundaryCusps::new(&level.domain, nebentypus, level.p);
        Self { level, nebentypus, cusps, residual: Translator::new(&level.domain, action) }
    }

    /// The module that some ordinary symbols span with the boundary symbols.
    pub fn module<'b>(
        &'b self,
        translator: &'b Translator<'b>,
        symbols: &Moments,
        observer: &'b dyn Observer,
    ) -> Result<OrdinaryModule<'b>> {
        OrdinaryModule::new(
            self.level,
            translator,
            symbols,
            &self.cusps.symbols(&translator.action),
            observer,
        )
    }

    /// A basis of the ordinary part modulo p, and the module of its symbols.
    pub fn residual_module(
        &'a self,
        signs: Signs,
        observer: &'a dyn Observer,
    ) -> Result<(Echelon, OrdinaryModule<'a>)> {
        let level = self.level.signed(signs);
        let translator = Translator::new(&level.domain, self.residual.action.clone());
        let basis = Iteration::new(level, &translator, observer).residual_basis()?;
        let moments = Moments::new(basis.basis().transpose());
        let symbols = basis::symbols(level, &translator, &moments)?;
        Ok((basis, self.module(&self.residual, &symbols, observer)?))
    }
}

/// The cuspidal rank of an ordinary module.
pub fn cuspidal_rank(ordinary: &OrdinaryModule<'_>, signs: Signs) -> usize {
    (ordinary.rank() - ordinary.boundary.rank()) / signs.copies()
}
