//! Transitivity, kept where it costs the least.
//!
//! Narrowing and substitution walk all of a derivation but its parts with an empty `J`. If a generic
//! function gained a transitivity under `J` each time it was passed on, a run would take quadratic time.
//! So under `J`, transitivity is pushed inwards at once wherever that needs no inversion.

use hashbrown::HashSet;
use kernel::trusted::{Term, Theorem};

use super::{Goal, Lemmas};
use crate::fsub::core::{Level, Rule};
use crate::shared::Result;

impl Lemmas<'_, '_> {
    /// `T1 <: T3`, from derivations whose middle types need only agree.
    pub(super) fn then(&mut self, first: Theorem, second: Theorem) -> Result<Theorem> {
        let (before, after) = (self.goal(first), self.goal(second));
        if self.is_reflexivity(first) {
            return Ok(second);
        } else if self.is_reflexivity(second) {
            return Ok(first);
        } else if self.agree(before.lower, after.upper) {
            return self.same(before.lower, after.upper);
        }
        let abstracts = if self.is_closed(first) {
            after.abstracts
        } else {
            before.abstracts
        };
        match (self.is_closed(first), self.is_closed(second)) {
            (false, false) if self.composes(first, second) => {
                return self.once(
                    Goal {
                        abstracts,
                        lower: before.lower,
                        upper: after.upper,
                    },
                    |this| {
                        let precise = this
                            .compose(this.core.premise(first, 0), this.core.premise(second, 0))?;
                        this.imprecise(precise)
                    },
                );
            }
            (false, true) => {
                if let Some((open, closed)) = self.split_off_closed(first, 1) {
                    return self
                        .then(closed, second)
                        .and_then(|closed| self.chain(open, closed, abstracts));
                }
            }
            (true, false) => {
                if let Some((open, closed)) = self.split_off_closed(second, 0) {
                    return self
                        .then(first, closed)
                        .and_then(|closed| self.chain(closed, open, abstracts));
                }
            }
            _ => {}
        }
        self.chain(first, second, abstracts)
    }

    /// R-Trans.
    fn chain(&mut self, first: Theorem, second: Theorem, abstracts: Term) -> Result<Theorem> {
        let rest = Goal {
            abstracts,
            lower: self.goal(first).upper,
            upper: self.goal(second).upper,
        };
        let premises = [self.weakened(first, abstracts)?, self.fit(second, rest)?];
        self.core.theory.by(Rule::RTrans, &premises, &[])
    }

    /// Whether the derivation's `J` is empty.
    pub(super) fn is_closed(&self, theorem: Theorem) -> bool {
        self.goal(theorem).abstracts == self.no_abstracts
    }

    /// The other premise of a transitivity, and the one at `position` if that is a weakening.
    fn split_off_closed(&self, theorem: Theorem, position: usize) -> Option<(Theorem, Theorem)> {
        let core = &*self.core;
        let parts = (core.theory.last_rule(theorem) == Some(Rule::RTrans))
            .then(|| core.premises(theorem))?;
        let is_weakened = core.theory.last_rule(parts[position]) == Some(Rule::RWeaken);
        is_weakened.then(|| (parts[1 - position], core.premise(parts[position], 0)))
    }

    /// Whether both derivations are precise, and `compose` can join them under their `J`.
    fn composes(&self, first: Theorem, second: Theorem) -> bool {
        use Rule::*;
        let core = &*self.core;
        let precise = |theorem| {
            (core.theory.last_rule(theorem) == Some(RPrecise)).then(|| core.premise(theorem, 0))
        };
        let Some((first, second)) = precise(first).zip(precise(second)) else {
            return false;
        };
        match core
            .theory
            .last_rule(first)
            .zip(core.theory.last_rule(second))
        {
            Some((PSameAbstract | PBot, _) | (_, PSameAbstract | PTop)) => true,
            Some(
                (PDepth | PWidth, PDepth | PWidth | PNoFields)
                | (PArrow, PArrow)
                | (PType, PType)
                | (PRef, PRef),
            ) => true,
            // Narrowing would have to carry the new bounds to a longer `J`, which is free only from an empty one.
            Some((PAll, PAll)) => {
                let (body, level) = (
                    core.premises(first).len() - 1,
                    core.length(self.goal(first).abstracts),
                );
                core.premises(second)[..body]
                    .iter()
                    .all(|&bound| core.theory.last_rule(bound) == Some(RWeaken))
                    || !self.uses_bounds(core.premise(first, body), level)
            }
            _ => false,
        }
    }

    /// Whether the derivation looks up the abstract variable of this level.
    fn uses_bounds(&self, theorem: Theorem, level: Level) -> bool {
        let (mut pending, mut seen) = (vec![theorem], HashSet::new());
        while let Some(theorem) = pending.pop() {
            let step = self.core.theory.proof.steps().get(theorem);
            match self.core.theory.last_rule(theorem) {
                Some(Rule::PAbstractLeft | Rule::PAbstractRight)
                    if self.core.number(step.given[1]) == i64::from(level) =>
                {
                    return true;
                }
                Some(Rule::RWeaken) => {}
                Some(Rule::RSelectLeft | Rule::RSelectRight) => pending.push(step.cited[1]),
                _ => pending.extend(step.cited.iter().filter(|&&premise| seen.insert(premise))),
            }
        }
        false
    }
}
