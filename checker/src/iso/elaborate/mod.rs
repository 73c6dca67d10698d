//! From the surface tree to derivations, bidirectionally, with the errors that a user sees.

mod advice;
mod case;
mod casts;
mod clash;
mod data;
mod encoding;
mod environment;
mod functions;
mod items;
mod names;
mod pairs;
mod records;
mod script;
mod sig_listing;
mod stand_ins;
mod sums;
mod survey;
mod top;
mod trait_inference;
mod traits;
mod unchecked;

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use self::environment::{Environment, Meaning, Predefined};
pub use self::items::Items;
pub use self::script::Script;
use self::stand_ins::StandIns;
pub use self::survey::{DataLayout, Declaration, Layout, Survey, SurveyedItem, survey};
pub use self::unchecked::Unchecked;
use super::core::{Rule, Tm, Variant};
use super::derive::{Context, Deriver, Shape, Typed};
use super::syntax::{Expr, Grammar, Kind, pair_type};
use crate::shared::{Diagnostic, Name, Operator, Result, Span};

/// The forms that a calculus reads.
pub fn grammar(variant: Variant) -> Grammar {
    Grammar {
        has_records: variant.is_unified(),
        has_subtyping: variant.has_subtyping(),
        has_bounds: variant.has_bounds(),
        has_strong_sums: variant.has_strong_sums(),
        has_traits: variant == Variant::Sig,
        has_full_casts: variant == Variant::Full,
        has_bare_definitions: variant == Variant::Sig,
    }
}

pub struct Elaborator<'s> {
    pub deriver: Deriver<'s>,
    pub names: Environment<'s>,
    /// The file's assumptions so far.
    pub file_context: Context,
    pub infers_casts: bool,
    /// Traits record the labels of their type members, which the thesis's translation forgets.
    pub keeps_labels: bool,
    /// Present if the program is to be printed with its casts.
    pub script: Option<Script>,
    /// The data type of each `case`, if a compiler wants to know.
    cases: Option<HashMap<Span, Declaration>>,
    /// Likewise the binder of each `mu` that is `error` written out.
    written_errors: Option<HashSet<Span>>,
    stand_ins: StandIns,
}

impl<'s> Elaborator<'s> {
    pub fn new(deriver: Deriver<'s>, file_context: Context) -> Result<Self> {
        let mut elaborator = Self {
            deriver,
            names: Environment::default(),
            file_context,
            infers_casts: false,
            keeps_labels: false,
            script: None,
            cases: None,
            written_errors: None,
            stand_ins: StandIns::default(),
        };
        elaborator.predefine().map(|()| elaborator)
    }

    pub fn infer(&mut self, context: Context, expr: Expr) -> Result<Typed> {
        self.elaborate(context, expr, None)
    }

    pub fn check(&mut self, context: Context, expr: Expr, expected: Term) -> Result<Typed> {
        self.elaborate(context, expr, Some(expected))
    }

    pub fn elaborate(
        &mut self,
        context: Context,
        expr: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let typed = self.deriver.session.nested(|| {
            if let Some(expected) = expected.filter(|_| self.infers_casts)
                && let Some(typed) = self.introduce_under_casts(context, expr, expected)?
            {
                return Ok(typed);
            }
            let typed = self.by_form(context, expr, expected)?;
            self.note_type(expr.span, typed.of_type);
            self.deriver.renew_budgets();
            match expected {
                Some(expected) if typed.of_type != expected => {
                    self.coerce(context, expr, typed, expected)
                }
                _ => Ok(typed),
            }
        });
        typed.map_err(|error| error.or_at(expr.span))
    }

    /// `expected` fills in what the expression leaves out. The caller compares it with the result.
    fn by_form(&mut self, context: Context, expr: Expr, expected: Option<Term>) -> Result<Typed> {
        match expr.kind {
            Kind::Name(text) => self.name(
                context,
                Name {
                    text,
                    span: expr.span,
                },
                expected,
            ),
            Kind::Star => self.deriver.star(context),
            Kind::Top => self.top(context, expected),
            Kind::Integer(value) => self.deriver.number(context, value),
            Kind::Boolean(value) => self
                .deriver
                .constant(context, if value { Rule::TTrue } else { Rule::TFalse }),
            Kind::Apply(..) if self.applies_top(expr) => self.applied_top(context, expr, expected),
            Kind::Apply(function, argument) => self.application(context, function, argument),
            Kind::Lambda(binder, body) => {
                self.scoped(|this| this.abstraction(context, expr, binder, body, expected))
            }
            Kind::Pi(binder, body) => self.scoped(|this| this.product(context, binder, body)),
            Kind::Mu(binder, body) => {
                self.scoped(|this| this.fixpoint(context, binder, body, expected))
            }
            Kind::CastUp(cast) => self.cast_up(context, cast, expected),
            Kind::CastDown(cast) => self.cast_down(context, cast, expected),
            Kind::Convert(target, operand, head) => self.conversion(context, target, operand, head),
            Kind::Binary(Operator::Times, left, right)
                if self.is_pair_type(left, right, expected) =>
            {
                self.infer(context, pair_type(&self.deriver.session.arena, left, right))
            }
            Kind::Binary(operator, left, right) => self.binary(context, operator, left, right),
            Kind::If(condition, yes, no) => {
                self.conditional(context, condition, [yes, no], expected)
            }
            Kind::Expansion(expansion) => self.infer(context, expansion),
            Kind::Let(binder, value, body) => self.scoped(|this| {
                let value = this.annotated(context, value, binder.annotation)?;
                this.note_declaration(binder.name, value.of_type);
                this.define(binder.name.text, value);
                this.elaborate(context, body, expected)
            }),
            Kind::Ascribe(inner, of_type) => self.annotated(context, inner, Some(of_type)),
            Kind::Case(scrutinee, branches) => {
                self.case(context, expr.span, scrutinee, branches, expected)
            }
            Kind::RecordType([]) if expected.is_some_and(|it| it != self.deriver.star) => {
                self.deriver.record(context, &[])
            }
            Kind::RecordType(fields) => self.record_type(context, fields),
            Kind::Record(fields) => self.record(context, fields, expected),
            Kind::Select(record, label) => self.select(context, record, *label),
            Kind::First(pair) => self.projection(context, pair, Deriver::first),
            Kind::Second(pair) => self.projection(context, pair, Deriver::second),
            Kind::Sigma(binder, body) => self.scoped(|this| this.sum_type(context, binder, body)),
            Kind::Pack(first, second, of_type) => {
                self.pack(context, [first, second], of_type, expected)
            }
            Kind::Pair(first, second) => self.pair(context, [first, second], expected),
            Kind::Open(sum, names, body) => {
                self.scoped(|this| this.open(context, sum, *names, body, expected))
            }
            Kind::Trait(members) => self.scoped(|this| this.trait_type(context, members)),
            Kind::Object(members, of_type) => {
                self.scoped(|this| this.object(context, members, of_type, expected))
            }
        }
    }

