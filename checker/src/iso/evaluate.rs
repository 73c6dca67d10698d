//! Call-by-name evaluation. Equal terms are one term, and each is evaluated once, so a run costs what
//! it would by need.

use kernel::trusted::{Term, Theorem};

use super::theory::{Rule, Tm};
use super::typing::{Context, Core};
use crate::shared::{Allowance, Ending, Result, ascii};

/// The value of a term, with the derivation of `term ↪* value` if the run is certified.
#[derive(Clone, Copy)]
pub struct Run {
    pub value: Term,
    derivation: Option<Theorem>,
}

#[derive(Clone, Copy, Default)]
enum Progress {
    #[default]
    Unknown,
    Running,
    Done(Run),
}

/// What is to be done for a term with the value that is being computed.
#[derive(Clone, Copy)]
enum Waiting {
    /// It is that of the term's first operand.
    Operand,
    RightOperand {
        left: Run,
    },
    /// It is the term's own, by this rule, after this premise.
    Result {
        rule: Rule,
        premise: Option<Theorem>,
        skipped: Option<Term>,
    },
}

enum Next {
    Evaluate(Waiting, Term),
    Return(Run),
    Stop(Ending),
}

#[derive(Default)]
pub struct Evaluator {
    progress: Vec<Progress>,
    stack: Vec<(Term, Waiting)>,
}

/// One expression's run.
pub struct Machine<'m, 's> {
    pub core: &'m mut Core<'s>,
    pub evaluator: &'m mut Evaluator,
    /// Names the assumptions.
    pub context: Context,
    pub fuel: Allowance,
}

impl Machine<'_, '_> {
    pub fn evaluate(&mut self, mut term: Term) -> Result<std::result::Result<Run, Ending>> {
        let mut next = self.start(term)?;
        loop {
            next = match next {
                Next::Evaluate(waiting, operand) => {
                    *self.progress(term) = Progress::Running;
                    self.evaluator.stack.push((term, waiting));
                    term = operand;
                    self.start(term)?
                }
                Next::Return(run) => {
                    *self.progress(term) = Progress::Done(run);
                    let Some((outer, waiting)) = self.evaluator.stack.pop() else { return Ok(Ok(run)) };
                    term = outer;
                    self.resume(term, waiting, run)?
                }
                Next::Stop(ending) => {
                    let unfinished =
                        std::mem::take(&mut self.evaluator.stack).into_iter().map(|frame| frame.0);
                    unfinished.chain([term]).for_each(|term| *self.progress(term) = Progress::Unknown);
                    return Ok(Err(ending));
                }
            };
        }
    }

    fn progress(&mut self, term: Term) -> &mut Progress {
        let progress = &mut self.evaluator.progress;
        progress.resize(progress.len().max(term.index() + 1), Progress::Unknown);
        &mut progress[term.index()]
    }

    fn start(&mut self, term: Term) -> Result<Next> {
        match *self.progress(term) {
            Progress::Done(run) => return Ok(Next::Return(run)),
            Progress::Running => return Ok(Next::Stop(Ending::Diverges)),
            Progress::Unknown => {}
        }
        match self.core.view(term) {
            Tm::Mu(..) if self.core.is_error(term) => Ok(Next::Stop(Ending::Error)),
            Tm::Mu(annotation, body) => self.substitute(term, Rule::RMu, &[annotation, body], body, term),
            Tm::App(function, argument) => match self.core.view(function) {
                Tm::Lam(domain, body) => {
                    self.substitute(term, Rule::RBeta, &[domain, body, argument], body, argument)
                }
                _ => Ok(Next::Evaluate(Waiting::Operand, function)),
            },
            Tm::CastDn(operand) | Tm::Binary(_, operand, _) | Tm::If(operand, ..) => {
                Ok(Next::Evaluate(Waiting::Operand, operand))
            }
            Tm::Var(_) => Ok(self.stuck(term, "is only assumed, so it has no value")),
            _ => Ok(Next::Return(Run { value: term, derivation: self.derive(Rule::MRefl, &[], &[term])? })),
        }
    }

