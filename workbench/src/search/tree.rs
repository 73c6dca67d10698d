//! A derivation that is being built from its root, and its way into the certificate.

use std::ops::Range;

use certs::{Refused, Step};
use kernel::trusted::{Judgment, RuleId, Term, Theorem};

use crate::Theory;
use crate::clause::Clause;
use crate::store::{Store, Value};

/// The premises of one frame that are derived.
#[derive(Clone, Copy, Debug, Default)]
pub struct Done(u64);

impl Done {
    pub fn has(self, premise: usize) -> bool {
        self.0 >> premise & 1 == 1
    }

    pub fn with(self, premise: usize) -> Self {
        Self(self.0 | 1 << premise)
    }
}

/// A frame, and how far it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub frame: u32,
    pub done: Done,
}

/// A premise that is to be derived, and where to go on after it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    pub place: Place,
    pub premise: u8,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// The first frame, whose premises are what was asked.
    Root,
    Rule(RuleId),
    Proved(Theorem),
}

pub struct Frame<Note> {
    pub source: Source,
    pub call: Call,
    /// Where the values of its clause's arguments start in [`Tree::values`].
    first_value: u32,
    hint: Option<Term>,
    pub note: Note,
}

/// A frame comes after the one whose premise it derives.
pub struct Tree<'q, Note> {
    pub theory: &'q Theory,
    root: &'q Clause,
    pub frames: Vec<Frame<Note>>,
    pub values: Vec<Value>,
}

impl<'q, Note> Tree<'q, Note> {
    /// `None` if the root's conclusion cannot have these arguments.
    pub fn new(
        store: &mut Store,
        theory: &'q Theory,
        root: &'q Clause,
        arguments: &[Value],
        note: Note,
    ) -> Option<Self> {
        let mut values = Vec::with_capacity(64);
        values.extend(arguments);
        store.apply(root, &mut values, 0).then_some(())?;
        let mut frames = Vec::with_capacity(16);
        frames.push(Frame {
            source: Source::Root,
            call: Call::default(),
            first_value: arguments.len() as u32,
            hint: None,
            note,
        });
        Some(Self {
            theory,
            root,
            frames,
            values,
        })
    }

    #[inline]
    pub fn frame(&self, frame: u32) -> &Frame<Note> {
        &self.frames[frame as usize]
    }

