//! The item loop: each item is parsed, elaborated and added to the `file` judgment, and later run.

use bumpalo::Bump;
use certs::Proof;
use kernel::trusted::{Term, Theorem};
use smallvec::{SmallVec, smallvec};

use super::core::{Accepted, Code, Construct, Core, Dialect, Effect, Rule, Tm};
use super::elaborate::{Elaborator, Lowering};
use super::run::{Runner, Witness};
use super::syntax::ast::{Binder, Expr, Item, Type, Unpacking};
use super::syntax::{Grammar, TypePassing};
use crate::driver;
use crate::shared::{Diagnostic, Outcome, Parser, Program, Result, Session, Span};

struct File<'s> {
    elaborator: Elaborator<'s>,
    items: Vec<Accepted>,
    context: Term,
    /// The `file` judgment about the items so far.
    so_far: Theorem,
    trees: Bump,
    runner: Runner,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    Ok(Box::new(File::new(session, proof)?))
}

/// A file that has been checked and not run.
pub struct Checked<'s> {
    pub core: Core<'s>,
    /// The name of the variable at each level.
    pub names: Vec<&'s str>,
    pub items: Vec<Accepted>,
}

/// Checks the session's source, which is in a calculus of this family.
pub fn check(session: &Session) -> Result<Checked<'_>> {
    let mut file = File::new(session, driver::empty_proof(session)?)?;
    driver::check_items(session, &mut file)?;
    Ok(Checked {
        core: file.elaborator.core,
        names: file.elaborator.names.variables,
        items: file.items,
    })
}

fn type_passing(dialect: Dialect) -> TypePassing {
    if dialect.has(Construct::TypeAbstraction) {
        TypePassing::ByAbstraction
    } else if dialect.has(Construct::FirstClassTypes) {
        TypePassing::AsValues
    } else {
        TypePassing::Never
    }
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (mut trees, start) = (std::mem::take(&mut self.trees), parser.span());
        let type_passing = type_passing(self.elaborator.core.dialect);
        let grammar = Grammar { type_passing };
        let names_a_term = |name: &str| self.elaborator.names_a_term(name);
        let item = parser.with_trees(&trees, |parser| grammar.item(parser, names_a_term));
        let result = item.and_then(|item| self.accept(item, parser.since(start)));
        trees.reset();
        self.trees = trees;
        result
    }

    fn finish(&mut self) -> Result<()> {
        let core = &mut self.elaborator.core;
        core.theory.proof.claim_file(self.so_far)?;
        self.runner.prepare(core, self.so_far)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Elaborator { core, names } = &mut self.elaborator;
        self.runner.next(core, names, &self.items)
    }

    fn proof(&self) -> &Proof {
        &self.elaborator.core.theory.proof
    }
}

