//! Runs a program without checking it, as long as no part of it needs types to be elaborated.

use std::collections::VecDeque;

use certs::Proof;
use kernel::trusted::Term;

use super::derive::{Context, Core};
use super::elaborate::{Elaborator, Meaning, Predefined};
use super::run::{self, Evaluator};
use super::syntax::{self, Binder, Cast, Expr, Field, Item, Kind};
use super::theory::Tm;
use super::variant::Variant;
use crate::shared::{
    Diagnostic, Name, Operator, Outcome, Parser, Program, Result, Scalar, Session, Span,
    sort_by_label,
};

pub struct Unchecked<'s> {
    /// Only its names and terms are used. Its context holds the assumptions, whether well formed or not.
    elaborator: Elaborator<'s>,
    expressions: VecDeque<(Span, Term)>,
    evaluator: Evaluator,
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
        let mut core = Core::new(session, variant, proof)?;
        let (context, _) = core.empty_file()?;
        Ok(Self {
            elaborator: Elaborator::new(core, context)?,
            expressions: VecDeque::new(),
            evaluator: Evaluator::default(),
        })
    }

    fn make(&mut self, form: Tm) -> Result<Term> {
        self.elaborator.core.make(form)
    }

    /// `level` is the number of variables in scope.
    fn term(&mut self, level: u32, expr: Expr<'s>) -> Result<Term> {
        let (session, depth) = (self.elaborator.core.session, self.elaborator.scope.depth());
        let term = session.nested(|| self.by_form(level, expr));
        self.elaborator.scope.truncate(depth);
        term.map_err(|error| error.or_at(expr.span))
    }

    fn by_form(&mut self, level: u32, expr: Expr<'s>) -> Result<Term> {
        let has_strong_sums = self.elaborator.core.variant.has_strong_sums();
        let form = match expr.kind {
            Kind::Name(text) => {
                return self.name(Name {
                    text,
                    span: expr.span,
                });
            }
            Kind::Star => return Ok(self.elaborator.core.star),
            Kind::Top => Tm::Top,
            Kind::Integer(value) => return self.elaborator.core.scalar(Scalar::Int(value)),
            Kind::Boolean(value) => return self.elaborator.core.scalar(Scalar::Bool(value)),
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
                    .scope
                    .push(binder.name.text, Meaning::Unchecked(value));
                return self.term(level, body);
            }
            Kind::Ascribe(inner, _) => return self.term(level, inner),
            Kind::RecordType(fields) => Tm::RecordType(self.fields(level, fields, Tm::Declares)?),
            Kind::Record(fields) => Tm::Record(self.fields(level, fields, Tm::Defines)?),
            Kind::Select(record, label) => Tm::Select(
                self.term(level, record)?,
                self.elaborator.core.text(label.text)?,
            ),
            Kind::First(pair) => Tm::First(self.term(level, pair)?),
            Kind::Second(pair) => Tm::Second(self.term(level, pair)?),
            Kind::Pack(first, second, Some(sum)) if has_strong_sums => {
                let of_type = self.term(level, sum)?;
                let Tm::Sigma(..) = self.elaborator.core.view(of_type) else {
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
                let (body, core) = (self.term(level + 2, body)?, &mut self.elaborator.core);
                let body = core.close(body, y)?;
                Tm::Open(pair, core.close_at(body, 1, x)?)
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
            .scope
            .get(name.text)
            .ok_or_else(|| self.elaborator.scope.unknown(name))?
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
        let operator = self.elaborator.core.make_operator(operator)?;
        Ok(Tm::Binary(
            operator,
            self.term(level, left)?,
            self.term(level, right)?,
        ))
    }

    fn variable(&mut self, level: u32, name: Name<'s>) -> Result<Term> {
        let variable = self.elaborator.core.variable_at(level)?;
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
            None => self.elaborator.core.unbounded(of_type),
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
        let core = &mut self.elaborator.core;
        let form = match form(entry, core.close(body, variable)?) {
            Tm::Mu(entry, body) => Tm::Mu(core.entry(entry).1, body),
            other => other,
        };
        core.make_named(form, hint)
    }

    fn casts(&mut self, level: u32, cast: &Cast<'s>, is_up: bool) -> Result<Term> {
        let (operand, core) = (self.term(level, cast.operand)?, &self.elaborator.core);
        if core.variant == Variant::Full {
            return Ok(operand);
        } else if cast.count > core.session.settings.max_depth.into() {
            return Err(core.session.too_deep());
        }
        let Some(target) = cast.target.filter(|_| !core.variant.has_strong_sums()) else {
            let form = if is_up { Tm::BareCastUp } else { Tm::CastDn };
            return (0..cast.count).try_fold(operand, |operand, _| self.make(form(operand)));
        };
        let mut targets = vec![self.term(level, target)?];
        while (targets.len() as i64) < cast.count {
            let step = self.elaborator.core.reduce(targets[targets.len() - 1])?;
            let step = step.ok_or_else(|| {
                Diagnostic::type_error(target.span, "this type reduces too few times")
            })?;
            targets.push(self.elaborator.core.reduct(step));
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
                self.elaborator.core.text(name.text)?,
                self.term(level, expr)?,
            ))
        };
        let fields = fields.into_iter().map(field).collect::<Result<Vec<_>>>()?;
        self.elaborator.core.make_fields(&fields, form)
    }
}

impl<'s> Program<'s> for Unchecked<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let context = self.elaborator.file_context;
        let level = self.elaborator.core.length(context);
        match syntax::item(parser, self.elaborator.core.variant)? {
            Item::Define(Binder { name, .. }, value) => {
                let term = self.term(level, value)?;
                self.elaborator
                    .scope
                    .push(name.text, Meaning::Unchecked(term));
                if !self.elaborator.is_atom(term) && name.text != "_" {
                    self.elaborator.definitions.entry(term).or_insert(name.text);
                    self.elaborator.core.abbreviate(term, name.text)?;
                }
            }
            Item::Assume(binder) => {
                let (entry, hint) = (
                    self.entry(level, &binder)?,
                    self.elaborator.hint(binder.name.text)?,
                );
                let term = self
                    .elaborator
                    .core
                    .make_named(Tm::Extend(context.term, entry), hint)?;
                self.elaborator.file_context = Context { term, ..context };
                self.variable(level, binder.name)?;
            }
            Item::Expression(expr) => {
                let term = self.term(level, expr)?;
                self.expressions.push_back((expr.span, term));
            }
            Item::Data(_) => return Err(needs_types("`data`")),
            Item::Assert(..) | Item::AssertBelow(..) => {}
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
        let ending = run::unchecked(&mut self.elaborator, &mut self.evaluator, term);
        Ok(Some(Outcome {
            span,
            ending: ending.map_err(|error| error.or_at(span))?,
        }))
    }

    fn proof(&self) -> &Proof {
        &self.elaborator.core
    }
}
