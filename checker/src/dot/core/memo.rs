//! Remembers what was found in a context.
//!
//! Nothing is forgotten: an item may stay within its budget only by what earlier items found.

use std::hash::Hash;

use certs::TermMap;

use super::Context;

pub struct Memo<K, V>(TermMap<V, K>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(TermMap::default())
    }
}

impl<K: Eq + Hash, V> Memo<K, V> {
    pub fn get(&mut self, Context(context): Context, key: K) -> Option<&mut V> {
        self.0.near(context).get_mut(&(context, key))
    }

    /// Gives what was there before.
    pub fn insert(&mut self, Context(context): Context, key: K, value: V) -> Option<V> {
        self.0.near(context).insert((context, key), value)
    }

    pub fn remove(&mut self, Context(context): Context, key: K) {
        self.0.near(context).remove(&(context, key));
    }
}
