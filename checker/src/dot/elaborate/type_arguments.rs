//! Infers the type arguments that a call leaves out, from its arguments and its expected type.
//!
//! This only guesses. The guess is then passed like a type argument that was written.

use hashbrown::HashSet;
use kernel::trusted::{Term, Theorem};

use super::arguments::needs_guide;
use super::constraints::{Problem, Side, Unknown};
use super::{Checker, Typed, Variable};
use crate::dot::core::{Context, Tm};
use crate::dot::syntax::{Argument, Call, Expr, Kind};
use crate::shared::{Diagnostic, Result};

impl<'t> Checker<'t, '_> {
    /// The lower bound, if this is the type of a type parameter.
    fn as_type_parameter(&self, parameter: Term) -> Option<Term> {
        let member = match self.core.theory.view(parameter) {
            Tm::Rec(body) => body,
            _ => parameter,
        };
        match self.core.theory.view(member) {
            Tm::Typ(label, lower, _) if label == self.type_argument => Some(lower),
            _ => None,
        }
    }

    /// The method applied to its type arguments, if the first of `calls` leaves them out.
    pub(super) fn infer_type_arguments(
        &mut self,
        context: Context,
        methods: &[Theorem],
        calls: &[Call<'t>],
        expected: Option<Term>,
    ) -> Result<Option<Theorem>> {
        if !self.omits_type_argument(context, methods, &calls[0])? {
            return Ok(None);
        }
        let mut problem = Problem {
            context,
            unknowns: Vec::new(),
            compared: HashSet::new(),
        };
        let rest = self.open_type_parameters(&mut problem, self.core.right(methods[0]))?;
        let calls = &calls[usize::from(self.is_bare_selection(&calls[0]))..];
        let is_bare = calls.is_empty();
        if !self.constrain_by_calls(&mut problem, rest, calls, expected)? && !is_bare {
            return Ok(None);
        }
        let is_known = |unknown: &Unknown| !unknown.lower.is_empty() || !unknown.upper.is_empty();
        if is_bare && !problem.unknowns.iter().all(is_known) {
            return Ok(None);
        }
        self.pass_solutions(&problem, methods[0]).map(Some)
    }

    fn omits_type_argument(
        &mut self,
        context: Context,
        methods: &[Theorem],
        call: &Call<'t>,
    ) -> Result<bool> {
        let mut parameters = Vec::new();
        for &method in methods {
            let (parameter, _) = self.signature(method)?;
            if self.as_type_parameter(parameter).is_none() {
                return Ok(false);
            }
            parameters.push(parameter);
        }
        let argument = match call.argument {
            Argument::Type(_) => return Ok(false),
            Argument::Value(expr) if needs_guide(expr) => return Ok(true),
            _ => self.argument(context, methods, call)?,
        };
        if let Argument::Value(expr) = call.argument {
            self.arguments.insert(expr.span, (context, argument));
        }
        // A type argument may also be passed as the object that it stands for.
        for parameter in parameters {
            if self.coerce(context, argument, parameter)?.is_some() {
                return Ok(false);
            }
        }
        let own = self.core.right(argument.theorem);
        Ok(self.solver().labels(context, own)? != [self.type_argument])
    }

    /// Makes an unknown for each leading type parameter, and gives the type that follows them.
    fn open_type_parameters(&mut self, problem: &mut Problem, mut signature: Term) -> Result<Term> {
        while let Tm::Fun(label, parameter, result) = self.core.theory.view(signature)
            && (label == self.apply || problem.unknowns.is_empty())
            && let Some(lower) = self.as_type_parameter(parameter)
        {
            let placeholder = self.placeholders.fresh(self.core)?;
            let hole = self
                .core
                .theory
                .make(Tm::Sel(placeholder, self.type_argument))?;
            let is_usable = lower != self.core.bot && self.core.terms().loose(lower) == 0;
            let lower = Vec::from_iter(is_usable.then_some(lower));
            problem.unknowns.push(Unknown {
                hole,
                lower,
                upper: Vec::new(),
            });
            signature = self.core.theory.proof.open(result, placeholder)?;
        }
        Ok(signature)
    }

    /// Compares parameters with arguments, and the result with the expected type. Gives whether there is a parameter.
    fn constrain_by_calls(
        &mut self,
        problem: &mut Problem,
        mut signature: Term,
        calls: &[Call<'t>],
        expected: Option<Term>,
    ) -> Result<bool> {
        let (context, mut functions, mut taken) = (problem.context, Vec::new(), 0);
        while let Some(call) = calls
            .get(taken)
            .filter(|call| taken == 0 || call.label.is_none())
            && let Tm::Fun(label, parameter, result) = self.core.theory.view(signature)
            && label == self.apply
        {
            let mut variable = None;
            match call.argument {
                Argument::Value(expr) if needs_guide(expr) => functions.push((expr, parameter)),
                Argument::Value(expr) => {
                    let typed = match self.typed_earlier(context, expr) {
                        Some(typed) => typed,
                        None => self.infer(context, expr, None)?,
                    };
                    variable = typed.variable;
                    self.constrain_by_argument(problem, parameter, expr, typed)?;
                }
                Argument::None if parameter != self.core.top => break,
                Argument::None | Argument::Type(_) => {}
            }
            let path = match variable {
                Some(level) => self.core.variable(level)?,
                None => self.placeholders.fresh(self.core)?,
            };
            (signature, taken) = (self.core.theory.proof.open(result, path)?, taken + 1);
        }
        if let Some(expected) = expected.filter(|_| taken == calls.len()) {
            self.constrain(problem, signature, Side::Below, expected)?;
        }
        // The other arguments have said what the parameters of these are.
        for (expr, parameter) in functions
            .into_iter()
            .filter(|(expr, _)| matches!(expr.kind, Kind::Lambda(..)))
        {
            let typed = self.probe(problem, context, expr, parameter)?;
            self.constrain_by_argument(problem, parameter, expr, typed)?;
        }
        Ok(taken > 0)
    }

    fn constrain_by_argument(
        &mut self,
        problem: &mut Problem,
        parameter: Term,
        expr: Expr,
        typed: Typed,
    ) -> Result<()> {
        self.arguments.insert(expr.span, (problem.context, typed));
        self.constrain(
            problem,
            parameter,
            Side::Above,
            self.core.right(typed.theorem),
        )
    }

    /// Types a function, whose parameters take their types from `pattern` and whose result does not.
    fn probe(
        &mut self,
        problem: &Problem,
        context: Context,
        expr: Expr<'t>,
        pattern: Term,
    ) -> Result<Typed> {
        let mut solutions = self.solutions(problem, None)?;
        let filled = self.core.fill(pattern, &mut solutions)?;
        let (Kind::Lambda(binder, body), Tm::Fun(_, wanted, result)) =
            (expr.kind, self.core.theory.view(pattern))
        else {
            let is_complete =
                !self.core.has_holes(pattern) || needs_guide(expr) && !self.core.has_holes(filled);
            return self.infer(context, expr, is_complete.then_some(filled));
        };
        let wanted = self.core.fill(wanted, &mut solutions)?;
        let domain = match binder.annotation {
            None if !self.core.has_holes(wanted) => wanted,
            _ => self.parameter(context, binder, None)?,
        };
        self.note_type(context, binder.name.span, domain);
        let hint = self.hint(Variable::of(*binder).name)?;
        let inner = self.core.extend(context, domain, hint)?;
        let body = self.with_variable(Variable::of(*binder), |checker, path| {
            let result = checker.core.theory.proof.open(result, path)?;
            checker
                .core
                .session
                .nested(|| checker.probe(problem, inner, body, result))
        })?;
        let body = self.core.weaken(inner, body.theorem)?;
        self.function(context, body, hint).map(Typed::from)
    }

    fn pass_solutions(&mut self, problem: &Problem, mut method: Theorem) -> Result<Theorem> {
        let (context, solutions) = (
            problem.context,
            self.solutions(problem, Some(self.core.bot))?,
        );
        for unknown in &problem.unknowns {
            let solution = solutions[&unknown.hole];
            let (parameter, _) = self.signature(method)?;
            let argument = self.type_as_argument(context, solution, &[method])?;
            let Some(instance) = self.invoke(context, method, argument)? else {
                let (found, bounds) = (
                    self.show(context, solution)?,
                    self.show(context, parameter)?,
                );
                return Err(Diagnostic::ill_typed(
                    "an inferred type argument is not within its bounds",
                )
                .label(format!("the type argument would be `{found}`"))
                .note(format!("its bounds are those of `{bounds}`")));
            };
            method = instance;
        }
        Ok(method)
    }
}
