//! `(open body value)`, where any of the body, the value and the result may be unknown.
//!
//! The opening is pushed through what is known of the body, and waits at each unknown. If the value
//! is a fresh variable, the result determines the body too, so it is also pushed through the result.

use kernel::trusted::{Constructor, Role};

use super::{Constraint, MOST_FIELDS, Reach, Relation, Store, UnknownId, Value, Wait};
use crate::clause::Opening;
use crate::deeper;

const LONGEST_SEARCH: usize = 1000;

impl Store {
    pub(super) fn open(&mut self, opening: Opening, [body, value, result]: [Value; 3]) -> bool {
        let constraint = Constraint::new(Relation::Open(opening), &[body, value, result]);
        let (body, value) = (self.settle(body), self.settle(value));
        if opening.is_fresh {
            let Some(scope) = self.below(value) else {
                let level = self.child(value, 0);
                return self.suspend(constraint, Wait::Term, &[level]);
            };
            if !self.confine(body, scope, None) {
                return false;
            }
        }
        match body {
            Value::Unknown(id) => self.open_unknown(opening, id, value, result),
            _ => self
                .opened(opening, body, value)
                .is_some_and(|opened| self.unify(opened, result)),
        }
    }

    /// What may be used by a body for which `variable` is fresh, once its level is known.
    fn below(&self, variable: Value) -> Option<Reach> {
        let Role::Free(namespace) = self.role(self.head(variable)?) else {
            return None;
        };
        let mut reach = Reach::ANY;
        reach.scope[namespace as usize] = self.as_int(self.child(variable, 0))?.try_into().ok()?;
        Some(reach)
    }

    /// The result of an opening. It has a new unknown for each one that may hold the variable.
    fn opened(&mut self, opening: Opening, body: Value, value: Value) -> Option<Value> {
        let body = self.walk(body);
        match (body, value) {
            (Value::Ground(term), _) if self.terms().loose(term) <= opening.index => Some(body),
            (Value::Ground(term), Value::Ground(value)) => self
                .intern(|terms| terms.open(term, opening.index, value))
                .map(Value::Ground),
            (Value::Unknown(id), _) if !self.may_hold(opening, id, value) => self
                .confine(body, Reach::under(opening.index), None)
                .then_some(body),
            (Value::Unknown(_), _) => {
                let result = self.new_unknown(self.sort(body), Reach::under(opening.index));
                self.post_opening(opening, [body, value, result]);
                Some(result)
            }
            _ if !self.spend(1) => None,
            _ => deeper(|| self.opened_parts(opening, body, value)),
        }
    }

    fn opened_parts(&mut self, opening: Opening, body: Value, value: Value) -> Option<Value> {
        let head = self.head(body)?;
        match self.role(head) {
            Role::Bound if self.as_int(self.child(body, 0))? < opening.index.into() => {
                return Some(body);
            }
            Role::Bound => {
                let is_opened = self.as_int(self.child(body, 0))? == i64::from(opening.index);
                return (is_opened && self.sort(body) == self.sort(value)).then_some(value);
            }
            Role::Extend | Role::Free(_) => return Some(body),
            Role::Plain | Role::Literal => {}
        }
        let (mut parts, count) = ([body; MOST_FIELDS], self.arity(body));
        for (field, part) in parts.iter_mut().enumerate().take(count) {
            let inside = self.inside(opening, head, field);
            *part = self.opened(inside, self.child(body, field), value)?;
        }
        self.make(head, &parts[..count], self.hint(body))
    }

    fn inside(&self, opening: Opening, head: Constructor, field: usize) -> Opening {
        Opening {
            index: opening.index + self.binders(head, field),
            ..opening
        }
    }

    fn post_opening(&mut self, opening: Opening, arguments: [Value; 3]) {
        self.woken
            .push(Constraint::new(Relation::Open(opening), &arguments));
    }

