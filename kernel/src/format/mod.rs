//! The readers: of rule files, and of a certificate's two encodings, a line at a time.
//! `docs/rule-files.md` and `docs/certificates.md` specify them.

mod binary;
mod decode;
mod flaws;
mod forms;
mod lines;
pub(crate) mod mistake;
pub(crate) mod patterns;
pub(crate) mod rule_file;
pub(crate) mod sources;
mod text;
mod tokens;
mod usual;

pub use binary::{BinaryReader, MAGIC, Tags};
pub use decode::decode;
pub(crate) use decode::utf16_order;
pub use lines::{Batch, Counts, Kind, Line};
pub use mistake::RuleFileError;
pub use text::TextReader;

use crate::trusted::Rules;
use crate::{Digest, Error};

pub const VERSION: u32 = 1;

/// Less than the longest line.
const BUFFER_BYTES: usize = 1 << 16;

/// Room for the text of any built-in rule set, so that it is not copied as it grows.
pub(crate) const USUAL_RULE_SET_BYTES: usize = 1 << 16;

/// The longest name or text in a certificate, in bytes. It is part of the format.
pub const MOST_TEXT_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub calculus: String,
    pub rules: Digest,
    pub source_name: String,
    pub source: Digest,
}

pub trait Reader {
    /// Reads the format version and the rest of the header.
    fn header(&mut self) -> Result<Header, Error>;
    /// Appends the parts of the next line to the batch, and leaves it to the caller to end the line.
    fn line(&mut self, rules: &Rules, before: Counts, batch: &mut Batch) -> Result<Kind, Error>;
    fn is_at_end(&mut self) -> Result<bool, Error>;
    /// The line last read, from 1. In the binary encoding, the line that it unpacks to.
    fn line_number(&self) -> u64;
}

fn expect_version(version: i64) -> Result<(), Error> {
    let unknown = || {
        Error::Invalid(format!(
            "format version {version} is unknown: this kernel reads version {VERSION}"
        ))
    };
    if version == i64::from(VERSION) {
        Ok(())
    } else {
        Err(unknown())
    }
}
