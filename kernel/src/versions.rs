//! The built-in rule sets, by name and version. Each is a file directly in `rules/v1`, `rules/v2` and so on.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use crate::error::invalid;
use crate::print::tame;
use crate::{Calculus, Digest, Error};

/// Every file under `rules/`, by its path without the extension.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/rules.rs"));
const RELEASED: &str = include_str!("released.txt");

/// A generation of the built-in rule sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    V1,
    V2,
}

impl Version {
    const NEWEST_FIRST: [Self; 2] = [Self::V2, Self::V1];

    /// Splits a path such as `v1/fun`.
    pub(crate) fn split(path: &str) -> Option<(Self, &str)> {
        let (folder, name) = path.split_once('/')?;
        let mut versions = Self::NEWEST_FIRST.into_iter();
        Some((versions.find(|it| it.folder() == folder)?, name))
    }

    /// The released version that has this digest.
    pub(crate) fn released(digest: Digest) -> Option<Self> {
        let digits = digest.to_string();
        let line = RELEASED.lines().find(|line| line.ends_with(&digits))?;
        Some(Self::split(line)?.0)
    }

    fn folder(self) -> &'static str {
        match self {
            Self::V1 => "v1",
            Self::V2 => "v2",
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.folder())
    }
}

pub(crate) fn built_in_file(path: &str) -> Option<&'static str> {
    FILES.iter().find(|file| file.0 == path).map(|file| file.1)
}

fn rule_sets() -> impl DoubleEndedIterator<Item = (Version, &'static str)> {
    let files = FILES.iter().filter_map(|file| Version::split(file.0));
    files.filter(|(_, name)| !name.contains('/'))
}

fn unknown(name: &str) -> Error {
    let known = Calculus::built_in_names().join(", ");
    invalid(format!(
        "no rule set is named {}: there are {known}",
        tame(name)
    ))
}

impl Calculus {
    /// The newest version of the built-in rule set of this name. `v1/fun` names a version.
    pub fn built_in(name: &str) -> Result<Arc<Self>, Error> {
        let newest = || Some((Self::versions(name).next()?, name));
        let (version, name) = Version::split(name)
            .or_else(newest)
            .ok_or_else(|| unknown(name))?;
        Self::built_in_at(name, version)
    }

    #[doc(hidden)]
    pub fn built_in_at(name: &str, version: Version) -> Result<Arc<Self>, Error> {
        let path = format!("{version}/{name}");
        let text = built_in_file(&path).filter(|_| !name.contains('/'));
        let mut calculus = Self::diagnose(&path, text.ok_or_else(|| unknown(&path))?, None)?;
        calculus.version = Some(version);
        Ok(Arc::new(calculus))
    }

    /// The built-in rule set with this name and digest. The likeliest version is loaded first.
    #[doc(hidden)]
    pub fn built_in_with(name: &str, digest: Digest) -> Result<Option<Arc<Self>>, Error> {
        let released = Version::released(digest);
        let mut versions: Vec<Version> = Self::versions(name).collect();
        versions.sort_by_key(|&version| Some(version) != released);
        for version in versions {
            let calculus = Self::built_in_at(name, version)?;
            if calculus.digest() == digest {
                return Ok(Some(calculus));
            }
        }
        Ok(None)
    }

    /// The names of the built-in rule sets, in alphabetical order.
    pub fn built_in_names() -> Vec<&'static str> {
        let names: BTreeSet<&str> = rule_sets().map(|(_, name)| name).collect();
        names.into_iter().collect()
    }

    /// The built-in versions of a rule set, newest first.
    #[doc(hidden)]
    pub fn versions(name: &str) -> impl Iterator<Item = Version> {
        let named = rule_sets().rev().filter(move |set| set.1 == name);
        named.map(|(version, _)| version)
    }
}
