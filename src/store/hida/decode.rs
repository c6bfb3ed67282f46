//! From the records of a space back to its results.

use super::Stage;
use super::beyond_series::{FAMILY_IWASAWA, L_VECTORS, iwasawa, l_vector};
use super::hecke_algebras::{self, ALGEBRA_DISCRIMINANTS, ALGEBRAS};
use super::tables::*;
use crate::arith::{CharacterOrbit, index_of_letters};
use crate::export::Cell;
use crate::hida::{
    Discriminant, Family, Generator, HeckePolynomial, LInvariant, LSeries, LSeriesStatus,
    OrdinaryBasis, Part, Ranks, Results, Space,
};
use crate::padic::{Approximation, Series};
use crate::store::record::{Row, Table};
use crate::store::{Error, Record, Result};
use crate::work;

/// A character holds a table as long as its modulus, so a label must not name a huge one.
const MAX_LEVEL: u64 = 1_000_000;

/// The space that `p.N.k.a` or `p.N.k.a.b` names, and the position of the family in it. Any weight
/// may stand for its class.
pub fn parse_label(label: &str) -> Option<work::Result<(Space, Option<usize>)>> {
    let parts: Vec<_> = label.split('.').collect();
    let ([p, level, weight, orbit], family) = parts.split_first_chunk()?;
    let (p, level, weight) = (p.parse().ok()?, level.parse::<u64>().ok()?, weight.parse().ok()?);
    let family = match family {
        [] => None,
        [letters] => Some(index_of_letters(letters)?),
        _ => return None,
    };
    let orbit = CharacterOrbit::in_label(level, orbit, MAX_LEVEL);
    Some(orbit.and_then(|orbit| Ok((Space::new(p, weight, orbit)?, family))))
}

/// The results that some records of one space hold. Each series keeps its own precision.
pub fn decode<'a>(records: impl IntoIterator<Item = &'a Record> + Clone) -> Result<Results> {
    records.clone().into_iter().try_for_each(check_header)?;
    let rows = |table: &'static Table| {
        let all =
            records.clone().into_iter().flat_map(|r| r.rows.iter().map(|row| (r.header.p, row)));
        all.filter(move |(_, row)| row.table.name == table.name)
    };
    let mut results = Results {
        ranks: rows(&SPACES).next().map(|(_, row)| ranks(row)).transpose()?.unwrap_or_default(),
        ordinary_basis: None,
        is_whole: records
            .clone()
            .into_iter()
            .any(|record| record.header.item == Stage::Families.item()),
        polynomials: Vec::new(),
        families: rows(&FAMILIES).map(|(_, row)| bare_family(row)).collect::<Result<_>>()?,
    };
    results.families.sort_by_key(|family| family.position);
    let generators =
        rows(&GENERATORS).map(|(_, row)| generator(row)).collect::<Result<Vec<_>>>()?;
    if !generators.is_empty() {
        let moments =
            rows(&SYMBOLS).map(|(p, row)| row.json("moments", p)).collect::<Result<_>>()?;
        results.ordinary_basis = Some(OrdinaryBasis { generators, moments });
    }
    for (p, row) in rows(&POLYNOMIALS) {
        let coefficients = list(row, p)?;
        let polynomial = HeckePolynomial { part: part(row)?, ell: row.get("ell")?, coefficients };
        match row.text("owner")?.split('.').count() {
            4 => results.polynomials.push(polynomial),
            _ => family(&mut results, row, "owner")?.polynomials.push(polynomial),
        }
    }
    for (p, row) in rows(&DISCRIMINANTS) {
        family(&mut results, row, "family")?.discriminants.push(discriminant(row, p)?);
    }
    for (p, row) in rows(&Q_EXPANSIONS) {
        family_with_pivot(&mut results, row)?.q_expansions.push(list(row, p)?);
    }
    for (_, row) in rows(&L_INVARIANTS) {
        let (mu, lambda) = (row.optional("mu")?, row.optional("lambda")?);
        family(&mut results, row, "family")?.l_invariant =
            Some(LInvariant { coordinates: Vec::new(), mu, lambda });
    }
    for (p, row) in rows(&L_INVARIANT_COORDINATES) {
        let mut coordinate = row.json::<Series>("series", p)?.coefficients().to_vec();
        coordinate.pop();
        let invariant = family_with_pivot(&mut results, row)?.l_invariant.as_mut();
        invariant.ok_or_else(|| row.damaged("family"))?.coordinates.push(coordinate);
    }
    for (_, row) in rows(&L_SERIES) {
        family(&mut results, row, "family")?.l_series.push(bare_l_series(row)?);
    }
    for (p, row) in rows(&L_SERIES_COORDINATES) {
        let wanted = (row.get("branch")?, row.get("twist")?);
        let all = &mut family_with_pivot(&mut results, row)?.l_series;
        let series = all.iter_mut().find(|series| (series.branch, series.twist) == wanted);
        series.ok_or_else(|| row.damaged("twist"))?.coordinates.push(row.json("series", p)?);
    }
    for (_, row) in rows(&FAMILY_IWASAWA) {
        family(&mut results, row, "family")?.iwasawa.push(iwasawa(row)?);
    }
    for (p, row) in rows(&L_VECTORS) {
        family(&mut results, row, "family")?.l_vectors.push(l_vector(row, p)?);
    }
    for (_, row) in rows(&ALGEBRAS) {
        hecke_algebras::read_invariants(family(&mut results, row, "family")?, row)?;
    }
    for (p, row) in rows(&ALGEBRA_DISCRIMINANTS) {
        hecke_algebras::read_discriminant(family(&mut results, row, "family")?, row, p)?;
    }
    Ok(results)
}

