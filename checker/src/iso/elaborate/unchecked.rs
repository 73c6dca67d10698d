//! Makes core terms without checking them, as long as no part of the program needs types to be elaborated.

use certs::Proof;
use kernel::trusted::Term;

use super::{Elaborator, Meaning, Predefined};
use crate::iso::core::{Tm, Variant};
use crate::iso::derive::{Context, Deriver};
use crate::iso::syntax::{Binder, Cast, Expr, Field, Item, Kind, unit_type};
use crate::shared::{Diagnostic, Name, Operator, Result, Scalar, Session, sort_by_label};

pub struct Unchecked<'s> {
    /// Only its names and terms are used. Its context holds the assumptions, whether well formed or not.
    pub elaborator: Elaborator<'s>,
}

fn needs_types(what: &str) -> Diagnostic {
    Diagnostic::usage(format!(
        "{what} needs types, and so cannot be run with --unchecked"
    ))
}

impl<'s> Unchecked<'s> {
    pub fn new(session: &'s Session, variant: Variant, proof: Proof) -> Result<Self> {
        if session.settings.infer_casts
            || session.directives.iter().any(|line| line.name == "infer")
        {
            return Err(needs_types("cast inference"));
        } else if session.settings.small_step {
            return Err(needs_types("--small-step"));
        }
        let mut deriver = Deriver::new(session, variant, proof)?;
        let (context, _) = deriver.empty_file()?;
        Ok(Self {
            elaborator: Elaborator::new(deriver, context)?,
        })
    }

    fn make(&mut self, form: Tm) -> Result<Term> {
        self.elaborator.deriver.theory.make(form)
    }

    /// `level` is the number of variables in scope.
    fn term(&mut self, level: u32, expr: Expr<'s>) -> Result<Term> {
        let (session, depth) = (
            self.elaborator.deriver.session,
            self.elaborator.names.scope.depth(),
        );
        let term = session.nested(|| self.by_form(level, expr));
        self.elaborator.names.scope.truncate(depth);
        term.map_err(|error| error.or_at(expr.span))
    }

