//! Runs the items of a file in order.

mod machine;
mod small_step;
mod unchecked;
mod value;

use kernel::trusted::{Term, Theorem};

use super::core::{Bounds, Core};
use super::file::{Accepted, Code, Effect};
use super::print::Printer;
use super::soundness::Certifier;
use super::statics::Elaborator;
use super::theory::{Rule, Tm};
use crate::shared::{Ending, Outcome, Result};
use machine::{Answer, Machine};
use small_step::{Records, Reducer};

pub use unchecked::Lowering;
pub use value::{Environment, Value};

#[derive(Default)]
pub struct Runner<'s> {
    /// How many items have been run.
    done: usize,
    /// The value of each top-level variable, by level.
    globals: Vec<Value<'s>>,
    store: Vec<Value<'s>>,
    records: Records,
    certifier: Option<Certifier>,
}

impl<'s> Runner<'s> {
    /// Runs up to the next expression, or to an item that ends the run.
    pub fn next(
        &mut self,
        elaborator: &mut Elaborator<'s>,
        items: &[Accepted],
    ) -> Result<Option<Outcome>> {
        if elaborator.core.session.settings.certify_run && self.certifier.is_none() {
            self.certifier = Some(Certifier::new(&mut elaborator.core)?);
        }
        while let Some(item) = items.get(self.done) {
            self.done += 1;
            if let Some(ending) = self
                .item(elaborator, item)
                .map_err(|error| error.or_at(item.span))?
            {
                return Ok(Some(Outcome {
                    span: item.span,
                    ending,
                }));
            }
        }
        Ok(None)
    }

    fn item(&mut self, elaborator: &mut Elaborator<'s>, item: &Accepted) -> Result<Option<Ending>> {
        let code = match item.effect {
            Effect::Assert(_) | Effect::AssertSubtype(_) => return Ok(None),
            Effect::Assume => return self.assume(&mut elaborator.core, item).map(|()| None),
            Effect::Unpack(_) if elaborator.core.session.settings.small_step => {
                return Err(small_step::impure(
                    "opens a package for the rest of the file",
                ));
            }
            Effect::Define(code) | Effect::Unpack(code) | Effect::Evaluate(code) => code,
        };
        let answer = self.evaluate(elaborator, item.context, code.term)?;
        if let (Some(certifier), Some(typing), Ok(_) | Err(Ending::Raise)) =
            (&mut self.certifier, code.typing, &answer)
        {
            certifier.run(&mut elaborator.core, item, typing)?;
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
                self.globals
                    .extend([1, 0].map(|index| bindings.get(index).unwrap_or(Value::Assumed)));
                None
            }
            (Ok(value), _) => Some(self.describe(elaborator, item.context, value, code)),
        })
    }

    fn evaluate(
        &mut self,
        elaborator: &mut Elaborator<'s>,
        context: Term,
        term: Term,
    ) -> Result<Answer<Value<'s>>> {
        let (Elaborator { core, names, .. }, globals) = (elaborator, &self.globals);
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
                store: &mut self.store,
            }
            .run(term)
        }
    }

    fn describe(
        &self,
        elaborator: &Elaborator<'s>,
        context: Term,
        value: Value<'s>,
        code: Code,
    ) -> Ending {
        let printer = || Printer::new(&elaborator.core, context, &elaborator.names);
        let of_type = code
            .typing
            .map(|typing| printer().show(elaborator.core.type_of(typing)));
        Ending::Value {
            value: printer().substituting(&self.globals).show_value(value),
            of_type,
        }
    }

    fn assume(&mut self, core: &mut Core<'s>, item: &Accepted) -> Result<()> {
        let witness = Witness::of(core, item.context)?;
        self.globals.push(match witness {
            Witness::Value(typing) => {
                Value::Type(Environment::default(), core.child(core.term_of(typing), 0))
            }
            _ => Value::Assumed,
        });
        self.certifier
            .as_mut()
            .map_or(Ok(()), |certifier| certifier.assume(core, item, &witness))
    }
}

/// What an assumed variable stands for in a run. An assumed type is taken to be its upper bound.
pub enum Witness {
    /// The variable is no type and holds none, so it can go without a value until it is used.
    Needless,
    /// For a type variable: the type, and that it meets each bound.
    Type(Term, Vec<Theorem>),
    /// For a variable that holds a type: the derivation that a type value has the assumed type.
    Value(Theorem),
    /// The lower bound is not below the upper one.
    Missing,
}

impl Witness {
    /// For the last variable of the context.
    fn of(core: &mut Core, context: Term) -> Result<Self> {
        let (outer, entry) = (core.child(context, 0), core.view(core.child(context, 1)));
        let Bounds { lower, upper } = core.variable_bounds(context, core.length(outer))?;
        let proved =
            |core: &mut Core, smaller, larger| core.subtype(outer, smaller, larger).ok()?.ok();
        Ok(match (entry, upper) {
            (Tm::Has(_), None) => Self::Needless,
            (Tm::Has(assumed), Some(upper)) => {
                let typing = core.by(Rule::TType, &[], &[outer, upper])?;
                match proved(core, core.type_of(typing), assumed) {
                    Some(subtype) => Self::Value(core.by(Rule::TSub, &[typing, subtype], &[])?),
                    None => Self::Missing,
                }
            }
            (_, None) => Self::Type(core.make(Tm::Unit)?, Vec::new()),
            (_, Some(upper)) => {
                let bounds = lower
                    .into_iter()
                    .chain([upper])
                    .map(|bound| proved(core, bound, upper));
                bounds
                    .collect::<Option<_>>()
                    .map_or(Self::Missing, |bounds| Self::Type(upper, bounds))
            }
        })
    }
}
