//! The search for a derivation of `Γ ⊢ S <: T`.
//!
//! Without lower bounds this is the textbook algorithm for full F<:. With them, a goal may also hold by
//! transitivity through a variable that neither side mentions: a *bridge*.

use std::cmp::Ordering;

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use crate::fsub::core::{Bounds, Construct, Core, Level, Rule, Tm};
use crate::shared::{Allowance, Result};

/// Only the steps that can go on for ever count: through a variable's bound, and under a binder.
const BUDGET: u64 = 20_000;
/// Reflexivity for a type of more nodes than this takes one step, in place of the paper's rules.
const LARGEST_SPELLED_OUT: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub context: Term,
    pub lower: Term,
    pub upper: Term,
}

/// A derivation, or the innermost goal that stands in the way of one.
pub type Verdict = std::result::Result<Theorem, Goal>;

/// The derivation of a premise, or else the end of this attempt.
macro_rules! premise {
    ($verdict:expr) => {
        match $verdict? {
            Ok(theorem) => theorem,
            Err(obstacle) => return Ok(Err(obstacle)),
        }
    };
}

struct Search<'c, 's> {
    core: &'c mut Core<'s>,
    budget: Allowance,
    /// A goal in progress counts as failed, which ends cycles.
    known: HashMap<Goal, Verdict>,
    reused_a_failure: bool,
}

impl<'s> Core<'s> {
    pub fn subtype(&mut self, context: Term, lower: Term, upper: Term) -> Result<Verdict> {
        let (mut search, mut proved) = (self.search(context), 0);
        loop {
            let verdict = search.prove(context, lower, upper)?;
            if verdict.is_ok() || !std::mem::take(&mut search.reused_a_failure) {
                return Ok(verdict);
            }
            // A failure may be due to a goal that was in progress and has succeeded since.
            search.known.retain(|_, verdict| verdict.is_ok());
            if std::mem::replace(&mut proved, search.known.len()) == proved {
                return Ok(verdict);
            }
        }
    }

    /// The bounds of the variables that make subtyping in `context` hold where it otherwise would not.
    pub fn bridging_bounds(&mut self, context: Term) -> Result<Vec<(Term, Term)>> {
        Ok(self
            .search(context)
            .bridges(context)?
            .into_iter()
            .map(|(_, lower, upper)| (lower, upper))
            .collect())
    }

    fn search(&mut self, context: Term) -> Search<'_, 's> {
        let budget = self
            .session
            .budget(BUDGET + 2 * u64::from(self.length(context)));
        Search {
            core: self,
            budget,
            known: HashMap::new(),
            reused_a_failure: false,
        }
    }

    /// Whether the type is small, and built from the paper's forms alone.
    fn is_plain(&self, of_type: Term) -> bool {
        let mut pending = vec![of_type];
        for _ in 0..LARGEST_SPELLED_OUT {
            let Some(part) = pending.pop() else {
                return true;
            };
            match self.theory.view(part) {
                Tm::Top | Tm::Bot | Tm::TVar(_) | Tm::TBound(_) | Tm::Select(_) => {}
                Tm::Arrow(..)
                | Tm::All(..)
                | Tm::Pi(..)
                | Tm::Type(..)
                | Tm::Under(_)
                | Tm::Between(..) => pending.extend(self.theory.proof.terms().children(part)),
                _ => return false,
            }
        }
        false
    }
}

impl Search<'_, '_> {
    fn prove(&mut self, context: Term, lower: Term, upper: Term) -> Result<Verdict> {
        let core = &mut *self.core;
        if core.theory.view(upper) == Tm::Top {
            return core.theory.by(Rule::STop, &[], &[context, lower]).map(Ok);
        } else if core.theory.view(lower) == Tm::Bot {
            return core.theory.by(Rule::SBot, &[], &[context, upper]).map(Ok);
        } else if lower == upper {
            if let Some(level) = core.as_variable(lower) {
                let level = core.theory.proof.int(level.into())?;
                return core
                    .theory
                    .by(Rule::SSameVar, &[], &[context, level])
                    .map(Ok);
            } else if !core.is_plain(lower) {
                return core.theory.by(Rule::SRefl, &[], &[context, lower]).map(Ok);
            }
        }
        let (goal, session) = (
            Goal {
                context,
                lower,
                upper,
            },
            core.session,
        );
        if let Err(earlier) = self.known.try_insert(goal, Err(goal)) {
            let verdict = *earlier.entry.get();
            self.reused_a_failure |= verdict.is_err();
            return Ok(verdict);
        }
        let verdict = session.nested(|| match self.directly(goal)? {
            Err(obstacle) => Ok(self.over_a_bridge(goal)?.ok_or(obstacle)),
            found => Ok(found),
        })?;
        self.known.insert(goal, verdict);
        Ok(verdict)
    }

