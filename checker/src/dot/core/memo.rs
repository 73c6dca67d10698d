//! Remembers what was found in a context.

use std::hash::Hash;

use hashbrown::HashMap;

use super::Context;

/// The contexts among so many terms in a row share a table.
const TERMS_PER_TABLE: usize = 1 << 13;

/// Most lookups are for a new context. Its table is small, and so stays in the processor's cache.
pub struct Memo<K, V> {
    tables: Vec<HashMap<(Context, K), V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { tables: Vec::new() }
    }
}

impl<K: Eq + Hash, V> Memo<K, V> {
    pub fn get(&mut self, context: Context, key: K) -> Option<&mut V> {
        self.tables
            .get_mut(table(context))?
            .get_mut(&(context, key))
    }

    /// Gives what was there before.
    pub fn insert(&mut self, context: Context, key: K, value: V) -> Option<V> {
        if self.tables.len() <= table(context) {
            self.tables.resize_with(table(context) + 1, HashMap::new);
        }
        self.tables[table(context)].insert((context, key), value)
    }

    pub fn remove(&mut self, context: Context, key: K) {
        if let Some(table) = self.tables.get_mut(table(context)) {
            table.remove(&(context, key));
        }
    }
}

fn table(context: Context) -> usize {
    context.0.index() / TERMS_PER_TABLE
}
