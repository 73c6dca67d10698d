//! Measuring and cutting contexts, however long they are.

use super::{Role, Term, Terms};

impl Terms {
    /// Chooses a new context's jump pointer. They are skew-binary: any prefix is logarithmically far.
    pub(super) fn link(&mut self, context: Term, previous: Term) -> Term {
        let (near, far) = (self.jump(previous), self.jump(self.jump(previous)));
        let [length, to_near, to_far] =
            [previous, near, far].map(|context| self.length(context) as usize);
        if length == 0 || self.spine.get(length - 1) == Some(&previous) {
            self.spine.truncate(length);
            self.spine.push(context);
        }
        if length - to_near == to_near - to_far {
            far
        } else {
            previous
        }
    }

    fn jump(&self, context: Term) -> Term {
        if self.length(context) > 0 {
            self.nodes[context.index()].inline[2]
        } else {
            context
        }
    }

    /// The number of entries in a context.
    pub fn length(&self, context: Term) -> u32 {
        let node = &self.nodes[context.index()];
        if node.role == Role::Extend {
            node.number
        } else {
            0
        }
    }

    /// The first `length` entries of a context, if it has that many.
    pub fn prefix(&self, mut context: Term, length: u32) -> Option<Term> {
        while self.length(context) > length {
            if length > 0 && self.spine.get(self.length(context) as usize - 1) == Some(&context) {
                return Some(self.spine[length as usize - 1]);
            }
            let jump = self.jump(context);
            context = if self.length(jump) >= length {
                jump
            } else {
                self.children(context)[0]
            };
        }
        (self.length(context) == length).then_some(context)
    }
}
