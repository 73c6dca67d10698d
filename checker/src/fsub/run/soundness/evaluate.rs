//! Theorems 3 to 5: from `Γ ⊢ t : T` and `Γ ⊨ H`, the run of `t` and the type of its value.
//!
//! The induction is on the run, so this follows one that is known to end. Like the interpreter, it keeps
//! its continuation in a vector.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::environments::Environments;
use super::store::Store;
use super::values::Typed;
use super::{Lemmas, Side};
use crate::fsub::core::{Level, Rule, Tm, unexpected};
use crate::shared::Result;

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub evaluation: Theorem,
    /// There is none if the run ended in an exception.
    pub value: Option<Typed>,
}

/// A term to be run.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub typing: Theorem,
    pub environment: Term,
    /// From the term's type to the one that its value is needed at.
    pub conversion: Option<Theorem>,
}

pub(super) enum Next {
    Start(Task),
    Finish(Run),
}

/// What lasts from one item to the next.
pub(super) struct World {
    pub environments: Environments,
    pub store: Store,
    pub records: HashMap<Typed, Vec<Option<Typed>>>,
}

pub(super) struct Evaluator<'e, 's> {
    pub lemmas: Lemmas<'e, 's>,
    pub world: &'e mut World,
}

impl Evaluator<'_, '_> {
    pub fn evaluate(&mut self, typing: Theorem, environment: Term) -> Result<Run> {
        // Each task in progress, and where the runs of its premises start in `runs`.
        let (mut tasks, mut runs) = (
            vec![(
                Task {
                    typing,
                    environment,
                    conversion: None,
                },
                0,
            )],
            Vec::new(),
        );
        while let Some(&(task, first)) = tasks.last() {
            match self.advance(task, &runs[first..])? {
                Next::Start(premise) => tasks.push((premise, runs.len())),
                Next::Finish(mut run) => {
                    if let Some((value, conversion)) = run.value.zip(task.conversion) {
                        run.value = Some(self.lemmas.subsume(value, conversion)?);
                    }
                    tasks.pop();
                    runs.truncate(first);
                    runs.push(run);
                }
            }
        }
        runs.pop().ok_or_else(|| unexpected("a run"))
    }

    /// One case of the induction, given the runs of the premises so far.
    fn advance(
        &mut self,
        task @ Task {
            typing,
            environment,
            ..
        }: Task,
        runs: &[Run],
    ) -> Result<Next> {
        use Rule::*;
        let (rule, core) = (self.lemmas.rule(typing)?, &*self.lemmas.core);
        let (term, last) = (core.term_of(typing), runs.last().and_then(|run| run.value));
        let start = |position| {
            Ok(Next::Start(Task {
                typing: core.premise(typing, position),
                environment,
                conversion: None,
            }))
        };
        let value = |position: usize| runs[position].value.ok_or_else(|| unexpected("a value"));
        if let Some(passing) = passing_rule(rule, runs.len()).filter(|_| last.is_none()) {
            return self.pass_exception(passing, term, runs);
        }
        match (rule, runs.len()) {
            (TSub, 0) => {
                let (typing, subtype) = (core.premise(typing, 0), core.premise(typing, 1));
                let conversion = Some(self.lemmas.realize(
                    subtype,
                    environment,
                    &self.world.environments,
                )?);
                Ok(Next::Start(Task {
                    typing,
                    environment,
                    conversion,
                }))
            }
            (TSub, _) => Ok(Next::Finish(runs[0])),
            (TVar, 0) => self.variable(task),
            (TVar, _) => self.finish(EAgain, runs, &[], &[environment, core.child(term, 0)], last),
            (TConst | TAbs | TTAbs | TType | TNoFields | TRaise, _) => self.immediate(rule, task),

            (TOp, done @ (0 | 1)) => start(done + 1),
            (_, 0) => start(0),
            (TApp | TAppVar | TField | TAssign | TTimesFloat, 1) => start(1),

            (TApp | TAppVar, 2) => self.call(task, value(0)?, value(1)?).map(Next::Start),
            (TApp | TAppVar, _) => self.finish(EApp, runs, &[], &[], last),
            (TTApp, 1) => self.instantiate(task, value(0)?).map(Next::Start),
            (TTApp, _) => self.finish(ETApp, runs, &[], &[], last),
            (TFix, 1) => self.unroll(task, value(0)?).map(Next::Start),
            (TFix, _) => self.finish(EFix, runs, &[], &[], last),
            (TLet, 1) => self
                .enter(core.premise(typing, 1), environment, value(0)?)
                .map(Next::Start),
            (TLet, _) => self.finish(ELet, runs, &[], &[], last),
            (TIf, done) => match (
                core.theory.view(self.constant_of(value(0)?)) == Tm::True,
                done,
            ) {
                (holds, 1) => start(if holds { 1 } else { 2 }),
                (true, _) => self.finish(EIfTrue, runs, &[], &[core.child(term, 2)], last),
                (false, _) => self.finish(EIfFalse, runs, &[], &[core.child(term, 1)], last),
            },
            (TTry, 1) if last.is_none() => start(1),
            (TTry, 1) => self.finish(ETry, runs, &[], &[core.child(term, 1)], last),
            (TTry, _) => self.finish(ECatch, runs, &[], &[], last),
            (TTimesFloat, _) => self.product(runs, [value(0)?, value(1)?]),
            (TOp | TPred, _) => self.arithmetic(term, runs, [value(0)?, value(runs.len() - 1)?]),
            (TLastField | TField, _) => self.record(task, runs),
            (TProject, _) => self.project(core.child(term, 1), runs, value(0)?),
            (TRef, _) => {
                let of_type = Side {
                    environment,
                    of_type: core.child(core.type_of(typing), 0),
                };
                let (allocates, location) =
                    self.world
                        .store
                        .allocate(&mut self.lemmas, value(0)?, of_type)?;
                self.finish(ERef, runs, &allocates, &[], Some(location))
            }
            (TDeref, _) => {
                let (reads, content) = self.world.store.read(&mut self.lemmas, value(0)?)?;
                self.finish(EDeref, runs, &reads, &[], Some(content))
            }
            (TAssign, _) => {
                let writes = self
                    .world
                    .store
                    .write(&mut self.lemmas, value(0)?, value(1)?)?;
                let unit = self.lemmas.constant(self.lemmas.core.unit)?;
                self.finish(EAssign, runs, &writes, &[], Some(unit))
            }
            _ => Err(unexpected("a typing rule")),
        }
    }

