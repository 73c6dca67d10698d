//! Finds a term if the arena has it, and adds it if not. So equal terms are one term.
//!
//! Each term is filed in one place for good: a small integer by its value, a term with children in
//! the list of its youngest child while that has room, and any other in the hash table.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::fault::reserve;
use super::{Constructor, Fault, Term, Terms};

const MOST_LISTED_PARENTS: usize = 4;
/// Integers from 0 up to this, as levels are, are small.
const SMALL: i64 = 1 << 20;

#[derive(Default)]
pub(super) struct Sharing {
    small_ints: Vec<Option<Term>>,
    table: HashTable<(Term, ShortHash)>,
    hasher: DefaultHashBuilder,
}

/// The links of the lists of parents. A term's youngest child was mostly touched a moment ago, so
/// its list is in the cache when the hash table is not.
#[derive(Default)]
pub(super) struct Parents {
    /// The start of this term's list.
    first: Option<Term>,
    /// What follows this term in the list of its youngest child.
    next: Option<Term>,
}

/// Kept beside each term in the table, so that the table can grow without reading the terms.
#[derive(Clone, Copy, PartialEq)]
struct ShortHash(u32);

impl ShortHash {
    /// The table uses both ends of a hash.
    fn widened(self) -> u64 {
        u64::from(self.0) << 32 | u64::from(self.0)
    }
}

impl Terms {
    pub fn int(&mut self, value: i64) -> Result<Term, Fault> {
        if !(0..SMALL).contains(&value) {
            let is_wanted = |terms: &Self, term| terms.as_int(term) == Some(value);
            return self.by_hash(value, is_wanted, |terms| terms.add_int(value));
        }
        let position = value as usize;
        if let Some(missing) = (position + 1).checked_sub(self.sharing.small_ints.len()) {
            reserve(&mut self.sharing.small_ints, missing)?;
            self.sharing.small_ints.resize(position + 1, None);
        }
        if let Some(term) = self.sharing.small_ints[position] {
            return Ok(term);
        }
        let term = self.add_int(value)?;
        self.sharing.small_ints[position] = Some(term);
        Ok(term)
    }

    pub fn text(&mut self, value: &str) -> Result<Term, Fault> {
        let is_wanted = |terms: &Self, term| terms.as_text(term) == Some(value);
        self.by_hash(value, is_wanted, |terms| terms.add_text(value))
    }

    #[inline(always)]
    pub(super) fn find_or_add(
        &mut self,
        head: Constructor,
        children: &[Term],
    ) -> Result<Term, Fault> {
        if let Some(youngest) = children.iter().copied().reduce(Term::max) {
            let first = self.nodes[youngest.index()].parents.first;
            let mut candidate = first;
            let mut listed = 0;
            while let Some(parent) = candidate {
                if self.is(parent, head, children) {
                    return Ok(parent);
                }
                candidate = self.nodes[parent.index()].parents.next;
                listed += 1;
            }
            // A list never shrinks, so one with room has sent no term to the hash table.
            if listed < MOST_LISTED_PARENTS {
                let term = self.add(head, children)?;
                self.nodes[term.index()].parents.next = first;
                self.nodes[youngest.index()].parents.first = Some(term);
                return Ok(term);
            }
        }
        let is_wanted = |terms: &Self, term| terms.is(term, head, children);
        let add = |terms: &mut Self| terms.add(head, children);
        self.by_hash((head, children), is_wanted, add)
    }

    #[inline(always)]
    fn is(&self, term: Term, head: Constructor, children: &[Term]) -> bool {
        self.head(term) == head && children.iter().eq(self.children(term))
    }

    #[inline(always)]
    fn by_hash(
        &mut self,
        key: impl Hash,
        is_wanted: impl Fn(&Self, Term) -> bool,
        add: impl FnOnce(&mut Self) -> Result<Term, Fault>,
    ) -> Result<Term, Fault> {
        let hash = ShortHash(self.sharing.hasher.hash_one(key) as u32);
        let matches = |&(term, other): &(Term, ShortHash)| other == hash && is_wanted(self, term);
        if let Some(&(term, _)) = self.sharing.table.find(hash.widened(), matches) {
            return Ok(term);
        }
        let rehash = |(_, hash): &(Term, ShortHash)| hash.widened();
        self.sharing
            .table
            .try_reserve(1, rehash)
            .or(Err(Fault::OutOfMemory))?;
        let term = add(self)?;
        self.sharing
            .table
            .insert_unique(hash.widened(), (term, hash), rehash);
        Ok(term)
    }
}
