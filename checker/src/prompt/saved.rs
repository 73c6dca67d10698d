//! `:save` replaces a file only with a later state of what it wrote there itself.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use kernel::Digest;

use crate::shared::{Diagnostic, Result};

/// By canonical path.
#[derive(Default)]
pub struct SavedFiles(HashMap<PathBuf, Saved>);

struct Saved {
    calculus: &'static str,
    content: Digest,
}

impl SavedFiles {
    pub fn expect_no_loss(&self, path: &Path, calculus: &str) -> Result<()> {
        if !is_stored(path) {
            return Ok(());
        }
        let obstacle = match self.0.get(&path.canonicalize()?) {
            None => "exists, and `:save` replaces no file that it did not write".to_owned(),
            Some(saved) if Some(saved.content) != content(path) => {
                "has changed since `:save` wrote it".to_owned()
            }
            Some(saved) if saved.calculus != calculus => {
                format!("holds what was entered in {}", saved.calculus)
            }
            Some(_) => return Ok(()),
        };
        Err(Diagnostic::usage(format!("{} {obstacle}", path.display()))
            .help("choose another name, or remove the file"))
    }

    pub fn note(&mut self, path: &Path, calculus: &'static str) {
        if is_stored(path)
            && let (Ok(place), Some(content)) = (path.canonicalize(), content(path))
        {
            self.0.insert(place, Saved { calculus, content });
        }
    }
}

/// Writing to a stream loses nothing.
fn is_stored(path: &Path) -> bool {
    path.is_file() && !certs::is_standard_output(path)
}

fn content(path: &Path) -> Option<Digest> {
    std::fs::read(path).ok().map(|bytes| Digest::of(&bytes))
}
