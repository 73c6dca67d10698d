//! Runs the items of a file in order, and certifies each run.

mod machine;
mod small_step;
mod soundness;
mod witness;

use kernel::trusted::{Term, Theorem};

use super::core::{Accepted, Code, Core, Effect, Environment, Value};
use super::print::{Printer, SourceNames};
use crate::shared::{Ending, Outcome, Result};
use machine::{Answer, Machine};
use small_step::{Records, Reducer};
use soundness::Certifier;

pub use soundness::push_back_claims;
pub use witness::Witness;

#[derive(Default)]
pub struct Runner {
    /// How many items have been run.
    done: usize,
    /// The value of each top-level variable, by level.
    globals: Vec<Value>,
    /// The length of the store.
    allocated: usize,
    records: Records,
    certifier: Option<Certifier>,
}

impl Runner {
    /// Starts to certify the run of this file, if that is asked for.
    pub fn prepare(&mut self, core: &mut Core, file: Theorem) -> Result<()> {
        if core.session.settings.certify_run {
            self.certifier = Some(Certifier::new(core, file)?);
        }
        Ok(())
    }

    fn certify(&mut self, step: impl FnOnce(&mut Certifier) -> Result<()>) -> Result<()> {
        self.certifier.as_mut().map_or(Ok(()), step)
    }

    /// Runs up to the next expression, or to an item that ends the run.
    pub fn next<'s>(
        &mut self,
        core: &mut Core<'s>,
        names: &mut SourceNames<'s>,
        items: &[Accepted],
    ) -> Result<Option<Outcome>> {
        while let Some(item) = items.get(self.done) {
            self.done += 1;
            names.scope.revisit(item.scope_depth);
            if let Some(ending) = self
                .item(core, names, item)
                .map_err(|error| error.or_at(item.span))?
            {
                if !matches!(ending, Ending::Value { .. }) {
                    self.certify(|certifier| certifier.stop(core))?;
                }
                return Ok(Some(Outcome {
                    span: item.span,
                    ending,
                }));
            }
        }
        self.certify(|certifier| certifier.stop(core))?;
        Ok(None)
    }

    fn item<'s>(
        &mut self,
        core: &mut Core<'s>,
        names: &SourceNames<'s>,
        item: &Accepted,
    ) -> Result<Option<Ending>> {
        let code = match item.effect {
            Effect::Assert(_) | Effect::AssertSubtype(_) => {
                return self
                    .certify(|certifier| certifier.pass(core))
                    .map(|()| None);
            }
            Effect::Assume => return self.assume(core, item).map(|()| None),
            Effect::Unpack(_) if core.session.settings.small_step => {
                return Err(small_step::impure(
                    "opens a package for the rest of the file",
                ));
            }
            Effect::Define(code) | Effect::Unpack(code) | Effect::Evaluate(code) => code,
        };
        let answer = self.evaluate(core, names, item.context, code.term)?;
        if let (Some(certifier), Some(typing), Ok(_) | Err(Ending::Raise)) =
            (&mut self.certifier, code.typing, &answer)
        {
            certifier.run(core, item, typing)?;
        }
        Ok(match (answer, item.effect) {
            (Err(ending), _) => Some(ending),
            (Ok(value), Effect::Define(_)) => {
                self.globals.push(value);
                None
            }
            (Ok(value), Effect::Unpack(_)) => {
                let bindings = if let Value::Closure(bindings, _) = value {
                    bindings
                } else {
                    Environment::default()
                };
                self.globals.extend(
                    [1, 0].map(|index| bindings.get(index).cloned().unwrap_or(Value::Assumed)),
                );
                None
            }
            (Ok(value), _) => Some(self.describe(core, names, item.context, value, code)),
        })
    }

    fn evaluate<'s>(
        &mut self,
        core: &mut Core<'s>,
        names: &SourceNames<'s>,
        context: Term,
        term: Term,
    ) -> Result<Answer<Value>> {
        let globals = &self.globals;
        if core.session.settings.small_step {
            Reducer {
                core,
                context,
                names,
                globals,
                records: &mut self.records,
            }
            .run(term)
        } else {
            Machine {
                core,
                context,
                names,
                globals,
                allocated: &mut self.allocated,
            }
            .run(term)
        }
    }

    fn describe(
        &self,
        core: &Core,
        names: &SourceNames,
        context: Term,
        value: Value,
        code: Code,
    ) -> Ending {
        let printer = || Printer::new(core, context, names);
        let of_type = code
            .typing
            .map(|typing| printer().show(core.type_of(typing)));
        Ending::Value {
            value: printer().substituting(&self.globals).show_value(&value),
            of_type,
        }
    }

    fn assume(&mut self, core: &mut Core, item: &Accepted) -> Result<()> {
        let witness = Witness::of(core, item.context)?;
        self.globals.push(match witness {
            Witness::Value(typing) => {
                Value::Type(Environment::default(), core.child(core.term_of(typing), 0))
            }
            _ => Value::Assumed,
        });
        self.certify(|certifier| certifier.assume(core, item, &witness))
    }
}
