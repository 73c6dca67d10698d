//! The files of an archive. A link is never followed, since it could lead outside.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use fs4::fs_std::FileExt;
use kernel::print::tame;
use kernel::{Digest, Error, format};

use super::{Entry, manifest};
use crate::output::{is_unfinished, write_to};

pub(super) const OBJECTS: &str = "objects";
const MANIFEST: &str = "manifest.json";
const LOCK: &str = ".lock";
const MOST_MANIFEST_BYTES: u64 = 1 << 30;

/// Git must not change the line ends of a file that is named by its digest.
const GIT_FILES: [(&str, &str); 2] = [
    (".gitattributes", "objects/* -text\n"),
    (".gitignore", "!*.cert\n.lock\n.cert-*.unfinished\n"),
];

pub struct Archive {
    folder: PathBuf,
}

impl Archive {
    pub fn at(folder: &Path) -> Self {
        Self {
            folder: folder.to_owned(),
        }
    }

    pub(super) fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn entries(&self) -> Result<Vec<Entry>, Error> {
        let bytes =
            self.read(MANIFEST, MOST_MANIFEST_BYTES)
                .map_err(|error| match error.kind() {
                    ErrorKind::NotFound => {
                        let message = format!(
                            "{} is not an archive: it has no {MANIFEST}",
                            shown(&self.folder)
                        );
                        io::Error::new(ErrorKind::NotFound, message)
                    }
                    _ => error,
                })?;
        let place = shown(&self.folder.join(MANIFEST));
        manifest::parse(&bytes).map_err(|cause| Error::Invalid(format!("{place}: {cause}")))
    }

    pub(super) fn read(&self, name: &str, most_bytes: u64) -> io::Result<Vec<u8>> {
        read_file(&self.path(name)?, most_bytes)
    }

    /// The path of a file of the archive, unless something other than a plain file is in the way.
    fn path(&self, name: &str) -> io::Result<PathBuf> {
        inside(&self.folder, Path::new(name))
    }

    /// Makes the folder if need be, and waits to be its only writer. The lock ends with the process.
    pub(super) fn lock(&self) -> io::Result<File> {
        let lock = || {
            fs::create_dir_all(self.folder.join(OBJECTS))?;
            let lock = File::options()
                .append(true)
                .create(true)
                .open(self.path(LOCK)?)?;
            lock.lock_exclusive()?;
            Ok(lock)
        };
        let lock = lock().map_err(|error| failed("write", &self.folder, error))?;
        self.remove_leftovers()
            .map_err(|error| failed("write", &self.folder, error))?;
        for (name, text) in GIT_FILES {
            if !self.path(name)?.exists() {
                self.write(name, text.as_bytes())?;
            }
        }
        Ok(lock)
    }

    /// Removes the unfinished files of a writer that was killed.
    fn remove_leftovers(&self) -> io::Result<()> {
        // This refuses a link in place of the folder of objects.
        self.path(&format!("{OBJECTS}/any"))?;
        for file in fs::read_dir(&self.folder)?.chain(fs::read_dir(self.folder.join(OBJECTS))?) {
            let file = file?;
            if is_unfinished(&file.file_name().to_string_lossy()) && file.file_type()?.is_file() {
                fs::remove_file(file.path())?;
            }
        }
        Ok(())
    }

    /// Leaves a file alone if it has these bytes already. Tells whether it wrote.
    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> io::Result<bool> {
        let differs = !self
            .read(name, bytes.len() as u64)
            .is_ok_and(|present| present == bytes);
        if differs {
            write_to(&self.path(name)?, |out| out.write_all(bytes))?;
        }
        Ok(differs)
    }

    pub(super) fn write_manifest(&self, entries: Vec<Entry>) -> io::Result<()> {
        self.write(MANIFEST, manifest::print(entries)?.as_bytes())
            .map(drop)
    }

    pub(super) fn delete(&self, name: &str) -> io::Result<()> {
        let path = self.path(name)?;
        if path.exists() {
            fs::remove_file(&path).map_err(|error| failed("remove", &path, error))
        } else {
            Ok(())
        }
    }
}

/// `folder/name`, if each part of `name` that exists is a real folder or, at the end, a plain file.
pub(super) fn inside(folder: &Path, name: &Path) -> io::Result<PathBuf> {
    for part in name.ancestors().filter(|part| !part.as_os_str().is_empty()) {
        let (path, is_last) = (folder.join(part), part == name);
        if path.symlink_metadata().is_ok_and(|found| {
            if is_last {
                !found.is_file()
            } else {
                !found.is_dir()
            }
        }) {
            let expected = if is_last { "file" } else { "folder" };
            let message = format!(
                "{} is not a plain {expected}, and links are not followed",
                shown(&path)
            );
            return Err(io::Error::new(ErrorKind::InvalidData, message));
        }
    }
    Ok(folder.join(name))
}

pub(super) fn read_file(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = kernel::open(path)?
        .take(most_bytes.saturating_add(1))
        .read_to_end(&mut bytes);
    if read.map_err(|error| failed("read", path, error))? as u64 > most_bytes {
        let message = format!(
            "{} has more than {most_bytes} bytes: raise --max-bytes",
            shown(path)
        );
        return Err(io::Error::new(ErrorKind::FileTooLarge, message));
    }
    Ok(bytes)
}

/// The digest that a certificate records for this source.
pub(super) fn source_digest(bytes: &[u8]) -> Option<Digest> {
    format::decode(bytes.to_vec())
        .ok()
        .map(|text| Digest::of(text.as_bytes()))
}

pub(super) fn shown(path: &Path) -> String {
    tame(&path.to_string_lossy()).into_owned()
}

pub(super) fn failed(action: &str, path: &Path, error: io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot {action} {}: {error}", shown(path)),
    )
}
