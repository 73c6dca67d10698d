//! Errors and warnings, as data.

use std::fmt::Display;
use std::io;

use certs::Refused;

use super::Span;

pub type Result<T> = std::result::Result<T, Diagnostic>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Warning,
    Syntax,
    Type,
    Stuck,
    /// A certificate that the kernel refuses, or that a command cannot use.
    Invalid,
    Usage,
    GaveUp,
    Internal,
}

impl Kind {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Syntax => "syntax error",
            Self::Type => "type error",
            Self::Stuck => "stuck",
            Self::Invalid => "invalid",
            Self::Usage => "error",
            Self::GaveUp => "gave up",
            Self::Internal => "internal error",
        }
    }

    pub fn exit_code(self) -> u8 {
        match self {
            Self::Warning => 0,
            Self::Syntax | Self::Type | Self::Stuck | Self::Invalid => 1,
            Self::Usage => 2,
            Self::GaveUp => 3,
            Self::Internal => 4,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Details {
    pub kind: Kind,
    pub message: String,
    pub span: Option<Span>,
    /// Written under `span`.
    pub label: Option<String>,
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub helps: Vec<String>,
    skippable: bool,
}

/// One pointer wide, so that results stay small on the paths that succeed.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Box<Details>);

impl Diagnostic {
    #[cold]
    fn new(kind: Kind, span: Option<Span>, message: impl Display) -> Self {
        let (message, (label, related, notes, helps, skippable)) =
            (message.to_string(), Default::default());
        Self(Box::new(Details {
            kind,
            message,
            span,
            label,
            related,
            notes,
            helps,
            skippable,
        }))
    }

    pub fn warning(span: Span, message: impl Display) -> Self {
        Self::new(Kind::Warning, Some(span), message)
    }

    pub fn syntax(span: Span, message: impl Display) -> Self {
        Self::new(Kind::Syntax, Some(span), message)
    }

    pub fn unreadable(message: impl Display) -> Self {
        Self::new(Kind::Syntax, None, message)
    }

    pub fn type_error(span: Span, message: impl Display) -> Self {
        Self::new(Kind::Type, Some(span), message)
    }

    /// A type error found in the core, to be given a place by [`or_at`](Self::or_at).
    pub fn ill_typed(message: impl Display) -> Self {
        Self::new(Kind::Type, None, message)
    }

    pub fn mismatch(span: Span, expected: impl Display, found: impl Display) -> Self {
        Self::type_error(span, "mismatched types")
            .label(format!("expected `{expected}`, found `{found}`"))
    }

    pub fn stuck(message: impl Display) -> Self {
        Self::new(Kind::Stuck, None, message)
    }

    pub fn invalid(message: impl Display) -> Self {
        Self::new(Kind::Invalid, None, message)
    }

    pub fn usage(message: impl Display) -> Self {
        Self::new(Kind::Usage, None, message)
    }

    pub fn gave_up(message: impl Display) -> Self {
        Self::new(Kind::GaveUp, None, message)
    }

    pub fn internal(message: impl Display) -> Self {
        Self::new(Kind::Internal, None, message)
            .note("this is a bug in cert, and says nothing about the program")
    }

    /// Gives it a place, unless it has one.
    pub fn or_at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub fn label(mut self, label: impl Display) -> Self {
        self.0.label = Some(label.to_string());
        self
    }

    pub fn related(mut self, span: Span, label: impl Display) -> Self {
        self.0.related.push((span, label.to_string()));
        self
    }

    pub fn note(mut self, note: impl Display) -> Self {
        self.0.notes.push(note.to_string());
        self
    }

    pub fn help(self, help: impl Display) -> Self {
        self.maybe_help(Some(help.to_string()))
    }

    pub fn maybe_help(mut self, help: Option<String>) -> Self {
        self.0.helps.extend(help);
        self
    }

    /// Marks a type error in an item that was read to its end and binds nothing: later items can
    /// still be checked.
    pub fn skippable(mut self) -> Self {
        self.0.skippable = self.is_type_error();
        self
    }

    pub fn is_skippable(&self) -> bool {
        self.0.skippable
    }

    pub fn is_type_error(&self) -> bool {
        self.0.kind == Kind::Type
    }

    /// Such as "type error".
    pub fn phrase(&self) -> &'static str {
        self.0.kind.phrase()
    }

    pub fn exit_code(&self) -> u8 {
        self.0.kind.exit_code()
    }
}

impl From<Refused> for Diagnostic {
    fn from(refused: Refused) -> Self {
        match refused {
            Refused::TooManyTerms(count) => {
                Self::gave_up(format!("this needs more than {count} terms"))
                    .help("raise the limit with --max-terms")
            }
            Refused::Wrong(cause) => Self::internal(format!("the kernel refused a step: {cause}")),
        }
    }
}

impl From<io::Error> for Diagnostic {
    fn from(error: io::Error) -> Self {
        Self::usage(error)
    }
}

impl From<kernel::Error> for Diagnostic {
    fn from(error: kernel::Error) -> Self {
        match error {
            kernel::Error::Io(error) => error.into(),
            kernel::Error::Limit(message) => Self::gave_up(message),
            other => Self::invalid(other),
        }
    }
}
