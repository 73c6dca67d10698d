//! Checks every entry of an archive, trusting nothing that the archive holds.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;

use kernel::print::tame;
use kernel::{Advisory, Calculus, Digest, Error, Options};
use rayon::prelude::*;

use super::folder::{inside, read_file, shown, source_digest};
use super::{Archive, Entry, Object};

/// What the user brings to a verification.
pub struct Trust<'t> {
    /// Trusted beside the built-in rule sets.
    pub rule_sets: &'t [Arc<Calculus>],
    pub limits: Options,
    /// The folder in which today's programs have the entries' names.
    pub sources: Option<&'t Path>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Missing,
    /// A file's bytes do not have the digest in its name.
    Altered,
    /// The files are intact, but do not belong together or to today's program.
    Stale,
    /// The rule set is neither built in nor supplied.
    Untrusted,
    Invalid,
    /// A limit was reached, so the entry may be valid.
    PastLimit,
    Unreadable,
}

pub struct Problem {
    pub condition: Condition,
    pub cause: String,
}

pub struct Findings {
    pub problems: Vec<Problem>,
    /// The known flaws of its rules that touch a certificate which the kernel accepted.
    pub advisories: Vec<Advisory>,
}

impl Archive {
    /// Each entry's advisories, or `None` if its certificate cannot be checked. Only the certificate shows
    /// whether a flaw touches it, so it is checked wherever the calculus has a known one.
    pub fn advisories(&self, entries: &[Entry]) -> Vec<Option<Vec<Advisory>>> {
        let options = Options::default();
        let of_entry = |entry: &Entry| {
            let mut flawed = Advisory::all().flat_map(|advisory| advisory.rule_sets);
            if !flawed.any(|set| set.rsplit('/').next() == Some(&entry.calculus)) {
                return Some(Vec::new());
            }
            let [certificate, ..] = entry.objects();
            let bytes = self.fetch(certificate, options.max_bytes).ok()?;
            Some(kernel::verify(&bytes[..], &options).ok()?.advisories())
        };
        entries.par_iter().with_max_len(1).map(of_entry).collect()
    }

    /// Checks the entries on every core. `finished` is called once per entry.
    pub fn verify(
        &self,
        entries: &[Entry],
        trust: &Trust,
        finished: impl Fn() + Sync,
    ) -> Vec<Findings> {
        let check = |entry| {
            let findings = self.findings(entry, trust);
            finished();
            findings
        };
        entries.par_iter().with_max_len(1).map(check).collect()
    }

    fn findings(&self, entry: &Entry, trust: &Trust) -> Findings {
        let mut advisories = Vec::new();
        let problems = match entry
            .objects()
            .map(|object| self.fetch(object, trust.limits.max_bytes))
        {
            [Ok(certificate), Ok(source), Ok(rules)] => {
                let files = [&certificate[..], &source, &rules];
                Vec::from_iter(check(entry, files, trust, &mut advisories).err())
            }
            files => files.into_iter().filter_map(Result::err).collect(),
        };
        Findings {
            problems,
            advisories,
        }
    }

    fn fetch(&self, object: Object, most_bytes: u64) -> Result<Vec<u8>, Problem> {
        let bytes = self
            .read(&object.to_string(), most_bytes)
            .map_err(|error| match error.kind() {
                ErrorKind::NotFound => Condition::Missing.because(object),
                _ => error.into(),
            })?;
        if object.digest != Digest::of(&bytes).into() {
            return Err(Condition::Altered
                .because(format!("{object} does not have the digest in its name")));
        }
        Ok(bytes)
    }
}

fn check(
    entry: &Entry,
    files: [&[u8]; 3],
    trust: &Trust,
    advisories: &mut Vec<Advisory>,
) -> Result<(), Problem> {
    let ([certificate, source, rules], [.., rules_file]) = (files, entry.objects());
    let mut options = trust.limits.clone();
    options.rules = trust
        .rule_sets
        .iter()
        .find(|set| entry.rules_digest == set.digest().into())
        .cloned();
    let verified = kernel::verify(certificate, &options).map_err(|error| match error {
        Error::Invalid(_) if options.rules.is_none() && !is_built_in(entry) => {
            Condition::Untrusted.because(format!(
                "this version of the rule set `{}` is not built in: read {rules_file}, and give it with --rules if you trust it",
                tame(&entry.calculus)
            ))
        }
        other => other.into(),
    })?;
    *advisories = verified.advisories();
    let stale = |cause: &str| Err(Condition::Stale.because(cause));
    if source_digest(source) != Some(verified.header.source) {
        return stale("the archived source is not the one that the certificate records");
    }
    let is_its_rule_set = |text: &str| {
        text == verified.calculus.text
            || Calculus::parse("", text, None)
                .is_ok_and(|set| set.digest() == verified.calculus.digest())
    };
    if !str::from_utf8(rules).is_ok_and(is_its_rule_set) {
        return stale("the archived rule file is not the certificate's rule set");
    }
    let actual = Entry::new(entry.name.clone(), &verified, files);
    if actual != *entry {
        let Entry {
            calculus,
            claims,
            steps,
            claim_digest,
            rules_digest,
            ..
        } = actual;
        return stale(&format!(
            "the manifest misdescribes the certificate, which has {claims} claims with digest {claim_digest}, \
             {steps} steps, and the rule set `{}` with digest {rules_digest}",
            tame(&calculus)
        ));
    }
    let Some(folder) = trust.sources else {
        return Ok(());
    };
    let path = inside(folder, &entry.name.seen_from(folder))?;
    if !path.exists() {
        return stale(&format!("{} no longer exists", shown(&path)));
    }
    if source_digest(&read_file(&path, options.max_bytes)?) != Some(verified.header.source) {
        return stale(&format!(
            "{} has changed since it was certified",
            shown(&path)
        ));
    }
    Ok(())
}

/// Only words the report of a refusal. The kernel has chosen the rules by then.
fn is_built_in(entry: &Entry) -> bool {
    let mut versions = Calculus::versions(&entry.calculus);
    versions.any(|version| {
        Calculus::built_in_at(&entry.calculus, version)
            .is_ok_and(|set| entry.rules_digest == set.digest().into())
    })
}

impl Condition {
    fn because(self, cause: impl ToString) -> Problem {
        Problem {
            condition: self,
            cause: cause.to_string(),
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::InvalidData => Condition::Altered.because(error),
            ErrorKind::FileTooLarge => Condition::PastLimit.because(error),
            _ => Condition::Unreadable.because(error),
        }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(error) => error.into(),
            Error::Limit(cause) => Condition::PastLimit.because(cause),
            other => Condition::Invalid.because(other),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let word = match self.condition {
            Condition::Missing => "missing",
            Condition::Altered => "altered",
            Condition::Stale => "stale",
            Condition::Untrusted => "untrusted",
            Condition::Invalid => "invalid",
            Condition::PastLimit | Condition::Unreadable => "not checked",
        };
        write!(out, "{word}: {}", self.cause)
    }
}
