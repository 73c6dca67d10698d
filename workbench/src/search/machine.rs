//! Backtracking over a tree. What to try, and in which order, is left to the caller.

use kernel::trusted::RuleId;

use super::tree::{Call, Place, Tree};
use crate::store::{Guess, Mark, Store, Value};

#[derive(Clone, Copy)]
pub enum Alternative<Note> {
    Rule(RuleId, Note),
    Guess(Guess),
}

/// A goal without unknowns needs only one derivation, so its other alternatives are then dropped.
#[derive(Clone, Copy)]
struct Commit {
    points: u32,
    waiting: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Noted<Note> {
    pub note: Note,
    commit: Option<Commit>,
}

#[derive(Clone, Copy)]
struct ChoicePoint {
    mark: Mark,
    frames: u32,
    values: u32,
    /// Where its own start in [`Machine::alternatives`].
    first_alternative: u32,
    call: Call,
    commit: Option<Commit>,
}

pub struct Machine<'q, Note> {
    pub tree: Tree<'q, Noted<Note>>,
    pub place: Place,
    /// The last is tried first.
    pub alternatives: Vec<Alternative<Note>>,
    points: Vec<ChoicePoint>,
    /// How many alternatives were tried, and how many of them failed at once.
    pub tried: u64,
    pub failed: u64,
}

impl<'q, Note: Copy> Machine<'q, Note> {
    pub fn new(tree: Tree<'q, Noted<Note>>) -> Self {
        Self {
            tree,
            place: Place::default(),
            alternatives: Vec::with_capacity(32),
            points: Vec::with_capacity(8),
            tried: 0,
            failed: 0,
        }
    }

    pub fn note(&self) -> Note {
        self.tree.frame(self.place.frame).note.note
    }

    pub fn call(&self, premise: usize) -> Call {
        Call {
            place: self.place,
            premise: premise as u8,
        }
    }

    /// Settles the arguments of a goal, and tells whether they are all ground.
    pub fn settle(&mut self, store: &mut Store, call: Call) -> bool {
        let mut is_ground = true;
        for position in self.tree.goal(call).1 {
            is_ground &= matches!(store.settle(self.tree.values[position]), Value::Ground(_));
        }
        is_ground
    }

    /// Makes a choice point of the alternatives from `first` on.
    pub fn offer(&mut self, store: &Store, call: Call, first: usize, is_ground: bool) {
        let commit = Commit {
            points: self.points.len() as u32,
            waiting: store.all_waiting(),
        };
        if first < self.alternatives.len() {
            self.points.push(ChoicePoint {
                mark: store.mark(),
                frames: self.tree.frames.len() as u32,
                values: self.tree.values.len() as u32,
                first_alternative: first as u32,
                call,
                commit: is_ground.then_some(commit),
            });
        } else {
            self.failed += 1;
        }
    }

    /// Takes the newest alternative that applies. Tells whether there was one.
    pub fn advance(&mut self, store: &mut Store) -> bool {
        while let (Some(&point), Some(alternative)) = (self.points.last(), self.alternatives.pop())
        {
            if self.alternatives.len() == point.first_alternative as usize {
                self.points.pop();
            }
            store.undo(point.mark);
            self.tree.frames.truncate(point.frames as usize);
            self.tree.values.truncate(point.values as usize);
            self.tried += 1;
            let place = match alternative {
                Alternative::Guess(guess) => store.try_guess(guess).then_some(point.call.place),
                Alternative::Rule(rule, note) => {
                    let commit = point.commit;
                    let frame = self
                        .tree
                        .enter(store, point.call, rule, Noted { note, commit });
                    frame.map(|frame| Place {
                        frame,
                        ..Place::default()
                    })
                }
            };
            if let Some(place) = place {
                self.place = place;
                return true;
            }
            self.failed += 1;
        }
        false
    }

    /// Goes back from a frame whose premises are all derived to the one that needed it.
    pub fn leave(&mut self, store: &Store) {
        let frame = self.tree.frame(self.place.frame);
        let (Call { place, premise }, commit) = (frame.call, frame.note.commit);
        self.place = Place {
            done: place.done.with(premise.into()),
            ..place
        };
        if let Some(commit) = commit.filter(|it| it.waiting == store.all_waiting()) {
            self.keep_points(commit.points as usize);
        }
    }

    pub fn keep_points(&mut self, count: usize) {
        if let Some(point) = self.points.get(count) {
            self.alternatives.truncate(point.first_alternative as usize);
            self.points.truncate(count);
        }
    }
}
