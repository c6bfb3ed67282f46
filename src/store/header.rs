//! What a file is, by its first bytes. Merely opening a foreign database with SQLite can change it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::schema::{APPLICATION_ID, MIGRATIONS};
use super::{Error, Result};

/// Whether a file that begins with these bytes is a SQLite database, ours or not.
pub fn is_sqlite(start: &[u8]) -> bool {
    start.starts_with(b"SQLite format 3\0")
}

/// Whether a database of ours is at `path`. An empty file is none; any other content is an error.
pub(super) fn holds_database(path: &Path) -> Result<bool> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(false),
        Ok(metadata) if !metadata.is_file() => return Err(Error::Foreign(path.into())),
        _ => {}
    }
    let mut header = Vec::new();
    let read = File::open(path).and_then(|file| file.take(100).read_to_end(&mut header));
    if read.map_err(Error::unreachable(path))? == 0 {
        return Ok(false);
    }
    // The offsets are those of SQLite's file format, section 1.3.
    let word = |at: usize| header[at..at + 4].iter().fold(0, |w, &byte| w << 8 | u32::from(byte));
    if header.len() < 100 || !is_sqlite(&header) || word(68) != APPLICATION_ID {
        return Err(Error::Foreign(path.into()));
    }
    refuse_newer(path, word(60)).map(|()| true)
}

pub(super) fn refuse_newer(path: &Path, found: u32) -> Result<()> {
    match found as usize > MIGRATIONS.len() {
        true => Err(Error::Newer { path: path.into(), found, known: MIGRATIONS.len() }),
        false => Ok(()),
    }
}
