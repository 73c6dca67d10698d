//! Makes values, and hands each one that has no unknown to the kernel.

use kernel::trusted::{Constructor, Fault, Role, Term, Terms};

use super::{MOST_FIELDS, Node, NodeId, Store, Undo, Value};
use crate::deeper;

impl Store {
    /// Has the kernel make a term.
    #[inline]
    pub fn intern<T>(&mut self, make: impl FnOnce(&mut Terms) -> Result<T, Fault>) -> Option<T> {
        let made = make(self.proof.terms_mut());
        self.is_out_of_terms |= matches!(made, Err(Fault::TooManyTerms));
        made.ok()
    }

    pub fn int(&mut self, number: i64) -> Option<Value> {
        self.intern(|terms| terms.int(number)).map(Value::Ground)
    }

    /// `None` if there is no such term, as for a variable of a negative level.
    pub fn make(
        &mut self,
        head: Constructor,
        parts: &[Value],
        hint: Option<Term>,
    ) -> Option<Value> {
        let first = self.children.len();
        let mut is_ground = true;
        for &part in parts {
            let part = self.walk(part);
            is_ground &= matches!(part, Value::Ground(_));
            self.children.push(part);
        }
        if is_ground {
            let term = self.ground_term(head, first, parts.len(), hint);
            self.children.truncate(first);
            return term.map(Value::Ground);
        }
        debug_assert!(self.role(head) != Role::Bound, "an index is always known");
        self.work += 2;
        self.nodes.push(Node {
            head,
            count: parts.len() as u8,
            first: first as u32,
            hint,
            ground: None,
        });
        Some(Value::Node(NodeId(self.nodes.len() as u32 - 1)))
    }

    /// The kernel's term for `head` with these entries of `children`, if they are all ground.
    fn ground_term(
        &mut self,
        head: Constructor,
        first: usize,
        count: usize,
        hint: Option<Term>,
    ) -> Option<Term> {
        let ground = |position: usize| match self.walk(self.children[first + position]) {
            Value::Ground(term) => Some(term),
            _ => None,
        };
        if count == 0 {
            return self.intern(|terms| terms.make(head, &[], hint));
        }
        let mut parts = [ground(0)?; MOST_FIELDS];
        for (position, part) in parts.iter_mut().enumerate().take(count).skip(1) {
            *part = ground(position)?;
        }
        self.intern(|terms| terms.make(head, &parts[..count], hint))
    }

    /// Walks a value, and turns each part of it that has no unknown left into a term of the kernel.
    #[inline]
    pub fn settle(&mut self, value: Value) -> Value {
        match self.walk(value) {
            Value::Node(id) => deeper(|| self.settle_node(id)),
            other => other,
        }
    }

    fn settle_node(&mut self, id: NodeId) -> Value {
        let node = &self.nodes[id.0 as usize];
        let (head, hint) = (node.head, node.hint);
        let (first, count) = (node.first as usize, usize::from(node.count));
        if !self.spend(1) {
            return Value::Node(id);
        }
        for position in first..first + count {
            self.settle(self.children[position]);
        }
        let Some(term) = self.ground_term(head, first, count, hint) else {
            return Value::Node(id);
        };
        self.nodes[id.0 as usize].ground = Some(term);
        self.trail.push(Undo::Ground(id));
        Value::Ground(term)
    }

    pub fn ground(&mut self, value: Value) -> Option<Term> {
        match self.settle(value) {
            Value::Ground(term) => Some(term),
            _ => None,
        }
    }
}
