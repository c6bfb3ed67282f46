//! L-functions of totally real fields as records.
//!
//! A name's exact values are the target `NAME`, and each of its series is a target
//! `NAME:p:class`. All of them store what the name stands for, under the first.

mod decode;
mod encode;
mod tables;

pub use decode::{Stored, decode};
pub use encode::Named;

use super::record::Storage;
use super::{Error, Grade, Item, Result, Store, TargetId};
use crate::flint::is_prime;
use crate::padic::weight_class;

pub const KIND: &str = "totally_real";

pub(super) static STORAGE: Storage = Storage {
    name: KIND,
    tables: tables::TABLES,
    schema: &[&[include_str!("../../../schema/001/totally_real.sql")]],
    site_tables: &[include_str!("../../../schema/lmfdb/totally_real.sql")],
    definition: Some(("definition", "field or character")),
};

/// A stage with its parameters, which gives one result of a target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Definition,
    /// Of one weight.
    Value(u64),
    Series,
    Derivative,
}

impl Stage {
    /// The stage's name and the version of its algorithm. Raising a version recomputes the stage.
    fn name_and_version(self) -> (&'static str, u32) {
        match self {
            Self::Definition => ("definition", 1),
            Self::Value(_) => ("value", 1),
            Self::Series => ("series", 1),
            Self::Derivative => ("derivative", 1),
        }
    }

    pub fn item(self) -> Item {
        let parameters = if let Self::Value(weight) = self { vec![weight as i64] } else { vec![] };
        Item { stage: self.name_and_version().0.into(), parameters }
    }

    pub fn of(item: &Item) -> Option<Self> {
        let value = Self::Value(item.parameters.first().map_or(0, |&weight| weight as u64));
        [Self::Definition, value, Self::Series, Self::Derivative]
            .into_iter()
            .find(|x| x.item() == *item)
    }

    /// The precision is 0 for what is exact.
    pub fn grade(self, precision: u32) -> Grade {
        Grade { version: self.name_and_version().1, precision, extent: 0 }
    }
}

/// The target of a name's exact values, or of the series of a prime and a weight class.
pub fn target(name: &str, series: Option<(u64, u64)>) -> TargetId {
    TargetId::new(KIND, series.map_or(name.into(), |(p, class)| format!("{name}:{p}:{class}")))
}

/// `p:k`, as the prime and the weight class.
pub fn parse_series(text: &str) -> Option<(u64, u64)> {
    let (p, weight) = text.split_once(':')?;
    let p = p.parse().ok().filter(|&p| is_prime(p))?;
    Some((p, weight_class(p, weight.parse().ok()?)))
}

impl Store {
    /// The names of the stored L-functions.
    pub fn names(&self) -> Result<Vec<String>> {
        self.labels("SELECT name FROM real_functions ORDER BY name", &[])
    }

    /// The prime and the weight class of each stored series of a name.
    pub fn series_of(&self, name: &str) -> Result<Vec<(u64, u64)>> {
        let sql = "SELECT p, weight_class FROM real_series WHERE name = ? ORDER BY p, weight_class";
        let mut select = self.connection.prepare_cached(sql)?;
        let pair =
            |row: &rusqlite::Row| Ok((row.get::<_, u32>(0)?.into(), row.get::<_, u32>(1)?.into()));
        Ok(select.query_map([name], pair)?.collect::<rusqlite::Result<_>>()?)
    }

    /// Refuses a name that is stored with another meaning, whose results would pass for its own.
    pub fn check_name(&self, named: &Named) -> Result<()> {
        let sql = "SELECT field, character FROM real_functions WHERE name = ?";
        let (name, function) = (&named.name, &named.function);
        match self.grid(sql, &[name.as_str().into()])?.rows.first().map(Vec::as_slice) {
            Some([field, psi])
                if (field.to_string(), psi.to_string())
                    != (function.field().to_string(), function.psi().to_string()) =>
            {
                Err(Error::Query(format!(
                    "in this database the name {name} stands for the field {field} with the \
                     character {psi}; give the block another name, or use another --db"
                )))
            }
            _ => Ok(()),
        }
    }
}
