//! The item loop, which joins the rooms: it parses, checks and claims each item, and then runs them.

use certs::Proof;
use kernel::trusted::{Term, Theorem};

use super::core::{Context, Core, Rule};
use super::elaborate::{Checker, Variable};
use super::run::{Assumptions, Runner, Task, Work};
use super::syntax::{self, Binder, Expr, Item, Type};
use crate::shared::{Outcome, Parser, Program, Result, Session, Span};

struct File<'s> {
    checker: Checker<'s>,
    /// The `file` judgment about the items so far.
    so_far: Theorem,
    assumptions: Assumptions<'s>,
    runner: Runner<'s>,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    let mut core = Core::new(session, proof)?;
    let so_far = core.theory.by(Rule::FEmpty, &[], &[])?;
    let runner = Runner::new(&mut core)?;
    Ok(Box::new(File {
        checker: Checker::new(core)?,
        so_far,
        assumptions: Assumptions::default(),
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
            Item::Define(binder, value) => self.define(binder, value, span),
            Item::Expression(expr) => self.expression(&line(), expr),
            _ if parser.session.settings.unchecked => Ok(()),
            Item::AssertType(expr, written) => {
                let typing = self.checker.annotated(context, expr, Some(written))?;
                self.claim(&line(), Rule::FTyped, typing)?;
                self.schedule(span, Work::Pass);
                Ok(())
            }
            Item::AssertSubtype(left, right) => {
                let subtyping = self.checker.asserted_subtyping(context, left, right)?;
                self.claim(&line(), Rule::FSubtype, subtyping)?;
                let work = match self.assumption_under(None, Some(subtyping)) {
                    None => Work::Instantiate(subtyping),
                    Some(_) => Work::Pass,
                };
                self.schedule(span, work);
                Ok(())
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        Ok(self.checker.core.theory.proof.claim_file(self.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        self.runner.run_next(&mut self.checker.core, self.so_far)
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

    fn assumption_under(&self, term: Option<Term>, derivation: Option<Theorem>) -> Option<&'s str> {
        self.assumptions.under(&self.checker.core, term, derivation)
    }

    fn define(&mut self, binder: Binder<'s>, value: Expr<'s>, span: Span) -> Result<()> {
        let (context, name) = (self.context(), binder.name.text);
        let (term, typing) = self.term(value, binder.annotation)?;
        let assumption = self.assumption_under(Some(term), typing);
        let (rule, work) = match assumption {
            None => (Rule::FDefine, Work::Define { name, term, typing }),
            Some(_) => (Rule::FSkip, Work::Skip),
        };
        if let Some(typing) = typing {
            let of_type = self.checker.core.right(typing);
            self.checker.note_type(context, binder.name.span, of_type);
            self.claim(name, rule, typing)?;
        }
        self.schedule(span, work);
        self.declare(binder, assumption)
    }

    fn expression(&mut self, name: &str, expr: Expr<'s>) -> Result<()> {
        let (term, typing) = self.term(expr, None)?;
        let mut shown = None;
        match typing {
            Some(typing) if self.is_run() => {
                self.claim(name, Rule::FExpression, typing)?;
                let of_type = self.checker.core.right(typing);
                shown = Some(self.checker.show(self.context(), of_type)?);
            }
            Some(typing) => self.claim(name, Rule::FTyped, typing)?,
            None => {}
        }
        let work = match self.assumption_under(Some(term), typing) {
            None => Work::Evaluate {
                term,
                typing,
                shown,
            },
            Some(assumption) => Work::Refuse { assumption },
        };
        self.schedule(expr.span, work);
        Ok(())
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
        self.schedule(span, Work::Skip);
        self.declare(binder, Some(binder.name.text))
    }

    /// A variable that rests on an assumption has no value in a run.
    fn declare(&mut self, binder: Binder<'s>, assumption: Option<&'s str>) -> Result<()> {
        let Binder { name, role, .. } = binder;
        if self.is_run() {
            self.assumptions.declare(assumption);
        }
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

    fn is_run(&self) -> bool {
        self.checker.core.session.settings.run
    }

    /// Schedules the last item of the file so far.
    fn schedule(&mut self, span: Span, work: Work<'s>) {
        if self.is_run() {
            let items = self.checker.core.right(self.so_far);
            self.runner.tasks.push_back(Task { span, items, work });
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
