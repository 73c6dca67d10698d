//! Derives runs of many steps, and that an unfinished run is safe for the steps that it took.

use kernel::trusted::Term;

use super::reduce::{Derived, Reducer};
use crate::obj::core::Rule;
use crate::shared::Result;

/// Counts stop here, so that adding two cannot overflow.
pub const MOST_COUNTED: i64 = 1 << 61;

/// A term reduces to `end` in `count` steps or more.
#[derive(Clone, Copy)]
pub struct Run {
    pub end: Term,
    pub count: i64,
    pub derivation: Derived,
}

/// How a term has reduced to the next one.
#[derive(Clone, Copy)]
pub enum Lead {
    Step(Derived),
    /// Its operand ran to a value.
    Operand(Run),
}

/// A term whose run is not over.
#[derive(Clone, Copy)]
pub struct Frame {
    pub term: Term,
    /// `None` while it waits for its operand. After a lead it waits for the term that it has become.
    pub lead: Option<Lead>,
}

impl Frame {
    pub fn count(self) -> i64 {
        match self.lead {
            None => 0,
            Some(Lead::Step(_)) => 1,
            Some(Lead::Operand(run)) => run.count,
        }
    }
}

/// A derivation of `reaches`, and its count.
#[derive(Clone, Copy)]
struct Reach {
    count: i64,
    derivation: Derived,
}

impl Reducer<'_> {
    pub fn no_steps(&mut self, term: Term) -> Result<Run> {
        Ok(Run {
            end: term,
            count: 0,
            derivation: self.derive(Rule::MRefl, &[], &[term])?,
        })
    }

    /// The run of `term` that is `lead` and then `rest`.
    pub fn followed(&mut self, term: Term, lead: Lead, rest: Run) -> Result<Run> {
        let count = Frame {
            term,
            lead: Some(lead),
        }
        .count()
            + rest.count;
        let mut derivation = match lead {
            _ if rest.derivation.is_none() => None,
            Lead::Step(step) => self.derive(Rule::MStep, &[step, rest.derivation], &[])?,
            Lead::Operand(run) => self.in_context(term, run, rest)?,
        };
        if count > MOST_COUNTED {
            let most = self.theory.proof.int(MOST_COUNTED)?;
            derivation = self.derive(Rule::MFewer, &[derivation], &[most])?;
        }
        Ok(Run {
            end: rest.end,
            count: count.min(MOST_COUNTED),
            derivation,
        })
    }

    fn in_context(&mut self, term: Term, run: Run, rest: Run) -> Result<Derived> {
        let Some(inner) = run.derivation else {
            return Ok(None);
        };
        let ((_, before), (_, after)) = (
            self.fill(term, self.theory.argument(inner, 0))?,
            self.fill(term, run.end)?,
        );
        if run.count > 1 || self.theory.last_rule(inner) != Some(Rule::MStep) {
            return self.derive(
                Rule::MCtx,
                &[before, run.derivation, after, rest.derivation],
                &[],
            );
        }
        let only_step = self.theory.proof.steps().get(inner).cited[0];
        let step = self.derive(Rule::RedCtx, &[before, Some(only_step), after], &[])?;
        self.derive(Rule::MStep, &[step, rest.derivation], &[])
    }

    /// Derives that the outermost term of a stopped run is safe for `steps` steps. Either the frames have
    /// taken that many, or `current`, which the last of them waits for, is also the term of one of them.
    pub fn safe(&mut self, frames: &[Frame], current: Term, steps: i64) -> Result<Derived> {
        let mut whole = self.reach(frames, current, steps)?;
        if let Some(start) = frames
            .iter()
            .position(|frame| frame.term == current)
            .filter(|_| whole.count < steps)
        {
            // The loop doubles at each turn, so its derivation is logarithmic in the steps.
            let mut lap = self.reach(&frames[start..], current, steps)?;
            while whole.count < steps {
                (whole, lap) = (self.then(whole, lap)?, self.then(lap, lap)?);
            }
        }
        let steps = self.theory.proof.int(steps)?;
        self.derive(Rule::Safe, &[whole.derivation], &[steps])
    }

    /// Follows the frames towards `current`, but no further than it takes to count `enough`.
    fn reach(&mut self, frames: &[Frame], current: Term, enough: i64) -> Result<Reach> {
        let start = self.no_steps(frames.first().map_or(current, |frame| frame.term))?;
        let mut reach = self.as_reach(start)?;
        let awaited = frames
            .iter()
            .skip(1)
            .map(|frame| frame.term)
            .chain([current]);
        for (frame, next) in frames.iter().zip(awaited) {
            if reach.count >= enough {
                break;
            }
            let link = match frame.lead {
                None => {
                    let (_, fills) = self.fill(frame.term, next)?;
                    Reach {
                        count: 0,
                        derivation: self.derive(Rule::ReachHole, &[fills], &[])?,
                    }
                }
                Some(lead) => {
                    let rest = self.no_steps(next)?;
                    self.followed(frame.term, lead, rest)
                        .and_then(|run| self.as_reach(run))?
                }
            };
            reach = self.then(reach, link)?;
        }
        Ok(reach)
    }

    fn as_reach(&mut self, run: Run) -> Result<Reach> {
        Ok(Reach {
            count: run.count,
            derivation: self.derive(Rule::ReachRun, &[run.derivation], &[])?,
        })
    }

    fn then(&mut self, first: Reach, second: Reach) -> Result<Reach> {
        let derivation = self.derive(
            Rule::ReachTrans,
            &[first.derivation, second.derivation],
            &[],
        )?;
        Ok(Reach {
            count: first.count + second.count,
            derivation,
        })
    }
}
