//! Makes a counterexample smaller, until no smaller one is near.
//!
//! A move replaces one part of one term: by a part of itself, by a constant, or by a hole that the
//! generator fills. The other unknowns are kept or found anew, so a type may follow its term.

use kernel::trusted::{Role, Term};

use super::{Counterexample, Measure, Tester, Verdict, measure};
use crate::search::{Limits, Outcome, Wanted};
use crate::store::{Reach, Value};

const MOST_STEPS: u64 = 1_500_000;
const STEPS_FOR_PREMISES: u64 = 600;
const FRESH_STARTS: usize = 400;
const TRIES_FOR_A_HOLE: usize = 12;
/// No more parts of one term are looked at.
const MOST_PARTS: usize = 400;
/// With more other unknowns than this, not every choice of those to keep is tried.
const MOST_FOR_ALL_CHOICES: usize = 4;

/// A subterm, and the way to it.
#[derive(Clone)]
struct Part {
    term: Term,
    path: Vec<usize>,
    binders: u32,
}

impl Tester {
    pub(super) fn shrink(&mut self, mut best: Counterexample) -> Counterexample {
        let until = self.searcher.steps_taken() + MOST_STEPS;
        while let Some(smaller) = self.smaller(&best, until) {
            best = smaller;
        }
        best
    }

    fn smaller(&mut self, best: &Counterexample, until: u64) -> Option<Counterexample> {
        let bound = measure(self.searcher.store.terms(), &best.terms);
        for has_holes in [false, true] {
            for (unknown, whole) in best.terms.iter().enumerate() {
                let Some(whole) = *whole else {
                    continue;
                };
                let binders = self.property.premises.0.variables[unknown].binders;
                let choices = what_to_keep(&best.terms, unknown);
                for part in self.parts(whole, binders) {
                    if self.searcher.steps_taken() > until {
                        return None;
                    }
                    let smaller = match has_holes {
                        false => self.replace(&choices, unknown, &part, bound),
                        true => self.refill(&choices, unknown, &part, bound),
                    };
                    if smaller.is_some() {
                        return smaller;
                    }
                }
            }
        }
        (0..FRESH_STARTS).find_map(|_| self.regenerate(&[], None, 4, bound))
    }

    /// Outermost first.
    fn parts(&self, whole: Term, binders: u32) -> Vec<Part> {
        let (terms, signature) = (
            self.searcher.store.terms(),
            self.searcher.theory().signature(),
        );
        let (mut parts, mut next) = (
            vec![Part {
                term: whole,
                path: Vec::new(),
                binders,
            }],
            0,
        );
        while let Some(part) = parts
            .get(next)
            .filter(|_| parts.len() < MOST_PARTS)
            .cloned()
        {
            let fields = &signature.constructors[terms.head(part.term)].fields;
            for (position, (&term, field)) in
                terms.children(part.term).iter().zip(fields).enumerate()
            {
                parts.push(Part {
                    term,
                    path: [&part.path[..], &[position]].concat(),
                    binders: part.binders + field.binders.len() as u32,
                });
            }
            next += 1;
        }
        parts
    }

    /// The smaller terms that could stand in place of a part.
    fn replacements(&mut self, part: &Part) -> Vec<Term> {
        let (theory, inside) = (self.searcher.theory().clone(), self.parts(part.term, 0));
        let store = &mut self.searcher.store;
        let (sort, mut values) = (store.terms().sort(part.term), Vec::new());
        values.extend(store.smallest(sort));
        for &head in &theory.sort(sort).constructors {
            let declared = &theory.signature().constructors[head];
            if declared.role == Role::Plain && declared.fields.is_empty() && inside.len() > 1 {
                values.extend(store.make(head, &[], None));
            }
        }
        let mut terms: Vec<Term> = values
            .into_iter()
            .filter_map(|it| store.ground(it))
            .collect();
        for inner in inside[1..].iter().rev() {
            // One that comes from under a binder must not use it.
            let can_move = inner.binders == 0 || store.terms().loose(inner.term) == 0;
            if can_move && store.terms().sort(inner.term) == sort && !terms.contains(&inner.term) {
                terms.push(inner.term);
            }
        }
        terms.retain(|&it| it != part.term);
        terms
    }

