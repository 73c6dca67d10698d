//! What a family of calculi offers to the commands.

use certs::Proof;

use super::{Parser, Result, Session, Span, Token};

pub struct Family {
    pub languages: &'static [Language],
    /// Makes the runtime subtyping claims precise. It is given only proofs in this family's rule sets.
    pub pushback: Option<fn(&Session, Proof) -> Result<Proof>>,
}

pub struct Language {
    /// As in `#lang`.
    pub name: &'static str,
    /// The kernel's name for the rules that its certificates use.
    pub rule_set: &'static str,
    /// The words that are no names here, beyond those of [`Token::ALWAYS_RESERVED`].
    pub reserved: &'static [Token],
    /// The keywords that start an item, before which `;` may be left out.
    pub item_starts: &'static [Token],
    /// The `#` lines that it reads, beside `#lang`.
    pub directives: &'static [&'static str],
    pub features: &'static [Feature],
    /// The default of `--fuel`.
    pub fuel: u64,
    pub start: for<'s> fn(&'s Session, Proof) -> Result<Box<dyn Program<'s> + 's>>,
}

/// The flags that only some calculi have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    InferCasts,
    Elaborated,
    Unchecked,
    SmallStep,
    Trace,
}

/// A file being checked, and then run.
pub trait Program<'s> {
    /// Parses one item with its ending, checks it and claims it.
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()>;
    /// Claims the whole file.
    fn finish(&mut self) -> Result<()>;
    /// Runs up to the end of the next expression, and claims the run if the settings ask for that.
    fn run_next(&mut self) -> Result<Option<Outcome>>;
    fn proof(&self) -> &Proof;
}

pub struct Outcome {
    /// The item that was running.
    pub span: Span,
    pub ending: Ending,
}

pub enum Ending {
    /// A run without checking has no type.
    Value {
        value: String,
        of_type: Option<String>,
    },
    Raise,
    Error,
    /// With the cause.
    Stuck(String),
    /// The fuel ran out.
    Timeout,
    /// The run was seen to come back to an earlier state.
    Diverges,
    Overflow,
}
