//! Reading a file as any editor may have saved it.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::MAX_FILE_BYTES;
use super::{Error, Result};

pub fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 > MAX_FILE_BYTES => Err(Error::of_file(format!(
            "the manifest is over the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        ))),
        Ok(_) if crate::store::is_sqlite(&bytes) => {
            Err(Error::of_file("this is a database, not a manifest; name a database with --db"))
        }
        Ok(_) => Ok(decode(&bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Err(Error::of_file("there is no such manifest; `hidadb init` writes one"))
        }
        Err(error) => Err(Error::of_file(error.to_string())),
    }
}

/// Keys and values are ASCII, so a wrong guess of a code page can only garble a comment.
pub fn decode(bytes: &[u8]) -> String {
    let guess = match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if Encoding::utf8_valid_up_to(bytes) == bytes.len() => UTF_8,
        _ => WINDOWS_1252,
    };
    // A byte-order mark overrides the guess, and joined files may hold more of them.
    let (text, ..) = guess.decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    text.trim_end_matches('\u{1a}').replace('\u{a0}', " ")
}
