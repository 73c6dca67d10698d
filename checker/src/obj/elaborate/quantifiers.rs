//! Figure 4.4: recursive and bounded quantified types.

use kernel::trusted::{Term, Theorem};

use super::names::TypeMeaning;
use super::{Elaborator, Typed};
use crate::obj::core::{Rule, Tm};
use crate::obj::derive::Context;
use crate::obj::syntax::{Binder, Expr, Opening, Packing, Type};
use crate::shared::{Diagnostic, Result};

impl<'s> Elaborator<'s> {
    /// The type in a `fold` or an `unfold`, and its body.
    fn recursive_type(&mut self, context: Context, written: Type<'s>) -> Result<(Term, Term)> {
        let of_type = self.resolve(context, written)?;
        let Tm::Mu(body) = self.deriver.theory.view(of_type) else {
            let [shown] = self.show([of_type]);
            return Err(
                Diagnostic::type_error(written.span, "expected a recursive type")
                    .label(format!("`{shown}` is not of the form `mu X. A`")),
            );
        };
        Ok((of_type, body))
    }

    pub fn unfold(
        &mut self,
        context: Context,
        written: Type<'s>,
        operand: Expr<'s>,
    ) -> Result<Typed> {
        let (recursive, _) = self.recursive_type(context, written)?;
        let operand = self.check(context, operand, recursive)?;
        self.conclude(Rule::SynUnfold, &[operand.theorem], &[], None)
    }

    pub fn fold(
        &mut self,
        context: Context,
        written: Type<'s>,
        operand: Expr<'s>,
    ) -> Result<Typed> {
        let (recursive, body) = self.recursive_type(context, written)?;
        let (is_type, unfolded) = (
            self.deriver.is_type(context, recursive)?,
            self.deriver.theory.proof.open(body, recursive)?,
        );
        let operand = self.check(context, operand, unfolded)?;
        self.conclude(Rule::SynFold, &[is_type, operand.theorem], &[], None)
    }

    pub fn type_lambda(
        &mut self,
        context: Context,
        parameter: &Binder<'s>,
        body: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let (expected_bound, result) =
            match expected.map(|expected| self.deriver.theory.view(expected)) {
                Some(Tm::Forall(bound, result)) => (bound, Some(result)),
                _ => (self.deriver.top, None),
            };
        let (bound, hint) = (
            self.annotation(context, parameter)?
                .unwrap_or(expected_bound),
            self.type_hint(parameter.name)?,
        );
        let binding = self.deriver.bind_type(context, bound, hint)?;
        // Under another bound the body need not have the expected type: SynSubUniv compares the two later.
        let result = result.filter(|_| bound == expected_bound);
        let result = result
            .map(|result| self.deriver.theory.proof.open(result, binding.variable))
            .transpose()?;
        let meaning = TypeMeaning::Variable(binding.level);
        let body = self.with_type(parameter.name, meaning, |this| {
            this.types(binding.inner, body, result)
        })?;
        self.conclude(Rule::SynTAbs, &[body.theorem], &[], hint)
    }

    pub fn type_apply(
        &mut self,
        context: Context,
        function: Expr<'s>,
        written: Type<'s>,
    ) -> Result<Typed> {
        let least = Tm::Forall(self.deriver.top, self.deriver.bot);
        let typed = self.infer_shape(context, function, |this| this.deriver.theory.make(least))?;
        let Tm::Forall(bound, _) = self.deriver.theory.view(typed.of_type) else {
            return Err(self.misshapen(function.span, typed, "a term of a universal type"));
        };
        let below = self.within_bound(context, written, bound)?;
        self.conclude(Rule::SynTApp, &[typed.theorem, below], &[], None)
    }

    fn within_bound(
        &mut self,
        context: Context,
        written: Type<'s>,
        bound: Term,
    ) -> Result<Theorem> {
        let of_type = self.resolve(context, written)?;
        self.require_subtype(
            context,
            of_type,
            bound,
            Diagnostic::type_error(written.span, "this type is outside its bound"),
        )
    }

