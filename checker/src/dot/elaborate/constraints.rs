//! Collects bounds on unknown type arguments, and picks a type within them.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::Checker;
use crate::dot::core::{Context, Tm};
use crate::dot::derive::{Lookup, Reach, Sort};
use crate::shared::Result;

/// Where a type with holes must stand from a known one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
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
pub(super) struct Unknown {
    pub hole: Term,
    pub lower: Vec<Term>,
    pub upper: Vec<Term>,
}

/// The type arguments of one call.
pub(super) struct Problem {
    /// That of the call, to which the arguments must keep.
    pub context: Context,
    pub unknowns: Vec<Unknown>,
    pub compared: HashSet<(Term, Side, Term)>,
}

impl Checker<'_, '_> {
    /// Notes the bounds on the holes of `pattern` under which it would be on this side of `known`.
    pub(super) fn constrain(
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
        let placeholder = self.placeholders.fresh(self.core)?;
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
    pub(super) fn solutions(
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
}
