//! One step of the calculus's own reduction, as a weak cast or a run takes it.

use kernel::trusted::{Term, Theorem};

use super::Deriver;
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::Result;

/// A place in a term at which reduction may happen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hole {
    Function,
    Argument,
    CastUp,
    CastDown,
    Left,
    Right,
    Condition,
    Record,
    Pair,
}

impl Hole {
    /// The position of its operand among the term's children.
    pub fn position(self) -> usize {
        match self {
            Self::Function | Self::CastDown | Self::Condition | Self::Record | Self::Pair => 0,
            Self::Argument | Self::CastUp | Self::Left => 1,
            Self::Right => 2,
        }
    }

    /// Its congruence over many steps.
    pub fn run_rule(self) -> Rule {
        match self {
            Self::Function => Rule::MApp,
            Self::Argument => Rule::MAppR,
            Self::CastUp => Rule::MCastUp,
            Self::CastDown => Rule::MInCastDn,
            Self::Left => Rule::MOpLeft,
            Self::Right => Rule::MOpRight,
            Self::Condition => Rule::MIf,
            Self::Record => Rule::MSelect,
            Self::Pair => Rule::MFst,
        }
    }
}

impl Deriver<'_> {
    /// The parts that are evaluated before the term itself, in their order.
    #[inline]
    pub fn operands(&self, term: Term) -> impl Iterator<Item = (Hole, Term)> + use<> {
        let (first, second) = match self.theory.view(term) {
            Tm::App(function, argument) => {
                let (function, argument) = (
                    Some((Hole::Function, function)),
                    Some((Hole::Argument, argument)),
                );
                match self.variant {
                    Variant::ByValue => (function, argument),
                    Variant::Sigma | Variant::Sig => (argument, function),
                    _ => (function, None),
                }
            }
            Tm::CastUp(_, operand) if self.variant.is_strict() => {
                (Some((Hole::CastUp, operand)), None)
            }
            Tm::CastDn(operand) => (Some((Hole::CastDown, operand)), None),
            Tm::Binary(_, left, right) => (
                Some((Hole::Left, left)),
                matches!(self.theory.view(left), Tm::Number(_)).then_some((Hole::Right, right)),
            ),
            Tm::If(condition, ..) => (Some((Hole::Condition, condition)), None),
            Tm::Select(record, _) => (Some((Hole::Record, record)), None),
            Tm::First(pair) => (Some((Hole::Pair, pair)), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    /// The other half of an application, if it must be a value before reduction happens in this one.
    #[inline]
    pub fn evaluated_earlier(&self, term: Term, hole: Hole) -> Option<Term> {
        match (
            self.variant.is_strict().then(|| self.theory.view(term))?,
            hole,
        ) {
            (Tm::App(function, _), Hole::Argument) if self.variant == Variant::ByValue => {
                Some(function)
            }
            (Tm::App(_, argument), Hole::Function) if self.variant.has_strong_sums() => {
                Some(argument)
            }
            _ => None,
        }
    }

    /// The term with another operand in the hole.
    pub fn plug(&mut self, term: Term, hole: Hole, operand: Term) -> Result<Term> {
        let (head, old) = (
            self.theory.proof.terms().head(term),
            self.theory.children(term),
        );
        let (mut children, count) = ([operand; 3], old.len());
        children[..count].copy_from_slice(old);
        children[hole.position()] = operand;
        Ok(self.theory.proof.term(head, &children[..count], None)?)
    }

    /// Derives `term ↪ reduct`, unless the term is a value or is stuck.
    pub fn reduce(&mut self, term: Term) -> Result<Option<Theorem>> {
        for (hole, operand) in self.operands(term) {
            if let Some(step) = self.session.nested(|| self.reduce(operand))? {
                return self.congruence(term, hole, step);
            }
        }
        self.contract(term)
    }

    fn congruence(&mut self, term: Term, hole: Hole, step: Theorem) -> Result<Option<Theorem>> {
        if let Some(earlier) = self.evaluated_earlier(term, hole) {
            let rule = if hole == Hole::Argument {
                Rule::RVAppR
            } else {
                Rule::RPAppL
            };
            return self.given_value(rule, earlier, &[step], &[]);
        }
        let (rule, rest): (_, &[Term]) = match (self.theory.view(term), hole) {
            (Tm::App(_, argument), Hole::Function) => (Rule::RApp, &[argument]),
            (Tm::App(function, _), _) => (Rule::RPAppR, &[function]),
            (Tm::CastUp(target, _), _) => (Rule::RVCastUp, &[target]),
            (Tm::Binary(operator, _, right), Hole::Left) => (Rule::ROpLeft, &[operator, right]),
            (Tm::Binary(operator, left, _), _) => {
                (Rule::ROpRight, &[operator, self.theory.children(left)[0]])
            }
            (Tm::If(_, yes, no), _) => (Rule::RIf, &[yes, no]),
            (Tm::Select(_, label), _) => (Rule::RSelect, &[label]),
            (Tm::First(_), _) => (Rule::RPFst, &[]),
            _ => (Rule::RCastDn, &[]),
        };
        self.by(rule, &[step], rest).map(Some)
    }

    /// Derives the step of a term that is itself a redex.
    pub fn contract(&mut self, term: Term) -> Result<Option<Theorem>> {
        let by_value = self.variant == Variant::ByValue;
        let (rule, given): (_, &[Term]) = match self.theory.view(term) {
            Tm::Mu(annotation, body) if !by_value => (Rule::RMu, &[annotation, body]),
            Tm::App(function, argument) => match self.theory.view(function) {
                Tm::Lam(entry, body) if self.variant.is_strict() => {
                    return self.given_value(Rule::RBeta, argument, &[], &[entry, body]);
                }
                Tm::Lam(entry, body) => (Rule::RBeta, &[entry, body, argument]),
                Tm::Mu(annotation, body) if by_value => {
                    return self.given_value(Rule::RVMu, argument, &[], &[annotation, body]);
                }
                _ => return Ok(None),
            },
            Tm::CastDn(operand) => match self.theory.view(operand) {
                Tm::CastUp(target, inner) if by_value => {
                    return self.given_value(Rule::RVCastElim, inner, &[], &[target]);
                }
                Tm::CastUp(target, inner) => (Rule::RCastElim, &[target, inner]),
                Tm::BareCastUp(inner) => (Rule::RPCastElim, &[inner]),
                Tm::Mu(annotation, body) if by_value => (Rule::RVCastDnMu, &[annotation, body]),
                _ => return Ok(None),
            },
            Tm::If(condition, yes, no) => match self.theory.view(condition) {
                Tm::True => (Rule::RIfTrue, &[yes, no]),
                Tm::False => (Rule::RIfFalse, &[yes, no]),
                Tm::Mu(annotation, body) if by_value => (Rule::RIfMu, &[annotation, body, yes, no]),
                _ => return Ok(None),
            },
            Tm::Binary(operator, left, right) => {
                match (self.theory.view(left), self.theory.view(right)) {
                    (Tm::Mu(annotation, body), _) if by_value => {
                        (Rule::ROpLeftMu, &[annotation, body, operator, right])
                    }
                    (Tm::Number(value), Tm::Mu(annotation, body)) if by_value => {
                        (Rule::ROpRightMu, &[annotation, body, operator, value])
                    }
                    _ => {
                        let computes = attempt!(self.operate(operator, left, right));
                        return self.by(Rule::ROp, &[computes], &[]).map(Some);
                    }
                }
            }
            Tm::Select(record, label) => {
                let Tm::Record(fields) = self.theory.view(record) else {
                    return Ok(None);
                };
                let among = attempt!(self.among(fields, label));
                let ascending = self.ascending(fields)?;
                return self.by(Rule::RField, &[among, ascending], &[]).map(Some);
            }
            Tm::First(pair) => return self.given_pair(Rule::RPProj1, pair, None),
            Tm::Second(pair) => return self.given_pair(Rule::RPProj2, pair, None),
            Tm::Open(pair, body) => return self.given_pair(Rule::RPOpen, pair, Some(body)),
            _ => return Ok(None),
        };
        self.by(rule, &[], given).map(Some)
    }

    pub fn reduct(&self, step: Theorem) -> Term {
        self.theory.argument(step, 1)
    }

    /// Derives what an operator computes, if the operands are numbers and it does not overflow.
    pub fn operate(&mut self, operator: Term, left: Term, right: Term) -> Result<Option<Theorem>> {
        let [left, right] = [left, right]
            .map(|operand| self.integers.as_number(self.theory.proof.terms(), operand));
        match (
            self.integers
                .as_operator(self.theory.proof.terms(), operator),
            left,
            right,
        ) {
            (Some(operator), Some(left), Some(right)) => {
                self.integers
                    .computes(&mut self.theory.proof, operator, left, right)
            }
            _ => Ok(None),
        }
    }
}
