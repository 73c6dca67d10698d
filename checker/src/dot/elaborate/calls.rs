//! Method invocation: TAppVar and TApp.

use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed, Variable};
use crate::dot::core::{APPLY, Context, FIELD, Level, Rule, Tm};
use crate::dot::derive::{Lookup, Reach, Sort};
use crate::dot::print::Meaning;
use crate::dot::syntax::{Argument, Call, Kind, Role};
use crate::shared::{Diagnostic, Result, Span};

impl<'s> Checker<'s> {
    /// Makes the calls in turn. `expected` is the type that the last one should have.
    pub(super) fn calls(
        &mut self,
        context: Context,
        (mut receiver, mut span): (Typed, Span),
        calls: &'s [Call<'s>],
        expected: Option<Term>,
    ) -> Result<Theorem> {
        for (position, call) in calls.iter().enumerate() {
            let label = self.core.theory.proof.text(call.label.unwrap_or(APPLY))?;
            let Some(methods) = self.methods(context, receiver, label)? else {
                // Only a variable can take the place of a self variable, so the receiver is let-bound.
                let (variable, rest) = (Variable::new("_", Role::Value), &calls[position..]);
                return self.bind(context, variable, receiver.theorem, |checker, inner| {
                    let named = checker.var(inner, Level(checker.core.length(context)))?;
                    checker
                        .core
                        .session
                        .nested(|| checker.calls(inner, (named, span), rest, expected))
                });
            };
            if methods.is_empty() {
                return Err(self.no_member(context, receiver, span, call)?);
            }
            let expected = expected.filter(|_| position + 1 == calls.len());
            (receiver, span) = (
                self.call(context, &methods, call, expected)?.into(),
                call.span,
            );
            self.note_type(context, span, self.core.right(receiver.theorem));
        }
        Ok(receiver.theorem)
    }

    /// The receiver's types that are a method with this label. `None` if it would have better ones as a variable.
    fn methods(
        &mut self,
        context: Context,
        receiver: Typed,
        label: Term,
    ) -> Result<Option<Vec<Theorem>>> {
        self.solver().renew_budget();
        let (of_type, mut lookup) = (
            self.core.right(receiver.theorem),
            Lookup::new(label, Sort::Method),
        );
        let mut methods = Vec::new();
        if let Some(level) = receiver.variable {
            methods = self.solver().methods_of_variable(context, level, label)?;
        } else {
            let members = self.solver().members(context, of_type, &mut lookup)?;
            if lookup.has_lost_self {
                return Ok(None);
            }
            for member in members {
                methods.push(self.core.sub(context, receiver.theorem, member)?);
            }
        }
        if methods.is_empty() {
            for bridge in self.solver().bridged_supertypes(context, of_type)? {
                let (wider, widened) = (
                    self.core.right(bridge),
                    self.core.sub(context, receiver.theorem, bridge)?,
                );
                for member in self.solver().members(context, wider, &mut lookup)? {
                    methods.push(self.core.sub(context, widened, member)?);
                }
            }
        }
        Ok(Some(methods))
    }

    /// The parameter type, and the result type as the body of a binder.
    fn signature(&self, method: Theorem) -> Result<(Term, Term)> {
        match self.core.theory.view(self.core.right(method)) {
            Tm::Fun(_, parameter, result) => Ok((parameter, result)),
            _ => Err(Diagnostic::internal("a method has the type of no method")),
        }
    }

    /// No rule merges two signatures of one method, so this picks one: the first that gives the expected
    /// type, or else one with a least result.
    fn call(
        &mut self,
        context: Context,
        methods: &[Theorem],
        call: &Call<'s>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let (argument, mut best) = (self.argument(context, methods, call)?, None);
        for &method in methods {
            let Some(typing) = self.invoke(context, method, argument)? else {
                continue;
            };
            if let Some(goal) = expected.filter(|_| methods.len() > 1)
                && let Some(typing) = self.coerce(context, typing.into(), goal)?
            {
                return Ok(typing);
            }
            let (found, so_far) = (
                self.core.right(typing),
                best.map(|best| self.core.right(best)),
            );
            if so_far
                .map_or(Ok(Some(typing)), |so_far| {
                    self.solver().subtype(context, found, so_far, Reach::Local)
                })?
                .is_some()
            {
                best = Some(typing);
            }
        }
        match best {
            Some(typing) => Ok(typing),
            None => Err(self.wrong_argument(
                context,
                methods,
                self.signature(methods[0])?.0,
                argument,
                call,
            )?),
        }
    }

    fn argument(
        &mut self,
        context: Context,
        methods: &[Theorem],
        call: &Call<'s>,
    ) -> Result<Typed> {
        match call.argument {
            Argument::None => {
                let empty = self.core.empty;
                let none = self.core.derive(empty, Rule::DNone, &[], &[])?;
                self.without_self(empty, none).map(Typed::from)
            }
            Argument::Type(written) => {
                let (alias, label) = (self.of_type(context, written)?, self.type_argument);
                if let Some(level) = self.passes_itself(alias, methods)? {
                    return self.var(self.core.cut(context, level), level);
                }
                let context = self.core.prefix(context, self.core.scope(alias));
                let member = self.alias(context, label, alias)?;
                self.with_one_member(context, member).map(Typed::from)
            }
            Argument::Value(expr) => {
                self.warn_if_ignored(methods[0], call);
                let (parameter, result) = self.signature(methods[0])?;
                // Given the parameter's type, `if` and `let` would have no better one for a dependent result.
                let is_guided = match expr.kind {
                    Kind::Lambda(binder, _) if binder.annotation.is_none() => true,
                    Kind::If(..) | Kind::Let(..) | Kind::Calls(..)
                        if self.core.terms().loose(result) > 0 =>
                    {
                        false
                    }
                    _ => methods.len() == 1,
                };
                self.infer(context, expr, is_guided.then_some(parameter))
            }
        }
    }

    /// A type parameter `X` is an object with the member `X.A`, so where no bound is asked for it can be the
    /// argument itself. A polymorphic recursion then builds no chain of aliases.
    fn passes_itself(&self, argument: Term, methods: &[Theorem]) -> Result<Option<Level>> {
        let (Tm::Sel(path, label), &[method]) = (self.core.theory.view(argument), methods) else {
            return Ok(None);
        };
        let fits = label == self.type_argument
            && self.core.theory.view(self.signature(method)?.0)
                == Tm::Typ(label, self.core.bot, self.core.top);
        Ok(self.core.level(path).filter(|level| {
            fits && self.names.variables[level.0 as usize].meaning == Meaning::TypeParameter
        }))
    }

    /// `t.f(u)` passes `u` to the field `f`, and not to the function that it holds.
    fn warn_if_ignored(&mut self, method: Theorem, call: &Call) {
        let parameter = self
            .core
            .terms()
            .hint(self.core.right(method))
            .and_then(|hint| self.core.terms().as_text(hint));
        if parameter == Some(FIELD) && self.warned.insert(call.place) {
            let label = call.label.unwrap_or(APPLY);
            let warning = Diagnostic::warning(
                call.place,
                format!("`{label}` is a field, and ignores this argument"),
            );
            self.core.session.report(&warning.help(format!(
                "a function in a field is applied as `(t.{label})(u)`"
            )));
        }
    }

    /// Types the call, if the argument fits this signature.
    fn invoke(
        &mut self,
        context: Context,
        method: Theorem,
        argument: Typed,
    ) -> Result<Option<Theorem>> {
        let (parameter, result) = self.signature(method)?;
        let Some(fitted) = self.coerce(context, argument, parameter)? else {
            return Ok(None);
        };
        match (self.core.terms().loose(result), argument.variable) {
            (0, _) => self
                .core
                .derive(context, Rule::TApp, &[method, fitted], &[]),
            (_, Some(_)) => self
                .core
                .derive(context, Rule::TAppVar, &[method, fitted], &[]),
            (_, None) => self.invoke_avoiding(context, method, argument.theorem, fitted),
        }
        .map(Some)
    }

    /// The result type mentions the parameter, and the argument is no variable. Fun narrows the parameter to
    /// the argument's own type, and replaces its selections by the bounds that they then have.
    fn invoke_avoiding(
        &mut self,
        context: Context,
        method: Theorem,
        own: Theorem,
        fitted: Theorem,
    ) -> Result<Theorem> {
        let ((parameter, result), of_type) = (self.signature(method)?, self.core.right(own));
        self.solver().renew_budget();
        let (argument, narrowing) =
            match self
                .solver()
                .subtype(context, of_type, parameter, Reach::Local)?
            {
                Some(narrowing) => (own, narrowing),
                // The argument had to be packed, and keeps its own type if it can have both at once.
                None => {
                    let (both, same) = (
                        self.core.theory.make(Tm::And(of_type, parameter))?,
                        self.core.reflexivity(context, parameter)?,
                    );
                    match self.coerce(context, own.into(), both)? {
                        Some(packed) => (
                            packed,
                            self.core
                                .derive(context, Rule::And12, &[same], &[of_type])?,
                        ),
                        None => (fitted, same),
                    }
                }
            };
        let (entry, signature) = (self.core.right(argument), self.core.right(method));
        let (label, hint) = (
            self.core.label(signature),
            self.core.terms().hint(signature),
        );
        let outer = self.core.prefix(
            context,
            self.core.scope(entry).max(self.core.scope(signature)),
        );
        let outer = if self.core.length(self.core.context(narrowing)) > self.core.length(outer) {
            context
        } else {
            outer
        };
        let (inner, result) = (
            self.core.extend(outer, entry, hint)?,
            self.core.open_next(outer, result)?,
        );
        let widening = self.solver().avoid(inner, result)?;
        let independent = self.core.derive_named(
            outer,
            Rule::Fun,
            &[narrowing, widening],
            label.as_slice(),
            hint,
        )?;
        let method = self.core.sub(context, method, independent)?;
        self.core
            .derive(context, Rule::TApp, &[method, argument], &[])
    }
}
