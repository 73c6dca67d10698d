//! A folder of certificates with their sources and rule files. `docs/archive.md` gives its layout.

mod add;
mod folder;
mod manifest;
mod names;
mod remove;
mod root;
mod verify;

pub use add::{Added, Addition, Changes, Others};
pub use folder::Archive;
pub use manifest::{Entry, Object};
pub use names::SourcePath;
pub use verify::{Condition, Findings, Problem, Trust};
