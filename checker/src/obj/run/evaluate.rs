//! Call-by-name evaluation of erased terms. Equal terms are one term, and each is evaluated once, so a
//! run costs what it would by need.

use kernel::trusted::Term;

use super::many_steps::{Frame, Lead, MOST_COUNTED, Run};
use super::reduce::{Contraction, Derived, Reducer};
use crate::obj::core::{Rule, Tm};
use crate::shared::{Allowance, Diagnostic, Ending, Result, Span};

#[derive(Clone, Copy)]
enum Progress {
    Unknown,
    Running,
    Done(Run),
}

enum Next {
    /// The current term waits for another: its operand, or what it has become after a lead.
    Await(Option<Lead>, Term),
    Return(Run),
    Stop(Ending),
}

/// What the runs of one file share.
#[derive(Default)]
pub struct Evaluator {
    progress: Vec<Progress>,
}

/// How an expression's run ended.
pub struct Ended {
    pub ending: Ending,
    /// If it ended in a value, the derivation of that.
    pub evaluates: Derived,
}

/// One expression's run.
struct Machine<'m, 'r> {
    reducer: &'m mut Reducer<'r>,
    evaluator: &'m mut Evaluator,
    /// Names the assumptions.
    scope: Term,
    fuel: Allowance,
    frames: Vec<Frame>,
    current: Term,
}

impl Evaluator {
    /// Runs the erased expression of an item, and claims its value, or its safety if the fuel runs out.
    pub fn run(
        &mut self,
        reducer: &mut Reducer,
        item: Span,
        scope: Term,
        term: Term,
        of_type: Option<String>,
    ) -> Result<Ended> {
        let (session, fuel) = (reducer.session, reducer.session.fuel());
        let mut machine = Machine {
            reducer,
            evaluator: self,
            scope,
            fuel,
            frames: Vec::new(),
            current: term,
        };
        let mut evaluates = None;
        let (ending, claim) = match machine.evaluate().map_err(suggest_less_fuel)? {
            Ok(run) => {
                let is_value = reducer.is_value(run.end)?;
                evaluates = reducer.derive(Rule::Evaluates, &[run.derivation, is_value], &[])?;
                (
                    Ending::Value {
                        value: reducer.printer().spell(scope, run.end),
                        of_type,
                    },
                    evaluates.zip(Some("evaluates")),
                )
            }
            Err(ending @ (Ending::Timeout | Ending::Diverges)) if session.settings.certify_run => {
                let steps =
                    i64::try_from(fuel.total()).map_or(MOST_COUNTED, |fuel| fuel.min(MOST_COUNTED));
                (
                    ending,
                    machine
                        .reducer
                        .safe(&machine.frames, machine.current, steps)?
                        .zip(Some("safe")),
                )
            }
            Err(ending) => (ending, None),
        };
        if let Some((theorem, role)) = claim {
            reducer.theory.proof.claim(
                &format!("{}.{role}", session.source.claim_name(item)),
                theorem,
            )?;
        }
        Ok(Ended { ending, evaluates })
    }

    fn progress(&mut self, term: Term) -> &mut Progress {
        self.progress
            .resize(self.progress.len().max(term.index() + 1), Progress::Unknown);
        &mut self.progress[term.index()]
    }
}

/// A run that gives up with an error has run out of terms before it ran out of fuel.
fn suggest_less_fuel(error: Diagnostic) -> Diagnostic {
    let gave_up = error.exit_code() == 3;
    error.maybe_help(
        gave_up
            .then(|| "or lower --fuel: a run that spends it is certified as safe that far".into()),
    )
}

