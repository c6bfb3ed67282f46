//! The tables of `schema/002/beyond_l_series.sql`, and their rows.

use crate::hida::{Family, FamilyIwasawa, LVector};
use crate::padic::TwoVariableSeries;
use crate::store::Result;
use crate::store::record::Role::{Exact, Free, Key, Proved, Series};
use crate::store::record::{Row, Table, row};
use crate::store::series::Json;

pub static FAMILY_IWASAWA: Table = Table {
    name: "hida_family_iwasawa",
    columns: &[
        ("family", Key),
        ("branch", Key),
        ("twist", Key),
        ("lambda", Proved),
        ("proved", Free),
    ],
};

pub static L_VECTORS: Table = Table {
    name: "hida_l_vectors",
    columns: &[
        ("family", Key),
        ("branch", Key),
        ("twist", Key),
        ("zeta_polynomial", Exact),
        ("paths", Exact),
        ("prec", Free),
        ("series", Series),
    ],
};

pub fn iwasawa_row(label: &str, family: &Family, key: (u64, i64)) -> Option<Row> {
    let found = family.iwasawa.iter().find(|each| (each.branch, each.twist) == key)?;
    Some(row![FAMILY_IWASAWA, label, found.branch, found.twist, found.lambda, found.proved])
}

pub fn iwasawa(row: &Row) -> Result<FamilyIwasawa> {
    Ok(FamilyIwasawa {
        branch: row.get("branch")?,
        twist: row.get("twist")?,
        lambda: row.optional("lambda")?,
        proved: row.get::<u8>("proved")? == 1,
    })
}

pub fn l_vector_row(label: &str, family: &Family, key: (u64, i64)) -> Option<Row> {
    let vector = family.l_vectors.iter().find(|each| (each.branch, each.twist) == key)?;
    Some(row![
        L_VECTORS,
        label,
        vector.branch,
        vector.twist,
        vector.zeta_polynomial.to_json(),
        serde_json::json!(vector.paths).to_string(),
        vector.coordinates[0][0].precision(),
        vector.coordinates.to_json(),
    ])
}

pub fn l_vector(row: &Row, p: u64) -> Result<LVector> {
    let paths: Vec<String> =
        serde_json::from_str(row.text("paths")?).map_err(|_| row.damaged("paths"))?;
    let coordinates: Vec<Vec<TwoVariableSeries>> = row.json("series", p)?;
    let (degree, precision) = (coordinates.first().map_or(0, Vec::len), row.get::<u32>("prec")?);
    let is_whole = |by_power: &Vec<TwoVariableSeries>| {
        by_power.len() == degree && by_power.iter().all(|each| each.precision() == precision)
    };
    let is_empty = degree == 0 || precision == 0;
    if is_empty || coordinates.len() != paths.len() || !coordinates.iter().all(is_whole) {
        return Err(row.damaged("series"));
    }
    Ok(LVector {
        branch: row.get("branch")?,
        twist: row.get("twist")?,
        zeta_polynomial: row.json("zeta_polynomial", p)?,
        paths,
        coordinates,
    })
}