    fn replace(
        &mut self,
        choices: &[Vec<Option<Term>>],
        unknown: usize,
        part: &Part,
        bound: Measure,
    ) -> Option<Counterexample> {
        let whole = choices[0][unknown]?;
        for replacement in self.replacements(part) {
            let Some(Value::Ground(changed)) =
                self.with_part(whole, &part.path, Value::Ground(replacement))
            else {
                continue;
            };
            for choice in choices {
                let mut known = choice.clone();
                known[unknown] = Some(changed);
                if let Some(smaller) = self.derive(&known, bound) {
                    return Some(smaller);
                }
            }
        }
        None
    }

    fn refill(
        &mut self,
        choices: &[Vec<Option<Term>>],
        unknown: usize,
        part: &Part,
        bound: Measure,
    ) -> Option<Counterexample> {
        let terms = self.searcher.store.terms();
        let tries = if terms.children(part.term).is_empty() {
            1
        } else {
            TRIES_FOR_A_HOLE
        };
        let mut attempts = choices
            .iter()
            .flat_map(|choice| (0..tries).map(move |it| (choice, it)));
        attempts.find_map(|(choice, attempt)| {
            self.regenerate(choice, Some((unknown, part)), attempt as i32 / 3, bound)
        })
    }

    fn with_part(&mut self, whole: Term, path: &[usize], part: Value) -> Option<Value> {
        let Some((&position, rest)) = path.split_first() else {
            return Some(part);
        };
        let terms = self.searcher.store.terms();
        let (head, hint, child) = (
            terms.head(whole),
            terms.hint(whole),
            terms.children(whole)[position],
        );
        let mut children: Vec<Value> = terms
            .children(whole)
            .iter()
            .copied()
            .map(Value::Ground)
            .collect();
        children[position] = self.with_part(child, rest, part)?;
        self.searcher.store.make(head, &children, hint)
    }

    /// The first instance of the premises with these terms, if it is a smaller counterexample.
    fn derive(&mut self, known: &[Option<Term>], bound: Measure) -> Option<Counterexample> {
        let limits = Limits {
            steps: STEPS_FOR_PREMISES,
            ..self.limits
        };
        let outcome = self
            .searcher
            .solve(&self.property.premises, known, Wanted::Theorems, limits);
        let Ok(Outcome::Derived(solution)) = outcome else {
            return None;
        };
        let terms = self.property.universal(solution.terms);
        let is_smaller = measure(self.searcher.store.terms(), &terms).size < bound.size;
        if is_smaller && self.judge(&terms) == Verdict::Fails {
            let theorems = solution.theorems;
            return Some(Counterexample { terms, theorems });
        }
        // The premises may have other derivations, as when a term has many types.
        (0..3).find_map(|_| self.regenerate(known, None, 1, bound))
    }

    fn regenerate(
        &mut self,
        known: &[Option<Term>],
        hole: Option<(usize, &Part)>,
        size: i32,
        bound: Measure,
    ) -> Option<Counterexample> {
        let mark = self.searcher.store.mark();
        let mut arguments = self.searcher.arguments(&self.property.premises, known);
        if let Some((unknown, part)) = hole {
            let store = &mut self.searcher.store;
            let hole = store.new_unknown(store.terms().sort(part.term), Reach::under(part.binders));
            let holed = known[unknown].and_then(|whole| self.with_part(whole, &part.path, hole));
            arguments[unknown] = holed.unwrap_or(arguments[unknown]);
        }
        self.dice.change_mood();
        let found = self.try_random(&arguments, size, |it| it.size < bound.size);
        self.searcher.store.undo(mark);
        found?.1.ok()
    }
}

/// Copies of `terms` in which some other than `changed` are unknown again, the most of them first.
fn what_to_keep(terms: &[Option<Term>], changed: usize) -> Vec<Vec<Option<Term>>> {
    let others: Vec<usize> = (0..terms.len())
        .filter(|&it| it != changed && terms[it].is_some())
        .collect();
    let without = |dropped: &dyn Fn(usize) -> bool| {
        let mut kept = terms.to_vec();
        others
            .iter()
            .enumerate()
            .filter(|it| dropped(it.0))
            .for_each(|(_, &it)| kept[it] = None);
        kept
    };
    match others.len() {
        count @ ..=MOST_FOR_ALL_CHOICES => (0..1usize << count)
            .rev()
            .map(|bits| without(&|it| bits >> it & 1 == 1))
            .collect(),
        count => (0..=count)
            .map(|first| without(&|it| it >= first))
            .collect(),
    }
}