    fn substitute(
        &mut self,
        redex: Term,
        rule: Rule,
        given: &[Term],
        body: Term,
        value: Term,
    ) -> Result<Next> {
        let premise = self.derive(rule, &[], given)?;
        let reduct = match premise {
            Some(step) => self.core.reduct(step),
            None => self.core.open(body, value)?,
        };
        self.contract(
            redex,
            reduct,
            Next::Evaluate(Waiting::Result { rule: Rule::MStep, premise, skipped: None }, reduct),
        )
    }

    fn resume(&mut self, term: Term, waiting: Waiting, run: Run) -> Result<Next> {
        let then = |rule, skipped, next| {
            Next::Evaluate(Waiting::Result { rule, premise: run.derivation, skipped }, next)
        };
        match (waiting, self.core.view(term), self.core.view(run.value)) {
            (Waiting::Result { rule, premise, skipped }, ..) => {
                let derivation = self.derive(rule, &[premise, run.derivation], skipped.as_slice())?;
                Ok(Next::Return(Run { derivation, ..run }))
            }
            (Waiting::RightOperand { left }, Tm::Binary(operator, ..), Tm::Number(_)) => {
                let Some(computes) = self.core.operate(operator, left.value, run.value)? else {
                    return Ok(Next::Stop(Ending::Overflow));
                };
                let value = self.core.argument(computes, 3);
                let derivation =
                    self.derive(Rule::MOp, &[left.derivation, run.derivation, Some(computes)], &[])?;
                self.contract(term, value, Next::Return(Run { value, derivation }))
            }
            (_, Tm::Binary(_, _, right), Tm::Number(_)) => {
                Ok(Next::Evaluate(Waiting::RightOperand { left: run }, right))
            }
            (_, Tm::App(_, argument), Tm::Lam(..)) => {
                Ok(then(Rule::MApp, None, self.core.make(Tm::App(run.value, argument))?))
            }
            (_, Tm::CastDn(_), Tm::CastUp(_, inner)) => {
                self.contract(term, inner, then(Rule::MCastDn, None, inner))
            }
            (_, Tm::If(_, yes, no), Tm::True) => self.contract(term, yes, then(Rule::MIfTrue, Some(no), yes)),
            (_, Tm::If(_, yes, no), Tm::False) => {
                self.contract(term, no, then(Rule::MIfFalse, Some(yes), no))
            }
            _ => Ok(self.stuck(term, "does not reduce")),
        }
    }

    /// Pays for a reduction and traces it.
    fn contract(&mut self, redex: Term, reduct: Term, next: Next) -> Result<Next> {
        if !self.fuel.take() {
            return Ok(Next::Stop(Ending::Timeout));
        }
        if self.core.session.settings.trace {
            self.core.session.trace(&format!("{}  ~>  {}", self.show(redex), self.show(reduct)))?;
        }
        Ok(next)
    }

    fn derive(&mut self, rule: Rule, cited: &[Option<Theorem>], given: &[Term]) -> Result<Option<Theorem>> {
        if !self.core.session.settings.certify_run {
            return Ok(None);
        }
        self.core.by(rule, &cited.iter().flatten().copied().collect::<Vec<_>>(), given).map(Some)
    }

    /// Derives `term ⇓ value`, if the run is certified.
    pub fn evaluates(&mut self, run: Run) -> Result<Option<Theorem>> {
        let (rule, given) = match self.core.view(run.value) {
            Tm::Sort(sort) => (Rule::VSort, vec![sort]),
            Tm::Lam(domain, body) => (Rule::VAbs, vec![domain, body]),
            Tm::Pi(domain, codomain) => (Rule::VProd, vec![domain, codomain]),
            Tm::CastUp(target, operand) => (Rule::VCastUp, vec![target, operand]),
            Tm::Number(value) => (Rule::VNumber, vec![value]),
            Tm::True => (Rule::VTrue, vec![]),
            Tm::False => (Rule::VFalse, vec![]),
            Tm::Bool => (Rule::VBool, vec![]),
            _ => (Rule::VInt, vec![]),
        };
        let is_value = self.derive(rule, &[], &given)?;
        self.derive(Rule::Evaluates, &[run.derivation, is_value], &[])
    }

    fn stuck(&self, term: Term, cause: &str) -> Next {
        Next::Stop(Ending::Stuck(format!("`{}` {cause}", self.show(term))))
    }

    pub fn show(&self, term: Term) -> String {
        ascii(&self.core.printer(self.core.session.settings.max_print).term(term, Some(self.context.term)))
    }
}
