//! The search for `Γ ⊢ S <: U`, with memoised goals and cycle detection.

use kernel::trusted::{Term, Theorem};

use super::Solver;
use crate::dot::core::{Context, Memo};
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
pub(super) struct Blame {
    pub cause: Option<Goal>,
    pub depth: u32,
}

#[derive(Clone, Copy)]
enum Status {
    /// Derivations are finite, so a goal that is met again while open fails there.
    Open {
        was_met_again: bool,
    },
    Proved(Theorem),
    Failed(Blame),
    /// It failed with room for only this many more binders.
    CutShort(u32),
}

#[derive(Default)]
pub(super) struct Search {
    goals: Memo<Goal, Status>,
    /// The goals that failed while others were open, in order.
    failures: Vec<Goal>,
    /// One for each open goal.
    pub blames: Vec<Blame>,
    /// The binders that the open goals have gone under.
    binders: u32,
    /// How often the limit on binders has made a goal fail.
    pub cuts: u64,
}

pub(super) type Found = Result<Option<Theorem>>;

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
        let room = self.room();
        let status = match self.findings.search.goals.get(goal.context, goal) {
            Some(Status::Open { was_met_again }) => {
                *was_met_again = true;
                Status::Failed(Blame::default())
            }
            Some(&mut Status::CutShort(earlier)) if room <= earlier => {
                self.findings.search.cuts += 1;
                return Ok(None);
            }
            Some(Status::CutShort(_)) | None => self.step(|solver| solver.settle(goal))?,
            Some(status) => *status,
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
            next = match self.findings.search.goals.get(goal.context, goal) {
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
        let (earlier_cuts, room) = (self.findings.search.cuts, self.room());
        self.findings.search.goals.insert(
            goal.context,
            goal,
            Status::Open {
                was_met_again: false,
            },
        );
        self.findings.search.blames.push(Blame::default());
        let (found, search) = (self.by_any_rule(goal)?, &mut self.findings.search);
        let blame = search.blames.pop().unwrap_or_default();
        let status = match found {
            Some(theorem) => Status::Proved(theorem),
            None if search.cuts > earlier_cuts => Status::CutShort(room),
            None => Status::Failed(blame),
        };
        match (search.goals.insert(goal.context, goal, status), status) {
            (_, Status::Failed(_)) => search.failures.push(goal),
            // What failed for want of this goal deserves another try.
            (
                Some(Status::Open {
                    was_met_again: true,
                }),
                _,
            ) => {
                for failed in search.failures.drain(earlier_failures..) {
                    search.goals.remove(failed.context, failed);
                }
            }
            _ => {}
        }
        if search.blames.is_empty() {
            search.failures.clear();
        }
        Ok(status)
    }

    /// Under how many more binders the search may go.
    fn room(&self) -> u32 {
        let limit = self.findings.effort.most_binders;
        limit.map_or(u32::MAX, |limit| limit - self.findings.search.binders)
    }

    /// A premise whose context has one more variable. Only such premises can make a branch endless.
    pub(super) fn under_binder(
        &mut self,
        inner: Context,
        left: Term,
        right: Term,
        reach: Reach,
    ) -> Found {
        if self.room() == 0 {
            self.findings.search.cuts += 1;
            return Ok(None);
        }
        self.findings.search.binders += 1;
        let found = self.subtype(inner, left, right, reach);
        self.findings.search.binders -= 1;
        found?
            .map(|premise| self.core.weaken(inner, premise))
            .transpose()
    }
}
