//! Figure 4.4: infers the minimal type of a term, or checks it against the type that is expected.

use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use super::names::Meaning;
use crate::obj::core::{Rule, Tm};
use crate::obj::derive::{Binding, Context};
use crate::obj::syntax::{Binder, Expr, Kind, Type, spelling};
use crate::shared::{Diagnostic, Name, Result, Span};

/// A derivation of `Γ ⊢ a : A`.
#[derive(Clone, Copy)]
pub struct Typed {
    pub theorem: Theorem,
    pub of_type: Term,
}

impl<'s> Elaborator<'s> {
    pub fn infer(&mut self, context: Context, expr: Expr<'s>) -> Result<Typed> {
        self.types(context, expr, None)
    }

    pub fn check(&mut self, context: Context, expr: Expr<'s>, expected: Term) -> Result<Typed> {
        self.types(context, expr, Some(expected))
    }

    /// The result has exactly the expected type, if there is one.
    pub fn types(
        &mut self,
        context: Context,
        expr: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let typed = self.deriver.session.nested(|| {
            let typed = self.by_form(context, expr, expected)?;
            let print = || self.show([typed.of_type]).concat();
            self.deriver.session.note_type(expr.span, print);
            expected.map_or(Ok(typed), |expected| {
                self.subsume(context, typed, expected, expr.span)
            })
        });
        typed.map_err(|error| error.or_at(expr.span))
    }

    fn by_form(
        &mut self,
        context: Context,
        expr: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        match expr.kind {
            Kind::Name(text) => self.name(
                context,
                Name {
                    text,
                    span: expr.span,
                },
            ),
            Kind::Integer(value) => self.number(context, value),
            Kind::BooleanWord(value) if self.term_names.get(spelling(value)).is_some() => {
                let (text, span) = (spelling(value), expr.span);
                self.name(context, Name { text, span })
            }
            Kind::Boolean(value) | Kind::BooleanWord(value) => {
                let rule = if value { Rule::TTrue } else { Rule::TFalse };
                self.conclude(rule, &[context.well_formed], &[], None)
            }
            Kind::Lambda(parameter, body) => self.lambda(context, parameter, body, expected),
            Kind::Apply(function, argument) => self.apply(context, function, argument, expected),
            Kind::Object(methods) => self.object(context, expr.span, methods, expected),
            Kind::Invoke(object, label) => self.invoke(context, object, label),
            Kind::Update(object, method) => self.update(context, object, method, expected),
            Kind::Unfold(recursive, operand) => self.unfold(context, recursive, operand),
            Kind::Fold(recursive, operand) => self.fold(context, recursive, operand),
            Kind::TypeLambda(parameter, body) => {
                self.type_lambda(context, parameter, body, expected)
            }
            Kind::TypeApply(function, argument) => self.type_apply(context, function, argument),
            Kind::Pack(packing, content) => self.pack(context, packing, content),
            Kind::Open(opening) => self.open(context, opening, expected),
            Kind::Binary(operator, left, right) => self.binary(context, operator, left, right),
            Kind::If(condition, yes, no) => {
                self.conditional(context, condition, [yes, no], expected)
            }
            Kind::Let(variable, value, body) => {
                self.local(context, variable, value, body, expected)
            }
            Kind::Ascribe(inner, written) => self.annotated(context, inner, Some(written)),
        }
    }

    pub fn annotated(
        &mut self,
        context: Context,
        expr: Expr<'s>,
        written: Option<Type<'s>>,
    ) -> Result<Typed> {
        let expected = written
            .map(|written| self.resolve(context, written))
            .transpose()?;
        self.types(context, expr, expected)
    }

