//! Terms with unknowns in them, and a trail by which every change is undone.
//!
//! A term without unknowns is a term of the kernel, so it is compared in constant time and goes into
//! the certificate as it is. Only the path down to an unknown is kept here.

mod apply;
mod conditions;
mod frozen;
mod guesses;
mod making;
mod opening;
mod renaming;
mod unify;

use std::sync::Arc;

use certs::Proof;
use kernel::trusted::{Constructor, Role, Sort, Term, Terms};

pub use conditions::{Constraint, Relation, Wait};
pub use frozen::{Detail, Frozen};
pub use guesses::Guess;
pub use renaming::{Number, Renaming};

use crate::Theory;

pub const MOST_FIELDS: usize = 16;
/// The work that a new term of the kernel counts as, since it is never freed.
const TERM_COST: u64 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnknownId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Ground(Term),
    Node(NodeId),
    Unknown(UnknownId),
}

/// The variables that a term may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reach {
    /// Its loose indices are below this.
    pub binders: u32,
    /// For each namespace, its levels are below this.
    pub scope: [u32; 2],
}

impl Reach {
    pub const ANY: Self = Self::under(u32::MAX);

    pub const fn under(binders: u32) -> Self {
        Self {
            binders,
            scope: [u32::MAX; 2],
        }
    }

    fn meet(self, other: Self) -> Self {
        Self {
            binders: self.binders.min(other.binders),
            scope: [0, 1].map(|space| self.scope[space].min(other.scope[space])),
        }
    }
}

struct Node {
    head: Constructor,
    count: u8,
    first: u32,
    hint: Option<Term>,
    /// What it is, once its unknowns are all bound.
    ground: Option<Term>,
}

struct Unknown {
    value: Option<Value>,
    sort: Sort,
    reach: Reach,
    /// The newest entry of `Store::watches` that waits for it.
    watch: Option<u32>,
}

struct Watch {
    constraint: u32,
    earlier: Option<u32>,
}

enum Undo {
    Bind(UnknownId),
    Ground(NodeId),
    Reach(UnknownId, Reach),
    Watch(UnknownId),
    Wake(u32, Wait),
}

/// A state to come back to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    nodes: u32,
    children: u32,
    pub unknowns: u32,
    constraints: u32,
    watches: u32,
    trail: u32,
    waiting: [u32; Wait::KINDS],
}

pub struct Store {
    pub theory: Arc<Theory>,
    pub proof: Proof,
    nodes: Vec<Node>,
    children: Vec<Value>,
    unknowns: Vec<Unknown>,
    /// Each with what it waits for, until it is woken.
    constraints: Vec<(Constraint, Option<Wait>)>,
    watches: Vec<Watch>,
    trail: Vec<Undo>,
    /// How many constraints wait, by kind.
    waiting: [u32; Wait::KINDS],
    woken: Vec<Constraint>,
    /// Those that any constraint has used.
    renamings: Vec<Arc<Renaming>>,
    /// The variables of the clause that is being applied, and the name of its binder.
    slots: Vec<Option<Value>>,
    hint: Option<Term>,
    work: u64,
    /// Past this much work every operation fails, so a failure then proves nothing.
    pub most_work: u64,
    pub is_out_of_terms: bool,
}

impl Store {
    pub fn new(theory: Arc<Theory>, proof: Proof) -> Self {
        Self {
            theory,
            proof,
            nodes: Vec::new(),
            children: Vec::new(),
            unknowns: Vec::new(),
            constraints: Vec::new(),
            watches: Vec::new(),
            trail: Vec::new(),
            waiting: Default::default(),
            woken: Vec::new(),
            renamings: Vec::new(),
            slots: Vec::new(),
            hint: None,
            work: 0,
            most_work: u64::MAX,
            is_out_of_terms: false,
        }
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        self.proof.terms()
    }

    /// Grows with both the time and the memory that were used.
    #[inline]
    pub fn work(&self) -> u64 {
        self.work + TERM_COST * self.terms().count() as u64
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.work() > self.most_work || self.is_out_of_terms
    }

