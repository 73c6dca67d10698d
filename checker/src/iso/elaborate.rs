//! Bidirectional elaboration of the surface syntax into derivations.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::ast::{Binder, Expr, Kind, Node};
use super::data::DataType;
use super::names::{Meaning, Predefined};
use super::theory::{Rule, Tm};
use super::typing::{Context, Core, Typed};
use crate::shared::{Diagnostic, Name, Operator, Result, Scope};

pub struct Elaborator<'s> {
    pub core: Core<'s>,
    pub scope: Scope<'s, Meaning>,
    /// By their encoding.
    pub data_types: HashMap<Term, &'s DataType<'s>>,
    /// The file's assumptions so far.
    pub file_context: Context,
}

impl<'s> Elaborator<'s> {
    pub fn infer(&mut self, context: Context, expr: Expr<'s>) -> Result<Typed> {
        self.elaborate(context, expr, None)
    }

    pub fn check(&mut self, context: Context, expr: Expr<'s>, expected: Term) -> Result<Typed> {
        self.elaborate(context, expr, Some(expected))
    }

    pub fn elaborate(&mut self, context: Context, expr: Expr<'s>, expected: Option<Term>) -> Result<Typed> {
        let typed = self.core.session.nested(|| self.by_form(context, expr, expected));
        match (typed.map_err(|error| error.or_at(expr.span))?, expected) {
            (typed, Some(expected)) if typed.of_type != expected => {
                Err(self.mismatch(context, expr, expected, typed.of_type))
            }
            (typed, _) => Ok(typed),
        }
    }

    /// `expected` fills in what the expression leaves out. The caller compares it with the result.
    fn by_form(&mut self, context: Context, expr: Expr<'s>, expected: Option<Term>) -> Result<Typed> {
        match expr.kind {
            Kind::Name(text) => self.name(context, Name { text, span: expr.span }, expected),
            Kind::Star => self.core.star(context),
            Kind::Integer(value) => self.core.number(context, value),
            Kind::Boolean(value) => {
                self.core.constant(context, if value { Rule::TTrue } else { Rule::TFalse })
            }
            Kind::Apply(function, argument) => self.application(context, function, argument),
            Kind::Lambda(binder, body) => {
                self.scoped(|this| this.abstraction(context, binder, body, expected))
            }
            Kind::Pi(binder, body) => self.scoped(|this| this.product(context, binder, body)),
            Kind::Mu(binder, body) => self.scoped(|this| this.fixpoint(context, binder, body, expected)),
            Kind::CastUp { count, target, operand } => self.cast_up(context, count, target, operand),
            Kind::CastDown { count, operand } => self.cast_down(context, count, operand),
            Kind::Binary(operator, left, right) => self.binary(context, operator, left, right),
            Kind::If(condition, yes, no) => self.conditional(context, condition, [yes, no], expected),
            Kind::Let(binder, value, body) => self.scoped(|this| {
                let value = this.annotated(context, value, binder.annotation)?;
                this.scope.push(binder.name.text, Meaning::Defined(value));
                this.elaborate(context, body, expected)
            }),
            Kind::Ascribe(inner, of_type) => self.annotated(context, inner, Some(of_type)),
            Kind::Case(scrutinee, branches) => self.case(context, expr.span, scrutinee, branches, expected),
        }
    }

    /// An expression that must be a type.
    pub fn as_type(&mut self, context: Context, expr: Expr<'s>) -> Result<Typed> {
        let typed = self.infer(context, expr)?;
        if let Tm::Sort(_) = self.core.view(typed.of_type) {
            return Ok(typed);
        }
        let ([found], star) = (self.show(context, [typed.of_type]), self.core.star(context)?.term);
        let error = Diagnostic::type_error(expr.span, "expected a type")
            .label(format!("this has type `{found}`, not `*`"));
        Err(error.maybe_help(self.mending(context, expr, star, typed.of_type)))
    }

    pub fn annotated(
        &mut self,
        context: Context,
        expr: Expr<'s>,
        of_type: Option<Expr<'s>>,
    ) -> Result<Typed> {
        let expected = of_type.map(|of_type| self.as_type(context, of_type)).transpose()?;
        self.elaborate(context, expr, expected.map(|expected| expected.term))
    }

    /// The type of a bound variable: its annotation, or else the one that its place suggests.
    fn domain(&mut self, context: Context, binder: &Binder<'s>, suggested: Option<Term>) -> Result<Typed> {
        match (binder.annotation, suggested) {
            (Some(annotation), _) => self.as_type(context, annotation),
            (None, Some(suggested)) => self.core.derive(context, suggested),
            (None, None) => {
                let Name { text, span } = binder.name;
                let error = Diagnostic::type_error(span, format!("the type of `{text}` is not known here"));
                Err(error.help(format!("annotate it, as in `{text} : A`")))
            }
        }
    }

