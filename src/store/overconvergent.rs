//! Fredholm series as records. A target is a disc of weights, whose weights share a Katz basis.

use super::record::Role::{Exact, Free, Key, Residues, Series};
use super::record::{Row, Storage, Table, row};
use super::series::Json;
use super::{Error, Grade, Header, Item, Record, Result, TargetId};
use crate::arith::CharacterOrbit;
use crate::classical::MAX_LEVEL;
use crate::overconvergent::{Disc, FredholmFamily, FredholmSeries};
use crate::{padic, work};

pub const KIND: &str = "overconvergent";

pub(super) static STORAGE: Storage = Storage {
    name: KIND,
    tables: &[&SERIES, &SLOPES, &FAMILIES],
    schema: &[&[include_str!("../../schema/001/overconvergent.sql")]],
    site_tables: &[include_str!("../../schema/lmfdb/overconvergent.sql")],
    definition: None,
};
pub const VERSION: u32 = 1;

static SERIES: Table = Table {
    name: "overconvergent_series",
    columns: &[
        ("p", Key),
        ("level", Key),
        ("weight", Key),
        ("char_orbit_label", Key),
        ("prec", Free),
        ("coefficients", Residues("prec")),
    ],
};

static SLOPES: Table = Table {
    name: "overconvergent_slopes",
    columns: &[
        ("p", Key),
        ("level", Key),
        ("weight", Key),
        ("char_orbit_label", Key),
        ("position", Key),
        ("slope", Exact),
        ("multiplicity", Exact),
    ],
};

static FAMILIES: Table = Table {
    name: "overconvergent_families",
    columns: &[
        ("p", Key),
        ("level", Key),
        ("weight_class", Key),
        ("char_orbit_label", Key),
        ("prec", Free),
        ("coefficients", Series),
    ],
};

/// The series in a weight, or over the whole disc for `None`.
pub fn item(weight: Option<i64>) -> Item {
    let stage = if weight.is_some() { "fredholm_series" } else { "fredholm_family" };
    Item { stage: stage.into(), parameters: weight.into_iter().collect() }
}

pub fn grade(precision: u32) -> Grade {
    Grade { version: VERSION, precision, extent: 0 }
}

pub fn id(disc: &Disc) -> TargetId {
    TargetId::new(KIND, disc.label())
}

/// The disc and the weight of `oc.p.N.k.a`. `None` for another kind of label.
pub fn parse_label(label: &str) -> Option<work::Result<(Disc, i64)>> {
    let ["oc", p, level, weight, letters] = label.split('.').collect::<Vec<_>>()[..] else {
        return None;
    };
    let (p, level, weight) = (p.parse().ok()?, level.parse().ok()?, weight.parse().ok()?);
    let orbit = CharacterOrbit::in_label(level, letters, MAX_LEVEL);
    Some(orbit.and_then(|orbit| Ok((Disc::new(p, weight, orbit)?, weight))))
}

fn record(disc: &Disc, weight: Option<i64>, precision: u32, rows: Vec<Row>) -> Record {
    let (item, grade) = (item(weight), grade(precision));
    Record::new(Header { target: id(disc), item, grade, p: disc.p() }, rows)
}

/// With the slopes that it proves.
pub fn encode_series(disc: &Disc, series: &FredholmSeries) -> Record {
    let (p, level, letters) = (disc.p(), disc.level(), &*disc.orbit().letters());
    let (weight, precision) = (series.weight, series.precision);
    let mut rows =
        vec![row![SERIES, p, level, weight, letters, precision, series.coefficients.to_json()]];
    for (&(slope, multiplicity), position) in series.polygon(disc).proved.iter().zip(1u32..) {
        let text = slope.to_string();
        rows.push(row![SLOPES, p, level, weight, letters, position, text, multiplicity]);
    }
    record(disc, Some(weight), precision, rows)
}

pub fn encode_family(disc: &Disc, family: &FredholmFamily) -> Record {
    let (p, level, class, letters) =
        (disc.p(), disc.level(), disc.weight_class(), disc.orbit().letters());
    let (precision, coefficients) = (family.precision(), family.coefficients.to_json());
    record(
        disc,
        None,
        precision,
        vec![row![FAMILIES, p, level, class, letters, precision, coefficients]],
    )
}

/// What is stored of one disc.
pub struct Stored {
    /// By increasing weight.
    pub series: Vec<FredholmSeries>,
    pub family: Option<FredholmFamily>,
}

pub fn decode(disc: &Disc, records: &[Record]) -> Result<Stored> {
    let (p, mut stored) = (disc.p(), Stored { series: Vec::new(), family: None });
    for record in records {
        let precision = record.header.grade.precision;
        for row in &record.rows {
            let is_sound = if *row.table == SERIES {
                let (weight, coefficients) = (row.get("weight")?, row.json("coefficients", p)?);
                let series = FredholmSeries { weight, precision, coefficients };
                let is_sound =
                    disc.contains(weight) && series.coefficients.first() == Some(&1.into());
                stored.series.push(series);
                is_sound
            } else if *row.table == FAMILIES {
                let coefficients: Vec<padic::Series> = row.json("coefficients", p)?;
                let is_sound = coefficients.first().is_some_and(|c| c.first_unit() == Some(0))
                    && coefficients.iter().all(|c| c.precision() == precision);
                stored.family = Some(FredholmFamily { coefficients });
                is_sound
            } else {
                true
            };
            if !is_sound || precision == 0 {
                return Err(Error::Damaged(format!("{} is no Fredholm series", record.header)));
            }
        }
    }
    stored.series.sort_by_key(|series| series.weight);
    Ok(stored)
}
