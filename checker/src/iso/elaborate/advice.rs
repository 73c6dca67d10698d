//! Type errors that say what would mend them.

use kernel::trusted::Term;

use super::Elaborator;
use super::script::{counted, is_atomic};
use crate::iso::core::{Tm, Variant};
use crate::iso::derive::{Casts, Context, Opacity, Shape, Typed};
use crate::iso::syntax::{Binder, Expr, Kind};
use crate::shared::{Allowance, Diagnostic, Fix, Span, Suggestion};

/// How far a search goes to find the casts that would mend an error.
const SUGGESTION_BUDGET: u64 = 70;
/// A longer expression is not quoted in a suggestion.
const LONGEST_QUOTE: usize = 40;

impl<'s> Elaborator<'s> {
    /// Advises to write `expr` with casts. `cast` gives their text from those of the target and the operand.
    fn suggest_cast(
        &self,
        expr: Expr,
        target: Option<Term>,
        cast: impl Fn(&str, &str) -> String,
    ) -> Suggestion {
        let operand = match self.deriver.session.source.slice(expr.span) {
            text if is_atomic(expr, text) => text.to_owned(),
            text => format!("({text})"),
        };
        let is_short = operand.len() <= LONGEST_QUOTE
            && !operand.contains('\n')
            && !matches!(expr.kind, Kind::Lambda(binder, _) if binder.is_bare());
        let shown = target.map(|target| self.show([target]).concat());
        let advised = cast(
            &shown.unwrap_or_default(),
            if is_short { &operand } else { "(…)" },
        );
        let written = match target.map(|it| self.printer().for_parsing(self.deriver.variant, it)) {
            None => Some(String::new()),
            Some(Ok((text, hidden))) if hidden.is_empty() => Some(text),
            Some(_) => None,
        };
        // Such a function has no text of its own.
        let shares_its_lambda =
            matches!(expr.kind, Kind::Lambda(binder, _) if binder.continues_at.is_some());
        let fix = written.filter(|_| !shares_its_lambda).map(|target| Fix {
            title: format!("Write `{advised}`"),
            span: expr.span,
            replacement: self.fitted(expr.span, cast(&target, &operand)),
        });
        Suggestion {
            help: format!("write `{advised}`"),
            fix,
        }
    }

    /// The text, in parentheses unless it plainly needs none at `span`.
    fn fitted(&self, span: Span, text: String) -> String {
        let source = &self.deriver.session.source.text;
        let before = source[..span.start as usize].trim_end_matches(' ');
        let after = source[span.end as usize..].trim_start_matches(' ');
        if before.ends_with(['=', '(', '.', ':']) && after.starts_with([';', ')']) {
            text
        } else {
            format!("({text})")
        }
    }

    /// Whether casts may be suggested. Readies a short search for them.
    fn may_suggest(&mut self) -> bool {
        let factor = if self.deriver.variant == Variant::Full {
            100
        } else {
            1
        };
        self.deriver.cast_budget = Allowance::new(SUGGESTION_BUDGET * factor);
        self.deriver.variant != Variant::Sig
    }

    /// The casts that turn `expr` of type `found` into something of type `expected`.
    pub(super) fn mending(
        &mut self,
        context: Context,
        expr: Expr,
        expected: Term,
        found: Term,
    ) -> Option<Suggestion> {
        let Casts { down, up } = self
            .may_suggest()
            .then(|| self.deriver.chain(context, found, expected, Opacity::Never))?
            .ok()??;
        let (cast_down, cast_up) = (counted("castdn", down.len()), counted("castup", up.len()));
        let cast = |target: &str, operand: &str| match (down.len(), up.len(), self.deriver.variant)
        {
            (1, 0, Variant::Full) => format!("castdn [{target}] {operand}"),
            (down, up, Variant::Full) if down + up > 1 => format!("cast [{target}] {operand}"),
            (_, 0, _) => format!("{cast_down} {operand}"),
            (0, ..) => format!("{cast_up} [{target}] {operand}"),
            _ => format!("{cast_up} [{target}] ({cast_down} {operand})"),
        };
        Some(self.suggest_cast(expr, Some(expected), cast))
    }

