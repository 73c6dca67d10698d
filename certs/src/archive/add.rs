//! Adds certificates. The files are written first and the manifest last, each by a rename, so the
//! archive is whole at every moment.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use hashbrown::HashSet;
use kernel::print::tame;
use kernel::{Certificate, Error, Options};

use super::folder::{read_file, shown, source_digest};
use super::{Archive, Entry, SourcePath};

/// A certificate that the kernel accepted, with the source that it records and its rules.
pub struct Addition {
    pub entry: Entry,
    files: [Vec<u8>; 3],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Added {
    New,
    Present,
    /// It was listed, but one of its files was missing or altered.
    Repaired,
}

impl Addition {
    /// Without `source`, looks for the recorded name beside the certificate and in the current folder.
    pub fn read(
        certificate: &Path,
        source: Option<&Path>,
        options: &Options,
    ) -> Result<Self, Error> {
        let bytes = read_file(certificate, options.max_bytes)?;
        let verified = kernel::verify(&bytes[..], options)?;
        let path = source.map_or_else(
            || find_source(certificate, &verified),
            |path| Ok(path.to_owned()),
        )?;
        let source = read_file(&path, options.max_bytes)?;
        if source_digest(&source) != Some(verified.header.source) {
            return Err(Error::Invalid(format!(
                "{} has changed since the certificate was written, or is another file",
                shown(&path)
            )));
        }
        let name = if path == Path::new("-") {
            Path::new(&verified.header.source_name)
        } else {
            &path
        };
        let files = [bytes, source, verified.calculus.text.clone().into_bytes()];
        Ok(Self {
            entry: Entry::new(
                SourcePath::of(name),
                &verified,
                files.each_ref().map(Vec::as_slice),
            ),
            files,
        })
    }
}

fn find_source(certificate: &Path, verified: &Certificate) -> io::Result<PathBuf> {
    let recorded = &verified.header.source_name;
    let name = Path::new(recorded).file_name().unwrap_or_default();
    let places = [certificate.with_file_name(name), name.into()];
    places
        .into_iter()
        .find(|path| path.is_file())
        .ok_or_else(|| {
            io::Error::other(format!(
                "cannot find the source \"{}\": give it with --source",
                tame(recorded)
            ))
        })
}

impl Archive {
    /// Adds all of them or none. With `replace`, drops the other entries that have one of their names.
    pub fn add(&self, additions: &[Addition], replace: bool) -> Result<Vec<Added>, Error> {
        let _lock = self.lock()?;
        let before = match self.entries() {
            Err(Error::Io(error)) if error.kind() == ErrorKind::NotFound => Vec::new(),
            listed => listed?,
        };
        let is_replaced = |entry: &Entry| {
            additions.iter().any(|new| new.entry.name == entry.name)
                && additions
                    .iter()
                    .all(|new| new.entry.certificate != entry.certificate)
        };
        let (dropped, mut entries): (Vec<_>, Vec<_>) = before
            .into_iter()
            .partition(|entry| replace && is_replaced(entry));
        let mut outcomes = Vec::new();
        for Addition { entry, files } in additions {
            let is_listed = entries.contains(entry);
            let mut wrote = false;
            for (object, bytes) in entry.objects().iter().zip(files) {
                wrote |= self.write(&object.to_string(), bytes)?;
            }
            if !is_listed {
                entries
                    .retain(|old| (&old.name, old.certificate) != (&entry.name, entry.certificate));
                entries.push(entry.clone());
            }
            outcomes.push(match (is_listed, wrote) {
                (false, _) => Added::New,
                (true, false) => Added::Present,
                (true, true) => Added::Repaired,
            });
        }
        let used: HashSet<_> = entries.iter().flat_map(Entry::objects).collect();
        self.write_manifest(entries)?;
        for object in dropped
            .iter()
            .flat_map(Entry::objects)
            .filter(|object| !used.contains(object))
        {
            self.remove(&object.to_string())?;
        }
        Ok(outcomes)
    }
}
