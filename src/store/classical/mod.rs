//! Classical spaces as records.

mod records;
mod tables;

pub use records::{decode, dimensions, fields, maeda, newforms, polynomials};

use super::record::Storage;
use super::{Grade, Item, Result, Store};

pub const KIND: &str = "classical";

pub(super) static STORAGE: Storage = Storage {
    name: KIND,
    tables: tables::TABLES,
    schema: &[
        &[include_str!("../../../schema/001/classical.sql")],
        &[include_str!("../../../schema/002/newform_fields.sql")],
    ],
    site_tables: &[include_str!("../../../schema/lmfdb/classical.sql")],
    definition: None,
};

/// A stage with its parameters, which gives one result of a space.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Dimensions,
    Maeda,
    /// The polynomials and slopes of one prime.
    Polynomials(u64),
    Newforms,
    /// The coefficient fields and exact q-expansions of the newforms.
    Fields,
}

impl Stage {
    /// The stage's name and the version of its algorithm. Raising a version recomputes the stage.
    fn name_and_version(self) -> (&'static str, u32) {
        match self {
            Self::Dimensions => ("dimensions", 1),
            Self::Maeda => ("maeda", 1),
            Self::Polynomials(_) => ("polynomials", 1),
            Self::Newforms => ("newforms", 1),
            Self::Fields => ("newform_fields", 1),
        }
    }

    pub fn item(self) -> Item {
        let parameters = if let Self::Polynomials(ell) = self { vec![ell as i64] } else { vec![] };
        Item { stage: self.name_and_version().0.into(), parameters }
    }

    pub fn of(item: &Item) -> Option<Self> {
        let prime = item.parameters.first().map(|&ell| Self::Polynomials(ell.unsigned_abs()));
        let mut candidates =
            prime.into_iter().chain([Self::Dimensions, Self::Maeda, Self::Newforms, Self::Fields]);
        candidates.find(|stage| stage.item() == *item)
    }

    /// Whether it needs the newforms of the space.
    pub fn is_of_newforms(self) -> bool {
        matches!(self, Self::Newforms | Self::Fields)
    }

    /// The grade that this program gives the stage. `q_terms` matters to newforms alone.
    pub fn grade(self, q_terms: u32) -> Grade {
        let extent = if self.is_of_newforms() { q_terms } else { 0 };
        Grade { version: self.name_and_version().1, precision: 0, extent }
    }
}

impl Store {
    /// The labels of the classical spaces that have stored newforms.
    pub fn spaces_with_newforms(&self) -> Result<Vec<String>> {
        self.labels("SELECT DISTINCT space FROM classical_newforms", &[])
    }

    /// The labels of the stored classical spaces of one level, by weight.
    pub fn classical_spaces_of_level(&self, level: u64) -> Result<Vec<String>> {
        let sql = "SELECT label FROM classical_dimensions WHERE level = ? ORDER BY weight, label";
        self.labels(sql, &[level.into()])
    }
}
