//! Repeats a step relation until no rule applies.

use kernel::trusted::Term;
use workbench::{Query, Wanted};

use super::Goals;
use crate::shared::{Diagnostic, Ending, Outcome, Result, Span};

/// A run's searches may take so many steps for each unit of fuel, beside one budget.
const STEPS_PER_FUEL: u64 = 12;

pub struct Run {
    pub span: Span,
    /// Its unknowns are a state, and then the next one.
    pub step: Query,
    pub state: Vec<Term>,
}

impl Goals<'_> {
    pub(super) fn run(&mut self, run: Run) -> Result<Outcome> {
        let span = run.span;
        let ending = self.repeat(run).map_err(|error| error.or_at(span))?;
        Ok(Outcome { span, ending })
    }

    /// The certificate claims each step.
    fn repeat(
        &mut self,
        Run {
            span,
            step,
            mut state,
        }: Run,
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
        let first_work = self.searcher.steps_taken();
        for number in 1u64.. {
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
            state = solution.terms[state.len()..].to_vec();
            if self.searcher.steps_taken() - first_work > most_work {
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