    /// Tells whether the work may go on.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        !self.is_spent()
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len() as u32,
            children: self.children.len() as u32,
            unknowns: self.unknowns.len() as u32,
            constraints: self.constraints.len() as u32,
            watches: self.watches.len() as u32,
            trail: self.trail.len() as u32,
            waiting: self.waiting,
        }
    }

    /// Hides the constraints of a search that is paused, until an earlier mark is restored.
    pub fn start_apart(&mut self) -> Mark {
        self.waiting = Default::default();
        self.woken.clear();
        self.mark()
    }

    pub fn undo(&mut self, mark: Mark) {
        for undo in self.trail.drain(mark.trail as usize..).rev() {
            match undo {
                Undo::Bind(id) => self.unknowns[id.0 as usize].value = None,
                Undo::Ground(id) => self.nodes[id.0 as usize].ground = None,
                Undo::Reach(id, reach) => self.unknowns[id.0 as usize].reach = reach,
                Undo::Watch(id) => {
                    let watch = &mut self.unknowns[id.0 as usize].watch;
                    *watch = watch.and_then(|newest| self.watches[newest as usize].earlier);
                }
                Undo::Wake(id, wait) => self.constraints[id as usize].1 = Some(wait),
            }
        }
        self.nodes.truncate(mark.nodes as usize);
        self.children.truncate(mark.children as usize);
        self.unknowns.truncate(mark.unknowns as usize);
        self.constraints.truncate(mark.constraints as usize);
        self.watches.truncate(mark.watches as usize);
        self.waiting = mark.waiting;
        self.woken.clear();
    }

    pub fn new_unknown(&mut self, sort: Sort, reach: Reach) -> Value {
        self.unknowns.push(Unknown {
            value: None,
            sort,
            reach: self.reach_in(sort, reach),
            watch: None,
        });
        Value::Unknown(UnknownId(self.unknowns.len() as u32 - 1))
    }

    /// Leaves out what makes no difference to a term of this sort, so that equal goals look equal.
    fn reach_in(&self, sort: Sort, reach: Reach) -> Reach {
        let facts = self.theory.sort(sort);
        let scope = |space: usize| match facts.holds_free[space] {
            true => reach.scope[space],
            false => u32::MAX,
        };
        Reach {
            binders: if facts.holds_bound { reach.binders } else { 0 },
            scope: [scope(0), scope(1)],
        }
    }

    pub fn unknown_count(&self) -> u32 {
        self.unknowns.len() as u32
    }

    #[inline]
    fn unknown(&self, id: UnknownId) -> &Unknown {
        &self.unknowns[id.0 as usize]
    }

    /// What a value stands for, as far as its top.
    #[inline]
    pub fn walk(&self, mut value: Value) -> Value {
        loop {
            match value {
                Value::Unknown(id) => match self.unknown(id).value {
                    Some(bound) => value = bound,
                    None => return value,
                },
                Value::Node(id) => {
                    return self.nodes[id.0 as usize]
                        .ground
                        .map_or(value, Value::Ground);
                }
                Value::Ground(_) => return value,
            }
        }
    }

    /// The constructor of a value that was walked.
    #[inline]
    pub fn head(&self, value: Value) -> Option<Constructor> {
        match value {
            Value::Ground(term) => Some(self.terms().head(term)),
            Value::Node(id) => Some(self.nodes[id.0 as usize].head),
            Value::Unknown(_) => None,
        }
    }

    #[inline]
    pub fn arity(&self, value: Value) -> usize {
        match value {
            Value::Ground(term) => self.terms().children(term).len(),
            Value::Node(id) => self.nodes[id.0 as usize].count.into(),
            Value::Unknown(_) => 0,
        }
    }

    #[inline]
    pub fn child(&self, value: Value, position: usize) -> Value {
        match value {
            Value::Ground(term) => Value::Ground(self.terms().children(term)[position]),
            Value::Node(id) => self.children[self.nodes[id.0 as usize].first as usize + position],
            Value::Unknown(_) => value,
        }
    }

    pub fn hint(&self, value: Value) -> Option<Term> {
        match value {
            Value::Ground(term) => self.terms().hint(term),
            Value::Node(id) => self.nodes[id.0 as usize].hint,
            Value::Unknown(_) => None,
        }
    }

    pub fn sort(&self, value: Value) -> Sort {
        let head = match value {
            Value::Unknown(id) => return self.unknown(id).sort,
            Value::Ground(term) => self.terms().head(term),
            Value::Node(id) => self.nodes[id.0 as usize].head,
        };
        self.theory.signature().constructors[head].sort
    }

    #[inline]
    pub fn role(&self, head: Constructor) -> Role {
        self.theory.signature().constructors[head].role
    }

    #[inline]
    fn binders(&self, head: Constructor, field: usize) -> u32 {
        self.theory.signature().constructors[head].fields[field]
            .binders
            .len() as u32
    }

    pub fn as_int(&self, value: Value) -> Option<i64> {
        match self.walk(value) {
            Value::Ground(term) => self.terms().as_int(term),
            _ => None,
        }
    }
}
