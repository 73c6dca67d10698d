//! The item loop, which joins the rooms: it parses, checks and claims each item, and then runs them.

use bumpalo::Bump;
use certs::Proof;
use kernel::trusted::{Term, Theorem};

use super::core::{Context, Core, Rule};
use super::elaborate::{Environment, Variable};
use super::run::{Assumptions, Runner, Task, Work};
use super::syntax::{self, Binder, Expr, Item, Type};
use crate::shared::{Outcome, Parser, Program, Result, Session, Span};

struct File<'s> {
    environment: Environment<'s>,
    /// Holds the tree of the current item.
    trees: Bump,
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
        environment: Environment::new(core)?,
        trees: Bump::new(),
        so_far,
        assumptions: Assumptions::default(),
        runner,
    }))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (mut trees, start) = (std::mem::take(&mut self.trees), parser.span());
        let item = parser.with_trees(&trees, syntax::item);
        let result = item.and_then(|item| self.accept(item, parser.since(start)));
        trees.reset();
        self.trees = trees;
        result
    }

    fn finish(&mut self) -> Result<()> {
        Ok(self.environment.core.theory.proof.claim_file(self.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        self.runner
            .run_next(&mut self.environment.core, self.so_far)
    }

    fn proof(&self) -> &Proof {
        &self.environment.core.theory.proof
    }
}

impl<'s> File<'s> {
    /// It stays empty in a run without checking.
    fn context(&self) -> Context {
        Context(self.environment.core.theory.argument(self.so_far, 0))
    }

    fn accept(&mut self, item: Item, span: Span) -> Result<()> {
        let (context, session) = (self.context(), self.environment.core.session);
        let line = || session.source.claim_name(span);
        match item {
            Item::Abbreviate(name, written) => {
                let of_type = self.environment.checker().of_type(context, written)?;
                self.environment.checker().abbreviate(name.text, of_type)
            }
            Item::Assume(binder, written) => self.assume(binder, written, span),
            Item::Define(binder, value) => self.define(binder, value, span),
            Item::Expression(expr) => self.expression(&line(), expr),
            _ if session.settings.unchecked => Ok(()),
            Item::AssertType(expr, written) => {
                let typing = self
                    .environment
                    .checker()
                    .annotated(context, expr, Some(written))?;
                self.claim(&line(), Rule::FTyped, typing)?;
                self.schedule(span, Work::Pass);
                Ok(())
            }
            Item::AssertSubtype(left, right) => {
                let subtyping = self
                    .environment
                    .checker()
                    .asserted_subtyping(context, left, right)?;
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

    /// The core term, and its typing unless the file is not to be checked.
    fn term(&mut self, expr: Expr, annotation: Option<Type>) -> Result<(Term, Option<Theorem>)> {
        let context = self.context();
        if self.environment.core.session.settings.unchecked {
            return Ok((self.environment.checker().erase(expr)?, None));
        }
        let typing = self
            .environment
            .checker()
            .annotated(context, expr, annotation)?;
        Ok((self.environment.core.left(typing), Some(typing)))
    }

    fn assumption_under(&self, term: Option<Term>, derivation: Option<Theorem>) -> Option<&'s str> {
        self.assumptions
            .under(&self.environment.core, term, derivation)
    }

    fn define(&mut self, binder: Binder, value: Expr, span: Span) -> Result<()> {
        let context = self.context();
        let name = self.environment.core.session.keep(binder.name.text);
        let (term, typing) = self.term(value, binder.annotation)?;
        let assumption = self.assumption_under(Some(term), typing);
        let (rule, work) = match assumption {
            None => (Rule::FDefine, Work::Define { name, term, typing }),
            Some(_) => (Rule::FSkip, Work::Skip),
        };
        if let Some(typing) = typing {
            let of_type = self.environment.core.right(typing);
            self.environment
                .checker()
                .note_type(context, binder.name.span, of_type);
            self.claim(name, rule, typing)?;
        }
        self.schedule(span, work);
        self.declare(binder, assumption)
    }

    fn expression(&mut self, name: &str, expr: Expr) -> Result<()> {
        let (term, typing) = self.term(expr, None)?;
        let (context, mut shown) = (self.context(), None);
        match typing {
            Some(typing) if self.is_run() => {
                self.claim(name, Rule::FExpression, typing)?;
                let of_type = self.environment.core.right(typing);
                shown = Some(self.environment.printer(context).show(context, of_type)?);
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

    fn assume(&mut self, binder: Binder, written: Type, span: Span) -> Result<()> {
        if !self.environment.core.session.settings.unchecked {
            let context = self.context();
            let of_type = self.environment.checker().of_type(context, written)?;
            self.list(binder.name.text, &[of_type])?;
            self.so_far =
                self.environment
                    .core
                    .theory
                    .by(Rule::FAssume, &[self.so_far], &[of_type])?;
        }
        self.schedule(span, Work::Skip);
        let name = self.environment.core.session.keep(binder.name.text);
        self.declare(binder, Some(name))
    }

    /// A variable that rests on an assumption has no value in a run.
    fn declare(&mut self, binder: Binder, assumption: Option<&'s str>) -> Result<()> {
        let Binder { name, role, .. } = binder;
        if self.is_run() {
            self.assumptions.declare(assumption);
        }
        let context = self.context();
        self.environment
            .core
            .theory
            .proof
            .rename(context.0, name.text)?;
        self.environment
            .checker()
            .declare(Variable::new(name.text, role))
            .map(drop)
    }

    fn is_run(&self) -> bool {
        self.environment.core.session.settings.run
    }

    /// Schedules the last item of the file so far.
    fn schedule(&mut self, span: Span, work: Work<'s>) {
        if self.is_run() {
            let items = self.environment.core.right(self.so_far);
            self.runner.tasks.push_back(Task { span, items, work });
        }
    }

    fn claim(&mut self, name: &str, rule: Rule, theorem: Theorem) -> Result<()> {
        let sides = [
            self.environment.core.left(theorem),
            self.environment.core.right(theorem),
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
            .environment
            .core
            .theory
            .by(rule, &[self.so_far, theorem], &[])?;
        Ok(self
            .environment
            .core
            .theory
            .proof
            .claim(name, theorem)
            .map(drop)?)
    }

    /// Lists an item's type, or the two sides of its subtyping.
    fn list(&self, name: &str, types: &[Term]) -> Result<()> {
        let (session, context) = (self.environment.core.session, self.context());
        if session.settings.list_types {
            let mut printer = self.environment.printer(context);
            let types = types.iter().map(|&of_type| printer.show(context, of_type));
            session.list(&format!(
                "{name} : {}",
                types.collect::<Result<Vec<_>>>()?.join(" <: ")
            ));
        }
        Ok(())
    }
}
