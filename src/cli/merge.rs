//! `hidadb merge`.

use std::fs;
use std::path::PathBuf;

use super::options::{Database, Threads};
use super::progress::Meter;
use super::{Error, Exit, Result, count, run, say, writing};
use crate::manifest::Manifest;
use crate::store::{self, Store};

/// Joins databases. It can be repeated, and takes nothing if any two results conflict
#[derive(clap::Args)]
#[command(after_help = "Example:
  hidadb merge output/shard-1-of-2.sqlite output/shard-2-of-2.sqlite --db output/all.sqlite")]
pub struct Merge {
    /// The databases to take results from
    #[arg(required = true, value_name = "SHARD")]
    shards: Vec<PathBuf>,

    #[command(flatten)]
    database: Database,
}

impl Merge {
    pub fn execute(self) -> Result<Exit> {
        let destination = fs::canonicalize(&self.database.path).ok();
        let (mut shards, mut exit) = (Vec::new(), Exit::Done);
        for shard in &self.shards {
            let name = shard.display();
            if destination.is_some() && fs::canonicalize(shard).ok() == destination {
                return Err(Error::Usage(format!("{name} is both a shard and the --db")));
            }
            // A task that is killed, or a copy that is cut short, must not hold back the others.
            match Store::read(shard) {
                Ok(_) => shards.push(shard),
                Err(store::Error::Missing(_)) if shard.exists() => {
                    say(format!("{name}: it is empty, and was passed over."));
                }
                Err(error @ store::Error::Corrupt { .. }) => {
                    say(format!("error: {error}. It was passed over."));
                    exit = Exit::Failed;
                }
                Err(error) => return Err(error.into()),
            }
        }
        if shards.is_empty() {
            return Err(Error::Usage("none of the shards holds a database".into()));
        }
        let open = |shard: &&PathBuf| Ok((shard.display().to_string(), Store::read(shard)?));
        let store = writing::open(&self.database.path, &false.into())?;
        let sizes: Vec<_> = shards
            .iter()
            .map(|shard| fs::metadata(shard).map_or(1.0, |file| file.len() as f64))
            .collect();
        let meter = Meter::start("Merging", None);
        let counts = store.merge(shards.iter().map(open), |at, share| {
            let done = sizes[..at].iter().sum::<f64>() + share * sizes[at];
            meter.set(
                done / sizes.iter().sum::<f64>(),
                &format!("shard {} of {}", at + 1, sizes.len()),
            );
        });
        drop(meter);
        if counts.is_err()
            && destination.is_none()
            && store.known_targets().is_ok_and(|all| all.is_empty())
        {
            // An empty database would pass for the merged one.
            store.discard(&self.database.path);
        } else {
            drop(store);
        }
        let counts = counts?;
        for (shard, merged) in shards.iter().zip(counts) {
            let taken = count(merged.taken, "result");
            say(format!("{}: took {taken}; {} already stored.", shard.display(), merged.known));
        }
        Ok(self.link()?.max(exit))
    }

    /// Families and newforms from different manifests meet here for the first time.
    fn link(&self) -> Result<Exit> {
        if run::plan(Vec::new(), None, &self.database.read()?)?.to_do().next().is_none() {
            writing::report_results_outside(&self.database.path);
            return Ok(Exit::Done);
        }
        let nothing = Manifest { text: String::new(), tasks: Vec::new(), skipped: Vec::new() };
        let limits = run::limits(Threads::default().count())?;
        run::fill(&self.database.path, nothing, None, &limits, false)
    }
}
