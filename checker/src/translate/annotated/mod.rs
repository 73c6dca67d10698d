//! A checked file of the F<: family as a resolved and fully annotated tree, where its translations start.
//!
//! The tree is the core program, read off its derivation: abbreviations are expanded, `succ`, `iszero`,
//! `letrec`, sequences and packages are encoded, record fields are in the order of their labels, and
//! every use of subsumption is a node. Equal types are one shared node, so a walk over a type must
//! bound its output. Recursions over the tree go through `Session::nested`.

mod names;
mod read;

use crate::shared::{Operator, Span};

pub use names::Names;
pub use read::annotate;

/// Term variables and type variables are numbered together. [`Names`] turns either form into a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// Bound by an item or by a term: its position among those binders, from the outermost.
    Level(u32),
    /// Bound inside the same type: its position among that type's binders, from the innermost.
    Index(u32),
}

/// `None` stands for `Bot` and for `Top`, whether written or not.
#[derive(Clone, Copy)]
pub struct Bounds<'s> {
    pub lower: Option<&'s Type<'s>>,
    pub upper: Option<&'s Type<'s>>,
}

pub enum Type<'s> {
    Top,
    Bot,
    Int,
    Bool,
    Unit,
    String,
    Float,
    /// A name that the file never declares.
    Base(&'s str),
    /// `X`, or `x.Type` in the D calculi.
    Variable(Variable),
    /// Not in the D calculi.
    Arrow(&'s Type<'s>, &'s Type<'s>),
    All(&'s str, Bounds<'s>, &'s Type<'s>),
    /// Every function type of the D calculi. It binds a variable, used or not.
    Pi(&'s str, &'s Type<'s>, &'s Type<'s>),
    /// `{Type : S..U}`.
    Holds(&'s Type<'s>, &'s Type<'s>),
    Record(&'s [(&'s str, &'s Type<'s>)]),
    Ref(&'s Type<'s>),
}

pub struct Expr<'s> {
    pub kind: Kind<'s>,
    pub of_type: &'s Type<'s>,
}

/// The name of a binder is the user's, and may be `_` or shadow another.
pub enum Kind<'s> {
    Variable(Variable),
    /// A literal as it is written, which its type tells apart. A negative number is in parentheses.
    Constant(&'s str),
    Lambda(&'s str, &'s Type<'s>, &'s Expr<'s>),
    /// The argument has exactly the function's domain for its type.
    Apply(&'s Expr<'s>, &'s Expr<'s>),
    TypeLambda(&'s str, Bounds<'s>, &'s Expr<'s>),
    TypeApply(&'s Expr<'s>, &'s Type<'s>),
    /// `{Type = T}`.
    TypeValue(&'s Type<'s>),
    /// The inner term, at a supertype of its own.
    Subsume(&'s Expr<'s>),
    Let(&'s str, &'s Expr<'s>, &'s Expr<'s>),
    Fix(&'s Expr<'s>),
    If(&'s Expr<'s>, &'s Expr<'s>, &'s Expr<'s>),
    Binary(Operator, &'s Expr<'s>, &'s Expr<'s>),
    /// Takes 1 from every integer but 0.
    Pred(&'s Expr<'s>),
    TimesFloat(&'s Expr<'s>, &'s Expr<'s>),
    Record(&'s [(&'s str, &'s Expr<'s>)]),
    Project(&'s Expr<'s>, &'s str),
    /// A reference operation, `raise` or `try`, which no translation covers.
    Effect,
}

/// `Define`, `Assume` and `AssumeType` each bind the next level.
pub enum ItemKind<'s> {
    Define(&'s str, &'s Expr<'s>),
    Assume(&'s str, &'s Type<'s>),
    AssumeType(&'s str, Bounds<'s>),
    Assert(&'s Expr<'s>),
    AssertSubtype(&'s Type<'s>, &'s Type<'s>),
    Expression(&'s Expr<'s>),
}

pub struct Item<'s> {
    pub span: Span,
    pub kind: ItemKind<'s>,
}
