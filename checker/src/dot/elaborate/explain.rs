//! Why a subtyping fails.

use kernel::trusted::Term;

use super::{Checker, Typed};
use crate::dot::core::{Context, Level, Tm};
use crate::dot::derive::{Goal, Reach};
use crate::shared::{Diagnostic, Result, Span};

/// A longer path to the innermost failed goal loses its start.
const LONGEST_PATH: usize = 5;

impl Checker<'_, '_> {
    pub(super) fn while_proving(
        &self,
        error: Diagnostic,
        context: Context,
        left: Term,
        right: Term,
    ) -> Diagnostic {
        let mut printer = self.printer(context);
        match (printer.show(context, left), printer.show(context, right)) {
            (Ok(left), Ok(right)) => error.label(format!("expected `{right}`, found `{left}`")),
            _ => error,
        }
    }

    pub(super) fn mismatch(
        &mut self,
        context: Context,
        typed: Typed,
        goal: Term,
        span: Span,
    ) -> Result<Diagnostic> {
        let found = self.core.right(typed.theorem);
        let mut path = self.solver().failure(context, found, goal)?;
        // Unpacking and packing were tried too, and their failure says more than that of subtyping alone.
        if typed.variable.is_some()
            || matches!((self.core.theory.view(goal), path.len()), (Tm::Rec(_), 1))
        {
            let (level, hint) = (
                typed.variable.unwrap_or(Level(self.core.length(context))),
                self.hint("it")?,
            );
            let (inner, variable) = (
                self.core.extend(context, found, hint)?,
                self.core.variable(level)?,
            );
            let mut unpack = |part| {
                if let Tm::Rec(body) = self.core.theory.view(part) {
                    self.core.theory.proof.open(body, variable)
                } else {
                    Ok(part)
                }
            };
            let (left, right) = (unpack(found)?, unpack(goal)?);
            if (left, right) != (found, goal)
                && self
                    .solver()
                    .subtype(inner, left, right, Reach::Local)?
                    .is_none()
            {
                path.splice(1.., self.solver().failure(inner, left, right)?);
            }
        }
        let error = self.explain(context, &path, |found, expected| {
            Diagnostic::mismatch(span, expected, found)
        })?;
        Ok(self.with_missing_typing_rule(error, context, typed, goal))
    }

    pub(super) fn not_a_subtype(
        &mut self,
        context: Context,
        left: Term,
        right: Term,
        span: Span,
    ) -> Result<Diagnostic> {
        let path = self.solver().failure(context, left, right)?;
        self.explain(context, &path, |left, right| {
            Diagnostic::type_error(span, format!("`{left}` is not a subtype of `{right}`"))
        })
    }

    /// An error about the first goal, with the path to the last and the reason why that one fails.
    fn explain(
        &mut self,
        context: Context,
        path: &[Goal],
        headline: impl FnOnce(String, String) -> Diagnostic,
    ) -> Result<Diagnostic> {
        let (first, last) = (path[0], path[path.len() - 1]);
        let is_cycle = path[..path.len() - 1].contains(&last);
        let reason = if is_cycle {
            Reason::Cycle
        } else {
            self.reason(last)?
        };
        let mut printer = self.printer(context);
        let mut sides = |goal: &Goal| -> Result<_> {
            Ok((
                printer.show(goal.context, goal.left)?,
                printer.show(goal.context, goal.right)?,
            ))
        };
        let (left, right) = sides(&first)?;
        let mut error = headline(left, right);
        // Taking an intersection apart, or opening a self type, is no news to the reader.
        let is_news = |pair: &&[Goal]| match (
            self.core.theory.view(pair[0].left),
            self.core.theory.view(pair[1].right),
        ) {
            (_, Tm::And(..)) => false,
            (Tm::Rec(_), _) => pair[0].right != pair[1].right,
            _ => true,
        };
        let steps: Vec<&Goal> = path
            .windows(2)
            .filter(is_news)
            .map(|pair| &pair[1])
            .collect();
        let skipped = steps.len().saturating_sub(LONGEST_PATH);
        if skipped > 0 {
            error = error.note(format!("that needs … ({skipped} goals are left out)"));
        }
        for goal in &steps[skipped..] {
            let (left, right) = sides(goal)?;
            error = error.note(format!("that needs `{left}` <: `{right}`"));
        }
        let (left, right) = sides(&last)?;
        let error = match reason {
            Reason::Cycle => {
                error.note("but that goal has come up before, and no derivation can rest on itself")
            }
            Reason::Missing(kind, label) => {
                error.note(format!("but no {kind} `{label}` is found in `{left}`"))
            }
            Reason::NoLowerBound => error.note(format!(
                "but `{right}` is abstract here: its lower bound is `Bot`"
            )),
            Reason::NoUpperBound => error.note(format!(
                "but `{left}` is abstract here: its upper bound is `Top`"
            )),
            Reason::NoSelfType => error
                .note(
                    "but only a type with a self variable is below another: DOT has no rule Bind2",
                )
                .help("a variable can be given a self type by packing, where subtyping cannot"),
            Reason::Unrelated if steps.is_empty() => error,
            Reason::Unrelated => error.note("but no rule relates these two"),
            Reason::AliasOfTop => error.note(format!("but `{left}` is an alias of `Top`")),
            Reason::AliasOfBot => error.note(format!("but `{right}` is an alias of `Bot`")),
        };
        Ok(self.with_missing_subtyping_rule(error, context, path))
    }

    fn reason(
        &mut self,
        Goal {
            context,
            left,
            right,
            ..
        }: Goal,
    ) -> Result<Reason> {
        if let Tm::Sel(path, name) = self.core.theory.view(left)
            && let Some(sel2) = self.solver().bounds(context, path, name)?.lower
            && self.core.left(sel2) == self.core.top
        {
            return Ok(Reason::AliasOfTop);
        } else if let Tm::Sel(path, name) = self.core.theory.view(right)
            && let Some(sel1) = self.solver().bounds(context, path, name)?.upper
            && self.core.right(sel1) == self.core.bot
        {
            return Ok(Reason::AliasOfBot);
        }
        let label = |label| {
            self.core
                .terms()
                .as_text(label)
                .unwrap_or_default()
                .to_owned()
        };
        Ok(
            match (self.core.theory.view(left), self.core.theory.view(right)) {
                (Tm::Sel(..), Tm::Typ(..) | Tm::Fun(..) | Tm::Rec(_)) => Reason::NoUpperBound,
                (_, Tm::Typ(name, ..)) => Reason::Missing("type member", label(name)),
                (_, Tm::Fun(name, ..)) => Reason::Missing("method or field", label(name)),
                (Tm::And(..) | Tm::Typ(..) | Tm::Fun(..) | Tm::Top, Tm::Rec(_)) => {
                    Reason::NoSelfType
                }
                (_, Tm::Sel(path, name))
                    if self.solver().bounds(context, path, name)?.lower.is_none() =>
                {
                    Reason::NoLowerBound
                }
                (Tm::Sel(..), _) => Reason::NoUpperBound,
                _ => Reason::Unrelated,
            },
        )
    }
}

enum Reason {
    Cycle,
    /// With the kind of member, and its label.
    Missing(&'static str, String),
    NoLowerBound,
    NoUpperBound,
    AliasOfTop,
    AliasOfBot,
    NoSelfType,
    Unrelated,
}
