//! Measuring and cutting contexts, however long they are.

use super::fault::reserve;
use super::terms::Content;
use super::{Fault, Term, Terms};

/// Where a context stands among its prefixes.
#[derive(Clone, Copy)]
pub(super) struct Link {
    length: u32,
    /// A prefix to skip to. The distances are skew-binary, so any prefix is logarithmically far.
    jump: Term,
}

impl Terms {
    /// The link of a new `context` that extends `previous`.
    pub(super) fn link(&mut self, context: Term, previous: Term) -> Result<Link, Fault> {
        reserve(&mut self.spine, 1)?;
        let before = self.link_of(previous);
        let near = self.link_of(before.jump);
        let far = self.link_of(near.jump);
        if before.length == 0 || self.is_on_spine(previous) {
            self.spine.truncate(before.length as usize);
            self.spine.push(context);
        }
        let are_even = before.length - near.length == near.length - far.length;
        Ok(Link {
            length: before.length + 1,
            jump: if are_even { near.jump } else { previous },
        })
    }

    /// An empty context jumps to itself.
    fn link_of(&self, context: Term) -> Link {
        match self.nodes[context.index()].content {
            Content::Context { link, .. } => link,
            _ => Link {
                length: 0,
                jump: context,
            },
        }
    }

    fn is_on_spine(&self, context: Term) -> bool {
        self.spine.get(self.length(context) as usize - 1) == Some(&context)
    }

    /// The number of entries in a context.
    pub fn length(&self, context: Term) -> u32 {
        self.link_of(context).length
    }

    /// The first `length` entries of a context, if it has that many.
    pub fn prefix(&self, mut context: Term, length: u32) -> Option<Term> {
        while self.length(context) > length {
            if length > 0 && self.is_on_spine(context) {
                return Some(self.spine[length as usize - 1]);
            }
            let jump = self.link_of(context).jump;
            context = if self.length(jump) >= length {
                jump
            } else {
                self.children(context)[0]
            };
        }
        (self.length(context) == length).then_some(context)
    }
}
