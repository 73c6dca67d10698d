//! The rules that the search tries for one goal `S <: U`, in order.

use kernel::trusted::{Term, Theorem};

use super::subtype::{Blame, Found, attempt, require};
use super::{Goal, Reach, Solver};
use crate::dot::core::{Rule, Tm};

impl Solver<'_, '_> {
    pub(super) fn by_any_rule(&mut self, goal: Goal) -> Found {
        let Goal {
            context,
            left,
            right,
            reach,
        } = goal;
        // These rules are invertible: if they fail, so does every other.
        match (self.core.theory.view(left), self.core.theory.view(right)) {
            (_, Tm::Top) => return self.core.derive(context, Rule::Top, &[], &[left]).map(Some),
            (Tm::Bot, _) => {
                return self
                    .core
                    .derive(context, Rule::Bot, &[], &[right])
                    .map(Some);
            }
            (_, Tm::And(first, second)) => {
                return self.by_two(goal, Rule::And2, [(left, first), (left, second)], &[]);
            }
            (Tm::Or(first, second), _) => {
                return self.by_two(goal, Rule::Or1, [(first, right), (second, right)], &[]);
            }
            _ => {}
        }
        attempt!(self.by_operand(context, left, right));
        attempt!(self.by_structure(goal));
        attempt!(self.by_right(goal));
        attempt!(self.by_left(goal));
        if reach == Reach::Context {
            self.by_bridge(goal)
        } else {
            Ok(None)
        }
    }

    fn by_two(
        &mut self,
        goal: Goal,
        rule: Rule,
        [first, second]: [(Term, Term); 2],
        given: &[Term],
    ) -> Found {
        let first = require!(self.subtype(goal.context, first.0, first.1, goal.reach));
        let second = require!(self.subtype(goal.context, second.0, second.1, goal.reach));
        self.core
            .derive(goal.context, rule, &[first, second], given)
            .map(Some)
    }

    fn by_structure(&mut self, goal: Goal) -> Found {
        let Goal {
            context,
            left,
            right,
            reach,
        } = goal;
        match (self.core.theory.view(left), self.core.theory.view(right)) {
            (Tm::Typ(label, lower1, upper1), Tm::Typ(other, lower2, upper2)) if label == other => {
                self.by_two(
                    goal,
                    Rule::Typ,
                    [(lower2, lower1), (upper1, upper2)],
                    &[label],
                )
            }
            (Tm::Fun(label, parameter1, result1), Tm::Fun(other, parameter2, result2))
                if label == other =>
            {
                let parameters = require!(self.subtype(context, parameter2, parameter1, reach));
                let hint = self.core.terms().hint(right);
                let inner = self.core.extend(context, parameter2, hint)?;
                let (result1, result2) = (
                    self.core.open_next(context, result1)?,
                    self.core.open_next(context, result2)?,
                );
                let results = require!(self.under_binder(inner, result1, result2, reach));
                self.core
                    .derive_named(context, Rule::Fun, &[parameters, results], &[label], hint)
                    .map(Some)
            }
            (Tm::Rec(body1), Tm::Rec(body2)) => {
                let body2 = self.core.open_next(context, body2)?;
                self.by_self(goal, Rule::BindX, body1, body2)
            }
            _ => Ok(None),
        }
    }

    /// BindX or Bind1.
    fn by_self(&mut self, goal: Goal, rule: Rule, body: Term, target: Term) -> Found {
        let (body, hint) = (
            self.core.open_next(goal.context, body)?,
            self.core.terms().hint(goal.left),
        );
        let inner = self.core.extend(goal.context, body, hint)?;
        let premise = require!(self.under_binder(inner, body, target, goal.reach));
        self.core
            .derive_named(goal.context, rule, &[premise], &[], hint)
            .map(Some)
    }

    fn by_right(&mut self, goal: Goal) -> Found {
        match self.core.theory.view(goal.right) {
            Tm::Or(..) => {
                for injection in self.disjuncts(goal.context, goal.right)?.labelled(None) {
                    attempt!(self.up_to(goal, injection));
                }
                Ok(None)
            }
            Tm::Sel(path, label) => match self.bounds(goal.context, path, label)?.lower {
                Some(sel2) => self.up_to(goal, sel2),
                None => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// Trans, with this second premise.
    fn up_to(&mut self, goal: Goal, second: Theorem) -> Found {
        let first =
            require!(self.subtype(goal.context, goal.left, self.core.left(second), goal.reach));
        self.core.trans(goal.context, first, second).map(Some)
    }

    fn by_left(&mut self, goal: Goal) -> Found {
        match self.core.theory.view(goal.left) {
            Tm::And(..) => {
                let conjuncts = self.conjuncts(goal.context, goal.left)?;
                for projection in self
                    .core
                    .label(goal.right)
                    .into_iter()
                    .flat_map(|it| conjuncts.labelled(Some(it)))
                {
                    attempt!(self.through(goal, projection));
                }
                // A member of the same name explains a failure best, however deep the others fail.
                let namesake = self
                    .findings
                    .search
                    .blames
                    .last()
                    .copied()
                    .filter(|_| self.core.label(goal.right).is_some());
                for projection in conjuncts.labelled(None) {
                    attempt!(self.through(goal, projection));
                }
                if let (Some(blame @ Blame { cause: Some(_), .. }), Some(last)) =
                    (namesake, self.findings.search.blames.last_mut())
                {
                    *last = blame;
                }
                Ok(None)
            }
            Tm::Sel(path, label) => match self.bounds(goal.context, path, label)?.upper {
                Some(sel1) => self.through(goal, sel1),
                None => Ok(None),
            },
            Tm::Rec(body) => self.by_self(goal, Rule::Bind1, body, goal.right),
            _ => Ok(None),
        }
    }

    /// Trans, with this first premise.
    pub(super) fn through(&mut self, goal: Goal, first: Theorem) -> Found {
        let second =
            require!(self.subtype(goal.context, self.core.right(first), goal.right, goal.reach));
        self.core.trans(goal.context, first, second).map(Some)
    }
}
