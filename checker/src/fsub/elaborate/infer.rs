//! `Γ ⊢ t : T`, with one arm for each form of term.

use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use super::mismatch::Shape;
use crate::fsub::core::{Construct, Rule, Tm};
use crate::fsub::syntax::ast::{Binder, Expr, Kind, Type};
use crate::shared::{Diagnostic, Name, Operator, Result, Span};

fn ends_in_raise(mut expr: Expr) -> bool {
    while let Kind::Let(_, _, last) | Kind::Sequence(_, last) = expr.kind {
        expr = last;
    }
    matches!(expr.kind, Kind::Raise)
}

impl<'s> Elaborator<'s> {
    /// A derivation for exactly the expected type, if there is one.
    pub fn check(
        &mut self,
        context: Term,
        expr: Expr,
        expected: impl Into<Option<Term>>,
    ) -> Result<Theorem> {
        let expected = expected.into();
        let guide = match expected {
            Some(expected) if self.may_cross_a_bridge(context, expr, expected)? => None,
            _ => expected,
        };
        let typing = self.infer(context, expr, guide)?;
        expected.map_or(Ok(typing), |expected| {
            self.subsume(typing, expected, expr.span)
        })
    }

    /// Whether the term may have the expected type through the bounds of a variable. Its parts then need
    /// not have the parts of that type.
    fn may_cross_a_bridge(&mut self, context: Term, expr: Expr, expected: Term) -> Result<bool> {
        use Kind::*;
        if matches!(
            expr.kind,
            Lambda(
                Binder {
                    annotation: Some(_),
                    ..
                },
                _
            ) | TypeLambda(..)
                | Record(_)
                | Ref(_)
        ) {
            for (_, upper) in self.core.bridging_bounds(context)? {
                if self.core.subtype(context, upper, expected)?.is_ok() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub fn annotated(
        &mut self,
        context: Term,
        expr: Expr,
        annotation: Option<Type>,
    ) -> Result<Theorem> {
        let expected = annotation
            .map(|of_type| self.resolve(context, of_type))
            .transpose()?;
        self.check(context, expr, expected)
    }

    fn check_base(&mut self, context: Term, expr: Expr, base: Tm) -> Result<Theorem> {
        let expected = self.core.theory.make(base)?;
        self.check(context, expr, expected)
    }

    /// The caller will need the `expected` type, so the parts of the term are checked against its parts.
    pub(super) fn infer(
        &mut self,
        context: Term,
        expr: Expr,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let session = self.core.session;
        let typing = session
            .nested(|| self.infer_top(context, expr, expected))
            .map_err(|error| error.or_at(expr.span))?;
        session.note_type(expr.span, || self.show(context, self.core.type_of(typing)));
        Ok(typing)
    }

    fn infer_top(&mut self, context: Term, expr: Expr, expected: Option<Term>) -> Result<Theorem> {
        let (dialect, span) = (self.core.dialect, expr.span);
        match expr.kind {
            Kind::Name(text) if self.is_multiplication(text) => self.multiplication(context),
            Kind::Name(text) => self
                .core
                .variable(context, self.term_name(Name { text, span })?),
            Kind::Literal(literal) => {
                let constant = self
                    .literal(literal)
                    .and_then(|constant| self.core.constant(constant))?;
                self.core.theory.by(Rule::TConst, &[constant], &[context])
            }
            Kind::Lambda(binder, body) => self.abstraction(context, binder, body, expected),
            Kind::Apply(function, argument) => self.application(context, function, argument),
            Kind::TypeLambda(binder, body) => {
                self.type_abstraction(context, span, binder, body, expected)
            }
            Kind::TypeApply(function, argument) => {
                self.type_application(context, function, argument)
            }
            Kind::TypeValue(held) => {
                dialect.require(Construct::FirstClassTypes, span)?;
                let held = self.resolve(context, held)?;
                self.core.theory.by(Rule::TType, &[], &[context, held])
            }
            Kind::Ascribe(inner, of_type) => self.annotated(context, inner, Some(of_type)),
            Kind::Let(binder, value, body) => {
                let value = self.annotated(context, value, binder.annotation)?;
                self.let_in(self.keep(binder.name), value, span, |this, inner| {
                    this.check(inner, body, expected)
                })
            }
            Kind::Sequence(first, rest) => {
                let first = self.check_base(context, first, Tm::Unit)?;
                self.let_in("_", first, span, |this, inner| {
                    this.check(inner, rest, expected)
                })
            }
            Kind::Fix(function) => self.fixed_point(context, function, expected),
            Kind::If(condition, yes, no) => {
                let condition = self.check_base(context, condition, Tm::Bool)?;
                let [yes, no] = self.branches(context, [yes, no], expected)?;
                self.core.theory.by(Rule::TIf, &[condition, yes, no], &[])
            }
            Kind::Binary(operator, left, right) => {
                let (left, right) = (
                    self.check_base(context, left, Tm::Int)?,
                    self.check_base(context, right, Tm::Int)?,
                );
                self.operation(operator, left, right)
            }
            Kind::Pred(operand) => {
                let operand = self.check_base(context, operand, Tm::Int)?;
                self.core.theory.by(Rule::TPred, &[operand], &[])
            }
            Kind::TimesFloat(left, right) => {
                let operands = [
                    self.check_base(context, left, Tm::Float)?,
                    self.check_base(context, right, Tm::Float)?,
                ];
                self.core.theory.by(Rule::TTimesFloat, &operands, &[])
            }
            Kind::Record(fields) => self.record(context, fields, expected),
            Kind::Project(record, label) => self.projection(context, record, label),
            Kind::Pack {
                witness,
                content,
                of_type,
            } => self.pack(context, witness, content, of_type),
            Kind::Unpack(unpacking, body) => self.unpack(context, unpacking, body, expected),
            Kind::Ref(content) => {
                let is_reference =
                    |&expected: &Term| matches!(self.core.theory.view(expected), Tm::Ref(_));
                let wanted = expected
                    .filter(is_reference)
                    .map(|expected| self.core.child(expected, 0));
                let content = self.check(context, content, wanted)?;
                self.core.theory.by(Rule::TRef, &[content], &[])
            }
            Kind::Deref(reference) => {
                dialect.require(Construct::Effects, span)?;
                let reference = self.infer_shape(context, reference, Shape::Readable)?;
                self.core.theory.by(Rule::TDeref, &[reference], &[])
            }
            Kind::Assign(reference, content) => {
                dialect.require(Construct::Effects, span)?;
                let reference = self.infer_shape(context, reference, Shape::Writable)?;
                let content = self.check(
                    context,
                    content,
                    self.core.child(self.core.type_of(reference), 0),
                )?;
                self.core
                    .theory
                    .by(Rule::TAssign, &[reference, content], &[])
            }
            Kind::Raise => {
                let least = self
                    .core
                    .theory
                    .make(if dialect.has(Construct::LowerBounds) {
                        Tm::Bot
                    } else {
                        Tm::Top
                    })?;
                self.core
                    .theory
                    .by(Rule::TRaise, &[], &[context, expected.unwrap_or(least)])
            }
            Kind::Try(body, handler) => {
                let branches = self.branches(context, [body, handler], expected)?;
                self.core.theory.by(Rule::TTry, &branches, &[])
            }
        }
    }

    fn operation(&mut self, operator: Operator, left: Theorem, right: Theorem) -> Result<Theorem> {
        let yields = self.core.yields(operator)?;
        self.core.theory.by(Rule::TOp, &[yields, left, right], &[])
    }

    /// `λm : Int. λn : Int. m × n`.
    fn multiplication(&mut self, context: Term) -> Result<Theorem> {
        let (level, entry) = (
            self.core.length(context),
            Tm::Has(self.core.theory.make(Tm::Int)?),
        );
        let inner = self
            .core
            .extend(context, entry, None)
            .and_then(|first| self.core.extend(first, entry, None))?;
        let (left, right) = (
            self.core.variable(inner, level)?,
            self.core.variable(inner, level + 1)?,
        );
        let product = self.operation(Operator::Times, left, right)?;
        ["n", "m"].into_iter().try_fold(product, |body, name| {
            let hint = self.core.theory.proof.text(name)?;
            self.core
                .theory
                .by_named(Rule::TAbs, &[body], &[], Some(hint))
        })
    }

    /// T-Let. In the D calculi, the type of the body gives up what it says about the variable.
    pub(super) fn let_in(
        &mut self,
        name: &'s str,
        value: Theorem,
        span: Span,
        body: impl FnOnce(&mut Self, Term) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let (context, entry) = (
            self.core.context_of(value),
            Tm::Has(self.core.type_of(value)),
        );
        let (body, hint) = self.under(context, name, entry, |this, inner| {
            let body = body(this, inner)?;
            let outside = this.core.avoid(inner, this.core.type_of(body))?;
            this.subsume(body, outside, span)
        })?;
        self.core
            .theory
            .by_named(Rule::TLet, &[value, body], &[], hint)
    }

    /// Two terms at one type.
    fn branches(
        &mut self,
        context: Term,
        [first, second]: [Expr; 2],
        expected: Option<Term>,
    ) -> Result<[Theorem; 2]> {
        if expected.is_some() {
            return Ok([
                self.check(context, first, expected)?,
                self.check(context, second, expected)?,
            ]);
        } else if ends_in_raise(first) {
            let second = self.infer(context, second, None)?;
            return Ok([
                self.check(context, first, self.core.type_of(second))?,
                second,
            ]);
        }
        let left = self.infer(context, first, None)?;
        let of_first = self.core.type_of(left);
        if ends_in_raise(second) || !self.core.dialect.has(Construct::Subtyping) {
            let same_type =
                |error: Diagnostic| error.related(first.span, "the first branch sets the type");
            let right = self.infer(context, second, Some(of_first))?;
            return Ok([
                left,
                self.subsume(right, of_first, second.span)
                    .map_err(same_type)?,
            ]);
        }
        let right = self.infer(context, second, None)?;
        let joined = self
            .core
            .join(context, of_first, self.core.type_of(right))?;
        Ok([
            self.subsume(left, joined, first.span)?,
            self.subsume(right, joined, second.span)?,
        ])
    }
}
