//! Adds certificates. The files are written first and the manifest last, each by a rename, so the
//! archive is whole at every moment.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use kernel::print::tame;
use kernel::{Advisory, Certificate, Error, Options};

use super::folder::{failed, read_file, shown, source_digest};
use super::names::Root;
use super::{Archive, Entry};

/// A certificate that the kernel accepted, with the source that it records and its rules.
pub struct Addition {
    /// Its name is settled when it is added.
    entry: Entry,
    program: PathBuf,
    files: [Vec<u8>; 3],
    advisories: Vec<Advisory>,
}

/// What becomes of the other entries of a program that is added.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Others {
    Keep,
    Drop,
}

#[derive(Default)]
pub struct Changes {
    pub added: Vec<(Entry, Added, Vec<Advisory>)>,
    pub dropped: Vec<Entry>,
    /// Not replaced, since nothing shows whether they are of an added program or of a namesake.
    pub doubtful: Vec<Entry>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Added {
    New,
    Present,
    /// It was listed, but one of its files was missing or altered.
    Repaired,
}

/// What replacing means for an entry that is there already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kinship {
    Stays,
    Replaced,
    Doubtful,
}

impl Kinship {
    fn of(old: &Entry, additions: &[Addition], root: &Root) -> Self {
        let new = || additions.iter().map(|addition| &addition.entry);
        let mut own = new().filter(|new| new.name == old.name).peekable();
        if own.peek().is_some() {
            let is_added_again = own.any(|new| new.certificate == old.certificate);
            return if is_added_again {
                Self::Stays
            } else {
                Self::Replaced
            };
        }
        // An archive without a recorded root may name a program by the end of its path alone.
        let mut namesakes = new().filter(|new| old.name.is_end_of(&new.name)).peekable();
        if namesakes.peek().is_none() || root.holds(old) {
            Self::Stays
        } else if namesakes.any(|new| new.source == old.source) {
            Self::Replaced
        } else {
            Self::Doubtful
        }
    }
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
        let program = if path == Path::new("-") {
            let recorded = Path::new(&verified.header.source_name);
            recorded.file_name().unwrap_or_default().into()
        } else {
            path
        };
        let files = [bytes, source, verified.calculus.text.clone().into_bytes()];
        let name = Root::at(Path::new("."))?.name(&program);
        let entry = Entry::new(name, &verified, files.each_ref().map(Vec::as_slice));
        Ok(Self {
            entry,
            program,
            files,
            advisories: verified.advisories(),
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
    /// Adds all of them or none. They are named from `root`, or else as the other entries are.
    pub fn add(
        &self,
        mut additions: Vec<Addition>,
        others: Others,
        root: Option<&Path>,
    ) -> Result<Changes, Error> {
        let root =
            root.map(|folder| Root::at(folder).map_err(|error| failed("read", folder, error)));
        let root = root.transpose()?;
        // A folder with somebody else's manifest is left as it is.
        self.entries_if_any()?;
        let _lock = self.lock()?;
        let before = self.entries_if_any()?;
        let root = match root {
            Some(root) => self.chosen_root(root, &before)?,
            None => self.root(&before)?,
        };
        for addition in &mut additions {
            addition.entry.name = root.name(&addition.program);
        }
        let kinship = |old: &Entry| match others {
            Others::Keep => Kinship::Stays,
            Others::Drop => Kinship::of(old, &additions, &root),
        };
        let is_doubtful = |old: &&Entry| kinship(old) == Kinship::Doubtful;
        let doubtful = before.iter().filter(is_doubtful).cloned().collect();
        let is_replaced = |old: &Entry| kinship(old) == Kinship::Replaced;
        let (dropped, mut entries): (Vec<_>, Vec<_>) = before.into_iter().partition(is_replaced);
        let mut added = Vec::new();
        for addition in additions {
            let outcome = self.store(&addition, &mut entries)?;
            added.push((addition.entry, outcome, addition.advisories));
        }
        self.record_root(&root)?;
        self.keep_only(entries, &dropped)?;
        Ok(Changes {
            added,
            dropped,
            doubtful,
        })
    }

    fn entries_if_any(&self) -> Result<Vec<Entry>, Error> {
        match self.entries() {
            Err(Error::Io(error)) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
            listed => listed,
        }
    }

    /// Writes the addition's files, and lists it among `entries`.
    fn store(&self, addition: &Addition, entries: &mut Vec<Entry>) -> io::Result<Added> {
        let Addition { entry, files, .. } = addition;
        let mut wrote = false;
        for (object, bytes) in entry.objects().iter().zip(files) {
            wrote |= self.write(&object.to_string(), bytes)?;
        }
        if entries.contains(entry) {
            return Ok(if wrote {
                Added::Repaired
            } else {
                Added::Present
            });
        }
        entries.retain(|old| (&old.name, old.certificate) != (&entry.name, entry.certificate));
        entries.push(entry.clone());
        Ok(Added::New)
    }
}
