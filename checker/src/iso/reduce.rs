//! One step of call-by-name reduction, as a cast takes it.

use kernel::trusted::{Term, Theorem};

use super::theory::{Rule, Tm};
use super::typing::Core;
use crate::shared::Result;

impl Core<'_> {
    /// Derives `term ↪ reduct`, unless the term is a value or is stuck.
    pub fn reduce(&mut self, term: Term) -> Result<Option<Theorem>> {
        let step = match self.view(term) {
            Tm::Mu(annotation, body) => self.by(Rule::RMu, &[], &[annotation, body]),
            Tm::App(function, argument) => match self.view(function) {
                Tm::Lam(domain, body) => self.by(Rule::RBeta, &[], &[domain, body, argument]),
                _ => return self.inside(function, Rule::RApp, &[argument]),
            },
            Tm::CastDn(operand) => match self.view(operand) {
                Tm::CastUp(target, inner) => self.by(Rule::RCastElim, &[], &[target, inner]),
                _ => return self.inside(operand, Rule::RCastDn, &[]),
            },
            Tm::If(condition, yes, no) => match self.view(condition) {
                Tm::True => self.by(Rule::RIfTrue, &[], &[yes, no]),
                Tm::False => self.by(Rule::RIfFalse, &[], &[yes, no]),
                _ => return self.inside(condition, Rule::RIf, &[yes, no]),
            },
            Tm::Binary(operator, left, right) => match (self.view(left), self.view(right)) {
                (Tm::Number(_), Tm::Number(_)) => match self.operate(operator, left, right)? {
                    Some(computes) => self.by(Rule::ROp, &[computes], &[]),
                    None => return Ok(None),
                },
                (Tm::Number(value), _) => return self.inside(right, Rule::ROpRight, &[operator, value]),
                _ => return self.inside(left, Rule::ROpLeft, &[operator, right]),
            },
            _ => return Ok(None),
        };
        step.map(Some)
    }

    fn inside(&mut self, operand: Term, congruence: Rule, rest: &[Term]) -> Result<Option<Theorem>> {
        let step = self.session.nested(|| self.reduce(operand))?;
        step.map(|step| self.by(congruence, &[step], rest)).transpose()
    }

    pub fn reduct(&self, step: Theorem) -> Term {
        self.argument(step, 1)
    }

    /// Derives what an operator computes, if the operands are numbers and it does not overflow.
    pub fn operate(&mut self, operator: Term, left: Term, right: Term) -> Result<Option<Theorem>> {
        let [left, right] = [left, right].map(|operand| self.integers.as_number(self.terms(), operand));
        match (self.integers.as_operator(self.terms(), operator), left, right) {
            (Some(operator), Some(left), Some(right)) => self.computes(operator, left, right),
            _ => Ok(None),
        }
    }

    /// The steps that `term` takes, up to `most` of them.
    pub fn reductions(&mut self, mut term: Term, most: usize) -> Result<Vec<Theorem>> {
        let mut steps = Vec::new();
        while steps.len() < most
            && let Some(step) = self.reduce(term)?
        {
            steps.push(step);
            term = self.reduct(step);
        }
        Ok(steps)
    }

    /// The head of an application, and its arguments in order.
    pub fn spine(&self, mut term: Term) -> (Term, Vec<Term>) {
        let mut arguments = Vec::new();
        while let Tm::App(function, argument) = self.view(term) {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }
}
