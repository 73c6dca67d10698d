//! Makes a counterexample smaller, until no smaller one is near.
//!
//! A move replaces one part of one term: by a part of itself, by a constant, or by a hole that the
//! generator fills. The other unknowns are kept or found anew, so a type may follow its term.
//! So may the annotations inside the term.

use kernel::trusted::{Role, Sort, Term};

use super::{Counterexample, Measure, Tester, Verdict, measure};
use crate::deeper;
use crate::search::{Limits, Outcome, Wanted};
use crate::store::{Reach, Store, Value};

const MOST_STEPS: u64 = 3_000_000;
const STEPS_FOR_PREMISES: u64 = 600;
const STEPS_FOR_FRESH_STARTS: u64 = 120_000;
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

/// Terms for some of the unknowns, of which one may have gaps.
#[derive(Clone, Copy)]
struct Sketch<'s> {
    known: &'s [Option<Term>],
    gap: Gap<'s>,
}

#[derive(Clone, Copy)]
enum Gap<'s> {
    None,
    Hole(usize, &'s Part),
    Annotations(usize),
}

impl<'s> Sketch<'s> {
    fn of(known: &'s [Option<Term>]) -> Self {
        Self {
            known,
            gap: Gap::None,
        }
    }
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
                        false => self.replace(&best.terms, &choices, unknown, &part, bound),
                        true => self.refill(&choices, unknown, &part, bound),
                    };
                    if smaller.is_some() {
                        return smaller;
                    }
                }
            }
        }
        let until = self.searcher.steps_taken() + STEPS_FOR_FRESH_STARTS;
        let mut sizes = [2, 3, 4].into_iter().cycle();
        while self.searcher.steps_taken() < until {
            if let Some(smaller) = self.regenerate(Sketch::of(&[]), sizes.next()?, bound) {
                return Some(smaller);
            }
            self.searcher.store.spend(1);
        }
        None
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
            let declared = &signature.constructors[terms.head(part.term)];
            // An index says which binder is meant, and is no term of its own.
            let fields = match declared.role {
                Role::Bound => &[][..],
                _ => &declared.fields,
            };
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

    /// The terms with one replaced throughout, if it stands in several of them.
    fn everywhere(
        &mut self,
        terms: &[Option<Term>],
        old: Term,
        new: Term,
    ) -> Option<Vec<Option<Term>>> {
        let mut changed = terms.to_vec();
        for whole in changed.iter_mut().flatten() {
            for part in self
                .parts(*whole, 0)
                .into_iter()
                .filter(|it| it.term == old)
            {
                let value = self.with_part(*whole, &part.path, Value::Ground(new))?;
                *whole = self.searcher.store.ground(value)?;
            }
        }
        let count = terms
            .iter()
            .zip(&changed)
            .filter(|(before, after)| before != after)
            .count();
        (count > 1).then_some(changed)
    }

    fn replace(
        &mut self,
        best: &[Option<Term>],
        choices: &[Vec<Option<Term>>],
        unknown: usize,
        part: &Part,
        bound: Measure,
    ) -> Option<Counterexample> {
        let whole = best[unknown]?;
        for replacement in self.replacements(part) {
            let Some(Value::Ground(changed)) =
                self.with_part(whole, &part.path, Value::Ground(replacement))
            else {
                continue;
            };
            if let Some(smaller) = self
                .everywhere(best, part.term, replacement)
                .and_then(|it| self.derive(Sketch::of(&it), bound))
            {
                return Some(smaller);
            }
            for choice in choices {
                let mut known = choice.clone();
                known[unknown] = Some(changed);
                if let Some(smaller) = self.derive(Sketch::of(&known), bound) {
                    return Some(smaller);
                }
            }
            let mut known = choices[0].clone();
            known[unknown] = Some(changed);
            let bare = Sketch {
                known: &known,
                gap: Gap::Annotations(unknown),
            };
            let is_small = measure(self.searcher.store.terms(), &known).size.0 <= MOST_PARTS as u32;
            if let Some(smaller) = is_small.then(|| self.derive(bare, bound)).flatten() {
                return Some(smaller);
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
            self.regenerate(
                Sketch {
                    known: choice,
                    gap: Gap::Hole(unknown, part),
                },
                attempt as i32 / 3,
                bound,
            )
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

    /// The first instance of the premises that fits the sketch, if it is a smaller counterexample.
    fn derive(&mut self, sketch: Sketch, bound: Measure) -> Option<Counterexample> {
        let limits = Limits {
            steps: STEPS_FOR_PREMISES,
            ..self.limits
        };
        let (mark, arguments) = (self.searcher.store.mark(), self.draw(sketch));
        let premises = &self.property.premises;
        let outcome = self
            .searcher
            .solve_for(premises, &arguments, mark, Wanted::Theorems, limits);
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
        (0..3).find_map(|_| self.regenerate(sketch, 1, bound))
    }

    fn regenerate(&mut self, sketch: Sketch, size: i32, bound: Measure) -> Option<Counterexample> {
        let (mark, arguments) = (self.searcher.store.mark(), self.draw(sketch));
        self.dice.change_mood();
        let found = self.try_random(&arguments, size, |it| it.size < bound.size);
        self.searcher.store.undo(mark);
        found?.1.ok()
    }

    fn draw(&mut self, Sketch { known, gap }: Sketch) -> Vec<Value> {
        let mut arguments = self.searcher.arguments(&self.property.premises, known);
        let (unknown, drawn) = match gap {
            Gap::None => return arguments,
            Gap::Hole(unknown, part) => {
                let store = &mut self.searcher.store;
                let hole =
                    store.new_unknown(store.terms().sort(part.term), Reach::under(part.binders));
                (
                    unknown,
                    known[unknown].and_then(|whole| self.with_part(whole, &part.path, hole)),
                )
            }
            Gap::Annotations(unknown) => {
                let binders = self.property.premises.0.variables[unknown].binders;
                let store = &mut self.searcher.store;
                let bare =
                    |whole| without_annotations(store, whole, store.terms().sort(whole), binders);
                (unknown, known[unknown].and_then(bare))
            }
        };
        arguments[unknown] = drawn.unwrap_or(arguments[unknown]);
        arguments
    }
}

/// The term with an unknown for each part that cannot hold a term of the `outer` sort, such as a type.
fn without_annotations(store: &mut Store, term: Term, outer: Sort, binders: u32) -> Option<Value> {
    let (theory, sort, head) = (
        store.theory.clone(),
        store.terms().sort(term),
        store.terms().head(term),
    );
    if sort.is_literal() {
        return Some(Value::Ground(term));
    } else if !theory.sort(sort).inner[usize::from(outer)] {
        return Some(store.new_unknown(sort, Reach::under(binders)));
    }
    let mut parts = Vec::new();
    for (position, field) in theory.signature().constructors[head]
        .fields
        .iter()
        .enumerate()
    {
        let (child, inside) = (
            store.terms().children(term)[position],
            binders + field.binders.len() as u32,
        );
        parts.push(deeper(|| without_annotations(store, child, outer, inside))?);
    }
    store.make(head, &parts, store.terms().hint(term))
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
