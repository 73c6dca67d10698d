//! Existential types, in Church's encoding: `{Some X <: U, T}` is `∀R. (∀X <: U. T → R) → R`.

use kernel::trusted::Term;

use super::{Bounds, Core, Tm};
use crate::shared::Result;

impl Core<'_> {
    /// `content` stands under the binder of the hidden type, which `hint` names.
    pub fn package_type(&mut self, head: Term, content: Term, hint: Option<Term>) -> Result<Term> {
        let (inner_result, result) = (self.numbered(Tm::TBound, 1)?, self.numbered(Tm::TBound, 0)?);
        let client = self
            .theory
            .make(Tm::Arrow(content, inner_result))
            .and_then(|it| self.theory.make_named(Tm::All(head, it), hint))?;
        let (any, body) = (
            self.quantifier_head(Bounds::default())?,
            self.theory.make(Tm::Arrow(client, result))?,
        );
        let hint = self.theory.proof.text("R")?;
        self.theory.make_named(Tm::All(any, body), Some(hint))
    }

    /// The inverse of `package_type`.
    pub fn as_package(&mut self, context: Term, of_type: Term) -> Result<Option<(Term, Term)>> {
        let Tm::All(_, body) = self.theory.view(of_type) else {
            return Ok(None);
        };
        let result = self.binder_variable(self.length(context))?;
        let opened = self.theory.proof.open(body, result)?;
        if let Tm::Arrow(client, _) = self.theory.view(opened)
            && let Tm::All(head, inner) = self.theory.view(client)
            && let Tm::Arrow(content, _) = self.theory.view(inner)
        {
            return Ok(
                (self.package_type(head, content, None)? == of_type).then_some((head, content))
            );
        }
        Ok(None)
    }
}
