//! Evaluates expressions, and certifies their runs.

mod closures;
mod evaluator;
mod machine;
mod messages;
mod present;
mod shortcut;
mod whole;

use kernel::trusted::{Term, Theorem};

pub use self::evaluator::Evaluator;
use self::machine::{Machine, Outcome, Run};
use self::present::Presenter;
pub use self::whole::{Evaluation, claim_whole_run};
use super::core::{Rule, Variant};
use super::derive::{Context, Deriver, Typed};
use super::print::Names;
use crate::shared::{Ending, Result, Span};

/// An expression that is yet to be run.
pub struct Pending {
    pub span: Span,
    pub context: Context,
    pub typed: Typed,
    /// Its type, in the names of its own place in the file.
    pub shown_type: String,
    /// The depth of the scope at that place.
    pub scope_depth: usize,
}

/// What a run needs from the pass that elaborated its file.
pub struct Runner<'r, 's> {
    pub deriver: &'r mut Deriver<'s>,
    pub names: &'r dyn Names<'s>,
    pub evaluator: &'r mut Evaluator,
    /// The run only repeats the real one, to show its value with Sig's labels.
    pub is_repeat: bool,
}

impl<'r, 's> Runner<'r, 's> {
    fn machine(self, context: Context, is_traced: bool) -> Machine<'r, 's> {
        Machine {
            fuel: self.deriver.session.fuel(),
            deriver: self.deriver,
            names: self.names,
            evaluator: self.evaluator,
            context,
            is_traced,
        }
    }
}

/// A certified run that ends in a value is added to `evaluations`.
pub fn run(runner: Runner, pending: Pending, evaluations: &mut Vec<Evaluation>) -> Result<Ending> {
    let Pending {
        span,
        context,
        typed,
        shown_type,
        ..
    } = pending;
    let session = runner.deriver.session;
    let (settings, item) = (&session.settings, session.source.claim_name(span));
    let term = runner.deriver.erase(typed.term)?;
    let erasure = claim_erasure(runner.deriver, &item, typed.term)?;
    let is_real = !runner.is_repeat;
    let mut machine = runner.machine(context, is_real && settings.trace && !settings.small_step);
    let mut outcome = machine.evaluate_expression(term)?;
    if is_real && settings.small_step && outcome.is_ok() {
        outcome = step_by_step(&mut machine, &item, term, typed.of_type)?;
    }
    let run = match outcome {
        Ok(run) => run,
        Err(ending) => return Ok(ending),
    };
    if let Some(evaluates) = machine.evaluates(run)? {
        machine
            .deriver
            .theory
            .proof
            .claim(&format!("{item}.evaluates"), evaluates)?;
        evaluations.push(Evaluation { erasure, evaluates });
    }
    Ok(Ending::Value {
        value: Presenter::present(machine, item, run.value, Some(typed.of_type))?,
        of_type: Some(shown_type),
    })
}

/// Says which term is run in place of this one, where casts are erased.
fn claim_erasure(deriver: &mut Deriver, item: &str, term: Term) -> Result<Option<Theorem>> {
    if deriver.variant != Variant::Full || !deriver.session.settings.certify_run {
        return Ok(None);
    }
    let erasure = deriver.erasure(term)?;
    let name = format!("{item}.erases");
    deriver.theory.proof.claim(&name, erasure)?;
    Ok(Some(erasure))
}

/// Runs a term that may have no type.
pub fn unchecked(runner: Runner, context: Context, term: Term) -> Result<Ending> {
    let is_traced = runner.deriver.session.settings.trace;
    let mut machine = runner.machine(context, is_traced);
    Ok(match machine.evaluate_expression(term)? {
        Ok(run) => Ending::Value {
            value: Presenter::present(machine, String::new(), run.value, None)?,
            of_type: None,
        },
        Err(ending) => ending,
    })
}

/// Runs a term that has a value by single steps alone, and types each reduct afresh.
fn step_by_step(
    machine: &mut Machine,
    item: &str,
    mut term: Term,
    of_type: Term,
) -> Result<Outcome> {
    let (context, session, mut steps) = (machine.context, machine.deriver.session, Vec::new());
    (machine.fuel, machine.is_traced) = (session.fuel(), session.settings.trace);
    while let Some(step) = machine.deriver.reduce(term)? {
        if !machine.fuel.take() {
            return Ok(Err(Ending::Timeout));
        }
        let reduct = machine.deriver.reduct(step);
        machine.trace(term, reduct)?;
        let deriver = &mut machine.deriver;
        let preserved = deriver.preserve(context, reduct, of_type)?;
        let name = format!("{item}.step-{}", steps.len() + 1);
        deriver.claim_typing(&name, preserved)?;
        claim_erasure(deriver, &name, preserved.term)?;
        steps.push(step);
        term = reduct;
    }
    machine.is_traced = false;
    let deriver = &mut machine.deriver;
    let rest = deriver.by(Rule::MRefl, &[], &[term])?;
    let derivation = steps.into_iter().try_rfold(rest, |rest, step| {
        deriver.by(Rule::MStep, &[step, rest], &[])
    })?;
    Ok(Ok(Run {
        value: term,
        derivation: Some(derivation),
    }))
}
