//! The items of a file.

use std::collections::VecDeque;

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::Theorem;

use super::ast::Item;
use super::elaborate::Elaborator;
use super::evaluate::Evaluator;
use super::names::{Meaning, predefined};
use super::theory::Rule;
use super::typing::{Context, Core, Typed};
use super::{parse, values};
use crate::shared::{Diagnostic, Name, Outcome, Parser, Program, Result, Session, Span};

struct File<'s> {
    elaborator: Elaborator<'s>,
    /// The `file` judgment about the items so far.
    so_far: Theorem,
    /// The expressions that are yet to be run.
    expressions: VecDeque<(Span, Context, Typed)>,
    evaluator: Evaluator,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    let mut core = Core::new(session, proof)?;
    let (file_context, spec) = (core.empty_context()?, core.spec.term);
    let so_far = core.by(Rule::FEmpty, &[], &[spec])?;
    let elaborator = Elaborator { core, scope: predefined(), data_types: HashMap::new(), file_context };
    Ok(Box::new(File { elaborator, so_far, expressions: VecDeque::new(), evaluator: Evaluator::default() }))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (context, start) = (self.elaborator.file_context, parser.span());
        match parse::item(parser)? {
            Item::Define(binder, value) => {
                let typed = self.elaborator.annotated(context, value, binder.annotation)?;
                self.define(binder.name, typed)
            }
            Item::Data(data) => {
                for (name, value) in self.elaborator.declare_data(context, &data)? {
                    match value {
                        Some(typed) => self.define(name, typed)?,
                        None => self.elaborator.scope.push(name.text, Meaning::DependentField),
                    }
                }
                Ok(())
            }
            Item::Assume(name, of_type) => {
                let of_type = self.elaborator.as_type(context, of_type)?;
                self.assume(name, of_type)
            }
            Item::Assert(expr, of_type) => {
                let typed =
                    self.elaborator.annotated(context, expr, Some(of_type)).map_err(Diagnostic::skippable)?;
                self.claim(&parser.session.source.claim_name(start), typed)
            }
            Item::Expression(expr) => {
                let typed = self.elaborator.infer(context, expr).map_err(Diagnostic::skippable)?;
                self.expressions.push_back((expr.span, context, typed));
                self.claim(&parser.session.source.claim_name(start), typed)
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        Ok(self.elaborator.core.claim_file(self.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Some((span, context, typed)) = self.expressions.pop_front() else { return Ok(None) };
        let ending = values::run(&mut self.elaborator, &mut self.evaluator, span, context, typed);
        Ok(Some(Outcome { span, ending: ending.map_err(|error| error.or_at(span))? }))
    }

    fn proof(&self) -> &Proof {
        &self.elaborator.core
    }
}

impl<'s> File<'s> {
    fn define(&mut self, name: Name<'s>, typed: Typed) -> Result<()> {
        self.claim(name.text, typed)?;
        self.elaborator.scope.push(name.text, Meaning::Defined(typed));
        if !self.elaborator.is_atom(typed.term) && name.text != "_" {
            self.elaborator.core.define(typed);
            self.elaborator.core.abbreviate(typed.term, name.text)?;
        }
        Ok(())
    }

    fn assume(&mut self, name: Name<'s>, of_type: Typed) -> Result<()> {
        self.list(name.text, of_type.term);
        let binding = self.elaborator.introduce(self.elaborator.file_context, name.text, of_type)?;
        self.elaborator.file_context = binding.inner;
        self.elaborator.core.rename(binding.inner.term, name.text)?;
        self.so_far = self.elaborator.core.by(Rule::FAssume, &[self.so_far, of_type.theorem], &[])?;
        Ok(())
    }

    fn claim(&mut self, name: &str, typed: Typed) -> Result<()> {
        self.list(name, typed.of_type);
        self.so_far = self.elaborator.core.by(Rule::FTyped, &[self.so_far, typed.theorem], &[])?;
        Ok(self.elaborator.core.claim(name, typed.theorem).map(drop)?)
    }

    fn list(&self, name: &str, of_type: kernel::trusted::Term) {
        let session = self.elaborator.core.session;
        if session.settings.list_types {
            let [of_type] = self.elaborator.show(self.elaborator.file_context, [of_type]);
            session.list(&format!("{name} : {of_type}"));
        }
    }
}
