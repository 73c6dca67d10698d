//! Tries many cases, on every core.
//!
//! Cases come in numbered batches. Each has its own seed and its own arena, and they count in their
//! order, so the outcome does not depend on which thread took which.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use certs::{Proof, Refused};
use hashbrown::HashSet;
use kernel::trusted::RuleId;

use super::dice::Dice;
use super::transfer::Transfer;
use super::{Counterexample, Property, Tester, Verdict};
use crate::search::{Limits, Searcher};

const BATCH: u64 = 128;
/// A batch ends early if so many attempts for each of its cases made no instance.
const ATTEMPTS_PER_CASE: u64 = 40;
/// Past this many, distinct cases are not counted.
const MOST_DISTINCT: usize = 1 << 23;

pub struct Plan<'p> {
    pub seed: u64,
    pub cases: Option<u64>,
    pub deadline: Option<Instant>,
    /// For the search for each conclusion.
    pub limits: Limits,
    pub max_terms: u32,
    pub progress: &'p (dyn Fn(&Tally) + Sync),
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub cases: u64,
    pub distinct: u64,
    pub undecided: u64,
}

pub struct Report {
    pub tally: Tally,
    /// The rules that the property could have used, and that no case did.
    pub unused: Vec<RuleId>,
    pub counterexample: Option<Counterexample>,
}

#[derive(Default)]
struct Batch {
    hashes: Vec<u64>,
    undecided: u64,
    used: Vec<bool>,
    found: Option<(Tester, Counterexample)>,
}

#[derive(Default)]
struct Ledger {
    /// Those that ended before an earlier one.
    early: BTreeMap<u64, Batch>,
    next: u64,
    tally: Tally,
    seen: HashSet<u64>,
    used: Vec<bool>,
    found: Option<(Tester, Counterexample)>,
}

impl Ledger {
    fn add(&mut self, number: u64, batch: Batch) {
        self.early.insert(number, batch);
        while let Some(batch) = self
            .early
            .remove(&self.next)
            .filter(|_| self.found.is_none())
        {
            self.next += 1;
            self.tally.cases += batch.hashes.len() as u64;
            self.tally.undecided += batch.undecided;
            if self.seen.len() < MOST_DISTINCT {
                self.seen.extend(batch.hashes);
            }
            self.tally.distinct = self.seen.len() as u64;
            self.used.resize(batch.used.len(), false);
            self.used
                .iter_mut()
                .zip(batch.used)
                .for_each(|(all, own)| *all |= own);
            self.found = batch.found;
        }
    }
}

struct Campaign<'c> {
    property: &'c Property,
    home: &'c Searcher,
    plan: &'c Plan<'c>,
    taken: AtomicU64,
    /// No batch from this one on is needed.
    end: AtomicU64,
    ledger: Mutex<Result<Ledger, Refused>>,
}

impl Property {
    /// A counterexample is shrunk, and its derivations are added to the searcher's certificate.
    pub fn test(&self, searcher: &mut Searcher, plan: &Plan) -> Result<Report, Refused> {
        let campaign = Campaign {
            property: self,
            home: searcher,
            plan,
            taken: AtomicU64::new(0),
            end: AtomicU64::new(plan.cases.map_or(u64::MAX, |cases| cases.div_ceil(BATCH))),
            ledger: Mutex::new(Ok(Ledger::default())),
        };
        std::thread::scope(|scope| {
            for _ in 1..std::thread::available_parallelism().map_or(1, usize::from) {
                // With fewer threads it only takes longer.
                let _ = std::thread::Builder::new().spawn_scoped(scope, || campaign.work());
            }
            campaign.work();
        });
        let ledger = campaign
            .ledger
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)?;
        let queries = self.conclusions.iter().chain([&*self.premises]);
        let mut unused: Vec<RuleId> = queries
            .flat_map(|it| searcher.theory().rules_behind(&it.0))
            .collect();
        unused.retain(|&rule| ledger.used.get(usize::from(rule)) != Some(&true));
        unused.sort();
        unused.dedup();
        let bring_home = |(mut tester, found): (Tester, Counterexample)| {
            let found = tester.shrink(found);
            let mut transfer = Transfer::new(tester.searcher.proof(), searcher.proof_mut());
            let terms = found
                .terms
                .iter()
                .map(|it| it.map(|it| transfer.term(it)).transpose());
            let terms = terms.collect::<Result<_, _>>()?;
            let theorems = found.theorems.iter().map(|&it| transfer.theorem(it));
            theorems
                .collect::<Result<_, _>>()
                .map(|theorems| Counterexample { terms, theorems })
        };
        Ok(Report {
            counterexample: ledger.found.map(bring_home).transpose()?,
            tally: ledger.tally,
            unused,
        })
    }
}

