//! Abstraction and application, of terms and of types.

use kernel::trusted::{Term, Theorem};
use smallvec::SmallVec;

use super::Elaborator;
use super::mismatch::Shape;
use crate::fsub::core::{Construct, Rule, Tm};
use crate::fsub::syntax::ast::{Binder, Expr, Kind, Type, TypeBinder};
use crate::shared::{Diagnostic, Result, Span};

impl Elaborator<'_> {
    pub(super) fn abstraction(
        &mut self,
        context: Term,
        binder: &Binder,
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let wanted = expected.and_then(|expected| self.core.as_function(expected));
        let domain = match (binder.annotation, wanted) {
            (Some(annotation), _) => self.resolve(context, annotation)?,
            (None, Some((domain, _))) => domain,
            (None, None) => {
                let name = binder.name.text;
                let error = Diagnostic::type_error(
                    binder.name.span,
                    format!("the type of `{name}` is not known"),
                );
                let reason = expected.map(|it| {
                    format!(
                        "`{}` is expected here, which is no function type",
                        self.show(context, it)
                    )
                });
                return Err(reason
                    .into_iter()
                    .fold(error, Diagnostic::note)
                    .help(format!("write `{name} : TYPE`")));
            }
        };
        // Under another parameter type, a dependent codomain would mean something else.
        let codomain = match wanted {
            Some((parameter, codomain)) if self.core.uses_its_binder(codomain) => {
                let variable = self.core.numbered(Tm::Var, self.core.length(context))?;
                (parameter == domain)
                    .then(|| self.core.theory.proof.open(codomain, variable))
                    .transpose()?
            }
            _ => wanted.map(|(_, codomain)| codomain),
        };
        let name = self.keep(binder.name);
        let (body, hint) = self.under(context, name, Tm::Has(domain), |this, inner| {
            this.check(inner, body, codomain)
        })?;
        self.core.theory.by_named(Rule::TAbs, &[body], &[], hint)
    }

    pub(super) fn application(
        &mut self,
        context: Term,
        function: Expr,
        argument: Expr,
    ) -> Result<Theorem> {
        let applied = self.infer_shape(context, function, Shape::Function)?;
        let signature = self.core.type_of(applied);
        let (domain, codomain) = (self.core.child(signature, 0), self.core.child(signature, 1));
        if !self.core.uses_its_binder(codomain) {
            let passed = self.check(context, argument, domain)?;
            return self.core.theory.by(Rule::TApp, &[applied, passed], &[]);
        }
        let passed = self.infer(context, argument, None)?;
        let as_parameter = self.subsume(passed, domain, argument.span)?;
        if matches!(self.core.theory.view(self.core.term_of(passed)), Tm::Var(_)) {
            return self
                .core
                .theory
                .by(Rule::TAppVar, &[applied, as_parameter], &[]);
        }
        // Section 5.2: narrow the parameter to the argument's type, so that the result need not mention it.
        let core = &mut self.core;
        let (narrower, variable) = (
            core.type_of(passed),
            core.numbered(Tm::Var, core.length(context))?,
        );
        let (inner, result) = (
            core.extend(context, Tm::Has(narrower), None)?,
            core.theory.proof.open(codomain, variable)?,
        );
        let independent = core
            .avoid(inner, result)
            .and_then(|result| core.function(narrower, result))?;
        let applied = self.subsume(applied, independent, function.span)?;
        self.core.theory.by(Rule::TApp, &[applied, passed], &[])
    }

    pub(super) fn type_abstraction(
        &mut self,
        context: Term,
        whole: Span,
        binder: &TypeBinder,
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let head = self.quantifier_head(context, binder, whole)?;
        let of_body = match expected.map(|expected| self.core.theory.view(expected)) {
            Some(Tm::All(wanted, of_body)) if wanted == head => {
                let variable = self.core.binder_variable(self.core.length(context))?;
                Some(self.core.theory.proof.open(of_body, variable)?)
            }
            _ => None,
        };
        let name = self.keep(binder.name);
        let (body, hint) = self.under(context, name, Tm::Ranges(head), |this, inner| {
            this.check(inner, body, of_body)
        })?;
        self.core.theory.by_named(Rule::TTAbs, &[body], &[], hint)
    }

    pub(super) fn type_application(
        &mut self,
        context: Term,
        function: Expr,
        argument: Type,
    ) -> Result<Theorem> {
        self.core
            .dialect
            .require(Construct::TypeAbstraction, argument.span)?;
        let applied = self.infer_shape(context, function, Shape::Quantifier)?;
        let passed = self.resolve(context, argument)?;
        self.instantiate(applied, passed, argument.span)
    }

    /// T-TApp.
    pub(super) fn instantiate(
        &mut self,
        applied: Theorem,
        argument: Term,
        span: Span,
    ) -> Result<Theorem> {
        let context = self.core.context_of(applied);
        let bounds = self
            .core
            .bounds(self.core.child(self.core.type_of(applied), 0));
        let goals = [
            bounds.lower.map(|lower| ("lower", lower, argument)),
            bounds.upper.map(|upper| ("upper", argument, upper)),
        ];
        let mut premises = SmallVec::<[Theorem; 3]>::from_slice(&[applied]);
        for (which, lower, upper) in goals.into_iter().flatten() {
            let outside = || {
                Diagnostic::type_error(span, format!("this type does not meet the {which} bound"))
            };
            premises.push(self.require_subtype(context, lower, upper, outside)?);
        }
        self.core.theory.by(
            Rule::TTApp,
            &premises,
            bounds.upper.is_none().then_some(argument).as_slice(),
        )
    }

    pub(super) fn fixed_point(
        &mut self,
        context: Term,
        function: Expr,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let typing = match (function.kind, expected) {
            (
                Kind::Lambda(
                    Binder {
                        annotation: None, ..
                    },
                    _,
                ),
                Some(expected),
            ) => {
                let signature = self.core.function(expected, expected)?;
                self.check(context, function, signature)?
            }
            _ => self.infer_shape(context, function, Shape::Function)?,
        };
        let signature = self.core.type_of(typing);
        let (domain, codomain) = (self.core.child(signature, 0), self.core.child(signature, 1));
        let result = if self.core.uses_its_binder(codomain) {
            domain
        } else {
            codomain
        };
        let signature = self.core.function(result, result)?;
        let mut premises = vec![self.subsume(typing, signature, function.span)?];
        if self.core.dialect.is_dependent() {
            premises.push(self.core.allows_recursion(result)?.ok_or_else(|| {
                let (name, found) = (self.core.dialect.name(), self.show(context, result));
                Diagnostic::type_error(
                    function.span,
                    format!("in {name}, only functions and records can be recursive"),
                )
                .label(format!("this defines a `{found}`"))
                .note("a recursive variable that held a type could have bounds that nothing checks")
            })?);
        }
        self.core.theory.by(Rule::TFix, &premises, &[])
    }
}
