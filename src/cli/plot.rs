//! `hidadb plot`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::options::Database;
use super::progress::Meter;
use super::show::Subject;
use super::{Error, Exit, Result, files};
use crate::export::plot;
use crate::hida::Part;

/// The extensions that promise a picture in another format.
const OTHER_FORMATS: &[&str] = &[
    "avif", "bmp", "emf", "eps", "gif", "heic", "jpeg", "jpg", "pdf", "pgf", "png", "ps", "svgz",
    "gz", "tex", "tif", "tiff", "tikz", "webp", "wmf",
];

/// Writes an SVG
#[derive(clap::Args)]
#[command(after_help = "Examples:
  hidadb plot newton 37.1.32.a.b disc_full_2 --out newton.svg
  hidadb plot newton 7.13.2.a.a L_0_1 --weight 8 --out zeros.svg
  hidadb plot halo oc.2.1.2.a --out halo.svg
  hidadb plot ranks --part new --out ranks.svg
  hidadb plot lambda --p 5 --out lambda.svg")]
pub struct Plot {
    #[command(subcommand)]
    picture: Picture,

    /// The SVG file to write [default: standard output]
    #[arg(long, global = true, value_name = "FILE")]
    out: Option<PathBuf>,

    #[command(flatten)]
    database: Database,
}

#[derive(clap::Subcommand)]
enum Picture {
    /// The Newton polygon of a stored series or polynomial
    #[command(
        after_help = "Example:\n  hidadb plot newton 37.1.32.a.b disc_full_2 --out newton.svg"
    )]
    Newton {
        #[command(flatten)]
        subject: Subject,

        /// Its name in `show --format gp`, such as L_invariant, L_0_1 or disc_full_2
        name: Option<String>,
    },
    /// The spectral halo: the slopes of U_p against the valuation of W, for a disc oc.p.N.k.a
    #[command(after_help = "Example:\n  hidadb plot halo oc.2.1.2.a --out halo.svg")]
    Halo {
        #[command(flatten)]
        subject: Subject,
    },
    /// Ranks over p and N, for the trivial character
    #[command(after_help = "Example:\n  hidadb plot ranks --part new --out ranks.svg")]
    Ranks {
        /// The forms to count
        #[arg(long, default_value = "cuspidal", value_parser = part_parser())]
        part: Part,

        /// A weight that the spaces pass through
        #[arg(long, default_value = "2", value_name = "K", allow_negative_numbers = true)]
        weight: i32,
    },
    /// The distribution of λ over the stored L-series
    #[command(after_help = "Example:\n  hidadb plot lambda --p 5 --out lambda.svg")]
    Lambda {
        /// Only this prime
        #[arg(long)]
        p: Option<u32>,
    },
}

fn part_parser() -> impl TypedValueParser<Value = Part> {
    let named = |name: String| Part::ALL.into_iter().find(|part| part.name() == name);
    PossibleValuesParser::new(Part::ALL.map(Part::name))
        .map(move |name| named(name).expect("listed"))
}

impl Plot {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        self.out.as_deref().map(refuse_other_formats).transpose()?;
        let meter = Meter::start("Drawing", None);
        let svg = match &self.picture {
            Picture::Newton { subject, name } => self.newton(subject, name.as_deref(), &meter)?,
            Picture::Halo { subject } => {
                let (disc, family) = subject.fredholm_family(&self.database, &meter)?;
                plot::halo(&disc, &family)?
            }
            Picture::Ranks { part, weight } => {
                let cells = some(self.database.read()?.ranks((*weight).into(), *part)?, "space")?;
                plot::ranks(
                    &format!("The {} ordinary rank in weight {weight}", part.name()),
                    &cells,
                )?
            }
            Picture::Lambda { p } => {
                let counts = some(self.database.read()?.lambda_counts(*p)?, "L-series")?;
                let primes = p.map(|p| format!(" for p = {p}")).unwrap_or_default();
                plot::lambda(&format!("λ of the two-variable L-series{primes}"), &counts)?
            }
        };
        drop(meter);
        let is_file = |path: &&Path| *path != Path::new("-") && !files::is_standard_output(path);
        match self.out.as_deref().filter(is_file) {
            Some(path) => files::write(path, &svg)?,
            None => out.write_all(svg.as_bytes())?,
        }
        Ok(Exit::Done)
    }

    fn newton(&self, subject: &Subject, name: Option<&str>, meter: &Meter) -> Result<String> {
        let document = subject.whole_document(&self.database, meter)?;
        // An exact polynomial of T_l is drawn at l, with which its name ends.
        let prime = |name: &str| {
            document
                .p()
                .or_else(|| name.strip_prefix("charpoly_")?.rsplit('_').next()?.parse().ok())
        };
        let points = |(name, value)| Some((name, plot::valuations(value, prime(name)?)?));
        let all: Vec<(&str, _)> = document.values().filter_map(points).collect();
        let chosen = match (name, all.as_slice()) {
            (None, [only]) => Some(only),
            _ => all
                .iter()
                .find(|(known, _)| name.is_some_and(|name| known.eq_ignore_ascii_case(name))),
        };
        let Some((name, (variable, points))) = chosen else {
            let names: Vec<_> = all.iter().map(|(name, _)| *name).collect();
            return Err(Error::Usage(format!(
                "a Newton polygon needs the name of a series in one variable, and {} has {}. An \
                 L-series or a Hecke polynomial of a family becomes such a series with --weight",
                document.label(),
                if names.is_empty() {
                    "none".into()
                } else {
                    format!("these: {}", names.join(", "))
                },
            )));
        };
        let drawn = document.values().filter(|(known, _)| known == name).map(|(_, value)| value);
        meter.aside(|| subject.note_idle_options(&document, &drawn.collect::<Vec<_>>()));
        let weight = subject.weight.map(|k| format!(" in weight {k}")).unwrap_or_default();
        let title = format!("Newton polygon of {name} of {}{weight}", document.label());
        Ok(plot::newton(&title, document.subtitle(), variable, points)?)
    }
}

fn refuse_other_formats(path: &Path) -> Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if OTHER_FORMATS.contains(&extension.as_str()) {
        return Err(Error::Usage(format!(
            "plot writes only SVG, so it cannot write {}. Write {} and convert that, for example \
             with rsvg-convert or Inkscape",
            path.display(),
            path.with_extension("svg").display(),
        )));
    }
    Ok(())
}

fn some<T>(data: Vec<T>, noun: &str) -> Result<Vec<T>> {
    match data.is_empty() {
        true => Err(Error::Usage(format!("no such {noun} is stored, so there is nothing to draw"))),
        false => Ok(data),
    }
}
