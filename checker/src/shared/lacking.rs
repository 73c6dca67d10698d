//! Syntax from the other checkers of Pierce's book, which F<: lacks and the workbench's examples have.

use super::diagnostic::{Cause, Kind};
use super::outline::Placed;
use super::{Diagnostic, FailedItem};

/// The calculi whose programs are written as those of the book are.
const LANGUAGES: [&str; 4] = ["stlc", "f", "fsub", "fsubsup"];

#[derive(Clone, Copy)]
enum Feature {
    Kinds,
    RecursiveTypes,
    Variants,
}

impl Feature {
    /// The one whose syntax starts with these tokens.
    fn starting(tokens: &[Placed], error: &Diagnostic) -> Option<Self> {
        let text = |position: usize| tokens.get(position).map_or("", |it| it.text);
        let is_blamed = error.0.span == Some(tokens[0].span);
        let is_unknown = is_blamed && error.0.cause == Cause::UnknownName;
        let is_syntax = error.0.kind == Kind::Syntax;
        let wants_a_type = is_blamed && error.0.message.starts_with("expected a type");
        let has_of = || tokens.iter().any(|it| it.text == "of");
        match [text(0), text(1), text(2)] {
            [":", ":", _] | ["::", ..] if is_syntax => Some(Self::Kinds),
            ["lambda" | "λ" | "\\", ..] if wants_a_type => Some(Self::Kinds),
            ["Rec" | "mu" | "μ", _, "."] if is_syntax || is_unknown => Some(Self::RecursiveTypes),
            ["fold" | "unfold", "[", _] if is_unknown => Some(Self::RecursiveTypes),
            ["<", _, ":" | "="] if is_syntax => Some(Self::Variants),
            ["case", ..] if (is_syntax || is_unknown) && has_of() => Some(Self::Variants),
            ["inl" | "inr", ..] if is_unknown => Some(Self::Variants),
            _ => None,
        }
    }

    fn name_and_example(self) -> (&'static str, &'static str) {
        match self {
            Self::Kinds => ("kinds or type operators", "fomega"),
            Self::RecursiveTypes => ("recursive types", "variants"),
            Self::Variants => ("variants or sums", "variants"),
        }
    }
}

impl FailedItem<'_> {
    /// The error in other words, if the item uses a feature that its calculus lacks by the token `at`.
    pub(super) fn lacking_feature(&self, error: &Diagnostic, at: usize) -> Option<Diagnostic> {
        let language = self.start.session.language.name;
        let seen = (0..self.tokens.len().min(at + 1)).filter(|_| LANGUAGES.contains(&language));
        let feature_at = |it: usize| Some((it, Feature::starting(&self.tokens[it..], error)?));
        let (position, feature) = seen.rev().find_map(feature_at)?;
        let (name, example) = feature.name_and_example();
        let error = Diagnostic::syntax(
            self.tokens[position].span,
            format!("{language} has no {name}"),
        );
        Some(error.help(format!(
            "examples/workbench/{example}.goals shows a calculus that has them, and docs/workbench.md explains it"
        )))
    }
}
