//! An entry is named by its program's path from one folder, the *root*, wherever it was added from.

use std::fmt;
use std::io;
use std::path::{Component, Path, PathBuf};

use kernel::print::tame;
use serde::{Deserialize, Serialize};

use super::Entry;
use crate::output::folder_of;

/// Stands for `..`, which a manifest may not hold.
const UP: &str = "(up)";
/// Nor may it hold these characters.
const ESCAPES: [(&str, &str); 2] = [("\\", "%5C"), (":", "%3A")];

/// A relative path with `/`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct SourcePath(String);

/// The folder from which entries are named, without links.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Root(PathBuf);

impl Root {
    pub fn at(folder: &Path) -> io::Result<Self> {
        folder.canonicalize().map(Self)
    }

    /// The root of an archive that has no entry: the current folder, or the one above it to which
    /// `archive` climbs.
    pub fn of_new(archive: &Path) -> io::Result<Self> {
        let here = Path::new(".").canonicalize()?;
        let absolute = archive.canonicalize()?;
        let is_below = archive.is_relative() || here.starts_with(folder_of(&absolute));
        let around_both = here.ancestors().find(|folder| absolute.starts_with(folder));
        let usual = around_both.filter(|folder| is_below && folder.parent().is_some());
        Ok(Self(usual.unwrap_or(&here).to_owned()))
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    /// Where the entry's program should be.
    pub fn program(&self, entry: &Entry) -> PathBuf {
        self.0.join(entry.name.decoded())
    }

    pub fn holds(&self, entry: &Entry) -> bool {
        self.program(entry).is_file()
    }

    /// The name of the program at `path`, which need not exist.
    pub fn name(&self, path: &Path) -> SourcePath {
        let folder = folder_of(path);
        let folder = folder
            .canonicalize()
            .or_else(|_| std::path::absolute(folder));
        let path = folder
            .unwrap_or_default()
            .join(path.file_name().unwrap_or_default());
        let below = |(ups, above)| Some((ups, path.strip_prefix(above).ok()?));
        let found = self.0.ancestors().enumerate().find_map(below);
        let (ups, rest) = found.unwrap_or((0, &path));
        let mut parts = vec![UP.to_owned(); ups];
        for part in rest.components() {
            if let Component::Normal(part) = part {
                parts.push(escape(&part.to_string_lossy()));
            }
        }
        SourcePath::try_from(parts.join("/")).unwrap_or(SourcePath("unnamed".into()))
    }
}

fn escape(part: &str) -> String {
    let replace = |text: String, (plain, escaped): &(&str, &str)| text.replace(plain, escaped);
    ESCAPES.iter().fold(part.to_owned(), replace)
}

impl SourcePath {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether `other` is this name with folders before it.
    pub(super) fn is_end_of(&self, other: &Self) -> bool {
        other.0.ends_with(&format!("/{}", self.0))
    }

    fn decoded(&self) -> PathBuf {
        let replace = |text: String, (plain, escaped): &(&str, &str)| text.replace(escaped, plain);
        let text = ESCAPES.iter().fold(self.0.clone(), replace);
        let ups = text.split('/').take_while(|part| *part == UP).count();
        let rest = text.split('/').skip(ups);
        // An escaped character must not start a path of its own on any system.
        let is_plain = |part: &&str| Path::new(part).file_name() == Some(part.as_ref());
        std::iter::repeat_n("..", ups)
            .chain(rest.filter(is_plain))
            .collect()
    }

    /// The program's path from `folder`, which is the root or a folder that the name passes through.
    pub(super) fn seen_from(&self, folder: &Path) -> PathBuf {
        let decoded = self.decoded();
        let absolute = folder.canonicalize().unwrap_or_default();
        let downwards: PathBuf = decoded.iter().filter(|part| *part != "..").collect();
        let passed = downwards
            .ancestors()
            .skip(1)
            .filter(|start| !start.as_os_str().is_empty() && absolute.ends_with(start));
        let shortened = passed.filter_map(|start| downwards.strip_prefix(start).ok());
        let mut candidates = [Path::new(&self.0), &decoded].into_iter().chain(shortened);
        let found = candidates.find(|path| folder.join(path).symlink_metadata().is_ok());
        found.unwrap_or(&decoded).to_owned()
    }
}

impl TryFrom<String> for SourcePath {
    type Error = String;

    fn try_from(path: String) -> Result<Self, String> {
        let is_odd = |part: &str| ["", ".", ".."].contains(&part) || part.contains(['\\', ':']);
        if path.split('/').any(is_odd) {
            return Err(format!("the name `{path}` is not a plain relative path"));
        }
        Ok(Self(path))
    }
}

impl fmt::Display for SourcePath {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&tame(&self.0))
    }
}
