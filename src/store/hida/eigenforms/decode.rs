//! From the records of a space back to its eigenforms.

use std::collections::BTreeMap;

use super::stage::EigenformStage;
use super::tables::{EIGENFORMS, L_INVARIANTS, L_SERIES};
use crate::arith::{index_of_letters, letters};
use crate::flint::{Integer, Polynomial};
use crate::hida::{Eigenform, EigenformLSeries, IwasawaInvariants, LocalField};
use crate::padic::{Number, Series};
use crate::store::record::{Row, Table};
use crate::store::{Header, Record, Result};

/// No L-invariant has a denominator beyond the guard digits.
const LARGEST_POLE: u32 = 1000;

/// The eigenforms that some records of one space hold, by family, weight and letter.
pub fn decode<'a>(records: impl IntoIterator<Item = &'a Record> + Clone) -> Result<Vec<Eigenform>> {
    let rows = |table: &'static Table| {
        let all =
            records.clone().into_iter().flat_map(|r| r.rows.iter().map(|row| (&r.header, row)));
        all.filter(move |(_, row)| row.table.name == table.name)
    };
    let mut forms = BTreeMap::new();
    for (header, row) in rows(&EIGENFORMS) {
        forms.insert(row.text("label")?, bare_form(header, row)?);
    }
    for (header, row) in rows(&L_INVARIANTS) {
        let form = forms.get_mut(row.text("eigenform")?).ok_or_else(|| row.damaged("eigenform"))?;
        form.l_invariant = Some(l_invariant(header, row, form.field.degree())?);
    }
    for (header, row) in rows(&L_SERIES) {
        let form = forms.get_mut(row.text("eigenform")?).ok_or_else(|| row.damaged("eigenform"))?;
        form.l_series.push(l_series(header, row, form.field.degree())?);
    }
    let mut forms: Vec<_> = forms.into_values().collect();
    forms.sort_by_key(|form| (form.family, form.weight, form.position));
    Ok(forms)
}

/// Those of the family at `position` in one weight, if they are stored.
pub fn of_family(
    records: &[Record],
    position: usize,
    weight: u64,
) -> Result<Option<Vec<Eigenform>>> {
    let own = EigenformStage::Forms(weight).item().for_part(&letters(position));
    if !records.iter().any(|record| record.header.item.overlaps(&own)) {
        return Ok(None);
    }
    let mut forms = decode(records)?;
    forms.retain(|form| (form.family, form.weight) == (position, weight));
    Ok(Some(forms))
}

/// The precision of a row, which is that of its record.
fn precision(header: &Header, row: &Row) -> Result<u32> {
    let own = row.get("prec").ok().filter(|&own| own > 0 && own == header.grade.precision);
    own.filter(|_| header.p >= 2).ok_or_else(|| row.damaged("prec"))
}

fn bare_form(header: &Header, row: &Row) -> Result<Eigenform> {
    let address = || match row.text("label").ok()?.split('.').collect::<Vec<_>>()[..] {
        [_, _, _, _, family, weight, own] => {
            Some((index_of_letters(family)?, weight.parse().ok()?, index_of_letters(own)?))
        }
        _ => None,
    };
    let (family, weight, position) = address().ok_or_else(|| row.damaged("label"))?;
    let polynomial = Polynomial::new(&row.json::<Vec<Integer>>("field", header.p)?);
    let (degree, ramification_index) = (polynomial.degree(), row.get("ramification_index")?);
    if degree == 0 || !polynomial.is_monic() || !degree.is_multiple_of(ramification_index) {
        return Err(row.damaged("field"));
    }
    let precision = precision(header, row)?;
    let coefficients: Vec<Vec<Integer>> = row.json("coefficients", header.p)?;
    let residues = Integer::ZERO..Integer::power(header.p, precision);
    let is_element =
        |each: &Vec<Integer>| each.len() == degree && each.iter().all(|c| residues.contains(c));
    if coefficients.len() < header.grade.extent.max(1) as usize
        || !coefficients.iter().all(is_element)
    {
        return Err(row.damaged("coefficients"));
    }
    Ok(Eigenform {
        family,
        weight,
        position,
        field: LocalField { polynomial, ramification_index },
        level: row.get("level")?,
        has_cm: row.get::<u8>("cm")? == 1,
        precision,
        coefficients,
        l_invariant: None,
        l_series: Vec::new(),
    })
}

fn l_invariant(header: &Header, row: &Row, degree: usize) -> Result<Vec<Number>> {
    let (precision, pole) = (precision(header, row)?, row.get::<u32>("pole")?);
    let numerators: Vec<Integer> = row.json("numerators", header.p)?;
    if numerators.len() != degree || pole > LARGEST_POLE {
        return Err(row.damaged("numerators"));
    }
    let number = |top| Number::new(header.p, top, precision + pole).shifted(-i64::from(pole));
    Ok(numerators.iter().map(number).collect())
}

fn l_series(header: &Header, row: &Row, degree: usize) -> Result<EigenformLSeries> {
    let (precision, proved) = (precision(header, row)?, row.get::<u8>("proved")? == 1);
    let coordinates: Vec<Series> = row.json("series", header.p)?;
    if coordinates.len() != degree || coordinates.iter().any(|each| each.precision() != precision) {
        return Err(row.damaged("series"));
    }
    let found = row.optional("mu")?.zip(row.optional("lambda")?);
    Ok(EigenformLSeries {
        branch: row.get("branch")?,
        twist: row.get("twist")?,
        coordinates,
        invariants: found.map(|(mu, lambda)| IwasawaInvariants { mu, lambda, proved }),
    })
}
