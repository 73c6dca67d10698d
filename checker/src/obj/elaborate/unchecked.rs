//! `--unchecked`: drops the types as they are read, which leaves untyped terms.

use certs::Proof;
use kernel::trusted::Term;

use crate::obj::core::{Level, Theory, Tm};
use crate::obj::syntax::{Expr, Kind, Method, spelling};
use crate::shared::{Integers, Name, Operator, Result, Scalar, Scope, Session};

#[derive(Clone, Copy)]
enum Meaning {
    /// Bound under this many other binders.
    Bound(Level),
    Term(Term),
}

pub struct Unchecked<'s> {
    session: &'s Session,
    pub theory: Theory,
    integers: Integers,
    names: Scope<'s, Meaning>,
    /// The number of binders around the term that is being read.
    binders: u32,
    assumptions: u32,
}

impl<'s> Unchecked<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let mut this = Self {
            session,
            integers: Integers::new(&proof),
            theory: Theory::new(proof),
            names: Scope::default(),
            binders: 0,
            assumptions: 0,
        };
        let (left, right) = (this.bound(1)?, this.bound(0)?);
        let mut mul = this.binary(Operator::Times, left, right)?;
        for name in ["n", "m"] {
            mul = this.binder(Tm::BareLam(mul), name)?;
        }
        this.names.push("mul", Meaning::Term(mul));
        Ok(this)
    }

    pub fn define(&mut self, name: &'s str, value: Expr<'s>) -> Result<()> {
        let value = self.erase(value)?;
        self.theory.name_term(value, name)?;
        self.names.push(name, Meaning::Term(value));
        Ok(())
    }

    pub fn assume(&mut self, name: &'s str) -> Result<()> {
        let variable = self.theory.variable(Tm::Var, Level(self.assumptions))?;
        self.assumptions += 1;
        self.names.push(name, Meaning::Term(variable));
        Ok(())
    }

    pub fn erase(&mut self, expr: Expr<'s>) -> Result<Term> {
        self.session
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
            Kind::BooleanWord(value) if self.names.get(spelling(value)).is_some() => {
                let (text, span) = (spelling(value), expr.span);
                return self.name(Name { text, span });
            }
            Kind::Boolean(value) | Kind::BooleanWord(value) => {
                return self.scalar(Scalar::Bool(value));
            }
            Kind::Object(methods) => Tm::Object(self.methods(methods)?),
            Kind::Invoke(object, label) => {
                Tm::Invoke(self.erase(object)?, self.theory.proof.text(label.text)?)
            }
            Kind::Update(object, &Method { label, this, body }) => {
                let update = Tm::BareUpdate(
                    self.erase(object)?,
                    self.theory.proof.text(label.text)?,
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
        self.theory.make(form)
    }

    fn name(&mut self, name: Name) -> Result<Term> {
        match *self
            .names
            .look_up(self.session, name)?
            .ok_or_else(|| self.names.unknown(name))?
        {
            Meaning::Bound(level) => self.bound(self.binders - level.0 - 1),
            Meaning::Term(term) => Ok(term),
        }
    }

    fn bound(&mut self, index: u32) -> Result<Term> {
        let index = self.theory.proof.int(index.into())?;
        self.theory.make(Tm::Bound(index))
    }

    fn scalar(&mut self, scalar: Scalar) -> Result<Term> {
        self.integers.scalar(&mut self.theory.proof, scalar)
    }

    fn binary(&mut self, operator: Operator, left: Term, right: Term) -> Result<Term> {
        let operator = self.integers.operator(&mut self.theory.proof, operator)?;
        self.theory.make(Tm::Binary(operator, left, right))
    }

    fn binder(&mut self, form: Tm, name: &str) -> Result<Term> {
        let hint = self.theory.hint(name)?;
        self.theory.make_named(form, hint)
    }

    fn lambda(&mut self, name: Name<'s>, body: Expr<'s>) -> Result<Term> {
        let body = self.under(name, body)?;
        self.binder(Tm::BareLam(body), name.text)
    }

    fn methods(&mut self, methods: &[Method<'s>]) -> Result<Term> {
        let mut erased = Vec::with_capacity(methods.len());
        for &Method { label, this, body } in methods {
            let method = Tm::BareMethod(
                self.theory.proof.text(label.text)?,
                self.under(this.name, body)?,
            );
            erased.push(self.binder(method, this.name.text)?);
        }
        self.theory.tree(&erased, Tm::NoMethods, Tm::Methods)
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
