//! The items of a file.

use std::collections::VecDeque;

use certs::Proof;
use kernel::trusted::{Term, Theorem};

use super::ast::{Item, Type};
use super::core::{Binding, Core};
use super::erase::Declarations;
use super::evaluate::Evaluator;
use super::names::{Elaborator, Meaning, TypeMeaning};
use super::parse;
use super::theory::{Rule, Tm};
use super::typing::Typed;
use crate::shared::{Diagnostic, Name, Outcome, Parser, Program, Result, Session, Span};

/// What a run needs of an item.
enum Pending<'s> {
    Declare(&'s str, Tm),
    Run(Span, Typed),
}

struct File<'s> {
    elaborator: Elaborator<'s>,
    /// The `file` judgment about the items so far.
    so_far: Theorem,
    pending: VecDeque<Pending<'s>>,
    declarations: Declarations,
    evaluator: Evaluator,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    let mut core = Core::new(session, proof)?;
    let (so_far, declarations) = (
        core.by(Rule::FEmpty, &[], &[])?,
        Declarations::new(&mut core)?,
    );
    let (pending, evaluator) = Default::default();
    Ok(Box::new(File {
        elaborator: Elaborator::new(core)?,
        so_far,
        pending,
        declarations,
        evaluator,
    }))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (context, start) = (self.elaborator.file, parser.span());
        let elaborator = &mut self.elaborator;
        match parse::item(parser)? {
            Item::Define(binder, value) => {
                let typed = elaborator.annotated(context, value, binder.annotation)?;
                self.define(binder.name.text, typed)
            }
            Item::Alias(name, written) => self.alias(name.text, written),
            Item::Assume(name, written) => self.assume(name.text, written),
            Item::AssumeType(binder) => {
                let bound = elaborator
                    .annotation(context, &binder)?
                    .unwrap_or(elaborator.core.top);
                self.assume_type(binder.name, bound)
            }
            Item::Assert(expr, written) => {
                let typed = elaborator
                    .annotated(context, expr, Some(written))
                    .map_err(Diagnostic::skippable)?;
                self.claim_typed(start, typed)
            }
            Item::AssertSubtype(sub, sup) => self
                .assert_subtype(start, sub, sup)
                .map_err(Diagnostic::skippable),
            Item::Expression(expr) => {
                let typed = elaborator
                    .infer(context, expr)
                    .map_err(Diagnostic::skippable)?;
                self.pending.push_back(Pending::Run(expr.span, typed));
                self.claim_typed(start, typed)
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        Ok(self.elaborator.core.claim_file(self.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        while let Some(pending) = self.pending.pop_front() {
            match pending {
                Pending::Declare(name, meaning) => {
                    self.declarations
                        .declare(&mut self.elaborator.core, name, meaning)?
                }
                Pending::Run(span, typed) => {
                    return self
                        .run(span, typed)
                        .map(Some)
                        .map_err(|error| error.or_at(span));
                }
            }
        }
        Ok(None)
    }

    fn proof(&self) -> &Proof {
        &self.elaborator.core
    }
}

impl<'s> File<'s> {
    fn define(&mut self, name: &'s str, typed: Typed) -> Result<()> {
        self.list(name, ":", typed.of_type);
        let (core, context) = (&mut self.elaborator.core, self.elaborator.file);
        core.claim(name, typed.theorem)?;
        let (binding, value) = (
            core.bind(context, typed.of_type, None)?,
            core.argument(typed.theorem, 1),
        );
        self.elaborator
            .term_names
            .push(name, Meaning::Variable(binding.level));
        self.declare(name, binding, Tm::Defined(value), Rule::FDef, typed.theorem)
    }

    fn alias(&mut self, name: &'s str, written: Type<'s>) -> Result<()> {
        let context = self.elaborator.file;
        let of_type = self.elaborator.resolve(context, written)?;
        self.list(name, "=", of_type);
        self.elaborator
            .type_names
            .push(name, TypeMeaning::Alias(of_type));
        let core = &mut self.elaborator.core;
        let is_type = core.is_type(context, of_type)?;
        core.claim(name, is_type)?;
        core.name_term(of_type, name)
    }

    fn assume(&mut self, name: &'s str, written: Type<'s>) -> Result<()> {
        let context = self.elaborator.file;
        let of_type = self.elaborator.resolve(context, written)?;
        self.list(name, ":", of_type);
        let core = &mut self.elaborator.core;
        let (is_type, binding) = (
            core.is_type(context, of_type)?,
            core.bind(context, of_type, None)?,
        );
        self.elaborator
            .term_names
            .push(name, Meaning::Variable(binding.level));
        self.declare(name, binding, Tm::TermVariable, Rule::FAssume, is_type)
    }

    fn assume_type(&mut self, name: Name<'s>, bound: Term) -> Result<()> {
        self.list(name.text, "<:", bound);
        let (core, context) = (&mut self.elaborator.core, self.elaborator.file);
        let (is_type, binding) = (
            core.is_type(context, bound)?,
            core.bind_type(context, bound, None)?,
        );
        self.elaborator
            .type_names
            .push(name.text, TypeMeaning::Variable(binding.level));
        self.declare(
            name.text,
            binding,
            Tm::TypeVariable,
            Rule::FAssumeType,
            is_type,
        )
    }

    /// Adds a variable to the file, by a rule with this premise.
    fn declare(
        &mut self,
        name: &'s str,
        binding: Binding,
        meaning: Tm,
        rule: Rule,
        premise: Theorem,
    ) -> Result<()> {
        self.elaborator.file = binding.inner;
        self.elaborator.core.rename(binding.inner.term, name)?;
        self.pending.push_back(Pending::Declare(name, meaning));
        self.so_far = self
            .elaborator
            .core
            .by(rule, &[self.so_far, premise], &[])?;
        Ok(())
    }

    fn assert_subtype(&mut self, item: Span, sub: Type<'s>, sup: Type<'s>) -> Result<()> {
        let (elaborator, span) = (&mut self.elaborator, sub.span.to(sup.span));
        let context = elaborator.file;
        let (sub, sup) = (
            elaborator.resolve(context, sub)?,
            elaborator.resolve(context, sup)?,
        );
        let error = Diagnostic::type_error(span, "this subtyping does not hold");
        let below = elaborator
            .require_subtype(context, sub, sup, error)
            .map_err(|error| error.or_at(span))?;
        let name = self.claim(item, Rule::FSubtype, below)?;
        if self.elaborator.core.session.settings.list_types {
            self.list(
                &format!("{name} : {}", self.elaborator.core.show(context.term, sub)),
                "<:",
                sup,
            );
        }
        Ok(())
    }

    fn claim_typed(&mut self, item: Span, typed: Typed) -> Result<()> {
        self.claim(item, Rule::FTyped, typed.theorem)
            .map(|name| self.list(&name, ":", typed.of_type))
    }

    /// Adds an item that has no name to the file, and gives the name of its claim.
    fn claim(&mut self, item: Span, rule: Rule, theorem: Theorem) -> Result<String> {
        let core = &mut self.elaborator.core;
        let name = core.session.source.claim_name(item);
        self.so_far = core.by(rule, &[self.so_far, theorem], &[])?;
        core.claim(&name, theorem)?;
        Ok(name)
    }

    fn list(&self, subject: &str, relation: &str, of_type: Term) {
        let core = &self.elaborator.core;
        if core.session.settings.list_types {
            core.session.list(&format!(
                "{subject} {relation} {}",
                core.show(self.elaborator.file.term, of_type)
            ));
        }
    }

    fn run(&mut self, span: Span, typed: Typed) -> Result<Outcome> {
        let core = &mut self.elaborator.core;
        let [context, term] = [0, 1].map(|position| core.argument(typed.theorem, position));
        let erases = self.declarations.erase(core, term)?;
        let name = format!("{}.erases", core.session.source.claim_name(span));
        core.claim(&name, erases)?;
        if core.terms().length(self.declarations.scope) > 0 {
            core.abbreviate(self.declarations.scope, "definitions")?;
        }
        let (erased, of_type) = (core.argument(erases, 2), core.show(context, typed.of_type));
        Ok(Outcome {
            span,
            ending: self.evaluator.run(
                core,
                span,
                self.declarations.scope,
                erased,
                Some(of_type),
            )?,
        })
    }
}