/// As [`decode`], but only the family at `position` has more than its ranks. In a large space that
/// is many times as quick.
pub fn decode_family(records: &[Record], space: &Space, position: usize) -> Result<Results> {
    let label = space.family_label(position);
    let is_needed = |row: &&Row| {
        [SPACES.name, FAMILIES.name].contains(&row.table.name)
            || matches!(&row.cells[0], Cell::Text(owner) if *owner == label)
    };
    let own = |record: &Record| Record {
        header: record.header.clone(),
        rows: record.rows.iter().filter(is_needed).cloned().collect(),
        digest: Vec::new(),
    };
    let basis = Stage::OrdinaryBasis.item();
    decode(&Vec::from_iter(records.iter().filter(|record| record.header.item != basis).map(own)))
}

/// The rows must be over the prime of the label, and have the precision that the header claims.
fn check_header(Record { header, rows, .. }: &Record) -> Result<()> {
    let tables = [&SYMBOLS, &POLYNOMIALS, &Q_EXPANSIONS, &L_INVARIANT_COORDINATES];
    let has_precision = |row: &&Row| tables.iter().any(|table| table.name == row.table.name);
    let precision = header.grade.precision.into();
    let fits = header.target.label.starts_with(&format!("{}.", header.p))
        && header.grade.precision > 0
        && rows.iter().filter(has_precision).all(|row| *row.cell("prec") == precision);
    let has_paths = rows.iter().any(|row| row.table.name == GENERATORS.name);
    if header.item == Stage::OrdinaryBasis.item() && !has_paths {
        return Err(Error::Damaged(format!("{header} has no generators")));
    }
    let misfit = || Error::Damaged(format!("{header} has a wrong prime or precision"));
    fits.then_some(()).ok_or_else(misfit)
}

/// Coefficients that all have the row's precision.
fn list(row: &Row, p: u64) -> Result<Vec<Series>> {
    let (all, precision): (Vec<Series>, u32) = (row.json("coefficients", p)?, row.get("prec")?);
    let fits = !all.is_empty() && all.iter().all(|series| series.precision() == precision);
    fits.then_some(all).ok_or_else(|| row.damaged("coefficients"))
}

fn family<'a>(results: &'a mut Results, row: &Row, column: &str) -> Result<&'a mut Family> {
    let position = position(row, column)?;
    let at = results.families.binary_search_by_key(&position, |family| family.position);
    Ok(&mut results.families[at.map_err(|_| row.damaged(column))?])
}

/// That of the family whose label is in `column`.
fn position(row: &Row, column: &str) -> Result<usize> {
    let letters = row.text(column)?.rsplit('.').next();
    letters.and_then(index_of_letters).ok_or_else(|| row.damaged(column))
}

/// Every stage that uses the pivots lists them all, in increasing order.
fn family_with_pivot<'a>(results: &'a mut Results, row: &Row) -> Result<&'a mut Family> {
    let (family, pivot) = (family(results, row, "family")?, row.get("pivot")?);
    if !family.pivots.contains(&pivot) {
        family.pivots.push(pivot);
    }
    Ok(family)
}

fn ranks(row: &Row) -> Result<Ranks> {
    Ok(Ranks {
        cuspidal: row.get("cuspidal_rank")?,
        eisenstein: row.get("eisenstein_rank")?,
        new: row.get("new_rank")?,
    })
}

fn part(row: &Row) -> Result<Part> {
    let name = row.text("part")?;
    Part::ALL.into_iter().find(|part| part.name() == name).ok_or_else(|| row.damaged("part"))
}

fn generator(row: &Row) -> Result<Generator> {
    Ok(Generator { from_cusp: row.get("from_cusp")?, to_cusp: row.get("to_cusp")? })
}

fn bare_family(row: &Row) -> Result<Family> {
    Ok(Family::bare(position(row, "label")?, row.get("residue_degree")?, ranks(row)?))
}

fn discriminant(row: &Row, p: u64) -> Result<Discriminant> {
    let root = row.optional("root")?.zip(row.optional("root_prec")?);
    Ok(Discriminant {
        part: part(row)?,
        ell: row.get("ell")?,
        series: row.json("series", p)?,
        lambda: row.optional("lambda")?,
        root: root.map(|(value, precision)| Approximation { value, precision }),
    })
}

fn bare_l_series(row: &Row) -> Result<LSeries> {
    let name = row.text("status")?;
    let status = LSeriesStatus::ALL.into_iter().find(|s| s.name() == name);
    Ok(LSeries {
        branch: row.get("branch")?,
        twist: row.get("twist")?,
        sign: row.get("sign")?,
        status: status.ok_or_else(|| row.damaged("status"))?,
        summand_proved: row.get::<u8>("summand_proved")? == 1,
        coordinates: Vec::new(),
        lambda: row.optional("lambda")?,
        central_order: row.optional("central_order")?,
    })
}
