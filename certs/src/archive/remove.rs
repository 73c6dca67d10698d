//! Removes entries. The manifest is written first and the files go last, so the archive is whole at
//! every moment.

use std::io;
use std::path::Path;

use hashbrown::HashSet;
use kernel::Error;
use kernel::print::tame;

use super::names::Root;
use super::{Archive, Entry};

/// As many digits as an entry's title shows.
const LEAST_DIGITS: usize = 8;

impl Archive {
    /// Removes the entries that each of `wanted` stands for, or none if one stands for nothing.
    pub fn remove(&self, wanted: &[String]) -> Result<Vec<Entry>, Error> {
        // Locking would make a folder that is no archive look like one.
        self.entries()?;
        let _lock = self.lock()?;
        let entries = self.entries()?;
        let root = self.root(&entries)?;
        let mut chosen = Vec::new();
        for wanted in wanted {
            chosen.extend(choose(&entries, wanted, &root)?);
        }
        let is_chosen = |entry: &Entry| chosen.contains(&entry);
        let (dropped, kept): (Vec<_>, Vec<_>) = entries.iter().cloned().partition(is_chosen);
        self.keep_only(kept, &dropped)?;
        Ok(dropped)
    }

    /// Writes the manifest, and then deletes the files that only the `dropped` entries had.
    pub(super) fn keep_only(&self, entries: Vec<Entry>, dropped: &[Entry]) -> io::Result<()> {
        let used: HashSet<_> = entries.iter().flat_map(Entry::objects).collect();
        self.write_manifest(entries)?;
        for object in dropped.iter().flat_map(Entry::objects) {
            if !used.contains(&object) {
                self.delete(&object.to_string())?;
            }
        }
        Ok(())
    }
}

/// `wanted` is a name, a program's path from here, or the start of a certificate's digest.
fn choose<'e>(entries: &'e [Entry], wanted: &str, root: &Root) -> io::Result<Vec<&'e Entry>> {
    let those = |is_meant: &dyn Fn(&Entry) -> bool| -> Vec<&Entry> {
        entries.iter().filter(|entry| is_meant(entry)).collect()
    };
    let name_of_path = root.name(Path::new(wanted));
    let has_digest = |entry: &Entry| entry.certificate.to_string().starts_with(wanted);
    let mut readings = vec![
        those(&|entry| entry.name.as_str() == wanted),
        those(&|entry| entry.name == name_of_path),
        those(&|entry| wanted.len() >= LEAST_DIGITS && has_digest(entry)),
    ];
    readings.retain(|reading| !reading.is_empty());
    readings.dedup();
    let wanted = tame(wanted);
    match &readings[..] {
        [only] => Ok(only.clone()),
        [] => Err(io::Error::other(format!(
            "the archive has no entry {wanted}: `cert archive list` shows their names"
        ))),
        [first, second, ..] => Err(io::Error::other(format!(
            "{wanted} could mean {} or {}: give the digits of the one to remove",
            first[0].title(),
            second[0].title()
        ))),
    }
}
