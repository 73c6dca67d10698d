//! Method invocation: TAppVar and TApp.

use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed, Variable};
use crate::dot::derive::{Context, Level};
use crate::dot::solve::{Lookup, Reach, Sort};
use crate::dot::syntax::{Argument, Call, FIELD, Kind, Role};
use crate::dot::theory::{Rule, Tm};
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
            let label = self.text(call.label.text)?;
            let Some(methods) = self.methods(context, receiver, label)? else {
                // Only a variable can take the place of a self variable, so the receiver is let-bound.
                let (variable, rest) = (Variable::new("_", Role::Value), &calls[position..]);
                return self.bind(context, variable, receiver.theorem, |checker, inner| {
                    let named = checker.var(inner, Level(checker.length(context)))?;
                    checker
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
        self.renew_budget();
        let (of_type, mut lookup) = (
            self.right(receiver.theorem),
            Lookup::new(label, Sort::Method),
        );
        let mut methods = Vec::new();
        if let Some(level) = receiver.variable {
            methods = self.methods_of_variable(context, level, label)?;
        } else {
            let members = self.members(context, of_type, &mut lookup)?;
            if lookup.has_lost_self {
                return Ok(None);
            }
            for member in members {
                methods.push(self.sub(context, receiver.theorem, member)?);
            }
        }
        if methods.is_empty() {
            for bridge in self.bridged_supertypes(context, of_type)? {
                let (wider, widened) = (
                    self.right(bridge),
                    self.sub(context, receiver.theorem, bridge)?,
                );
                for member in self.members(context, wider, &mut lookup)? {
                    methods.push(self.sub(context, widened, member)?);
                }
            }
        }
        Ok(Some(methods))
    }

    /// The parameter type, and the result type as the body of a binder.
    fn signature(&self, method: Theorem) -> Result<(Term, Term)> {
        match self.view(self.right(method)) {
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
            let (found, so_far) = (self.right(typing), best.map(|best| self.right(best)));
            if so_far
                .map_or(Ok(Some(typing)), |so_far| {
                    self.subtype(context, found, so_far, Reach::Local)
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
                let empty = self.empty;
                let none = self.derive(empty, Rule::DNone, &[], &[])?;
                self.without_self(empty, none).map(Typed::from)
            }
            Argument::Type(written) => {
                let (alias, label) = (self.of_type(context, written)?, self.type_argument);
                if let Some(level) = self.passes_itself(alias, methods)? {
                    return self.var(self.cut(context, level), level);
                }
                let context = self.prefix(context, self.scope(alias));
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
                        if self.terms().loose(result) > 0 =>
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
        let (Tm::Sel(path, label), &[method]) = (self.view(argument), methods) else {
            return Ok(None);
        };
        let fits = label == self.type_argument
            && self.view(self.signature(method)?.0) == Tm::Typ(label, self.bot, self.top);
        Ok(self
            .level(path)
            .filter(|level| fits && self.variables[level.0 as usize].role == Role::TypeParameter))
    }

    /// `t.f(u)` passes `u` to the field `f`, and not to the function that it holds.
    fn warn_if_ignored(&mut self, method: Theorem, call: &Call) {
        let parameter = self
            .terms()
            .hint(self.right(method))
            .and_then(|hint| self.terms().as_text(hint));
        if parameter == Some(FIELD) && self.warned.insert(call.label.span) {
            let label = call.label.text;
            let warning = Diagnostic::warning(
                call.label.span,
                format!("`{label}` is a field, and ignores this argument"),
            );
            self.session.report(&warning.help(format!(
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
        match (self.terms().loose(result), argument.variable) {
            (0, _) => self.derive(context, Rule::TApp, &[method, fitted], &[]),
            (_, Some(_)) => self.derive(context, Rule::TAppVar, &[method, fitted], &[]),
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
        let ((parameter, result), of_type) = (self.signature(method)?, self.right(own));
        self.renew_budget();
        let (argument, narrowing) = match self.subtype(context, of_type, parameter, Reach::Local)? {
            Some(narrowing) => (own, narrowing),
            // The argument had to be packed, and keeps its own type if it can have both at once.
            None => {
                let (both, same) = (
                    self.make(Tm::And(of_type, parameter))?,
                    self.reflexivity(context, parameter)?,
                );
                match self.coerce(context, own.into(), both)? {
                    Some(packed) => (
                        packed,
                        self.derive(context, Rule::And12, &[same], &[of_type])?,
                    ),
                    None => (fitted, same),
                }
            }
        };
        let (entry, signature) = (self.right(argument), self.right(method));
        let (label, hint) = (self.label(signature), self.terms().hint(signature));
        let outer = self.prefix(context, self.scope(entry).max(self.scope(signature)));
        let outer = if self.length(self.context(narrowing)) > self.length(outer) {
            context
        } else {
            outer
        };
        let (inner, result) = (
            self.extend(outer, entry, hint)?,
            self.open_next(outer, result)?,
        );
        let widening = self.avoid(inner, result)?;
        let independent = self.derive_named(
            outer,
            Rule::Fun,
            &[narrowing, widening],
            label.as_slice(),
            hint,
        )?;
        let method = self.sub(context, method, independent)?;
        self.derive(context, Rule::TApp, &[method, argument], &[])
    }
}
