//! The links between Hida families and newforms, as records. A target is a space of families, and
//! has one result for each classical space.

use super::record::Role::Key;
use super::record::{Row, Storage, Table, row};
use super::{Grade, Header, Item, Record, Result, Store, TargetId};
use crate::arith::{Character, CharacterOrbit};
use crate::{classical, hida};

pub const KIND: &str = "links";

pub(super) static STORAGE: Storage = Storage {
    name: KIND,
    tables: &[&LINKS],
    // Its table is created with those of the classical forms.
    schema: &[],
    site_tables: &[],
    definition: None,
};
pub const GRADE: Grade = Grade { version: 1, precision: 0, extent: 0 };

static LINKS: Table =
    Table { name: "newform_links", columns: &[("family", Key), ("newform", Key)] };

const PREFIX: &str = "newforms-in-";

pub fn id(space: &hida::Space) -> TargetId {
    TargetId::new(KIND, format!("{PREFIX}{}", space.label()))
}

/// The space of families that a target links.
pub fn hida_space(id: &TargetId) -> Option<hida::Space> {
    Some(super::hida::parse_label(id.label.strip_prefix(PREFIX)?)?.ok()?.0)
}

pub fn item(space: &classical::Space) -> Item {
    let numbers = [space.level(), space.weight().into(), space.orbit().character().conrey_index()];
    Item { stage: "newforms".into(), parameters: numbers.map(|n| n as i64).to_vec() }
}

/// The inverse of [`item`].
pub fn classical_space(item: &Item) -> Option<classical::Space> {
    let [level, weight, index] = item.parameters[..] else { return None };
    let level = u64::try_from(level).ok().filter(|n| (1..=classical::MAX_LEVEL).contains(n))?;
    let orbit = match index.try_into().ok()? {
        1 => CharacterOrbit::trivial(level),
        index => CharacterOrbit::of(&Character::conrey(level, index)?),
    };
    classical::Space::new(orbit, weight.try_into().ok()?).ok()
}

pub fn record(space: &hida::Space, classical: &classical::Space, links: &[hida::Link]) -> Record {
    let header = Header { target: id(space), item: item(classical), grade: GRADE, p: 0 };
    let row = |link: &hida::Link| row!(LINKS, &link.family[..], &link.newform[..]);
    Record::new(header, links.iter().map(row).collect())
}

pub fn decode(record: &Record) -> Result<Vec<hida::Link>> {
    let link =
        |row: &Row| Ok(hida::Link { family: row.get("family")?, newform: row.get("newform")? });
    record.rows.iter().map(link).collect()
}

impl Store {
    /// The stored families, of all primes and levels, in which a stored newform lies.
    pub fn families_of(&self, newform: &str) -> Result<Vec<String>> {
        let sql = "SELECT family FROM family_newforms WHERE newform = ? ORDER BY p, family";
        self.labels(sql, &[newform.into()])
    }

    /// The stored newforms that lie in a stored family.
    pub fn newforms_in(&self, family: &str) -> Result<Vec<String>> {
        let sql = "SELECT newform FROM family_newforms WHERE family = ?
                   ORDER BY weight, level, length(newform), newform";
        self.labels(sql, &[family.into()])
    }
}
