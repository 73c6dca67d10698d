//! Unification, which also keeps each unknown within the variables that it may use.

use kernel::trusted::{Namespace, Role, Term};

use super::{Constraint, Reach, Relation, Store, Undo, UnknownId, Value};
use crate::deeper;

impl Store {
    /// The constraints that this wakes are left for [`Store::propagate`].
    pub fn unify(&mut self, left: Value, right: Value) -> bool {
        match (self.walk(left), self.walk(right)) {
            (left, right) if left == right => true,
            (Value::Ground(_), Value::Ground(_)) => false,
            // The newer one is bound, so that chains of unknowns stay short.
            (Value::Unknown(one), Value::Unknown(other)) if one.0 < other.0 => {
                self.bind(other, Value::Unknown(one))
            }
            (Value::Unknown(id), value) | (value, Value::Unknown(id)) => self.bind(id, value),
            (left, right) => {
                let unify_child = |store: &mut Self, position| {
                    store.unify(store.child(left, position), store.child(right, position))
                };
                self.head(left) == self.head(right)
                    && self.spend(1)
                    && deeper(|| (0..self.arity(left)).all(|position| unify_child(self, position)))
            }
        }
    }

    pub(super) fn bind(&mut self, id: UnknownId, value: Value) -> bool {
        let value = self.settle(value);
        if !self.confine(value, self.unknown(id).reach, Some(id)) {
            return false;
        }
        self.unknowns[id.0 as usize].value = Some(value);
        self.trail.push(Undo::Bind(id));
        let mut watch = self.unknown(id).watch;
        while let Some(position) = watch {
            let constraint = self.watches[position as usize].constraint;
            watch = self.watches[position as usize].earlier;
            let (woken, wait) = &mut self.constraints[constraint as usize];
            if let Some(wait) = wait.take() {
                self.waiting[wait as usize] -= 1;
                self.woken.push(*woken);
                self.trail.push(Undo::Wake(constraint, wait));
            }
        }
        true
    }

    /// Makes sure that `value` stays within `reach`, and that it does not hold the unknown `outside`.
    pub fn confine(&mut self, value: Value, reach: Reach, outside: Option<UnknownId>) -> bool {
        match self.walk(value) {
            Value::Ground(term) => self.is_within(term, reach),
            Value::Unknown(id) => {
                let unknown = self.unknown(id);
                let before = unknown.reach;
                let after = self.reach_in(unknown.sort, before.meet(reach));
                if after != before {
                    self.unknowns[id.0 as usize].reach = after;
                    self.trail.push(Undo::Reach(id, before));
                }
                Some(id) != outside
            }
            node => self.spend(1) && deeper(|| self.confine_node(node, reach, outside)),
        }
    }

    pub(super) fn is_within(&self, term: Term, reach: Reach) -> bool {
        let terms = self.terms();
        terms.loose(term) <= reach.binders
            && terms.scope(term, Namespace::Concrete) <= reach.scope[0]
            && terms.scope(term, Namespace::Abstract) <= reach.scope[1]
    }

    fn confine_node(&mut self, node: Value, reach: Reach, outside: Option<UnknownId>) -> bool {
        let Some(head) = self.head(node) else {
            return false;
        };
        let reach = match self.role(head) {
            // A context binds the variables of its entries.
            Role::Extend => Reach::under(0),
            Role::Free(namespace) if reach.scope[namespace as usize] != u32::MAX => {
                let below = Relation::LevelBelow(reach.scope[namespace as usize]);
                self.woken
                    .push(Constraint::new(below, &[self.child(node, 0)]));
                return true;
            }
            _ => reach,
        };
        (0..self.arity(node)).all(|field| {
            let binders = reach.binders.saturating_add(self.binders(head, field));
            self.confine(self.child(node, field), Reach { binders, ..reach }, outside)
        })
    }
}