    fn spend(&mut self) -> Result<()> {
        self.budget.spend("a subtyping derivation")
    }

    fn directly(
        &mut self,
        goal @ Goal {
            context,
            lower,
            upper,
        }: Goal,
    ) -> Result<Verdict> {
        let (rule, [(a, b), (c, d)]) =
            match (self.core.theory.view(lower), self.core.theory.view(upper)) {
                (Tm::Arrow(s1, t1), Tm::Arrow(s2, t2)) => (Rule::SArrow, [(s2, s1), (t1, t2)]),
                (Tm::Type(s1, u1), Tm::Type(s2, u2)) => (Rule::SType, [(s2, s1), (u1, u2)]),
                (Tm::Ref(t1), Tm::Ref(t2)) => {
                    return Ok(self
                        .by_two(Rule::SRef, context, [(t1, t2), (t2, t1)])?
                        .map_err(|_| goal));
                }
                (Tm::All(..), Tm::All(..)) | (Tm::Pi(..), Tm::Pi(..)) => return self.binders(goal),
                (Tm::RecordType(found), Tm::RecordType(wanted)) => {
                    return self.records(goal, found, wanted);
                }
                _ => return self.variables(goal),
            };
        self.by_two(rule, context, [(a, b), (c, d)])
    }

    fn by_two(
        &mut self,
        rule: Rule,
        context: Term,
        [(a, b), (c, d)]: [(Term, Term); 2],
    ) -> Result<Verdict> {
        let premises = [
            premise!(self.prove(context, a, b)),
            premise!(self.prove(context, c, d)),
        ];
        self.core.theory.by(rule, &premises, &[]).map(Ok)
    }

    fn binders(
        &mut self,
        Goal {
            context,
            lower,
            upper,
        }: Goal,
    ) -> Result<Verdict> {
        self.spend()?;
        let [found, wanted] =
            [lower, upper].map(|binder| self.core.bounds(self.core.child(binder, 0)));
        let mut premises = Vec::new();
        for (smaller, larger) in [found.lower.zip(wanted.lower), wanted.upper.zip(found.upper)]
            .into_iter()
            .flatten()
        {
            premises.push(premise!(self.prove(context, smaller, larger)));
        }
        let core = &mut *self.core;
        let (entry, hint) = (
            core.binder_entry(core.child(upper, 0)),
            core.theory.proof.terms().hint(upper),
        );
        let (inner, level) = (core.extend(context, entry, hint)?, core.length(context));
        let (variable, bodies) = (
            core.binder_variable(level)?,
            [lower, upper].map(|binder| core.child(binder, 1)),
        );
        let (smaller, larger) = (
            core.theory.proof.open(bodies[0], variable)?,
            core.theory.proof.open(bodies[1], variable)?,
        );
        premises.push(premise!(self.prove(inner, smaller, larger)));
        self.core
            .theory
            .by_named(Rule::SAll, &premises, &[], hint)
            .map(Ok)
    }

    /// Walks down both lists of fields, and builds the derivation on the way back.
    fn records(
        &mut self,
        goal @ Goal { context, .. }: Goal,
        mut found: Term,
        mut wanted: Term,
    ) -> Result<Verdict> {
        let mut passed = Vec::new();
        while let Tm::Field(label, upper, still_wanted) = self.core.theory.view(wanted) {
            let Tm::Field(first, lower, rest) = self.core.theory.view(found) else {
                return Ok(Err(goal));
            };
            match self.core.spelling(first).cmp(self.core.spelling(label)) {
                Ordering::Less => passed.push((first, lower, None)),
                Ordering::Equal => {
                    passed.push((
                        first,
                        lower,
                        Some(premise!(self.prove(context, lower, upper))),
                    ));
                    wanted = still_wanted;
                }
                Ordering::Greater => return Ok(Err(goal)),
            }
            found = rest;
        }
        let last = self
            .core
            .theory
            .by(Rule::SNoFields, &[], &[context, found])?;
        let add = |rest, (label, of_type, kept)| match kept {
            Some(field) => self.core.theory.by(Rule::SDepth, &[field, rest], &[label]),
            None => self
                .core
                .theory
                .by(Rule::SWidth, &[rest], &[label, of_type]),
        };
        passed.into_iter().rev().try_fold(last, add).map(Ok)
    }

