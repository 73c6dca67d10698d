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

/// The store's work that a derivation may take: at first, and for each step that stands.
const FIRST_WORK: u64 = 1200;
const WORK_PER_FRAME: u64 = 120;
const MOST_FRAMES: usize = 600;
const OUTLINES_OFFERED: usize = 2;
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
    let store = &mut searcher.store;
    let tree = Tree::new(store, theory, root, arguments, Noted::default());
    let tree = tree.and_then(|tree| {
        let generator = Generator {
            machine: Machine::new(tree),
            keyed: Vec::with_capacity(16),
            frames_before: 0,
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
    /// How many frames the earlier premises of the root took.
    frames_before: usize,
    keyed: Vec<(f32, RuleId, Size)>,
}

impl<'q> Generator<'_, 'q> {
    fn run(mut self) -> Option<Tree<'q, Noted<Size>>> {
        let start = self.store.work();
        loop {
            let frames = self.machine.tree.frames.len().min(MOST_FRAMES) as u64;
            self.store.most_work = start + FIRST_WORK + WORK_PER_FRAME * frames;
            if !self.guess() {
                match self.choose_premise() {
                    Some(premise) if self.offer_outlines(premise) => {}
                    Some(premise) => self.call(premise),
                    None if self.machine.place.frame == 0 => break,
                    None => {
                        self.machine.leave(self.store);
                        continue;
                    }
                }
            }
            let most_failures = MOST_FAILURES + 3 * self.machine.tree.frames.len() as u64;
            let is_huge = self.machine.tree.frames.len() > MOST_FRAMES;
            if is_huge || self.machine.failed > most_failures || !self.machine.advance(self.store) {
                return None;
            }
        }
        self.store.most_work += FIRST_WORK;
        let (theory, dice) = (self.machine.tree.theory, self.dice);
        let mut order = |guesses: &mut Vec<Guess>, made| dice.shuffle(theory, guesses, made);
        let completion = complete(
            self.store,
            Extent::Unknowns(Mark::default()),
            Some(&mut order),
        );
        (completion == Completion::Done).then_some(self.machine.tree)
    }

    /// Offers the ways to settle a context, a variable or a body, if a constraint waits for one.
    fn guess(&mut self) -> bool {
        let mut waits = [Wait::Choice, Wait::Context].into_iter();
        let waiting = waits.find_map(|wait| self.store.find_waiting(wait));
        let Some(constraint) = waiting.or_else(|| self.store.find_opening()) else {
            return false;
        };
        let (machine, mut guesses) = (&mut self.machine, Vec::new());
        self.store.guesses_for(constraint, &mut guesses);
        self.dice.rng.shuffle(&mut guesses);
        // A context more often goes on than ends, and so does a body.
        let is_longer = |guess: &Guess| match *guess {
            Guess::Head(_, head) => self.store.role(head) == Role::Extend,
            other => matches!(other, Guess::Imitate(..)),
        };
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
            Readiness::Open => self.dice.rng.u8(..3) == 0,
        };
        if place.frame == 0 {
            self.frames_before = tree.frames.len();
        }
        let is_between_premises = place.frame == 0 && self.machine.tree.frames.len() > 1;
        if is_between_premises && self.store.waiting(Wait::Term) == 0 {
            self.machine.keep_points(0);
        }
        let best = if dares && !place.done.has(other) {
            other
        } else {
            best
        };
        if place.frame == 0 || readiness == Readiness::Directed {
            return Some(best);
        }
        // Of two premises about one unknown, the one with fewer rules is the harder to meet by chance.
        let tree = &self.machine.tree;
        let definition = |premise: usize| tree.theory.judgment(clause.premises[premise].judgment);
        let subject = |premise: usize| {
            let arguments =
                &tree.values_of(place.frame)[clause.premises[premise].arguments.clone()];
            arguments
                .get(definition(premise).subject)
                .map(|&it| self.store.walk(it))
        };
        let rivals = (0..clause.premises.len())
            .filter(|&it| !place.done.has(it) && subject(it) == subject(best));
        rivals.min_by_key(|&it| (definition(it).rules.len(), it != best))
    }

    /// That of the frame in hand. Once its premise of the root has grown large, all that is left is small.
    fn size(&self) -> Size {
        let grown = self
            .machine
            .tree
            .frames
            .len()
            .saturating_sub(self.frames_before);
        match self.machine.place.frame {
            0 => self.size,
            _ if grown as Size > self.size * 3 / 2 + 2 => self.machine.note().min(0),
            _ => self.machine.note(),
        }
    }

    /// Now and then gives an unknown subject the outline of a pattern that some rule looks for. Typing
    /// rules alone would seldom make a redex, or a term that is nearly one.
    fn offer_outlines(&mut self, premise: usize) -> bool {
        let (call, size) = (self.machine.call(premise), self.size());
        let machine = &mut self.machine;
        let (theory, (judgment, arguments)) = (machine.tree.theory, machine.tree.goal(call));
        let subject = machine.tree.values[arguments].get(theory.judgment(judgment).subject);
        let Some(subject @ Value::Unknown(id)) = subject.map(|&it| self.store.walk(it)) else {
            return false;
        };
        let outlines = &theory.sort(self.store.sort(subject)).outlines;
        if outlines.is_empty() || size < 1 || !self.dice.wants_an_outline() {
            return false;
        }
        let (first, rng) = (machine.alternatives.len(), &mut self.dice.rng);
        machine
            .alternatives
            .push(Alternative::Guess(Guess::Equal(subject, subject)));
        for _ in 0..OUTLINES_OFFERED {
            let (rule, pattern) = outlines[rng.usize(..outlines.len())];
            let outline = Guess::Outline(id, rule, pattern, rng.u32(..) | rng.u32(..) | 1);
            machine.alternatives.push(Alternative::Guess(outline));
        }
        machine.offer(self.store, call, first, false);
        true
    }

    fn call(&mut self, premise: usize) {
        let call = self.machine.call(premise);
        let (judgment, arguments) = self.machine.tree.goal(call);
        let size = self.size();
        let arguments = &self.machine.tree.values[arguments];
        let has_subject = readiness(self.store, judgment, arguments) == Readiness::Directed;
        // The premises of a rule share its size.
        let is_shared = size > 0 && call.place.frame > 0;
        let size = match self.machine.tree.clause(call.place.frame).premises.len() {
            2.. if is_shared => (size as f32 * (0.2 + 0.8 * self.dice.rng.f32()) + 0.5) as Size,
            _ => size,
        };
        self.keyed.clear();
        self.keyed
            .extend(candidates(self.store, judgment, arguments).map(|rule| (0.0, rule, size)));
        let theory = self.machine.tree.theory;
        let has_choice = self
            .keyed
            .iter()
            .filter(|it| !theory.rule(it.1).is_circular)
            .count()
            > 1;
        let is_unknown = |&(position, _): &(usize, _)| {
            matches!(self.store.walk(arguments[position]), Value::Unknown(_))
        };
        self.keyed.retain_mut(|(key, rule, size)| {
            // A rule that is chosen to make up any argument uses size, though the subject is known.
            let is_led =
                has_subject && !(has_choice && theory.rule(*rule).heads.iter().any(is_unknown));
            let Some((weight, left)) = weigh(theory, judgment, *rule, *size, is_led) else {
                return false;
            };
            (*key, *size) = (self.dice.key(weight * self.dice.weight(*rule)), left);
            true
        });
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
    is_led: bool,
) -> Option<(f32, Size)> {
    let compiled = theory.rule(rule);
    let premises = compiled.clause.premises.iter();
    let branches = premises.filter(|it| it.judgment == judgment).count() as i32;
    // Few rules lead to a variable, but a term without any shows little.
    let looks_up = |it: &Condition| matches!(it, Condition::Primitive(Primitive::Lookup, _));
    let subject = theory.judgment(judgment).subject;
    // An axiom that asks nothing of the other arguments, as for an error of every type, always fits.
    let fits_all =
        compiled.clause.premises.is_empty() && compiled.heads.iter().all(|it| it.0 == subject);
    let base = match compiled.clause.conditions.iter().any(looks_up) {
        true => 4.0,
        false if fits_all => 0.1,
        false => 1.0,
    };
    match size {
        _ if compiled.is_circular && size < LEAST_SIZE_FOR_CIRCLES => None,
        _ if compiled.is_circular && is_led => Some((0.3, size / 2 - 1)),
        _ if is_led => Some((1.0, size - Size::from(size > 1))),
        ..LEAST_SIZE => None,
        LEAST_SIZE..=0 => Some((
            base * 0.03f32.powi(branches.min(3) * (2 - size).min(4) / 2),
            size - 1,
        )),
        _ if branches == 0 => Some((base / size as f32, size - 1)),
        _ => Some((base, size - 1)),
    }
}
