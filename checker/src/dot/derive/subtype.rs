//! The search for `Γ ⊢ S <: U`, with memoised goals and cycle detection.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::Solver;
use crate::dot::core::{Context, Rule, Tm};
use crate::shared::Result;

/// Which middle types transitivity may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    /// The parts and the bounds of the two types.
    Local,
    /// Also any type member of the context, at the cost of looking at all of them.
    Context,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub context: Context,
    pub left: Term,
    pub right: Term,
    pub reach: Reach,
}

/// The subgoal whose failure lay deepest, and how deep.
#[derive(Clone, Copy, Default)]
struct Blame {
    cause: Option<Goal>,
    depth: u32,
}

#[derive(Clone, Copy)]
enum Status {
    /// Derivations are finite, so a goal that is met again while open fails there.
    Open {
        was_met_again: bool,
    },
    Proved(Theorem),
    Failed(Blame),
}

#[derive(Default)]
pub(super) struct Search {
    goals: HashMap<Goal, Status>,
    /// The goals that failed while others were open, in order.
    failures: Vec<Goal>,
    /// One for each open goal.
    blames: Vec<Blame>,
}

type Found = Result<Option<Theorem>>;

/// Returns from the function if the attempt succeeds.
macro_rules! attempt {
    ($found:expr) => {
        if let Some(theorem) = $found? {
            return Ok(Some(theorem));
        }
    };
}

/// Returns from the function if the premise fails.
macro_rules! require {
    ($found:expr) => {
        match $found? {
            Some(theorem) => theorem,
            None => return Ok(None),
        }
    };
}

pub(super) use {attempt, require};

impl Solver<'_, '_> {
    /// A derivation in some prefix of the context.
    pub fn subtype(&mut self, context: Context, left: Term, right: Term, reach: Reach) -> Found {
        if left == right {
            return self.core.reflexivity(context, left).map(Some);
        }
        if reach == Reach::Context {
            attempt!(self.subtype(context, left, right, Reach::Local));
        }
        let goal = self.goal(context, left, right, reach)?;
        let status = match self.findings.search.goals.get_mut(&goal) {
            Some(Status::Open { was_met_again }) => {
                *was_met_again = true;
                Status::Failed(Blame::default())
            }
            Some(status) => *status,
            None => self.step(|solver| solver.settle(goal))?,
        };
        match (status, self.findings.search.blames.last_mut()) {
            (Status::Proved(theorem), _) => return Ok(Some(theorem)),
            (Status::Failed(Blame { depth, .. }), Some(outer)) if outer.depth <= depth => {
                *outer = Blame {
                    cause: Some(goal),
                    depth: depth + 1,
                };
            }
            _ => {}
        }
        Ok(None)
    }

    /// The goals from a failed one to the innermost that failed. A cycle ends in the goal that repeats.
    pub fn failure(&mut self, context: Context, left: Term, right: Term) -> Result<Vec<Goal>> {
        let (mut path, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        let mut next = Some(self.goal(context, left, right, Reach::Local)?);
        while let Some(goal) = next {
            path.push(goal);
            next = match self.findings.search.goals.get(&goal) {
                Some(Status::Failed(blame)) if seen.insert(goal) => blame.cause,
                _ => None,
            };
        }
        Ok(path)
    }

    /// The goal in the shortest context that can matter to it, so that it is met again wherever it recurs.
    fn goal(&mut self, context: Context, left: Term, right: Term, reach: Reach) -> Result<Goal> {
        let bridged = if reach == Reach::Context {
            self.bridged_length(context)?
        } else {
            0
        };
        let context = self.core.prefix(
            context,
            self.core
                .scope(left)
                .max(self.core.scope(right))
                .max(bridged),
        );
        Ok(Goal {
            context,
            left,
            right,
            reach,
        })
    }

    fn settle(&mut self, goal: Goal) -> Result<Status> {
        let earlier_failures = self.findings.search.failures.len();
        self.findings.search.goals.insert(
            goal,
            Status::Open {
                was_met_again: false,
            },
        );
        self.findings.search.blames.push(Blame::default());
        let (found, search) = (self.by_any_rule(goal)?, &mut self.findings.search);
        let blame = search.blames.pop().unwrap_or_default();
        let status = found.map_or(Status::Failed(blame), Status::Proved);
        match (search.goals.insert(goal, status), found) {
            (_, None) => search.failures.push(goal),
            // What failed for want of this goal deserves another try.
            (
                Some(Status::Open {
                    was_met_again: true,
                }),
                Some(_),
            ) => {
                search
                    .failures
                    .drain(earlier_failures..)
                    .for_each(|failed| _ = search.goals.remove(&failed));
            }
            _ => {}
        }
        if search.blames.is_empty() {
            search.failures.clear();
        }
        Ok(status)
    }

    fn by_any_rule(&mut self, goal: Goal) -> Found {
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
                let results = require!(self.subtype(inner, result1, result2, reach));
                let results = self.core.weaken(inner, results)?;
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
        let premise = require!(self.subtype(inner, body, target, goal.reach));
        let premise = self.core.weaken(inner, premise)?;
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