    /// An expression that must be a type.
    pub fn as_type(&mut self, context: Context, expr: Expr) -> Result<Typed> {
        if let Kind::Binary(Operator::Times, ..) = expr.kind
            && self.deriver.variant.has_subtyping()
        {
            return self.check(context, expr, self.deriver.star);
        }
        let typed = self.inspect(context, expr, Shape::Sort)?;
        if self.deriver.has_shape(typed.of_type, Shape::Sort) {
            return Ok(typed);
        }
        let [found, star] = self.show([typed.of_type, self.deriver.star]);
        let error = Diagnostic::type_error(expr.span, "expected a type")
            .label(format!("this has type `{found}`, not `{star}`"));
        Err(error.maybe_suggest(self.mending(context, expr, self.deriver.star, typed.of_type)))
    }

    /// The type that something is said to have. That may be a sort which has no type itself.
    pub fn stated_type(&mut self, context: Context, expr: Expr) -> Result<Term> {
        match (expr.kind, self.meaning(expr)) {
            (Kind::Star, _) => Ok(self.deriver.star),
            (Kind::Name(text), Some(Meaning::Sort(sort))) => {
                let name = Name {
                    text,
                    span: expr.span,
                };
                self.names
                    .scope
                    .look_up(self.deriver.session, name)
                    .map(|_| sort)
            }
            _ => self.as_type(context, expr).map(|typed| typed.term),
        }
    }

    pub fn annotated(
        &mut self,
        context: Context,
        expr: Expr,
        of_type: Option<Expr>,
    ) -> Result<Typed> {
        let expected = of_type
            .map(|of_type| self.stated_type(context, of_type))
            .transpose()?;
        self.elaborate(context, expr, expected)
    }

    fn binary(
        &mut self,
        context: Context,
        operator: Operator,
        left: Expr,
        right: Expr,
    ) -> Result<Typed> {
        let int = self.deriver.theory.make(Tm::Int)?;
        let (left, right) = (
            self.check(context, left, int)?,
            self.check(context, right, int)?,
        );
        self.deriver.binary(operator, left, right)
    }

    fn conditional(
        &mut self,
        context: Context,
        condition: Expr,
        branches: [Expr; 2],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let boolean = self.deriver.theory.make(Tm::Bool)?;
        let condition = self.check(context, condition, boolean)?;
        let leader = usize::from(expected.is_none() && self.needs_its_type(branches[0]));
        let (mut typed, other) = (
            [self.elaborate(context, branches[leader], expected)?; 2],
            branches[1 - leader],
        );
        if expected.is_none() && self.deriver.variant.has_subtyping() && !self.needs_its_type(other)
        {
            typed[1 - leader] = self.infer(context, other)?;
            if !self.infers_casts || !self.is_cast_to(context, other, &mut typed, leader)? {
                return self.deriver.joined_conditional(context, condition, typed);
            }
        } else {
            typed[1 - leader] = self.check(context, other, typed[leader].of_type)?;
        }
        self.deriver.conditional(condition, typed[0], typed[1])
    }

    /// Casts the other branch to the leader's type, if that can be done.
    fn is_cast_to(
        &mut self,
        context: Context,
        other: Expr,
        typed: &mut [Typed; 2],
        leader: usize,
    ) -> Result<bool> {
        let converted = self.convert(context, other, typed[1 - leader], typed[leader].of_type)?;
        Ok(converted
            .map(|converted| typed[1 - leader] = converted)
            .is_some())
    }

    /// Whether something else had better say what the type of this expression is.
    pub fn needs_its_type(&self, mut expr: Expr) -> bool {
        while let Kind::Lambda(binder, body) = expr.kind {
            if binder.is_bare() {
                return true;
            }
            expr = body;
        }
        match expr.kind {
            Kind::Top => self.deriver.variant.has_bounds(),
            Kind::Apply(..) => self.applies_top(expr),
            Kind::CastUp(cast) => cast.target.is_none(),
            Kind::Pack(_, _, None) | Kind::Object(_, None) => true,
            _ => self.as_predefined(expr) == Some(Predefined::Error),
        }
    }
}
