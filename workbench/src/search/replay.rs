//! Turns an answer of the tables into a tree. One without unknowns is certified once, and cited.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use kernel::trusted::{Judgment, RuleId, Theorem};

use super::completion::{Completion, Extent, complete};
use super::tables::{AnswerId, Tables};
use super::tree::{Call, Place, Tree};
use crate::Theory;
use crate::clause::{Clause, Pattern};
use crate::store::{Store, Value};

pub struct Replay<'t, 'q> {
    theory: &'q Theory,
    tables: &'t Tables<'q>,
    proved: HashMap<AnswerId, Theorem>,
    /// The rules of the answers that were certified.
    pub rules: Vec<RuleId>,
}

impl<'t, 'q> Replay<'t, 'q> {
    pub fn new(theory: &'q Theory, tables: &'t Tables<'q>) -> Self {
        Self {
            theory,
            tables,
            proved: HashMap::new(),
            rules: Vec::new(),
        }
    }

    /// Each premise of an answer's rule, with the answer that it used.
    fn premises(&self, answer: AnswerId) -> impl Iterator<Item = (usize, AnswerId)> + use<'t, 'q> {
        let tables = self.tables;
        let last = tables.answers[answer].attempt.last;
        std::iter::successors(last, |&(consumer, _)| {
            tables.consumers[consumer].attempt.last
        })
        .map(|(consumer, answer)| (tables.consumers[consumer].premise, answer))
    }

    /// The tree for an answer of the root. It fails if a constraint that the tables dropped cannot hold.
    pub fn tree(
        &mut self,
        store: &mut Store,
        answer: AnswerId,
        arguments: &[Value],
    ) -> Option<Tree<'q, ()>> {
        let (mut needed, mut pending) = (BTreeSet::new(), vec![answer]);
        while let Some(answer) = pending.pop() {
            let premises = self.premises(answer).map(|(_, premise)| premise);
            pending.extend(premises.filter(|&premise| needed.insert(premise)));
        }
        // An answer is newer than those that it used.
        for answer in needed {
            if self.tables.answers[answer].arguments.is_ground() {
                let mark = store.mark();
                let theorem = self.certify(store, answer);
                store.undo(mark);
                self.proved.insert(answer, theorem?);
            }
        }
        self.agree(store, answer, arguments)?;
        let mut tree = Tree::new(store, self.theory, self.tables.clause(None), arguments, ())?;
        let premises = self
            .premises(answer)
            .map(|(premise, used)| (call(0, premise), used));
        self.grow(store, &mut tree, premises.collect())?;
        Some(tree)
    }

    fn certify(&mut self, store: &mut Store, answer: AnswerId) -> Option<Theorem> {
        let (mark, mut arguments) = (store.mark(), Vec::new());
        let own = &self.tables.answers[answer];
        store.thaw(&own.arguments, &mut arguments)?;
        let root = clause_for(self.tables.tables[own.attempt.table].judgment?, &arguments);
        let mut tree = Tree::new(store, self.theory, &root, &[], ())?;
        self.grow(store, &mut tree, vec![(call(0, 0), answer)])?;
        (complete(store, Extent::Unknowns(mark), None) == Completion::Done).then_some(())?;
        self.rules.extend(tree.rules());
        tree.certify(store).ok()?.pop()
    }

    fn grow(
        &self,
        store: &mut Store,
        tree: &mut Tree<()>,
        mut pending: Vec<(Call, AnswerId)>,
    ) -> Option<()> {
        while let Some((goal, answer)) = pending.pop() {
            self.agree(store, answer, &tree.values[tree.goal(goal).1])?;
            if let Some(&theorem) = self.proved.get(&answer) {
                tree.cite(goal, theorem, ());
                continue;
            }
            let frame = tree.enter(store, goal, self.tables.answers[answer].attempt.rule?, ())?;
            pending.extend(
                self.premises(answer)
                    .map(|(at, used)| (call(frame, at), used)),
            );
        }
        Some(())
    }

    fn agree(&self, store: &mut Store, answer: AnswerId, arguments: &[Value]) -> Option<()> {
        let mut found = Vec::new();
        store.thaw(&self.tables.answers[answer].arguments, &mut found)?;
        let agrees = arguments
            .iter()
            .zip(found)
            .all(|(&own, found)| store.unify(own, found));
        (agrees && store.propagate()).then_some(())
    }
}

fn call(frame: u32, premise: usize) -> Call {
    Call {
        place: Place {
            frame,
            ..Place::default()
        },
        premise: premise as u8,
    }
}

/// The clause whose one premise is this goal, which has no unknowns.
fn clause_for(judgment: Judgment, arguments: &[Value]) -> Clause {
    let pattern = |value: &Value| match *value {
        Value::Ground(term) => Some(Pattern::Ground(term)),
        _ => None,
    };
    let mut clause = Clause::default();
    clause.add_premise(
        judgment,
        &Vec::from_iter(arguments.iter().filter_map(pattern)),
    );
    clause
}
