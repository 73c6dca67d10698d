//! Which terms are values.

use kernel::trusted::{Term, Theorem};

use super::Deriver;
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::Result;

impl Deriver<'_> {
    /// The rule by which a term is a value whatever its parts are. The parts are what the rule is given.
    #[inline]
    pub fn value_by_form(&self, term: Term) -> Option<Rule> {
        Some(match self.theory.view(term) {
            Tm::Sort(_) => Rule::VSort,
            Tm::Star => Rule::VStar,
            Tm::Lam(..) => Rule::VAbs,
            Tm::Pi(..) => Rule::VProd,
            Tm::Sigma(..) => Rule::VSigma,
            Tm::RecordType(_) => Rule::VRecordType,
            Tm::Record(_) => Rule::VRecord,
            Tm::Int => Rule::VInt,
            Tm::Bool => Rule::VBool,
            Tm::Number(_) => Rule::VNumber,
            Tm::True => Rule::VTrue,
            Tm::False => Rule::VFalse,
            Tm::BareCastUp(_) => Rule::VCastUp,
            Tm::CastUp(..) if !self.variant.is_strict() => Rule::VCastUp,
            Tm::Var(_) if self.variant.is_strict() => Rule::VVar,
            Tm::Top if self.variant.is_strict() => Rule::VTop,
            Tm::Mu(..) if self.variant == Variant::ByValue => Rule::VMu,
            _ => return None,
        })
    }

    /// Derives that the term is a value, if it is.
    pub fn value(&mut self, term: Term) -> Result<Option<Theorem>> {
        if let Some(rule) = self.value_by_form(term) {
            let parts = self.theory.children(term).to_vec();
            return self.by(rule, &[], &parts).map(Some);
        }
        if self.variant.has_bounds() {
            let inert = attempt!(self.inert(term));
            return self.by(Rule::VInert, &[inert], &[]).map(Some);
        }
        self.remembered(term, |this| match this.theory.view(term) {
            Tm::CastUp(target, operand) => this.given_value(Rule::VCastUp, operand, &[], &[target]),
            _ => this.given_pair(Rule::VPair, term, None),
        })
    }

    fn inert(&mut self, term: Term) -> Result<Option<Theorem>> {
        self.remembered(term, |this| {
            let (rule, operand, rest): (_, _, &[Term]) = match this.theory.view(term) {
                Tm::Var(level) => return this.by(Rule::IVar, &[], &[level]).map(Some),
                Tm::Top => return this.by(Rule::ITop, &[], &[]).map(Some),
                Tm::App(function, argument) => (Rule::IApp, function, &[argument]),
                Tm::CastDn(operand) => (Rule::ICastDn, operand, &[]),
                Tm::Binary(operator, left, right) => match this.theory.view(left) {
                    Tm::Number(value) => (Rule::IOpRight, right, &[operator, value]),
                    _ => (Rule::IOpLeft, left, &[operator, right]),
                },
                Tm::If(condition, yes, no) => (Rule::IIf, condition, &[yes, no]),
                Tm::Select(record, label) => (Rule::ISelect, record, &[label]),
                _ => return Ok(None),
            };
            let inert = attempt!(this.inert(operand));
            this.by(rule, &[inert], rest).map(Some)
        })
    }

    fn remembered(
        &mut self,
        term: Term,
        derive: impl FnOnce(&mut Self) -> Result<Option<Theorem>>,
    ) -> Result<Option<Theorem>> {
        if let Some(&known) = self.memory.values.get(&term) {
            return Ok(known);
        }
        let theorem = self.session.nested(|| derive(self))?;
        self.memory.values.insert(term, theorem);
        Ok(theorem)
    }

    /// Applies a rule whose first premise is that `term` is a value, if it is one.
    pub(super) fn given_value(
        &mut self,
        rule: Rule,
        term: Term,
        others: &[Theorem],
        given: &[Term],
    ) -> Result<Option<Theorem>> {
        let value = attempt!(self.value(term));
        self.by(rule, &[&[value], others].concat(), given).map(Some)
    }

    /// Applies a rule about `⟨v, e as Σx : A. B⟩`, if `pair` is one.
    pub(super) fn given_pair(
        &mut self,
        rule: Rule,
        pair: Term,
        last: Option<Term>,
    ) -> Result<Option<Theorem>> {
        let Tm::Pair(first, second, of_type) = self.theory.view(pair) else {
            return Ok(None);
        };
        let given = [&[second], self.theory.children(of_type), last.as_slice()].concat();
        self.given_value(rule, first, &[], &given)
    }
}
