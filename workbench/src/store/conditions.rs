//! Side conditions. One that cannot be decided yet waits for the unknowns that it needs.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use kernel::trusted::{Primitive, Role};

use super::renaming::Rename;
use super::{Reach, Store, Undo, UnknownId, Value, Watch};
use crate::clause::Opening;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Primitive(Primitive),
    /// Between a body, a value and the result.
    Open(Opening),
    /// Between a term and the same with its variables renumbered.
    Rename(Rename),
    /// Of the level of a free variable.
    LevelBelow(u32),
}

impl Hash for Relation {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::mem::discriminant(self).hash(hasher);
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub relation: Relation,
    /// The last one is repeated if there are fewer.
    pub arguments: [Value; 3],
}

impl Constraint {
    pub fn new(relation: Relation, arguments: &[Value]) -> Self {
        let padded = |position: usize| arguments[position.min(arguments.len() - 1)];
        Self {
            relation,
            arguments: std::array::from_fn(padded),
        }
    }
}

/// What a constraint waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// One of a few possibilities, which can all be tried.
    Choice,
    /// The length of a context.
    Context,
    /// A term or a literal.
    Term,
    /// Either side of an opening with a fresh variable. Any body will do.
    Body,
}

impl Wait {
    pub const KINDS: usize = 4;
}

/// How far a context is known.
pub(super) struct Spine {
    pub entries: u32,
    /// What comes before those entries, unless it is known to be empty.
    pub rest: Option<UnknownId>,
}

impl Store {
    /// Works off the constraints that were posted or woken. Tells whether they can all still hold.
    pub fn propagate(&mut self) -> bool {
        while let Some(constraint) = self.woken.pop() {
            if !self.attempt(constraint) {
                return false;
            }
        }
        true
    }

    pub fn waiting(&self, wait: Wait) -> u32 {
        self.waiting[wait as usize]
    }

    pub fn all_waiting(&self) -> u32 {
        self.waiting.iter().sum()
    }

    /// The newest constraint that waits in this way.
    pub fn find_waiting(&mut self, wait: Wait) -> Option<Constraint> {
        if self.waiting(wait) == 0 {
            return None;
        }
        let position = self.constraints.iter().rposition(|it| it.1 == Some(wait))?;
        self.spend((self.constraints.len() - position) / 8);
        Some(self.constraints[position].0)
    }

    /// The newest opening that waits for its body, and whose result has a known top.
    pub fn find_opening(&self) -> Option<Constraint> {
        let waiting = self
            .constraints
            .iter()
            .rev()
            .filter(|it| it.1 == Some(Wait::Term));
        let is_it = |constraint: &Constraint| {
            matches!(constraint.relation, Relation::Open(opening) if !opening.is_fresh)
                && self.head(self.walk(constraint.arguments[2])).is_some()
        };
        waiting
            .take(self.waiting(Wait::Term) as usize)
            .map(|it| it.0)
            .find(is_it)
    }

    /// The constraints that wait for an unknown.
    pub(super) fn watchers(&self, id: UnknownId) -> impl Iterator<Item = Constraint> {
        let earlier = |&watch: &u32| self.watches[watch as usize].earlier;
        std::iter::successors(self.unknown(id).watch, earlier).filter_map(|watch| {
            let position = self.watches[watch as usize].constraint;
            let (constraint, wait) = self.constraints[position as usize];
            wait.map(|_| constraint)
        })
    }

    /// Puts a constraint aside until one of `on` is bound.
    pub(super) fn suspend(&mut self, constraint: Constraint, wait: Wait, on: &[Value]) -> bool {
        for &value in on {
            if let Value::Unknown(id) = self.walk(value) {
                let newest = Some(self.watches.len() as u32);
                self.watches.push(Watch {
                    constraint: self.constraints.len() as u32,
                    earlier: std::mem::replace(&mut self.unknowns[id.0 as usize].watch, newest),
                });
                self.trail.push(Undo::Watch(id));
            }
        }
        self.constraints.push((constraint, Some(wait)));
        self.waiting[wait as usize] += 1;
        self.spend(5)
    }

