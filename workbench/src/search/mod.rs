//! The search for a derivation: the descent, the tables and the rough tables take turns.

mod agenda;
pub(crate) mod completion;
mod descent;
mod explain;
pub(crate) mod machine;
mod replay;
mod tables;
pub(crate) mod tree;

use std::sync::Arc;

use certs::{Proof, Refused};
use kernel::trusted::{Term, Theorem};

pub use explain::{Growth, Stop};

use crate::Query;
use crate::Theory;
use crate::store::{Detail, Frozen, Mark, Reach, Store, Value};
use completion::{Completion, Extent, complete};
use descent::{Descent, Status};
use replay::Replay;
use tables::{ROOT, Tables};
use tree::Tree;

/// The store's work that counts as one step of a budget. It is about one use of a rule.
const WORK_PER_STEP: u64 = 16;
const FIRST_TURN: u64 = 2000;
const LONGEST_TURN: u64 = 1 << 18;

#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: u64,
    /// Asked between turns.
    pub is_interrupted: fn() -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The terms for the unknowns.
    Terms,
    /// Those, and a theorem for each judgment.
    Theorems,
    /// Those, and which unknowns nothing constrains.
    Everything,
}

pub enum Outcome {
    Derived(Solution),
    /// Every possibility was tried.
    Refuted,
    GaveUp(Growth),
}

#[derive(Default)]
pub struct Solution {
    /// One for each unknown of the query.
    pub terms: Vec<Term>,
    pub theorems: Vec<Theorem>,
    /// The values of the unknowns, before terms were made up for what nothing constrains.
    pub(crate) general: Frozen,
}

pub struct Searcher {
    pub(crate) store: Store,
    /// By rule: whether a derivation that was found uses it.
    pub(crate) used: Vec<bool>,
}

/// What is asked of one search.
#[derive(Clone, Copy)]
struct Question<'q> {
    theory: &'q Theory,
    query: &'q Query,
    arguments: &'q [Value],
    /// Where the store stood before the arguments were made, and after.
    before: Mark,
    after: Mark,
    wanted: Wanted,
}

impl Searcher {
    pub fn new(theory: Arc<Theory>, proof: Proof) -> Self {
        Self {
            used: vec![false; theory.rule_count()],
            store: Store::new(theory, proof),
        }
    }

    pub fn theory(&self) -> &Arc<Theory> {
        &self.store.theory
    }

    pub fn proof(&self) -> &Proof {
        &self.store.proof
    }

    pub fn proof_mut(&mut self) -> &mut Proof {
        &mut self.store.proof
    }

    /// The steps that all searches so far have taken.
    pub fn steps_taken(&self) -> u64 {
        self.store.work() / WORK_PER_STEP
    }

    /// Looks for derivations of the query's judgments. `known` has terms for its first unknowns.
    pub fn solve(
        &mut self,
        query: &Query,
        known: &[Option<Term>],
        wanted: Wanted,
        limits: Limits,
    ) -> Result<Outcome, Refused> {
        let before = self.store.mark();
        let arguments = self.arguments(query, known);
        self.solve_for(query, &arguments, before, wanted, limits)
    }

    /// As [`Self::solve`], for values that were made since `before`. It undoes them.
    pub(crate) fn solve_for(
        &mut self,
        query: &Query,
        arguments: &[Value],
        before: Mark,
        wanted: Wanted,
        limits: Limits,
    ) -> Result<Outcome, Refused> {
        let theory = Arc::clone(self.theory());
        let question = Question {
            theory: &theory,
            query,
            arguments,
            before,
            after: self.store.mark(),
            wanted,
        };
        self.allow(limits.steps);
        let outcome = self.take_turns(question, limits);
        self.store.undo(before);
        self.store.most_work = u64::MAX;
        match self.store.is_out_of_terms {
            true => Err(Refused::TooManyTerms(self.store.terms().count())),
            false => outcome,
        }
    }

    pub(crate) fn allow(&mut self, steps: u64) {
        let work = steps.saturating_mul(WORK_PER_STEP);
        self.store.most_work = self.store.work().saturating_add(work);
    }

    pub(crate) fn arguments(&mut self, query: &Query, known: &[Option<Term>]) -> Vec<Value> {
        let variables = query.0.variables.iter().enumerate();
        let value =
            |(position, variable): (usize, &crate::clause::Variable)| match known.get(position) {
                Some(&Some(term)) => Value::Ground(term),
                _ => self
                    .store
                    .new_unknown(variable.sort, Reach::under(variable.binders)),
            };
        variables.map(value).collect()
    }

