//! Everything that is done with a certificate besides checking it. None of it is trusted.
//!
//! This crate serves the `cert` command, and has no stable interface of its own.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod encode;
mod index;
mod output;
mod proof;
mod select;
mod steps;

pub use encode::{Encoder, Encoding};
pub use output::write_to;
pub use proof::{Proof, Refused};
pub use steps::{Step, Steps, load};
