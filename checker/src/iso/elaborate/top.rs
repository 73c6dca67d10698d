//! `Top`, which has every type where variables have bounds.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::{Tm, Variant};
use crate::iso::derive::{Context, Typed};
use crate::iso::syntax::{Expr, Kind};
use crate::shared::{Diagnostic, Result};

/// Every application is searched for a `Top` at its head, so the search is kept short.
const MOST_ARGUMENTS: usize = 16;

/// An application, its function, and so on to its head.
fn spine(expr: Expr<'_>) -> impl Iterator<Item = Expr<'_>> {
    std::iter::successors(Some(expr), |expr| match expr.kind {
        Kind::Apply(function, _) => Some(function),
        _ => None,
    })
}

impl<'s> Elaborator<'s> {
    pub(super) fn top(&mut self, context: Context, expected: Option<Term>) -> Result<Typed> {
        match expected {
            _ if self.deriver.variant == Variant::Sig => {
                Err(Diagnostic::ill_typed("sig has no subtyping, and no `Top`"))
            }
            Some(expected) if self.deriver.variant.has_bounds() => self
                .deriver
                .derive_type(context, expected)
                .and_then(|of_type| self.deriver.top_of(of_type)),
            _ => self.deriver.top(context),
        }
    }

    #[inline]
    pub(super) fn applies_top(&self, expr: Expr) -> bool {
        self.deriver.variant.has_bounds()
            && spine(expr)
                .take(MOST_ARGUMENTS + 1)
                .any(|part| matches!(part.kind, Kind::Top))
    }

    /// `Top a b`, where `Top` takes the types of the arguments to the expected type, or else to `*`.
    pub(super) fn applied_top(
        &mut self,
        context: Context,
        expr: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let (mut arguments, mut of_type) = (Vec::new(), expected.unwrap_or(self.deriver.star));
        for part in spine(expr) {
            if let Kind::Apply(_, argument) = part.kind {
                self.note_argument(argument);
                let typed = self.infer(context, argument)?;
                of_type = self.arrow(typed.of_type, of_type)?;
                arguments.push(typed);
            }
        }
        let top = self.top(context, Some(of_type))?;
        arguments.into_iter().try_rfold(top, |function, argument| {
            self.deriver.application(function, argument)
        })
    }

    /// `(_ <: Top : domain) -> codomain`.
    pub(super) fn arrow(&mut self, domain: Term, codomain: Term) -> Result<Term> {
        let theory = &mut self.deriver.theory;
        let top = theory.make(Tm::Top)?;
        let entry = theory.make(Tm::Bounded(top, domain))?;
        theory.make(Tm::Pi(entry, codomain))
    }
}
