//! Options that several commands share.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::RangedU64ValueParser;

use super::{Error, Result};
use crate::manifest::Manifest;
use crate::pipeline::Shard;
use crate::store::Store;

const DEFAULT_DATABASE: &str = "output/hida.sqlite";
pub const DEFAULT_MANIFEST: &str = "pipeline.toml";

#[derive(Args)]
pub struct Database {
    /// The database
    #[arg(long = "db", global = true, value_name = "FILE", default_value = DEFAULT_DATABASE)]
    pub path: PathBuf,
}

impl Database {
    pub fn read(&self) -> Result<Store> {
        Ok(Store::read(&self.path)?)
    }
}

#[derive(Args, Default)]
pub struct Threads {
    /// The number of threads [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    jobs: Option<usize>,
}

impl Threads {
    pub fn count(&self) -> usize {
        self.jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }
}

/// A manifest or one shard of it, and the database for its results.
#[derive(Args)]
pub struct Work {
    /// The manifest
    #[arg(default_value = DEFAULT_MANIFEST)]
    manifest: PathBuf,

    /// The database [default: output/hida.sqlite, or output/shard-I-of-N.sqlite]
    #[arg(long, value_name = "FILE")]
    db: Option<PathBuf>,

    /// Only part I of N, counting from 1; the parts have about the same cost
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,

    #[command(flatten)]
    pub threads: Threads,
}

impl Work {
    pub fn manifest(&self) -> Result<Manifest> {
        let mut manifest = Manifest::read(&self.manifest)
            .map_err(|error| Error::Usage(format!("{}: {error}", self.manifest.display())))?;
        if let Some(shard) = self.shard {
            manifest.tasks = shard.select(manifest.tasks);
        }
        Ok(manifest)
    }

    /// Whether reading the manifest again gives it again, as a pipe would not.
    pub fn has_manifest_file(&self) -> bool {
        self.manifest.is_file()
    }

    pub fn database(&self) -> PathBuf {
        let default = Path::new(DEFAULT_DATABASE);
        match (&self.db, self.shard) {
            (Some(path), _) => path.clone(),
            (None, None) => default.into(),
            (None, Some(Shard { index, count })) => {
                default.with_file_name(format!("shard-{index}-of-{count}.sqlite"))
            }
        }
    }
}
