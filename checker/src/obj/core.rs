//! A proof in the object calculus, with its contexts and what is already known of its types.

use std::ops::{Deref, DerefMut};

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::{Namespace, Term, Theorem};

use super::ast::Quantifier;
use super::formed::Formed;
use super::subtype::Compared;
use super::theory::{Rule, Theory, Tm};
use crate::shared::{Integers, Result, Session};

/// A context `Γ`, with the derivation of `Γ ⊢ ⋄`.
#[derive(Clone, Copy)]
pub struct Context {
    pub term: Term,
    pub well_formed: Theorem,
}

/// The position of a variable in its context.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

/// A variable, and the context that ends with it.
#[derive(Clone, Copy)]
pub struct Binding {
    pub inner: Context,
    pub variable: Term,
    pub level: Level,
}

pub struct Core<'s> {
    pub session: &'s Session,
    pub integers: Integers,
    pub top: Term,
    pub bot: Term,
    pub empty: Context,
    pub formed: Formed,
    pub compared: Compared,
    pub theory: Theory,
    /// `Γ ⊢ ⋄` for each context made.
    contexts: HashMap<Term, Theorem>,
}

impl<'s> Core<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let (integers, mut theory) = (Integers::new(&proof), Theory::new(proof));
        let (top, bot) = (theory.make(Tm::Top)?, theory.make(Tm::Bot)?);
        let well_formed = theory.by(Rule::EnvEmpty, &[], &[])?;
        let empty = Context {
            term: theory.argument(well_formed, 0),
            well_formed,
        };
        let (formed, compared) = Default::default();
        let contexts = HashMap::from([(empty.term, well_formed)]);
        Ok(Self {
            session,
            integers,
            top,
            bot,
            empty,
            formed,
            compared,
            theory,
            contexts,
        })
    }

    /// The level of the next variable that would extend `context`.
    pub fn next_level(&self, context: Term) -> Level {
        Level(self.terms().length(context))
    }

    /// The length of the shortest context that holds the free variables of `term`.
    pub fn scope(&self, term: Term) -> u32 {
        self.terms().scope(term, Namespace::Concrete)
    }

    pub fn variable(&mut self, form: fn(Term) -> Tm, level: Level) -> Result<Term> {
        let level = self.int(level.0.into())?;
        self.make(form(level))
    }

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
        let well_formed = self.by_named(rule, &[is_type], &[], hint)?;
        let (term, level) = (self.argument(well_formed, 0), self.next_level(context.term));
        self.contexts.insert(term, well_formed);
        Ok(Binding {
            inner: Context { term, well_formed },
            variable: self.variable(form, level)?,
            level,
        })
    }

    /// The shortest prefix of `context` that holds the variables of these types. What is derived there
    /// serves every longer context.
    pub fn shortest(&self, context: Context, types: &[Term]) -> Context {
        let length = types
            .iter()
            .map(|&of_type| self.scope(of_type))
            .max()
            .unwrap_or(0);
        match self.terms().prefix(context.term, length) {
            Some(term) if term != context.term => Context {
                term,
                well_formed: self.contexts[&term],
            },
            _ => context,
        }
    }

    /// Carries a theorem about a prefix of `context` over to the whole.
    pub fn weaken(&mut self, rule: Rule, theorem: Theorem, context: Context) -> Result<Theorem> {
        if self.argument(theorem, 0) == context.term {
            return Ok(theorem);
        }
        self.by(rule, &[theorem, context.well_formed], &[])
    }

    /// The text that names a binder's variable.
    pub fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok((name != "_").then(|| self.text(name)).transpose()?)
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
            self.abbreviate(term, name)?;
        }
        Ok(())
    }
}

impl Deref for Core<'_> {
    type Target = Theory;

    fn deref(&self) -> &Theory {
        &self.theory
    }
}

impl DerefMut for Core<'_> {
    fn deref_mut(&mut self) -> &mut Theory {
        &mut self.theory
    }
}
