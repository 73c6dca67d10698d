//! Opening and closing binders, over the shared graph and without recursion.

use hashbrown::HashMap;

use super::fault::push;
use super::{Fault, Namespace, Role, Term, Terms};

/// A result is remembered once it took this many visits. A shared term is so never walked as a
/// tree, and the many small ones cost no table entry.
const WORTH_REMEMBERING: u32 = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Edit {
    /// Put this locally closed term in place of the outermost loose index.
    Open(Term),
    /// Put an index in place of this variable, which has the highest level in its namespace.
    Close(Term, Namespace),
}

/// A term whose children are being rewritten.
struct Frame {
    term: Term,
    /// The index that the variable has here.
    index: u32,
    /// Where its rewritten children start in `Rewrites::results`.
    first_result: usize,
    /// How many terms were visited for it. One that is now remembered counts as one.
    visits: u32,
}

#[derive(Default)]
pub(super) struct Rewrites {
    /// The two stacks of `rewrite`, kept between calls to spare their allocation.
    frames: Vec<Frame>,
    results: Vec<Term>,
    remembered: HashMap<(Term, u32, Edit), Term>,
}

impl Terms {
    /// `body` with `value` for the bound variable `index`, the outermost that `body` may use.
    pub fn open(&mut self, body: Term, index: u32, value: Term) -> Result<Term, Fault> {
        self.expect_closed(value, 0)?;
        self.expect_closed(body, index + 1)?;
        self.rewrite(body, index, Edit::Open(value))
    }

    /// The inverse of `open`: the body that gives `term` when opened with `variable`, and that uses
    /// only variables of lower levels. `None` if `term` uses a variable of a higher level.
    pub fn close(&mut self, term: Term, index: u32, variable: Term) -> Result<Option<Term>, Fault> {
        self.expect_closed(term, index)?;
        let Role::Free(namespace) = self.role(variable) else {
            return Ok(None);
        };
        if self.scope(term, namespace) > self.scope(variable, namespace) {
            return Ok(None);
        }
        let body = self.rewrite(term, index, Edit::Close(variable, namespace))?;
        Ok(Some(body))
    }

    pub(super) fn expect_closed(&self, term: Term, binders: u32) -> Result<(), Fault> {
        if self.loose(term) <= binders {
            Ok(())
        } else {
            Err(Fault::Unbound(term))
        }
    }

    fn rewrite(&mut self, root: Term, index: u32, edit: Edit) -> Result<Term, Fault> {
        if let Some(result) = self.without_descending(root, index, edit)? {
            return Ok(result);
        }
        let mut frames = std::mem::take(&mut self.rewrites.frames);
        let mut results = std::mem::take(&mut self.rewrites.results);
        let enter = |term, index, first_result| Frame {
            term,
            index,
            first_result,
            visits: 1,
        };
        let mut frame = enter(root, index, 0);
        loop {
            let head = self.head(frame.term);
            let done = &results[frame.first_result..];
            if let Some(&child) = self.children(frame.term).get(done.len()) {
                let field = &self.signature.constructors[head].fields[done.len()];
                let index = frame.index + field.binders.len() as u32;
                if let Some(result) = self.without_descending(child, index, edit)? {
                    push(&mut results, result)?;
                } else {
                    push(&mut frames, frame)?;
                    frame = enter(child, index, results.len());
                }
                continue;
            }
            let result = self.intern(head, done, self.hint(frame.term))?;
            results.truncate(frame.first_result);
            if frame.visits >= WORTH_REMEMBERING {
                let key = (frame.term, frame.index, edit);
                let remembered = &mut self.rewrites.remembered;
                remembered.try_reserve(1).or(Err(Fault::OutOfMemory))?;
                remembered.insert(key, result);
                frame.visits = 1;
            }
            let Some(mut outer) = frames.pop() else {
                self.rewrites.frames = frames;
                self.rewrites.results = results;
                return Ok(result);
            };
            push(&mut results, result)?;
            outer.visits += frame.visits;
            frame = outer;
        }
    }

    /// The result for a term that the edit leaves alone, that is the variable, or that is remembered.
    #[inline(always)]
    fn without_descending(
        &mut self,
        term: Term,
        index: u32,
        edit: Edit,
    ) -> Result<Option<Term>, Fault> {
        let is_left_alone = match edit {
            Edit::Open(_) => self.loose(term) <= index,
            Edit::Close(variable, space) => self.scope(term, space) < self.scope(variable, space),
        };
        if is_left_alone {
            return Ok(Some(term));
        }
        match (edit, self.role(term)) {
            (Edit::Open(value), Role::Bound) => {
                self.expect_sort(self.sort(value), term)?;
                Ok(Some(value))
            }
            (Edit::Close(variable, _), Role::Free(_)) => {
                self.bound_for(variable, term, index).map(Some)
            }
            _ => Ok(self.rewrites.remembered.get(&(term, index, edit)).copied()),
        }
    }

    /// The bound variable that replaces `found`, a free variable at the level of `expected`.
    fn bound_for(&mut self, expected: Term, found: Term, index: u32) -> Result<Term, Fault> {
        let index = self.int(index.into())?;
        match self.signature.sorts[self.sort(found)].bound_variable {
            Some(head) if found == expected => self.intern(head, &[index], None),
            _ => Err(Fault::Term { expected, found }),
        }
    }
}
