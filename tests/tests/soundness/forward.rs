//! Builds random derivations forward, from the rule file alone. Each new theorem is tried as a premise of
//! every rule, with the other premises drawn from the theorems so far.

use std::collections::HashMap;

use fastrand::Rng;
use kernel::Calculus;
use kernel::trusted::*;

use crate::attempt::Attempt;
use crate::invent::{Alphabet, hypotheses, pick};
use crate::pool::{LONGEST_CONTEXT, Pool};
use crate::solve::Solver;
use crate::theme;

const GOALS_PER_ROUND: usize = 40;
/// How often the rules without premises are used in a new context.
const OPENING_ROUNDS: usize = 6;

pub struct Episode<'c> {
    pub solver: Solver<'c>,
    rng: Rng,
    alphabet: Alphabet<'c>,
    context_sort: Sort,
    /// The terms that stay the same throughout, such as the specification, by sort.
    fixed: HashMap<Sort, Term>,
    pool: Pool,
}

/// What a round starts from.
#[derive(Clone, Copy)]
enum Focus {
    Theorem(Theorem),
    Context(Term),
    Nothing,
}

impl<'c> Episode<'c> {
    pub fn new(calculus: &'c Calculus, seed: u64) -> Self {
        let (signature, mut rng, mut pool) =
            (calculus.signature(), Rng::with_seed(seed), Pool::default());
        let mut solver = Solver::new(
            &calculus.rules,
            Kernel::new(calculus.rules.clone(), u32::MAX),
        );
        let star = solver.make("star", &[]);
        let spec = star
            .zip(solver.make("no-spec", &[]))
            .and_then(|(star, none)| {
                let axioms = solver.make("with-axiom", &[none, star, star])?;
                solver.make("with-rule", &[axioms, star, star, star])
            });
        let (empty, int) = (
            solver.make("empty", spec.as_slice()),
            solver.make("Int", &[]),
        );
        let longer =
            std::iter::successors(empty, |&context| solver.make("extend", &[context, int?]));
        solver.supplies_of_variables = longer.take(40).collect();
        pool.contexts.extend(empty);
        let fixed = [spec, spec.and(star), solver.make("no-store", &[])]
            .into_iter()
            .flatten();
        let fixed = fixed
            .map(|term| (solver.kernel.terms().sort(term), term))
            .collect();
        let alphabet = Alphabet {
            signature,
            constructors: theme::constructors(signature, &mut rng),
        };
        Self {
            solver,
            rng,
            alphabet,
            context_sort: hypotheses(signature).0,
            fixed,
            pool,
        }
    }

    /// Every distinct theorem derived in this many rounds.
    pub fn play(&mut self, rounds: usize) -> Vec<Theorem> {
        let (mut rules, mut openings) = (
            theme::rules(self.solver.rules, &self.alphabet.constructors),
            0,
        );
        self.rng.shuffle(&mut rules);
        for round in 0..rounds {
            let focus = match self.pool.contexts.get(openings / OPENING_ROUNDS) {
                Some(&context) => Focus::Context(context),
                None if round % 16 == 0 => Focus::Nothing,
                None => self
                    .pool
                    .next(&mut self.rng)
                    .map_or(Focus::Nothing, Focus::Theorem),
            };
            openings += usize::from(matches!(focus, Focus::Context(_)));
            self.solver.forget(GOALS_PER_ROUND);
            rules.iter().for_each(|&rule| self.try_rule(rule, focus));
        }
        std::mem::take(&mut self.pool.derived)
    }

    fn has_context(&self, judgment: Judgment) -> bool {
        self.solver.rules.signature.judgments[judgment].contains(&self.context_sort)
    }

    fn try_rule(&mut self, rule: RuleId, focus: Focus) {
        let attempt = Attempt::new(self.solver.rules, rule);
        let premises: Vec<_> = attempt
            .open_premises()
            .filter(|(_, it)| self.has_context(it.judgment))
            .collect();
        match focus {
            Focus::Theorem(theorem) => {
                let judgment = self.solver.kernel.statement(theorem).judgment;
                for (position, _) in premises
                    .into_iter()
                    .filter(|(_, formula)| formula.judgment == judgment)
                {
                    attempt
                        .citing(&mut self.solver.kernel, position, theorem)
                        .and_then(|it| self.complete(it, focus));
                }
            }
            _ if premises.is_empty() => _ = self.complete(attempt, focus),
            // Where contexts are derived, the rules without premises have this one.
            Focus::Context(context)
                if self
                    .solver
                    .rules
                    .signature
                    .judgments
                    .name(premises[0].1.judgment)
                    == "well-formed" =>
            {
                let found = self.pool.candidates(
                    &self.solver.kernel,
                    &mut self.rng,
                    premises[0].1.judgment,
                    &[Some(context)],
                );
                let cited = found
                    .first()
                    .and_then(|&it| attempt.citing(&mut self.solver.kernel, premises[0].0, it));
                cited.and_then(|it| self.complete(it, focus));
            }
            _ => {}
        }
    }

