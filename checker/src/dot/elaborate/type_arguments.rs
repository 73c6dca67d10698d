//! Infers the type arguments that a call leaves out, from its arguments and its expected type.
//!
//! This only guesses. The guess is then passed like a type argument that was written.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::arguments::needs_guide;
use super::{Checker, Typed, Variable};
use crate::dot::core::{Context, Tm};
use crate::dot::derive::{Lookup, Reach, Sort};
use crate::dot::syntax::{Argument, Call, Expr, Kind};
use crate::shared::{Diagnostic, Result};

/// Where a type with holes must stand from a known one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Above,
    Below,
}

impl Side {
    fn opposite(self) -> Self {
        match self {
            Self::Above => Self::Below,
            Self::Below => Self::Above,
        }
    }
}

/// What is known of one type argument.
struct Unknown {
    hole: Term,
    lower: Vec<Term>,
    upper: Vec<Term>,
}

/// The type arguments of one call.
struct Problem {
    /// That of the call, to which the arguments must keep.
    context: Context,
    unknowns: Vec<Unknown>,
    compared: HashSet<(Term, Side, Term)>,
}

impl<'s> Checker<'s> {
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
        calls: &[Call<'s>],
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
        call: &Call<'s>,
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
            let placeholder = self.placeholders.fresh(&mut self.core)?;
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
        calls: &[Call<'s>],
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
                None => self.placeholders.fresh(&mut self.core)?,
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
        expr: Expr<'s>,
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

    /// Notes the bounds on the holes of `pattern` under which it would be on this side of `known`.
    fn constrain(
        &mut self,
        problem: &mut Problem,
        pattern: Term,
        side: Side,
        known: Term,
    ) -> Result<()> {
        let mut pending = vec![(pattern, side, known)];
        while let Some(goal @ (pattern, side, known)) = pending.pop() {
            if !self.core.has_holes(pattern) || !problem.compared.insert(goal) {
                continue;
            }
            match self.core.theory.view(pattern) {
                Tm::Sel(..) if self.core.has_holes(known) => {}
                Tm::Sel(..) => {
                    for unknown in problem.unknowns.iter_mut().filter(|it| it.hole == pattern) {
                        match side {
                            Side::Above => unknown.lower.push(known),
                            Side::Below => unknown.upper.push(known),
                        }
                    }
                }
                Tm::And(left, right) | Tm::Or(left, right) => {
                    pending.extend([(right, side, known), (left, side, known)])
                }
                Tm::Rec(body) => pending.push((self.opened(body)?, side, known)),
                Tm::Typ(label, lower, upper) => {
                    if let Tm::Typ(_, its_lower, its_upper) =
                        self.member_like(problem.context, known, label, Sort::Type)?
                    {
                        pending.extend([
                            (lower, side.opposite(), its_lower),
                            (upper, side, its_upper),
                        ]);
                    }
                }
                Tm::Fun(label, parameter, result) => {
                    if let Tm::Fun(_, its_parameter, its_result) =
                        self.member_like(problem.context, known, label, Sort::Method)?
                    {
                        let (result, its_result) = (self.opened(result)?, self.opened(its_result)?);
                        pending.extend([
                            (parameter, side.opposite(), its_parameter),
                            (result, side, its_result),
                        ]);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The body of a binder, of whose variable nothing is known.
    fn opened(&mut self, body: Term) -> Result<Term> {
        let placeholder = self.placeholders.fresh(&mut self.core)?;
        Ok(self.core.theory.proof.open(body, placeholder)?)
    }

    /// All that a type says about its member with this label, as one member.
    fn member_like(
        &mut self,
        context: Context,
        of_type: Term,
        label: Term,
        sort: Sort,
    ) -> Result<Tm> {
        if self.core.label(of_type) == Some(label) {
            return Ok(self.core.theory.view(of_type));
        } else if self.core.has_holes(of_type) {
            return Ok(Tm::Other);
        }
        self.solver().renew_budget();
        let members = self
            .solver()
            .members(context, of_type, &mut Lookup::new(label, sort))?;
        let members: Vec<Term> = members
            .into_iter()
            .map(|member| self.core.right(member))
            .collect();
        Ok(self
            .merged(&members)?
            .map_or(Tm::Other, |member| self.core.theory.view(member)))
    }

    /// For each unknown, the join of its lower bounds, or else the meet of its upper ones, or else `default`.
    fn solutions(
        &mut self,
        problem: &Problem,
        default: Option<Term>,
    ) -> Result<HashMap<Term, Term>> {
        let mut solutions = HashMap::new();
        for Unknown { hole, lower, upper } in &problem.unknowns {
            let (bounds, side) = if lower.is_empty() {
                (upper, Side::Below)
            } else {
                (lower, Side::Above)
            };
            let mut solution = None;
            for &bound in bounds {
                // A declared bound may mention an earlier parameter.
                let bound = self.core.fill(bound, &mut solutions.clone())?;
                if !self.core.has_holes(bound)
                    && self.core.scope(bound) <= self.core.length(problem.context)
                {
                    solution = Some(match solution {
                        Some(so_far) => self.beyond_both(problem.context, side, so_far, bound)?,
                        None => bound,
                    });
                }
            }
            solutions.extend(solution.or(default).map(|solution| (*hole, solution)));
        }
        Ok(solutions)
    }

    /// A type on this side of both.
    fn beyond_both(
        &mut self,
        context: Context,
        side: Side,
        first: Term,
        second: Term,
    ) -> Result<Term> {
        let mut solver = self.solver();
        solver.renew_budget();
        for (lower, upper) in [(second, first), (first, second)] {
            if solver
                .subtype(context, lower, upper, Reach::Local)?
                .is_some()
            {
                return Ok(if side == Side::Above { upper } else { lower });
            }
        }
        match side {
            Side::Above => solver.join(first, second),
            Side::Below => solver.meet(first, second),
        }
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
