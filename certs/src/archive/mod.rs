//! A folder of certificates with their sources and rule files. `docs/archive.md` gives its layout.

mod add;
mod folder;
mod manifest;
mod verify;

pub use add::{Added, Addition};
pub use folder::Archive;
pub use manifest::{Entry, Object, SourcePath};
pub use verify::{Condition, Problem, Trust};
