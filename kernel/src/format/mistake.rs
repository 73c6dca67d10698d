//! What is wrong with a rule file, and where.

use std::fmt;
use std::ops::Range;

use sexp::{Atom, Sexp};

use crate::Error;
use crate::error::invalid;
use crate::print::tame;

/// So many characters of a line are shown on each side of a mistake.
const MARGIN: usize = 80;

/// A mistake in a form, with the part of the form that is to blame.
pub struct Mistake<'f> {
    pub at: &'f Sexp,
    pub message: String,
}

pub type Checked<'f, T> = Result<T, Mistake<'f>>;

pub trait Blame {
    fn refuse<T>(&self, message: impl Into<String>) -> Checked<'_, T>;
    /// The first `?name` in this form, or else the form.
    fn metavariable(&self, name: &str) -> &Sexp;
}

impl Blame for Sexp {
    fn refuse<T>(&self, message: impl Into<String>) -> Checked<'_, T> {
        Err(Mistake {
            at: self,
            message: message.into(),
        })
    }

    fn metavariable(&self, name: &str) -> &Sexp {
        parts(self)
            .find(|part| is_metavariable(part, name))
            .unwrap_or(self)
    }
}

pub fn is_metavariable(form: &Sexp, name: &str) -> bool {
    matches!(form, Sexp::Atom(Atom::S(word)) if word.strip_prefix('?') == Some(name))
}

/// A form and all that it holds, in the order in which they start.
pub fn parts(form: &Sexp) -> impl Iterator<Item = &Sexp> {
    let mut pending = vec![form];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        if let Sexp::List(items) = part {
            pending.extend(items.iter().rev());
        }
        Some(part)
    })
}

/// Why a rule file was refused.
#[derive(Debug)]
pub struct RuleFileError {
    /// The bytes to blame in the text that was given. For a mistake in another file, its `include`.
    pub span: Range<usize>,
    /// One line. It names a place only if that is in an included file.
    pub message: String,
    /// With the file, the line and a caret.
    pub error: Error,
}

impl RuleFileError {
    /// A mistake of the whole file.
    pub(crate) fn in_all_of(file: &str, message: &str) -> Self {
        Self {
            span: 0..0,
            message: message.to_owned(),
            error: invalid(message).at(tame(file)),
        }
    }
}

impl From<RuleFileError> for Error {
    fn from(refusal: RuleFileError) -> Self {
        refusal.error
    }
}

/// A place in a file.
pub struct Located<'t> {
    pub file: &'t str,
    pub text: &'t str,
    pub span: Range<usize>,
}

impl Located<'_> {
    pub fn line(&self) -> usize {
        1 + self.text[..self.span.start].matches('\n').count()
    }

    /// `file:line`.
    pub fn place(&self) -> String {
        format!("{}:{}", tame(self.file), self.line())
    }
}

/// The line, with carets under the span.
impl fmt::Display for Located<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let shown = |text: &str| tame(&text.replace('\t', " ")).into_owned();
        let (before, rest) = self.text.split_at(self.span.start);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.lines().next().unwrap_or_default();
        let (blamed, after) = rest.split_at(self.span.len().min(rest.len()));
        let before = match before.char_indices().nth_back(MARGIN) {
            Some((start, _)) => format!("…{}", shown(&before[start..])),
            None => shown(before),
        };
        let (blamed, after) = match (cut(blamed), cut(after)) {
            (Some(start), _) => (shown(start), "…".to_owned()),
            (None, Some(start)) => (shown(blamed), shown(start) + "…"),
            (None, None) => (shown(blamed), shown(after)),
        };
        let number = self.line().to_string();
        let gutter = " ".repeat(number.len());
        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(blamed.chars().count().max(1));
        write!(
            out,
            "{gutter} |\n{number} | {before}{blamed}{after}\n{gutter} | {indent}{carets}"
        )
    }
}

/// The start of a text that is too long to show.
fn cut(text: &str) -> Option<&str> {
    text.char_indices().nth(MARGIN).map(|(end, _)| &text[..end])
}
