//! Everything that is done with a certificate besides checking it. None of it is trusted.
//!
//! This crate serves the `cert` command, and has no stable interface of its own.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod archive;
mod coq;
mod encode;
pub mod explain;
mod hash_index;
mod index;
mod numbering;
mod output;
mod pack;
mod proof;
mod select;
mod steps;
mod term_map;
mod verified;
mod walks;
mod write;

pub use coq::{ModuleName, TermLemmas, export_coq, export_coq_module};
pub use encode::Encoding;
pub use hash_index::HashIndex;
pub use output::{abandon_output, divert_interrupts, is_standard_output, write_aside, write_to};
pub use pack::recode;
pub use proof::{Proof, Refused};
pub use steps::{Step, Steps, load};
pub use term_map::TermMap;
pub use verified::Verified;
