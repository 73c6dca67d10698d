//! The term machine. Equal terms are one term, and each is evaluated once, so a run by name costs what it
//! would by need.

use std::ops::ControlFlow;

use kernel::trusted::{Term, Theorem};

use super::evaluator::{Evaluator, Progress};
use crate::iso::core::{Rule, Tm, Variant};
use crate::iso::derive::{Context, Deriver, Hole};
use crate::iso::print::Names;
use crate::shared::{Allowance, Ending, Result};

/// The value of a term, with the derivation of `term ↪* value` if the run is certified.
#[derive(Clone, Copy)]
pub struct Run {
    pub value: Term,
    pub derivation: Option<Theorem>,
}

pub type Outcome = std::result::Result<Run, Ending>;

/// What is to be done for a term with the value that is being computed.
#[derive(Clone, Copy)]
pub enum Waiting {
    Operand(Hole),
    RightOperand {
        left: Run,
    },
    /// It is the term's own, by this rule, after these premises.
    Result {
        rule: Rule,
        /// For a congruence, which may also need the other half of an application to be a value.
        hole: Option<Hole>,
        premise: Option<Theorem>,
        skipped: Option<Term>,
    },
}

enum Next {
    Evaluate(Waiting, Term),
    Return(Run),
    Stop(Ending),
}

impl Next {
    fn after(rule: Rule, premise: Option<Theorem>, skipped: Option<Term>, term: Term) -> Self {
        Self::Evaluate(
            Waiting::Result {
                rule,
                hole: None,
                premise,
                skipped,
            },
            term,
        )
    }
}

/// Where a run has got to.
pub struct Position {
    pub term: Term,
    next: Next,
}

/// One expression's run.
pub struct Machine<'m, 's> {
    pub deriver: &'m mut Deriver<'s>,
    pub names: &'m dyn Names<'s>,
    pub evaluator: &'m mut Evaluator,
    /// Names the assumptions.
    pub context: Context,
    pub fuel: Allowance,
    pub is_traced: bool,
}

impl Machine<'_, '_> {
    pub fn begin(&mut self, term: Term) -> Result<Position> {
        self.evaluator.begin_attempt();
        let next = self.start(term)?;
        Ok(Position { term, next })
    }

    /// Goes on until the run ends, or until the evaluator has paid for `pause` steps in all.
    pub fn advance(
        &mut self,
        from: Position,
        pause: u64,
    ) -> Result<ControlFlow<Outcome, Position>> {
        let Position { mut term, mut next } = from;
        loop {
            next = match next {
                Next::Evaluate(..) if self.evaluator.paid >= pause => {
                    return Ok(ControlFlow::Continue(Position { term, next }));
                }
                Next::Evaluate(waiting, operand) => {
                    self.evaluator.suspend(term, waiting);
                    term = operand;
                    self.start(term)?
                }
                Next::Return(run) => {
                    let Some((outer, waiting)) = self.evaluator.finish(term, run) else {
                        return Ok(ControlFlow::Break(Ok(run)));
                    };
                    term = outer;
                    self.resume(term, waiting, run)?
                }
                Next::Stop(ending) => {
                    self.evaluator.abandon(term);
                    return Ok(ControlFlow::Break(Err(ending)));
                }
            };
        }
    }

    #[inline]
    fn view(&self, term: Term) -> Tm {
        self.deriver.theory.view(term)
    }

    fn start(&mut self, term: Term) -> Result<Next> {
        match self.evaluator.progress(term) {
            Progress::Done(run) => return Ok(Next::Return(run)),
            Progress::Running => return Ok(Next::Stop(Ending::Diverges)),
            Progress::Unknown => {}
        }
        // These have rules that take the operand's run and the step after it at once.
        let (hole, operand) = match self.view(term) {
            Tm::Binary(_, left, _) => (Hole::Left, left),
            Tm::If(condition, ..) => (Hole::Condition, condition),
            Tm::CastDn(operand) => (Hole::CastDown, operand),
            _ if self.deriver.value_by_form(term).is_some() => {
                return self.is_its_value(term);
            }
            _ => return self.proceed(term),
        };
        Ok(Next::Evaluate(Waiting::Operand(hole), operand))
    }

    fn is_its_value(&mut self, value: Term) -> Result<Next> {
        Ok(Next::Return(Run {
            value,
            derivation: self.derive(Rule::MRefl, &[], &[value])?,
        }))
    }

    /// Evaluates the next operand that is not known to be a value, or else contracts the term.
    fn proceed(&mut self, term: Term) -> Result<Next> {
        for (hole, operand) in self.deriver.operands(term) {
            let is_evaluated = self.deriver.value_by_form(operand).is_some()
                || matches!(self.evaluator.progress(operand), Progress::Done(run) if run.value == operand);
            if !is_evaluated {
                return Ok(Next::Evaluate(Waiting::Operand(hole), operand));
            }
        }
        let deriver = &self.deriver;
        match self.view(term) {
            Tm::Mu(..) if deriver.theory.is_error(term) => return Ok(Next::Stop(Ending::Error)),
            Tm::Mu(_, body) => return self.substitute(term, body, term),
            Tm::App(function, argument) => {
                if let Tm::Lam(_, body) = self.view(function) {
                    return self.substitute(term, body, argument);
                }
            }
            _ => {}
        }
        let inspected = deriver
            .operands(term)
            .filter(|(hole, _)| !matches!(hole, Hole::Argument | Hole::CastUp))
            .last();
        if inspected.is_some_and(|(_, operand)| deriver.theory.is_error(operand)) {
            return Ok(Next::Stop(Ending::Error));
        }
        if let Some(step) = self.deriver.contract(term)? {
            let reduct = self.deriver.reduct(step);
            return self.pay(
                term,
                reduct,
                Next::after(Rule::MStep, Some(step), None, reduct),
            );
        }
        match self.deriver.value(term)? {
            Some(_) => self.is_its_value(term),
            None => Ok(Next::Stop(
                self.stuck(term, inspected.map_or(term, |(_, it)| it)),
            )),
        }
    }