    fn take_turns(&mut self, question: Question, limits: Limits) -> Result<Outcome, Refused> {
        let Question {
            theory,
            query: Query(root),
            arguments,
            ..
        } = question;
        let call = self.store.freeze(arguments, Detail::Values);
        let mut descent = Descent::new(&mut self.store, theory, root, arguments);
        let (mut exact, mut rough, mut has_tables) = (None, None, false);
        let mut turn = FIRST_TURN;
        while !self.store.is_spent() && !(limits.is_interrupted)() {
            if let Some(outcome) = self.descend(question, &mut descent, turn)? {
                return Ok(outcome);
            }
            if !std::mem::replace(&mut has_tables, true) {
                exact = Some(Tables::new(theory, root, call.clone(), false));
                rough = Some(Tables::new(theory, root, call.clone(), true));
            }
            let is_straight = descent.as_ref().is_some_and(Descent::is_straight);
            let share = if is_straight { turn / 32 } else { 4 * turn };
            if let Some(outcome) = self.consult(question, &mut exact, &mut descent, share)? {
                return Ok(outcome);
            }
            if self.refutes_roughly(&mut rough, share / 2) {
                return Ok(Outcome::Refuted);
            }
            if descent.is_none() && exact.is_none() && rough.is_none() {
                return Ok(Outcome::GaveUp(Growth::of_guesses()));
            }
            turn = (turn + turn / 2).min(LONGEST_TURN);
        }
        Ok(Outcome::GaveUp(
            exact.as_ref().map_or_else(Growth::default, Growth::of),
        ))
    }

    fn descend(
        &mut self,
        question: Question,
        slot: &mut Option<Descent>,
        turn: u64,
    ) -> Result<Option<Outcome>, Refused> {
        let until = self.store.work() + turn;
        while let Some(descent) = slot {
            match descent.run(&mut self.store, until) {
                Status::Paused => break,
                Status::Ended if descent.is_exhaustive && !self.store.is_spent() => {
                    return Ok(Some(Outcome::Refuted));
                }
                Status::Ended => {
                    self.store.undo(question.after);
                    *slot = None;
                }
                Status::Found => match self.conclude(question, &descent.machine.tree)? {
                    Ok(solution) => return Ok(Some(Outcome::Derived(solution))),
                    Err(completion) => {
                        descent.is_exhaustive &= completion == Completion::Impossible
                    }
                },
            }
        }
        Ok(None)
    }

    fn consult(
        &mut self,
        question: Question,
        slot: &mut Option<Tables>,
        descent: &mut Option<Descent>,
        turn: u64,
    ) -> Result<Option<Outcome>, Refused> {
        let Some(tables) = slot else {
            return Ok(None);
        };
        let (known, until) = (tables.tables[ROOT].answers.len(), self.store.work() + turn);
        if !tables.run(&mut self.store, until) && !self.store.is_spent() {
            let is_refuted = known == 0 && tables.is_exhaustive;
            *slot = None;
            return Ok(is_refuted.then_some(Outcome::Refuted));
        }
        for &answer in &tables.tables[ROOT].answers[known..] {
            *descent = None;
            self.store.undo(question.after);
            let mut replay = Replay::new(question.theory, tables);
            if let Some(tree) = replay.tree(&mut self.store, answer, question.arguments)
                && let Ok(solution) = self.conclude(question, &tree)?
            {
                replay
                    .rules
                    .iter()
                    .for_each(|&rule| self.used[usize::from(rule)] = true);
                return Ok(Some(Outcome::Derived(solution)));
            }
            self.store.undo(question.after);
        }
        Ok(None)
    }

    fn refutes_roughly(&mut self, slot: &mut Option<Tables>, turn: u64) -> bool {
        let Some(tables) = slot else {
            return false;
        };
        let until = self.store.work() + turn;
        let has_ended = !tables.run(&mut self.store, until);
        if !tables.tables[ROOT].answers.is_empty() {
            *slot = None;
        }
        has_ended && slot.is_some() && !self.store.is_spent()
    }

    /// Fills in the unknowns of a tree whose premises are all derived.
    fn conclude<Note>(
        &mut self,
        question: Question,
        tree: &Tree<Note>,
    ) -> Result<Result<Solution, Completion>, Refused> {
        let (store, mut solution) = (&mut self.store, Solution::default());
        match complete(store, Extent::Constraints, None) {
            Completion::Done => {}
            failure => return Ok(Err(failure)),
        }
        if question.wanted == Wanted::Everything {
            solution.general = store.freeze(question.arguments, Detail::Values);
        }
        let is_filled =
            complete(store, Extent::Unknowns(question.before), None) == Completion::Done;
        let terms = question.arguments.iter().map(|&value| store.ground(value));
        match terms.collect() {
            Some(terms) if is_filled => solution.terms = terms,
            _ => return Ok(Err(Completion::Unsure)),
        }
        if question.wanted != Wanted::Terms {
            let most_work = std::mem::replace(&mut store.most_work, u64::MAX);
            solution.theorems = tree.certify(store)?;
            store.most_work = most_work;
            if !question
                .query
                .is_proved_by(store, &solution.terms, &solution.theorems)
            {
                return Ok(Err(Completion::Unsure));
            }
        }
        tree.rules()
            .for_each(|rule| self.used[usize::from(rule)] = true);
        Ok(Ok(solution))
    }
}