    fn steps_for(&mut self, context: Context, of_type: Term, shape: Shape) -> Option<usize> {
        let steps = self
            .may_suggest()
            .then(|| {
                self.deriver
                    .steps_to_shape(context, of_type, shape, Opacity::Never)
            })?
            .ok()??;
        Some(steps.len()).filter(|&count| count > 0)
    }

    /// The `castdn` after which `expr` has a type of this shape.
    pub(super) fn exposing(
        &mut self,
        context: Context,
        expr: Expr,
        found: Term,
        shape: Shape,
    ) -> Option<Suggestion> {
        let cast_down = counted("castdn", self.steps_for(context, found, shape)?);
        Some(self.suggest_cast(expr, None, |_, operand| format!("{cast_down} {operand}")))
    }

    /// For an expression whose type mentions a variable that is about to leave scope.
    #[cold]
    pub(super) fn escaping(&self, expr: Expr, typed: Typed, message: &str) -> Diagnostic {
        let [found] = self.show([typed.of_type]);
        Diagnostic::type_error(expr.span, message).label(format!("this has type `{found}`"))
    }

    #[cold]
    pub(super) fn mismatch(
        &mut self,
        context: Context,
        expr: Expr,
        expected: Term,
        found: Term,
    ) -> Diagnostic {
        let [wanted, given] = self.show([expected, found]);
        let error = Diagnostic::mismatch(expr.span, wanted, given);
        match self.mending(context, expr, expected, found) {
            Some(suggestion) => error
                .note("types are equal only up to renaming: each reduction step takes a cast")
                .maybe_suggest(Some(suggestion)),
            None => self.with_clash(error, context, [found, expected]),
        }
    }

    #[cold]
    pub(super) fn no_chain(
        &mut self,
        context: Context,
        expr: Expr,
        expected: Term,
        found: Term,
    ) -> Diagnostic {
        let [wanted, given] = self.show([expected, found]);
        let error = Diagnostic::mismatch(expr.span, wanted, given);
        let error = match (self.as_data(expected), self.as_data(found)) {
            (Some(wanted), Some(given)) if !std::ptr::eq(wanted, given) => {
                return error.note("casts are never inferred from one data type to another");
            }
            (Some(data), None) | (None, Some(data)) => error.note(format!(
                "no chain of casts joins these types without unfolding the data type `{}`",
                data.name
            )),
            _ if self.deriver.variant == Variant::Full => {
                error.note("no chain of casts joins these types")
            }
            _ => error.note(
                "no chain of casts joins these types: a cast reduces only at the head of a type",
            ),
        };
        self.with_clash(error, context, [found, expected])
    }

    #[cold]
    pub(super) fn no_parallel_step(
        &mut self,
        context: Context,
        operand: Expr,
        types: [Term; 2],
        target: Term,
    ) -> Diagnostic {
        let [from, to] = self.show(types);
        let found = types[usize::from(types[0] == target)];
        Diagnostic::type_error(operand.span, "this cast is not one parallel step")
            .label(format!("`{from}` does not reduce to `{to}` in one step"))
            .note("a parallel step contracts any redexes that do not overlap, but none that it creates")
            .maybe_suggest(self.mending(context, operand, target, found))
    }

    #[cold]
    pub(super) fn too_few_steps(
        &mut self,
        span: Span,
        types: [Term; 2],
        taken: usize,
        count: i64,
    ) -> Diagnostic {
        let [first, last] = self.show(types);
        let label = match taken {
            0 => format!("the type `{first}` does not reduce"),
            1 => format!("the type `{first}` reduces only once, to `{last}`"),
            taken => format!("the type `{first}` reduces only {taken} times, to `{last}`"),
        };
        let (variant, plural) = (self.deriver.variant, if count == 1 { "" } else { "s" });
        let note = match self.deriver.theory.view(types[1]) {
            Tm::Mu(..) => {
                "a `mu` is a value under call-by-value, and unfolds only when it is applied"
            }
            _ if variant.is_strict() => "a cast takes one call-by-value step in a type",
            _ if variant == Variant::Full => {
                "a cast that is counted or has no target takes steps at the head of a type"
            }
            _ => "a cast takes one call-by-name step at the head of a type",
        };
        Diagnostic::type_error(
            span,
            format!("this cast needs {count} reduction step{plural}"),
        )
        .label(label)
        .note(note)
    }

