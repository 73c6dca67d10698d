//! Chooses between the two machines. A long run that certifies nothing is handed to the closure machine,
//! which changes no outcome.

use std::ops::ControlFlow;

use kernel::trusted::Term;

use super::closures::{Forecast, forecast};
use super::machine::{Machine, Outcome, Position, Run};
use crate::shared::{Allowance, Ending, Result};

/// The steps that the term machine takes first. Most runs end within them, among them those that are
/// short only because equal terms are evaluated once.
const HEAD_START: u64 = 10_000;

impl Machine<'_, '_> {
    /// Evaluates a term on the term machine.
    pub fn evaluate(&mut self, term: Term) -> Result<Outcome> {
        let (fuel, start) = (self.fuel, self.begin(term)?);
        let outcome = self.complete(start)?;
        self.reconsider(term, fuel, outcome)
    }

    /// Evaluates one of the file's expressions, on whichever machine is faster.
    pub fn evaluate_expression(&mut self, term: Term) -> Result<Outcome> {
        let settings = &self.deriver.session.settings;
        if settings.certify_run || settings.trace {
            return self.evaluate(term);
        }
        let (fuel, start) = (self.fuel, self.begin(term)?);
        let paused = match self.advance(start, self.evaluator.paid + HEAD_START)? {
            ControlFlow::Break(outcome) => return self.reconsider(term, fuel, outcome),
            ControlFlow::Continue(paused) => paused,
        };
        match forecast(self.deriver, term, fuel.total(), self.evaluator.paid) {
            Forecast::Value { scalar, steps } => {
                self.evaluator.abandon(paused.term);
                self.evaluator.paid += steps;
                self.evaluator.skipped.push(term);
                Ok(Ok(Run {
                    value: self.deriver.scalar(scalar)?,
                    derivation: None,
                }))
            }
            Forecast::Ends(ending) => {
                self.evaluator.abandon(paused.term);
                Ok(Err(ending))
            }
            Forecast::Unknown => {
                let outcome = self.complete(paused)?;
                self.reconsider(term, fuel, outcome)
            }
        }
    }

    fn complete(&mut self, mut position: Position) -> Result<Outcome> {
        loop {
            match self.advance(position, u64::MAX)? {
                ControlFlow::Break(outcome) => return Ok(outcome),
                ControlFlow::Continue(later) => position = later,
            }
        }
    }

    /// The fuel may have run out only on work that an earlier expression would have left done. Then those
    /// that were skipped are run after all, and the term is tried again.
    fn reconsider(&mut self, term: Term, fuel: Allowance, outcome: Outcome) -> Result<Outcome> {
        if !matches!(outcome, Err(Ending::Timeout)) || self.evaluator.skipped.is_empty() {
            return Ok(outcome);
        }
        self.evaluator.undo_attempt();
        for earlier in std::mem::take(&mut self.evaluator.skipped) {
            self.fuel = self.deriver.session.fuel();
            let _known_value = self.evaluate(earlier)?;
        }
        self.fuel = fuel;
        self.evaluate(term)
    }
}
