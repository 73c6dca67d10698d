//! Runs an expression, and claims the run.

mod machine;
mod present;

use kernel::trusted::Term;

pub use self::machine::Evaluator;
use self::machine::{Machine, Run};
use self::present::Presenter;
use super::derive::{Context, Core, Typed};
use super::elaborate::Elaborator;
use super::theory::Rule;
use super::variant::Variant;
use crate::shared::{Ending, Result, Span};

/// An expression that is yet to be run.
#[derive(Clone, Copy)]
pub struct Pending {
    pub span: Span,
    pub context: Context,
    pub typed: Typed,
}

pub fn run(
    elaborator: &mut Elaborator,
    evaluator: &mut Evaluator,
    pending: Pending,
) -> Result<Ending> {
    let (
        Pending {
            span,
            context,
            typed,
        },
        core,
    ) = (pending, &mut elaborator.core);
    let (session, term) = (core.session, core.erase(typed.term)?);
    let (settings, item) = (&session.settings, session.source.claim_name(span));
    claim_erasure(core, &item, typed.term)?;
    // A run with labels only repeats the real one, to show its value.
    let is_real = !elaborator.keeps_labels;
    let is_traced = is_real && settings.trace && !settings.small_step;
    let mut machine = Machine {
        elaborator,
        evaluator,
        context,
        fuel: session.fuel(),
        is_traced,
    };
    let mut outcome = machine.evaluate(term)?;
    if is_real && settings.small_step && outcome.is_ok() {
        outcome = step_by_step(&mut machine, &item, term, typed.of_type)?;
    }
    let run = match outcome {
        Ok(run) => run,
        Err(ending) => return Ok(ending),
    };
    if let Some(evaluates) = machine.evaluates(run)? {
        machine
            .elaborator
            .core
            .claim(&format!("{item}.evaluates"), evaluates)?;
    }
    let of_type = Some(machine.show(typed.of_type));
    Ok(Ending::Value {
        value: Presenter::present(machine, item, run.value, Some(typed.of_type))?,
        of_type,
    })
}

/// Says which term is run in place of this one, where casts are erased.
fn claim_erasure(core: &mut Core, item: &str, term: Term) -> Result<()> {
    if core.variant == Variant::Full && core.session.settings.certify_run {
        let erasure = core.erasure(term)?;
        core.claim(&format!("{item}.erases"), erasure)?;
    }
    Ok(())
}

pub fn unchecked(
    elaborator: &mut Elaborator,
    evaluator: &mut Evaluator,
    term: Term,
) -> Result<Ending> {
    let (context, session) = (elaborator.file_context, elaborator.core.session);
    let mut machine = Machine {
        elaborator,
        evaluator,
        context,
        fuel: session.fuel(),
        is_traced: session.settings.trace,
    };
    Ok(match machine.evaluate(term)? {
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
) -> Result<std::result::Result<Run, Ending>> {
    let (context, session, mut steps) =
        (machine.context, machine.elaborator.core.session, Vec::new());
    (machine.fuel, machine.is_traced) = (session.fuel(), session.settings.trace);
    while let Some(step) = machine.elaborator.core.reduce(term)? {
        if !machine.fuel.take() {
            return Ok(Err(Ending::Timeout));
        }
        let reduct = machine.elaborator.core.reduct(step);
        machine.trace(term, reduct)?;
        let core = &mut machine.elaborator.core;
        let preserved = core.preserve(context, reduct, of_type)?;
        let name = format!("{item}.step-{}", steps.len() + 1);
        core.claim_typing(&name, preserved)?;
        claim_erasure(core, &name, preserved.term)?;
        steps.push(step);
        term = reduct;
    }
    machine.is_traced = false;
    let core = &mut machine.elaborator.core;
    let rest = core.by(Rule::MRefl, &[], &[term])?;
    let derivation = steps
        .into_iter()
        .try_rfold(rest, |rest, step| core.by(Rule::MStep, &[step, rest], &[]))?;
    Ok(Ok(Run {
        value: term,
        derivation: Some(derivation),
    }))
}
