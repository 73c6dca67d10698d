//! The trusted core: terms, rules and the checking of one step. It does no I/O and never searches.
//!
//! The whole interface is this:
//!
//! - [`Signature`] checks declarations, and `Rule::compile` checks a rule against them.
//! - [`Terms`] builds terms whose children have the declared sorts. Two are equal up to renaming
//!   exactly when their indices are equal.
//! - [`Kernel::step`] applies a rule to earlier theorems. Nothing else can make a [`Theorem`].
//! - [`Kernel::statement`] reads back what a theorem says.

mod binders;
mod compile;
mod contexts;
mod fault;
mod rule;
mod sharing;
mod signature;
mod step;
mod terms;

pub use compile::{Flaw, Part};
pub use fault::Fault;
pub use rule::{Formula, Meta, Origin, Pattern, Premise, Primitive, Rule, RuleId, Rules};
pub use signature::{
    Constructor, Context, Judgment, Namespace, Role, Shape, Signature, Sort, SortDeclaration, Table,
};
pub use step::{Kernel, Refusal, Statement, Theorem};
pub use terms::{Term, Terms};
