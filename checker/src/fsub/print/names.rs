//! The names of variables and of types: those of the source, with primes where they are shadowed.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::Printer;
use crate::fsub::core::Level;
use crate::shared::{Scope, Standing, primed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Variable(Level),
    TypeVariable(Level),
    Abbreviation(Term),
}

/// What the names stand for, at some place in the source.
#[derive(Default)]
pub struct SourceNames<'s> {
    pub scope: Scope<'s, Meaning>,
    /// The name of the variable at each level.
    pub variables: Vec<&'s str>,
    /// The names that each type was given, each with the depth of the scope from which it is shown.
    pub abbreviations: HashMap<Term, Vec<(usize, &'s str)>>,
    /// The names that were used as types without a declaration.
    pub base_types: HashSet<String>,
}

impl<'s> SourceNames<'s> {
    pub fn abbreviation(&self, of_type: Term) -> Option<&'s str> {
        let given = self.abbreviations.get(&of_type)?;
        let so_far = given.partition_point(|&(depth, _)| depth <= self.scope.depth());
        let &(_, name) = given[..so_far].last()?;
        (self.scope.get(name) == Some(&Meaning::Abbreviation(of_type))).then_some(name)
    }

    /// Whether the name is a type where nothing in the scope shadows it.
    fn is_global(&self, name: &str) -> bool {
        const PREDEFINED: [&str; 7] = ["Int", "Nat", "Bool", "Unit", "String", "Float", "Bot"];
        PREDEFINED.contains(&name) || self.base_types.contains(name)
    }
}

impl<'p> Printer<'p, '_> {
    fn mention(&mut self, name: &str, standing: Standing) -> String {
        let names = self.names;
        let shown = names
            .scope
            .shown_name(name, standing, &self.in_use, |other| names.is_global(other));
        self.in_use.mention(&shown);
        shown
    }

    /// Writes a predefined type or a base type, by the first of its names that is not shadowed.
    pub(super) fn global(&mut self, spellings: &[&str]) {
        let visible = spellings
            .iter()
            .find(|name| self.names.scope.get(name).is_none());
        let shown = match visible {
            Some(name) => self.mention(name, Standing::Visible),
            None => self.mention(spellings[0], Standing::Shadowed(0)),
        };
        self.write(&shown);
    }

    pub(super) fn free_name(&mut self, level: Level) -> String {
        if let Some(known) = self.free.get(&level) {
            return known.clone();
        }
        let entry = self
            .core
            .theory
            .proof
            .terms()
            .prefix(self.context, level + 1);
        let name = match self.names.variables.get(level as usize) {
            Some(name) => name,
            None => entry.map_or("_", |entry| self.hint(entry)),
        };
        let name = if name == "_" { "x" } else { name };
        let is_it = |meaning: &Meaning| matches!(*meaning, Meaning::Variable(its) | Meaning::TypeVariable(its) if its == level);
        let globals = usize::from(self.names.is_global(name));
        let standing = match self.names.scope.standing(name, is_it) {
            Standing::Visible => Standing::Visible,
            Standing::Shadowed(older) => Standing::Shadowed(older + globals),
            Standing::Absent(others) => Standing::Absent(others + globals),
        };
        let shown = self.mention(name, standing);
        self.free.insert(level, shown.clone());
        shown
    }

    pub(super) fn hint(&self, binder: Term) -> &'p str {
        let hint = self.core.theory.proof.terms().hint(binder);
        hint.map_or("_", |hint| self.core.spelling(hint))
    }

    /// A name for a bound variable.
    pub(super) fn take(&mut self, wish: &str) -> String {
        let stem = if wish == "_" { "x" } else { wish };
        let name = self.in_use.first_free(primed(stem), |_| false);
        self.in_use.take(&name);
        name
    }
}
