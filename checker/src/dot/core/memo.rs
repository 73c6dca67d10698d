//! Remembers what was found in a context, for as long as that context is likely to come again.

use std::hash::Hash;

use hashbrown::HashMap;
use kernel::trusted::Terms;

use super::Context;

/// Below this nothing is forgotten. A table of this size stays in the processor's cache.
const MOST_RECENT: usize = 2048;

pub struct Memo<K, V> {
    /// For the contexts that were made after `boundary`.
    recent: HashMap<(Context, K), V>,
    lasting: HashMap<(Context, K), V>,
    boundary: Option<Context>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            recent: HashMap::new(),
            lasting: HashMap::new(),
            boundary: None,
        }
    }
}

impl<K: Eq + Hash, V> Memo<K, V> {
    fn table(&mut self, context: Context) -> &mut HashMap<(Context, K), V> {
        match self.boundary {
            Some(boundary) if context.0 <= boundary.0 => &mut self.lasting,
            _ => &mut self.recent,
        }
    }

    pub fn get(&mut self, context: Context, key: K) -> Option<&mut V> {
        self.table(context).get_mut(&(context, key))
    }

    /// Gives what was there before.
    pub fn insert(&mut self, context: Context, key: K, value: V) -> Option<V> {
        self.table(context).insert((context, key), value)
    }

    pub fn remove(&mut self, context: Context, key: K) {
        self.table(context).remove(&(context, key));
    }

    /// May forget the contexts inside earlier items, now that the file has this one.
    pub fn tidy(&mut self, terms: &Terms, file: Context) {
        if self.recent.len() > MOST_RECENT {
            let is_the_files =
                |context: Context| terms.prefix(file.0, terms.length(context.0)) == Some(context.0);
            let recent = std::mem::take(&mut self.recent).into_iter();
            self.lasting
                .extend(recent.filter(|((context, _), _)| is_the_files(*context)));
            self.recent.reserve(MOST_RECENT);
            self.boundary = Some(file);
        }
    }
}
