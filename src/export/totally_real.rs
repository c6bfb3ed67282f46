//! An L-function of a totally real field as a document.

use super::hida::{Style, Variable};
use super::{Document, Expression, Grid};
use crate::flint::Integer;
use crate::padic::{Approximation, Series, gamma};
use crate::totally_real::{Derivative, ExactValue, Field, PadicSeries, Psi};

/// Starts a document. It can hold the p-adic numbers of one prime.
pub fn function(label: &str, field: &Field, psi: &Psi, p: Option<u64>) -> Document {
    let mut document = Document::new(label, p);
    document.heading(format!("L-function {label}"));
    document.note(format!("Field {field}, of degree {}. Character {psi}.", field.degree()));
    document
}

pub fn values(document: &mut Document, values: &[ExactValue]) {
    let Some(first) = values.first() else { return };
    document.heading("Exact values L(psi, 1 - k)");
    if values.iter().any(|value| value.rational().is_none()) {
        document.note(format!("z = exp(2 pi i / {}).", first.order));
    }
    for value in values {
        let in_z = || value.coordinates.iter().cloned().map(Expression::Exact).collect();
        document.value(
            format!("value_{}", value.weight),
            format!("L(\\psi, {})", 1 - value.weight as i64),
            value
                .rational()
                .cloned()
                .map_or_else(|| Expression::Polynomial("z", in_z()), Expression::Exact),
        );
    }
}

/// A line for each of several series, by its label.
pub fn overview(document: &mut Document, all: &[(String, PadicSeries)]) {
    let row = |(label, series): &(String, PadicSeries)| {
        vec![
            label.as_str().into(),
            series.p().into(),
            series.weight_class.into(),
            series.precision().into(),
            series.pole.into(),
            series.lambda().into(),
        ]
    };
    document.heading("p-adic L-functions");
    document.table(
        "series",
        Grid::new(&["label", "p", "weight_class", "prec", "pole", "lambda"], all.iter().map(row)),
    );
}

pub fn series(
    document: &mut Document,
    series: &PadicSeries,
    derivative: Option<&Derivative>,
    style: &Style,
) {
    let (p, gamma, precision) =
        (series.p(), gamma(series.p()), style.precision.min(series.precision()));
    let padic = |value: &Integer, digits: u32| {
        let precision = digits.min(style.precision);
        Expression::from(Approximation {
            value: value.modulo(&Integer::power(p, precision)),
            precision,
        })
    };
    let in_z = |mut coordinates: Vec<Expression>| match coordinates.len() {
        1 => coordinates.remove(0),
        _ => Expression::Polynomial("z", coordinates),
    };
    let number = |all: &[Integer], digits| in_z(all.iter().map(|x| padic(x, digits)).collect());
    document.heading(format!("{p}-adic L-function, weight class {}", series.weight_class));
    let owner = match series.pole {
        0 => "this L-function",
        _ => "this L-function times the factor that clears its poles",
    };
    let lambda = match series.lambda() {
        Some(lambda) => format!("As a series in T, {owner} has lambda = {lambda}."),
        None => format!("The stored digits do not show the lambda of {owner}."),
    };
    document.note(format!("T = {gamma}^s - 1, and the weight k is at s = 1 - k. {lambda}"));
    document.facts(
        "invariants",
        &["pole", "lambda"],
        [vec![series.pole.into(), series.lambda().into()]],
    );
    match (series.pole, style.weight) {
        (0, _) | (_, Some(_)) => {}
        (1, _) => document.note(format!(
            "The L-function has a pole, so the series below is (T - {}) times it.",
            gamma - 1
        )),
        (q, _) => document.note(format!(
            "The L-function has poles, so the series below is ((1 + T)^{q} - {gamma}^{q}) times it."
        )),
    }
    if series.order > 2 {
        document.note(format!("z is exp(2 pi i / {}), which is a root of g.", series.order));
        let terms = series.zeta_polynomial.coefficients().iter().map(|c| padic(c, precision));
        document.value("g", "g", Expression::Polynomial("z", terms.collect()));
    }
    let expanded = |each: &Series| style.in_one_variable(&each.truncated(precision), "T", "s");
    match style.weight {
        Some(k) => match series.value_at(k, precision) {
            Some(value) => {
                let symbol = format!("L({})", 1 - i128::from(k));
                document.value("L", symbol, in_z(value.iter().map(Expression::from).collect()));
            }
            None => document.note(format!(
                "In weight {k} the factor that clears the poles vanishes to the stored precision, \
                 so the digits give no value."
            )),
        },
        None => {
            let variable = if style.variable == Variable::W { "T" } else { "s" };
            if let [only] = &series.coordinates[..] {
                document.value("L", format!("L({variable})"), expanded(only));
            } else {
                document.note("L is the sum of the L_i z^i.");
                for (i, each) in series.coordinates.iter().enumerate() {
                    document.value(
                        format!("L_{i}"),
                        format!("L_{{{i}}}({variable})"),
                        expanded(each),
                    );
                }
            }
        }
    }
    if let Some(Derivative { coordinates, precision, .. }) = derivative {
        document.note("The L-function vanishes at s = 0, and this is its derivative in s.");
        document.value("derivative", "L'(0)", number(coordinates, *precision));
    }
    for (position, zero) in (1..).zip(series.simple_zeros()) {
        if position == 1 {
            document.heading("Simple zeros");
        }
        document.value(
            format!("T_{position}"),
            format!("T_{{{position}}}"),
            number(&zero.coordinates, zero.precision),
        );
        if let Some(k) = zero.weight(p) {
            document.value(
                format!("k_{position}"),
                format!("k_{{{position}}}"),
                padic(&k.value, k.precision),
            );
        }
    }
}
