//! From the results of a classical space to records, and back.

use super::tables::*;
use super::{KIND, Stage};
use crate::classical::{ExactNewform, HeckePolynomials, Part, Results, Space, Traces};
use crate::flint::{Fraction, Integer, Polynomial};
use crate::padic::{Slope, slopes};
use crate::store::record::{Row, Table, row};
use crate::store::series::Json;
use crate::store::{Header, Record, Result, TargetId};

fn record(space: &Space, stage: Stage, q_terms: u32, rows: Vec<Row>) -> Record {
    let target = TargetId::new(KIND, space.to_string());
    Record::new(Header { target, item: stage.item(), grade: stage.grade(q_terms), p: 0 }, rows)
}

pub fn dimensions(space: &Space) -> Record {
    let (orbit, character) = (space.orbit(), space.orbit().character());
    let [full, cuspidal, new] = Part::ALL.map(|part| space.rational_dimension(part));
    let row = row!(
        DIMENSIONS,
        space.to_string(),
        space.level(),
        space.weight(),
        orbit.letters(),
        character.order(),
        character.conrey_index(),
        full,
        cuspidal,
        new,
    );
    record(space, Stage::Dimensions, 0, vec![row])
}

/// What is not proved is NULL, since it is not disproved either.
pub fn maeda(space: &Space, proved: bool) -> Record {
    record(space, Stage::Maeda, 0, vec![row!(MAEDA, space.to_string(), proved.then_some(true))])
}

pub fn polynomials(space: &Space, ell: u64, polynomials: &HeckePolynomials) -> Record {
    let (label, mut rows) = (&space.to_string()[..], Vec::new());
    for part in Part::ALL {
        let polynomial = polynomials.on(part);
        let coefficients = polynomial.coefficients().to_vec().to_json();
        rows.push(row!(POLYNOMIALS, label, part.name(), ell, coefficients));
        for (position, (slope, count)) in (1_u64..).zip(slopes(polynomial, ell)) {
            let (top, bottom) = match slope {
                Slope::Finite { numerator, denominator } => (Some(numerator), Some(denominator)),
                Slope::Infinite => (None, None),
            };
            let text = slope.to_string();
            rows.push(row!(SLOPES, label, part.name(), ell, position, text, count, top, bottom));
        }
    }
    record(space, Stage::Polynomials(ell), 0, rows)
}

pub fn newforms(space: &Space, forms: &[Traces], q_terms: u32) -> Record {
    let row = |Traces { label, dimension, traces }: &Traces| {
        row!(NEWFORMS, &label[..], space.to_string(), *dimension, traces.to_json())
    };
    record(space, Stage::Newforms, q_terms, forms.iter().map(row).collect())
}

pub fn fields(space: &Space, forms: &[(String, ExactNewform)], q_terms: u32) -> Record {
    let row = |(label, exact): &(String, ExactNewform)| {
        let polynomial = exact.polynomial.coefficients().to_vec().to_json();
        row!(FIELDS, &label[..], polynomial, exact.coefficients.to_json())
    };
    record(space, Stage::Fields, q_terms, forms.iter().map(row).collect())
}

/// What some records of one space hold.
pub fn decode(records: &[Record]) -> Result<Results> {
    let mut results = Results::default();
    for record in records {
        let rows =
            |table: &'static Table| record.rows.iter().filter(|r| r.table.name == table.name);
        match Stage::of(&record.header.item) {
            Some(Stage::Maeda) => {
                results.maeda = rows(&MAEDA).any(|row| *row.cell("maeda") == true.into());
            }
            Some(Stage::Polynomials(ell)) => {
                let on = |part: Part| {
                    let row =
                        rows(&POLYNOMIALS).find(|row| *row.cell("part") == part.name().into());
                    let missing = || format!("{} lacks a part", record.header);
                    monic(
                        row.ok_or_else(|| crate::store::Error::Damaged(missing()))?,
                        "coefficients",
                    )
                };
                let parts = [on(Part::Full)?, on(Part::Cuspidal)?, on(Part::New)?];
                results.polynomials.push((ell, HeckePolynomials::new(parts)));
            }
            Some(Stage::Newforms) => {
                results.newforms = Some(rows(&NEWFORMS).map(traces).collect::<Result<_>>()?);
            }
            Some(Stage::Fields) => {
                results.fields = Some(rows(&FIELDS).map(exact).collect::<Result<_>>()?);
            }
            Some(Stage::Dimensions) | None => {}
        }
    }
    Ok(results)
}

fn monic(row: &Row, column: &str) -> Result<Polynomial> {
    let polynomial = Polynomial::new(&row.json::<Vec<Integer>>(column, 0)?);
    polynomial.is_monic().then_some(polynomial).ok_or_else(|| row.damaged(column))
}

fn traces(row: &Row) -> Result<Traces> {
    Ok(Traces {
        label: row.get("label")?,
        dimension: row.get("dim")?,
        traces: row.json("traces", 0)?,
    })
}

fn exact(row: &Row) -> Result<(String, ExactNewform)> {
    let polynomial = monic(row, "polynomial")?;
    let coefficients: Vec<Vec<Fraction>> = row.json("coefficients", 0)?;
    if coefficients.iter().any(|coordinates| coordinates.len() != polynomial.degree()) {
        return Err(row.damaged("coefficients"));
    }
    Ok((row.get("newform")?, ExactNewform { polynomial, coefficients }))
}
