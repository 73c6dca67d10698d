//! Finds a step that was taken before.
//!
//! A hash table of millions of steps costs a cache miss for each. So the first few steps are listed
//! beside the youngest premise or term that they cite. That was most often just made.

use kernel::trusted::{Term, Theorem};

use crate::hash_index::{HashIndex, ShortHash};
use crate::{Step, Steps};

const MOST_LISTED: usize = 8;
/// Terms and steps are numbered apart, so their ages are compared by the era in which each was made.
const STEPS_PER_ERA: usize = 16;

/// What a step is listed beside.
#[derive(Clone, Copy)]
pub enum Anchor {
    Premise(Theorem),
    Given(Term),
}

/// Where a new step belongs.
pub enum Vacancy {
    Beside(Anchor),
    Hashed(ShortHash),
}

#[derive(Clone, Copy, Default)]
struct Links {
    /// The latest step that is listed beside this one.
    latest: Option<Theorem>,
    /// The step that was listed before this one, beside the same anchor.
    earlier: Option<Theorem>,
}

#[derive(Default)]
pub struct StepIndex {
    by_step: Vec<Links>,
    latest_by_term: Vec<Option<Theorem>>,
    /// For each era, how many terms there were at its start.
    terms_before: Vec<usize>,
    others: HashIndex<Theorem>,
}

impl StepIndex {
    /// Goes on after so many steps and terms, which it will not find.
    pub fn after(steps: usize, terms: usize) -> Self {
        Self {
            by_step: vec![Links::default(); steps],
            terms_before: vec![terms; steps.div_ceil(STEPS_PER_ERA)],
            ..Self::default()
        }
    }

    /// The same step always gets the same anchor.
    #[inline(always)]
    fn anchor(&self, step: Step) -> Option<Anchor> {
        let term = step.given.iter().copied().reduce(Term::max);
        let Some(premise) = step.cited.iter().copied().reduce(Theorem::max) else {
            return term.map(Anchor::Given);
        };
        let is_younger =
            |term: &Term| term.index() >= self.terms_before[premise.index() / STEPS_PER_ERA];
        Some(
            term.filter(is_younger)
                .map_or(Anchor::Premise(premise), Anchor::Given),
        )
    }

    #[inline(always)]
    fn latest(&mut self, anchor: Anchor) -> &mut Option<Theorem> {
        const SPARE: usize = 1024;
        match anchor {
            Anchor::Premise(theorem) => &mut self.by_step[theorem.index()].latest,
            Anchor::Given(term) => {
                if term.index() >= self.latest_by_term.len() {
                    self.latest_by_term.resize(term.index() + SPARE, None);
                }
                &mut self.latest_by_term[term.index()]
            }
        }
    }

    #[inline(always)]
    pub fn find(&mut self, step: Step, steps: &Steps) -> Result<Theorem, Vacancy> {
        if let Some(anchor) = self.anchor(step) {
            let (mut candidate, mut listed) = (*self.latest(anchor), 0);
            while let Some(theorem) = candidate {
                if steps.is(theorem, step) {
                    return Ok(theorem);
                }
                candidate = self.by_step[theorem.index()].earlier;
                listed += 1;
            }
            if listed < MOST_LISTED {
                return Err(Vacancy::Beside(anchor));
            }
        }
        self.find_by_hash(step, steps)
    }

    fn find_by_hash(&self, step: Step, steps: &Steps) -> Result<Theorem, Vacancy> {
        let found = self.others.find(step, |theorem| steps.is(theorem, step));
        found.map_err(Vacancy::Hashed)
    }

    /// Adds the next step. There are `terms` terms by now.
    #[inline(always)]
    pub fn insert(&mut self, vacancy: Vacancy, theorem: Theorem, terms: usize) {
        if theorem.index().is_multiple_of(STEPS_PER_ERA) {
            self.terms_before.push(terms);
        }
        let mut links = Links::default();
        match vacancy {
            Vacancy::Beside(anchor) => links.earlier = self.latest(anchor).replace(theorem),
            Vacancy::Hashed(hash) => self.others.insert(hash, theorem),
        }
        self.by_step.push(links);
    }
}
