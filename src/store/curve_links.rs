//! The links between curves and Hida families, as records. A target is a space of families, and has
//! one result for each curve.

use super::record::Role::{Exact, Key};
use super::record::{Row, Storage, Table, row};
use super::{Grade, Header, Item, Record, Result, Store, TargetId, curves};
use crate::arith::{Weierstrass, index_of_letters, letters};
use crate::curves::Curve;
use crate::curves::families::Link;
use crate::export::Cell;
use crate::flint::Integer;
use crate::hida::Space;

pub const KIND: &str = "curve_links";

pub(super) static STORAGE: Storage = Storage {
    name: KIND,
    tables: &[&LINKS],
    // Its table is created with those of the curves.
    schema: &[],
    site_tables: &[],
    definition: None,
};
pub const GRADE: Grade = Grade { version: 1, precision: 0, extent: 0 };

static LINKS: Table = Table {
    name: "curve_links",
    columns: &[
        ("curve", Key),
        ("p", Exact),
        ("level", Exact),
        ("family", Key),
        ("eigenform", Exact),
    ],
};

const PREFIX: &str = "curves-in-";

/// The stage of a link.
pub const LINK: &str = "link";
/// No result, but the wish that the curve's family be computed once its link names it.
pub const FAMILY: &str = "family";

/// A parameter holds this many decimal digits of a₄ or a₆.
const WORD_DIGITS: u32 = 18;

pub fn id(space: &Space) -> TargetId {
    TargetId::new(KIND, format!("{PREFIX}{}", space.label()))
}

/// The space of families that a target links.
pub fn hida_space(id: &TargetId) -> Option<Space> {
    Some(
        super::hida::parse_label(id.label.strip_prefix(PREFIX).filter(|_| id.kind == KIND)?)?
            .ok()?
            .0,
    )
}

/// Its parameters are the conductor and the model. Where a₄ or a₆ is too long for a word, more pairs
/// follow with their higher digits.
pub fn item(stage: &'static str, curve: &Curve) -> Item {
    let word = |n: &Integer| n.to_i64().expect("a reduced model has small a1, a2 and a3");
    let [a1, a2, a3, a4, a6] = curve.model.coefficients();
    let mut parameters = vec![curve.conductor as i64, word(a1), word(a2), word(a3)];
    let (mut rest, base) = ([a4, a6].map(Integer::abs), Integer::power(10, WORD_DIGITS));
    while rest.iter().any(|n| !n.is_zero()) {
        for (rest, whole) in rest.iter_mut().zip([a4, a6]) {
            let (higher, low) = rest.div_rem(&base);
            parameters.push(if whole.is_negative() { -word(&low) } else { word(&low) });
            *rest = higher;
        }
    }
    Item { stage: stage.into(), parameters }
}

/// The inverse of [`item`].
pub fn curve_of(item: &Item) -> Option<Curve> {
    let (&[conductor, a1, a2, a3], words) = item.parameters.split_first_chunk()?;
    let joined = |side: usize| {
        let own = words.as_chunks::<2>().0.iter().rev().map(|pair| Integer::from(pair[side]));
        own.fold(Integer::ZERO, |higher, low| higher * Integer::power(10, WORD_DIGITS) + low)
    };
    let model = Weierstrass::new([a1.into(), a2.into(), a3.into(), joined(0), joined(1)]).ok()?;
    curves::with_conductor(model, conductor.try_into().ok()?)
}

pub fn record(space: &Space, curve: &Curve, links: &[Link]) -> Record {
    let row = |link: &Link| {
        let family = space.family_label(link.family);
        let eigenform = link.eigenform.map(|position| format!("{family}.2.{}", letters(position)));
        row!(LINKS, curve.model.to_string(), space.p(), space.level(), family, eigenform)
    };
    let header = Header { target: id(space), item: item(LINK, curve), grade: GRADE, p: 0 };
    Record::new(header, links.iter().map(row).collect())
}

pub fn decode(record: &Record) -> Result<Vec<Link>> {
    let link = |row: &Row| {
        let position = |label: &str, column| {
            label.rsplit('.').next().and_then(index_of_letters).ok_or_else(|| row.damaged(column))
        };
        let eigenform = row.optional::<String>("eigenform")?.map(|own| position(&own, "eigenform"));
        Ok(Link {
            family: position(row.text("family")?, "family")?,
            eigenform: eigenform.transpose()?,
        })
    };
    record.rows.iter().map(link).collect()
}

impl Store {
    /// The stored families of a prime that hold a stored curve, the lowest level first, each with the
    /// curve's stored eigenform.
    pub fn families_of_curve(
        &self,
        curve: &Curve,
        p: u64,
    ) -> Result<Vec<(String, Option<String>)>> {
        let sql = "SELECT f.family, f.eigenform FROM curve_families AS f
                   JOIN curve_links AS l USING (curve, p, family)
                   WHERE curve = ? AND p = ? ORDER BY l.level, length(family), family";
        let rows = self.grid(sql, &[curve.model.to_string().into(), p.into()])?.rows;
        let text = |cell: &Cell| (*cell != Cell::Null).then(|| cell.to_string());
        Ok(rows.iter().map(|row| (row[0].to_string(), text(&row[1]))).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_keeps_every_digit_of_a_model() {
        let long = "1000000000000000000000000000000000000007";
        for model in
            ["[0,-1,1,0,0]".into(), format!("[1,0,1,-3,{long}]"), format!("[1,1,0,-{long},5]")]
        {
            let curve = curves::unlabelled(&model, 11);
            assert_eq!(curve.as_ref().and_then(|curve| curve_of(&item(LINK, curve))), curve);
            assert!(curve.is_some());
        }
    }
}
