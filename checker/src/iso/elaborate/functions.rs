//! Binders and application.

use kernel::trusted::Term;

use super::{Elaborator, Predefined};
use crate::iso::core::{Tm, Variant};
use crate::iso::derive::{Binding, Context, Shape, Typed};
use crate::iso::syntax::{Binder, Cast, Expr, Kind, component};
use crate::shared::{Diagnostic, Name, Operator, Result};

impl<'s> Elaborator<'s> {
    /// Extends the context, without bringing the name into scope. What the binder does not say is taken
    /// from `suggested`, which is an entry or a type.
    pub fn bind(
        &mut self,
        context: Context,
        binder: &Binder,
        suggested: Option<Term>,
    ) -> Result<Binding> {
        let (suggested_bound, suggested_type) = suggested
            .map(|entry| self.deriver.theory.entry(entry))
            .unzip();
        let domain = match (binder.annotation, suggested_type) {
            (Some(annotation), _) => Some(self.as_type(context, annotation)?),
            (None, Some(suggested)) => Some(self.deriver.derive_type(context, suggested)?),
            (None, None) => None,
        };
        let bound = match (binder.bound, suggested_bound.flatten(), domain) {
            (Some(bound), ..) => {
                Some(self.elaborate(context, bound, domain.map(|domain| domain.term))?)
            }
            (None, Some(bound), Some(domain)) if binder.is_bare() => {
                Some(self.deriver.derive_at(context, bound, domain.term)?)
            }
            _ => None,
        };
        let (Name { text, span }, hint) = (binder.name, self.hint(binder.name.text)?);
        if let Some(domain) = domain {
            self.note_declaration(binder.name, domain.term);
        }
        match (bound, domain) {
            (Some(bound), _) => {
                let domain =
                    domain.map_or_else(|| self.deriver.derive_type(context, bound.of_type), Ok)?;
                self.deriver.bind_below(context, Some(bound), domain, hint)
            }
            (None, Some(domain)) => self.deriver.bind(context, domain, hint),
            (None, None) => Err(Diagnostic::type_error(
                span,
                format!("the type of `{text}` is not known here"),
            )
            .help(format!("annotate it, as in `{text} : A`"))),
        }
    }

    /// Extends the context and brings the name into scope.
    pub fn introduce(
        &mut self,
        context: Context,
        binder: &Binder,
        suggested: Option<Term>,
    ) -> Result<Binding> {
        self.bind(context, binder, suggested)
            .inspect(|&binding| self.name_variable(binder.name, binding))
    }

    pub(super) fn abstraction(
        &mut self,
        context: Context,
        whole: Expr,
        binder: &Binder,
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let (wanted, mut codomain) =
            match expected.map(|expected| (expected, self.deriver.theory.view(expected))) {
                Some((_, Tm::Pi(entry, codomain))) => (Some(entry), Some(codomain)),
                Some((expected, _)) if binder.is_bare() => {
                    return Err(self.unexpected_function(context, whole, expected));
                }
                _ => (None, None),
            };
        let (binding, variant) = (self.bind(context, binder, wanted)?, self.deriver.variant);
        let entry = self.deriver.theory.children(binding.inner.term)[1];
        if let Some(wanted) = wanted.filter(|&wanted| wanted != entry) {
            let may_differ =
                variant.has_subtyping() || variant == Variant::Full && self.infers_casts;
            if !may_differ {
                return Err(self.other_annotation(binder, wanted, entry));
            }
            // The expected codomain may make no sense for another parameter.
            codomain = codomain.filter(|&codomain| !self.deriver.theory.is_dependent(codomain));
        }
        let codomain = codomain
            .map(|codomain| self.deriver.theory.proof.open(codomain, binding.variable))
            .transpose()?;
        if self.is_trait(binding.domain.term) {
            return self.trait_function(binding, binder.name, body, codomain);
        }
        self.name_variable(binder.name, binding);
        let body = self.elaborate(binding.inner, body, codomain)?;
        self.deriver.abstraction(binding, body)
    }

    pub(super) fn product(
        &mut self,
        context: Context,
        binder: &Binder,
        body: Expr,
    ) -> Result<Typed> {
        let binding = self.bind(context, binder, None)?;
        if self.is_trait(binding.domain.term) {
            return self.trait_product(binding, binder.name, body);
        }
        self.name_variable(binder.name, binding);
        let codomain = self.as_type(binding.inner, body)?;
        self.deriver.product(binding, codomain)
    }

    pub(super) fn fixpoint(
        &mut self,
        context: Context,
        binder: &Binder,
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let binding = self.introduce(context, binder, expected)?;
        let body = self.check(binding.inner, body, binding.domain.term)?;
        let typed = self.deriver.fixpoint(binding, body)?;
        if let Some(errors) = &mut self.written_errors {
            let erased = self.deriver.erase(typed.term)?;
            if self.deriver.theory.is_error(erased) {
                errors.insert(binder.name.span);
            }
        }
        Ok(typed)
    }

    pub(super) fn application(
        &mut self,
        context: Context,
        function: Expr,
        argument: Expr,
    ) -> Result<Typed> {
        self.note_argument(argument);
        if let Some(Predefined::Component(which)) = self.as_predefined(function) {
            let (arena, span) = (&self.deriver.session.arena, function.span.to(argument.span));
            return self.infer(context, component(arena, span, which, argument));
        }
        if let Kind::Apply(head, first) = function.kind {
            match (self.as_predefined(head), first.kind) {
                (Some(Predefined::Mul), _) => {
                    self.note_argument(first);
                    return self.binary(context, Operator::Times, first, argument);
                }
                (Some(Predefined::Unfold), Kind::Integer(count @ 0..)) => {
                    return self.cast_down(
                        context,
                        &Cast {
                            count,
                            target: None,
                            operand: argument,
                        },
                        None,
                    );
                }
                _ => {}
            }
        }
        let typed = self.inspect(context, function, Shape::Function)?;
        let Tm::Pi(entry, codomain) = self.deriver.theory.view(typed.of_type) else {
            let error = self.wrong_shape(context, function, typed.of_type, Shape::Function);
            return Err(error.related(argument.span, "applied to this"));
        };
        let value = self.check(context, argument, self.deriver.theory.entry(entry).1)?;
        if self.is_trait(entry) {
            return self.apply_to_object(context, typed, argument, value);
        } else if self.deriver.theory.is_dependent(codomain) {
            self.expect_no_trait(argument, value.term)?;
        }
        let applied = self.deriver.try_application(typed, value)?;
        applied.ok_or_else(|| self.unfit_argument(context, typed.of_type, argument, value))
    }

    /// Why an argument of the parameter's type cannot be passed.
    #[cold]
    pub(super) fn unfit_argument(
        &mut self,
        context: Context,
        function: Term,
        argument: Expr,
        value: Typed,
    ) -> Diagnostic {
        let Some(bound) = self
            .deriver
            .theory
            .entry(self.deriver.theory.children(function)[0])
            .0
        else {
            let [function] = self.show([function]);
            let reason =
                format!("the result of a function of type `{function}` depends on its argument");
            return self.not_a_value(context, argument, value.term, &reason);
        };
        let [found, upper] = self.show([value.term, bound]);
        let error = Diagnostic::type_error(argument.span, "this argument is not within its bound")
            .label(format!("`{found}` is not a subtype of `{upper}`"));
        self.with_clash(error, context, [value.term, bound])
    }
}
