//! The one claim that ties the results of a run to the items of its file.

use kernel::trusted::Theorem;

use crate::iso::core::Rule;
use crate::iso::derive::Deriver;
use crate::shared::{Diagnostic, Result};

/// That an expression has a value.
#[derive(Clone, Copy)]
pub struct Evaluation {
    /// `|e| = r`, where it is the erased term that runs.
    pub erasure: Option<Theorem>,
    pub evaluates: Theorem,
}

/// The `file` judgment about no items, and those about the first one, the first two, and so on.
fn beginnings(deriver: &Deriver, mut file: Theorem) -> (Theorem, Vec<Theorem>) {
    let mut found = Vec::new();
    while let Some(&earlier) = deriver.theory.proof.steps().get(file).cited.first() {
        found.push(file);
        file = earlier;
    }
    found.reverse();
    (file, found)
}

/// The rule by which a run takes the last of these items, and the one by which it leaves it.
fn rules_for(deriver: &Deriver, file: Theorem) -> Result<(Rule, Rule)> {
    match deriver.theory.last_rule(file) {
        Some(Rule::FTyped) => Ok((Rule::TakeTyped, Rule::LeaveTyped)),
        Some(Rule::FRelated) => Ok((Rule::TakeRelated, Rule::LeaveRelated)),
        Some(Rule::FAssume) => Ok((Rule::TakeAssumed, Rule::LeaveAssumed)),
        Some(Rule::FExpression) => Ok((Rule::TakeExpression, Rule::LeaveExpression)),
        _ => Err(Diagnostic::internal("a file has an unknown kind of item")),
    }
}

/// Claims that the file's first expressions have these values, and that the run stops at the next.
pub fn claim_whole_run(
    deriver: &mut Deriver,
    file: Theorem,
    evaluations: &[Evaluation],
) -> Result<()> {
    let (mut reached, files) = beginnings(deriver, file);
    let mut evaluations = evaluations.iter();
    let mut taken = deriver.by(Rule::TakeNone, &[], &[])?;
    let mut left = files.as_slice();
    while let [file, later @ ..] = left {
        let (take, _) = rules_for(deriver, *file)?;
        let mut premises = vec![taken, *file];
        if take == Rule::TakeExpression {
            let Some(evaluation) = evaluations.next() else {
                break;
            };
            premises.extend(evaluation.erasure);
            premises.push(evaluation.evaluates);
        }
        taken = deriver.by(take, &premises, &[])?;
        reached = *file;
        left = later;
    }
    let mut run = deriver.by(Rule::Run, &[taken, reached], &[])?;
    for &file in left {
        let (_, leave) = rules_for(deriver, file)?;
        run = deriver.by(leave, &[run, file], &[])?;
    }
    deriver.theory.proof.claim("whole-run", run)?;
    Ok(())
}
