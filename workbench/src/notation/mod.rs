//! Reads and prints judgments in the notation of their rule file.
//!
//! Reading has three stages. The `lexer` makes tokens. The `parser` finds every way in which the
//! `grammar` covers them. Then `resolve` looks up the names, which rules most of those ways out.

mod declared;
mod grammar;
mod lexer;
mod locate;
mod lookahead;
mod parser;
mod prefix;
mod reader;
mod resolve;
mod scope;
mod sharing;
mod unknowns;
mod writer;
mod written;

use std::ops::Range;

pub use declared::FreeName;
pub(crate) use lexer::Vocabulary;
pub use reader::Reader;
pub use sharing::Spelling;
pub use writer::Style;
pub(crate) use writer::Writer;

/// Why a text cannot be read.
#[derive(Clone, Debug)]
pub struct Misreading {
    /// In bytes.
    pub span: Range<usize>,
    pub problem: Problem,
    /// If it is within an abbreviation: the use for which that was read.
    pub used_at: Option<Range<usize>>,
}

#[derive(Clone, Debug)]
pub enum Problem {
    /// With what could have stood there.
    Unexpected(Vec<String>),
    /// The same, where a term of a fitting sort starts whose notation binds too loosely.
    TooLoose(Vec<String>),
    /// With the names that are in scope.
    UnknownName(Vec<String>),
    /// Each is in prefix form.
    TwoReadings([String; 2]),
    /// An unknown may use this variable, which changes its place after an unknown context.
    Unplaced(String),
    /// Matching the names at the places of an unknown would take too long.
    TooManyPlaces,
    /// It uses an abbreviation that could not be read.
    FollowsAnError,
    TooDeep,
    /// The notations leave too many ways to group the text.
    TooManyReadings,
    TooManyTerms,
    Other(String),
}

impl Misreading {
    fn other(span: Range<usize>, message: String) -> Box<Self> {
        Self::new(span, Problem::Other(message))
    }

    fn new(span: Range<usize>, problem: Problem) -> Box<Self> {
        Box::new(Self {
            span,
            problem,
            used_at: None,
        })
    }
}

pub type Read<T> = Result<T, Box<Misreading>>;
