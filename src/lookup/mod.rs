//! From a label to the document of what it names, for `show`, `plot` and the site.

mod classical;
mod curves;
mod eigenform;
mod hida;
pub mod labels;
mod overconvergent;
pub mod pictures;
mod subject;
mod totally_real;

use std::rc::Rc;
use std::time::Instant;

pub use subject::Subject;

use crate::curves::Name;
use crate::export::{Document, count};
use crate::manifest::{Manifest, nearest, plain};
use crate::store::{self, Kind, Record, Store, TargetId};
use crate::work::Stop;

/// Gives `None` for a label that is not of its kind.
fn show_as(kind: Kind, lookup: &Lookup) -> Result<Option<Document>> {
    match kind {
        Kind::Hida => {
            eigenform::show(lookup)?.map_or_else(|| hida::show(lookup), |found| Ok(Some(found)))
        }
        Kind::Classical => classical::show(lookup),
        Kind::Links | Kind::CurveLinks => Ok(None),
        Kind::Curve => curves::show(lookup),
        Kind::Overconvergent => overconvergent::show_disc(lookup),
        Kind::TripleProduct => overconvergent::show_triple(lookup),
        Kind::TotallyReal => totally_real::show(lookup),
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The label names nothing that is stored, or an option does not suit it.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Store(#[from] store::Error),
    /// The host's own reason why it did not compute something.
    #[error(transparent)]
    Host(Box<dyn std::error::Error>),
}

pub type Result<T> = std::result::Result<T, Error>;

/// Whoever asks. It opens the database, hears the notes, and decides what may be computed.
pub trait Host {
    /// The database, or an empty one if there is none yet.
    fn store(&self) -> Result<Rc<Store>>;

    /// What a message calls the database.
    fn database_name(&self) -> String;

    fn has_database(&self) -> bool;

    /// Takes a remark that is no part of the document.
    fn note(&self, text: String);

    /// When it will wait no longer for what is not read from the database.
    fn deadline(&self) -> Option<Instant> {
        None
    }

    /// Runs a manifest into the database, unless that has all its results.
    fn compute(&self, manifest: String) -> Result<()>;

    /// Runs or refuses a search that stores nothing. `goal` reads like "the family of 37.2.a.a".
    fn search(
        &self,
        goal: &str,
        seconds: f64,
        work: &dyn Fn(Stop) -> Result<Vec<String>>,
    ) -> Result<Vec<String>>;
}

pub struct Lookup<'a> {
    pub subject: &'a Subject,
    pub host: &'a dyn Host,
    /// Whether the document is to hold everything, or what a paper would.
    pub all: bool,
    /// Whether its values go by their names, of which each can stand only once.
    pub by_name: bool,
}

impl Lookup<'_> {
    pub fn document(&self) -> Result<Document> {
        // A name that a user has chosen may look like a faulty label of another kind.
        let mut kinds = Kind::ALL.to_vec();
        kinds.sort_by_key(|kind| !kind.is_named_by_users());
        let is_curve = Name::parse(&plain(&self.subject.label)).is_some();
        self.subject.takes_none_of(if is_curve { &[] } else { &["--twist"] })?;
        if let Some(document) = kinds.into_iter().find_map(|kind| show_as(kind, self).transpose()) {
            return document;
        }
        let names = self.store()?.names()?;
        let nearest = nearest(&self.subject.label, names.iter().map(String::as_str));
        Err(Error::Usage(format!(
            "{:?} is not a label, nor the name of an L-function in {}{}. A curve has a label like \
             37a1, a space 11.1.2.a, a family 11.1.2.a.b, an eigenform 11.1.2.a.b.12.a, a classical space 37.2.a, \
             a newform 37.2.a.a, a disc oc.5.1.4.a, and a triple product 5-57.2.a.b-57.2.a.a-57.2.a.b",
            self.subject.label,
            self.host.database_name(),
            nearest.map(|name| format!(" (the nearest is {name})")).unwrap_or_default(),
        )))
    }

    /// Drop it before anything is computed: a writer waits for readers.
    fn store(&self) -> Result<Rc<Store>> {
        self.host.store()
    }

    fn stop(&self) -> impl Fn() -> bool + Sync + use<> {
        let deadline = self.host.deadline();
        move || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn note(&self, text: String) {
        self.host.note(text);
    }

    /// Says so if one of the results of `label`, with these precisions, falls short of `--precision`.
    fn note_precision(&self, label: &str, stored: impl IntoIterator<Item = u32>) {
        let (Some(asked), Some(least)) = (self.subject.precision, stored.into_iter().min()) else {
            return;
        };
        if least < asked {
            let cure = match self.subject.compute {
                true => {
                    "To raise those too, run the manifest that named them with a higher precision"
                }
                false => "Add --compute to compute more",
            };
            let digits = count(least as usize, "digit");
            self.note(format!(
                "--precision asks for {asked} digits, but {label} has results that are stored to \
                 only {digits}. {cure}."
            ));
        }
    }

    /// The records of `target`. With `--compute`, `manifest` is run first unless it is done.
    fn records(&self, target: &TargetId, manifest: String) -> Result<Vec<Record>> {
        if self.subject.compute {
            self.host.compute(manifest.clone())?;
        }
        let records = self.stored(target)?;
        if !records.is_empty() {
            return Ok(records);
        }
        Manifest::parse(manifest).map_err(|error| self.subject.refusal(error.message))?;
        Err(self.absence(target, &target.label))
    }

    /// Says why `label`, which belongs to `target`, is not stored.
    fn absence(&self, target: &TargetId, label: &str) -> Error {
        let path = self.host.database_name();
        let failure = self.store().and_then(|store| Ok(store.failure_of(target)?));
        failure.map_or_else(|error| error, |failure| Error::Usage(match failure {
            Some(reason) => format!("{label} failed in the run that last tried it: {reason}"),
            None if self.host.has_database() => {
                format!("{label} is not in {path}; add --compute to compute it")
            }
            None => {
                format!(
                    "there is no database at {path}; add --compute to compute {label} into a new one"
                )
            }
        }))
    }

    fn stored(&self, target: &TargetId) -> Result<Vec<Record>> {
        let records = self.store()?.records(target)?;
        if let Some(altered) = records.iter().find(|record| !record.is_intact()) {
            return Err(store::Error::Damaged(format!(
                "{} has changed since it was computed; `hidadb forget {}` removes it",
                altered.header, target.label,
            ))
            .into());
        }
        Ok(records)
    }
}
