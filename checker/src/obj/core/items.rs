//! What an item has added to its file.

use kernel::trusted::{Term, Theorem};

use crate::shared::Span;

#[derive(Clone, Copy)]
pub enum Checked<'s> {
    /// A name for this term.
    Definition(&'s str, Term),
    Assumption(&'s str),
    TypeAssumption(&'s str),
    /// An expression, with its typing.
    Expression(Span, Theorem),
    TypeAssertion,
    SubtypeAssertion,
}

#[derive(Clone, Copy)]
pub struct FileItem<'s> {
    pub checked: Checked<'s>,
    /// The `file` judgment that ends with this item.
    pub file: Theorem,
}
