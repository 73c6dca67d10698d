//! The seven calculi, and what each of them has.

use crate::shared::{Diagnostic, Result, Session, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Stlc,
    F,
    Fsub,
    Fsubsup,
    D,
    Dsub,
    Dsubsup,
}

/// A construct that only some of the calculi have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    TypeAbstraction,
    FirstClassTypes,
    Subtyping,
    UpperBounds,
    LowerBounds,
    Effects,
}

impl Construct {
    fn name(self) -> &'static str {
        match self {
            Self::TypeAbstraction => "type variables",
            Self::FirstClassTypes => "first-class types",
            Self::Subtyping => "subtyping",
            Self::UpperBounds => "upper bounds",
            Self::LowerBounds => "lower bounds and no `Bot`",
            Self::Effects => "references or exceptions",
        }
    }
}

impl Dialect {
    const ALL: [Self; 7] = [
        Self::Stlc,
        Self::F,
        Self::Fsub,
        Self::Fsubsup,
        Self::D,
        Self::Dsub,
        Self::Dsubsup,
    ];

    pub fn of(session: &Session) -> Result<Self> {
        let found = Self::ALL
            .into_iter()
            .find(|dialect| dialect.name() == session.language.name);
        found.ok_or_else(|| Diagnostic::internal("this calculus is of another family"))
    }

    pub const fn name(self) -> &'static str {
        ["stlc", "f", "fsub", "fsubsup", "d", "dsub", "dsubsup"][self as usize]
    }

    pub const fn has(self, construct: Construct) -> bool {
        use Dialect::*;
        match construct {
            Construct::TypeAbstraction => matches!(self, F | Fsub | Fsubsup),
            Construct::FirstClassTypes => matches!(self, D | Dsub | Dsubsup),
            Construct::Subtyping => !matches!(self, Stlc | F),
            Construct::UpperBounds => matches!(self, Fsub | Fsubsup | Dsub | Dsubsup),
            Construct::LowerBounds => matches!(self, Fsubsup | Dsubsup),
            Construct::Effects => matches!(self, Fsub | Fsubsup),
        }
    }

    /// Types are values, and every function type may be dependent.
    pub const fn is_dependent(self) -> bool {
        self.has(Construct::FirstClassTypes)
    }

    pub fn require(self, construct: Construct, span: Span) -> Result<()> {
        if self.has(construct) {
            Ok(())
        } else {
            Err(self.lacks(construct, span))
        }
    }

    pub fn lacks(self, construct: Construct, span: Span) -> Diagnostic {
        let others: Vec<&str> = Self::ALL
            .iter()
            .filter(|it| it.has(construct))
            .map(|it| it.name())
            .collect();
        let instead = construct == Construct::TypeAbstraction && self.is_dependent();
        Diagnostic::type_error(span, format!("{} has no {}", self.name(), construct.name()))
            .maybe_help(
                instead.then(|| "pass a type as a value: `\\t : {Type}. \\x : t.Type. x`".into()),
            )
            .help(format!(
                "this needs a `#lang` line with one of {}",
                others.join(", ")
            ))
    }
}
