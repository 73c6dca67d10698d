//! A hash table of items whose keys are kept elsewhere.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// Kept beside each item, so that the table can grow without reading the keys.
#[derive(Clone, Copy, PartialEq)]
pub struct ShortHash(u32);

impl ShortHash {
    /// The table uses both ends of a hash.
    fn widened(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

pub struct HashIndex<T> {
    table: HashTable<(T, ShortHash)>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for HashIndex<T> {
    fn default() -> Self {
        Self {
            table: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl<T: Copy> HashIndex<T> {
    /// The item that has this key, or else the hash under which to insert one.
    #[inline(always)]
    pub fn find(&self, key: impl Hash, has_key: impl Fn(T) -> bool) -> Result<T, ShortHash> {
        let hash = ShortHash(self.hasher.hash_one(key) as u32);
        let is_it = |&(item, other): &(T, ShortHash)| other == hash && has_key(item);
        let found = self.table.find(hash.widened(), is_it);
        found.map(|entry| entry.0).ok_or(hash)
    }

    #[inline(always)]
    pub fn insert(&mut self, hash: ShortHash, item: T) {
        let rehash = |entry: &(T, ShortHash)| entry.1.widened();
        self.table
            .insert_unique(hash.widened(), (item, hash), rehash);
    }

    pub fn clear(&mut self) {
        self.table.clear();
    }
}
