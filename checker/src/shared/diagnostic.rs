//! Errors and warnings, as data.

use std::fmt::Display;
use std::io;

use certs::Refused;

use super::{Name, Span, nearest};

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
    pub fixes: Vec<Fix>,
    pub(super) cause: Cause,
}

/// An edit that would mend an error.
#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    /// Empty for an insertion.
    pub span: Span,
    pub replacement: String,
}

/// A line of help, with the edit that follows it if there is one.
pub struct Suggestion {
    pub help: String,
    pub fix: Option<Fix>,
}

/// What the item loop needs to know of an error's origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Cause {
    #[default]
    Other,
    UnknownName,
    /// It is not worth showing, since an earlier item's error may explain it.
    EarlierError,
}

/// One pointer wide, so that results stay small on the paths that succeed.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(super) Box<Details>);

impl Diagnostic {
    #[cold]
    fn new(kind: Kind, span: Option<Span>, message: impl Display) -> Self {
        let (message, (label, related, notes, helps, fixes, cause)) =
            (message.to_string(), Default::default());
        Self(Box::new(Details {
            kind,
            message,
            span,
            label,
            related,
            notes,
            helps,
            fixes,
            cause,
        }))
    }

    pub fn warning(span: Span, message: impl Display) -> Self {
        Self::new(Kind::Warning, Some(span), message)
    }

    /// A warning that is about no place in the text.
    pub fn caution(message: impl Display) -> Self {
        Self::new(Kind::Warning, None, message)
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

    /// For a parameter without a type, in a definition that states its result type.
    pub fn untyped_parameter(Name { text, span }: Name) -> Self {
        Self::syntax(span, format!("the parameter `{text}` has no type"))
            .help(format!("write `({text} : T)`"))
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

    pub fn fix(mut self, title: impl Display, span: Span, replacement: impl Display) -> Self {
        self.0.fixes.push(Fix {
            title: title.to_string(),
            span,
            replacement: replacement.to_string(),
        });
        self
    }

    pub fn maybe_suggest(mut self, suggestion: Option<Suggestion>) -> Self {
        if let Some(Suggestion { help, fix }) = suggestion {
            self.0.helps.push(help);
            self.0.fixes.extend(fix);
        }
        self
    }

    /// Suggests the candidate that was probably meant by the name `written` at `span`.
    pub fn near_name<'c>(
        self,
        written: &str,
        span: Span,
        candidates: impl Iterator<Item = &'c str>,
    ) -> Self {
        match nearest(written, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")).fix(
                format!("Change to `{near}`"),
                span,
                near,
            ),
            None => self,
        }
    }

    pub(super) fn caused_by(mut self, cause: Cause) -> Self {
        self.0.cause = cause;
        self
    }

    /// Marks an error that may only be the result of one in an earlier item.
    pub fn into_follow_on(self) -> Self {
        self.caused_by(Cause::EarlierError)
    }

    pub fn is_about_unknown_name(&self) -> bool {
        self.0.cause == Cause::UnknownName
    }

    pub fn is_follow_on(&self) -> bool {
        self.0.cause == Cause::EarlierError
    }

    /// Whether it says that the program is wrong.
    pub fn is_mistake(&self) -> bool {
        matches!(self.0.kind, Kind::Syntax | Kind::Type)
    }

    pub fn has_given_up(&self) -> bool {
        self.0.kind == Kind::GaveUp
    }

    pub fn details(&self) -> &Details {
        &self.0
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
