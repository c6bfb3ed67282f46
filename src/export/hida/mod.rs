//! A space or a family as a document.

mod beyond_series;
mod claims;
mod eigenform;
mod family;
mod fibre;
mod hecke_algebra;
mod variable;

pub use eigenform::{eigenform, list_eigenforms};
pub use family::family;
pub(super) use variable::l_series_symbol;
pub use variable::{Style, Variable};

use super::classical::character;
use super::document::LaterTerms;
use super::{Cell, Document, Expression, Grid};
use crate::hida::{Family, HeckePolynomial, Part, Results, Space};
use crate::padic::class_count;

pub fn space(space: &Space, results: &Results, style: &Style) -> Document {
    let (label, ranks) = (space.label(), results.ranks);
    let mut document = Document::new(&label, Some(space.p()));
    document.heading(format!("Space {label}"));
    document.note(format!(
        "{} The space has rank {}. Its cuspidal part has rank {}, its new part {}, \
         and its Eisenstein part {}.",
        describe(space),
        ranks.of(Part::Full),
        ranks.cuspidal,
        ranks.new,
        ranks.eisenstein,
    ));
    introduce_variables(&mut document, space, style);
    document.heading("Families");
    document.table("families", rank_table(space, results.families.iter()));
    if !results.is_whole {
        document.note("Only these families are stored. Add --compute to compute the whole space.");
    }
    hecke_algebra::table(&mut document, space, &results.families);
    let shown = |f: &&HeckePolynomial| style.all || (f.ell == space.p() && f.part != Part::Full);
    polynomials(&mut document, space, results.polynomials.iter().filter(shown), style);
    document
}

fn introduce_variables(document: &mut Document, space: &Space, style: &Style) {
    document.note(style.legend(space.p()));
    if let Some(weight) = style.weight {
        fibre::describe(document, space, weight);
    }
}

/// An L-series is integral, and for p = 2 it is even.
fn later_terms_of_l_series(space: &Space) -> LaterTerms {
    LaterTerms::AtLeast((space.p() == 2).into())
}

fn describe(space: &Space) -> String {
    let (p, level, character) = (space.p(), space.level(), character(space.orbit()));
    let (class, period) = (space.weight_class(), class_count(p));
    format!("p = {p}, tame level {level}, weights {class} modulo {period}, {character}.")
}

fn rank_table<'a>(space: &Space, families: impl Iterator<Item = &'a Family>) -> Grid {
    let row = |family: &Family| {
        let ranks = family.ranks;
        let numbers = [
            family.residue_degree,
            ranks.of(Part::Full),
            ranks.cuspidal,
            ranks.eisenstein,
            ranks.new,
        ];
        let label = space.family_label(family.position);
        [label.into()].into_iter().chain(numbers.map(Cell::from)).collect()
    };
    let columns =
        ["label", "residue_degree", "rank", "cuspidal_rank", "eisenstein_rank", "new_rank"];
    Grid::new(&columns, families.map(row))
}

/// `T_{2}`, or `U_{2}` for a prime that divides Np.
fn operator(space: &Space, ell: u64) -> String {
    let letter = if (space.level() * space.p()).is_multiple_of(ell) { 'U' } else { 'T' };
    format!("{letter}_{{{ell}}}")
}

/// Those of parts of rank 0 are left out.
fn polynomials<'a>(
    document: &mut Document,
    space: &Space,
    all: impl Iterator<Item = &'a HeckePolynomial>,
    style: &Style,
) {
    for (position, polynomial) in all.filter(|f| f.coefficients.len() > 1).enumerate() {
        if position == 0 {
            document.heading("Characteristic polynomials");
        }
        let (part, ell) = (polynomial.part.name(), polynomial.ell);
        let lower = &polynomial.coefficients[..polynomial.coefficients.len() - 1];
        let coefficients = lower.iter().map(|c| style.series(c)).chain([Expression::exact(1)]);
        document.value(
            format!("charpoly_{part}_{ell}"),
            format!("\\det(x - {} | \\mathrm{{{part}}})", operator(space, ell)),
            Expression::Polynomial("x", coefficients.collect()),
        );
    }
}
