//! A family's λ at any depth, and its L-vectors.

use super::Style;
use crate::export::{Cell, Document, Expression, Grid};
use crate::hida::{Family, FamilyIwasawa, LVector, Space};
use crate::padic::{Approximation, LocalFactor, Ring};

/// People get the table only where it says more than that of the L-series.
pub fn lambdas(document: &mut Document, space: &Space, family: &Family) {
    let row = |each: &FamilyIwasawa| -> Vec<Cell> {
        vec![each.branch.into(), each.twist.into(), each.lambda.into(), each.proved.into()]
    };
    let (columns, rows) = (["branch", "twist", "lambda", "proved"], family.iwasawa.iter().map(row));
    let is_news = |each: &FamilyIwasawa| match family.series((each.branch, each.twist)) {
        Some(series) => series.lambda.is_none() && !series.coordinates.is_empty(),
        None => true,
    };
    if !family.iwasawa.iter().any(is_news) {
        return document.facts("family_iwasawa", &columns, rows);
    }
    let mut note = String::from(match space.p() {
        2 => "For p = 2 the series is even. The next table has lambda of half of it, at any depth.",
        _ => "The stored terms do not show every lambda. The next table has it at any depth.",
    });
    let without = |proved| {
        let mut all = family.iwasawa.iter().filter(|each| is_news(each));
        all.any(|each| each.lambda.is_none() && each.proved == proved)
    };
    if without(true) {
        note += " Where proved is 1 and lambda is empty, there is none: that series vanishes modulo \
                 the maximal ideal, since its symbol is congruent to a boundary symbol.";
    }
    if without(false) {
        note += " Where proved is 0, no term was found, and a deeper one may exist.";
    }
    document.note(note);
    document.table("family_iwasawa", Grid::new(&columns, rows));
}

pub fn l_vectors(document: &mut Document, space: &Space, family: &Family, style: &Style) {
    let Some(first) = family.l_vectors.first() else { return };
    document.heading("L-vectors");
    document.note(format!(
        "Where the status is not ok, the family has a vector of series in place of one. Take all \
         its symbols of {}, the Eisenstein ones too. [r] marks the series of the symbol whose total \
         measure is 1 on the path from r to infinity, and 0 on the other paths that are named. The \
         series of any symbol is the sum of these, each times the symbol's total measure on its path.",
        if space.p() == 2 { "both signs" } else { "the sign" },
    ));
    root_of_unity(document, space, first, style);
    let rows = family.l_vectors.iter().flat_map(|vector| {
        let row =
            |path: &String| vec![vector.branch.into(), vector.twist.into(), path.as_str().into()];
        vector.paths.iter().map(row)
    });
    document.facts("l_vector_paths", &["branch", "twist", "path"], rows);
    for LVector { branch, twist, paths, coordinates, .. } in &family.l_vectors {
        let (name, symbol) = style.l_series_names(*branch, *twist);
        for (path, by_power) in paths.iter().zip(coordinates) {
            let name = format!("{name}_from_{}", path.replace('/', "_"));
            for (power, series) in by_power.iter().enumerate() {
                let (name, mark) = match by_power.len() {
                    1 => (name.clone(), path.clone()),
                    _ => (format!("{name}_z{power}"), format!("{path}, z^{{{power}}}")),
                };
                document.value(
                    name,
                    format!("{symbol}[{mark}]"),
                    style.two_variable_series(series),
                );
            }
        }
    }
}

/// Says which p-adic character the family has, unless the character's values are rational.
fn root_of_unity(document: &mut Document, space: &Space, vector: &LVector, style: &Style) {
    let (p, character) = (space.p(), space.orbit().character());
    let is_own = |each: &LocalFactor| each.residual.coefficients() == vector.zeta_polynomial;
    let factor = LocalFactor::all(p, character.order()).into_iter().find(is_own);
    let Some(factor) = factor.filter(|_| character.order() > 2) else { return };
    let marks = if factor.degree() > 1 { " [r, z^u] marks the coordinate on z^u." } else { "" };
    document.note(format!(
        "The symbols have the character with Conrey label {}.{}, whose values are powers of \
         z = e(1/{}). At this family's prime above {p}, z is a root of g.{marks}",
        space.level(),
        character.conrey_index(),
        character.order(),
    ));
    let precision = vector.coordinates[0][0].precision().min(style.precision);
    let [minimal, _] = factor.factorisation(Ring::new(p, precision));
    let lower = minimal.coefficients()[..factor.degree()].iter().cloned();
    let lower = lower.map(|value| Expression::from(Approximation { value, precision }));
    let terms = lower.chain([Expression::exact(1)]).collect();
    document.value("g", "g", Expression::Polynomial("x", terms));
}
