//! Subsumption, and what to say when it fails.

use hashbrown::HashSet;
use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use crate::fsub::core::{Bounds, Construct, Rule, Tm};
use crate::fsub::derive::Goal;
use crate::fsub::print::Printer;
use crate::fsub::syntax::ast::{Expr, Kind};
use crate::shared::{Diagnostic, Result, Span};

/// The form of type that an elimination needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Function,
    Quantifier,
    Package,
    /// With the label that will be projected, and its place.
    Record(Term, Span),
    Readable,
    Writable,
}

impl Shape {
    fn describe(self) -> &'static str {
        match self {
            Self::Function => "a function",
            Self::Quantifier => "polymorphic",
            Self::Package => "a package",
            Self::Record(..) => "a record",
            Self::Readable | Self::Writable => "a reference",
        }
    }
}

impl Elaborator<'_> {
    /// T-Sub, unless the term has this type already.
    pub(super) fn subsume(
        &mut self,
        typing: Theorem,
        expected: Term,
        span: Span,
    ) -> Result<Theorem> {
        let (context, found) = (self.core.context_of(typing), self.core.type_of(typing));
        if found == expected {
            return Ok(typing);
        }
        let dialect = self.core.dialect;
        let verdict = dialect
            .has(Construct::Subtyping)
            .then(|| self.core.subtype(context, found, expected));
        let obstacle = match verdict.transpose().map_err(|error| error.or_at(span))? {
            Some(Ok(subtype)) => return self.core.theory.by(Rule::TSub, &[typing, subtype], &[]),
            Some(Err(obstacle)) => Some(obstacle),
            None => None,
        };
        let mut printer = self.printer(obstacle.map_or(context, |obstacle| obstacle.context));
        let error = Diagnostic::mismatch(span, printer.show(expected), printer.show(found));
        Err(
            match (
                obstacle,
                self.core.theory.view(found),
                self.core.theory.view(expected),
            ) {
                (Some(obstacle), ..) => {
                    self.explain(error, &mut printer, (found, expected), obstacle)
                }
                (_, Tm::RecordType(_), Tm::RecordType(_)) => error.note(format!(
                    "{} has no subtyping, so the fields must be the same",
                    dialect.name()
                )),
                _ => error,
            },
        )
    }

    pub fn require_subtype(
        &mut self,
        context: Term,
        lower: Term,
        upper: Term,
        error: impl FnOnce() -> Diagnostic,
    ) -> Result<Theorem> {
        self.core
            .subtype(context, lower, upper)?
            .map_err(|obstacle| {
                let mut printer = self.printer(obstacle.context);
                let label = format!(
                    "`{}` is not a subtype of `{}`",
                    printer.show(lower),
                    printer.show(upper)
                );
                self.explain(error().label(label), &mut printer, (lower, upper), obstacle)
            })
    }

    fn explain(
        &self,
        mut error: Diagnostic,
        printer: &mut Printer,
        whole: (Term, Term),
        obstacle: Goal,
    ) -> Diagnostic {
        let (core, Goal { lower, upper, .. }) = (&self.core, obstacle);
        if whole != (lower, upper) {
            error = error.note(format!(
                "that needs `{} <: {}`",
                printer.show(lower),
                printer.show(upper)
            ));
        }
        for level in [lower, upper]
            .into_iter()
            .filter_map(|side| core.as_variable(side))
        {
            error = error.note(format!(
                "all that is known is `{}`",
                printer.declaration(level)
            ));
        }
        match (core.theory.view(lower), core.theory.view(upper)) {
            (Tm::RecordType(found), Tm::RecordType(wanted)) => {
                let present: HashSet<Term> = core.labelled(found).map(|field| field.0).collect();
                let missing = core
                    .labelled(wanted)
                    .find(|field| !present.contains(&field.0));
                missing.into_iter().fold(error, |error, (label, _)| {
                    error.note(format!("the field `{}` is missing", core.spelling(label)))
                })
            }
            (Tm::Ref(_), Tm::Ref(_)) => {
                error.note("a reference is both read and written, so `Ref` is invariant")
            }
            _ => error,
        }
    }

    /// Infers a type, and raises it to one of this shape.
    pub(super) fn infer_shape(
        &mut self,
        context: Term,
        expr: Expr,
        shape: Shape,
    ) -> Result<Theorem> {
        let typing = self.infer(context, expr, None)?;
        let found = self.core.type_of(typing);
        let exposed = self.core.expose(context, found)?;
        if self.has_shape(context, exposed, shape)? {
            return self.subsume(typing, exposed, expr.span);
        } else if self.core.theory.view(exposed) == Tm::Bot {
            let least = self.least(exposed, shape)?;
            return self.subsume(typing, least, expr.span);
        }
        for (lower, upper) in self.core.bridging_bounds(context)? {
            let upper = self.core.expose(context, upper)?;
            let upper = if self.core.theory.view(upper) == Tm::Bot {
                self.least(upper, shape)?
            } else {
                upper
            };
            if self.has_shape(context, upper, shape)?
                && self.core.subtype(context, found, lower)?.is_ok()
            {
                return self.subsume(typing, upper, expr.span);
            }
        }
        if let (Shape::Record(label, place), Tm::RecordType(fields)) =
            (shape, self.core.theory.view(exposed))
        {
            return Err(self.missing_field(context, expr.span, found, fields, (label, place)));
        }
        let mut printer = self.printer(context);
        let mut label = format!("this has type `{}`", printer.show(found));
        if exposed != found {
            label += &format!(
                ", which is only known to be below `{}`",
                printer.show(exposed)
            );
        }
        let help = match (expr.kind, shape, self.core.theory.view(exposed)) {
            (Kind::Raise, ..) => Some("say which type it is to have: `(raise : TYPE)`"),
            (_, Shape::Function, Tm::All(..)) => Some("pass it a type first, as in `f [Int] x`"),
            (_, Shape::Function | Shape::Record(..), Tm::Ref(_)) => {
                Some("read the reference first, as in `(!r)`")
            }
            _ => None,
        };
        let error = Diagnostic::type_error(expr.span, format!("this is not {}", shape.describe()));
        Err(error.label(label).maybe_help(help.map(str::to_owned)))
    }

    fn has_shape(&mut self, context: Term, of_type: Term, shape: Shape) -> Result<bool> {
        Ok(match (shape, self.core.theory.view(of_type)) {
            (Shape::Package, _) => self.core.as_package(context, of_type)?.is_some(),
            (Shape::Record(label, _), Tm::RecordType(fields)) => {
                self.core.find_field(fields, label)?.is_some()
            }
            (Shape::Function, Tm::Arrow(..) | Tm::Pi(..))
            | (Shape::Quantifier, Tm::All(..))
            | (Shape::Readable | Shape::Writable, Tm::Ref(_)) => true,
            _ => false,
        })
    }

    /// The type of this shape at which a term of type `Bot` is best used.
    fn least(&mut self, bot: Term, shape: Shape) -> Result<Term> {
        let (core, top) = (&mut self.core, Tm::Top);
        match shape {
            Shape::Function => core
                .theory
                .make(top)
                .and_then(|top| core.function(top, bot)),
            Shape::Quantifier => core
                .quantifier_head(Bounds::default())
                .and_then(|any| core.theory.make(Tm::All(any, bot))),
            Shape::Package => core
                .quantifier_head(Bounds::default())
                .and_then(|any| core.package_type(any, bot, None)),
            Shape::Record(label, _) => core.record_type(&[(label, bot)]),
            Shape::Readable => core.theory.make(Tm::Ref(bot)),
            Shape::Writable => core
                .theory
                .make(top)
                .and_then(|top| core.theory.make(Tm::Ref(top))),
        }
    }
}