    fn by_form(&mut self, level: u32, expr: Expr<'s>) -> Result<Term> {
        let has_strong_sums = self.elaborator.deriver.variant.has_strong_sums();
        let form = match expr.kind {
            Kind::Name(_) if self.elaborator.as_predefined(expr) == Some(Predefined::Unit) => {
                let deriver = &self.elaborator.deriver;
                return self.term(
                    level,
                    unit_type(
                        &deriver.session.arena,
                        expr.span,
                        deriver.variant.is_unified(),
                    ),
                );
            }
            Kind::Name(text) => {
                return self.name(Name {
                    text,
                    span: expr.span,
                });
            }
            Kind::Star => return Ok(self.elaborator.deriver.star),
            Kind::Top => Tm::Top,
            Kind::Integer(value) => return self.elaborator.deriver.scalar(Scalar::Int(value)),
            Kind::Boolean(value) => return self.elaborator.deriver.scalar(Scalar::Bool(value)),
            Kind::Apply(function, argument) => match function.kind {
                Kind::Apply(head, first)
                    if self.elaborator.as_predefined(head) == Some(Predefined::Mul) =>
                {
                    self.binary(level, Operator::Times, first, argument)?
                }
                _ => Tm::App(self.term(level, function)?, self.term(level, argument)?),
            },
            Kind::Lambda(binder, body) => return self.binder(level, binder, body, Tm::Lam),
            Kind::Pi(binder, body) => return self.binder(level, binder, body, Tm::Pi),
            Kind::Mu(binder, body) => return self.binder(level, binder, body, Tm::Mu),
            Kind::Sigma(binder, body) if has_strong_sums => {
                return self.binder(level, binder, body, Tm::Sigma);
            }
            Kind::CastUp(cast) => return self.casts(level, cast, true),
            Kind::CastDown(cast) => return self.casts(level, cast, false),
            Kind::Binary(operator, left, right) => self.binary(level, operator, left, right)?,
            Kind::If(condition, yes, no) => Tm::If(
                self.term(level, condition)?,
                self.term(level, yes)?,
                self.term(level, no)?,
            ),
            Kind::Let(binder, value, body) => {
                let value = self.term(level, value)?;
                self.elaborator
                    .names
                    .scope
                    .push(binder.name.text, Meaning::Unchecked(value));
                return self.term(level, body);
            }
            Kind::Ascribe(inner, _) | Kind::Expansion(inner) => return self.term(level, inner),
            Kind::RecordType(fields) => Tm::RecordType(self.fields(level, fields, Tm::Declares)?),
            Kind::Record(fields) => Tm::Record(self.fields(level, fields, Tm::Defines)?),
            Kind::Select(record, label) => Tm::Select(
                self.term(level, record)?,
                self.elaborator.deriver.theory.proof.text(label.text)?,
            ),
            Kind::First(pair) => Tm::First(self.term(level, pair)?),
            Kind::Second(pair) => Tm::Second(self.term(level, pair)?),
            Kind::Pack(first, second, Some(sum)) if has_strong_sums => {
                let of_type = self.term(level, sum)?;
                let Tm::Sigma(..) = self.elaborator.deriver.theory.view(of_type) else {
                    return Err(Diagnostic::syntax(sum.span, "a package needs a sum type"));
                };
                Tm::Pair(self.term(level, first)?, self.term(level, second)?, of_type)
            }
            Kind::Open(pair, &[first, second], body) if has_strong_sums => {
                let (pair, x, y) = (
                    self.term(level, pair)?,
                    self.variable(level, first)?,
                    self.variable(level + 1, second)?,
                );
                let (body, deriver) = (self.term(level + 2, body)?, &mut self.elaborator.deriver);
                let body = deriver.theory.proof.close(body, y)?;
                Tm::Open(pair, deriver.theory.proof.close_at(body, 1, x)?)
            }
            Kind::Case(..) => return Err(needs_types("`case`")),
            Kind::Convert(..) => return Err(needs_types("`cast`")),
            _ => return Err(needs_types("this form")),
        };
        self.make(form)
    }

    fn name(&mut self, name: Name) -> Result<Term> {
        match *self
            .elaborator
            .names
            .scope
            .look_up(self.elaborator.deriver.session, name)?
            .ok_or_else(|| self.elaborator.names.scope.unknown(name))?
        {
            Meaning::Variable(level) => self.make(Tm::Var(level)),
            Meaning::Unchecked(term) | Meaning::Sort(term) => Ok(term),
            Meaning::Predefined(Predefined::Int) => self.make(Tm::Int),
            Meaning::Predefined(Predefined::Bool) => self.make(Tm::Bool),
            _ => Err(needs_types(&format!("this use of `{}`", name.text))),
        }
    }

    fn binary(
        &mut self,
        level: u32,
        operator: Operator,
        left: Expr<'s>,
        right: Expr<'s>,
    ) -> Result<Tm> {
        let operator = self.elaborator.deriver.make_operator(operator)?;
        Ok(Tm::Binary(
            operator,
            self.term(level, left)?,
            self.term(level, right)?,
        ))
    }

    fn variable(&mut self, level: u32, name: Name<'s>) -> Result<Term> {
        let variable = self.elaborator.deriver.variable_at(level)?;
        self.elaborator.name_term(name, variable);
        Ok(variable)
    }

    fn entry(&mut self, level: u32, binder: &Binder<'s>) -> Result<Term> {
        let unannotated =
            || needs_types(&format!("the missing annotation of `{}`", binder.name.text));
        let of_type = self.term(level, binder.annotation.ok_or_else(unannotated)?)?;
        match binder.bound {
            Some(bound) => self
                .term(level, bound)
                .and_then(|bound| self.make(Tm::Bounded(bound, of_type))),
            None => self.elaborator.deriver.unbounded(of_type),
        }
    }