    fn substitute(&mut self, redex: Term, body: Term, value: Term) -> Result<Next> {
        let deriver = &mut self.deriver;
        let premise = if deriver.session.settings.certify_run {
            deriver.contract(redex)?
        } else {
            None
        };
        let reduct = match premise {
            Some(step) => deriver.reduct(step),
            None => deriver.theory.proof.open(body, value)?,
        };
        self.pay(
            redex,
            reduct,
            Next::after(Rule::MStep, premise, None, reduct),
        )
    }

    fn resume(&mut self, term: Term, waiting: Waiting, run: Run) -> Result<Next> {
        let then = |rule, skipped, next| Next::after(rule, run.derivation, skipped, next);
        match (waiting, self.view(term), self.view(run.value)) {
            (
                Waiting::Result {
                    rule,
                    hole,
                    premise,
                    skipped,
                },
                ..,
            ) => {
                let earlier = run
                    .derivation
                    .and(hole)
                    .and_then(|hole| self.deriver.evaluated_earlier(term, hole));
                let is_value = earlier
                    .map(|earlier| self.deriver.value(earlier))
                    .transpose()?
                    .flatten();
                let derivation = self.derive(
                    rule,
                    &[is_value, premise, run.derivation],
                    skipped.as_slice(),
                )?;
                Ok(Next::Return(Run { derivation, ..run }))
            }
            (Waiting::RightOperand { left }, Tm::Binary(operator, ..), Tm::Number(_)) => {
                let Some(computes) = self.deriver.operate(operator, left.value, run.value)? else {
                    return Ok(Next::Stop(Ending::Overflow));
                };
                let value = self.deriver.theory.argument(computes, 3);
                let derivation = self.derive(
                    Rule::MOp,
                    &[left.derivation, run.derivation, Some(computes)],
                    &[],
                )?;
                self.pay(term, value, Next::Return(Run { value, derivation }))
            }
            (Waiting::RightOperand { left }, Tm::Binary(_, written, _), _)
                if written != left.value =>
            {
                self.plug(term, Hole::Left, left)
            }
            (Waiting::RightOperand { .. }, ..) => self.plug(term, Hole::Right, run),
            (_, Tm::Binary(_, _, right), Tm::Number(_)) => {
                Ok(Next::Evaluate(Waiting::RightOperand { left: run }, right))
            }
            (_, Tm::CastDn(_), Tm::CastUp(_, inner)) if self.deriver.variant == Variant::ByName => {
                self.pay(term, inner, then(Rule::MCastDn, None, inner))
            }
            (_, Tm::If(_, yes, no), Tm::True) => {
                self.pay(term, yes, then(Rule::MIfTrue, Some(no), yes))
            }
            (_, Tm::If(_, yes, no), Tm::False) => {
                self.pay(term, no, then(Rule::MIfFalse, Some(yes), no))
            }
            (Waiting::Operand(hole), ..) => self.plug(term, hole, run),
        }
    }

    /// Goes on with the operand's value in its place.
    fn plug(&mut self, term: Term, hole: Hole, run: Run) -> Result<Next> {
        let deriver = &mut self.deriver;
        if deriver.theory.children(term)[hole.position()] == run.value {
            return self.proceed(term);
        }
        let (rule, plugged) = (
            deriver.variant.counterpart(hole.run_rule()),
            deriver.plug(term, hole, run.value)?,
        );
        if !deriver.theory.has_rule(rule) {
            return Ok(Next::Stop(self.stuck(plugged, run.value)));
        }
        Ok(Next::Evaluate(
            Waiting::Result {
                rule,
                hole: Some(hole),
                premise: run.derivation,
                skipped: None,
            },
            plugged,
        ))
    }

    /// Pays for a reduction and traces it.
    #[inline]
    fn pay(&mut self, redex: Term, reduct: Term, next: Next) -> Result<Next> {
        if !self.fuel.take() {
            return Ok(Next::Stop(Ending::Timeout));
        }
        self.evaluator.paid += 1;
        self.trace(redex, reduct).map(|()| next)
    }

    #[inline]
    fn derive(
        &mut self,
        rule: Rule,
        cited: &[Option<Theorem>],
        given: &[Term],
    ) -> Result<Option<Theorem>> {
        let deriver = &mut self.deriver;
        if !deriver.session.settings.certify_run {
            return Ok(None);
        }
        deriver
            .by(
                rule,
                &cited.iter().flatten().copied().collect::<Vec<_>>(),
                given,
            )
            .map(Some)
    }

    /// Derives `term ⇓ value`, if the run is certified.
    pub fn evaluates(&mut self, run: Run) -> Result<Option<Theorem>> {
        let is_value = run
            .derivation
            .map(|_| self.deriver.value(run.value))
            .transpose()?
            .flatten();
        self.derive(Rule::Evaluates, &[run.derivation, is_value], &[])
    }
}