impl<'s> File<'s> {
    fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let mut core = Core::new(session, proof)?;
        let (context, so_far) = (
            core.theory.make(Tm::Empty)?,
            core.theory.by(Rule::FEmpty, &[], &[])?,
        );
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
        let (context, scope_depth) = (self.context, self.elaborator.names.scope.depth());
        let line = || self.elaborator.core.session.source.claim_name(span);
        let (effect, claim) = match item {
            Item::Define(binder, value) => self.define(&binder, value)?,
            Item::Abbreviate(name, of_type) => {
                return self.abbreviate(self.elaborator.keep(name), of_type);
            }
            Item::Assume(name, of_type) => {
                let of_type = self.elaborator.resolve(context, of_type)?;
                self.record_assumption(of_type)?;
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
            Item::Unpack(unpacking) => (Effect::Unpack(self.unpack(&unpacking)?), None),
            Item::Expression(expr) => {
                let name = line();
                let code = self.code(expr, None)?;
                let is_run = self.elaborator.core.theory.has_rule(Rule::FExpression);
                let rule = if is_run {
                    Rule::FExpression
                } else {
                    Rule::FTyped
                };
                let claim = code.typing.map(|typing| self.claim(&name, rule, typing));
                (Effect::Evaluate(code), claim.transpose()?)
            }
            Item::Assert(..) | Item::AssertSubtype(..) if !self.is_checked() => return Ok(()),
            Item::Assert(expr, of_type) => {
                let name = line();
                let typing = self.elaborator.annotated(context, expr, Some(of_type))?;
                let claim = self.claim(&name, Rule::FTyped, typing)?;
                (Effect::Assert(typing), Some(claim))
            }
            Item::AssertSubtype(lower, upper) => {
                let name = line();
                let subtype = self.subtyping(lower, upper)?;
                let claim = self.claim(&name, Rule::FSubtype, subtype)?;
                (Effect::AssertSubtype(subtype), Some(claim))
            }
        };
        self.items.push(Accepted {
            span,
            scope_depth,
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

    fn define(&mut self, binder: &Binder, value: Expr) -> Result<(Effect, Option<Term>)> {
        let name = self.elaborator.keep(binder.name);
        let code = self.code(value, binder.annotation)?;
        let (claim, of_type) = match code.typing {
            Some(typing) => {
                let claim = self.claim(name, Rule::FDefine, typing)?;
                (Some(claim), self.elaborator.core.type_of(typing))
            }
            None => (None, self.elaborator.core.theory.make(Tm::Unit)?),
        };
        self.declare(name, Tm::Has(of_type))?;
        Ok((Effect::Define(code), claim))
    }

    fn unpack(&mut self, unpacking: &Unpacking) -> Result<Code> {
        let (code, entries) = if self.is_checked() {
            let (premises, probe) = self.elaborator.unpack_item(self.context, unpacking)?;
            self.record(Rule::FUnpack, &premises, &[])?;
            let core = &self.elaborator.core;
            let both = core.theory.argument(self.so_far, 0);
            let last_entry = |context| core.theory.view(core.child(context, 1));
            let code = Code {
                term: core.term_of(probe),
                typing: Some(probe),
            };
            (code, [core.child(both, 0), both].map(last_entry))
        } else {
            Lowering(&mut self.elaborator).unpack_item(self.context, unpacking)?
        };
        let names = [unpacking.type_name, unpacking.name];
        for (name, entry) in names.into_iter().zip(entries) {
            self.declare(self.elaborator.keep(name), entry)?;
            self.list_last();
        }
        Ok(code)
    }

    fn subtyping(&mut self, lower: Type, upper: Type) -> Result<Theorem> {
        let whole = lower.span.to(upper.span);
        let elaborator = &mut self.elaborator;
        elaborator
            .core
            .dialect
            .require(Construct::Subtyping, whole)?;
        let lower = elaborator.resolve(self.context, lower)?;
        let upper = elaborator.resolve(self.context, upper)?;
        let error = || Diagnostic::type_error(whole, "this subtyping does not hold");
        elaborator
            .require_subtype(self.context, lower, upper, error)
            .map_err(|error| error.or_at(whole))
    }

    fn abbreviate(&mut self, name: &'s str, of_type: Type) -> Result<()> {
        let of_type = self.elaborator.resolve(self.context, of_type)?;
        self.elaborator.abbreviate(name, of_type)
    }

    fn declare(&mut self, name: &'s str, entry: Tm) -> Result<()> {
        self.context = self.elaborator.declare(self.context, name, entry)?;
        Ok(self
            .elaborator
            .core
            .theory
            .proof
            .rename(self.context, name)?)
    }

    /// Adds an item to the `file` judgment.
    fn record(&mut self, rule: Rule, premises: &[Theorem], given: &[Term]) -> Result<()> {
        if self.is_checked() {
            let mut cited: SmallVec<[Theorem; 4]> = smallvec![self.so_far];
            cited.extend_from_slice(premises);
            self.so_far = self.elaborator.core.theory.by(rule, &cited, given)?;
        }
        Ok(())
    }

    /// In a certified run, an assumed variable that holds a type is listed with the type that it is run with.
    fn record_assumption(&mut self, of_type: Term) -> Result<()> {
        let core = &mut self.elaborator.core;
        if core.session.settings.certify_run {
            let context = core.extend(self.context, Tm::Has(of_type), None)?;
            if let Witness::Value(typing) = Witness::of(core, context)? {
                return self.record(Rule::FAssumeHolder, &[typing], &[]);
            }
        }
        self.record(Rule::FAssume, &[], &[of_type])
    }

    fn claim(&mut self, name: &str, rule: Rule, theorem: Theorem) -> Result<Term> {
        self.record(rule, &[theorem], &[])?;
        let (core, mut printer) = (&self.elaborator.core, self.elaborator.printer(self.context));
        if core.session.settings.list_types {
            let lower = (rule == Rule::FSubtype)
                .then(|| format!("{} <: ", printer.show(core.theory.argument(theorem, 1))));
            let of_type = printer.show(core.theory.argument(theorem, 2));
            core.session
                .list(&format!("{name} : {}{of_type}", lower.unwrap_or_default()));
        }
        Ok(self.elaborator.core.theory.proof.claim(name, theorem)?)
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