impl Machine<'_, '_> {
    /// Any ending but a value ends the runs of the file, so what was running stays marked so.
    fn evaluate(&mut self) -> Result<std::result::Result<Run, Ending>> {
        let mut next = self.start()?;
        loop {
            next = match next {
                Next::Await(lead, awaited) => {
                    *self.evaluator.progress(self.current) = Progress::Running;
                    self.frames.push(Frame {
                        term: std::mem::replace(&mut self.current, awaited),
                        lead,
                    });
                    self.start()?
                }
                Next::Return(run) => {
                    *self.evaluator.progress(self.current) = Progress::Done(run);
                    let Some(Frame { term, lead }) = self.frames.pop() else {
                        return Ok(Ok(run));
                    };
                    self.current = term;
                    match lead {
                        Some(lead) => Next::Return(self.reducer.followed(term, lead, run)?),
                        None if run.count == 0 => self.contract(run.end)?,
                        None => Next::Await(
                            Some(Lead::Operand(run)),
                            self.reducer.fill(term, run.end)?.0,
                        ),
                    }
                }
                Next::Stop(ending) => return Ok(Err(ending)),
            };
        }
    }

    fn start(&mut self) -> Result<Next> {
        match *self.evaluator.progress(self.current) {
            Progress::Done(run) if run.count == 0 => return Ok(Next::Return(run)),
            Progress::Done(run) => return self.trace("~>*", run.end).map(|()| Next::Return(run)),
            Progress::Running => return Ok(Next::Stop(Ending::Diverges)),
            Progress::Unknown => {}
        }
        match self.reducer.operand(self.current) {
            Some(operand) if self.is_plain_value(operand) => self.contract(operand),
            Some(operand) => Ok(Next::Await(None, operand)),
            None if self.is_plain_value(self.current) => {
                self.reducer.no_steps(self.current).map(Next::Return)
            }
            None => self.stuck(),
        }
    }

    /// Whether the form alone shows a value. That of `pack a` does not.
    fn is_plain_value(&self, term: Term) -> bool {
        use Tm::*;
        matches!(
            self.reducer.theory.view(term),
            Object(_) | BareTAbs(_) | BareLam(_) | Number(_) | True | False
        )
    }

    /// Goes on with the current term, whose operand is `value`.
    fn contract(&mut self, value: Term) -> Result<Next> {
        match self.reducer.contract(self.current, value)? {
            Contraction::Step(..) if !self.fuel.take() => Ok(Next::Stop(Ending::Timeout)),
            Contraction::Step(reduct, step) => self
                .trace("~>", reduct)
                .map(|()| Next::Await(Some(Lead::Step(step)), reduct)),
            Contraction::Value => self.reducer.no_steps(self.current).map(Next::Return),
            Contraction::Stuck => self.stuck(),
            Contraction::Overflow => Ok(Next::Stop(Ending::Overflow)),
        }
    }

    fn trace(&self, arrow: &str, result: Term) -> Result<()> {
        if !self.reducer.session.settings.trace {
            return Ok(());
        }
        let (before, after) = (
            self.reducer.printer().spell(self.scope, self.current),
            self.reducer.printer().show(self.scope, result),
        );
        self.reducer
            .session
            .trace(&format!("{before}  {arrow}  {after}"))
    }

    #[cold]
    fn stuck(&mut self) -> Result<Next> {
        let mut whole = self.current;
        for frame in self
            .frames
            .iter()
            .rev()
            .filter(|frame| frame.lead.is_none())
        {
            whole = self.reducer.fill(frame.term, whole)?.0;
        }
        let when = match self
            .frames
            .iter()
            .fold(0, |sum, frame| (sum + frame.count()).min(MOST_COUNTED))
        {
            0 | MOST_COUNTED => String::new(),
            1 => "after 1 step, ".into(),
            count => format!("after {count} steps, "),
        };
        let [redex, outer] =
            self.reducer
                .printer()
                .show_named(self.scope, &[], [self.current, whole]);
        let place = if whole == self.current {
            String::new()
        } else {
            format!(" in `{outer}`")
        };
        let cause = self.reducer.why_stuck(self.scope, self.current);
        Ok(Next::Stop(Ending::Stuck(format!(
            "{when}`{redex}`{place} does not reduce: {cause}"
        ))))
    }
}
