//! Opening and closing binders, over the shared graph and without recursion.

use hashbrown::HashMap;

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

struct Frame {
    term: Term,
    depth: u32,
    first_result: usize,
    visits_before: u32,
}

#[derive(Default)]
pub(super) struct Scratch {
    frames: Vec<Frame>,
    results: Vec<Term>,
    remembered: HashMap<(Term, u32, Edit), Term>,
    /// By term. It spares the others a cache miss in `remembered`.
    has_result: Vec<bool>,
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
        match self.nodes[variable.index()].role {
            Role::Free(namespace)
                if self.scope(term, namespace) <= self.scope(variable, namespace) =>
            {
                self.rewrite(term, index, Edit::Close(variable, namespace))
                    .map(Some)
            }
            _ => Ok(None),
        }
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
        let mut frames = std::mem::take(&mut self.scratch.frames);
        let mut results = std::mem::take(&mut self.scratch.results);
        let (mut frame, mut visits) = (
            Frame {
                term: root,
                depth: index,
                first_result: 0,
                visits_before: 0,
            },
            0,
        );
        loop {
            let (head, position) = (self.head(frame.term), results.len() - frame.first_result);
            if let Some(&child) = self.children(frame.term).get(position) {
                let depth = frame.depth
                    + self.signature.constructors[head].fields[position]
                        .binders
                        .len() as u32;
                match self.without_descending(child, depth, edit)? {
                    Some(result) => results.push(result),
                    None => {
                        let inner = Frame {
                            term: child,
                            depth,
                            first_result: results.len(),
                            visits_before: visits,
                        };
                        frames.push(std::mem::replace(&mut frame, inner));
                    }
                }
                continue;
            }
            let result =
                self.intern(head, &results[frame.first_result..], self.hint(frame.term))?;
            results.truncate(frame.first_result);
            visits += 1;
            if visits - frame.visits_before >= WORTH_REMEMBERING {
                self.scratch
                    .remembered
                    .insert((frame.term, frame.depth, edit), result);
                self.scratch.has_result.resize(self.nodes.len(), false);
                self.scratch.has_result[frame.term.index()] = true;
                visits = frame.visits_before + 1;
            }
            let Some(outer) = frames.pop() else {
                (self.scratch.frames, self.scratch.results) = (frames, results);
                return Ok(result);
            };
            results.push(result);
            frame = outer;
        }
    }

    /// The result for a term that the edit leaves alone, that is the variable, or that is remembered.
    #[inline(always)]
    fn without_descending(
        &mut self,
        term: Term,
        depth: u32,
        edit: Edit,
    ) -> Result<Option<Term>, Fault> {
        match (edit, self.nodes[term.index()].role) {
            (Edit::Open(_), _) if self.loose(term) <= depth => Ok(Some(term)),
            (Edit::Close(variable, space), _)
                if self.scope(term, space) < self.scope(variable, space) =>
            {
                Ok(Some(term))
            }
            (Edit::Open(value), Role::Bound) => self
                .expect_sort(self.sort(value), term)
                .map(|()| Some(value)),
            (Edit::Close(variable, _), Role::Free(_)) => {
                let bound = self.signature.sorts[self.sort(term)]
                    .bound_variable
                    .filter(|_| term == variable);
                let index = self.int(depth.into())?;
                self.intern(
                    bound.ok_or(Fault::Term {
                        expected: variable,
                        found: term,
                    })?,
                    &[index],
                    None,
                )
                .map(Some)
            }
            _ if self.scratch.has_result.get(term.index()) != Some(&true) => Ok(None),
            _ => Ok(self.scratch.remembered.get(&(term, depth, edit)).copied()),
        }
    }
}