    /// Derives `sub <: sup`, or else gives `error` with the reasons.
    pub fn require_subtype(
        &mut self,
        context: Context,
        sub: Term,
        sup: Term,
        error: Diagnostic,
    ) -> Result<Theorem> {
        self.deriver
            .subtype(context, sub, sup)?
            .map_err(|mismatch| {
                let [sub, sup] = self.show([sub, sup]);
                self.explain(
                    error.label(format!("`{sub}` is not a subtype of `{sup}`")),
                    mismatch,
                )
            })
    }

    pub fn pack(
        &mut self,
        context: Context,
        packing: Option<&Packing<'s>>,
        content: Expr<'s>,
    ) -> Result<Typed> {
        let Some(&Packing {
            hidden,
            witness,
            interface,
        }) = packing
        else {
            return Err(
                Diagnostic::ill_typed("this package does not say what it hides").help(
                    "write `pack X <: A = C in a : B`, or run the untyped term with --unchecked",
                ),
            );
        };
        let (bound, hint) = (
            self.annotation(context, &hidden)?
                .unwrap_or(self.deriver.top),
            self.type_hint(hidden.name)?,
        );
        let below = self.within_bound(context, witness, bound)?;
        let (witness, interface) = (
            self.deriver.theory.argument(below, 1),
            self.resolve_body(context, hidden.name, interface)?,
        );
        let of_type = self
            .deriver
            .theory
            .make_named(Tm::Exists(bound, interface), hint)?;
        let (is_type, expected) = (
            self.deriver.is_type(context, of_type)?,
            self.deriver.theory.proof.open(interface, witness)?,
        );
        // The rule types `a[X := C]`, so the witness takes the variable's place as the content is read.
        let content = self.with_type(hidden.name, TypeMeaning::Alias(witness), |this| {
            this.check(context, content, expected)
        })?;
        self.conclude(
            Rule::SynPack,
            &[is_type, below, content.theorem],
            &[self.deriver.theory.argument(content.theorem, 1)],
            hint,
        )
    }

    pub fn open(
        &mut self,
        context: Context,
        opening: &Opening<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let &Opening {
            hidden,
            content,
            body,
            result,
            ..
        } = opening;
        let (package, bound, interface) = self.package(context, opening)?;
        let result = result
            .map(|written| self.resolve(context, written))
            .transpose()?
            .or(expected);
        let hint = self.type_hint(hidden.name)?;
        let binding = self.deriver.bind_type(context, bound, hint)?;
        let variable = (
            content.name,
            self.deriver
                .theory
                .proof
                .open(interface, binding.variable)?,
        );
        let body = self.with_type(hidden.name, TypeMeaning::Variable(binding.level), |this| {
            let (innermost, typed) = this.under_variable(binding.inner, variable, body, result)?;
            let visible = this
                .deriver
                .avoid(innermost.inner, binding, bound, typed.of_type)?;
            this.subsume(innermost.inner, typed, visible, body.span)
        })?;
        let is_type = self.deriver.is_type(context, body.of_type)?;
        let names = format!(
            "{} {}",
            hint.map_or("", |hint| self.deriver.theory.spelling(hint)),
            content.name.text
        );
        let hint = self.deriver.theory.hint(&names)?;
        self.conclude(
            Rule::SynOpen,
            &[package.theorem, is_type, body.theorem],
            &[],
            hint,
        )
    }

    /// Types the package of an `open`, and gives the bound and the body of its type. Annotations replace them.
    fn package(&mut self, context: Context, opening: &Opening<'s>) -> Result<(Typed, Term, Term)> {
        let &Opening {
            package,
            hidden,
            content,
            ..
        } = opening;
        let least = Tm::Exists(self.deriver.bot, self.deriver.bot);
        let typed = self.infer_shape(context, package, |this| this.deriver.theory.make(least))?;
        let Tm::Exists(bound, interface) = self.deriver.theory.view(typed.of_type) else {
            return Err(self.misshapen(package.span, typed, "a package"));
        };
        let bound = self.annotation(context, &hidden)?.unwrap_or(bound);
        let interface = content.annotation.map_or(Ok(interface), |written| {
            self.resolve_body(context, hidden.name, written)
        })?;
        let hint = self.type_hint(hidden.name)?;
        let of_type = self
            .deriver
            .theory
            .make_named(Tm::Exists(bound, interface), hint)?;
        Ok((
            self.subsume(context, typed, of_type, package.span)?,
            bound,
            interface,
        ))
    }
}
