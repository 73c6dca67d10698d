//! Figure 4.2: derives `Γ ⊢ ⋄` for each context as it is made.

use kernel::trusted::{Term, Theorem};

use super::Deriver;
use crate::obj::core::{Level, Rule, Tm};
use crate::shared::Result;

/// A context `Γ`, with the derivation of `Γ ⊢ ⋄`.
#[derive(Clone, Copy)]
pub struct Context {
    pub term: Term,
    pub well_formed: Theorem,
}

/// A variable, and the context that ends with it.
#[derive(Clone, Copy)]
pub struct Binding {
    pub inner: Context,
    pub variable: Term,
    pub level: Level,
}

impl Deriver<'_> {
    /// `Γ, x : A`
    pub fn bind(&mut self, context: Context, of_type: Term, hint: Option<Term>) -> Result<Binding> {
        self.extend(context, Rule::EnvVar, Tm::Var, of_type, hint)
    }

    /// `Γ, X <: A`
    pub fn bind_type(
        &mut self,
        context: Context,
        bound: Term,
        hint: Option<Term>,
    ) -> Result<Binding> {
        self.extend(context, Rule::EnvTypeVar, Tm::TVar, bound, hint)
    }

    fn extend(
        &mut self,
        context: Context,
        rule: Rule,
        form: fn(Term) -> Tm,
        entry: Term,
        hint: Option<Term>,
    ) -> Result<Binding> {
        let is_type = self.is_type(context, entry)?;
        let well_formed = self.theory.by_named(rule, &[is_type], &[], hint)?;
        let (term, level) = (
            self.theory.argument(well_formed, 0),
            self.theory.next_level(context.term),
        );
        self.contexts.insert(term, well_formed);
        Ok(Binding {
            inner: Context { term, well_formed },
            variable: self.theory.variable(form, level)?,
            level,
        })
    }

    /// The shortest prefix of `context` that holds the variables of these types. What is derived there
    /// serves every longer context.
    pub fn shortest(&self, context: Context, types: &[Term]) -> Context {
        let length = types
            .iter()
            .map(|&of_type| self.theory.scope(of_type))
            .max()
            .unwrap_or(0);
        match self.theory.proof.terms().prefix(context.term, length) {
            Some(term) if term != context.term => Context {
                term,
                well_formed: self.contexts[&term],
            },
            _ => context,
        }
    }

    /// Carries a theorem about a prefix of `context` over to the whole.
    pub fn weaken(&mut self, rule: Rule, theorem: Theorem, context: Context) -> Result<Theorem> {
        if self.theory.argument(theorem, 0) == context.term {
            return Ok(theorem);
        }
        self.theory.by(rule, &[theorem, context.well_formed], &[])
    }
}