    /// Applies an evaluation rule to the runs of its premises, and then to `more` premises.
    pub fn finish(
        &mut self,
        rule: Rule,
        runs: &[Run],
        more: &[Theorem],
        given: &[Term],
        value: Option<Typed>,
    ) -> Result<Next> {
        let evaluations = runs.iter().map(|run| run.evaluation);
        let premises: Vec<_> = evaluations.chain(more.iter().copied()).collect();
        let evaluation = self.lemmas.core.theory.by(rule, &premises, given)?;
        Ok(Next::Finish(Run { evaluation, value }))
    }

    /// The rule is given the parts of the term that have not been run.
    fn pass_exception(&mut self, rule: Rule, term: Term, runs: &[Run]) -> Result<Next> {
        let core = &*self.lemmas.core;
        let (parts, first) = match core.theory.view(term) {
            Tm::Record(inits) => (inits, 1),
            form => (term, usize::from(matches!(form, Tm::Binary(..)))),
        };
        let mut given = core.theory.proof.terms().children(parts).to_vec();
        given.drain(first..first + runs.len());
        self.finish(rule, runs, &[], &given, None)
    }

    fn variable(
        &mut self,
        Task {
            typing,
            environment,
            ..
        }: Task,
    ) -> Result<Next> {
        let core = &*self.lemmas.core;
        let literal = core.child(core.term_of(typing), 0);
        let level = core.number(literal) as Level;
        let bound = self
            .world
            .environments
            .lookup(core, core.context_of(typing), environment, level)?
            .typed()?;
        if let Tm::Fixes(_) = core.theory.view(core.lookup(environment, level)?) {
            let (typing, environment) = (
                core.premise(bound.own, 1),
                core.prefix(environment, level + 1)?,
            );
            return Ok(Next::Start(Task {
                typing,
                environment,
                conversion: Some(bound.subtype),
            }));
        }
        self.finish(
            Rule::EVar,
            &[],
            &[],
            &[self.world.store.cells, environment, literal],
            Some(bound),
        )
    }

    /// A term that runs no other.
    fn immediate(
        &mut self,
        rule: Rule,
        Task {
            typing,
            environment,
            ..
        }: Task,
    ) -> Result<Next> {
        let (lemmas, mut given) = (&mut self.lemmas, vec![self.world.store.cells, environment]);
        let (term, premise) = (
            lemmas.core.term_of(typing),
            lemmas.core.premises(typing).first().copied(),
        );
        let (evaluation, typing_rule) = match rule {
            Rule::TRaise => return self.finish(Rule::ERaise, &[], &[], &given, None),
            Rule::TConst => {
                let value = lemmas.constant(term)?;
                return self.finish(Rule::EConst, &[], premise.as_slice(), &given, Some(value));
            }
            Rule::TNoFields => {
                let value = lemmas.introduce(Rule::VNoFields, &[], &[lemmas.no_locations])?;
                return self.finish(Rule::ENoFields, &[], &[], &given, Some(value));
            }
            Rule::TAbs => (Rule::EAbs, Rule::VAbs),
            Rule::TTAbs => (Rule::ETAbs, Rule::VTAbs),
            _ => (Rule::EType, Rule::VType),
        };
        let consistent = self.world.environments.consistent(
            lemmas.core,
            lemmas.core.context_of(typing),
            environment,
        )?;
        let value = lemmas.introduce(typing_rule, &[consistent, premise.unwrap_or(typing)], &[])?;
        given.extend(lemmas.core.theory.proof.terms().children(term));
        self.finish(evaluation, &[], &[], &given, Some(value))
    }
}

/// The rule that passes on an exception from the last of so many operands.
fn passing_rule(typing_rule: Rule, operands: usize) -> Option<Rule> {
    use Rule::*;
    let rules: &[Rule] = match typing_rule {
        TApp => &[XFunction, XArgument],
        TTApp => &[XTApp],
        TRef => &[XRef],
        TDeref => &[XDeref],
        TAssign => &[XTarget, XAssign],
        TOp => &[XOpLeft, XOpRight],
        TPred => &[XPred],
        TIf => &[XIf],
        TTimesFloat => &[XFloatLeft, XFloatRight],
        TLet => &[XLet],
        TFix => &[XFix],
        TField | TLastField => &[XField, XLaterField],
        TProject => &[XProject],
        _ => &[],
    };
    rules.get(operands.checked_sub(1)?).copied()
}
