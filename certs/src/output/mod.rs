//! Output that appears whole or not at all.

mod unfinished;

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use kernel::print::tame;

use unfinished::Unfinished;
pub use unfinished::{abandon_output, divert_interrupts, is_unfinished};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// What a path leads to.
enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that is named by an open descriptor. These cannot be replaced.
    Stream(PathBuf),
    /// It need not exist.
    File(PathBuf),
}

/// Runs `write` on a file that replaces `path` only once it is complete, or on standard output for `-`.
///
/// It is no error if the reader of a standard stream has left: the command has more to do, and its
/// exit code must tell how that went.
pub fn write_to(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let written = Destination::of(path).and_then(|destination| match destination {
        Destination::StandardOutput => to_standard_stream(io::stdout().lock(), write),
        Destination::StandardError => to_standard_stream(io::stderr().lock(), write),
        Destination::Stream(path) => write(&mut File::options().append(true).open(path)?),
        Destination::File(path) => replace(&path, write),
    });
    written.map_err(|error| {
        let name = match path.to_string_lossy() {
            name if name == "-" => "standard output".into(),
            name => name,
        };
        let message = format!("cannot write {}: {error}", tame(&name));
        io::Error::new(error.kind(), message)
    })
}

/// Whether what is written to `path` goes to standard output.
pub fn is_standard_output(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::StandardOutput))
}

/// As `write_to`, for standard error.
pub fn write_aside(text: &str) -> io::Result<()> {
    to_standard_stream(io::stderr().lock(), |out| out.write_all(text.as_bytes()))
}

impl Destination {
    /// Follows links one at a time, since the last may dangle and one on the way may be a descriptor.
    fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::StandardOutput);
        }
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = Self::descriptor(&path) {
                return Ok(descriptor);
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => {
                    path = folder_of(&path).join(fs::read_link(&path)?);
                }
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }

    fn descriptor(path: &Path) -> Option<Self> {
        let number: u32 = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(folder_of(path)).ok()?;
        let is_ours = fs::canonicalize("/dev/fd").is_ok_and(|ours| ours == folder);
        let is_anothers = folder.starts_with("/proc") && folder.ends_with("fd");
        match number {
            1 if is_ours => Some(Self::StandardOutput),
            2 if is_ours => Some(Self::StandardError),
            _ if is_ours || is_anothers => Some(Self::Stream(path.to_owned())),
            _ => None,
        }
    }
}

fn to_standard_stream(
    mut stream: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    match write(&mut stream).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let mut new = Unfinished::create(folder_of(path), old.as_ref())?;
    write(new.file())?;
    new.finish(path)?;
    sync_folder(folder_of(path))
}

/// Makes a rename in the folder outlast a power cut, where the system offers that.
fn sync_folder(folder: &Path) -> io::Result<()> {
    let not_offered = [
        ErrorKind::InvalidInput,
        ErrorKind::PermissionDenied,
        ErrorKind::Unsupported,
    ];
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if not_offered.contains(&error.kind()) => Ok(()),
        synced => synced,
    }
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