    fn may_hold(&self, opening: Opening, body: UnknownId, value: Value) -> bool {
        let body = self.unknown(body);
        body.reach.binders > opening.index
            && self.theory.sort(body.sort).inner[usize::from(self.sort(value))]
    }

    /// Whether a body may use the bound variable `index`. A long search says yes.
    pub fn may_use(&self, body: Value, index: u32) -> bool {
        let mut pending = vec![(body, index)];
        for _ in 0..LONGEST_SEARCH {
            let Some((value, index)) = pending.pop() else {
                return false;
            };
            let value = self.walk(value);
            match (value, self.head(value)) {
                (Value::Ground(term), _) if self.terms().loose(term) <= index => {}
                (Value::Ground(term), _) if self.terms().loose(term) == index + 1 => return true,
                (Value::Unknown(id), _) if self.unknown(id).reach.binders > index => return true,
                (_, Some(head)) => pending.extend(
                    (0..self.arity(value))
                        .map(|it| (self.child(value, it), index + self.binders(head, it))),
                ),
                (_, None) => {}
            }
        }
        true
    }

    fn open_unknown(
        &mut self,
        opening: Opening,
        id: UnknownId,
        value: Value,
        result: Value,
    ) -> bool {
        let (body, result) = (Value::Unknown(id), self.settle(result));
        if !self.may_hold(opening, id, value) || opening.is_fresh && body == result {
            return self.confine(body, Reach::under(opening.index), None)
                && self.unify(body, result);
        }
        if let Some([_, _, known]) = self.same_opening(opening, id, 0, value) {
            return self.unify(result, known);
        }
        let constraint = Constraint::new(Relation::Open(opening), &[body, value, result]);
        match (result, value) {
            _ if !opening.is_fresh => self.suspend(constraint, Wait::Term, &[body]),
            (Value::Ground(term), Value::Ground(variable)) => self
                .intern(|terms| terms.close(term, opening.index, variable))
                .flatten()
                .is_some_and(|closed| self.bind(id, Value::Ground(closed))),
            (Value::Unknown(other), _) => match self.same_opening(opening, other, 2, value) {
                Some([known, ..]) => self.unify(body, known),
                None => self.suspend(constraint, Wait::Body, &[body, result]),
            },
            _ => match self.head(result).map(|head| self.role(head)) {
                Some(Role::Free(_)) => {
                    self.suspend(constraint, Wait::Term, &[body, self.child(result, 0)])
                }
                _ => self.imitate(opening, body, value, result),
            },
        }
    }

    /// The arguments of a waiting opening with the same value, whose argument at `position` is `id`.
    fn same_opening(
        &self,
        opening: Opening,
        id: UnknownId,
        position: usize,
        value: Value,
    ) -> Option<[Value; 3]> {
        let is_same = |other: &Constraint| {
            other.relation == Relation::Open(opening)
                && self.walk(other.arguments[position]) == Value::Unknown(id)
                && self.walk(other.arguments[1]) == value
        };
        self.watchers(id).find(is_same).map(|other| other.arguments)
    }

    /// Gives an unknown body the top of the result, so that the variable can only be further down.
    pub(super) fn imitate(
        &mut self,
        opening: Opening,
        body: Value,
        value: Value,
        result: Value,
    ) -> bool {
        let result = self.walk(result);
        let Some(head) = self.head(result).filter(|&it| self.role(it) == Role::Plain) else {
            return self.unify(body, result);
        };
        let (mut parts, count) = ([body; MOST_FIELDS], self.arity(result));
        for (field, part) in parts.iter_mut().enumerate().take(count) {
            let (inside, found) = (self.inside(opening, head, field), self.child(result, field));
            *part = self.new_unknown(self.sort(found), Reach::under(inside.index + 1));
            self.post_opening(inside, [*part, value, found]);
        }
        self.make(head, &parts[..count], self.hint(result))
            .is_some_and(|top| self.unify(body, top))
    }
}
