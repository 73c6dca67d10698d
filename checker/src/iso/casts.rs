//! Counted casts, and the errors that say which cast is missing.

use kernel::trusted::{Term, Theorem};

use super::ast::{Expr, Kind};
use super::elaborate::Elaborator;
use super::theory::Tm;
use super::typing::{Context, Typed};
use crate::shared::{Diagnostic, Result, Span};

/// How far a type is reduced to find the cast that would mend an error.
const LONGEST_SUGGESTION: usize = 32;
/// A longer expression is not quoted in a suggestion.
const LONGEST_QUOTE: usize = 40;

fn counted(cast: &str, count: usize) -> String {
    if count == 1 { cast.to_owned() } else { format!("{cast}^{count}") }
}

impl<'s> Elaborator<'s> {
    pub fn cast_up(
        &mut self,
        context: Context,
        count: i64,
        target: Expr<'s>,
        operand: Expr<'s>,
    ) -> Result<Typed> {
        let expanded = self.as_type(context, target)?.term;
        let steps = self.exactly(context, count, expanded, target.span)?;
        let operand =
            self.check(context, operand, steps.last().map_or(expanded, |&step| self.core.reduct(step)))?;
        steps.into_iter().try_rfold(operand, |operand, step| self.core.cast_up(context, step, operand))
    }

    pub fn cast_down(&mut self, context: Context, count: i64, operand: Expr<'s>) -> Result<Typed> {
        let typed = self.infer(context, operand)?;
        let steps = self.exactly(context, count, typed.of_type, operand.span)?;
        steps.into_iter().try_fold(typed, |operand, step| self.core.cast_down(operand, step))
    }

    /// The first `count` steps that a type takes.
    fn exactly(&mut self, context: Context, count: i64, of_type: Term, span: Span) -> Result<Vec<Theorem>> {
        let deepest = i64::from(self.core.session.settings.max_depth);
        let steps = self.core.reductions(of_type, count.min(deepest) as usize)?;
        let [first, last] = match steps.len() as i64 {
            taken if taken == count => return Ok(steps),
            taken if taken == deepest => return Err(self.core.session.too_deep()),
            _ => self.show(context, [of_type, steps.last().map_or(of_type, |&step| self.core.reduct(step))]),
        };
        let label = match steps.len() {
            0 => format!("the type `{first}` does not reduce"),
            1 => format!("the type `{first}` reduces only once, to `{last}`"),
            taken => format!("the type `{first}` reduces only {taken} times, to `{last}`"),
        };
        let plural = if count == 1 { "" } else { "s" };
        Err(Diagnostic::type_error(span, format!("this cast needs {count} reduction step{plural}"))
            .label(label)
            .note("a cast takes one call-by-name step at the head of a type"))
    }

    #[cold]
    pub fn mismatch(&mut self, context: Context, expr: Expr, expected: Term, found: Term) -> Diagnostic {
        let [wanted, given] = self.show(context, [expected, found]);
        let error = Diagnostic::mismatch(expr.span, wanted, given);
        match self.mending(context, expr, expected, found) {
            Some(help) => {
                error.note("types are equal only up to renaming: each reduction step takes a cast").help(help)
            }
            None => error,
        }
    }

    /// A type and its reducts, as far as they are worth suggesting. A data type is not unfolded.
    fn reducts(&mut self, of_type: Term) -> Vec<Term> {
        let mut reducts = vec![of_type];
        while let Some(&last) = reducts.last()
            && reducts.len() <= LONGEST_SUGGESTION
            && self.as_data(last).is_none()
            && let Ok(Some(step)) = self.core.reduce(last)
        {
            reducts.push(self.core.reduct(step));
        }
        reducts
    }

    fn quote(&self, expr: Expr) -> String {
        match (self.core.session.source.slice(expr.span), expr.kind) {
            (text, _) if text.len() > LONGEST_QUOTE || text.contains('\n') => "(…)".into(),
            (text, Kind::Name(_) | Kind::Integer(0..) | Kind::Boolean(_) | Kind::Star) => text.into(),
            (text, _) if is_bracketed(text) => text.into(),
            (text, _) => format!("({text})"),
        }
    }

    /// The casts that turn `expr` of type `found` into something of type `expected`.
    pub fn mending(&mut self, context: Context, expr: Expr, expected: Term, found: Term) -> Option<String> {
        let (from_expected, from_found) = (self.reducts(expected), self.reducts(found));
        let meeting = |(down, reduct)| Some((down, from_expected.iter().position(|other| other == reduct)?));
        let (down, up) = from_found.iter().enumerate().find_map(meeting)?;
        let ([target], operand) = (self.show(context, [expected]), self.quote(expr));
        let (cast_down, cast_up) = (counted("castdn", down), counted("castup", up));
        Some(match (down, up) {
            (_, 0) => format!("write `{cast_down} {operand}`"),
            (0, _) => format!("write `{cast_up} [{target}] {operand}`"),
            _ => format!("write `{cast_up} [{target}] ({cast_down} {operand})`"),
        })
    }

    /// The `castdn` after which `expr` has a type that is as `wanted`.
    pub fn exposing(
        &mut self,
        expr: Expr,
        found: Term,
        wanted: impl Fn(&Self, Term) -> bool,
    ) -> Option<String> {
        let count = self.reducts(found).into_iter().position(|reduct| wanted(self, reduct))?;
        Some(format!("write `{} {}`", counted("castdn", count), self.quote(expr)))
    }

    #[cold]
    pub fn not_a_function(&mut self, context: Context, function: Expr, found: Term) -> Diagnostic {
        let help =
            self.exposing(function, found, |this, reduct| matches!(this.core.view(reduct), Tm::Pi(..)));
        let [found] = self.show(context, [found]);
        Diagnostic::type_error(function.span, "expected a function")
            .label(format!("this has type `{found}`"))
            .maybe_help(help)
    }

    #[cold]
    pub fn unexpected_function(&mut self, context: Context, expected: Term) -> Diagnostic {
        let count = self
            .reducts(expected)
            .into_iter()
            .position(|reduct| matches!(self.core.view(reduct), Tm::Pi(..)));
        let [expected] = self.show(context, [expected]);
        Diagnostic::ill_typed("mismatched types")
            .label(format!("expected `{expected}`, found a function"))
            .maybe_help(count.map(|count| format!("write `{} [{expected}] (…)`", counted("castup", count))))
    }
}

/// Whether the first character is a parenthesis that the last one closes.
fn is_bracketed(text: &str) -> bool {
    let depths = text.chars().scan(0, |depth, c| {
        *depth += i32::from(c == '(') - i32::from(c == ')');
        Some(*depth)
    });
    text.starts_with('(') && depths.take_while(|&depth| depth > 0).count() + 1 == text.chars().count()
}
