//! Output that appears whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use kernel::print::tame;

/// Runs `write` on a file that replaces `path` only once it is complete, or on standard output for `-`.
pub fn write_to(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (name, result) = if path == Path::new("-") {
        let mut out = io::stdout().lock();
        (
            "standard output".into(),
            write(&mut out).and_then(|()| out.flush()),
        )
    } else {
        (path.to_string_lossy(), replace(path, write))
    };
    result.map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot write {}: {error}", tame(&name)),
        )
    })
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced.
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return write(&mut fs::File::options().write(true).open(path)?);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let create = |name: &Path| fs::File::options().write(true).create_new(true).open(name);
    let mut file = tempfile::Builder::new()
        .prefix(".cert-")
        .make_in(folder, create)?;
    write(file.as_file_mut())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
