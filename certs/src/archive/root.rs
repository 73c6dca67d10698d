//! An archive remembers its root in a file beside the manifest. A guess made afresh by each command
//! could give two programs one name.

use std::cmp::Reverse;
use std::io;
use std::path::Path;

use kernel::{Digest, Options};

use super::folder::{failed, read_file, shown};
use super::names::Root;
use super::{Archive, Entry};

/// It holds the root's path from the archive, so that the two can move together.
const ROOT_FILE: &str = ".root";
const MOST_PATH_BYTES: u64 = 1 << 16;

impl Archive {
    /// The folder from which `entries` are named.
    pub(super) fn root(&self, entries: &[Entry]) -> io::Result<Root> {
        if entries.is_empty() {
            return Root::of_new(self.folder());
        }
        self.root_in_use(entries)
            .map_or_else(|| self.likeliest_root(entries), Ok)
    }

    /// The root that the user asks for, unless the entries' programs are still in another.
    pub(super) fn chosen_root(&self, root: Root, entries: &[Entry]) -> io::Result<Root> {
        let elsewhere = |other: &Root, advice: String| {
            let other = shown(other.folder());
            io::Error::other(format!(
                "the archive names its programs from {other}: {advice}"
            ))
        };
        if let Some(recorded) = self.root_in_use(entries) {
            let file = shown(&self.folder().join(ROOT_FILE));
            let advice = format!("leave out --sources, or delete {file} if they have moved");
            return match recorded == root {
                true => Ok(root),
                false => Err(elsewhere(&recorded, advice)),
            };
        }
        let unchanged = |root: &Root| entries.iter().filter(|it| is_unchanged(root, it)).count();
        match self.likeliest_root(entries) {
            Ok(likeliest) if unchanged(&likeliest) > unchanged(&root) => {
                Err(elsewhere(&likeliest, "leave out --sources".into()))
            }
            _ => Ok(root),
        }
    }

    pub(super) fn record_root(&self, root: &Root) -> io::Result<()> {
        let archive = self.folder().canonicalize();
        let archive = archive.map_err(|error| failed("read", self.folder(), error))?;
        let below = |(ups, above)| Some((ups, root.folder().strip_prefix(above).ok()?));
        let found = archive.ancestors().enumerate().find_map(below);
        let (ups, rest) = found.unwrap_or((0, root.folder()));
        let mut parts = vec!["..".into(); ups];
        parts.extend(rest.iter().map(|part| part.to_string_lossy()));
        let line = parts.join("/") + "\n";
        self.write(ROOT_FILE, line.as_bytes()).map(drop)
    }

    fn recorded_root(&self) -> Option<Root> {
        let bytes = self.read(ROOT_FILE, MOST_PATH_BYTES).ok()?;
        let path = str::from_utf8(&bytes).ok()?.trim_end_matches(['\r', '\n']);
        Root::at(&self.folder().join(path)).ok()
    }

    /// The recorded root, unless the archive or all of its programs have moved.
    fn root_in_use(&self, entries: &[Entry]) -> Option<Root> {
        self.recorded_root()
            .filter(|root| entries.iter().any(|entry| root.holds(entry)))
    }

    /// The folder, around the current one or the archive, that has most of the archived texts.
    ///
    /// Many folders have a `main.fun`, so a name alone counts only in a folder that holds the archive too.
    fn likeliest_root(&self, entries: &[Entry]) -> io::Result<Root> {
        let (here, archive) = (
            Path::new(".").canonicalize()?,
            self.folder().canonicalize()?,
        );
        let around_both = here.ancestors().filter(|it| archive.starts_with(it));
        let folders = around_both
            .chain(here.ancestors())
            .chain(archive.ancestors());
        let guesses = folders.filter_map(|folder| Root::at(folder).ok());
        let evidence = |root: &Root| {
            let held = entries.iter().filter(|entry| root.holds(entry));
            let unchanged = held.clone().filter(|entry| is_unchanged(root, entry));
            let named = held.filter(|_| archive.starts_with(root.folder()));
            Reverse((unchanged.count(), named.count()))
        };
        let candidates = self.recorded_root().into_iter().chain(guesses);
        candidates
            .min_by_key(evidence)
            .map_or_else(|| Root::at(&here), Ok)
    }
}

fn is_unchanged(root: &Root, entry: &Entry) -> bool {
    read_file(&root.program(entry), Options::default().max_bytes)
        .is_ok_and(|bytes| entry.source == Digest::of(&bytes).into())
}
