//! `hidadb show`.

mod classical;
mod hida;
mod overconvergent;
mod totally_real;

use std::io::Write;
use std::path::Path;

use super::options::{Database, Threads};
use super::{Error, Exit, Result, run, terminal};
use crate::export::hida::Variable;
use crate::export::{Document, FILE_WIDTH, Format};
use crate::manifest::{Manifest, nearest};
use crate::pipeline::Plan;
use crate::store::{self, Record, Store, TargetId};

/// Gives `None` for a label that is not of its kind.
type Kind = fn(&Lookup) -> Result<Option<Document>>;

const KINDS: &[Kind] = &[
    // First, since a stored name may look like a faulty label of another kind.
    totally_real::show,
    hida::show,
    classical::show,
    overconvergent::show_disc,
    overconvergent::show_triple,
    // One line for each kind.
];

/// Prints one space or family, as a paper would write it or as input for another system
#[derive(clap::Args)]
#[command(after_help = "Examples:
  hidadb show 11.1.2.a.b --compute --weight 12
  hidadb show 11.1.2.a
  hidadb show 11.1.2.a.b --variable k --digits --precision 4
  hidadb show 23.1.2.a.b --compute --format gp
  hidadb show 37.2.a.a --p 5")]
pub struct Show {
    #[command(flatten)]
    subject: Subject,

    /// The language to write in
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,

    /// Write p-adic numbers digit by digit, in text and LaTeX
    #[arg(long)]
    digits: bool,

    /// Show every stored polynomial and coefficient, as the formats for programs always do
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    database: Database,
}

impl Show {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let all = self.all || !self.format.is_for_people();
        let document = self.subject.document(&self.database, all)?;
        out.write_all(
            self.format
                .render(&document, self.digits, terminal::width().unwrap_or(FILE_WIDTH))
                .as_bytes(),
        )?;
        Ok(Exit::Done)
    }
}

/// An object, and the point of view from which it is shown or plotted.
#[derive(clap::Args)]
pub struct Subject {
    /// A space p.N.k.a, a family p.N.k.a.b, a classical space N.k.a, a newform N.k.a.b,
    /// overconvergent forms oc.p.N.k.a, a triple product p-F-G-H or an L-function's name
    label: String,

    /// Evaluate in this classical weight
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub weight: Option<i64>,

    /// Find the Hida family of this prime in which a newform lies
    #[arg(long, value_name = "P", value_parser = clap::value_parser!(u64).range(2..=100_000))]
    p: Option<u64>,

    /// The variables of series
    #[arg(long, default_value = "W", ignore_case = true)]
    variable: Variable,

    /// Use no more than this precision; with --compute, compute to it [default there: 10]
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u32).range(1..))]
    precision: Option<u32>,

    /// First compute and store what the database lacks
    #[arg(long)]
    compute: bool,
}

impl Subject {
    pub fn document(&self, database: &Database, all: bool) -> Result<Document> {
        let lookup = Lookup { subject: self, database: &database.path, all };
        if let Some(document) = KINDS.iter().find_map(|show| show(&lookup).transpose()) {
            return document;
        }
        let names = Store::read_or_empty(&database.path)?.names()?;
        let nearest = nearest(&self.label, names.iter().map(String::as_str));
        Err(Error::Usage(format!(
            "{:?} is not a label, nor the name of an L-function in {}{}. A space has a label like \
             11.1.2.a, a family 11.1.2.a.b, a classical space 37.2.a, a newform 37.2.a.a, a disc \
             oc.5.1.4.a, and a triple product 5-57.2.a.b-57.2.a.a-57.2.a.b",
            self.label,
            database.path.display(),
            nearest.map(|name| format!(" (the nearest is {name})")).unwrap_or_default(),
        )))
    }

    fn refusal(&self, why: impl std::fmt::Display) -> Error {
        Error::Usage(format!("{}: {why}", self.label))
    }

    /// Refuses the first of these options that is given, since it would change nothing.
    fn takes_none_of(&self, options: &[&str]) -> Result<()> {
        let given = [
            ("--p", self.p.is_some(), "is for newforms"),
            ("--weight", self.weight.is_some(), "is for series in the weight"),
            ("--variable", self.variable != Variable::W, "is for series in the weight"),
            ("--precision", self.precision.is_some(), "is for p-adic results"),
        ];
        match given.iter().find(|(option, is_given, _)| *is_given && options.contains(option)) {
            Some((option, _, use_)) => {
                Err(self.refusal(format!("{option} {use_}, and does not apply here")))
            }
            None => Ok(()),
        }
    }
}

struct Lookup<'a> {
    subject: &'a Subject,
    database: &'a Path,
    /// Whether the document is to hold everything, or what a paper would.
    all: bool,
}

impl Lookup<'_> {
    /// The records of `target`. With `--compute`, `manifest` is run first unless it is done.
    fn records(&self, target: &TargetId, manifest: String) -> Result<Vec<Record>> {
        if self.subject.compute {
            self.compute(manifest.clone())?;
        }
        let records = self.stored(target)?;
        if !records.is_empty() {
            return Ok(records);
        }
        Manifest::parse(manifest).map_err(|error| self.subject.refusal(error.message))?;
        let (label, path) = (&target.label, self.database.display());
        Err(Error::Usage(match Store::read_or_empty(self.database)?.failure_of(target)? {
            Some(reason) => format!("{label} failed in the run that last tried it: {reason}"),
            None if self.database.exists() => {
                format!("{label} is not in {path}; --compute computes it")
            }
            None => {
                format!("there is no database at {path}; --compute computes {label} into a new one")
            }
        }))
    }

    fn stored(&self, target: &TargetId) -> Result<Vec<Record>> {
        let records = Store::read_or_empty(self.database)?.records(target)?;
        if let Some(altered) = records.iter().find(|record| !record.is_intact()) {
            return Err(store::Error::Damaged(format!(
                "{} has changed since it was computed; `hidadb forget {}` removes it",
                altered.header, target.label,
            ))
            .into());
        }
        Ok(records)
    }

    fn compute(&self, manifest: String) -> Result<()> {
        let manifest = Manifest::parse(manifest).map_err(|error| Error::Usage(error.message))?;
        let plan = Plan::new(manifest.tasks.clone(), &Store::read_or_empty(self.database)?)?;
        if plan.to_do().next().is_none() {
            return Ok(());
        }
        let limits = run::limits(Threads::default().count())?;
        match run::fill(self.database, manifest, None, &limits, false)? {
            Exit::Done => Ok(()),
            exit => Err(Error::Unfinished(exit)),
        }
    }
}
