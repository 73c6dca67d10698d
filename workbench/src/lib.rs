//! Reads goals in a rule file's own notation, searches for their derivations, and looks for
//! counterexamples to properties. It knows no calculus, and none of it is trusted.
//!
//! | Module | Holds |
//! |---|---|
//! | `clause`, `query`, `theory` | Rules and goals in the form that the search uses |
//! | `store` | Terms with unknowns, unification, and the side conditions that wait for an unknown |
//! | `search` | The depth-first search, the tabled search, and the turns that they take |
//! | `notation` | Reading and printing |
//! | `testing` | Random instances of a property's premises, and their shrinking |
//!
//! This crate serves the `cert` command, and has no stable interface of its own.

#![forbid(unsafe_code)]
#![doc(hidden)]

mod clause;
pub mod notation;
mod query;
mod search;
mod store;
pub mod testing;
mod theory;

pub use query::{NoStep, Query};
pub use search::{Growth, Limits, Outcome, Searcher, Solution, Stop, Wanted};
pub use theory::{MOST_PREMISES, Theory};

/// Runs one level of a recursion over a term, on a new stack if this one is nearly full.
#[inline]
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 8 << 20, level)
}
