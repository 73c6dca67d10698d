//! The depth-first search. It takes linear time on syntax-directed rules.
//!
//! It drops a goal that looks like one of its ancestors. It may so miss a derivation, and then it
//! refutes nothing and leaves the goal to the tables.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use super::machine::{Alternative, Machine, Noted};
use super::tree::{Call, Tree, candidates, next_premise};
use crate::Theory;
use crate::clause::Clause;
use crate::store::{Store, Value, Wait};

/// What a frame knows of the goals above it.
#[derive(Clone, Copy, Default)]
pub struct Lineage {
    /// A hash of its own goal, in which all unknown arguments look alike.
    signature: u64,
    /// That of the last ancestor whose depth is a power of two, by which any cycle is found.
    checkpoint: u64,
    depth: u32,
    /// How far the derivation had come with it, not counting detours.
    progress: i32,
    /// It is a use of a circular rule, or stands under one.
    is_detour: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Every premise is derived. Running on looks for another derivation.
    Found,
    Paused,
    Ended,
}

pub struct Descent<'q> {
    pub machine: Machine<'q, Lineage>,
    hasher: DefaultHashBuilder,
    must_backtrack: bool,
    pub is_exhaustive: bool,
    calls: u64,
    finished: u64,
    /// The most progress at which a goal was called, and the number of that call.
    pub furthest: (i32, u64),
    /// The number of a call at which to pause, and then that call.
    pub breakpoint: u64,
    pub stopped_at: Option<Call>,
}

impl<'q> Descent<'q> {
    pub fn new(
        store: &mut Store,
        theory: &'q Theory,
        root: &'q Clause,
        arguments: &[Value],
    ) -> Option<Self> {
        let tree = Tree::new(store, theory, root, arguments, Noted::default())?;
        Some(Self {
            machine: Machine::new(tree),
            hasher: DefaultHashBuilder::default(),
            must_backtrack: false,
            is_exhaustive: true,
            calls: 0,
            finished: 0,
            furthest: (i32::MIN, 0),
            breakpoint: 0,
            stopped_at: None,
        })
    }

    /// Whether it finishes goals, and has hardly needed to go back.
    pub fn is_straight(&self) -> bool {
        let live = self.machine.tree.frames.len() as u64;
        self.is_exhaustive && self.machine.tried <= 4 * live + 100 && live <= 8 * self.finished
    }

    /// Runs until the store has done this much work.
    pub fn run(&mut self, store: &mut Store, until: u64) -> Status {
        while store.work() < until && self.stopped_at.is_none() {
            if std::mem::take(&mut self.must_backtrack) && !self.machine.advance(store) {
                return Status::Ended;
            }
            let machine = &mut self.machine;
            if let Some(constraint) = store.find_waiting(Wait::Choice) {
                let (first, mut guesses) = (machine.alternatives.len(), Vec::new());
                store.guesses_for(constraint, &mut guesses);
                machine
                    .alternatives
                    .extend(guesses.into_iter().rev().map(Alternative::Guess));
                machine.offer(store, machine.call(0), first, false);
                self.must_backtrack = true;
                continue;
            }
            let (tree, place) = (&machine.tree, machine.place);
            let values = tree.values_of(place.frame);
            match next_premise(store, tree.clause(place.frame), values, place.done) {
                Some((premise, _)) => self.call(store, self.machine.call(premise)),
                None if place.frame > 0 => {
                    self.finished += 1;
                    machine.leave(store);
                }
                None => {
                    self.must_backtrack = true;
                    return Status::Found;
                }
            }
        }
        Status::Paused
    }

    fn call(&mut self, store: &mut Store, call: Call) {
        self.must_backtrack = true;
        let machine = &mut self.machine;
        let is_ground = machine.settle(store, call);
        let (judgment, arguments) = machine.tree.goal(call);
        let arguments = &machine.tree.values[arguments];
        let mut signature = self.hasher.hash_one(judgment);
        for &argument in arguments {
            signature = match store.walk(argument) {
                Value::Unknown(_) => self.hasher.hash_one(signature),
                known => self.hasher.hash_one((signature, known)),
            };
        }
        let parent = machine.note();
        if signature == parent.signature || signature == parent.checkpoint {
            self.is_exhaustive = false;
            return;
        }
        let progress = machine
            .tree
            .frames
            .last()
            .map_or(0, |it| it.note.note.progress);
        self.calls += 1;
        if progress > self.furthest.0 && !parent.is_detour {
            self.furthest = (progress, self.calls);
        }
        if self.calls == self.breakpoint {
            self.stopped_at = Some(call);
        }
        let depth = parent.depth + 1;
        let first = machine.alternatives.len();
        for rule in candidates(store, judgment, arguments).rev() {
            let is_detour = parent.is_detour || store.theory.rule(rule).is_circular;
            let lineage = Lineage {
                is_detour,
                signature,
                checkpoint: if depth.is_power_of_two() {
                    signature
                } else {
                    parent.checkpoint
                },
                depth,
                progress: progress + i32::from(!is_detour),
            };
            machine.alternatives.push(Alternative::Rule(rule, lineage));
        }
        store.spend(2 * (machine.alternatives.len() - first));
        machine.offer(store, call, first, is_ground);
    }
}
