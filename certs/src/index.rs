//! Finds a step that was taken before.
//!
//! A hash table of millions of steps costs a cache miss for each. So the first few steps are listed
//! beside their youngest premise or, if they have none, their youngest term. That was most often just made.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use kernel::trusted::{Term, Theorem};

use crate::{Step, Steps};

const MOST_LISTED: usize = 6;

/// What a step is listed beside.
#[derive(Clone, Copy)]
pub enum Anchor {
    Premise(Theorem),
    Given(Term),
}

/// Where a new step belongs.
pub enum Vacancy {
    Beside(Anchor),
    Hashed(u32),
}

#[derive(Default)]
pub struct StepIndex {
    latest_by_premise: Vec<Option<Theorem>>,
    latest_by_given: Vec<Option<Theorem>>,
    /// For each step, the one listed before it beside the same anchor.
    earlier: Vec<Option<Theorem>>,
    table: HashTable<(Theorem, u32)>,
    hasher: DefaultHashBuilder,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline]
fn slot(list: &mut Vec<Option<Theorem>>, index: usize) -> &mut Option<Theorem> {
    if index >= list.len() {
        list.resize(index + 1024, None);
    }
    &mut list[index]
}

impl StepIndex {
    #[inline]
    fn latest(&mut self, anchor: Anchor) -> &mut Option<Theorem> {
        match anchor {
            Anchor::Premise(theorem) => slot(&mut self.latest_by_premise, theorem.index()),
            Anchor::Given(term) => slot(&mut self.latest_by_given, term.index()),
        }
    }

    #[inline]
    pub fn find(&mut self, step: Step, steps: &Steps) -> Result<Theorem, Vacancy> {
        let premise = step.cited.iter().copied().max().map(Anchor::Premise);
        if let Some(anchor) =
            premise.or_else(|| step.given.iter().copied().max().map(Anchor::Given))
        {
            let (mut user, mut listed) = (*self.latest(anchor), 0);
            while let Some(theorem) = user {
                if steps.get(theorem) == step {
                    return Ok(theorem);
                }
                (user, listed) = (self.earlier[theorem.index()], listed + 1);
            }
            if listed < MOST_LISTED {
                return Err(Vacancy::Beside(anchor));
            }
        }
        let hash = self.hasher.hash_one(step) as u32;
        let found = self.table.find(spread(hash), |&(theorem, other)| {
            other == hash && steps.get(theorem) == step
        });
        found.map(|entry| entry.0).ok_or(Vacancy::Hashed(hash))
    }

    #[inline]
    pub fn insert(&mut self, vacancy: Vacancy, theorem: Theorem) {
        match vacancy {
            Vacancy::Beside(anchor) => {
                *slot(&mut self.earlier, theorem.index()) = self.latest(anchor).replace(theorem)
            }
            Vacancy::Hashed(hash) => {
                _ = self
                    .table
                    .insert_unique(spread(hash), (theorem, hash), |entry| spread(entry.1))
            }
        }
    }
}
