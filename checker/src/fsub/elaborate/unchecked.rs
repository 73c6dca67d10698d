//! From the surface syntax to core terms without type checking, for `--unchecked`.
//!
//! Names must still be in scope. Where inference would supply a type, the term gets the type `?`.

use kernel::trusted::Term;

use super::Elaborator;
use super::records::FieldOrder;
use crate::fsub::core::{Bounds, Code, Construct, Level, Tm, unexpected};
use crate::fsub::syntax::ast::{Expr, Kind, Type, Unpacking};
use crate::shared::{Name, Operator, Result};

pub struct Lowering<'e, 's>(pub &'e mut Elaborator<'s>);

impl<'s> Lowering<'_, 's> {
    pub fn term(&mut self, context: Term, expr: Expr) -> Result<Term> {
        self.0
            .core
            .session
            .nested(|| self.top(context, expr))
            .map_err(|error| error.or_at(expr.span))
    }

    fn top(&mut self, context: Term, expr: Expr) -> Result<Term> {
        let (dialect, span) = (self.0.core.dialect, expr.span);
        match expr.kind {
            Kind::TypeApply(..) | Kind::Pack { .. } => {
                dialect.require(Construct::TypeAbstraction, span)?
            }
            Kind::TypeValue(_) => dialect.require(Construct::FirstClassTypes, span)?,
            Kind::Deref(_) | Kind::Assign(..) => dialect.require(Construct::Effects, span)?,
            Kind::Name(text) if self.0.is_multiplication(text) => {
                return self.multiplication(context);
            }
            _ => {}
        }
        let mut part = |expr| self.term(context, expr);
        let form = match expr.kind {
            Kind::Apply(function, argument) => Tm::App(part(function)?, part(argument)?),
            Kind::Fix(function) => Tm::Fix(part(function)?),
            Kind::If(condition, yes, no) => Tm::If(part(condition)?, part(yes)?, part(no)?),
            Kind::Pred(operand) => Tm::Pred(part(operand)?),
            Kind::TimesFloat(left, right) => Tm::TimesFloat(part(left)?, part(right)?),
            Kind::Ref(content) => Tm::NewRef(part(content)?),
            Kind::Deref(reference) => Tm::Deref(part(reference)?),
            Kind::Assign(reference, content) => Tm::Assign(part(reference)?, part(content)?),
            Kind::Raise => Tm::Raise,
            Kind::Try(body, handler) => Tm::Try(part(body)?, part(handler)?),
            Kind::Ascribe(inner, _) => return part(inner),
            Kind::Project(record, label) => {
                Tm::Project(part(record)?, self.0.core.theory.proof.text(label.text)?)
            }
            Kind::TypeApply(function, argument) => {
                Tm::TApp(part(function)?, self.0.resolve(context, argument)?)
            }
            Kind::TypeValue(held) => Tm::TypeValue(self.0.resolve(context, held)?),
            Kind::Binary(operator, left, right) => {
                let (left, right) = (part(left)?, part(right)?);
                Tm::Binary(self.0.core.operator_term(operator)?, left, right)
            }

            Kind::Name(text) => return self.variable(self.0.term_name(Name { text, span })?),
            Kind::Literal(literal) => return self.0.literal(literal),
            Kind::Lambda(binder, body) => {
                let domain = binder
                    .annotation
                    .map(|it| self.0.resolve(context, it))
                    .unwrap_or_else(|| self.unknown())?;
                return self.bind(
                    context,
                    self.0.keep(binder.name),
                    Tm::Lam,
                    domain,
                    |this, inner| this.term(inner, body),
                );
            }
            Kind::TypeLambda(binder, body) => {
                let head = self.0.quantifier_head(context, binder, span)?;
                return self.bind(
                    context,
                    self.0.keep(binder.name),
                    Tm::TLam,
                    head,
                    |this, inner| this.term(inner, body),
                );
            }
            Kind::Let(binder, value, body) => {
                let value = part(value)?;
                return self.bind(
                    context,
                    self.0.keep(binder.name),
                    Tm::Let,
                    value,
                    |this, inner| this.term(inner, body),
                );
            }
            Kind::Sequence(first, rest) => {
                let first = part(first)?;
                return self.bind(context, "_", Tm::Let, first, |this, inner| {
                    this.term(inner, rest)
                });
            }
            Kind::Record(fields) => return self.record(context, fields),
            Kind::Pack {
                witness, content, ..
            } => return self.pack(context, witness, content),
            Kind::Unpack(unpacking, body) => {
                return self.unpack(context, unpacking, |this, inner| this.term(inner, body));
            }
        };
        self.0.core.theory.make(form)
    }

    fn unknown(&mut self) -> Result<Term> {
        let mark = self.0.core.theory.proof.text("?")?;
        self.0.core.theory.make(Tm::Base(mark))
    }

    fn variable(&mut self, level: Level) -> Result<Term> {
        self.0.core.numbered(Tm::Var, level)
    }

    /// `form(head, body)`, where the body binds `name`.
    fn bind(
        &mut self,
        context: Term,
        name: &'s str,
        form: fn(Term, Term) -> Tm,
        head: Term,
        body: impl FnOnce(&mut Lowering<'_, 's>, Term) -> Result<Term>,
    ) -> Result<Term> {
        let (entry, variable): (_, fn(Term) -> Tm) = match form(head, head) {
            Tm::TLam(..) => (Tm::Ranges(head), Tm::TVar),
            _ => (Tm::Has(self.unknown()?), Tm::Var),
        };
        let (body, hint) = self.0.under(context, name, entry, |elaborator, inner| {
            body(&mut Lowering(elaborator), inner)
        })?;
        let core = &mut self.0.core;
        let variable = core.numbered(variable, core.length(context))?;
        let body = core.theory.proof.close(body, variable)?;
        core.theory.make_named(form(head, body), hint)
    }

    fn multiplication(&mut self, context: Term) -> Result<Term> {
        let (level, int) = (
            self.0.core.length(context),
            self.0.core.theory.make(Tm::Int)?,
        );
        let product = Tm::Binary(
            self.0.core.operator_term(Operator::Times)?,
            self.variable(level)?,
            self.variable(level + 1)?,
        );
        self.bind(context, "m", Tm::Lam, int, |this, inner| {
            this.bind(inner, "n", Tm::Lam, int, |this, _| {
                this.0.core.theory.make(product)
            })
        })
    }

    fn record(&mut self, context: Term, fields: &[(Name, Expr)]) -> Result<Term> {
        let (order, level) = (FieldOrder::of(fields)?, self.0.core.length(context));
        let sorted = |this: &mut Lowering, inner| {
            this.fields(&order.sorted, |this, position| {
                let value = match order.early_label(&mut this.0.core, position)? {
                    Some(early) => this
                        .variable(level)
                        .and_then(|tuple| this.0.core.theory.make(Tm::Project(tuple, early)))?,
                    None => this.term(inner, fields[position].1)?,
                };
                Ok((
                    this.0.core.theory.proof.text(fields[position].0.text)?,
                    value,
                ))
            })
        };
        if order.early.is_empty() {
            return sorted(self, context);
        }
        let tuple = self.fields(&order.early, |this, position| {
            let label = order
                .early_label(&mut this.0.core, position)?
                .ok_or_else(|| unexpected("an early field"))?;
            Ok((label, this.term(context, fields[position].1)?))
        })?;
        self.bind(context, "_", Tm::Let, tuple, sorted)
    }

    /// The record of the labels and values that `field` gives for these positions.
    fn fields(
        &mut self,
        positions: &[usize],
        mut field: impl FnMut(&mut Self, usize) -> Result<(Term, Term)>,
    ) -> Result<Term> {
        let mut inits = self.0.core.theory.make(Tm::NoInits)?;
        for &position in positions.iter().rev() {
            let (label, value) = field(self, position)?;
            inits = self.0.core.theory.make(Tm::Init(label, value, inits))?;
        }
        self.0.core.theory.make(Tm::Record(inits))
    }

    fn pack(&mut self, context: Term, witness: Type, content: Expr) -> Result<Term> {
        let (witness, content, unknown) = (
            self.0.resolve(context, witness)?,
            self.term(context, content)?,
            self.unknown()?,
        );
        let (level, any) = (
            self.0.core.length(context),
            self.0.core.quantifier_head(Bounds::default())?,
        );
        let client = self
            .variable(level + 2)
            .and_then(|client| self.0.core.theory.make(Tm::TApp(client, witness)))?;
        let call = Tm::App(client, self.variable(level)?);
        self.bind(context, "v", Tm::Let, content, |this, inner| {
            this.bind(inner, "R", Tm::TLam, any, |this, inner| {
                this.bind(inner, "k", Tm::Lam, unknown, |this, _| {
                    this.0.core.theory.make(call)
                })
            })
        })
    }

    fn unpack(
        &mut self,
        context: Term,
        &Unpacking {
            type_name,
            name,
            package,
        }: &Unpacking,
        body: impl FnOnce(&mut Lowering<'_, 's>, Term) -> Result<Term>,
    ) -> Result<Term> {
        self.0
            .core
            .dialect
            .require(Construct::TypeAbstraction, type_name.span)?;
        let (package, unknown, name) = (
            self.term(context, package)?,
            self.unknown()?,
            self.0.keep(name),
        );
        let any = self.0.core.quantifier_head(Bounds::default())?;
        let client = self.bind(
            context,
            self.0.keep(type_name),
            Tm::TLam,
            any,
            |this, inner| this.bind(inner, name, Tm::Lam, unknown, body),
        )?;
        let package = self.0.core.theory.make(Tm::TApp(package, unknown))?;
        self.0.core.theory.make(Tm::App(package, client))
    }

    /// As the checked `unpack_item`: the term to run, and the entries of the two new variables.
    pub fn unpack_item(&mut self, context: Term, unpacking: &Unpacking) -> Result<(Code, [Tm; 2])> {
        let (unknown, unit) = (self.unknown()?, self.0.core.unit);
        let term = self.unpack(context, unpacking, |this, _| {
            this.0.core.theory.make(Tm::Lam(unknown, unit))
        })?;
        Ok((
            Code { term, typing: None },
            [
                Tm::Ranges(self.0.core.quantifier_head(Bounds::default())?),
                Tm::Has(unknown),
            ],
        ))
    }
}
