//! The claims of a certified run: those about single lines, and the one about the whole file.

use kernel::trusted::{Term, Theorem};

use super::environment::Environment;
use super::heap::Location;
use super::instances::{Assignment, Instances, TypeInstances};
use super::runtime::{Memory, Runtime, impossible};
use super::substitute::Image;
use super::values::Value;
use crate::dot::core::{Core, Rule, Tm};
use crate::shared::Result;

pub struct Claims {
    memory: Memory,
    type_instances: TypeInstances,
    /// The typed values of the file's variables.
    globals: Environment,
    /// The `completes` judgment about the items taken.
    so_far: Theorem,
}

/// A term's way to its value.
struct Evaluation {
    instance: Theorem,
    evaluates: Theorem,
    value: Value,
}

impl Claims {
    pub fn new(core: &mut Core) -> Result<Self> {
        Ok(Self {
            memory: Memory::new(core),
            type_instances: TypeInstances::new(),
            globals: Environment::EMPTY,
            so_far: core.theory.by(Rule::RunStart, &[], &[])?,
        })
    }

    fn runtime<'r, 's>(&'r mut self, core: &'r mut Core<'s>) -> Runtime<'r, 's> {
        let memory = &mut self.memory;
        Runtime { core, memory }
    }

    fn instances<'r, 's>(&'r mut self, core: &'r mut Core<'s>) -> Instances<'r, 's> {
        let types = &mut self.type_instances;
        Instances { core, types }
    }

    /// Takes the last of the items, which is not evaluated.
    pub fn pass(&mut self, core: &mut Core, items: Term) -> Result<()> {
        let (rule, given) = match core.theory.view(items) {
            Tm::ThenTyped(_, term, of_type) => (Rule::RunTyped, vec![term, of_type]),
            Tm::ThenSubtype(_, left, right) => (Rule::RunSubtype, vec![left, right]),
            Tm::ThenAssumed(_, _, of_type) => (Rule::RunAssumed, vec![of_type]),
            Tm::ThenSkipped(_, _, term, of_type) => (Rule::RunSkipped, vec![term, of_type]),
            _ => return Err(impossible("an item with a value is passed over")),
        };
        if let Rule::RunAssumed | Rule::RunSkipped = rule {
            let (globals, empty) = (self.globals, core.empty);
            self.globals = self.runtime(core).push(globals, Image::None, empty);
        }
        self.so_far = core.theory.by(rule, &[self.so_far], &given)?;
        Ok(())
    }

    /// Claims an asserted subtyping again, with locations for its variables.
    pub fn subtyping(&mut self, core: &mut Core, name: &str, subtyping: Theorem) -> Result<()> {
        if core.context(subtyping) == core.empty {
            return Ok(());
        }
        let globals = self.globals;
        let instance = self.runtime(core).substitute(subtyping, globals)?;
        let instance = core.weaken(core.empty, instance)?;
        claim(core, name, "at-run-time", instance)
    }

    pub fn definition(
        &mut self,
        core: &mut Core,
        name: &str,
        typing: Theorem,
        location: Location,
    ) -> Result<()> {
        let is_new = location.0 >= core.terms().length(core.store).into();
        let run = self.evaluate(core, name, typing, location)?;
        if is_new {
            let entry = self.runtime(core).store_through(location)?;
            core.theory.proof.rename(entry, name)?;
        }
        let premises = [self.so_far, run.instance, run.evaluates];
        let of_type = core.right(typing);
        let hint = Some(core.theory.proof.text(name)?);
        self.so_far = core
            .theory
            .by_named(Rule::RunDefine, &premises, &[of_type], hint)?;
        let globals = self.globals;
        self.globals = self.runtime(core).push_value(globals, run.value);
        Ok(())
    }

    pub fn expression(
        &mut self,
        core: &mut Core,
        name: &str,
        typing: Theorem,
        location: Location,
    ) -> Result<()> {
        let run = self.evaluate(core, name, typing, location)?;
        let mut runtime = self.runtime(core);
        let has_type = runtime.value_has_type(run.value)?;
        let own = runtime.unwidened(run.value);
        let has_own_type = runtime.value_has_type(own)?;
        let widening = runtime.widening(run.value)?;
        let precise = runtime.precise_subtype(widening)?;
        claim(core, name, "value-has-type", has_type)?;
        claim(core, name, "precise-subtype", precise)?;
        let (values, of_type) = (Assignment(core.right(self.so_far)), core.right(typing));
        let premises = [
            self.so_far,
            run.instance,
            run.evaluates,
            self.instances(core).of_type(values, of_type)?,
            has_own_type,
            precise,
        ];
        self.so_far = core.theory.by(Rule::RunExpression, &premises, &[])?;
        Ok(())
    }

    /// Claims the run of the items taken, which begin the file.
    pub fn whole_run(self, core: &mut Core, file: Theorem) -> Result<()> {
        let taken = core.theory.argument(self.so_far, 0);
        let mut items = core.right(file);
        let mut begins = core.theory.by(Rule::BWhole, &[], &[items])?;
        while items != taken {
            let rule = match core.theory.view(items) {
                Tm::ThenDefined(..) => Rule::BDefined,
                Tm::ThenExpression(..) => Rule::BExpression,
                Tm::ThenTyped(..) => Rule::BTyped,
                Tm::ThenSubtype(..) => Rule::BSubtype,
                Tm::ThenAssumed(..) => Rule::BAssumed,
                Tm::ThenSkipped(..) => Rule::BSkipped,
                _ => return Err(impossible("the items taken do not begin the file")),
            };
            begins = core.theory.by(rule, &[begins], &[])?;
            items = core.theory.argument(begins, 0);
        }
        let run = core
            .theory
            .by(Rule::Run, &[file, begins, self.so_far], &[])?;
        core.theory.proof.claim("whole-run", run)?;
        Ok(())
    }

    /// Claims `evaluates`, and types the value.
    fn evaluate(
        &mut self,
        core: &mut Core,
        name: &str,
        typing: Theorem,
        expected: Location,
    ) -> Result<Evaluation> {
        let (values, term) = (Assignment(core.right(self.so_far)), core.left(typing));
        let instance = self.instances(core).of_term(values, term)?;
        let (term, globals) = (core.right(instance), self.globals);
        let evaluates = self.runtime(core).evaluates(term)?;
        let value = self.runtime(core).preserve(typing, globals)?;
        let values = &self.memory.values;
        let path = core.theory.argument(evaluates, 3);
        if values.location(value) != expected || values.path(value) != path {
            return Err(impossible("the evaluators disagree"));
        }
        claim(core, name, "evaluates", evaluates)?;
        let store = format!("ρ{}", core.terms().length(core.store));
        core.theory.proof.abbreviate(core.store, &store)?;
        Ok(Evaluation {
            instance,
            evaluates,
            value,
        })
    }
}

fn claim(core: &mut Core, item: &str, aspect: &str, theorem: Theorem) -> Result<()> {
    let name = format!("{item}.{aspect}");
    core.theory.proof.claim(&name, theorem)?;
    Ok(())
}
