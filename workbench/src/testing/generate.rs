//! Makes a random derivation of a query, by running the rules with the terms unknown.

use kernel::trusted::{Judgment, Primitive, Role, RuleId};

use super::dice::Dice;
use crate::Theory;
use crate::clause::{Clause, Condition};
use crate::search::Searcher;
use crate::search::completion::{Completion, Extent, complete};
use crate::search::machine::{Alternative, Machine, Noted};
use crate::search::tree::{Readiness, Tree, candidates, next_premise, readiness};
use crate::store::{Guess, Mark, Store, Value, Wait};

const MOST_STEPS: u64 = 3000;
/// A derivation is begun anew after so many dead ends, beside a few for each step that stands.
const MOST_FAILURES: u64 = 30;
/// Below this size no goal is tried, and below the next no circular rule.
const LEAST_SIZE: i32 = -8;
const LEAST_SIZE_FOR_CIRCLES: i32 = -2;

/// About how many more rules a goal may use to make up its subject.
type Size = i32;

/// Binds every unknown. The store is left as it is, whatever the outcome.
pub fn generate<'q>(
    searcher: &mut Searcher,
    theory: &'q Theory,
    root: &'q Clause,
    arguments: &[Value],
    dice: &mut Dice,
    size: Size,
) -> Option<Tree<'q, Noted<Size>>> {
    searcher.allow(MOST_STEPS);
    let store = &mut searcher.store;
    let tree = Tree::new(store, theory, root, arguments, Noted::default());
    let tree = tree.and_then(|tree| {
        let generator = Generator {
            machine: Machine::new(tree),
            keyed: Vec::with_capacity(16),
            store,
            dice,
            size,
        };
        generator.run()
    });
    searcher.store.most_work = u64::MAX;
    tree
}

struct Generator<'g, 'q> {
    machine: Machine<'q, Size>,
    store: &'g mut Store,
    dice: &'g mut Dice,
    size: Size,
    keyed: Vec<(f32, RuleId, Size)>,
}

impl<'q> Generator<'_, 'q> {
    fn run(mut self) -> Option<Tree<'q, Noted<Size>>> {
        loop {
            if !self.guess() {
                match self.choose_premise() {
                    Some(premise) => self.call(premise),
                    None if self.machine.place.frame == 0 => break,
                    None => {
                        self.machine.leave(self.store);
                        continue;
                    }
                }
            }
            let most_failures = MOST_FAILURES + 3 * self.machine.tree.frames.len() as u64;
            if self.machine.failed > most_failures || !self.machine.advance(self.store) {
                return None;
            }
        }
        let (theory, dice) = (self.machine.tree.theory, self.dice);
        let mut order = |guesses: &mut Vec<Guess>, made| dice.shuffle(theory, guesses, made);
        let completion = complete(
            self.store,
            Extent::Unknowns(Mark::default()),
            Some(&mut order),
        );
        (completion == Completion::Done).then_some(self.machine.tree)
    }

    /// Offers the ways to settle a context or a variable, if a side condition waits for one.
    fn guess(&mut self) -> bool {
        let mut waits = [Wait::Choice, Wait::Context].into_iter();
        let Some(constraint) = waits.find_map(|wait| self.store.find_waiting(wait)) else {
            return false;
        };
        let (machine, mut guesses) = (&mut self.machine, Vec::new());
        self.store.guesses_for(constraint, &mut guesses);
        self.dice.rng.shuffle(&mut guesses);
        // A context is more often longer than empty.
        let is_longer = |guess: &Guess| matches!(*guess, Guess::Head(_, head) if self.store.role(head) == Role::Extend);
        if self.dice.rng.u8(..10) < 3 {
            guesses.sort_by_key(is_longer);
        }
        let first = machine.alternatives.len();
        machine
            .alternatives
            .extend(guesses.into_iter().map(Alternative::Guess));
        machine.offer(self.store, machine.call(0), first, false);
        true
    }

    /// The premise that is most ready, or now and then another if none has a subject yet. So a
    /// term is sometimes made to take a step, and only then to have a type.
    fn choose_premise(&mut self) -> Option<usize> {
        let (tree, place) = (&self.machine.tree, self.machine.place);
        let (clause, values) = (tree.clause(place.frame), tree.values_of(place.frame));
        let (best, readiness) = next_premise(self.store, clause, values, place.done)?;
        let other = self.dice.rng.usize(..clause.premises.len());
        let dares = match readiness {
            Readiness::Directed => false,
            Readiness::Partial => self.dice.rng.u8(..4) == 0,
            Readiness::Open => place.frame == 0 || self.dice.rng.bool(),
        };
        if place.frame == 0 && self.store.waiting(Wait::Term) == 0 {
            self.machine.keep_points(0);
        }
        Some(if dares && !place.done.has(other) {
            other
        } else {
            best
        })
    }

    fn call(&mut self, premise: usize) {
        let call = self.machine.call(premise);
        let (judgment, arguments) = self.machine.tree.goal(call);
        let size = if call.place.frame == 0 {
            self.size
        } else {
            self.machine.note()
        };
        let arguments = &self.machine.tree.values[arguments];
        let has_subject = readiness(self.store, judgment, arguments) == Readiness::Directed;
        // Premises that make up their subjects share the size.
        let is_shared = !has_subject && size > 0 && call.place.frame > 0;
        let size = match self.machine.tree.clause(call.place.frame).premises.len() {
            2.. if is_shared => (size as f32 * (0.2 + 0.8 * self.dice.rng.f32())) as Size,
            _ => size,
        };
        self.keyed.clear();
        for rule in candidates(self.store, judgment, arguments) {
            if let Some((weight, size)) =
                weigh(&self.store.theory, judgment, rule, size, has_subject)
            {
                let key = self.dice.key(weight * self.dice.weight(rule));
                self.keyed.push((key, rule, size));
            }
        }
        self.keyed
            .sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
        let is_ground = arguments
            .iter()
            .all(|&it| matches!(self.store.walk(it), Value::Ground(_)));
        let first = self.machine.alternatives.len();
        let alternatives = self
            .keyed
            .iter()
            .map(|&(_, rule, size)| Alternative::Rule(rule, size));
        self.machine.alternatives.extend(alternatives);
        self.machine.offer(self.store, call, first, is_ground);
    }
}

/// The weight of a rule for a goal of this size, and the size that is left for its premises.
fn weigh(
    theory: &Theory,
    judgment: Judgment,
    rule: RuleId,
    size: Size,
    has_subject: bool,
) -> Option<(f32, Size)> {
    let compiled = theory.rule(rule);
    let premises = compiled.clause.premises.iter();
    let branches = premises.filter(|it| it.judgment == judgment).count() as i32;
    // Few rules lead to a variable, but a term without any shows little.
    let looks_up = |it: &Condition| matches!(it, Condition::Primitive(Primitive::Lookup, _));
    let base = if compiled.clause.conditions.iter().any(looks_up) {
        4.0
    } else {
        1.0
    };
    match size {
        _ if compiled.is_circular && size < LEAST_SIZE_FOR_CIRCLES => None,
        _ if compiled.is_circular && has_subject => Some((0.15, size / 2 - 1)),
        _ if has_subject => Some((1.0, size)),
        ..LEAST_SIZE => None,
        ..=0 => Some((
            base * 0.03f32.powi(branches.min(3) * (2 - size).min(4) / 2),
            size - 1,
        )),
        _ if branches == 0 => Some((base / size as f32, size - 1)),
        _ => Some((base, size - 1)),
    }
}