    fn abstraction(
        &mut self,
        context: Context,
        binder: &Binder<'s>,
        body: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let wanted = match expected.map(|expected| (expected, self.core.view(expected))) {
            Some((_, Tm::Pi(domain, codomain))) => Some((domain, codomain)),
            Some((expected, _)) if binder.annotation.is_none() => {
                return Err(self.unexpected_function(context, expected));
            }
            _ => None,
        };
        let domain = self.domain(context, binder, wanted.map(|(domain, _)| domain))?;
        if let Some((wanted, _)) = wanted {
            self.same_annotation(context, binder, wanted, domain.term)?;
        }
        let binding = self.introduce(context, binder.name.text, domain)?;
        let codomain = wanted.map(|(_, codomain)| self.core.open(codomain, binding.variable)).transpose()?;
        let body = self.elaborate(binding.inner, body, codomain)?;
        self.core.abstraction(binding, body)
    }

    pub fn same_annotation(
        &self,
        context: Context,
        binder: &Binder,
        expected: Term,
        found: Term,
    ) -> Result<()> {
        if expected == found {
            return Ok(());
        }
        let [expected, found] = self.show(context, [expected, found]);
        let span = binder.annotation.map_or(binder.name.span, |annotation| annotation.span);
        let note =
            format!("the place of `{}` decides its type, and the annotation must agree", binder.name.text);
        Err(Diagnostic::mismatch(span, expected, found).note(note))
    }

    fn product(&mut self, context: Context, binder: &Binder<'s>, body: Expr<'s>) -> Result<Typed> {
        let domain = self.domain(context, binder, None)?;
        let binding = self.introduce(context, binder.name.text, domain)?;
        let codomain = self.as_type(binding.inner, body)?;
        self.core.product(binding, codomain)
    }

    fn fixpoint(
        &mut self,
        context: Context,
        binder: &Binder<'s>,
        body: Expr<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let domain = self.domain(context, binder, expected)?;
        let binding = self.introduce(context, binder.name.text, domain)?;
        let body = self.check(binding.inner, body, domain.term)?;
        self.core.fixpoint(binding, body)
    }

    fn application(&mut self, context: Context, function: Expr<'s>, argument: Expr<'s>) -> Result<Typed> {
        if let Kind::Apply(head, first) = function.kind {
            match (self.as_predefined(head), first.kind) {
                (Some(Predefined::Mul), _) => return self.binary(context, Operator::Times, first, argument),
                (Some(Predefined::Unfold), Kind::Integer(count @ 0..)) => {
                    return self.cast_down(context, count, argument);
                }
                _ => {}
            }
        }
        let typed = self.infer(context, function)?;
        let Tm::Pi(domain, _) = self.core.view(typed.of_type) else {
            return Err(self
                .not_a_function(context, function, typed.of_type)
                .related(argument.span, "applied to this"));
        };
        let argument = self.check(context, argument, domain)?;
        self.core.application(typed, argument)
    }

    fn binary(
        &mut self,
        context: Context,
        operator: Operator,
        left: Expr<'s>,
        right: Expr<'s>,
    ) -> Result<Typed> {
        let int = self.core.make(Tm::Int)?;
        let (left, right) = (self.check(context, left, int)?, self.check(context, right, int)?);
        self.core.binary(operator, left, right)
    }

    fn conditional(
        &mut self,
        context: Context,
        condition: Expr<'s>,
        branches: [Expr<'s>; 2],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let boolean = self.core.make(Tm::Bool)?;
        let condition = self.check(context, condition, boolean)?;
        let leader = usize::from(expected.is_none() && self.needs_its_type(branches[0]));
        let mut typed = [self.elaborate(context, branches[leader], expected)?; 2];
        typed[1 - leader] = self.check(context, branches[1 - leader], typed[leader].of_type)?;
        self.core.conditional(condition, typed[0], typed[1])
    }

    fn as_predefined(&self, expr: &Node) -> Option<Predefined> {
        let Kind::Name(name) = expr.kind else { return None };
        if let Meaning::Predefined(predefined) = self.scope.get(name)? { Some(*predefined) } else { None }
    }

    /// Whether another branch had better say what the type of this one is.
    pub fn needs_its_type(&self, branch: Expr) -> bool {
        matches!(branch.kind, Kind::Lambda(Binder { annotation: None, .. }, _))
            || self.as_predefined(branch) == Some(Predefined::Error)
    }
}