impl Campaign<'_> {
    fn ledger(&self) -> MutexGuard<'_, Result<Ledger, Refused>> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_over(&self, batch: u64) -> bool {
        let is_late = self.plan.deadline.is_some_and(|it| Instant::now() >= it);
        is_late || batch >= self.end.load(Relaxed) || (self.plan.limits.is_interrupted)()
    }

    fn work(&self) {
        loop {
            let number = self.taken.fetch_add(1, Relaxed);
            if self.is_over(number) {
                return;
            }
            match (self.batch(number), &mut *self.ledger()) {
                (Ok(batch), Ok(ledger)) => {
                    ledger.add(number, batch);
                    (self.plan.progress)(&ledger.tally);
                }
                (Err(refused), ledger) => {
                    *ledger = Err(refused);
                    self.end.store(0, Relaxed);
                }
                (_, Err(_)) => return,
            }
        }
    }

    fn tester(&self, number: u64) -> Result<Tester, Refused> {
        let theory = self.home.theory();
        let mut proof = Proof::new(Arc::clone(&theory.calculus), self.plan.max_terms);
        let mut transfer = Transfer::new(self.home.proof(), &mut proof);
        let conclusions = self.property.conclusions.iter();
        let property = Property {
            conclusions: conclusions
                .map(|it| it.copied(|term| transfer.term(term)))
                .collect::<Result<_, _>>()?,
            premises: Arc::new(self.property.premises.copied(|term| transfer.term(term))?),
            is_universal: self.property.is_universal.clone(),
            spelling: Arc::clone(&self.property.spelling),
        };
        let seed = fastrand::Rng::with_seed(self.plan.seed).u64(..)
            ^ fastrand::Rng::with_seed(!number).u64(..);
        Ok(Tester {
            property,
            searcher: Searcher::new(Arc::clone(theory), proof),
            dice: Dice::new(theory, seed),
            limits: self.plan.limits,
        })
    }

    fn batch(&self, number: u64) -> Result<Batch, Refused> {
        let (mut tester, mut batch, mut found) = (self.tester(number)?, Batch::default(), None);
        let cases = self
            .plan
            .cases
            .map_or(BATCH, |all| BATCH.min(all - number * BATCH));
        for _ in 0..BATCH * ATTEMPTS_PER_CASE {
            if found.is_some() || batch.hashes.len() as u64 == cases || self.is_over(number) {
                break;
            }
            let mark = tester.searcher.store.mark();
            let arguments = tester.searcher.arguments(&tester.property.premises, &[]);
            tester.dice.change_mood();
            // The first cases are small, since what they find needs less shrinking.
            let size = tester.dice.size().min(3 + number.min(100) as i32);
            if let Some((measure, outcome)) = tester.try_random(&arguments, size, |_| true) {
                batch.hashes.push(measure.hash);
                batch.undecided += u64::from(matches!(outcome, Err(Verdict::Undecided)));
                found = outcome.ok();
            }
            tester.searcher.store.undo(mark);
        }
        if tester.searcher.store.is_out_of_terms {
            return Err(Refused::TooManyTerms(tester.searcher.store.terms().count()));
        }
        batch.used = tester.searcher.used.clone();
        if let Some(found) = found {
            self.end.fetch_min(number + 1, Relaxed);
            batch.found = Some((tester, found));
        }
        Ok(batch)
    }
}
