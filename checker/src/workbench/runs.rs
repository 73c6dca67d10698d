//! Repeats a step relation until no rule applies.

use kernel::trusted::Term;
use workbench::{Query, Searcher, Wanted};

use super::Goals;
use crate::shared::{Diagnostic, Ending, Outcome, Result, Span};

/// Beside one budget, a run's searches may take so many steps for each unit of fuel, and so many for
/// each step of the run. A state that keeps growing soon needs more.
const STEPS_PER_FUEL: u64 = 5;
const STEPS_PER_STEP: u64 = 300;
/// A run without a certificate drops its old terms when it has so many more than it needs.
const SPARE_TERMS: usize = 100_000;

pub struct Run {
    pub span: Span,
    /// Its unknowns are a state, and then the next one.
    pub step: Query,
    pub state: Vec<Term>,
}

impl Goals<'_> {
    pub(super) fn run(&mut self, run: Run) -> Result<Outcome> {
        let span = run.span;
        let mut home = None;
        let ending = self.repeat(run, &mut home);
        if let Some(home) = home {
            self.searcher = home;
        }
        let ending = ending.map_err(|error| error.or_at(span))?;
        Ok(Outcome { span, ending })
    }

    /// The certificate claims each step. If the run moves to another arena, the file's own is left in `home`.
    fn repeat(
        &mut self,
        Run {
            span,
            mut step,
            mut state,
        }: Run,
        home: &mut Option<Searcher>,
    ) -> Result<Ending> {
        let (session, style, limits) = (self.session, self.style(), self.limits());
        let wanted = if session.settings.certify_run {
            Wanted::Theorems
        } else {
            Wanted::Terms
        };
        let (mut fuel, name) = (session.fuel(), session.source.claim_name(span));
        let most_work = fuel
            .total()
            .saturating_mul(STEPS_PER_FUEL)
            .saturating_add(limits.steps);
        let (mut work, mut most_terms) = (0, self.searcher.proof().terms().count() + SPARE_TERMS);
        for number in 1u64.. {
            if wanted == Wanted::Terms && self.searcher.proof().terms().count() > most_terms {
                let fresh =
                    self.searcher
                        .with_only(&mut step, &mut state, session.settings.max_terms)?;
                most_terms = 4 * fresh.proof().terms().count() + SPARE_TERMS;
                let old = std::mem::replace(&mut self.searcher, fresh);
                home.get_or_insert(old);
            }
            let work_before = self.searcher.steps_taken();
            let known: Vec<Option<Term>> = state.iter().copied().map(Some).collect();
            if session.settings.trace {
                session.trace(&self.searcher.show_terms(&state, &style).join(" | "))?;
            }
            let solution = match self.searcher.solve(&step, &known, wanted, limits)? {
                workbench::Outcome::Derived(solution) => solution,
                workbench::Outcome::Refuted => break,
                workbench::Outcome::GaveUp(growth) => return Err(self.gave_up(&growth, &style)),
            };
            if !fuel.take() {
                return Ok(Ending::Timeout);
            }
            for &theorem in &solution.theorems {
                self.searcher
                    .proof_mut()
                    .claim(&format!("{name}.step-{number}"), theorem)?;
            }
            let next = &solution.terms[state.len()..];
            if next == state {
                session.print("timeout")?;
                let shown = self.searcher.show_terms(&state, &style).join(" | ");
                let message = format!("this run never ends, since `{shown}` steps to itself");
                let help = "`run` repeats a small step: for a big one, write `assert`";
                return Err(Diagnostic::gave_up(message).help(help));
            }
            state = next.to_vec();
            work += self.searcher.steps_taken() - work_before;
            if work > most_work.saturating_add(STEPS_PER_STEP * number) {
                session.print("timeout")?;
                let message = format!("the state grew too large to go on after {number} steps");
                return Err(Diagnostic::gave_up(message).help("raise the limit with --fuel"));
            }
        }
        Ok(Ending::Value {
            value: self.searcher.show_terms(&state, &style).join(" | "),
            of_type: None,
        })
    }
}
