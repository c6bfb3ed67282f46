//! `hidadb merge`.

use std::fs;
use std::path::PathBuf;

use super::options::Database;
use super::{Error, Exit, Result, count, say};
use crate::store::Store;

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
        for shard in &self.shards {
            Store::read(shard)?;
            if fs::canonicalize(shard).ok() == destination {
                let message = format!("{} is both a shard and the --db", shard.display());
                return Err(Error::Usage(message));
            }
        }
        let open = |shard: &PathBuf| Ok((shard.display().to_string(), Store::read(shard)?));
        let counts = Store::write(&self.database.path)?.merge(self.shards.iter().map(open))?;
        for (shard, merged) in self.shards.iter().zip(counts) {
            let taken = count(merged.taken, "result");
            say(format!("{}: took {taken}; {} already stored.", shard.display(), merged.known));
        }
        Ok(Exit::Done)
    }
}
