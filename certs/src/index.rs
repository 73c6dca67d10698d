//! Finds a step that was taken before.
//!
//! A hash table of millions of steps costs a cache miss for each. So the first few steps that cite a
//! theorem as their youngest premise are listed beside that theorem, which was most often just made.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use kernel::trusted::Theorem;

use crate::{Step, Steps};

const MOST_LISTED: usize = 4;

#[derive(Clone, Copy, Default)]
struct Links {
    latest_user: Option<Theorem>,
    sibling: Option<Theorem>,
}

/// Where a new step belongs.
pub enum Vacancy {
    Beside(Theorem),
    Hashed(u32),
}

#[derive(Default)]
pub struct StepIndex {
    links: Vec<Links>,
    table: HashTable<(Theorem, u32)>,
    hasher: DefaultHashBuilder,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl StepIndex {
    #[inline]
    pub fn find(&self, step: Step, steps: &Steps) -> Result<Theorem, Vacancy> {
        if let Some(&youngest) = step.cited.iter().max() {
            let (mut user, mut listed) = (self.links.get(youngest.index()).and_then(|links| links.latest_user), 0);
            while let Some(theorem) = user {
                if steps.get(theorem) == step {
                    return Ok(theorem);
                }
                (user, listed) = (self.links[theorem.index()].sibling, listed + 1);
            }
            if listed < MOST_LISTED {
                return Err(Vacancy::Beside(youngest));
            }
        }
        let hash = self.hasher.hash_one(step) as u32;
        let found = self.table.find(spread(hash), |&(theorem, other)| other == hash && steps.get(theorem) == step);
        found.map(|entry| entry.0).ok_or(Vacancy::Hashed(hash))
    }

    /// `theorem` is the latest.
    #[inline]
    pub fn insert(&mut self, vacancy: Vacancy, theorem: Theorem) {
        self.links.resize(theorem.index() + 1, Links::default());
        match vacancy {
            Vacancy::Beside(premise) => {
                self.links[theorem.index()].sibling = self.links[premise.index()].latest_user.replace(theorem);
            }
            Vacancy::Hashed(hash) => {
                _ = self.table.insert_unique(spread(hash), (theorem, hash), |entry| spread(entry.1))
            }
        }
    }
}