    #[inline]
    pub fn clause(&self, frame: u32) -> &'q Clause {
        match self.frame(frame).source {
            Source::Rule(rule) => &self.theory.rule(rule).clause,
            Source::Root | Source::Proved(_) => self.root,
        }
    }

    /// The values of the arguments of a frame's clause, and maybe more.
    #[inline]
    pub fn values_of(&self, frame: u32) -> &[Value] {
        &self.values[self.frame(frame).first_value as usize..]
    }

    /// The judgment of a premise, and where its arguments are in [`Tree::values`].
    #[inline]
    pub fn goal(&self, call: Call) -> (Judgment, Range<usize>) {
        let first = self.frame(call.place.frame).first_value as usize;
        let goal = &self.clause(call.place.frame).premises[usize::from(call.premise)];
        (
            goal.judgment,
            first + goal.arguments.start..first + goal.arguments.end,
        )
    }

    /// Adds a frame for the rule, if it applies. If not, the store is to be undone.
    pub fn enter(
        &mut self,
        store: &mut Store,
        call: Call,
        rule: RuleId,
        note: Note,
    ) -> Option<u32> {
        let (first_value, (_, goal)) = (self.values.len() as u32, self.goal(call));
        let clause = &self.theory.rule(rule).clause;
        store
            .apply(clause, &mut self.values, goal.start)
            .then_some(())?;
        self.frames.push(Frame {
            source: Source::Rule(rule),
            call,
            first_value,
            hint: store.binder_name(),
            note,
        });
        Some(self.frames.len() as u32 - 1)
    }

    pub fn cite(&mut self, call: Call, theorem: Theorem, note: Note) {
        self.frames.push(Frame {
            source: Source::Proved(theorem),
            call,
            first_value: 0,
            hint: None,
            note,
        });
    }

    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.frames.iter().filter_map(|frame| match frame.source {
            Source::Rule(rule) => Some(rule),
            Source::Root | Source::Proved(_) => None,
        })
    }

    /// Has the kernel check each step of a finished tree. Gives the theorems for the root's premises.
    pub fn certify(&self, store: &mut Store) -> Result<Vec<Theorem>, Refused> {
        let mut first_premise = Vec::with_capacity(self.frames.len());
        let mut count = 0;
        for frame in 0..self.frames.len() as u32 {
            first_premise.push(count);
            count += self.clause(frame).premises.len();
        }
        let (mut theorems, mut cited, mut given) = (vec![None; count], Vec::new(), Vec::new());
        for (position, frame) in self.frames.iter().enumerate().rev() {
            let clause = self.clause(position as u32);
            let premises = &theorems[first_premise[position]..][..clause.premises.len()];
            cited.clear();
            cited.extend(premises.iter().flatten());
            let theorem = match frame.source {
                Source::Root => break,
                Source::Proved(theorem) => theorem,
                Source::Rule(rule) => {
                    given.clear();
                    let values = &self.values_of(position as u32)[..clause.given];
                    given.extend(values.iter().filter_map(|&value| store.ground(value)));
                    if store.is_out_of_terms {
                        return Err(Refused::TooManyTerms(store.terms().count()));
                    }
                    let (cited, given) = (&cited[..], &given[..]);
                    store.proof.step(Step { rule, cited, given }, frame.hint)?
                }
            };
            let parent = first_premise[frame.call.place.frame as usize];
            theorems[parent + usize::from(frame.call.premise)] = Some(theorem);
        }
        Ok(cited)
    }
}

/// How much is known of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Readiness {
    /// Nothing but its contexts.
    Open,
    Partial,
    /// The top of its subject.
    Directed,
}

pub fn readiness(store: &Store, judgment: Judgment, arguments: &[Value]) -> Readiness {
    let definition = store.theory.judgment(judgment);
    let is_known = |position: usize| !matches!(store.walk(arguments[position]), Value::Unknown(_));
    if arguments.is_empty() || is_known(definition.subject) {
        Readiness::Directed
    } else if definition.plain.iter().any(|&position| is_known(position)) {
        Readiness::Partial
    } else {
        Readiness::Open
    }
}

/// The premise to derive next: the first of those that are most ready.
#[inline]
pub fn next_premise(
    store: &Store,
    clause: &Clause,
    values: &[Value],
    done: Done,
) -> Option<(usize, Readiness)> {
    let mut best = None;
    for (premise, goal) in clause.premises.iter().enumerate() {
        if done.has(premise) {
            continue;
        }
        match readiness(store, goal.judgment, &values[goal.arguments.clone()]) {
            Readiness::Directed => return Some((premise, Readiness::Directed)),
            own if best.is_none_or(|(_, other)| own > other) => best = Some((premise, own)),
            _ => {}
        }
    }
    best
}

/// The rules whose conclusions agree with the tops of the arguments.
#[inline]
pub fn candidates<'s>(
    store: &'s Store,
    judgment: Judgment,
    arguments: &'s [Value],
) -> impl DoubleEndedIterator<Item = RuleId> + 's {
    let definition = store.theory.judgment(judgment);
    let top = move |position: usize| store.head(store.walk(*arguments.get(position)?));
    let agrees = move |&(position, head): &(usize, _)| {
        position == definition.subject || top(position).is_none_or(|found| found == head)
    };
    let fits = move |&rule: &RuleId| store.theory.rule(rule).heads.iter().all(agrees);
    let rules = definition.rules_for(top(definition.subject));
    rules.iter().copied().filter(fits)
}
