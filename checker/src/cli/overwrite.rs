//! No command replaces a file that it reads, or the source of a certificate that it reads.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use kernel::Digest;
use kernel::format::{Header, decode};
use same_file::Handle;

use crate::shared::{Diagnostic, Result};

/// Refuses an `output` that is the file `input`. `role` says what that is, as in "the program".
pub fn spare(role: &str, input: &Path, output: &Path) -> Result<()> {
    let read = if input == Path::new("-") {
        Handle::stdin().ok()
    } else {
        plain_file(input)
    };
    match (read, plain_file(output)) {
        (Some(read), Some(written)) if read == written => Err(would_replace(role, output)),
        _ => spare_rule_files(output),
    }
}

/// The programs of a command that has too many to keep them open, by their paths without links.
pub struct Programs(HashSet<PathBuf>);

impl Programs {
    pub fn new<'p>(paths: impl Iterator<Item = &'p Path>) -> Self {
        Self(paths.filter_map(|it| it.canonicalize().ok()).collect())
    }

    /// Refuses an `output` that leads to one of them.
    pub fn spare(&self, output: &Path) -> Result<()> {
        match output.canonicalize() {
            Ok(target) if self.0.contains(&target) => Err(would_replace("the program", output)),
            _ => spare_rule_files(output),
        }
    }
}

/// Refuses an `output` that is the source of the certificate with this header. The source may have
/// been edited or moved since, so either its name or its text gives it away.
pub fn spare_source(certificate: &Path, header: &Header, output: &Path) -> Result<()> {
    let Some(written) = plain_file(output) else {
        return Ok(());
    };
    let name = Path::new(&header.source_name);
    let folder = certificate.parent().unwrap_or(Path::new(""));
    let beside = folder.join(name.file_name().unwrap_or_default());
    let has_name = [name, &folder.join(name), &beside]
        .into_iter()
        .any(|it| plain_file(it).as_ref() == Some(&written));
    match has_name || text_digest(output) == Some(header.source) {
        true => Err(would_replace("the certificate's source", output)),
        false => Ok(()),
    }
}

/// A header has the digest of the decoded text, whatever way the file was saved.
fn text_digest(path: &Path) -> Option<Digest> {
    let text = decode(std::fs::read(path).ok()?).ok()?;
    Some(Digest::of(text.as_bytes()))
}

/// A rule file may be read through an `include`, and no command writes one.
pub fn spare_rule_files(output: &Path) -> Result<()> {
    let is_rule_file = |path: &Path| path.extension().is_some_and(|it| it == "rules");
    match output.canonicalize() {
        Ok(target) if is_rule_file(&target) || is_rule_file(output) => {
            Err(would_replace("the rule file", output))
        }
        _ => Ok(()),
    }
}

/// Opening a pipe could wait for ever.
fn plain_file(path: &Path) -> Option<Handle> {
    let is_plain = path != Path::new("-") && path.is_file();
    is_plain.then(|| Handle::from_path(path).ok())?
}

fn would_replace(role: &str, output: &Path) -> Diagnostic {
    let name = output.display();
    Diagnostic::usage(format!("the output would replace {role} {name}"))
}
