//! `--unchecked`: drops the types as they are read, and runs what is left.

use std::collections::VecDeque;

use certs::Proof;
use kernel::trusted::Term;

use super::ast::{Expr, Item, Kind, Method};
use super::core::{Core, Level};
use super::erase::Declarations;
use super::evaluate::Evaluator;
use super::parse;
use super::theory::Tm;
use crate::shared::{
    Name, Operator, Outcome, Parser, Program, Result, Scalar, Scope, Session, Span,
};

#[derive(Clone, Copy)]
enum Meaning {
    /// Bound under this many other binders.
    Bound(Level),
    Term(Term),
}

struct File<'s> {
    core: Core<'s>,
    names: Scope<'s, Meaning>,
    binders: u32,
    assumed: Declarations,
    expressions: VecDeque<(Span, Term)>,
    evaluator: Evaluator,
}

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    let mut core = Core::new(session, proof)?;
    let (assumed, (names, binders, expressions, evaluator)) =
        (Declarations::new(&mut core)?, Default::default());
    let mut file = File {
        core,
        names,
        binders,
        assumed,
        expressions,
        evaluator,
    };
    let (left, right) = (file.bound(1)?, file.bound(0)?);
    let mut mul = file.binary(Operator::Times, left, right)?;
    for name in ["n", "m"] {
        mul = file.binder(Tm::BareLam(mul), name)?;
    }
    file.names.push("mul", Meaning::Term(mul));
    Ok(Box::new(file))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        match parse::item(parser)? {
            Item::Define(binder, value) => {
                let value = self.erase(value)?;
                self.core.name_term(value, binder.name.text)?;
                self.names.push(binder.name.text, Meaning::Term(value));
            }
            Item::Assume(name, _) => {
                let variable = self
                    .core
                    .variable(Tm::Var, self.core.next_level(self.assumed.scope))?;
                self.assumed
                    .declare(&mut self.core, name.text, Tm::TermVariable)?;
                self.names.push(name.text, Meaning::Term(variable));
            }
            Item::Expression(expr) => {
                let erased = self.erase(expr)?;
                self.expressions.push_back((expr.span, erased));
            }
            Item::Alias(..) | Item::AssumeType(_) | Item::Assert(..) | Item::AssertSubtype(..) => {}
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Some((span, term)) = self.expressions.pop_front() else {
            return Ok(None);
        };
        let ending = self
            .evaluator
            .run(&mut self.core, span, self.assumed.scope, term, None);
        Ok(Some(Outcome {
            span,
            ending: ending.map_err(|error| error.or_at(span))?,
        }))
    }

    fn proof(&self) -> &Proof {
        &self.core
    }
}

impl<'s> File<'s> {
    fn erase(&mut self, expr: Expr<'s>) -> Result<Term> {
        self.core
            .session
            .nested(|| self.by_form(expr))
            .map_err(|error| error.or_at(expr.span))
    }

    fn by_form(&mut self, expr: Expr<'s>) -> Result<Term> {
        let form = match expr.kind {
            Kind::Name(text) => {
                return self.name(Name {
                    text,
                    span: expr.span,
                });
            }
            Kind::Integer(value) => return self.scalar(Scalar::Int(value)),
            Kind::Boolean(value) => return self.scalar(Scalar::Bool(value)),
            Kind::Object(methods) => Tm::Object(self.methods(methods)?),
            Kind::Invoke(object, label) => {
                Tm::Invoke(self.erase(object)?, self.core.text(label.text)?)
            }
            Kind::Update(object, &Method { label, this, body }) => {
                let update = Tm::BareUpdate(
                    self.erase(object)?,
                    self.core.text(label.text)?,
                    self.under(this.name, body)?,
                );
                return self.binder(update, this.name.text);
            }
            Kind::Lambda(parameter, body) => return self.lambda(parameter.name, body),
            Kind::Apply(function, argument) => {
                Tm::App(self.erase(function)?, self.erase(argument)?)
            }
            Kind::Unfold(_, inner) | Kind::Fold(_, inner) | Kind::Ascribe(inner, _) => {
                return self.erase(inner);
            }
            Kind::TypeLambda(_, body) => Tm::BareTAbs(self.erase(body)?),
            Kind::TypeApply(function, _) => Tm::BareTApp(self.erase(function)?),
            Kind::Pack(_, content) => Tm::BarePack(self.erase(content)?),
            Kind::Open(opening) => {
                let name = opening.content.name;
                let open = Tm::BareUnpack(
                    self.erase(opening.package)?,
                    self.under(name, opening.body)?,
                );
                return self.binder(open, name.text);
            }
            Kind::Binary(operator, left, right) => {
                let (left, right) = (self.erase(left)?, self.erase(right)?);
                return self.binary(operator, left, right);
            }
            Kind::If(condition, yes, no) => {
                Tm::If(self.erase(condition)?, self.erase(yes)?, self.erase(no)?)
            }
            Kind::Let(variable, value, body) => {
                let value = self.erase(value)?;
                Tm::App(self.lambda(variable.name, body)?, value)
            }
        };
        self.core.make(form)
    }

    fn name(&mut self, name: Name) -> Result<Term> {
        match *self
            .names
            .get(name.text)
            .ok_or_else(|| self.names.unknown(name))?
        {
            Meaning::Bound(level) => self.bound(self.binders - level.0 - 1),
            Meaning::Term(term) => Ok(term),
        }
    }

    fn bound(&mut self, index: u32) -> Result<Term> {
        let index = self.core.int(index.into())?;
        self.core.make(Tm::Bound(index))
    }

    fn scalar(&mut self, scalar: Scalar) -> Result<Term> {
        self.core.integers.scalar(&mut self.core.theory, scalar)
    }

    fn binary(&mut self, operator: Operator, left: Term, right: Term) -> Result<Term> {
        let operator = self
            .core
            .integers
            .operator(&mut self.core.theory, operator)?;
        self.core.make(Tm::Binary(operator, left, right))
    }

    fn binder(&mut self, form: Tm, name: &str) -> Result<Term> {
        let hint = self.core.hint(name)?;
        self.core.make_named(form, hint)
    }

    fn lambda(&mut self, name: Name<'s>, body: Expr<'s>) -> Result<Term> {
        let body = self.under(name, body)?;
        self.binder(Tm::BareLam(body), name.text)
    }

    fn methods(&mut self, methods: &[Method<'s>]) -> Result<Term> {
        let mut erased = Vec::with_capacity(methods.len());
        for &Method { label, this, body } in methods {
            let method = Tm::BareMethod(self.core.text(label.text)?, self.under(this.name, body)?);
            erased.push(self.binder(method, this.name.text)?);
        }
        self.core.tree(&erased, Tm::NoMethods, Tm::Methods)
    }

    fn under(&mut self, name: Name<'s>, body: Expr<'s>) -> Result<Term> {
        let depth = self.names.depth();
        self.names
            .push(name.text, Meaning::Bound(Level(self.binders)));
        self.binders += 1;
        let body = self.erase(body);
        self.binders -= 1;
        self.names.truncate(depth);
        body
    }
}
