//! The record of a failed comparison, from which an error is explained.

use kernel::trusted::Term;

use crate::obj::core::{Member, Quantifier};

#[derive(Clone, Copy)]
pub struct MismatchId(pub(super) usize);

#[derive(Clone, Copy)]
pub struct Mismatch {
    pub context: Term,
    pub sub: Term,
    pub sup: Term,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub enum Cause {
    /// No rule relates types of these shapes.
    Unrelated,
    /// The subtype lacks this label.
    Missing(Term),
    /// This member of the subtype allows less than the supertype's does.
    Variance(Member),
    Within(Part, MismatchId),
}

/// The premise that failed.
#[derive(Clone, Copy)]
pub enum Part {
    /// That the variable's bound is a subtype.
    Variable,
    Parameter,
    Result,
    /// That this member of the supertype can be invoked, or updated.
    Invoked(Member),
    Updated(Member),
    Recursion {
        small: Term,
        large: Term,
    },
    Bound(Quantifier),
    Body,
}
