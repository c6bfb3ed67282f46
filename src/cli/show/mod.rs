//! `hidadb show`.

mod classical;
mod hida;
mod overconvergent;
mod totally_real;

use std::io::Write;
use std::path::Path;

use super::options::{Database, Threads};
use super::{Error, Exit, Result, run};
use crate::export::hida::Variable;
use crate::export::{Document, Format};
use crate::manifest::Manifest;
use crate::pipeline::Plan;
use crate::store::{self, Record, Store, TargetId};

/// Gives `None` for a label that is not of its kind.
type Kind = fn(&Lookup) -> Result<Option<Document>>;

const KINDS: &[Kind] = &[
    // First, since a stored name may look like another kind's label.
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
  hidadb show 11.1.2.a
  hidadb show 11.1.2.a.b --weight 12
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
        out.write_all(document.render(self.format, self.digits).as_bytes())?;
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
        KINDS.iter().find_map(|show| show(&lookup).transpose()).unwrap_or_else(|| {
            Err(Error::Usage(format!(
                "{:?} is not a label; a space has one like 11.1.2.a, a family like 11.1.2.a.b, \
                 and a newform like 37.2.a.a",
                self.label,
            )))
        })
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
            self.compute(manifest)?;
        }
        self.stored(target)
    }

    fn stored(&self, target: &TargetId) -> Result<Vec<Record>> {
        let records = Store::read_or_empty(self.database)?.records(target)?;
        if let Some(altered) = records.iter().find(|record| !record.is_intact()) {
            let fault = format!("{} has changed since it was computed", altered.header);
            return Err(store::Error::Damaged(fault).into());
        }
        if records.is_empty() {
            let (label, path) = (&target.label, self.database.display());
            return Err(Error::Usage(format!("{label} is not in {path}; --compute computes it")));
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