    /// Applies a typing rule.
    pub fn conclude(
        &mut self,
        rule: Rule,
        cited: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Typed> {
        let theorem = self.deriver.theory.by_named(rule, cited, given, hint)?;
        Ok(Typed {
            theorem,
            of_type: self.deriver.theory.argument(theorem, 2),
        })
    }

    pub fn subsume(
        &mut self,
        context: Context,
        typed: Typed,
        expected: Term,
        span: Span,
    ) -> Result<Typed> {
        if typed.of_type == expected {
            return Ok(typed);
        }
        match self.deriver.subtype(context, typed.of_type, expected)? {
            Ok(below) => self.conclude(Rule::SynSub, &[typed.theorem, below], &[], None),
            Err(mismatch) => {
                let [expected, found] = self.show([expected, typed.of_type]);
                Err(self.explain(Diagnostic::mismatch(span, expected, found), mismatch))
            }
        }
    }

    /// Infers the type of a term that is about to be taken apart: no variable, and `if_bot` in place of `Bot`.
    pub fn infer_shape(
        &mut self,
        context: Context,
        expr: Expr<'s>,
        if_bot: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Typed> {
        let mut typed = self.infer(context, expr)?;
        if let Some(below) = self.deriver.expose(context, typed.of_type)? {
            typed = self.conclude(Rule::SynSub, &[typed.theorem, below], &[], None)?;
        }
        if typed.of_type != self.deriver.bot {
            return Ok(typed);
        }
        let shape = if_bot(self)?;
        self.subsume(context, typed, shape, expr.span)
    }

    /// The error for a term that is used as `what`, such as "an object", although its type is of another shape.
    #[cold]
    pub fn misshapen(&self, span: Span, typed: Typed, what: &str) -> Diagnostic {
        let written = match self.deriver.theory.last_rule(typed.theorem) {
            Some(Rule::SynSub) => self.deriver.theory.argument(
                self.deriver.theory.proof.steps().get(typed.theorem).cited[0],
                2,
            ),
            _ => typed.of_type,
        };
        let [found, variable] = self.show([typed.of_type, written]);
        let label = match self.deriver.theory.view(written) {
            Tm::TVar(_) => {
                format!("this has type `{variable}`, which is known only to be below `{found}`")
            }
            _ => format!("this has type `{found}`"),
        };
        let help = match self.deriver.theory.view(typed.of_type) {
            Tm::Mu(_) => Some(format!(
                "unfold the recursive type first: `(unfold [{found}] …)`"
            )),
            Tm::Forall(..) => Some("give it a type first: `(… @A)`".into()),
            Tm::Exists(..) => Some("open the package first: `open … as X, x in …`".into()),
            _ => None,
        };
        Diagnostic::type_error(span, format!("expected {what}"))
            .label(label)
            .maybe_help(help)
    }

    fn name(&mut self, context: Context, name: Name) -> Result<Typed> {
        match self.meaning(name)? {
            Meaning::Variable(level) => {
                let level = self.deriver.theory.proof.int(level.0.into())?;
                self.conclude(Rule::SynVar, &[context.well_formed], &[level], None)
            }
            Meaning::Mul => self.multiplication(context),
            Meaning::UntypedSelf => {
                self.blame(name.text);
                let message = format!("the type of `{}` is not known here", name.text);
                Err(Diagnostic::ill_typed(message))
            }
        }
    }

    /// Types `body` in `Γ, name : of_type`.
    pub fn under_variable(
        &mut self,
        context: Context,
        (name, of_type): (Name<'s>, Term),
        body: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<(Binding, Typed)> {
        let hint = self.deriver.theory.hint(name.text)?;
        let binding = self.deriver.bind(context, of_type, hint)?;
        self.note_declaration(name.text, of_type);
        let body = self.with_term(name, Meaning::Variable(binding.level), |this| {
            this.types(binding.inner, body, expected)
        });
        Ok((binding, body?))
    }

    fn abstraction(
        &mut self,
        context: Context,
        variable: (Name<'s>, Term),
        body: Expr<'s>,
        result: Option<Term>,
    ) -> Result<Typed> {
        let ((_, body), hint) = (
            self.under_variable(context, variable, body, result)?,
            self.deriver.theory.hint(variable.0.text)?,
        );
        self.conclude(Rule::SynLam, &[body.theorem], &[], hint)
    }

    fn lambda(
        &mut self,
        context: Context,
        parameter: &Binder<'s>,
        body: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let (expected_parameter, result) =
            match expected.map(|expected| self.deriver.theory.view(expected)) {
                Some(Tm::Arrow(parameter, result)) => (Some(parameter), Some(result)),
                _ => (None, None),
            };
        let Name { text, span } = parameter.name;
        let Some(of_type) = self.annotation(context, parameter)?.or(expected_parameter) else {
            let unexpected = expected.map(|expected| self.show([expected]));
            let error =
                Diagnostic::type_error(span, format!("the type of `{text}` is not known here"));
            let error = unexpected.into_iter().fold(error, |error, [expected]| {
                error.note(format!(
                    "the expected type `{expected}` is no procedure type"
                ))
            });
            return Err(error.help(format!("write `\\{text} : A.`")));
        };
        self.abstraction(context, (parameter.name, of_type), body, result)
    }

    fn apply(
        &mut self,
        context: Context,
        function: Expr<'s>,
        argument: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        if let Kind::Lambda(parameter, body) = function.kind
            && parameter.annotation.is_none()
        {
            return self.local(context, parameter, argument, body, expected);
        }
        let typed = self.infer_shape(context, function, |this| {
            let least = Tm::Arrow(this.deriver.top, this.deriver.bot);
            this.deriver.theory.make(least)
        })?;
        let Tm::Arrow(parameter, _) = self.deriver.theory.view(typed.of_type) else {
            return Err(self.misshapen(function.span, typed, "a procedure"));
        };
        let argument = self.check(context, argument, parameter)?;
        self.conclude(Rule::SynApp, &[typed.theorem, argument.theorem], &[], None)
    }

    /// `let x = a in b` is `(λx : A. b) a`.
    fn local(
        &mut self,
        context: Context,
        variable: &Binder<'s>,
        value: Expr<'s>,
        body: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let value = self.annotated(context, value, variable.annotation)?;
        let function = self.abstraction(context, (variable.name, value.of_type), body, expected)?;
        self.conclude(Rule::SynApp, &[function.theorem, value.theorem], &[], None)
    }
}
