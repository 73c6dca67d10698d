//! The types of expressions, and subsumption.

use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed, Variable};
use crate::dot::core::{Context, Level, Rule, Tm};
use crate::dot::derive::Reach;
use crate::dot::syntax::{Binder, Expr, Kind, Type};
use crate::shared::{Name, Operator, Result, Span};

/// The predefined function that multiplies.
pub const MUL: &str = "mul";

impl<'t> Checker<'t, '_> {
    /// Derives the typing of an item in exactly this context, at the annotation if there is one.
    pub fn annotated(
        &mut self,
        context: Context,
        expr: Expr<'t>,
        annotation: Option<Type<'t>>,
    ) -> Result<Theorem> {
        self.persist(expr.span, |checker| {
            checker.ascribed(context, expr, annotation)
        })
    }

    fn ascribed(
        &mut self,
        context: Context,
        expr: Expr<'t>,
        annotation: Option<Type<'t>>,
    ) -> Result<Theorem> {
        let expected = annotation
            .map(|written| self.of_type(context, written))
            .transpose()?;
        self.check_or_infer(context, expr, expected)
    }

    pub(super) fn check_or_infer(
        &mut self,
        context: Context,
        expr: Expr<'t>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let typed = self.infer(context, expr, expected)?;
        let theorem = match expected {
            Some(goal) => self.require(context, typed, goal, expr.span)?,
            None => typed.theorem,
        };
        self.core.weaken(context, theorem)
    }

    /// Derives a type. The expected one fills in what the source leaves out, and is not enforced.
    pub(super) fn infer(
        &mut self,
        context: Context,
        expr: Expr<'t>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let typed = self
            .core
            .session
            .nested(|| self.infer_here(context, expr, expected))
            .map_err(|error| error.or_at(expr.span))?;
        self.note_type(context, expr.span, self.core.right(typed.theorem));
        Ok(typed)
    }

    pub fn note_type(&self, context: Context, span: Span, of_type: Term) {
        let print = || self.show(context, of_type).unwrap_or_default();
        self.core.session.note_type(span, print);
    }

    fn infer_here(
        &mut self,
        context: Context,
        expr: Expr<'t>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let (receiver, calls) = expr.kind.as_calls().unwrap_or((expr, &[]));
        if let Some((level, calls)) = self.own_calls(receiver, calls) {
            let this = self.var(context, level)?;
            return self
                .calls(context, (this, receiver.span), calls, expected)
                .map(Typed::from);
        }
        let theorem = match expr.kind {
            Kind::Name(MUL) if self.names.values.get(MUL).is_none() => {
                self.multiplication(context)?
            }
            Kind::Name(text) => {
                return self.var(
                    context,
                    self.resolve(Name {
                        text,
                        span: expr.span,
                    })?,
                );
            }
            Kind::Literal(scalar) => {
                let core = &mut *self.core;
                let literal = core.integers.scalar(&mut core.theory.proof, scalar)?;
                let literal = core.literal(literal)?;
                core.derive(context, Rule::TLiteral, &[literal], &[])?
            }
            Kind::Binary(operator, left, right) => {
                let int = Some(self.core.theory.make(Tm::Int)?);
                let operands = [
                    self.check_or_infer(context, left, int)?,
                    self.check_or_infer(context, right, int)?,
                ];
                self.operation(context, operator, operands)?
            }
            Kind::If(condition, yes, no) => {
                self.conditional(context, condition, [yes, no], expected)?
            }
            Kind::Let(binder, value, body) => {
                let value = self.ascribed(context, value, binder.annotation)?;
                self.note_type(context, binder.name.span, self.core.right(value));
                let variable = Variable::of(*binder);
                self.bind(context, variable, value, |checker, inner| {
                    checker.check_or_infer(inner, body, expected)
                })?
            }
            Kind::Abbreviate(&(name, written), body) => {
                return self.with_abbreviation(context, name, written, |checker| {
                    checker.infer(context, body, expected)
                });
            }
            Kind::Lambda(binder, body) => self.lambda(context, binder, body, expected)?,
            Kind::Ascribe(inner, written) => self.ascribed(context, inner, Some(written))?,
            Kind::New(object) => {
                self.objects.push(object);
                let typing = self.object(context, object, expected);
                self.objects.pop();
                typing.map_err(|error| self.or_missing_type(error, object, expr.span, expected))?
            }
            Kind::Calls(receiver, calls) => {
                let typed = self.infer(context, receiver, None)?;
                self.calls(context, (typed, receiver.span), calls, expected)?
            }
        };
        Ok(theorem.into())
    }

    pub(super) fn var(&mut self, context: Context, level: Level) -> Result<Typed> {
        let number = self.core.theory.proof.int(level.0.into())?;
        Ok(Typed {
            theorem: self.core.derive(context, Rule::Var, &[], &[number])?,
            variable: Some(level),
        })
    }

    fn operation(
        &mut self,
        context: Context,
        operator: Operator,
        [left, right]: [Theorem; 2],
    ) -> Result<Theorem> {
        let core = &mut *self.core;
        let yields = core.integers.yields(&mut core.theory.proof, operator)?;
        core.derive(context, Rule::TOp, &[yields, left, right], &[])
    }

    /// `\a : Int. \b : Int. a × b`
    pub(super) fn multiplication(&mut self, context: Context) -> Result<Theorem> {
        let (int, first) = (self.core.theory.make(Tm::Int)?, self.core.length(context));
        let outer = self.core.extend(context, int, None)?;
        let inner = self.core.extend(outer, int, None)?;
        let operands = [
            self.var(inner, Level(first))?.theorem,
            self.var(inner, Level(first + 1))?.theorem,
        ];
        let product = self.operation(inner, Operator::Times, operands)?;
        let second = self.function(outer, product, None)?;
        self.function(context, second, None)
    }

    fn conditional(
        &mut self,
        context: Context,
        condition: Expr<'t>,
        [yes, no]: [Expr<'t>; 2],
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let bool = self.core.theory.make(Tm::Bool)?;
        let condition = self.check_or_infer(context, condition, Some(bool))?;
        let (yes, no) = (
            self.check_or_infer(context, yes, expected)?,
            self.check_or_infer(context, no, expected)?,
        );
        let (first, second) = (self.core.right(yes), self.core.right(no));
        self.solver().renew_budget();
        let branches = if let Some(up) =
            self.solver()
                .subtype(context, second, first, Reach::Local)?
        {
            [yes, self.core.sub(context, no, up)?]
        } else if let Some(up) = self
            .solver()
            .subtype(context, first, second, Reach::Local)?
        {
            [self.core.sub(context, yes, up)?, no]
        } else {
            let mut inject = |branch, rule, own, other| {
                let same = self.core.reflexivity(context, own)?;
                let up = self.core.derive(context, rule, &[same], &[other])?;
                self.core.sub(context, branch, up)
            };
            [
                inject(yes, Rule::Or21, first, second)?,
                inject(no, Rule::Or22, second, first)?,
            ]
        };
        self.core.derive(
            context,
            Rule::TIf,
            &[condition, branches[0], branches[1]],
            &[],
        )
    }

    fn lambda(
        &mut self,
        context: Context,
        binder: &Binder<'t>,
        body: Expr<'t>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let expected = self
            .expected_methods(context, expected, None)?
            .remove(&self.apply)
            .flatten();
        let domain = self.parameter(context, binder, expected)?;
        let body = self.method_body(
            context,
            binder,
            domain,
            body,
            self.expected_result(expected, domain),
        )?;
        let hint = self.hint(Variable::of(*binder).name)?;
        self.function(context, body, hint)
    }

    /// `let`, for a body that `inside` types: a function, applied to the value.
    pub(super) fn bind(
        &mut self,
        context: Context,
        variable: Variable<'t>,
        value: Theorem,
        inside: impl FnOnce(&mut Self, Context) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let (entry, hint) = (self.core.right(value), self.hint(variable.name)?);
        let inner = self.core.extend(context, entry, hint)?;
        let body = self.with_variable(variable, |checker, _| inside(checker, inner))?;
        self.apply_to(context, inner, body, value, hint)
    }

    fn apply_to(
        &mut self,
        context: Context,
        inner: Context,
        body: Theorem,
        value: Theorem,
        hint: Option<Term>,
    ) -> Result<Theorem> {
        self.solver().renew_budget();
        let of_type = self.core.right(body);
        let widening = self.solver().avoid(inner, of_type)?;
        let body = self.core.sub(inner, body, widening)?;
        let body = self.core.weaken(inner, body)?;
        let function = self.function(context, body, hint)?;
        self.core
            .derive(context, Rule::TApp, &[function, value], &[])
    }

    pub(super) fn require(
        &mut self,
        context: Context,
        typed: Typed,
        goal: Term,
        span: Span,
    ) -> Result<Theorem> {
        match self
            .coerce(context, typed, goal)
            .map_err(|error| error.or_at(span))?
        {
            Some(theorem) => Ok(theorem),
            None => Err(self.mismatch(context, typed, goal, span)?),
        }
    }

    /// Derives the goal for the term, or for `let it = term in it` if only a variable can have it.
    pub(super) fn coerce(
        &mut self,
        context: Context,
        typed: Typed,
        goal: Term,
    ) -> Result<Option<Theorem>> {
        let found = self.core.right(typed.theorem);
        if found == goal {
            return Ok(Some(typed.theorem));
        }
        self.solver().renew_budget();
        for reach in [Reach::Local, Reach::Context] {
            let theorem = self.coerce_within(context, typed, goal, reach);
            if let Some(theorem) =
                theorem.map_err(|error| self.while_proving(error, context, found, goal))?
            {
                return Ok(Some(theorem));
            }
        }
        Ok(None)
    }

    fn coerce_within(
        &mut self,
        context: Context,
        typed: Typed,
        goal: Term,
        reach: Reach,
    ) -> Result<Option<Theorem>> {
        let found = self.core.right(typed.theorem);
        if let Some(level) = typed.variable {
            return self.solver().variable_has(context, level, goal, reach);
        }
        if let Some(subtyping) = self.solver().subtype(context, found, goal, reach)? {
            return self.core.sub(context, typed.theorem, subtyping).map(Some);
        }
        let (level, inner) = (
            Level(self.core.length(context)),
            self.core.extend(context, found, None)?,
        );
        let packed = self.solver().variable_has(inner, level, goal, reach)?;
        packed
            .map(|body| self.apply_to(context, inner, body, typed.theorem, None))
            .transpose()
    }

    /// `assert S <: T`
    pub fn asserted_subtyping(
        &mut self,
        context: Context,
        left: Type<'t>,
        right: Type<'t>,
    ) -> Result<Theorem> {
        let (span, left, right) = (
            left.span.to(right.span),
            self.of_type(context, left)?,
            self.of_type(context, right)?,
        );
        self.persist(span, |checker| {
            checker.solver().renew_budget();
            let found = checker
                .solver()
                .subtype(context, left, right, Reach::Context);
            match found.map_err(|error| error.or_at(span))? {
                Some(theorem) => checker.core.weaken(context, theorem),
                None => Err(checker.not_a_subtype(context, left, right, span)?),
            }
        })
    }
}