    pub(super) fn attempt(&mut self, constraint: Constraint) -> bool {
        use Primitive::*;
        let [first, second, _] = constraint.arguments;
        match constraint.relation {
            _ if !self.spend(1) => false,
            Relation::Open(opening) => self.open(opening, constraint.arguments),
            Relation::Rename(rename) => self.rename(rename, [first, second]),
            Relation::LevelBelow(limit) => match self.as_int(first) {
                Some(level) => (0..i64::from(limit)).contains(&level),
                None => limit > 0 && self.suspend(constraint, Wait::Choice, &[first]),
            },
            Relation::Primitive(Lookup | Cut | Length | Scoped) => self.about_a_context(constraint),
            Relation::Primitive(Prefix) => self.prefix(constraint),
            Relation::Primitive(Independent) => self.confine(first, Reach::under(0), None),
            Relation::Primitive(test @ (Less | AtMost | Distinct)) => {
                match (self.order(first, second), test) {
                    (None, _) => self.suspend(constraint, Wait::Term, &[first, second]),
                    (Some(order), Less) => order.is_lt(),
                    (Some(order), AtMost) => order.is_le(),
                    (Some(order), _) => order.is_ne(),
                }
            }
            Relation::Primitive(operation) => self.arithmetic(operation, constraint),
        }
    }

    fn order(&self, left: Value, right: Value) -> Option<Ordering> {
        let key = |term| (self.terms().as_int(term), self.terms().as_text(term));
        match (self.walk(left), self.walk(right)) {
            (Value::Ground(left), Value::Ground(right)) => Some(key(left).cmp(&key(right))),
            (left, right) => (left == right).then_some(Ordering::Equal),
        }
    }

    /// Any two of the three numbers give the other, unless a factor is 0.
    fn arithmetic(&mut self, operation: Primitive, constraint: Constraint) -> bool {
        use Primitive::{Add, Multiply, Subtract};
        let [left, right, result] = constraint.arguments;
        let quotient = |product: i64, factor: i64| {
            product
                .checked_div(factor)
                .filter(|it| it * factor == product)
        };
        let (missing, number) = match (operation, constraint.arguments.map(|it| self.as_int(it))) {
            (Add, [Some(m), Some(n), _]) => (result, m.checked_add(n)),
            (Add, [Some(m), _, Some(k)]) => (right, k.checked_sub(m)),
            (Add, [_, Some(n), Some(k)]) => (left, k.checked_sub(n)),
            (Subtract, [Some(m), Some(n), _]) => (result, m.checked_sub(n)),
            (Subtract, [Some(m), _, Some(k)]) => (right, m.checked_sub(k)),
            (Subtract, [_, Some(n), Some(k)]) => (left, k.checked_add(n)),
            (Multiply, [Some(m), Some(n), _]) => (result, m.checked_mul(n)),
            (Multiply, [Some(0), ..] | [_, Some(0), _]) => (result, Some(0)),
            (Multiply, [Some(m), _, Some(k)]) => (right, quotient(k, m)),
            (Multiply, [_, Some(n), Some(k)]) => (left, quotient(k, n)),
            _ => return self.suspend(constraint, Wait::Term, &constraint.arguments),
        };
        number.is_some_and(|number| self.unify_with_int(missing, number))
    }

    fn unify_with_int(&mut self, value: Value, number: i64) -> bool {
        self.int(number)
            .is_some_and(|number| self.unify(value, number))
    }

    pub(super) fn spine(&mut self, mut context: Value) -> Spine {
        let mut entries = 0;
        loop {
            context = self.walk(context);
            let (more, rest) = match (context, self.head(context)) {
                (Value::Ground(term), _) => (self.terms().length(term), None),
                (Value::Unknown(id), _) => (0, Some(id)),
                (_, Some(head)) if self.role(head) == Role::Extend => {
                    self.work += 1;
                    (entries, context) = (entries + 1, self.child(context, 0));
                    continue;
                }
                _ => (0, None),
            };
            return Spine {
                entries: entries + more,
                rest,
            };
        }
    }

