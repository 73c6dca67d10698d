//! The typing rules, one function each. They take the premises that the program decides, and derive
//! the routine ones.

use std::ops::{Deref, DerefMut};

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::spec::Spec;
use super::theory::{Rule, Theory, Tm};
use crate::shared::{Diagnostic, Integers, Operator, Result, Session};

/// A context, and the derivation that it is well formed.
#[derive(Clone, Copy)]
pub struct Context {
    pub term: Term,
    pub well_formed: Theorem,
}

/// `Γ ⊢ term : of_type`.
#[derive(Clone, Copy)]
pub struct Typed {
    pub term: Term,
    pub of_type: Term,
    pub theorem: Theorem,
}

/// A variable that has just been added to a context.
#[derive(Clone, Copy)]
pub struct Binding {
    pub outer: Context,
    pub inner: Context,
    pub domain: Typed,
    pub variable: Term,
    pub hint: Option<Term>,
}

pub struct Core<'s> {
    pub session: &'s Session,
    pub integers: Integers,
    pub spec: Spec,
    /// The first typing of each definition, to be weakened at each use.
    pub(super) defined: HashMap<Term, Typed>,
    /// By context and term.
    pub(super) derived: HashMap<[Term; 2], Typed>,
    pub(super) well_formed: HashMap<Term, Theorem>,
    theory: Theory,
}

impl Deref for Core<'_> {
    type Target = Theory;

    fn deref(&self) -> &Theory {
        &self.theory
    }
}

impl DerefMut for Core<'_> {
    fn deref_mut(&mut self) -> &mut Theory {
        &mut self.theory
    }
}

