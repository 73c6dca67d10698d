//! Method invocation: TAppVar and TApp.

use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed, Variable};
use crate::dot::core::{APPLY, Context, Level, Rule, Tm};
use crate::dot::derive::{Lookup, Reach, Sort, Typings};
use crate::dot::syntax::{Argument, Call, Role};
use crate::shared::{Diagnostic, Result, Span};

/// An argument's typing, and that its type is below the parameter's.
struct Narrowed {
    argument: Theorem,
    narrowing: Theorem,
}

impl<'t> Checker<'t, '_> {
    /// Makes the calls in turn. `expected` is the type that the last one should have.
    pub(super) fn calls(
        &mut self,
        context: Context,
        (mut receiver, mut span): (Typed, Span),
        calls: &'t [Call<'t>],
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
                let error = self.no_member(context, receiver, span, call)?;
                return Err(error.maybe_help(self.missing_semicolon(span, call)));
            }
            let is_last = position + 1 == calls.len();
            receiver =
                match self.infer_type_arguments(context, &methods, &calls[position..], expected)? {
                    Some(instance) => {
                        self.call_instance(context, instance, call, expected.filter(|_| is_last))?
                    }
                    None => self.call(context, &methods, call, expected.filter(|_| is_last))?,
                }
                .into();
            span = call.span;
            self.note_type(context, span, self.core.right(receiver.theorem));
        }
        Ok(receiver.theorem)
    }

    /// Scala ends a statement before a line that starts with `(`, and here that line is an argument.
    fn missing_semicolon(&self, receiver: Span, call: &Call) -> Option<String> {
        let source = &self.core.session.source;
        let line = source.line(receiver.end);
        (call.label.is_none() && line < source.line(call.place.start))
            .then(|| format!("a `;` may be missing at the end of line {line}"))
    }

    /// The receiver's types that are a method with this label. `None` if it would have better ones as a variable.
    pub(super) fn methods(
        &mut self,
        context: Context,
        receiver: Typed,
        label: Term,
    ) -> Result<Option<Typings>> {
        self.solver().renew_budget();
        let (of_type, mut lookup) = (
            self.core.right(receiver.theorem),
            Lookup::new(label, Sort::Method),
        );
        let mut methods = Typings::new();
        if let Some(level) = receiver.variable {
            methods = self.solver().methods_of_variable(context, level, label)?;
        } else if matches!(self.core.theory.view(of_type), Tm::Fun(own, ..) if own == label) {
            methods.push(receiver.theorem);
        } else {
            let members = self.solver().members(context, of_type, &mut lookup)?;
            if lookup.has_lost_self {
                return Ok(None);
            }
            for member in members {
                methods.push(self.core.sub(context, receiver.theorem, member)?);
            }
        }
        if methods.is_empty() || self.findings.effort().uses_evidence {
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
    pub(super) fn signature(&self, method: Theorem) -> Result<(Term, Term)> {
        match self.core.theory.view(self.core.right(method)) {
            Tm::Fun(_, parameter, result) => Ok((parameter, result)),
            _ => Err(Diagnostic::internal("a method has the type of no method")),
        }
    }

    /// Goes on with a call whose type arguments were inferred and passed.
    fn call_instance(
        &mut self,
        context: Context,
        instance: Theorem,
        call: &Call<'t>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        if self.is_bare_selection(call) {
            return Ok(instance);
        }
        let application = Call {
            label: None,
            ..*call
        };
        match self.methods(context, instance.into(), self.apply)? {
            Some(methods) if !methods.is_empty() => {
                self.call(context, &methods, &application, expected)
            }
            _ => Err(self.no_member(context, instance.into(), call.span, &application)?),
        }
    }

    /// Whether it is `t.l`, and not `t.l()`.
    pub(super) fn is_bare_selection(&self, call: &Call) -> bool {
        matches!(call.argument, Argument::None)
            && call.place.end == call.span.end
            && call.label.is_some()
    }

    fn call(
        &mut self,
        context: Context,
        methods: &[Theorem],
        call: &Call<'t>,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let argument = match self.argument(context, methods, call) {
            Err(error) if error.is_type_error() && methods.len() > 1 => {
                return self.call_guided(context, methods, call)?.ok_or(error);
            }
            argument => argument?,
        };
        if let Some(typing) = self.choose(context, methods, argument, call, expected)? {
            return Ok(typing);
        } else if let Some(typing) = self.call_guided(context, methods, call)? {
            return Ok(typing);
        }
        let (parameter, _) = self.signature(methods[0])?;
        Err(self.wrong_argument(context, methods, parameter, argument, call)?)
    }

    /// No rule merges two signatures of one method, so this picks one: the first that gives the expected
    /// type, or else one with a least result. A later attempt may pick one whose result is not above that.
    fn choose(
        &mut self,
        context: Context,
        methods: &[Theorem],
        argument: Typed,
        call: &Call,
        expected: Option<Term>,
    ) -> Result<Option<Theorem>> {
        let mut candidates = Typings::new();
        for &method in methods {
            let Some(typing) = self.invoke(context, method, argument)? else {
                continue;
            };
            if let Some(goal) = expected.filter(|_| methods.len() > 1)
                && let Some(typing) = self.coerce(context, typing.into(), goal)?
            {
                return Ok(Some(typing));
            }
            match candidates.first_mut() {
                Some(best) if self.is_below(context, typing, *best)? => *best = typing,
                _ => candidates.push(typing),
            }
        }
        // Only a later attempt can take another, so only there is it worth a search to weed them out.
        if self.findings.effort().uses_evidence {
            for position in (1..candidates.len()).rev() {
                if self.is_below(context, candidates[0], candidates[position])? {
                    candidates.remove(position);
                }
            }
        }
        Ok(candidates
            .get(self.choices.pick(call.place, candidates.len()))
            .copied())
    }

    /// Whether the type of one typing is below that of another.
    fn is_below(&mut self, context: Context, first: Theorem, second: Theorem) -> Result<bool> {
        let (left, right) = (self.core.right(first), self.core.right(second));
        Ok(self
            .solver()
            .subtype(context, left, right, Reach::Local)?
            .is_some())
    }

    /// Types the call, if the argument fits this signature.
    pub(super) fn invoke(
        &mut self,
        context: Context,
        method: Theorem,
        argument: Typed,
    ) -> Result<Option<Theorem>> {
        let (parameter, result) = self.signature(method)?;
        let rule = match (self.core.terms().loose(result), argument.variable) {
            (0, _) => Rule::TApp,
            (_, Some(_)) => Rule::TAppVar,
            (_, None) => {
                let narrowed = self.narrow_parameter(context, argument.theorem, parameter)?;
                return narrowed
                    .map(|narrowed| self.invoke_avoiding(context, method, narrowed))
                    .transpose();
            }
        };
        let fitted = self.coerce(context, argument, parameter)?;
        fitted
            .map(|fitted| self.core.derive(context, rule, &[method, fitted], &[]))
            .transpose()
    }

    /// The best type below the parameter's that an argument has.
    fn narrow_parameter(
        &mut self,
        context: Context,
        own: Theorem,
        parameter: Term,
    ) -> Result<Option<Narrowed>> {
        let of_type = self.core.right(own);
        self.solver().renew_budget();
        let found = self
            .solver()
            .subtype(context, of_type, parameter, Reach::Local)
            .map_err(|error| self.while_proving(error, context, of_type, parameter))?;
        if let Some(narrowing) = found {
            let argument = own;
            return Ok(Some(Narrowed {
                argument,
                narrowing,
            }));
        }
        let Some(fitted) = self.coerce(context, own.into(), parameter)? else {
            return Ok(None);
        };
        // The argument had to be packed, and keeps its own type if it can have both at once.
        let both = self.core.theory.make(Tm::And(of_type, parameter))?;
        let same = self.core.reflexivity(context, parameter)?;
        Ok(Some(match self.coerce(context, own.into(), both)? {
            Some(packed) => Narrowed {
                argument: packed,
                narrowing: self
                    .core
                    .derive(context, Rule::And12, &[same], &[of_type])?,
            },
            None => Narrowed {
                argument: fitted,
                narrowing: same,
            },
        }))
    }

    /// The result type mentions the parameter, and the argument is no variable. Fun narrows the parameter to
    /// the argument's own type, and replaces its selections by the bounds that they then have.
    fn invoke_avoiding(
        &mut self,
        context: Context,
        method: Theorem,
        Narrowed {
            argument,
            narrowing,
        }: Narrowed,
    ) -> Result<Theorem> {
        let (_, result) = self.signature(method)?;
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
        self.solver().renew_budget();
        let widening = self.solver().avoid(inner, result)?;
        let independent = self.core.derive_named(
            outer,
            Rule::Fun,
            &[narrowing, widening],
            label.as_slice(),
            hint,
        )?;
        let shortest = self.core.context_for([method, independent, argument]);
        let method = self.core.sub(shortest, method, independent)?;
        self.core
            .derive(shortest, Rule::TApp, &[method, argument], &[])
    }
}
