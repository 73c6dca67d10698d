//! Re-verifies certificates against rule files. The kernel knows no calculus and never searches.
//!
//! ```
//! let fun = kernel::Calculus::built_in("fun")?;
//! let certificate = format!(
//!     r#"(certificate 1)
//!        (rules "fun" "{}")
//!        (source "by hand" "{}")
//!        (t0 true)
//!        (s0 V-True)
//!        (claim value s0 t0 "true is a value")
//!        (end)"#,
//!     fun.digest(),
//!     kernel::Digest::of(b""),
//! );
//! let verified = kernel::verify(certificate.as_bytes(), &kernel::Options::default())?;
//! println!("proved, with claim digest {}", verified.digest());
//!
//! let forged = certificate.replace("(t0 true)", "(t0 false)");
//! assert!(kernel::verify(forged.as_bytes(), &kernel::Options::default()).is_err());
//! # Ok::<(), kernel::Error>(())
//! ```
//!
//! The items documented here are stable. The hidden modules serve the other crates of this
//! workspace, and may change in any release.

#![forbid(unsafe_code)]

mod calculus;
mod certificate;
mod cli;
mod digest;
mod error;
mod memory;
mod recent_texts;
mod replay;
mod standing;
mod verdict;
mod versions;

#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod print;
#[doc(hidden)]
pub mod trusted;

pub use calculus::Calculus;
pub use certificate::Certificate;
pub use digest::Digest;
pub use error::Error;
pub use replay::{Options, verify};
#[doc(hidden)]
pub use {
    certificate::Claim, cli::main, cli::open, recent_texts::RecentTexts, replay::replay,
    standing::Advisory, verdict::Extent, verdict::Verdict, versions::Version,
};
