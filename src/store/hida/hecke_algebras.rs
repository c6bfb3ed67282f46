//! The tables of `schema/002/hecke_algebras.sql`, and a family's rows in them.

use crate::hida::{Family, HeckeAlgebra};
use crate::store::Result;
use crate::store::record::Role::{Exact, Free, Key, Proved, Series};
use crate::store::record::{Row, Table, row};
use crate::store::series::Json;

pub static ALGEBRAS: Table = Table {
    name: "hida_hecke_algebras",
    columns: &[
        ("family", Key),
        ("embedding_dimension", Exact),
        ("gorenstein_defect", Exact),
        ("reducible", Exact),
        ("cm_rank", Exact),
        ("residual", Exact),
        ("discriminant_lambda", Proved),
        ("cm_discriminants", Exact),
        ("pivots", Exact),
    ],
};

pub static ALGEBRA_DISCRIMINANTS: Table = Table {
    name: "hida_hecke_algebra_discriminants",
    columns: &[("family", Key), ("prec", Free), ("series", Series)],
};

pub fn rows(label: &str, family: &Family) -> Vec<Row> {
    let Some(algebra) = &family.hecke_algebra else { return Vec::new() };
    let invariants = row![
        ALGEBRAS,
        label,
        algebra.embedding_dimension,
        algebra.gorenstein_defect,
        algebra.reducible,
        algebra.cm_rank,
        algebra.residual.clone(),
        algebra.discriminant_lambda,
        serde_json::json!(algebra.cm_discriminants).to_string(),
        serde_json::json!(family.pivots).to_string(),
    ];
    let discriminant = (algebra.discriminant.as_ref())
        .map(|series| row![ALGEBRA_DISCRIMINANTS, label, series.precision(), series.to_json()]);
    [invariants].into_iter().chain(discriminant).collect()
}

/// Gives a family its row of [`ALGEBRAS`]. The pivots that another stage has given it stay.
pub fn read_invariants(family: &mut Family, row: &Row) -> Result<()> {
    let cm_discriminants = serde_json::from_str(row.text("cm_discriminants")?);
    family.hecke_algebra = Some(HeckeAlgebra {
        embedding_dimension: row.get("embedding_dimension")?,
        gorenstein_defect: row.get("gorenstein_defect")?,
        discriminant: None,
        discriminant_lambda: row.optional("discriminant_lambda")?,
        reducible: row.get::<u8>("reducible")? == 1,
        residual: row.optional("residual")?,
        cm_rank: row.get("cm_rank")?,
        cm_discriminants: cm_discriminants.map_err(|_| row.damaged("cm_discriminants"))?,
    });
    if family.pivots.is_empty() {
        let pivots = serde_json::from_str(row.text("pivots")?);
        family.pivots = pivots.map_err(|_| row.damaged("pivots"))?;
    }
    Ok(())
}

/// Adds its row of [`ALGEBRA_DISCRIMINANTS`].
pub fn read_discriminant(family: &mut Family, row: &Row, p: u64) -> Result<()> {
    let algebra = family.hecke_algebra.as_mut().ok_or_else(|| row.damaged("family"))?;
    algebra.discriminant = Some(row.json("series", p)?);
    Ok(())
}
