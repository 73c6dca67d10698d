//! Looks for counterexamples to a property: instances of its premises for which no conclusion holds.

mod campaign;
mod dice;
mod generate;
mod show;
mod shrink;
mod transfer;

use std::sync::Arc;

use kernel::trusted::{Term, Terms, Theorem};

pub use campaign::{Plan, Report, Tally};

use crate::notation::Spelling;
use crate::search::{Limits, Outcome, Searcher, Wanted};
use crate::store::Value;
use crate::{Query, Theory};
use dice::Dice;

/// A larger instance is measured as if it had this many nodes.
const MOST_NODES: u32 = 20_000;

pub struct Property {
    pub premises: Arc<Query>,
    pub conclusions: Vec<Query>,
    /// For each unknown, whether a premise mentions it. The others are existential.
    is_universal: Vec<bool>,
    spelling: Arc<Spelling>,
}

pub struct Counterexample {
    /// A term for each universal unknown.
    pub terms: Vec<Option<Term>>,
    /// One for each premise.
    pub theorems: Vec<Theorem>,
}

/// What became of one instance of the premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Holds,
    Undecided,
    Fails,
}

/// What is known of an instance's terms, whichever arena they are in.
#[derive(Clone, Copy)]
struct Measure {
    /// The number of nodes, and then of numbers that are not 0.
    size: (u32, u32),
    hash: u64,
}

impl Property {
    /// The first judgments of `whole` are the premises, and the others are the conclusions.
    pub fn new(theory: &Theory, whole: &Query, premises: usize, spelling: Spelling) -> Self {
        let conclusions = (premises..whole.0.premises.len()).map(|it| whole.part(it..it + 1));
        let premises = whole.part(0..premises);
        Self {
            is_universal: premises.mentions(theory.signature()),
            conclusions: conclusions.collect(),
            premises: Arc::new(premises),
            spelling: Arc::new(spelling),
        }
    }

    fn universal(&self, terms: impl IntoIterator<Item = Term>) -> Vec<Option<Term>> {
        let pairs = terms.into_iter().zip(&self.is_universal);
        pairs
            .map(|(term, is_universal)| is_universal.then_some(term))
            .collect()
    }
}

/// One property, and an arena of its own in which to try it.
struct Tester {
    property: Property,
    searcher: Searcher,
    dice: Dice,
    limits: Limits,
}

impl Tester {
    /// Only a search that was exhausted refutes a conclusion.
    fn judge(&mut self, terms: &[Option<Term>]) -> Verdict {
        let mut verdict = Verdict::Fails;
        for conclusion in &self.property.conclusions {
            match self
                .searcher
                .solve(conclusion, terms, Wanted::Terms, self.limits)
            {
                Ok(Outcome::Derived(_)) => return Verdict::Holds,
                Ok(Outcome::Refuted) => {}
                Ok(Outcome::GaveUp(_)) | Err(_) => verdict = Verdict::Undecided,
            }
        }
        verdict
    }

    /// Generates an instance of the premises from `arguments`, and judges it if it is wanted.
    fn try_random(
        &mut self,
        arguments: &[Value],
        size: i32,
        is_wanted: impl Fn(Measure) -> bool,
    ) -> Option<(Measure, Result<Counterexample, Verdict>)> {
        let (theory, premises) = (
            Arc::clone(self.searcher.theory()),
            Arc::clone(&self.property.premises),
        );
        let tree = generate::generate(
            &mut self.searcher,
            &theory,
            &premises.0,
            arguments,
            &mut self.dice,
            size,
        )?;
        let store = &mut self.searcher.store;
        let all = arguments
            .iter()
            .map(|&it| store.ground(it))
            .collect::<Option<Vec<_>>>()?;
        let terms = self.property.universal(all.iter().copied());
        let measure = Some(measure(store.terms(), &terms)).filter(|&it| is_wanted(it))?;
        tree.rules()
            .for_each(|rule| self.searcher.used[usize::from(rule)] = true);
        let found = match self.judge(&terms) {
            Verdict::Fails => {
                let store = &mut self.searcher.store;
                let theorems = tree.certify(store).ok()?;
                match premises.is_proved_by(store, &all, &theorems) {
                    true => Ok(Counterexample { terms, theorems }),
                    false => Err(Verdict::Undecided),
                }
            }
            other => Err(other),
        };
        Some((measure, found))
    }
}

fn measure(arena: &Terms, terms: &[Option<Term>]) -> Measure {
    let mut pending = Vec::with_capacity(32);
    pending.extend(terms.iter().flatten());
    let (mut nodes, mut numbers, mut hash) = (0, 0, 0u64);
    let mut mix =
        |word: u64| hash = (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    while let Some(term) = pending.pop().filter(|_| nodes < MOST_NODES) {
        mix(usize::from(arena.head(term)) as u64 + 1);
        match (arena.as_int(term), arena.as_text(term)) {
            (Some(number), _) => {
                numbers += u32::from(number != 0);
                mix(number as u64);
            }
            (_, Some(label)) => label.bytes().for_each(|byte| mix(byte.into())),
            _ => nodes += 1,
        }
        pending.extend(arena.children(term));
    }
    Measure {
        size: (nodes, numbers),
        hash,
    }
}
