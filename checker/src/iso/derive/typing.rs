//! The typing rules that the calculi share, one function each. They take the premises that the program
//! decides, and derive the routine ones.

use kernel::trusted::{Term, Theorem};

use super::{Binding, Context, Deriver, Reduction, Typed};
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::{Diagnostic, Operator, Result};

impl Deriver<'_> {
    pub fn bind(&mut self, outer: Context, domain: Typed, hint: Option<Term>) -> Result<Binding> {
        let bound = self
            .variant
            .has_bounds()
            .then(|| self.top_of(domain))
            .transpose()?;
        self.bind_below(outer, bound, domain, hint)
    }

    pub fn bind_below(
        &mut self,
        outer: Context,
        bound: Option<Typed>,
        domain: Typed,
        hint: Option<Term>,
    ) -> Result<Binding> {
        let (rule, bound) = (
            self.variant.counterpart(Rule::WCons),
            bound.map(|bound| bound.theorem),
        );
        let well_formed = match bound {
            Some(bound) => self
                .theory
                .by_named(rule, &[bound, domain.theorem], &[], hint)?,
            None => self.theory.by_named(rule, &[domain.theorem], &[], hint)?,
        };
        let variable = self.variable_at(self.length(outer))?;
        Ok(Binding {
            outer,
            inner: self.context(well_formed),
            domain,
            bound,
            variable,
            hint,
        })
    }

    /// `sort` is a term.
    pub fn sort(&mut self, context: Context, sort: Term) -> Result<Typed> {
        let Tm::Sort(sort) = self.theory.view(sort) else {
            return self.constant(context, Rule::TAx);
        };
        let axiom = self.axiom(sort)?;
        self.typed(Rule::TAx, &[context.well_formed, axiom], &[], None)
    }

    pub fn star(&mut self, context: Context) -> Result<Typed> {
        self.sort(context, self.star)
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
        let value = self.theory.proof.int(value)?;
        self.typed(Rule::TNumber, &[context.well_formed], &[value], None)
    }

    pub fn product(&mut self, binding: Binding, codomain: Typed) -> Result<Typed> {
        if self.variant.is_unified() {
            return self.product_below([binding; 2], binding.domain, binding.bound, [codomain; 2]);
        }
        let rule = self.product_rule(binding.domain.of_type, codomain.of_type)?;
        self.typed(
            Rule::TProd,
            &[binding.domain.theorem, codomain.theorem, rule],
            &[],
            binding.hint,
        )
    }

    /// A product over each binding, the last innermost.
    pub fn products(&mut self, bindings: &[Binding], codomain: Typed) -> Result<Typed> {
        bindings.iter().try_rfold(codomain, |codomain, &binding| {
            self.product(binding, codomain)
        })
    }

    pub fn abstraction(&mut self, binding: Binding, body: Typed) -> Result<Typed> {
        let codomain = self.derive_type(binding.inner, body.of_type)?;
        let [domain, body, formed] = [binding.domain, body, codomain].map(|typed| typed.theorem);
        let premises: &[Theorem] = match binding.bound {
            Some(bound) => &[bound, domain, body, formed],
            None if self.variant.is_unified() => &[domain, body, formed],
            None => &[
                domain,
                body,
                formed,
                self.product_rule(binding.domain.of_type, codomain.of_type)?,
            ],
        };
        self.typed(Rule::TAbs, premises, &[], binding.hint)
    }

    /// Abstracts over each binding, the last innermost.
    pub fn abstractions(&mut self, bindings: &[Binding], body: Typed) -> Result<Typed> {
        bindings
            .iter()
            .try_rfold(body, |body, &binding| self.abstraction(binding, body))
    }

    /// None if the argument is not below the parameter's bound, or is no value although it must be.
    pub fn try_application(&mut self, function: Typed, argument: Typed) -> Result<Option<Typed>> {
        let Tm::Pi(entry, codomain) = self.theory.view(function.of_type) else {
            return Ok(None);
        };
        let (rule, premises): (_, &[Theorem]) = match self.theory.entry(entry) {
            (Some(bound), _) => (
                Rule::TApp,
                &[
                    function.theorem,
                    attempt!(self.below(argument, bound)).theorem,
                ],
            ),
            _ if self.variant.is_strict() && self.theory.is_dependent(codomain) => (
                Rule::TVAppV,
                &[
                    function.theorem,
                    argument.theorem,
                    attempt!(self.value(argument.term)),
                ],
            ),
            _ if self.variant.has_strong_sums() => {
                let result = self.derive_type(self.context_of(function), codomain)?;
                (
                    Rule::TApp,
                    &[function.theorem, argument.theorem, result.theorem],
                )
            }
            _ => (Rule::TApp, &[function.theorem, argument.theorem]),
        };
        self.typed(rule, premises, &[], None).map(Some)
    }

    pub fn application(&mut self, function: Typed, argument: Typed) -> Result<Typed> {
        let applied = self.try_application(function, argument)?;
        applied.ok_or_else(|| {
            Diagnostic::internal("a function cannot take the argument that was made for it")
        })
    }

    pub fn fixpoint(&mut self, binding: Binding, body: Typed) -> Result<Typed> {
        let [domain, body] = [binding.domain.theorem, body.theorem];
        let premises = if self.variant.is_unified() {
            [body, domain]
        } else {
            [domain, body]
        };
        self.typed(Rule::TMu, &premises, &[], binding.hint)
    }

    pub fn cast_up(
        &mut self,
        context: Context,
        reduction: Reduction,
        operand: Typed,
    ) -> Result<Typed> {
        let (target, operand) = (
            self.derive_type(context, reduction.from)?,
            self.widen(operand, reduction.to)?,
        );
        match self.variant {
            Variant::Full => self.full_cast(Rule::TCastUp, target, operand, reduction),
            _ => self.typed(
                Rule::TCastUp,
                &[target.theorem, operand.theorem, reduction.theorem],
                &[],
                None,
            ),
        }
    }

    pub fn cast_down(
        &mut self,
        context: Context,
        operand: Typed,
        reduction: Reduction,
    ) -> Result<Typed> {
        let operand = self.widen(operand, reduction.from)?;
        if self.variant != Variant::Full && !self.variant.has_bounds() {
            return self.typed(
                Rule::TCastDn,
                &[operand.theorem, reduction.theorem],
                &[],
                None,
            );
        }
        let target = self.derive_type(context, reduction.to)?;
        match self.variant {
            Variant::Full => self.full_cast(Rule::TCastDn, target, operand, reduction),
            _ => self.typed(
                Rule::TCastDn,
                &[target.theorem, operand.theorem, reduction.theorem],
                &[],
                None,
            ),
        }
    }

    fn full_cast(
        &mut self,
        rule: Rule,
        target: Typed,
        operand: Typed,
        reduction: Reduction,
    ) -> Result<Typed> {
        let (from, to) = (self.erasure(reduction.from)?, self.erasure(reduction.to)?);
        self.typed(
            rule,
            &[target.theorem, operand.theorem, from, to, reduction.theorem],
            &[],
            None,
        )
    }

    pub fn binary(&mut self, operator: Operator, left: Typed, right: Typed) -> Result<Typed> {
        let yields = self.integers.yields(&mut self.theory.proof, operator)?;
        self.typed(Rule::TOp, &[yields, left.theorem, right.theorem], &[], None)
    }

    pub fn conditional(&mut self, condition: Typed, yes: Typed, no: Typed) -> Result<Typed> {
        self.typed(
            Rule::TIf,
            &[condition.theorem, yes.theorem, no.theorem],
            &[],
            None,
        )
    }

    /// Carries a typing from a prefix of `context`.
    pub fn weaken(&mut self, context: Context, typed: Typed) -> Result<Typed> {
        if self.theory.argument(typed.theorem, 0) == context.term {
            return Ok(typed);
        }
        self.typed(
            Rule::Weaken,
            &[typed.theorem, context.well_formed],
            &[],
            None,
        )
    }

    /// Binds an integer that is never used.
    pub fn bind_dummy(&mut self, context: Context) -> Result<Binding> {
        let int = self.constant(context, Rule::TInt)?;
        self.bind(context, int, None)
    }

    /// `λ_ : Int. body`, which is a value whatever the body is.
    pub fn suspend(&mut self, context: Context, body: Typed) -> Result<Typed> {
        let dummy = self.bind_dummy(context)?;
        let body = self.weaken(dummy.inner, body)?;
        self.abstraction(dummy, body)
    }

    pub fn apply_to_number(
        &mut self,
        context: Context,
        function: Typed,
        number: i64,
    ) -> Result<Typed> {
        let number = self.number(context, number)?;
        self.application(function, number)
    }

    /// `μx : A. μy : A. x`, which has any type and unfolds for ever.
    pub fn error(&mut self, context: Context, of_type: Term) -> Result<Typed> {
        let domain = self.derive_type(context, of_type)?;
        let outer = self.bind(context, domain, None)?;
        let domain = self.derive_type(outer.inner, of_type)?;
        let inner = self.bind(outer.inner, domain, None)?;
        let body = self.derive(inner.inner, outer.variable)?;
        let body = self.fixpoint(inner, body)?;
        self.fixpoint(outer, body)
    }
}