    fn variables(
        &mut self,
        goal @ Goal {
            context,
            lower,
            upper,
        }: Goal,
    ) -> Result<Verdict> {
        if let Some(level) = self.core.as_variable(lower)
            && let found @ Ok(_) = self.through_bound(Rule::SUpper, context, level, upper)?
        {
            return Ok(found);
        }
        match self
            .core
            .as_variable(upper)
            .filter(|_| self.core.theory.has_rule(Rule::SLower))
        {
            Some(level) => Ok(self
                .through_bound(Rule::SLower, context, level, lower)?
                .map_err(|_| goal)),
            None => Ok(Err(goal)),
        }
    }

    /// Compares a variable with `other`, by S-Upper or S-Lower.
    fn through_bound(
        &mut self,
        rule: Rule,
        context: Term,
        level: Level,
        other: Term,
    ) -> Result<Verdict> {
        self.spend()?;
        let core = &mut *self.core;
        let head = core.child(core.lookup(context, level)?, 0);
        let (lower, upper) = match (rule, core.dialect.is_dependent(), core.bounds(head)) {
            (Rule::SUpper, true, _) => (head, core.type_at_most(other)?),
            (_, true, _) => (head, core.type_at_least(other)?),
            (Rule::SUpper, _, Bounds { upper, .. }) => (upper.unwrap_or(head), other),
            (_, _, Bounds { lower, .. }) => (other, lower.unwrap_or(head)),
        };
        let (bound, level) = (
            premise!(self.prove(context, lower, upper)),
            self.core.theory.proof.int(level.into())?,
        );
        self.core.theory.by(rule, &[bound], &[level]).map(Ok)
    }

    fn over_a_bridge(
        &mut self,
        Goal {
            context,
            lower,
            upper,
        }: Goal,
    ) -> Result<Option<Theorem>> {
        for (level, ..) in self.bridges(context)? {
            if let Ok(onto) = self.through_bound(Rule::SLower, context, level, lower)?
                && let Ok(off) = self.through_bound(Rule::SUpper, context, level, upper)?
            {
                return self
                    .core
                    .theory
                    .by(Rule::STrans, &[onto, off], &[])
                    .map(Some);
            }
        }
        Ok(None)
    }

    /// The variables whose lower bound is not already below their upper bound, with those bounds.
    fn bridges(&mut self, mut context: Term) -> Result<Vec<(Level, Term, Term)>> {
        let mut bridges = Vec::new();
        let dialect = self.core.dialect;
        while (dialect.has(Construct::LowerBounds) || dialect.is_dependent())
            && let Some(through) = self.last_bridge(context)?
        {
            let level = self.core.length(through) - 1;
            bridges.extend(
                self.both_bounds(through, level)?
                    .map(|(lower, upper)| (level, lower, upper)),
            );
            context = self.core.child(through, 0);
        }
        Ok(bridges)
    }

    fn both_bounds(&mut self, context: Term, level: Level) -> Result<Option<(Term, Term)>> {
        self.core
            .variable_bounds(context, level)
            .map(|bounds| bounds.lower.zip(bounds.upper))
    }

    fn last_bridge(&mut self, mut context: Term) -> Result<Option<Term>> {
        let mut unseen = Vec::new();
        while let Tm::Extend(shorter, _) = self.core.theory.view(context)
            && !self.core.bridges.contains_key(&context)
        {
            unseen.push(std::mem::replace(&mut context, shorter));
        }
        let mut last = self.core.bridges.get(&context).copied().flatten();
        for longer in unseen.into_iter().rev() {
            if let Some((lower, upper)) = self.both_bounds(longer, self.core.length(context))?
                && lower != upper
                && self.prove(context, lower, upper)?.is_err()
            {
                last = Some(longer);
            }
            self.core.bridges.insert(longer, last);
            context = longer;
        }
        Ok(last)
    }
}
