//! Types a core term from the type that it is expected to have.
//!
//! `⊤` in iso-sub and `cast↑` in iso-sigma have many types. Synthesis gives them a provisional one, which
//! suffices wherever their type does not matter. Elsewhere the expected type is pushed inward to them.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::relate::GOAL;
use super::{Context, Deriver, Typed};
use crate::iso::core::Tm;
use crate::shared::Result;

impl Deriver<'_> {
    /// `(λ_ : ⋆. A) ⋆`, which reduces to `A`.
    pub(super) fn expansion(&mut self, of_type: Term) -> Result<Term> {
        let (star, entry) = (self.star, self.unbounded(self.star)?);
        let constant = self.theory.make(Tm::Lam(entry, of_type))?;
        self.theory.make(Tm::App(constant, star))
    }

    /// Types the branches of an `if`, at one type if either has the other's.
    pub(super) fn branches(
        &mut self,
        context: Context,
        terms: [Term; 2],
        expected: Option<Term>,
    ) -> Result<Option<[Typed; 2]>> {
        let mut typed = [
            self.relate(context, [terms[0]; 2], expected)?,
            self.relate(context, [terms[1]; 2], expected)?,
        ];
        for (leader, other) in [(0, 1), (1, 0)] {
            if let Some(Typed { of_type, .. }) = typed[leader].filter(|_| expected.is_none())
                && let Some(follower) = self.relate(context, [terms[other]; 2], Some(of_type))?
            {
                typed[other] = Some(follower);
                break;
            }
        }
        Ok(typed[0].zip(typed[1]).map(Into::into))
    }

    /// Gives the terms the expected type or a subtype, by finding types for their parts from it.
    pub(super) fn push_inward(
        &mut self,
        context: Context,
        [lower, upper]: [Term; 2],
        expected: Term,
    ) -> Result<Option<Typed>> {
        self.subtyping_budget.spend(GOAL)?;
        match (
            self.theory.view(lower),
            self.theory.view(upper),
            self.theory.view(expected),
        ) {
            (Tm::Lam(entry, _), Tm::Lam(other, above), Tm::Pi(_, codomain)) if entry == other => {
                let (binding, body) = attempt!(self.try_enter(context, lower, None));
                let (above, codomain) = (
                    self.theory.proof.open(above, binding.variable)?,
                    self.theory.proof.open(codomain, binding.variable)?,
                );
                attempt!(self.relate_types(binding.inner, [codomain; 2]));
                let body = attempt!(self.relate(binding.inner, [body, above], Some(codomain)));
                self.abstraction(binding, body).map(Some)
            }
            (Tm::BareCastUp(e1), Tm::BareCastUp(e2), _) => {
                self.cast_up_to(context, [e1, e2], expected)
            }
            (Tm::CastDn(e1), Tm::CastDn(e2), _) => {
                let wanted = self.expansion(expected)?;
                let operand = attempt!(self.relate(context, [e1, e2], Some(wanted)));
                let reduction = attempt!(self.head_step(context, wanted));
                self.cast_down(context, operand, reduction).map(Some)
            }
            (Tm::App(f, argument), Tm::App(g, other), _) if argument == other => {
                if lower == upper
                    && let Some(typed) = self.redex(context, lower, expected)?
                {
                    return Ok(Some(typed));
                }
                let domain = attempt!(self.relate(context, [argument; 2], None)).of_type;
                let entry = self.unbounded(domain)?;
                let wanted = self.theory.make(Tm::Pi(entry, expected))?;
                let function = attempt!(self.relate(context, [f, g], Some(wanted)));
                self.apply(context, function, argument)
            }
            (Tm::If(..) | Tm::Record(_) | Tm::Select(..) | Tm::Open(..), ..) if lower == upper => {
                self.reflexive(context, lower, Some(expected))
            }
            _ => Ok(None),
        }
    }

    /// Types `(λx₁ … xₙ. e) a₁ … aₙ`, where `e` has the expected type as it is, or with each `xᵢ` for `aᵢ`.
    fn redex(&mut self, context: Context, term: Term, expected: Term) -> Result<Option<Typed>> {
        let ((mut body, arguments), mut inner) = (self.theory.spine(term), context);
        let (mut bindings, mut variables) = (Vec::new(), HashMap::new());
        for &argument in &arguments {
            let Tm::Lam(..) = self.theory.view(body) else {
                return Ok(None);
            };
            self.subtyping_budget.spend(GOAL)?;
            let binding;
            (binding, body) = attempt!(self.try_enter(inner, body, None));
            variables.entry(argument).or_insert(binding.variable);
            bindings.push(binding);
            inner = binding.inner;
        }
        for of_type in [expected, self.replace(expected, &mut variables)?] {
            if self.relate_types(inner, [of_type; 2])?.is_some()
                && let Some(body) = self.relate(inner, [body; 2], Some(of_type))?
            {
                let mut function = self.abstractions(&bindings, body)?;
                for &argument in &arguments {
                    function = attempt!(self.apply(context, function, argument));
                }
                return Ok(Some(function));
            }
        }
        Ok(None)
    }

    /// Replaces closed parts of a term. What it learns of the others is added to `replacements`.
    fn replace(&mut self, term: Term, replacements: &mut HashMap<Term, Term>) -> Result<Term> {
        let mut children = self.theory.children(term).to_vec();
        match replacements.get(&term) {
            Some(&replacement) => return Ok(replacement),
            None if children.is_empty() => return Ok(term),
            None => {}
        }
        for child in &mut children {
            *child = self.session.nested(|| self.replace(*child, replacements))?;
        }
        let (head, hint) = (
            self.theory.proof.terms().head(term),
            self.theory.proof.terms().hint(term),
        );
        let replaced = self.theory.proof.term(head, &children, hint)?;
        replacements.insert(term, replaced);
        Ok(replaced)
    }
}
