//! From records to results.

use super::encode::{NO_ZERO, OVERCONVERGENT, SERIES_ALONE};
use super::tables::{DERIVATIVES, FUNCTIONS, SERIES, VALUES};
use super::{Stage, parse_series};
use crate::flint::{Integer, Polynomial};
use crate::padic::Series;
use crate::store::record::Row;
use crate::store::{Error, Record, Result};
use crate::totally_real::{Derivative, ExactValue, Field, Method, PadicSeries, Psi};

/// What one target holds.
pub struct Stored {
    pub name: String,
    pub field: Field,
    pub psi: Psi,
    pub values: Vec<ExactValue>,
    pub series: Option<PadicSeries>,
    /// If it was asked for: its precision, and `None` where there is no zero.
    pub derivative: Option<(u32, Option<Derivative>)>,
}

pub fn decode(records: &[Record]) -> Result<Stored> {
    let first = records.iter().flat_map(|record| &record.rows).next();
    let first = first.ok_or(Error::Damaged("a result has no rows".into()))?;
    let mut stored = Stored {
        name: first.get("name")?,
        field: first.get("field")?,
        psi: serde_json::from_str(first.text("psi")?).map_err(|_| first.damaged("psi"))?,
        values: Vec::new(),
        series: None,
        derivative: None,
    };
    for Record { header, rows, .. } in records {
        let [row] = rows.as_slice() else {
            return Err(Error::Damaged(format!("{header} has no row")));
        };
        let series_of = header.target.label.split_once(':').and_then(|(_, at)| parse_series(at));
        let stage = Stage::of(&header.item);
        let table = match stage {
            Some(Stage::Definition) => &FUNCTIONS,
            Some(Stage::Value(_)) => &VALUES,
            Some(Stage::Series) => &SERIES,
            Some(Stage::Derivative) => &DERIVATIVES,
            None => continue,
        };
        let is_exact = matches!(stage, Some(Stage::Definition | Stage::Value(_)));
        let p = series_of.map(|(p, _)| p);
        if row.table != table || p != (!is_exact).then_some(header.p) {
            return Err(Error::Damaged(format!("{header} has a wrong stage or prime")));
        }
        match stage {
            Some(Stage::Definition) | None => {}
            Some(Stage::Value(_)) => stored.values.push(value(row)?),
            Some(Stage::Series) => stored.series = Some(series(row, header.p, &stored.field)?),
            Some(Stage::Derivative) => stored.derivative = Some(derivative(row, header.p)?),
        }
    }
    Ok(stored)
}

fn method(row: &Row) -> Result<Method> {
    let (name, all) = (row.text("method")?, [Method::Cones, Method::DiagonalRestriction]);
    all.into_iter().find(|method| method.name() == name).ok_or_else(|| row.damaged("method"))
}

fn value(row: &Row) -> Result<ExactValue> {
    let texts: Option<Vec<String>> = serde_json::from_str(row.text("coordinates")?).ok();
    let coordinates = texts.and_then(|texts| texts.iter().map(|text| text.parse().ok()).collect());
    Ok(ExactValue {
        weight: row.get("weight")?,
        order: row.get("char_order")?,
        coordinates: coordinates.ok_or_else(|| row.damaged("coordinates"))?,
        method: method(row)?,
    })
}

fn series(row: &Row, p: u64, field: &Field) -> Result<PadicSeries> {
    let (coordinates, precision): (Vec<Series>, u32) =
        (row.json("coordinates", p)?, row.get("prec")?);
    if coordinates.is_empty() || coordinates.iter().any(|series| series.precision() != precision) {
        return Err(row.damaged("coordinates"));
    }
    Ok(PadicSeries {
        weight_class: row.get("weight_class")?,
        degree: field.degree(),
        order: row.get::<std::num::NonZero<u32>>("char_order")?.get(),
        zeta_polynomial: Polynomial::new(&row.json::<Vec<Integer>>("zeta_polynomial", p)?),
        pole: row.get("pole")?,
        coordinates,
        method: method(row)?,
    })
}

fn derivative(row: &Row, p: u64) -> Result<(u32, Option<Derivative>)> {
    let (precision, is_overconvergent) = (row.get("prec")?, row.text("status")? == OVERCONVERGENT);
    let coordinates = row.optional::<String>("coordinates")?.map(|_| row.json("coordinates", p));
    let statuses =
        if coordinates.is_some() { &[OVERCONVERGENT, SERIES_ALONE][..] } else { &[NO_ZERO] };
    if !statuses.contains(&row.text("status")?) {
        return Err(row.damaged("status"));
    }
    let derivative = |coordinates| Derivative { coordinates, precision, is_overconvergent };
    Ok((precision, coordinates.transpose()?.map(derivative)))
}
