//! The extension with integers and booleans.

use kernel::trusted::{Term, Theorem};

use super::{Elaborator, Typed};
use crate::obj::core::{Rule, Tm};
use crate::obj::derive::Context;
use crate::obj::syntax::Expr;
use crate::shared::{Operator, Result};

impl<'s> Elaborator<'s> {
    pub fn number(&mut self, context: Context, value: i64) -> Result<Typed> {
        let value = self.deriver.theory.proof.int(value)?;
        self.conclude(Rule::TNumber, &[context.well_formed], &[value], None)
    }

    pub fn binary(
        &mut self,
        context: Context,
        operator: Operator,
        left: Expr<'s>,
        right: Expr<'s>,
    ) -> Result<Typed> {
        let int = self.deriver.theory.make(Tm::Int)?;
        let operands = [
            self.check(context, left, int)?,
            self.check(context, right, int)?,
        ];
        self.operation(operator, operands.map(|operand| operand.theorem))
    }

    fn operation(&mut self, operator: Operator, [left, right]: [Theorem; 2]) -> Result<Typed> {
        let yields = self
            .integers
            .yields(&mut self.deriver.theory.proof, operator)?;
        self.conclude(Rule::TOp, &[yields, left, right], &[], None)
    }

    /// `λm : Int. λn : Int. m × n`
    pub fn multiplication(&mut self, context: Context) -> Result<Typed> {
        let deriver = &mut self.deriver;
        let (int, hints) = (
            deriver.theory.make(Tm::Int)?,
            [deriver.theory.hint("m")?, deriver.theory.hint("n")?],
        );
        let first = deriver.bind(context, int, hints[0])?;
        let second = deriver.bind(first.inner, int, hints[1])?;
        let [left, right] = [first, second].map(|operand| {
            let level = deriver.theory.proof.int(operand.level.0.into())?;
            deriver
                .theory
                .by(Rule::SynVar, &[second.inner.well_formed], &[level])
        });
        let product = self.operation(Operator::Times, [left?, right?])?;
        hints.into_iter().try_rfold(product, |body, hint| {
            self.conclude(Rule::SynLam, &[body.theorem], &[], hint)
        })
    }

    pub fn conditional(
        &mut self,
        context: Context,
        condition: Expr<'s>,
        [yes, no]: [Expr<'s>; 2],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let bool = self.deriver.theory.make(Tm::Bool)?;
        let condition = self.check(context, condition, bool)?;
        let (first, second) = (
            self.types(context, yes, expected)?,
            self.types(context, no, expected)?,
        );
        let joined = self.deriver.join(context, first.of_type, second.of_type)?;
        let (first, second) = (
            self.subsume(context, first, joined, yes.span)?,
            self.subsume(context, second, joined, no.span)?,
        );
        self.conclude(
            Rule::TIf,
            &[condition.theorem, first.theorem, second.theorem],
            &[],
            None,
        )
    }
}
