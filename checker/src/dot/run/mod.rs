//! Runs a file's items in order, and certifies each run that ends in a value.

mod environment;
mod machine;
mod preserve;
mod pushback;
mod reduce;
mod runtime;
mod substitute;
mod values;

use std::collections::VecDeque;

use hashbrown::HashSet;
use kernel::trusted::{Term, Theorem};

use environment::Environment;
use machine::{Location, Machine};
pub use pushback::pushback;
use runtime::{Memory, Runtime, impossible};
use substitute::Image;
use values::Value;

use super::core::Core;
use crate::shared::{Ending, Outcome, Result, Span};

pub struct Task<'s> {
    pub span: Span,
    /// There is none for an assumption, or in a run without checking.
    pub derivation: Option<Theorem>,
    pub work: Work<'s>,
}

pub enum Work<'s> {
    Assume(&'s str),
    Define(&'s str, Term),
    /// With its type as it is to be printed.
    Evaluate(Term, Option<String>),
    /// An asserted subtyping, which is claimed again with locations for its variables.
    Instantiate,
}

pub struct Runner<'s> {
    pub tasks: VecDeque<Task<'s>>,
    machine: Machine,
    memory: Memory,
    /// The typed values of the file's variables, if runs are certified.
    globals: Environment,
    /// For each of the file's variables, the assumption for which it has no value.
    assumed: Vec<Option<&'s str>>,
    has_assumptions: bool,
}

impl<'s> Runner<'s> {
    pub fn new(core: &Core) -> Self {
        let (machine, memory, (tasks, assumed, has_assumptions)) =
            (Machine::new(), Memory::new(core), Default::default());
        Self {
            tasks,
            machine,
            memory,
            globals: Environment::EMPTY,
            assumed,
            has_assumptions,
        }
    }

    pub fn run_next(&mut self, core: &mut Core<'s>) -> Result<Option<Outcome>> {
        while let Some(task) = self.tasks.pop_front() {
            let span = task.span;
            if let Some(ending) = self
                .perform(core, task)
                .map_err(|error| error.or_at(span))?
            {
                return Ok(Some(Outcome { span, ending }));
            }
        }
        Ok(None)
    }

    fn perform(
        &mut self,
        core: &mut Core<'s>,
        Task {
            span,
            derivation,
            work,
        }: Task<'s>,
    ) -> Result<Option<Ending>> {
        let term = if let Work::Define(_, term) | Work::Evaluate(term, _) = work {
            Some(term)
        } else {
            None
        };
        let assumption = self.assumption_under(core, term, derivation);
        let (certified, line) = (
            derivation.filter(|_| core.session.settings.certify_run),
            || core.session.source.claim_name(span),
        );
        match (work, assumption) {
            (Work::Assume(name), _) | (Work::Define(..), Some(name)) => {
                self.has_assumptions = true;
                self.assumed.push(Some(name));
                self.bind(core, None, None);
            }
            (Work::Evaluate(..), Some(name)) => {
                return Ok(Some(Ending::Stuck(format!(
                    "this rests on `{name}`, which is assumed and has no value"
                ))));
            }
            (Work::Instantiate, Some(_)) => {}
            (Work::Instantiate, None) => {
                if let Some(subtyping) = certified.filter(|&it| core.context(it) != core.empty) {
                    let (name, empty) = (format!("{}.at-run-time", line()), core.empty);
                    let subtyping = Runtime {
                        core,
                        memory: &mut self.memory,
                    }
                    .substitute(subtyping, self.globals)?;
                    let subtyping = core.weaken(empty, subtyping)?;
                    core.theory.proof.claim(&name, subtyping)?;
                }
            }
            (Work::Define(name, term), None) => {
                let location = match self.machine.run(core, term)? {
                    Ok(location) => location,
                    Err(ending) => return Ok(Some(ending)),
                };
                let value = certified
                    .map(|typing| self.claim_definition(core, name, typing, location))
                    .transpose()?;
                self.assumed.push(None);
                self.bind(core, Some(location), value);
            }
            (Work::Evaluate(term, of_type), None) => {
                let location = match self.machine.run(core, term)? {
                    Ok(location) => location,
                    Err(ending) => return Ok(Some(ending)),
                };
                let name = line();
                certified
                    .into_iter()
                    .try_for_each(|typing| self.claim_expression(core, &name, typing, location))?;
                return Ok(Some(Ending::Value {
                    value: self.machine.show(core, location),
                    of_type,
                }));
            }
        }
        Ok(None)
    }

