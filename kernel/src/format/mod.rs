//! The readers: of rule files, and of a certificate's two encodings, a line at a time.
//! `docs/rule-files.md` and `docs/certificates.md` specify them.

mod binary;
mod decode;
mod flaws;
mod forms;
pub(crate) mod mistake;
pub(crate) mod patterns;
pub(crate) mod rule_file;
pub(crate) mod sources;
mod text;

pub use binary::{BinaryReader, MAGIC, Tags};
pub use decode::decode;
pub(crate) use decode::utf16_order;
pub use mistake::RuleFileError;
pub use text::TextReader;

use crate::trusted::{Constructor, Judgment, RuleId, Rules};
use crate::{Digest, Error};

pub const VERSION: u32 = 1;

/// Less than the longest line.
const BUFFER_BYTES: usize = 1 << 16;

/// The longest name or text in a certificate, in bytes. It is part of the format.
pub const MOST_TEXT_BYTES: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub calculus: String,
    pub rules: Digest,
    pub source_name: String,
    pub source: Digest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Int(i64),
    /// A term with this constructor. A text literal has no children, and its value is the line's text.
    Term(Constructor),
    Step(RuleId),
    Name,
    Claim(Judgment),
    #[default]
    End,
}

/// Any line after the header. Readers refill one `Line`, so that reading allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub kind: Kind,
    /// The numbers of the steps and terms cited.
    pub steps: Vec<u32>,
    pub terms: Vec<u32>,
    /// A hint, a name or a literal. An empty text is the same as none.
    pub text: String,
}

/// How many term lines and step lines came before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub terms: u32,
    pub steps: u32,
}

impl Counts {
    #[inline]
    pub fn add(&mut self, kind: Kind) {
        self.terms = self
            .terms
            .saturating_add(matches!(kind, Kind::Int(_) | Kind::Term(_)).into());
        self.steps = self
            .steps
            .saturating_add(matches!(kind, Kind::Step(_)).into());
    }
}

impl Line {
    pub fn reset(&mut self, kind: Kind) -> &mut Self {
        self.kind = kind;
        self.steps.clear();
        self.terms.clear();
        self.text.clear();
        self
    }
}

pub trait Reader {
    /// Reads the format version and the rest of the header.
    fn header(&mut self) -> Result<Header, Error>;
    fn line(&mut self, rules: &Rules, before: Counts, line: &mut Line) -> Result<(), Error>;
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