    #[cold]
    pub(super) fn wrong_shape(
        &mut self,
        context: Context,
        expr: Expr,
        found: Term,
        shape: Shape,
    ) -> Diagnostic {
        let message = match shape {
            Shape::Sort => "expected a type",
            Shape::Function => "expected a function",
            Shape::Data => "`case` needs a value of a data type",
            Shape::Record if self.deriver.variant == Variant::Sig => {
                "expected an object or a record"
            }
            Shape::Record => "expected a record",
            Shape::StrongSum => "expected a pair",
        };
        let help = match expr.kind {
            Kind::Top if self.deriver.variant.has_bounds() => Some(Suggestion {
                help: "`Top` has every type, so say which, as in `(Top : * -> *)`".into(),
                fix: None,
            }),
            _ => self.exposing(context, expr, found, shape),
        };
        let [found] = self.show([found]);
        Diagnostic::type_error(expr.span, message)
            .label(format!("this has type `{found}`"))
            .maybe_suggest(help)
    }

    #[cold]
    pub(super) fn unexpected_function(
        &mut self,
        context: Context,
        function: Expr,
        expected: Term,
    ) -> Diagnostic {
        let suggestion = self
            .steps_for(context, expected, Shape::Function)
            .map(|count| {
                let cast = |target: &str, operand: &str| {
                    format!("{} [{target}] {operand}", counted("castup", count))
                };
                self.suggest_cast(function, Some(expected), cast)
            });
        let [expected] = self.show([expected]);
        Diagnostic::ill_typed("mismatched types")
            .label(format!("expected `{expected}`, found a function"))
            .maybe_suggest(suggestion)
    }

    #[cold]
    pub(super) fn other_annotation(
        &self,
        binder: &Binder,
        expected: Term,
        found: Term,
    ) -> Diagnostic {
        let [expected, found] = self.show([expected, found]);
        let span = binder
            .annotation
            .map_or(binder.name.span, |annotation| annotation.span);
        let note = format!(
            "the place of `{}` decides its type, and the annotation must agree",
            binder.name.text
        );
        Diagnostic::mismatch(span, expected, found).note(note)
    }

    /// `reason` says why the expression must be a value.
    #[cold]
    pub(super) fn not_a_value(
        &mut self,
        context: Context,
        expr: Expr,
        term: Term,
        reason: &str,
    ) -> Diagnostic {
        let steps = self
            .deriver
            .head_steps(context, term, SUGGESTION_BUDGET as usize)
            .unwrap_or_default();
        let value = steps
            .last()
            .map(|step| step.to)
            .filter(|&last| matches!(self.deriver.value(last), Ok(Some(_))));
        let value = value
            .map(|value| self.show([value]))
            .filter(|[text]| text.len() <= LONGEST_QUOTE);
        Diagnostic::type_error(expr.span, "the value restriction forbids this")
            .label("this is not a value")
            .note(reason)
            .note("under call-by-value a type may depend only on values, since evaluation would change it")
            .help(value.map_or("make it the argument of a function, whose parameter is a value".into(), |[value]| {
                format!("write its value, `{value}`")
            }))
    }

    /// Adds the innermost reason why one term is not below another.
    pub fn with_clash(
        &mut self,
        error: Diagnostic,
        context: Context,
        terms: [Term; 2],
    ) -> Diagnostic {
        let is_compared = self.deriver.variant.has_subtyping();
        match is_compared.then(|| self.scoped(|this| this.clash(context, terms))) {
            Some(Ok(Some(note))) => error.note(note),
            _ => error,
        }
    }
}
