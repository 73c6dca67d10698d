//! Transitivity through the type members of the context: `S <: x.L <: U`, bad bounds included.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::subtype::attempt;
use super::{Goal, Reach, Solver};
use crate::dot::core::{Context, Level, TYPE_ARGUMENT, Tm};
use crate::shared::Result;

/// A type member whose bounds are related only because it lies between them.
struct Bridge {
    /// Its lower bound is a subtype of its upper bound, in the context that ends in its variable.
    subtyping: Theorem,
    previous: Option<usize>,
}

#[derive(Default)]
pub(super) struct Bridges {
    all: Vec<Bridge>,
    last_in: HashMap<Context, Option<usize>>,
}

impl Bridges {
    /// The bridges of a context, from its last.
    fn up_to(&self, last: Option<usize>) -> impl Iterator<Item = Theorem> + '_ {
        std::iter::successors(last, |&bridge| self.all[bridge].previous)
            .map(|at| self.all[at].subtyping)
    }
}

impl Solver<'_, '_> {
    pub(super) fn by_bridge(&mut self, goal: Goal) -> Result<Option<Theorem>> {
        for bridge in self.bridges(goal.context)? {
            if let Some(crossed) = self.cross(goal.context, goal.left, bridge)? {
                attempt!(self.through(goal, crossed));
            }
        }
        Ok(None)
    }

    /// The supertypes that a type has only by a bridge.
    pub fn bridged_supertypes(&mut self, context: Context, of_type: Term) -> Result<Vec<Theorem>> {
        let bridges = self.bridges(context)?.into_iter();
        bridges
            .filter_map(|bridge| self.cross(context, of_type, bridge).transpose())
            .collect()
    }

    fn cross(&mut self, context: Context, from: Term, bridge: Theorem) -> Result<Option<Theorem>> {
        let entered = self.subtype(context, from, self.core.left(bridge), Reach::Context)?;
        entered
            .map(|entered| self.core.trans(context, entered, bridge))
            .transpose()
    }

    /// The length of the shortest prefix that has all of the context's bridges.
    pub(super) fn bridged_length(&mut self, context: Context) -> Result<u32> {
        let last = self.last_bridge(context)?;
        Ok(last.map_or(0, |last| {
            self.core
                .length(self.core.context(self.findings.bridges.all[last].subtyping))
        }))
    }

    fn bridges(&mut self, context: Context) -> Result<Vec<Theorem>> {
        let last = self.last_bridge(context)?;
        Ok(self.findings.bridges.up_to(last).collect())
    }

    fn last_bridge(&mut self, mut context: Context) -> Result<Option<usize>> {
        let mut unseen = Vec::new();
        while context != self.core.empty && !self.findings.bridges.last_in.contains_key(&context) {
            unseen.push(context);
            context = self.core.prefix(context, self.core.length(context) - 1);
        }
        let mut last = self
            .findings
            .bridges
            .last_in
            .get(&context)
            .copied()
            .flatten();
        for context in unseen.into_iter().rev() {
            for subtyping in self.bridges_of_last_variable(context)? {
                // A bridge that comes again with each turn of a cycle would hide the cycle.
                let sides = |bridge| (self.core.left(bridge), self.core.right(bridge));
                if self
                    .findings
                    .bridges
                    .up_to(last)
                    .all(|earlier| sides(earlier) != sides(subtyping))
                {
                    self.findings.bridges.all.push(Bridge {
                        subtyping,
                        previous: last,
                    });
                    last = Some(self.findings.bridges.all.len() - 1);
                }
            }
            self.findings.bridges.last_in.insert(context, last);
        }
        Ok(last)
    }

    fn bridges_of_last_variable(&mut self, context: Context) -> Result<Vec<Theorem>> {
        let level = Level(self.core.length(context) - 1);
        let (variable, mut bridges) = (self.core.variable(level)?, Vec::new());
        for label in self.type_labels(context)? {
            let bounds = self.bounds(context, variable, label)?;
            let Some((lower, upper)) = bounds.lower.zip(bounds.upper) else {
                continue;
            };
            if self
                .subtype(
                    context,
                    self.core.left(lower),
                    self.core.right(upper),
                    Reach::Local,
                )?
                .is_none()
            {
                let bridge = self.core.trans(context, lower, upper)?;
                bridges.push(self.core.weaken(context, bridge)?);
            }
        }
        Ok(bridges)
    }

    /// The labels of the type members that the last variable may have.
    fn type_labels(&mut self, context: Context) -> Result<Vec<Term>> {
        let views = self.views(context)?;
        let mut pending: Vec<Term> = views.iter().map(|&view| self.core.right(view)).collect();
        let (mut seen, mut labels) = (hashbrown::HashSet::new(), Vec::new());
        while let Some(of_type) = pending.pop() {
            match self.core.theory.view(of_type) {
                _ if !seen.insert(of_type) => {}
                Tm::And(left, right) | Tm::Or(left, right) => pending.extend([left, right]),
                Tm::Typ(label, ..) => labels.push(label),
                // ⊥ has every member, and any one of them collapses the lattice.
                Tm::Bot => labels.push(self.core.theory.proof.text(TYPE_ARGUMENT)?),
                _ => {}
            }
        }
        labels.sort_unstable();
        labels.dedup();
        Ok(labels)
    }
}
