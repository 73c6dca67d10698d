//! Says which rule a refused judgment would need, where DOT is known to lack it.

use kernel::trusted::Term;

use super::{Checker, Typed};
use crate::dot::core::{Context, Tm};
use crate::dot::derive::{Findings, Goal, Lookup, Reach, Sort};
use crate::shared::{Diagnostic, Result};

/// A hint is not worth a search for more parts or goals than this.
const MOST_TRIED: usize = 32;

impl Checker<'_, '_> {
    /// Adds the hint that `search` finds. That it gives up is no error.
    fn with_hint(
        &mut self,
        error: Diagnostic,
        search: impl FnOnce(&mut Self) -> Result<Option<String>>,
    ) -> Diagnostic {
        self.solver().renew_budget();
        match search(self) {
            Ok(Some(hint)) => error.note(hint),
            Ok(None) => error,
            Err(_) => {
                *self.findings = Findings::new(self.findings.effort());
                error
            }
        }
    }

    pub(super) fn with_missing_typing_rule(
        &mut self,
        error: Diagnostic,
        context: Context,
        typed: Typed,
        goal: Term,
    ) -> Diagnostic {
        self.with_hint(error, |checker| {
            let operands = checker.operands(goal);
            if !(2..=MOST_TRIED).contains(&operands.len()) {
                return Ok(None);
            }
            for operand in operands {
                if checker.coerce(context, typed, operand)?.is_none() {
                    return Ok(None);
                }
            }
            Ok(Some("this has each of the intersected types, but DOT has no rule for intersection introduction".into()))
        })
    }

    pub(super) fn with_missing_subtyping_rule(
        &mut self,
        error: Diagnostic,
        context: Context,
        path: &[Goal],
    ) -> Diagnostic {
        self.with_hint(error, |checker| {
            for &goal in path.iter().take(MOST_TRIED) {
                if checker.holds_by_distributivity(goal)? {
                    return Ok(Some("this would hold if `&` distributed over `|`, but DOT has no rule for distributivity".into()));
                } else if let Some(label) = checker.holds_by_merging(goal)? {
                    let label = checker.core.terms().as_text(label).unwrap_or_default();
                    return Ok(Some(format!(
                        "the declarations of `{label}` would do together, but DOT has no rule for merging two members" ))); } }
            for side in path.last().into_iter().flat_map(|last| [last.left, last.right]) {
                if checker.has_only_later_evidence(context, side)? {
                    let shown = checker.show(context, side)?;
                    return Ok(Some(format!(
                        "a later variable is evidence for `{shown}`, but Sub-Path sees only the earlier ones"
                    )));
                }
            }
            Ok(None)
        })
    }

    /// Whether this is `x.L`, and only the bounds of a variable after `x` show that `x` has an `L`.
    fn has_only_later_evidence(&mut self, context: Context, selection: Term) -> Result<bool> {
        let Tm::Sel(path, label) = self.core.theory.view(selection) else {
            return Ok(false);
        };
        let level = self
            .core
            .level(path)
            .filter(|level| level.0 < self.core.length(context));
        let Some(cut) = level.map(|level| self.core.cut(context, level)) else {
            return Ok(false);
        };
        let (declared, mut solver) = (self.core.last_entry(cut), self.solver());
        // The type of a self variable mentions the variable, and is no type of the earlier context.
        if solver.core.scope(declared) == solver.core.length(cut) {
            return Ok(false);
        }
        let mut has_member_in = |context| -> Result<bool> {
            let mut types = vec![declared];
            for wider in solver.bridged_supertypes(context, declared)? {
                types.push(solver.core.right(wider));
            }
            for of_type in types {
                if !solver
                    .members(context, of_type, &mut Lookup::new(label, Sort::Type))?
                    .is_empty()
                {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(!has_member_in(cut)? && has_member_in(context)?)
    }

    /// The operands of an intersection, or a few more than are worth trying.
    fn operands(&self, whole: Term) -> Vec<Term> {
        let (mut pending, mut operands) = (vec![whole], Vec::new());
        while let Some(part) = pending.pop().filter(|_| operands.len() <= MOST_TRIED) {
            match self.core.theory.view(part) {
                Tm::And(left, right) => pending.extend([right, left]),
                _ => operands.push(part),
            }
        }
        operands
    }

    fn holds(&mut self, goal: Goal, left: Term) -> Result<bool> {
        Ok(self
            .solver()
            .subtype(goal.context, left, goal.right, Reach::Local)?
            .is_some())
    }

    fn holds_by_distributivity(&mut self, goal: Goal) -> Result<bool> {
        for operand in self.operands(goal.left) {
            if let Tm::Or(first, second) = self.core.theory.view(operand) {
                let first = self.core.theory.make(Tm::And(first, goal.left))?;
                let second = self.core.theory.make(Tm::And(second, goal.left))?;
                if self.holds(goal, first)? && self.holds(goal, second)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The label of the member, if the goal would hold with its declarations merged.
    fn holds_by_merging(&mut self, goal: Goal) -> Result<Option<Term>> {
        let (label, sort) = match self.core.theory.view(goal.right) {
            Tm::Typ(label, ..) => (label, Sort::Type),
            Tm::Fun(label, ..) => (label, Sort::Method),
            _ => return Ok(None),
        };
        let members =
            self.solver()
                .members(goal.context, goal.left, &mut Lookup::new(label, sort))?;
        let members: Vec<Term> = members
            .into_iter()
            .map(|member| self.core.right(member))
            .collect();
        Ok(match self.merged(&members)? {
            Some(merged) if members.len() > 1 && self.holds(goal, merged)? => Some(label),
            _ => None,
        })
    }

    /// One member that says what these namesakes say together. No rule derives it.
    pub(super) fn merged(&mut self, members: &[Term]) -> Result<Option<Term>> {
        let Some((&first, others)) = members.split_first() else {
            return Ok(None);
        };
        let mut solver = self.solver();
        let mut merged = solver.core.theory.view(first);
        for &other in others {
            merged = match (merged, solver.core.theory.view(other)) {
                (Tm::Typ(label, lower, upper), Tm::Typ(_, its_lower, its_upper)) => Tm::Typ(
                    label,
                    solver.join(lower, its_lower)?,
                    solver.meet(upper, its_upper)?,
                ),
                (Tm::Fun(label, parameter, result), Tm::Fun(_, its_parameter, its_result))
                    if result == its_result =>
                {
                    Tm::Fun(label, solver.join(parameter, its_parameter)?, result)
                }
                (Tm::Fun(label, parameter, result), Tm::Fun(_, its_parameter, its_result)) => {
                    Tm::Fun(
                        label,
                        solver.meet(parameter, its_parameter)?,
                        solver.meet(result, its_result)?,
                    )
                }
                _ => merged,
            };
        }
        solver.core.theory.make(merged).map(Some)
    }
}
