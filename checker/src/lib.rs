//! The `cert` command: parsers, inference and evaluators that write certificates. None of it is trusted.
//!
//! This crate has no stable interface but the command.

#![deny(unsafe_code)]
#![doc(hidden)]

mod analysis;
mod cli;
mod compile;
mod dot;
mod driver;
mod editor;
mod fsub;
mod iso;
mod languages;
mod memory;
mod obj;
mod prompt;
mod shared;
mod translate;
mod workbench;

pub use cli::{check_bytes, main};