    /// The first `length` of a context's `entries`.
    pub(super) fn cut(&self, mut context: Value, entries: u32, length: u32) -> Option<Value> {
        for _ in 0..entries.checked_sub(length)? {
            context = match self.walk(context) {
                Value::Ground(term) => return self.terms().prefix(term, length).map(Value::Ground),
                node => self.child(node, 0),
            };
        }
        Some(self.walk(context))
    }

    fn about_a_context(&mut self, constraint: Constraint) -> bool {
        let [context, second, output] = constraint.arguments;
        let is = |primitive| constraint.relation == Relation::Primitive(primitive);
        let Spine { entries, rest } = self.spine(context);
        if let Some(rest) = rest {
            self.learn_from_cuts(constraint, rest);
            let is_too_long = |length: i64| is(Primitive::Length) && length < entries.into();
            return !self.as_int(second).is_some_and(is_too_long)
                && self.suspend(constraint, Wait::Context, &[Value::Unknown(rest)]);
        }
        if is(Primitive::Length) {
            return self.unify_with_int(second, entries.into());
        }
        if is(Primitive::Scoped) {
            let mut reach = Reach::ANY;
            if let Some(declared) = self.theory.signature().sorts[self.sort(context)].context {
                reach.scope[declared.namespace as usize] = entries;
            }
            let term = self.settle(second);
            return self.confine(term, reach, None);
        }
        let Some(level) = self.as_int(second) else {
            return entries > 0 && self.suspend(constraint, Wait::Choice, &[second]);
        };
        let length = u32::try_from(level).ok().and_then(|it| it.checked_add(1));
        match length.and_then(|length| self.cut(context, entries, length)) {
            Some(prefix) if is(Primitive::Cut) => self.unify(output, prefix),
            Some(prefix) => self.unify(output, self.child(prefix, 1)),
            None => false,
        }
    }

    /// A context that is unknown may have a known cut. That gives the level, and answers a lookup there.
    fn learn_from_cuts(&mut self, constraint: Constraint, rest: UnknownId) {
        let [cut, lookup] = [Primitive::Cut, Primitive::Lookup].map(Relation::Primitive);
        let [_, level, output] = constraint.arguments;
        if constraint.relation == cut
            && let Spine {
                entries,
                rest: None,
            } = self.spine(output)
            && let (Some(one), Some(length)) = (self.int(1), self.int(entries.into()))
        {
            let add = Relation::Primitive(Primitive::Add);
            self.woken.push(Constraint::new(add, &[level, one, length]));
        }
        let place = |it: &Constraint| [0, 1].map(|at| self.walk(it.arguments[at]));
        let others = self
            .watchers(rest)
            .filter(|it| place(it) == place(&constraint));
        let pairs = others.flat_map(|other| [(constraint, other), (other, constraint)]);
        let pairs = pairs.filter(|(one, other)| one.relation == cut && other.relation == lookup);
        let learned = |(cut, entry): (Constraint, Constraint)| {
            Constraint::new(lookup, &[cut.arguments[2], level, entry.arguments[2]])
        };
        let learned: Vec<Constraint> = pairs.map(learned).collect();
        self.woken.extend(learned);
    }

    fn prefix(&mut self, constraint: Constraint) -> bool {
        let [shorter, longer, _] = constraint.arguments;
        let (short, long) = (self.spine(shorter), self.spine(longer));
        match (short.rest, long.rest) {
            _ if self.walk(shorter) == self.walk(longer) => true,
            (_, Some(rest)) => self.suspend(constraint, Wait::Context, &[Value::Unknown(rest)]),
            (Some(rest), None) => self.suspend(constraint, Wait::Choice, &[Value::Unknown(rest)]),
            (None, None) => self
                .cut(longer, long.entries, short.entries)
                .is_some_and(|prefix| self.unify(shorter, prefix)),
        }
    }
}
