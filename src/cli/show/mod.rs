//! `hidadb show`.

mod classical;
mod eigenform;
mod hida;
mod overconvergent;
mod totally_real;

use std::io::Write;
use std::path::Path;

use super::options::{Database, Threads};
use super::progress::Meter;
use super::{Error, Exit, Result, count, run, say, terminal};
use crate::export::hida::Variable;
use crate::export::{Document, Expression, FILE_WIDTH, Format};
use crate::manifest::{Manifest, nearest};
use crate::pipeline::Plan;
use crate::store::{self, Kind, Record, Store, TargetId};

/// Gives `None` for a label that is not of its kind.
fn show_as(kind: Kind, lookup: &Lookup) -> Result<Option<Document>> {
    match kind {
        Kind::Hida => {
            eigenform::show(lookup)?.map_or_else(|| hida::show(lookup), |found| Ok(Some(found)))
        }
        Kind::Classical => classical::show(lookup),
        Kind::Links => Ok(None),
        Kind::Overconvergent => overconvergent::show_disc(lookup),
        Kind::TripleProduct => overconvergent::show_triple(lookup),
        Kind::TotallyReal => totally_real::show(lookup),
    }
}

/// Prints one space, family or eigenform, as a paper would write it or as input for another system
#[derive(clap::Args)]
#[command(after_help = "Examples:
  hidadb show 11.1.2.a.b --compute --weight 12
  hidadb show 11.1.2.a.b.12.a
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
    pub fn computes_into(&self) -> Option<&Path> {
        self.subject.compute.then_some(&self.database.path)
    }

    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let Self { subject, format, digits, .. } = &self;
        let (meter, by_name) = (subject.meter(), !format.is_for_people());
        let (database, all) = (&self.database.path, self.all || by_name);
        let document =
            subject.document(Lookup { subject, database, all, by_name, meter: &meter })?;
        let text = format.render(&document, *digits, terminal::width().unwrap_or(FILE_WIDTH));
        drop(meter);

        let shown: Vec<_> = document.values().map(|(_, value)| value).collect();
        subject.note_idle_options(&document, &shown);
        let is_padic = |part: &Expression| matches!(part, Expression::Padic(..));
        if *digits && by_name {
            note_idle("--digits", "only the formats text and latex write digits");
        } else if *digits && !shown.iter().any(|value| value.has_part(&is_padic)) {
            note_idle("--digits", NO_PADIC_NUMBERS);
        }
        out.write_all(text.as_bytes())?;
        Ok(Exit::Done)
    }
}

const NO_PADIC_NUMBERS: &str = "the output has no p-adic numbers";

fn note_idle(option: &str, why: &str) {
    say(format!("note: {option} has no effect here, since {why}."));
}

/// An object, and the point of view from which it is shown or plotted.
#[derive(clap::Args)]
pub struct Subject {
    /// A space p.N.k.a, a family p.N.k.a.b, an eigenform p.N.k.a.b.k.a, a classical space N.k.a,
    /// a newform N.k.a.b, overconvergent forms oc.p.N.k.a, a triple product p-F-G-H or an L-function's name
    label: String,

    /// Evaluate in this weight, which may be any integer
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    pub weight: Option<i64>,

    /// Find the Hida family of this prime in which a newform lies
    #[arg(long, value_name = "P", value_parser = clap::value_parser!(u64).range(2..=100_000))]
    p: Option<u64>,

    /// The variables of series [default: W]
    #[arg(long, ignore_case = true)]
    variable: Option<Variable>,

    /// Use at most this many digits. With --compute, compute this many in place of 10
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u32).range(1..))]
    precision: Option<u32>,

    /// First compute and store what the database lacks
    #[arg(long)]
    compute: bool,

    /// With --compute, compute only this family, which is much faster than its whole space
    #[arg(long, requires = "compute")]
    alone: bool,
}

impl Subject {
    pub fn meter(&self) -> Meter {
        Meter::start(format!("Preparing {}", self.label), None)
    }

    /// Everything that is stored, for a caller that picks values by their names.
    pub fn whole_document(&self, database: &Database, meter: &Meter) -> Result<Document> {
        self.document(Lookup {
            subject: self,
            database: &database.path,
            all: true,
            by_name: true,
            meter,
        })
    }

    fn document(&self, lookup: Lookup) -> Result<Document> {
        // A name that a user has chosen may look like a faulty label of another kind.
        let mut kinds = Kind::ALL.to_vec();
        kinds.sort_by_key(|kind| !kind.is_named_by_users());
        if let Some(document) =
            kinds.into_iter().find_map(|kind| show_as(kind, &lookup).transpose())
        {
            return document;
        }
        let names = Store::read_or_empty(lookup.database)?.names()?;
        let nearest = nearest(&self.label, names.iter().map(String::as_str));
        Err(Error::Usage(format!(
            "{:?} is not a label, nor the name of an L-function in {}{}. A space has a label like \
             11.1.2.a, a family 11.1.2.a.b, an eigenform 11.1.2.a.b.12.a, a classical space 37.2.a, \
             a newform 37.2.a.a, a disc oc.5.1.4.a, and a triple product 5-57.2.a.b-57.2.a.a-57.2.a.b",
            self.label,
            lookup.database.display(),
            nearest.map(|name| format!(" (the nearest is {name})")).unwrap_or_default(),
        )))
    }

    fn variable(&self) -> Variable {
        self.variable.unwrap_or(Variable::W)
    }

    /// Names each option that has left no trace in `shown`, the values of `document` that go out.
    pub fn note_idle_options(&self, document: &Document, shown: &[&Expression]) {
        let has_series_in = |names: [&str; 2]| {
            let is_one =
                |part: &Expression| matches!(part, Expression::Series(x, _) if names.contains(x));
            shown.iter().any(|value| value.has_part(&is_one))
        };
        let names = if self.variable() == Variable::W { ["W", "T"] } else { ["k", "s"] };
        if self.variable.is_some() && !has_series_in(names) {
            note_idle("--variable", &format!("the output has no series in {}", names.join(" or ")));
        }
        if document.p().is_none() || shown.is_empty() {
            let precision = self.precision.is_some() && !self.compute;
            for (option, is_given) in
                [("--weight", self.weight.is_some()), ("--precision", precision)]
            {
                if is_given {
                    note_idle(option, NO_PADIC_NUMBERS);
                }
            }
        }
    }

    fn refusal(&self, why: impl std::fmt::Display) -> Error {
        Error::Usage(format!("{}: {why}", self.label))
    }

    /// Refuses the first of these options that is given, since it would change nothing.
    fn takes_none_of(&self, options: &[&str]) -> Result<()> {
        let given = [
            ("--p", self.p.is_some(), "is for newforms"),
            ("--alone", self.alone, "is for Hida families"),
            ("--weight", self.weight.is_some(), "is for series in the weight"),
            ("--variable", self.variable() != Variable::W, "is for series in the weight"),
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
    /// Whether its values go by their names, of which each can stand only once.
    by_name: bool,
    meter: &'a Meter,
}

impl Lookup<'_> {
    fn note(&self, text: impl std::fmt::Display) {
        self.meter.aside(|| say(format!("note: {text}")));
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
        match self.meter.aside(|| run::fill(self.database, manifest, None, &limits, false))? {
            Exit::Done => Ok(()),
            exit => Err(Error::Unfinished(exit)),
        }
    }
}
