//! The items of a file.

use bumpalo::Bump;
use certs::Proof;
use kernel::trusted::{Term, Theorem};

use super::core::Core;
use super::dialect::Construct;
use super::run::{Lowering, Runner};
use super::statics::{Elaborator, Meaning};
use super::syntax::Grammar;
use super::syntax::ast::{Expr, Item, Type};
use super::theory::{Rule, Tm};
use crate::shared::{Diagnostic, Outcome, Parser, Program, Result, Session, Span};

/// A term, with its derivation unless the run is unchecked.
#[derive(Clone, Copy)]
pub struct Code {
    pub term: Term,
    pub typing: Option<Theorem>,
}

/// What an item does, once it is accepted.
#[derive(Clone, Copy)]
pub enum Effect {
    Define(Code),
    /// Its variable is the last of the item's context.
    Assume,
    /// The term gives a closure over the two new bindings.
    Unpack(Code),
    Evaluate(Code),
    Assert(Theorem),
    AssertSubtype(Theorem),
}

#[derive(Clone, Copy)]
pub struct Accepted {
    pub span: Span,
    /// The context after the item.
    pub context: Term,
    /// The name of its claim, if it has one.
    pub claim: Option<Term>,
    pub effect: Effect,
}

pub struct File<'s> {
    pub elaborator: Elaborator<'s>,
    pub items: Vec<Accepted>,
    context: Term,
    /// The `file` judgment about the items so far.
    so_far: Theorem,
    trees: Bump,
    runner: Runner<'s>,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    Ok(Box::new(File::new(session, proof)?))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (mut trees, start) = (std::mem::take(&mut self.trees), parser.span());
        let grammar = Grammar::new(&trees, self.elaborator.core.dialect);
        let names_a_term =
            |name: &str| matches!(self.elaborator.scope.get(name), Some(Meaning::Variable(_)));
        let result = grammar
            .item(parser, names_a_term)
            .and_then(|item| self.accept(item, parser.since(start)));
        trees.reset();
        self.trees = trees;
        result
    }

    fn finish(&mut self) -> Result<()> {
        Ok(self.elaborator.core.claim_file(self.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        self.runner.next(&mut self.elaborator, &self.items)
    }

    fn proof(&self) -> &Proof {
        &self.elaborator.core
    }
}

impl<'s> File<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let mut core = Core::new(session, proof)?;
        let (context, so_far) = (core.make(Tm::Empty)?, core.by(Rule::FEmpty, &[], &[])?);
        let (items, trees, runner) = Default::default();
        Ok(Self {
            elaborator: Elaborator::new(core),
            items,
            context,
            so_far,
            trees,
            runner,
        })
    }

    fn is_checked(&self) -> bool {
        !self.elaborator.core.session.settings.unchecked
    }

    fn accept(&mut self, item: Item, span: Span) -> Result<()> {
        let (context, dialect) = (self.context, self.elaborator.core.dialect);
        let line = || self.elaborator.core.session.source.claim_name(span);
        let (effect, claim) = match item {
            Item::Define(binder, value) => {
                let (name, code) = (
                    self.elaborator.keep(binder.name),
                    self.code(value, binder.annotation)?,
                );
                let claim = code
                    .typing
                    .map(|typing| self.claim(name, Rule::FDefine, typing))
                    .transpose()?;
                let of_type = code
                    .typing
                    .map(|typing| self.elaborator.core.type_of(typing));
                let of_type = of_type.map_or_else(|| self.elaborator.core.make(Tm::Unit), Ok)?;
                self.declare(name, Tm::Has(of_type))?;
                (Effect::Define(code), claim)
            }
            Item::Abbreviate(name, of_type) => {
                return self.abbreviate(self.elaborator.keep(name), of_type);
            }
            Item::Assume(name, of_type) => {
                let of_type = self.elaborator.resolve(context, of_type)?;
                self.record(Rule::FAssume, &[], &[of_type])?;
                self.declare(self.elaborator.keep(name), Tm::Has(of_type))?;
                self.list_last();
                (Effect::Assume, None)
            }
            Item::AssumeType(binder) => {
                let head = self
                    .elaborator
                    .quantifier_head(context, &binder, binder.name.span)?;
                self.record(Rule::FAssumeType, &[], &[head])?;
                self.declare(self.elaborator.keep(binder.name), Tm::Ranges(head))?;
                self.list_last();
                (Effect::Assume, None)
            }
            Item::Unpack(unpacking) => {
                let (code, entries) = if self.is_checked() {
                    let (premises, probe) = self.elaborator.unpack_item(context, &unpacking)?;
                    self.record(Rule::FUnpack, &premises, &[])?;
                    let core = &self.elaborator.core;
                    let both = core.argument(self.so_far, 0);
                    let entries = [core.child(both, 0), both]
                        .map(|context| core.view(core.child(context, 1)));
                    (
                        Code {
                            term: core.term_of(probe),
                            typing: Some(probe),
                        },
                        entries,
                    )
                } else {
                    Lowering(&mut self.elaborator).unpack_item(context, &unpacking)?
                };
                for (name, entry) in [unpacking.type_name, unpacking.name]
                    .into_iter()
                    .zip(entries)
                {
                    self.declare(self.elaborator.keep(name), entry)?;
                    self.list_last();
                }
                (Effect::Unpack(code), None)
            }
            Item::Expression(expr) => {
                let (name, code) = (
                    line(),
                    self.code(expr, None).map_err(Diagnostic::skippable)?,
                );
                (
                    Effect::Evaluate(code),
                    code.typing
                        .map(|typing| self.claim(&name, Rule::FTyped, typing))
                        .transpose()?,
                )
            }
            Item::Assert(..) | Item::AssertSubtype(..) if !self.is_checked() => return Ok(()),
            Item::Assert(expr, of_type) => {
                let name = line();
                let typing = self
                    .elaborator
                    .annotated(context, expr, Some(of_type))
                    .map_err(Diagnostic::skippable)?;
                (
                    Effect::Assert(typing),
                    Some(self.claim(&name, Rule::FTyped, typing)?),
                )
            }
            Item::AssertSubtype(lower, upper) => {
                let (name, whole) = (line(), lower.span.to(upper.span));
                dialect
                    .require(Construct::Subtyping, whole)
                    .map_err(Diagnostic::skippable)?;
                let subtype = self
                    .subtyping(lower, upper)
                    .map_err(|error| error.or_at(whole).skippable())?;
                (
                    Effect::AssertSubtype(subtype),
                    Some(self.claim(&name, Rule::FSubtype, subtype)?),
                )
            }
        };
        self.items.push(Accepted {
            span,
            context: self.context,
            claim,
            effect,
        });
        Ok(())
    }

    fn code(&mut self, expr: Expr, annotation: Option<Type>) -> Result<Code> {
        if !self.is_checked() {
            return Ok(Code {
                term: Lowering(&mut self.elaborator).term(self.context, expr)?,
                typing: None,
            });
        }
        let typing = self.elaborator.annotated(self.context, expr, annotation)?;
        Ok(Code {
            term: self.elaborator.core.term_of(typing),
            typing: Some(typing),
        })
    }

    fn subtyping(&mut self, lower: Type, upper: Type) -> Result<Theorem> {
        let error =
            || Diagnostic::type_error(lower.span.to(upper.span), "this subtyping does not hold");
        let (context, elaborator) = (self.context, &mut self.elaborator);
        let (lower, upper) = (
            elaborator.resolve(context, lower)?,
            elaborator.resolve(context, upper)?,
        );
        elaborator.require_subtype(context, lower, upper, error)
    }

    fn abbreviate(&mut self, name: &'s str, of_type: Type) -> Result<()> {
        let of_type = self.elaborator.resolve(self.context, of_type)?;
        let Elaborator { core, scope, .. } = &mut self.elaborator;
        // Once its name means something else, a type is spelled out again.
        if let Some(Meaning::Abbreviation(shadowed)) = scope.get(name) {
            core.abbreviations.remove(shadowed);
        }
        scope.push(name, Meaning::Abbreviation(of_type));
        if !core.terms().children(of_type).is_empty()
            && core.as_variable(of_type).is_none()
            && name != "_"
        {
            core.abbreviations.entry(of_type).or_insert(name);
            core.abbreviate(of_type, name)?;
        }
        Ok(())
    }

    fn declare(&mut self, name: &'s str, entry: Tm) -> Result<()> {
        self.context = self.elaborator.declare(self.context, name, entry)?;
        Ok(self.elaborator.core.rename(self.context, name)?)
    }

    /// Adds an item to the `file` judgment.
    fn record(&mut self, rule: Rule, premises: &[Theorem], given: &[Term]) -> Result<()> {
        if self.is_checked() {
            self.so_far =
                self.elaborator
                    .core
                    .by(rule, &[&[self.so_far], premises].concat(), given)?;
        }
        Ok(())
    }

    fn claim(&mut self, name: &str, rule: Rule, theorem: Theorem) -> Result<Term> {
        self.record(rule, &[theorem], &[])?;
        let (core, mut printer) = (&self.elaborator.core, self.elaborator.printer(self.context));
        if core.session.settings.list_types {
            let lower = (rule == Rule::FSubtype)
                .then(|| format!("{} <: ", printer.show(core.argument(theorem, 1))));
            let of_type = printer.show(core.argument(theorem, 2));
            core.session
                .list(&format!("{name} : {}{of_type}", lower.unwrap_or_default()));
        }
        Ok(self.elaborator.core.claim(name, theorem)?)
    }

    /// Lists the variable that was declared last.
    fn list_last(&self) {
        let (core, mut printer) = (&self.elaborator.core, self.elaborator.printer(self.context));
        if core.session.settings.list_types {
            core.session
                .list(&printer.declaration(core.length(self.context) - 1));
        }
    }
}
