//! `hidadb init`.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use super::files::at_path;
use super::options::DEFAULT_MANIFEST;
use super::{Error, Exit, Result, say};

/// Writes a commented manifest to start from
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb init first.toml")]
pub struct Init {
    /// The file to write; it must not exist
    #[arg(default_value = DEFAULT_MANIFEST)]
    manifest: PathBuf,
}

impl Init {
    pub fn execute(self) -> Result<Exit> {
        let (text, name) = (include_bytes!("../../pipeline.toml"), self.manifest.display());
        match File::create_new(&self.manifest).and_then(|mut file| file.write_all(text)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                return Err(Error::Usage(format!("{name} exists; edit it, or name another file")));
            }
            other => other.map_err(at_path(&self.manifest))?,
        }
        say(format!("Wrote {name}. To compute it, run `hidadb run {name}`."));
        Ok(Exit::Done)
    }
}
