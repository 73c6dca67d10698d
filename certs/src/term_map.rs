//! A table by term, for keys that are mostly new terms.

use std::hash::Hash;

use hashbrown::HashMap;
use kernel::trusted::Term;

/// So many terms in a row share a part of the table.
const TERMS_PER_PART: usize = 1 << 13;

/// The part for the newest terms is small, and so stays in the processor's cache.
/// A key is a term and, if a term has several values, a `Detail`.
pub struct TermMap<V, Detail = ()> {
    parts: Vec<HashMap<(Term, Detail), V>>,
}

impl<V, Detail> Default for TermMap<V, Detail> {
    fn default() -> Self {
        Self { parts: Vec::new() }
    }
}

impl<V, Detail: Eq + Hash> TermMap<V, Detail> {
    /// The part that holds this term's entries.
    pub fn near(&mut self, term: Term) -> &mut HashMap<(Term, Detail), V> {
        let part = term.index() / TERMS_PER_PART;
        if self.parts.len() <= part {
            self.parts.resize_with(part + 1, HashMap::new);
        }
        &mut self.parts[part]
    }
}

impl<V> TermMap<V> {
    pub fn get(&self, term: Term) -> Option<&V> {
        self.parts
            .get(term.index() / TERMS_PER_PART)?
            .get(&(term, ()))
    }

    /// The term's value, which is `value` if it had none.
    pub fn get_or_insert(&mut self, term: Term, value: V) -> &mut V {
        self.near(term).entry((term, ())).or_insert(value)
    }
}