    fn complete(&mut self, mut attempt: Attempt<'c>, focus: Focus) -> Option<()> {
        if attempt
            .rule
            .given
            .iter()
            .any(|(_, shape)| [Sort::INT, self.context_sort].contains(&shape.sort))
        {
            // These decide what `lookup` gives, and so what the premises must say.
            attempt.supply(|shape| self.invent(shape, focus));
            attempt
                .propagate(self.solver.kernel.terms_mut())
                .then_some(())?;
        }
        loop {
            let terms = self.solver.kernel.terms_mut();
            let goal = |(position, formula): (usize, &Formula)| {
                (
                    position,
                    formula.judgment,
                    attempt.known_arguments(terms, formula),
                )
            };
            let mut goals: Vec<_> = attempt.open_premises().map(goal).collect();
            self.rng.shuffle(&mut goals);
            let Some((position, judgment, known)) = goals
                .into_iter()
                .min_by_key(|goal| goal.2.iter().all(Option::is_none))
            else {
                break;
            };
            let mut candidates = self.candidates(judgment, known).into_iter();
            attempt = candidates
                .find_map(|theorem| attempt.citing(&mut self.solver.kernel, position, theorem))?;
        }
        attempt
            .supply(|shape| self.invent(shape, focus))
            .then_some(())?;
        let theorem = attempt.conclude(&mut self.solver.kernel).ok()?;
        self.pool.admit(
            self.alphabet.signature,
            &self.solver.kernel,
            &mut self.rng,
            theorem,
        )
    }

    /// A judgment without a context, such as reduction, is solved on demand.
    fn candidates(&mut self, judgment: Judgment, known: Vec<Option<Term>>) -> Vec<Theorem> {
        let goal = match self.towards_a_member(judgment, &known) {
            None if self.has_context(judgment) => {
                return self
                    .pool
                    .candidates(&self.solver.kernel, &mut self.rng, judgment, &known);
            }
            goal => goal.unwrap_or(known),
        };
        for sort in [Sort::INT, Sort::TEXT] {
            let spare = self.invent(&sort.into(), Focus::Nothing);
            self.solver.spares.extend(spare.map(|term| (sort, term)));
        }
        let mut answers = self.solver.solve((judgment, goal));
        self.rng.shuffle(&mut answers);
        answers
    }

    /// Now and then, the goal that a self type is below its first member. Chance alone rarely derives it.
    fn towards_a_member(
        &mut self,
        judgment: Judgment,
        known: &[Option<Term>],
    ) -> Option<Vec<Option<Term>>> {
        let &[.., Some(mut part), None] = known else {
            return None;
        };
        let is_subtyping = self.solver.rules.signature.judgments.name(judgment) == "subtype";
        (is_subtyping && self.solver.head_name(part) == "rec" && self.rng.bool()).then_some(())?;
        while ["rec", "and"].contains(&self.solver.head_name(part)) {
            part = self.solver.kernel.terms().children(part)[0];
        }
        Some([&known[..known.len() - 1], &[Some(part)]].concat())
    }

    fn invent(&mut self, shape: &Shape, focus: Focus) -> Option<Term> {
        let (terms, depth) = (
            self.solver.kernel.terms_mut(),
            u32::from(self.rng.u8(0..4) == 0),
        );
        match self.fixed.get(&shape.sort) {
            None if shape.sort == self.context_sort => self.context(focus),
            None => self
                .alphabet
                .term(terms, &mut self.rng, shape, LONGEST_CONTEXT, depth),
            fixed => fixed.copied(),
        }
    }

    /// A known context or an extension: by a part of the focus, as an object's self needs, or at random.
    fn context(&mut self, focus: Focus) -> Option<Term> {
        let (signature, known) = (
            self.alphabet.signature,
            pick(&mut self.rng, &self.pool.contexts)?,
        );
        let parts = match focus {
            Focus::Context(context) => return Some(context),
            Focus::Theorem(theorem) if self.rng.u8(0..3) > 0 => {
                self.solver.kernel.statement(theorem).arguments.to_vec()
            }
            Focus::Nothing if self.rng.u8(0..3) == 0 => Vec::new(),
            _ => return Some(known),
        };
        let (entry, terms) = (
            hypotheses(signature).1.entry,
            self.solver.kernel.terms_mut(),
        );
        let of_sort = |sort| {
            Vec::from_iter(
                parts
                    .iter()
                    .copied()
                    .filter(|&part| terms.sort(part) == sort),
            )
        };
        let children = match of_sort(self.context_sort)
            .first()
            .zip(pick(&mut self.rng, &of_sort(entry)))
        {
            Some((&context, part)) => [context, part],
            None => [
                known,
                self.alphabet
                    .term(terms, &mut self.rng, &entry.into(), terms.length(known), 0)?,
            ],
        };
        terms
            .make(signature.constructors.find("extend")?, &children, None)
            .ok()
    }
}