impl<'s> Core<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let (integers, mut theory) = (Integers::new(&proof), Theory::new(proof));
        let (spec, (defined, derived, well_formed)) = (Spec::type_in_type(&mut theory)?, Default::default());
        Ok(Self { session, integers, spec, defined, derived, well_formed, theory })
    }

    fn typed(&mut self, rule: Rule, cited: &[Theorem], given: &[Term], hint: Option<Term>) -> Result<Typed> {
        let theorem = self.by_named(rule, cited, given, hint)?;
        Ok(Typed { term: self.argument(theorem, 1), of_type: self.argument(theorem, 2), theorem })
    }

    fn context(&mut self, well_formed: Theorem) -> Context {
        let term = self.argument(well_formed, 0);
        self.well_formed.entry(term).or_insert(well_formed);
        Context { term, well_formed }
    }

    pub fn empty_context(&mut self) -> Result<Context> {
        let spec = self.spec.term;
        self.by(Rule::WNil, &[], &[spec]).map(|well_formed| self.context(well_formed))
    }

    pub fn length(&self, context: Context) -> u32 {
        self.terms().length(context.term)
    }

    pub fn bind(&mut self, outer: Context, domain: Typed, hint: Option<Term>) -> Result<Binding> {
        let well_formed = self.by_named(Rule::WCons, &[domain.theorem], &[], hint)?;
        let level = self.length(outer).into();
        let level = self.int(level)?;
        Ok(Binding {
            outer,
            inner: self.context(well_formed),
            domain,
            variable: self.make(Tm::Var(level))?,
            hint,
        })
    }

    pub fn sort(&mut self, context: Context, sort: Term) -> Result<Typed> {
        let axiom =
            self.spec.axiom(sort).ok_or_else(|| Diagnostic::ill_typed("no axiom gives this sort a type"))?;
        self.typed(Rule::TAx, &[context.well_formed, axiom], &[], None)
    }

    pub fn star(&mut self, context: Context) -> Result<Typed> {
        let star = self.make(Tm::Star)?;
        self.sort(context, star)
    }

    /// `level` is an integer term.
    pub fn variable(&mut self, context: Context, level: Term) -> Result<Typed> {
        self.typed(Rule::TVar, &[context.well_formed], &[level], None)
    }

    /// `Int`, `Bool`, `true` or `false`, by its rule.
    pub fn constant(&mut self, context: Context, rule: Rule) -> Result<Typed> {
        self.typed(rule, &[context.well_formed], &[], None)
    }

    pub fn number(&mut self, context: Context, value: i64) -> Result<Typed> {
        let value = self.int(value)?;
        self.typed(Rule::TNumber, &[context.well_formed], &[value], None)
    }

    fn product_rule(&self, domain: Typed, codomain: Typed) -> Result<Theorem> {
        let rule = match (self.view(domain.of_type), self.view(codomain.of_type)) {
            (Tm::Sort(s1), Tm::Sort(s2)) => self.spec.product(s1, s2),
            _ => None,
        };
        rule.ok_or_else(|| Diagnostic::ill_typed("no rule of the specification allows this function type"))
    }

    pub fn product(&mut self, binding: Binding, codomain: Typed) -> Result<Typed> {
        let rule = self.product_rule(binding.domain, codomain)?;
        self.typed(Rule::TProd, &[binding.domain.theorem, codomain.theorem, rule], &[], binding.hint)
    }

    pub fn abstraction(&mut self, binding: Binding, body: Typed) -> Result<Typed> {
        let codomain = self.derive(binding.inner, body.of_type)?;
        let rule = self.product_rule(binding.domain, codomain)?;
        self.typed(
            Rule::TAbs,
            &[binding.domain.theorem, body.theorem, codomain.theorem, rule],
            &[],
            binding.hint,
        )
    }

    /// Abstracts over each binding, the last innermost.
    pub fn abstractions(&mut self, bindings: &[Binding], body: Typed) -> Result<Typed> {
        bindings.iter().try_rfold(body, |body, &binding| self.abstraction(binding, body))
    }

    pub fn application(&mut self, function: Typed, argument: Typed) -> Result<Typed> {
        self.typed(Rule::TApp, &[function.theorem, argument.theorem], &[], None)
    }

    pub fn fixpoint(&mut self, binding: Binding, body: Typed) -> Result<Typed> {
        self.typed(Rule::TMu, &[binding.domain.theorem, body.theorem], &[], binding.hint)
    }

    /// `reduction` is the step from the target to the operand's type.
    pub fn cast_up(&mut self, context: Context, reduction: Theorem, operand: Typed) -> Result<Typed> {
        let target = self.derive(context, self.argument(reduction, 0))?;
        self.typed(Rule::TCastUp, &[target.theorem, operand.theorem, reduction], &[], None)
    }

    pub fn cast_down(&mut self, operand: Typed, reduction: Theorem) -> Result<Typed> {
        self.typed(Rule::TCastDn, &[operand.theorem, reduction], &[], None)
    }

    pub fn binary(&mut self, operator: Operator, left: Typed, right: Typed) -> Result<Typed> {
        let yields = self.integers.yields(&mut self.theory, operator)?;
        self.typed(Rule::TOp, &[yields, left.theorem, right.theorem], &[], None)
    }

    pub fn computes(&mut self, operator: Operator, left: i64, right: i64) -> Result<Option<Theorem>> {
        self.integers.computes(&mut self.theory, operator, left, right)
    }

    pub fn conditional(&mut self, condition: Typed, yes: Typed, no: Typed) -> Result<Typed> {
        self.typed(Rule::TIf, &[condition.theorem, yes.theorem, no.theorem], &[], None)
    }

    /// Carries a typing from a prefix of `context`.
    pub fn weaken(&mut self, context: Context, typed: Typed) -> Result<Typed> {
        if self.argument(typed.theorem, 0) == context.term {
            return Ok(typed);
        }
        self.typed(Rule::Weaken, &[typed.theorem, context.well_formed], &[], None)
    }

    /// `μx : A. μy : A. x`, which has any type and never reaches a value.
    pub fn error(&mut self, context: Context, of_type: Term) -> Result<Typed> {
        let domain = self.derive(context, of_type)?;
        let outer = self.bind(context, domain, None)?;
        let domain = self.derive(outer.inner, of_type)?;
        let inner = self.bind(outer.inner, domain, None)?;
        let body = self.derive(inner.inner, outer.variable)?;
        let body = self.fixpoint(inner, body)?;
        self.fixpoint(outer, body)
    }

    pub fn is_error(&self, term: Term) -> bool {
        let Tm::Mu(_, body) = self.view(term) else { return false };
        matches!(self.view(body), Tm::Mu(_, inner) if matches!(self.view(inner), Tm::Bound(_)) && self.terms().loose(inner) == 2)
    }
}
