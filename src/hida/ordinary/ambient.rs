//! The modular symbols of one level and one p-adic character, in which the ordinary modules of all
//! weights and signs lie.

use super::basis::{self, Iteration};
use super::level::{Level, Signs};
use super::module::Sheet;
use crate::padic::{Echelon, Ring};
use crate::symbols::{Action, BoundaryCusps, Moments, Nebentypus, Translator};
use crate::work::{Observer, Result};

/// A level with a character.
pub struct Setting<'a> {
    pub level: &'a Level,
    pub nebentypus: &'a Nebentypus,
    pub cusps: BoundaryCusps,
    /// In the first weight of the class, modulo p.
    residual: Translator<'a>,
}

impl<'a> Setting<'a> {
    pub fn new(level: &'a Level, nebentypus: &'a Nebentypus, weight_class: u64) -> Self {
        let action = Action::new(nebentypus, weight_class - 2, Ring::new(level.p, 1));
        let cusps = BoundaryCusps::new(&level.domain, nebentypus, level.p);
        Self { level, nebentypus, cusps, residual: Translator::new(&level.domain, action) }
    }

    /// The sheet of some ordinary symbols.
    pub fn sheet<'b>(
        &'b self,
        translator: &'b Translator<'b>,
        symbols: &Moments,
        observer: &'b dyn Observer,
    ) -> Result<Sheet<'b>> {
        Sheet::new(
            self.level,
            translator,
            symbols,
            &self.cusps.symbols(&translator.action),
            observer,
        )
    }

    /// The ordinary part modulo p, and its sheet.
    pub fn residual_sheet(
        &'a self,
        signs: Signs,
        observer: &'a dyn Observer,
    ) -> Result<(Echelon, Sheet<'a>)> {
        let level = self.level.signed(signs);
        let translator = Translator::new(&level.domain, self.residual.action.clone());
        let basis = Iteration::new(level, &translator, observer).residual_basis()?;
        let ordinary = Moments::new(basis.basis().transpose());
        let symbols = basis::symbols(level, &translator, &ordinary)?;
        Ok((basis, self.sheet(&self.residual, &symbols, observer)?))
    }
}

/// The cuspidal rank of a sheet.
pub fn cuspidal_rank(sheet: &Sheet<'_>, signs: Signs) -> usize {
    (sheet.rank() - sheet.boundary.rank()) / signs.copies()
}
