//! Pairs and their types, which are sums whose second component does not depend on the first.

use kernel::trusted::Term;

use super::{Elaborator, Meaning, Predefined};
use crate::iso::core::Tm;
use crate::iso::derive::{Context, Typed};
use crate::iso::syntax::{Expr, Kind};
use crate::shared::{Operator, Result};

/// How far into an operand of `×` its head is looked for.
const DEEPEST_HEAD: usize = 16;

impl<'s> Elaborator<'s> {
    /// Whether `left × right` is a type, and no product of numbers.
    pub(super) fn is_pair_type(&self, left: Expr, right: Expr, expected: Option<Term>) -> bool {
        self.deriver.variant.has_subtyping()
            && (expected == Some(self.deriver.star)
                || self.is_plainly_a_type(left)
                || self.is_plainly_a_type(right))
    }

    /// Whether its head alone shows that it is no number.
    fn is_plainly_a_type(&self, mut expr: Expr) -> bool {
        for _ in 0..DEEPEST_HEAD {
            expr = match expr.kind {
                Kind::Apply(head, _) | Kind::Binary(Operator::Times, head, _) => head,
                Kind::Star | Kind::Pi(..) | Kind::Sigma(..) | Kind::RecordType(_) => return true,
                _ => break,
            };
        }
        let theory = &self.deriver.theory;
        let mut of_type = match self.meaning(expr) {
            Some(Meaning::Defined(typed)) => typed.of_type,
            Some(Meaning::Variable(level)) => {
                match self.names.variable_types.get(theory.int_of(level) as usize) {
                    Some(&of_type) => of_type,
                    None => return false,
                }
            }
            Some(Meaning::Predefined(Predefined::Int | Predefined::Bool | Predefined::Unit)) => {
                return true;
            }
            _ => return false,
        };
        while let Tm::Pi(_, codomain) = theory.view(of_type) {
            of_type = codomain;
        }
        of_type == self.deriver.star
    }

    /// `(a, b)`: a package of the expected sum, or else of the pair type of its components.
    pub(super) fn pair(
        &mut self,
        context: Context,
        components: [Expr; 2],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let theory = &self.deriver.theory;
        let is_sum = |&of_type: &Term| {
            matches!(theory.view(of_type), Tm::Sigma(..)) || theory.as_weak_sum(of_type).is_some()
        };
        if let Some(sum) = expected.filter(is_sum) {
            return self.pack(context, components, None, Some(sum));
        }
        let (first, second) = (
            self.infer(context, components[0])?,
            self.infer(context, components[1])?,
        );
        if self.deriver.variant.has_strong_sums() {
            let sum = self
                .deriver
                .theory
                .make(Tm::Sigma(first.of_type, second.of_type))?;
            let reason = "the first component of a pair is a value, since a type may depend on it";
            let pair = self.deriver.pair(context, sum, first, second)?;
            return pair
                .ok_or_else(|| self.not_a_value(context, components[0], first.term, reason));
        }
        let sum = self.weak_pair_type(first.of_type, second.of_type)?;
        let (bindings, inner) = self.telescope(context, sum, ["z", "k"].into_iter())?;
        let mut call = self.deriver.derive(inner, bindings[1].variable)?;
        for component in [first, second] {
            let argument = self.deriver.weaken(inner, component)?;
            call = self.deriver.application(call, argument)?;
        }
        self.deriver.abstractions(&bindings, call)
    }

    /// `(z : *) -> (first -> second -> z) -> z`
    fn weak_pair_type(&mut self, first: Term, second: Term) -> Result<Term> {
        let mut result = |index| -> Result<Term> {
            let index = self.deriver.theory.proof.int(index)?;
            self.deriver.theory.make(Tm::Bound(index))
        };
        let (outer, inner) = (result(1)?, result(2)?);
        let rest = self.arrow(second, inner)?;
        let consumer = self.arrow(first, rest)?;
        let body = self.arrow(consumer, outer)?;
        self.arrow(self.deriver.star, body)
    }
}