    fn binder(
        &mut self,
        level: u32,
        binder: &Binder<'s>,
        body: Expr<'s>,
        form: fn(Term, Term) -> Tm,
    ) -> Result<Term> {
        let (entry, variable) = (
            self.entry(level, binder)?,
            self.variable(level, binder.name)?,
        );
        let (body, hint) = (
            self.term(level + 1, body)?,
            self.elaborator.hint(binder.name.text)?,
        );
        let deriver = &mut self.elaborator.deriver;
        let form = match form(entry, deriver.theory.proof.close(body, variable)?) {
            Tm::Mu(entry, body) => Tm::Mu(deriver.theory.entry(entry).1, body),
            other => other,
        };
        deriver.theory.make_named(form, hint)
    }

    fn casts(&mut self, level: u32, cast: &Cast<'s>, is_up: bool) -> Result<Term> {
        let (operand, deriver) = (self.term(level, cast.operand)?, &self.elaborator.deriver);
        if deriver.variant == Variant::Full {
            return Ok(operand);
        } else if cast.count > deriver.session.settings.max_depth.into() {
            return Err(deriver.session.too_deep());
        }
        let Some(target) = cast.target.filter(|_| !deriver.variant.has_strong_sums()) else {
            let form = if is_up { Tm::BareCastUp } else { Tm::CastDn };
            return (0..cast.count).try_fold(operand, |operand, _| self.make(form(operand)));
        };
        let mut targets = vec![self.term(level, target)?];
        while (targets.len() as i64) < cast.count {
            let step = self.elaborator.deriver.reduce(targets[targets.len() - 1])?;
            let step = step.ok_or_else(|| {
                Diagnostic::type_error(target.span, "this type reduces too few times")
            })?;
            targets.push(self.elaborator.deriver.reduct(step));
        }
        targets[..cast.count as usize]
            .iter()
            .try_rfold(operand, |operand, &target| {
                self.make(Tm::CastUp(target, operand))
            })
    }

    fn fields(
        &mut self,
        level: u32,
        fields: &[Field<'s>],
        form: fn(Term, Term) -> Tm,
    ) -> Result<Term> {
        let mut fields = fields.to_vec();
        sort_by_label(&mut fields, |field| field.0)?;
        let field = |(name, expr): Field<'s>| {
            Ok((
                self.elaborator.deriver.theory.proof.text(name.text)?,
                self.term(level, expr)?,
            ))
        };
        let fields = fields.into_iter().map(field).collect::<Result<Vec<_>>>()?;
        self.elaborator.deriver.make_fields(&fields, form)
    }

    /// Brings an item's names into scope. Gives the term of an expression.
    pub fn item(&mut self, item: &Item<'s>) -> Result<Option<Term>> {
        let context = self.elaborator.file_context;
        let level = self.elaborator.deriver.length(context);
        match *item {
            Item::Define(Binder { name, .. }, value) => {
                let term = self.term(level, value)?;
                self.elaborator
                    .names
                    .scope
                    .push(name.text, Meaning::Unchecked(term));
                if !self.elaborator.deriver.theory.is_atom(term) && name.text != "_" {
                    self.elaborator
                        .names
                        .definitions
                        .get_or_insert(term, name.text);
                    self.elaborator
                        .deriver
                        .theory
                        .proof
                        .abbreviate(term, name.text)?;
                }
            }
            Item::Assume(binder) | Item::StandIn(binder) => {
                let (entry, hint) = (
                    self.entry(level, &binder)?,
                    self.elaborator.hint(binder.name.text)?,
                );
                let term = self
                    .elaborator
                    .deriver
                    .theory
                    .make_named(Tm::Extend(context.term, entry), hint)?;
                self.elaborator.file_context = Context { term, ..context };
                self.variable(level, binder.name)?;
            }
            Item::Expression(expr) => return self.term(level, expr).map(Some),
            Item::Data(_) => return Err(needs_types("`data`")),
            Item::Assert(..) | Item::AssertBelow(..) => {}
        }
        Ok(None)
    }
}