    fn bind(&mut self, core: &mut Core, location: Option<Location>, value: Option<Value>) {
        self.machine.define(location);
        let (empty, mut runtime) = (
            core.empty,
            Runtime {
                core,
                memory: &mut self.memory,
            },
        );
        self.globals = match value {
            Some(value) => runtime.push_value(self.globals, value),
            None => runtime.push(self.globals, Image::None, empty),
        };
    }

    /// An assumption that the term or its derivation uses, if only through definitions.
    fn assumption_under(
        &self,
        core: &Core,
        term: Option<Term>,
        derivation: Option<Theorem>,
    ) -> Option<&'s str> {
        if !self.has_assumptions {
            return None;
        }
        // A step in a shorter context has variables of its own at the levels of later items.
        let mut pending = Vec::from_iter(term.map(|term| (term, self.assumed.len() as u32)));
        let mut theorems =
            Vec::from_iter(derivation.map(|theorem| (theorem, self.assumed.len() as u32)));
        let (mut seen_theorems, mut seen_terms) = (HashSet::new(), HashSet::new());
        while let Some((theorem, globals)) = theorems.pop() {
            let arguments = core.theory.proof.statement(theorem).arguments;
            if arguments.len() > 2 && seen_theorems.insert((theorem, globals)) {
                let globals = globals.min(core.length(core.context(theorem)));
                pending.extend(arguments[2..].iter().map(|&term| (term, globals)));
                theorems.extend(
                    core.theory
                        .proof
                        .steps()
                        .get(theorem)
                        .cited
                        .iter()
                        .map(|&premise| (premise, globals)),
                );
            }
        }
        while let Some((term, globals)) = pending.pop() {
            match core.level(term) {
                Some(level) if level.0 < globals && self.assumed[level.0 as usize].is_some() => {
                    return self.assumed[level.0 as usize];
                }
                _ if core.scope(term) == 0 || !seen_terms.insert((term, globals)) => {}
                _ => pending.extend(
                    core.terms()
                        .children(term)
                        .iter()
                        .map(|&child| (child, globals)),
                ),
            }
        }
        None
    }

    /// Claims `evaluates`, and gives the value with its type.
    fn claim_run(
        &mut self,
        core: &mut Core,
        name: &str,
        typing: Theorem,
        expected: Location,
    ) -> Result<Value> {
        let mut runtime = Runtime {
            core,
            memory: &mut self.memory,
        };
        let term = runtime.substitute_term(runtime.core.left(typing), self.globals)?;
        let evaluates = runtime.evaluates(term)?;
        let value = runtime.preserve(typing, self.globals)?;
        let values = &runtime.memory.values;
        if values.location(value) != expected
            || values.path(value) != runtime.core.theory.argument(evaluates, 3)
        {
            return Err(impossible("the evaluators disagree"));
        }
        core.theory
            .proof
            .claim(&format!("{name}.evaluates"), evaluates)?;
        let store = core.store;
        let name = format!("ρ{}", core.terms().length(store));
        core.theory.proof.abbreviate(store, &name)?;
        Ok(value)
    }

    fn claim_definition(
        &mut self,
        core: &mut Core,
        name: &str,
        typing: Theorem,
        location: Location,
    ) -> Result<Value> {
        let is_new = location.0 >= core.terms().length(core.store);
        let value = self.claim_run(core, name, typing, location)?;
        if let Some(entry) = core
            .terms()
            .prefix(core.store, location.0 + 1)
            .filter(|_| is_new)
        {
            core.theory.proof.rename(entry, name)?;
        }
        Ok(value)
    }

    fn claim_expression(
        &mut self,
        core: &mut Core,
        name: &str,
        typing: Theorem,
        location: Location,
    ) -> Result<()> {
        let value = self.claim_run(core, name, typing, location)?;
        let mut runtime = Runtime {
            core,
            memory: &mut self.memory,
        };
        let (has_type, widening) = (runtime.value_has_type(value)?, runtime.widening(value)?);
        let precise = runtime.precise_subtype(widening)?;
        core.theory
            .proof
            .claim(&format!("{name}.value-has-type"), has_type)?;
        core.theory
            .proof
            .claim(&format!("{name}.precise-subtype"), precise)?;
        Ok(())
    }
}
