//! The list of an archive's entries.

use std::fmt;

use kernel::print::tame;
use kernel::{Certificate, Digest};
use serde::{Deserialize, Serialize};

use super::SourcePath;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    archive: u32,
    entries: Vec<Entry>,
}

/// Entries are sorted by their fields, in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub name: SourcePath,
    pub calculus: String,
    pub claims: usize,
    pub steps: usize,
    pub claim_digest: Hex,
    pub rules_digest: Hex,
    pub certificate: Hex,
    pub source: Hex,
    pub rules: Hex,
}

/// A digest in a manifest. Nothing else ever becomes the name of a file in the archive.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Hex([u8; 32]);

/// A file of the archive, named by the digest of its bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Object {
    pub(super) digest: Hex,
    extension: &'static str,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Vec<Entry>, String> {
    match serde_json::from_slice(bytes).map_err(|error| tame(&error.to_string()).into_owned())? {
        Manifest {
            archive: VERSION,
            entries,
        } => Ok(entries),
        Manifest { archive, .. } => Err(format!(
            "version {archive} is unknown: this reads version {VERSION}"
        )),
    }
}

pub(super) fn print(mut entries: Vec<Entry>) -> serde_json::Result<String> {
    entries.sort();
    Ok(serde_json::to_string_pretty(&Manifest {
        archive: VERSION,
        entries,
    })? + "\n")
}

impl Entry {
    /// `files` are the bytes of the certificate, the source and the rules.
    pub(super) fn new(name: SourcePath, verified: &Certificate, files: [&[u8]; 3]) -> Self {
        let [certificate, source, rules] = files.map(|bytes| Digest::of(bytes).into());
        Self {
            name,
            calculus: verified.calculus.name().to_owned(),
            claims: verified.claims.len(),
            steps: verified.theorems.len(),
            claim_digest: verified.digest().into(),
            rules_digest: verified.calculus.digest().into(),
            certificate,
            source,
            rules,
        }
    }

    /// A program may have several certificates, so the start of the file's name tells them apart.
    pub fn title(&self) -> String {
        format!("{} ({})", self.name, &self.certificate.to_string()[..8])
    }

    /// The certificate, the source and the rules.
    pub fn objects(&self) -> [Object; 3] {
        [
            (self.certificate, "cert"),
            (self.source, "source"),
            (self.rules, "rules"),
        ]
        .map(|(digest, extension)| Object { digest, extension })
    }
}

impl fmt::Display for Object {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{}/{}.{}",
            super::folder::OBJECTS,
            self.digest,
            self.extension
        )
    }
}

impl From<Digest> for Hex {
    fn from(digest: Digest) -> Self {
        Self(digest.into())
    }
}

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(digits: String) -> Result<Self, Self::Error> {
        digits.parse::<Digest>().map(Self::from)
    }
}

impl From<Hex> for String {
    fn from(hex: Hex) -> Self {
        hex.to_string()
    }
}

impl fmt::Display for Hex {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Digest::from(self.0).fmt(out)
    }
}
