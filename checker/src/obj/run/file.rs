//! The run of a checked file: takes its items in order, and claims the results of those that were taken.

use std::collections::VecDeque;

use kernel::trusted::Theorem;

use super::Runner;
use super::reduce::Derived;
use crate::obj::core::{Checked, Expression, FileItem, Rule, Theory, Tm};
use crate::shared::{Ending, Outcome, Result, Session};

const CLAIM: &str = "whole-run";

pub struct FileRun<'s> {
    runner: Runner<'s>,
    /// The items that have no result yet.
    pending: VecDeque<FileItem<'s>>,
    /// The derivation of `ran` for the others, until the run is claimed.
    ran: Derived,
}

impl<'s> FileRun<'s> {
    pub fn new(session: &'s Session, theory: &mut Theory) -> Result<Self> {
        let mut ran = None;
        if session.settings.certify_run {
            // Made now, so that a run which uses up the terms can still be claimed.
            theory.proof.text(CLAIM)?;
            ran = Some(theory.by(Rule::RanEmpty, &[], &[])?);
        }
        Ok(Self {
            runner: Runner::new(session, theory)?,
            pending: VecDeque::new(),
            ran,
        })
    }

    pub fn add(&mut self, item: FileItem<'s>) {
        self.pending.push_back(item);
    }

    /// Runs up to the end of the next expression. Anything but a value ends the run.
    pub fn next(&mut self, theory: &mut Theory) -> Result<Option<Outcome>> {
        let outcome = self.advance(theory);
        let goes_on = matches!(
            outcome,
            Ok(Some(Outcome {
                ending: Ending::Value { .. },
                ..
            }))
        );
        if goes_on {
            return outcome;
        }
        let claimed = self.claim(theory);
        outcome.and_then(|outcome| claimed.map(|()| outcome))
    }

    fn advance(&mut self, theory: &mut Theory) -> Result<Option<Outcome>> {
        while let Some(&FileItem { checked, file }) = self.pending.front() {
            match checked {
                Checked::Definition(name, value) => {
                    self.runner.declare(theory, name, Tm::Defined(value))?;
                }
                Checked::Assumption(name) => self.runner.declare(theory, name, Tm::TermVariable)?,
                Checked::TypeAssumption(name) => {
                    self.runner.declare(theory, name, Tm::TypeVariable)?;
                }
                Checked::TypeAssertion | Checked::SubtypeAssertion => {}
                Checked::Expression(expression) => {
                    let span = expression.span;
                    let ending = self.expression(theory, expression, file);
                    let ending = ending.map_err(|error| error.or_at(span))?;
                    return Ok(Some(Outcome { span, ending }));
                }
            }
            self.take(theory, rules(checked).taking, &[Some(file)])?;
        }
        Ok(None)
    }

    fn expression(
        &mut self,
        theory: &mut Theory,
        expression: Expression,
        file: Theorem,
    ) -> Result<Ending> {
        let Expression {
            span,
            term,
            shown_type,
        } = expression;
        let erases = self.runner.erase(theory, span, term)?;
        let erased = theory.argument(erases, 2);
        let ended = self
            .runner
            .run(theory, span, erased, Some(shown_type.into()))?;
        if let Ending::Value { .. } = ended.ending {
            let premises = [Some(file), Some(erases), ended.evaluates];
            self.take(theory, Rule::RanExpression, &premises)?;
        }
        Ok(ended.ending)
    }

    /// Gives the first pending item its result.
    fn take(&mut self, theory: &mut Theory, rule: Rule, premises: &[Derived]) -> Result<()> {
        if let Some(ran) = self.ran {
            let mut cited = vec![ran];
            cited.extend(premises.iter().flatten());
            self.ran = Some(theory.by(rule, &cited, &[])?);
        }
        self.pending.pop_front();
        Ok(())
    }

    fn claim(&mut self, theory: &mut Theory) -> Result<()> {
        let Some(ran) = self.ran.take() else {
            return Ok(());
        };
        let mut run = theory.by(Rule::Run, &[ran], &[])?;
        for item in &self.pending {
            run = theory.by(rules(item.checked).leaving, &[run, item.file], &[])?;
        }
        theory.proof.claim(CLAIM, run)?;
        Ok(())
    }
}

/// The rules by which a run takes an item, and leaves it without a result.
struct ItemRules {
    taking: Rule,
    leaving: Rule,
}

fn rules(item: Checked) -> ItemRules {
    let (taking, leaving) = match item {
        Checked::Definition(..) => (Rule::RanDef, Rule::StopDef),
        Checked::Assumption(_) => (Rule::RanAssume, Rule::StopAssume),
        Checked::TypeAssumption(_) => (Rule::RanAssumeType, Rule::StopAssumeType),
        Checked::Expression(..) => (Rule::RanExpression, Rule::StopExpression),
        Checked::TypeAssertion => (Rule::RanTyped, Rule::StopTyped),
        Checked::SubtypeAssertion => (Rule::RanSubtype, Rule::StopSubtype),
    };
    ItemRules { taking, leaving }
}
