//! What an item has added to its file.

use kernel::trusted::{Term, Theorem};

use crate::shared::Span;

#[derive(Clone, Copy)]
pub enum Checked<'s> {
    /// A name for this term.
    Definition(&'s str, Term),
    Assumption(&'s str),
    TypeAssumption(&'s str),
    Expression(Expression<'s>),
    TypeAssertion,
    SubtypeAssertion,
}

#[derive(Clone, Copy)]
pub struct Expression<'s> {
    pub span: Span,
    pub term: Term,
    /// Its type in the names of its place, or nothing if the file is not to be run.
    pub shown_type: &'s str,
}

#[derive(Clone, Copy)]
pub struct FileItem<'s> {
    pub checked: Checked<'s>,
    /// The `file` judgment that ends with this item.
    pub file: Theorem,
}
