//! The items of a file, once they are accepted.

use kernel::trusted::{Term, Theorem};

use crate::shared::Span;

/// A term, with its derivation unless the run is unchecked.
#[derive(Clone, Copy)]
pub struct Code {
    pub term: Term,
    pub typing: Option<Theorem>,
}

/// What an item does, once it is accepted.
#[derive(Clone, Copy)]
pub enum Effect {
    Define(Code),
    /// Its variable is the last of the item's context.
    Assume,
    /// The term gives a closure over the two new bindings.
    Unpack(Code),
    Evaluate(Code),
    Assert(Theorem),
    AssertSubtype(Theorem),
}

#[derive(Clone, Copy)]
pub struct Accepted {
    pub span: Span,
    /// The depth of the scope before the item. Its run is shown in those names.
    pub scope_depth: usize,
    /// The context after the item.
    pub context: Term,
    /// The name of its claim, if it has one.
    pub claim: Option<Term>,
    pub effect: Effect,
}
