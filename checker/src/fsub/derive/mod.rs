//! Derivations about core terms: subtyping, the supertypes that inference needs, and the small judgments
//! that both checking and running use.

mod lattice;
mod records;
mod subtype;

use kernel::trusted::{Term, Theorem};

use super::core::{Core, Level, Rule, Tm};
use crate::shared::Result;

pub use subtype::Goal;

impl Core<'_> {
    pub fn variable(&mut self, context: Term, level: Level) -> Result<Theorem> {
        let level = self.theory.proof.int(level.into())?;
        self.theory.by(Rule::TVar, &[], &[context, level])
    }

    /// Derives `(constant c B)`.
    pub fn constant(&mut self, constant: Term) -> Result<Theorem> {
        match self.theory.view(constant) {
            Tm::Number(value) => self.theory.by(Rule::KNumber, &[], &[value]),
            Tm::Text(text) => self.theory.by(Rule::KString, &[], &[text]),
            Tm::Decimal(digits) => self.theory.by(Rule::KFloat, &[], &[digits]),
            Tm::True => self.theory.by(Rule::KTrue, &[], &[]),
            Tm::False => self.theory.by(Rule::KFalse, &[], &[]),
            _ => self.theory.by(Rule::KUnit, &[], &[]),
        }
    }

    pub fn allows_recursion(&mut self, of_type: Term) -> Result<Option<Theorem>> {
        match self.theory.view(of_type) {
            Tm::Pi(domain, codomain) => self
                .theory
                .by(Rule::RecFunction, &[], &[domain, codomain])
                .map(Some),
            Tm::RecordType(fields) => self.theory.by(Rule::RecRecord, &[], &[fields]).map(Some),
            _ => Ok(None),
        }
    }
}
