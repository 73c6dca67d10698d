//! The arguments of calls: values, types and the empty object.

use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed};
use crate::dot::core::{APPLY, Context, FIELD, Level, Rule, Tm};
use crate::dot::print::Meaning;
use crate::dot::syntax::{Argument, Call, Expr, Kind};
use crate::shared::{Diagnostic, Result};

/// Typing an argument again also types those inside it again, so this bounds what may be exponential.
const MOST_SECOND_TRIES: u32 = 2000;

/// Whether it has a parameter whose type only an expected type can give.
pub(super) fn needs_guide(mut expr: Expr) -> bool {
    while let Kind::Lambda(binder, body) = expr.kind {
        if binder.annotation.is_none() {
            return true;
        }
        expr = body;
    }
    let Kind::New(object) = expr.kind else {
        return false;
    };
    let mut methods = object
        .members
        .iter()
        .filter_map(|member| member.as_method());
    methods.any(|method| method.parameter.annotation.is_none())
}

impl<'t> Checker<'t, '_> {
    pub(super) fn argument(
        &mut self,
        context: Context,
        methods: &[Theorem],
        call: &Call<'t>,
    ) -> Result<Typed> {
        match call.argument {
            Argument::None => {
                let empty = self.core.empty;
                let none = self.core.derive(empty, Rule::DNone, &[], &[])?;
                self.without_self(empty, none).map(Typed::from)
            }
            Argument::Type(written) => {
                let alias = self.of_type(context, written)?;
                self.type_as_argument(context, alias, methods)
            }
            Argument::Value(expr) => {
                self.warn_if_ignored(methods[0], call);
                if let Some(typed) = self.typed_earlier(context, expr) {
                    return Ok(typed);
                }
                let guide = self.guide(methods, expr)?;
                self.infer(context, expr, guide)
            }
        }
    }

    /// The type that an argument is first expected to have.
    fn guide(&self, methods: &[Theorem], expr: Expr) -> Result<Option<Term>> {
        let (parameter, result) = self.signature(methods[0])?;
        // Given the parameter's type, `if` and `let` would have no better one for a dependent result.
        let is_guided = match expr.kind {
            Kind::Lambda(binder, _) if binder.annotation.is_none() => true,
            Kind::If(..) | Kind::Let(..) | Kind::Abbreviate(..) | Kind::Calls(..)
                if self.core.terms().loose(result) > 0 =>
            {
                false
            }
            _ => methods.len() == 1,
        };
        Ok(is_guided.then_some(parameter))
    }

    /// The typing that the inference of a type argument has found, if it holds here.
    pub(super) fn typed_earlier(&self, context: Context, expr: Expr) -> Option<Typed> {
        let &(earlier, typed) = self.arguments.get(&expr.span)?;
        (self.core.prefix(context, self.core.length(earlier)) == earlier).then_some(typed)
    }

    /// Types the call with its argument checked against each parameter type that has not guided it yet.
    pub(super) fn call_guided(
        &mut self,
        context: Context,
        methods: &[Theorem],
        call: &Call<'t>,
    ) -> Result<Option<Theorem>> {
        let Argument::Value(expr) = call.argument else {
            return Ok(None);
        };
        let tried = match self.arguments.remove(&expr.span) {
            Some(_) => None,
            None => self.guide(methods, expr)?,
        };
        for &method in methods
            .iter()
            .filter(|_| !matches!(expr.kind, Kind::Name(_) | Kind::Literal(_)))
        {
            let (parameter, _) = self.signature(method)?;
            if tried == Some(parameter) || self.second_tries == MOST_SECOND_TRIES {
                continue;
            }
            self.second_tries += 1;
            match self.check_or_infer(context, expr, Some(parameter)) {
                Ok(argument) => return self.invoke(context, method, argument.into()),
                Err(error) if error.is_type_error() => {}
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// `new { type A = alias }`
    pub(super) fn type_as_argument(
        &mut self,
        context: Context,
        alias: Term,
        methods: &[Theorem],
    ) -> Result<Typed> {
        if let Some(level) = self.passes_itself(alias, methods)? {
            return self.var(context, level);
        }
        self.type_object(context, alias).map(Typed::from)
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
}
