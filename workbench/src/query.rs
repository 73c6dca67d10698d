//! What is asked of the search.

use std::ops::Range;

use kernel::trusted::{Judgment, Signature, Term, Terms, Theorem};

use crate::clause::{Clause, Naming, Pattern, Slot};
use crate::store::{Store, Value};

/// Judgments that are to hold together. It is a clause whose conclusion lists its unknowns.
#[derive(Clone, Debug, Default)]
pub struct Query(pub(crate) Clause);

impl Query {
    pub(crate) fn new(mut clause: Clause) -> Self {
        let slots = (0..clause.variables.len() as u32).map(Slot);
        clause.conclusion = slots.map(Pattern::Variable).collect();
        Self(clause)
    }

    pub fn unknown_count(&self) -> usize {
        self.0.variables.len()
    }

    /// The judgment and its arguments, if the query is one judgment without unknowns.
    pub fn as_statement(&self) -> Option<(Judgment, Vec<Term>)> {
        let ground = |pattern: &Pattern| match *pattern {
            Pattern::Ground(term) => Some(term),
            _ => None,
        };
        let [goal] = &self.0.premises[..] else {
            return None;
        };
        Some((
            goal.judgment,
            self.0.arguments.iter().map(ground).collect::<Option<_>>()?,
        ))
    }

    /// The query with only some of the judgments, and all of the unknowns.
    pub fn part(&self, judgments: Range<usize>) -> Self {
        let mut clause = Clause {
            arguments: Vec::new(),
            premises: Vec::new(),
            ..self.0.clone()
        };
        for goal in &self.0.premises[judgments] {
            clause.add_premise(goal.judgment, &self.0.arguments[goal.arguments.clone()]);
        }
        Self(clause)
    }

    /// For each unknown, whether the judgments mention it.
    pub(crate) fn mentions(&self, signature: &Signature) -> Vec<bool> {
        let mut mentions = vec![false; self.unknown_count()];
        let mut pending = self.0.arguments.clone();
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Variable(slot) => mentions[slot.0 as usize] = true,
                Pattern::Apply { head, first, .. } => {
                    let count = signature.constructors[head].fields.len();
                    pending.extend(&self.0.parts[first as usize..][..count]);
                }
                _ => {}
            }
        }
        mentions
    }

    /// Whether the theorems say just what the judgments do, with `terms` for the unknowns. The kernel
    /// checks each step, but cannot know what was asked.
    pub(crate) fn is_proved_by(
        &self,
        store: &mut Store,
        terms: &[Term],
        theorems: &[Theorem],
    ) -> bool {
        let (mark, most_work) = (
            store.mark(),
            std::mem::replace(&mut store.most_work, u64::MAX),
        );
        let mut values: Vec<Value> = terms.iter().copied().map(Value::Ground).collect();
        let is_proved = theorems.len() == self.0.premises.len()
            && store.apply(&self.0, &mut values, 0)
            && self
                .0
                .premises
                .iter()
                .zip(theorems)
                .all(|(goal, &theorem)| {
                    let asked = values[terms.len()..][goal.arguments.clone()].iter();
                    let asked: Option<Vec<Term>> = asked.map(|&it| store.ground(it)).collect();
                    let proved = store.proof.statement(theorem);
                    proved.judgment == goal.judgment && asked.as_deref() == Some(proved.arguments)
                });
        store.undo(mark);
        store.most_work = most_work;
        is_proved
    }

    /// The same query about the terms of another arena.
    pub(crate) fn copied<E>(
        &self,
        mut copy: impl FnMut(Term) -> Result<Term, E>,
    ) -> Result<Self, E> {
        let mut clause = self.0.clone();
        for pattern in clause.parts.iter_mut().chain(&mut clause.arguments) {
            match pattern {
                Pattern::Ground(term)
                | Pattern::Apply {
                    naming: Naming::Written(term),
                    ..
                } => *term = copy(*term)?,
                _ => {}
            }
        }
        Ok(Self(clause))
    }

    /// Reads a single judgment as a step from one state to the next. Gives the query whose unknowns
    /// are the state and then the next state, and the first state.
    pub fn as_step(&self, terms: &Terms) -> Result<(Self, Vec<Term>), NoStep> {
        let mut step = self.0.clone();
        let (mut state, mut current, mut next) = (Vec::new(), Vec::new(), Vec::new());
        for (position, &argument) in self.0.arguments.iter().enumerate() {
            let slot = match argument {
                Pattern::Ground(_) => continue,
                Pattern::Variable(slot) if !next.contains(&slot) => slot,
                _ => return Err(NoStep::PartlyKnown),
            };
            let variable = &self.0.variables[slot.0 as usize];
            let known = step
                .arguments
                .iter()
                .enumerate()
                .find_map(|(at, it)| match *it {
                    Pattern::Ground(term) if terms.sort(term) == variable.sort => Some((at, term)),
                    _ => None,
                });
            let (replaced, term) = known.ok_or_else(|| NoStep::Unpaired(variable.name.clone()))?;
            let count = self.unknown_count() as u32;
            step.arguments[replaced] = Pattern::Variable(Slot(state.len() as u32));
            step.arguments[position] = Pattern::Variable(Slot(count + state.len() as u32));
            state.push(term);
            current.push(variable.clone());
            next.push(slot);
        }
        if state.is_empty() {
            return Err(NoStep::NoUnknown);
        }
        step.variables = [current.clone(), current].concat();
        Ok((Self::new(step), state))
    }
}

/// Why a judgment cannot be run.
#[derive(Debug)]
pub enum NoStep {
    NoUnknown,
    /// An argument is neither known nor an unknown of its own.
    PartlyKnown,
    /// No known argument is left that has the sort of this unknown.
    Unpaired(String),
}
