//! The item loop, which joins the rooms: it parses, checks and claims each item, and then runs them.

use certs::Proof;
use kernel::trusted::{Term, Theorem};

use super::core::{Context, Core, Rule};
use super::elaborate::{Checker, Variable};
use super::run::{Runner, Task, Work};
use super::syntax::{self, Binder, Expr, Item, Type};
use crate::shared::{Outcome, Parser, Program, Result, Session, Span};

struct File<'s> {
    checker: Checker<'s>,
    /// The `file` judgment about the items so far.
    so_far: Theorem,
    runner: Runner<'s>,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    let mut core = Core::new(session, proof)?;
    let (so_far, runner) = (core.theory.by(Rule::FEmpty, &[], &[])?, Runner::new(&core));
    Ok(Box::new(File {
        checker: Checker::new(core)?,
        so_far,
        runner,
    }))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (context, start) = (self.context(), parser.span());
        let (item, span) = (syntax::item(parser)?, parser.since(start));
        let line = || parser.session.source.claim_name(start);
        match item {
            Item::Abbreviate(name, written) => {
                let of_type = self.checker.of_type(context, written)?;
                self.checker.abbreviate(name.text, of_type)
            }
            Item::Assume(binder, written) => self.assume(binder, written, span),
            Item::Define(binder, value) => {
                let (term, typing) = self.term(value, binder.annotation)?;
                if let Some(typing) = typing {
                    let of_type = self.checker.core.right(typing);
                    self.checker.note_type(context, binder.name.span, of_type);
                    self.claim(binder.name.text, Rule::FDefine, typing)?;
                }
                self.schedule(span, typing, Work::Define(binder.name.text, term));
                self.declare(binder)
            }
            Item::Expression(expr) => {
                let (term, typing) = self.term(expr, None)?;
                let mut shown = None;
                if let Some(typing) = typing {
                    self.claim(&line(), Rule::FTyped, typing)?;
                    let of_type = parser
                        .session
                        .settings
                        .run
                        .then(|| self.checker.core.right(typing));
                    shown = of_type
                        .map(|of_type| self.checker.show(context, of_type))
                        .transpose()?;
                }
                self.schedule(expr.span, typing, Work::Evaluate(term, shown));
                Ok(())
            }
            _ if parser.session.settings.unchecked => Ok(()),
            Item::AssertType(expr, written) => {
                let typing = self.checker.annotated(context, expr, Some(written))?;
                self.claim(&line(), Rule::FTyped, typing)
            }
            Item::AssertSubtype(left, right) => {
                let subtyping = self.checker.asserted_subtyping(context, left, right)?;
                self.schedule(span, Some(subtyping), Work::Instantiate);
                self.claim(&line(), Rule::FSubtype, subtyping)
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        Ok(self.checker.core.theory.proof.claim_file(self.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        self.runner.run_next(&mut self.checker.core)
    }

    fn proof(&self) -> &Proof {
        &self.checker.core.theory.proof
    }
}

impl<'s> File<'s> {
    /// It stays empty in a run without checking.
    fn context(&self) -> Context {
        Context(self.checker.core.theory.argument(self.so_far, 0))
    }

    /// The core term, and its typing unless the file is not to be checked.
    fn term(
        &mut self,
        expr: Expr<'s>,
        annotation: Option<Type<'s>>,
    ) -> Result<(Term, Option<Theorem>)> {
        if self.checker.core.session.settings.unchecked {
            return Ok((self.checker.erase(expr)?, None));
        }
        let typing = self.checker.annotated(self.context(), expr, annotation)?;
        Ok((self.checker.core.left(typing), Some(typing)))
    }

    fn assume(&mut self, binder: Binder<'s>, written: Type<'s>, span: Span) -> Result<()> {
        if !self.checker.core.session.settings.unchecked {
            let of_type = self.checker.of_type(self.context(), written)?;
            self.list(binder.name.text, &[of_type])?;
            self.so_far = self
                .checker
                .core
                .theory
                .by(Rule::FAssume, &[self.so_far], &[of_type])?;
        }
        self.schedule(span, None, Work::Assume(binder.name.text));
        self.declare(binder)
    }

    fn declare(&mut self, Binder { name, role, .. }: Binder<'s>) -> Result<()> {
        let context = self.context();
        self.checker
            .core
            .theory
            .proof
            .rename(context.0, name.text)?;
        self.checker
            .declare(Variable::new(name.text, role))
            .map(drop)
    }

    fn schedule(&mut self, span: Span, derivation: Option<Theorem>, work: Work<'s>) {
        if self.checker.core.session.settings.run {
            self.runner.tasks.push_back(Task {
                span,
                derivation,
                work,
            });
        }
    }

    fn claim(&mut self, name: &str, rule: Rule, theorem: Theorem) -> Result<()> {
        let sides = [
            self.checker.core.left(theorem),
            self.checker.core.right(theorem),
        ];
        self.list(
            name,
            if rule == Rule::FSubtype {
                &sides
            } else {
                &sides[1..]
            },
        )?;
        self.so_far = self
            .checker
            .core
            .theory
            .by(rule, &[self.so_far, theorem], &[])?;
        Ok(self
            .checker
            .core
            .theory
            .proof
            .claim(name, theorem)
            .map(drop)?)
    }

    /// Lists an item's type, or the two sides of its subtyping.
    fn list(&self, name: &str, types: &[Term]) -> Result<()> {
        let (session, context) = (self.checker.core.session, self.context());
        if session.settings.list_types {
            let mut printer = self.checker.printer(context);
            let types = types.iter().map(|&of_type| printer.show(context, of_type));
            session.list(&format!(
                "{name} : {}",
                types.collect::<Result<Vec<_>>>()?.join(" <: ")
            ));
        }
        Ok(())
    }
}
