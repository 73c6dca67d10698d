//! Making and reading variables and quantified types, and naming terms.

use kernel::trusted::{Namespace, Term};

use super::theory::{Theory, Tm};
use crate::shared::Result;

/// The position of a variable in its context.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Universal,
    Existential,
}

impl Theory {
    /// The level of the next variable that would extend `context`.
    pub fn next_level(&self, context: Term) -> Level {
        Level(self.proof.terms().length(context))
    }

    /// The length of the shortest context that holds the free variables of `term`.
    pub fn scope(&self, term: Term) -> u32 {
        self.proof.terms().scope(term, Namespace::Concrete)
    }

    pub fn variable(&mut self, form: fn(Term) -> Tm, level: Level) -> Result<Term> {
        let level = self.proof.int(level.0.into())?;
        self.make(form(level))
    }

    /// The text that names a binder's variable.
    pub fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok((name != "_").then(|| self.proof.text(name)).transpose()?)
    }

    pub fn quantified(
        &mut self,
        quantifier: Quantifier,
        bound: Term,
        body: Term,
        hint: Option<Term>,
    ) -> Result<Term> {
        let form = if quantifier == Quantifier::Universal {
            Tm::Forall
        } else {
            Tm::Exists
        };
        self.make_named(form(bound, body), hint)
    }

    /// The quantifier, bound and body of a quantified type.
    pub fn as_quantified(&self, of_type: Term) -> Option<(Quantifier, Term, Term)> {
        match self.view(of_type) {
            Tm::Forall(bound, body) => Some((Quantifier::Universal, bound, body)),
            Tm::Exists(bound, body) => Some((Quantifier::Existential, bound, body)),
            _ => None,
        }
    }

    /// An atom is shown as itself, even where a definition names it.
    pub fn is_atom(&self, term: Term) -> bool {
        use Tm::*;
        match self.view(term) {
            Object(tree) | ObjectType(tree) => self.node(tree).is_none(),
            form => matches!(
                form,
                Top | Bot | Int | Bool | TVar(_) | Var(_) | Number(_) | True | False
            ),
        }
    }

    /// Shows `term` as `name` from now on.
    pub fn name_term(&mut self, term: Term, name: &str) -> Result<()> {
        if !self.is_atom(term) && name != "_" {
            self.proof.abbreviate(term, name)?;
        }
        Ok(())
    }
}
