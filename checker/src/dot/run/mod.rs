//! Runs a file's items in order, and certifies the run as far as it goes.

mod assumptions;
mod claims;
mod environment;
mod heap;
mod instances;
mod machine;
mod preserve;
mod pushback;
mod reduce;
mod runtime;
mod substitute;
mod values;

use std::collections::VecDeque;

use kernel::trusted::{Term, Theorem};

pub use assumptions::Assumptions;
use claims::Claims;
use machine::Machine;
pub use pushback::pushback;

use super::core::Core;
use crate::shared::{Ending, Outcome, Result, Span};

pub struct Task<'s> {
    pub span: Span,
    /// The file's items, up to this one.
    pub items: Term,
    pub work: Work<'s>,
}

/// A run without checking has no typings.
pub enum Work<'s> {
    /// An assertion.
    Pass,
    /// An asserted subtyping that rests on no assumption.
    Instantiate(Theorem),
    /// An assumption, or a definition that rests on one.
    Skip,
    /// An expression that rests on an assumption.
    Refuse { assumption: &'s str },
    Define {
        name: &'s str,
        term: Term,
        typing: Option<Theorem>,
    },
    Evaluate {
        term: Term,
        typing: Option<Theorem>,
        /// The type as it is to be printed.
        shown: Option<String>,
    },
}

pub struct Runner<'s> {
    pub tasks: VecDeque<Task<'s>>,
    machine: Machine,
    /// They are there while a certified run goes on.
    claims: Option<Claims>,
}

impl<'s> Runner<'s> {
    pub fn new(core: &mut Core) -> Result<Self> {
        let settings = &core.session.settings;
        let is_certified = settings.run && settings.certify_run && !settings.unchecked;
        Ok(Self {
            tasks: VecDeque::new(),
            machine: Machine::default(),
            claims: is_certified.then(|| Claims::new(core)).transpose()?,
        })
    }

    /// However the run ends, what it has done is claimed as a run of `file`.
    pub fn run_next(&mut self, core: &mut Core<'s>, file: Theorem) -> Result<Option<Outcome>> {
        let outcome = self.next_outcome(core);
        let goes_on = matches!(&outcome, Ok(Some(it)) if matches!(it.ending, Ending::Value { .. }));
        let claimed = match self.claims.take_if(|_| !goes_on) {
            Some(claims) => claims.whole_run(core, file),
            None => Ok(()),
        };
        outcome.and_then(|outcome| claimed.map(|()| outcome))
    }

    fn next_outcome(&mut self, core: &mut Core<'s>) -> Result<Option<Outcome>> {
        while let Some(task) = self.tasks.pop_front() {
            let span = task.span;
            let ending = self.perform(core, task);
            if let Some(ending) = ending.map_err(|error| error.or_at(span))? {
                return Ok(Some(Outcome { span, ending }));
            }
        }
        Ok(None)
    }

    fn perform(&mut self, core: &mut Core<'s>, task: Task<'s>) -> Result<Option<Ending>> {
        let source = &core.session.source;
        let line = || source.claim_name(task.span);
        match task.work {
            Work::Pass => {}
            Work::Skip => self.machine.define(None),
            Work::Instantiate(subtyping) => {
                if let Some(claims) = &mut self.claims {
                    claims.subtyping(core, &line(), subtyping)?;
                }
            }
            Work::Refuse { assumption } => {
                let cause =
                    format!("this rests on `{assumption}`, which is assumed and has no value");
                return Ok(Some(Ending::Stuck(cause)));
            }
            Work::Define { name, term, typing } => {
                let value = match self.machine.run(core, term)? {
                    Ok(value) => value,
                    Err(ending) => return Ok(Some(ending)),
                };
                if let (Some(claims), Some(typing)) = (&mut self.claims, typing) {
                    claims.definition(core, name, typing, value.location)?;
                }
                self.machine.define(Some(value));
                return Ok(None);
            }
            Work::Evaluate {
                term,
                typing,
                shown,
            } => {
                let value = match self.machine.run(core, term)? {
                    Ok(value) => value,
                    Err(ending) => return Ok(Some(ending)),
                };
                if let (Some(claims), Some(typing)) = (&mut self.claims, typing) {
                    claims.expression(core, &line(), typing, value.location)?;
                }
                return Ok(Some(Ending::Value {
                    value: value.show(core),
                    of_type: shown,
                }));
            }
        }
        if let Some(claims) = &mut self.claims {
            claims.pass(core, task.items)?;
        }
        Ok(None)
    }
}
