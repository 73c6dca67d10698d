//! Remembers what was found in a context.

use std::hash::Hash;

use certs::TermMap;
use hashbrown::HashMap;
use kernel::trusted::{Term, Terms};

use super::Context;

/// So many recent findings stay in the processor's cache.
const MOST_RECENT: usize = 1024;

/// Most contexts belong to one item, and what was found in them is of no use to the next.
pub struct Memo<K, V> {
    lasting: TermMap<V, K>,
    /// For the contexts that were made since the last tidying.
    recent: HashMap<(Term, K), V>,
    /// The index of the first term that was.
    first_recent: usize,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            lasting: TermMap::default(),
            recent: HashMap::new(),
            first_recent: 0,
        }
    }
}

impl<K: Eq + Hash, V> Memo<K, V> {
    #[inline]
    fn table(&mut self, context: Term) -> &mut HashMap<(Term, K), V> {
        if context.index() < self.first_recent {
            self.lasting.near(context)
        } else {
            &mut self.recent
        }
    }

    pub fn get(&mut self, Context(context): Context, key: K) -> Option<&mut V> {
        self.table(context).get_mut(&(context, key))
    }

    /// Gives what was there before.
    pub fn insert(&mut self, Context(context): Context, key: K, value: V) -> Option<V> {
        self.table(context).insert((context, key), value)
    }

    pub fn remove(&mut self, Context(context): Context, key: K) {
        self.table(context).remove(&(context, key));
    }

    /// If there are many recent findings, keeps only those in a prefix of the file's context.
    pub fn tidy(&mut self, terms: &Terms, Context(file): Context) {
        if self.recent.len() < MOST_RECENT {
            return;
        }
        for ((context, key), value) in self.recent.drain() {
            if terms.prefix(file, terms.length(context)) == Some(context) {
                self.lasting.near(context).insert((context, key), value);
            }
        }
        self.recent.shrink_to(2 * MOST_RECENT);
        self.first_recent = terms.count();
    }
}
