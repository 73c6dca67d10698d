//! The names of variables: those of the source, and fresh ones for binders.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::Printer;
use crate::dot::core::{Context, FIELD, Level, NO_PARAMETER, TYPE_ARGUMENT, Tm};
use crate::shared::{Result, Scope};

/// What the names in scope stand for, at some place in the source.
#[derive(Default)]
pub struct SourceNames<'s> {
    pub values: Scope<'s, Level>,
    /// Abbreviations and type parameters.
    pub types: Scope<'s, Term>,
    /// By level.
    pub variables: Vec<Declared<'s>>,
    /// The first name that each type was given.
    pub abbreviations: HashMap<Term, &'s str>,
}

#[derive(Clone, Copy)]
pub struct Declared<'s> {
    pub name: &'s str,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Value,
    /// As a type, the variable's name means its member `A`.
    TypeParameter,
}

#[derive(Clone)]
pub(super) struct Shown {
    pub name: String,
    pub meaning: Meaning,
    pub is_used: bool,
}

impl Printer<'_, '_> {
    /// Prints under a binder, whose variable has the type `entry`.
    pub(super) fn under<T>(
        &mut self,
        binder: Term,
        entry: Term,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Shown, T)> {
        let shown = self.introduced(binder, entry);
        self.bound.push(shown.clone());
        let inside = inside(self)?;
        Ok((self.bound.pop().unwrap_or(shown), inside))
    }

    /// A variable that is not in the source's scope. The calculus has no type parameters, so one is told by
    /// its capital and its type.
    fn introduced(&self, binder: Term, entry: Term) -> Shown {
        let (core, terms) = (self.core, self.core.terms());
        let hint = terms.hint(binder).and_then(|hint| terms.as_text(hint));
        let fallback = if let Tm::Rec(_) = core.theory.view(binder) {
            "z"
        } else {
            "x"
        };
        let name = hint
            .filter(|hint| !["_", FIELD, NO_PARAMETER].contains(hint))
            .unwrap_or(fallback);
        let is_type = name.starts_with(char::is_uppercase)
            && matches!(core.theory.view(entry), Tm::Typ(label, lower, upper) if core.terms().as_text(label) == Some(TYPE_ARGUMENT) && lower != upper);
        self.unlike_others(
            name.into(),
            if is_type {
                Meaning::TypeParameter
            } else {
                Meaning::Value
            },
        )
    }

    fn unlike_others(&self, name: String, meaning: Meaning) -> Shown {
        let with_primes = std::iter::successors(Some(name), |name| Some(format!("{name}'")));
        let is_bound = |name: &str| self.bound.iter().any(|other| other.name == name);
        let name = self.taken.first_free(with_primes, is_bound);
        Shown {
            name,
            meaning,
            is_used: false,
        }
    }

    pub(super) fn path(&mut self, path: Term) -> Shown {
        let core = self.core;
        let Some(level) = core.level(path) else {
            let position = self
                .bound
                .len()
                .checked_sub(core.terms().loose(path) as usize);
            let shown = position.and_then(|position| self.bound.get_mut(position));
            return shown.map_or_else(
                || Shown {
                    name: "?".into(),
                    meaning: Meaning::Value,
                    is_used: true,
                },
                |shown| {
                    shown.is_used = true;
                    shown.clone()
                },
            );
        };
        let cut = core.cut(self.context, level);
        if !self.free.contains_key(&cut) {
            let enclosing = std::mem::take(&mut self.bound);
            let shown = self.free_variable(cut, level);
            self.bound = enclosing;
            self.taken.take(&shown.name);
            self.free.insert(cut, shown);
        }
        self.free[&cut].clone()
    }

    fn free_variable(&self, cut: Context, level: Level) -> Shown {
        let core = self.core;
        match self.names.variables.get(level.0 as usize) {
            Some(variable) if self.is_in_source(level.0 + 1) && variable.name != "_" => {
                let is_shadowed = self.names.values.get(variable.name) != Some(&level);
                self.unlike_others(
                    format!("{}{}", variable.name, if is_shadowed { "'" } else { "" }),
                    variable.meaning,
                )
            }
            _ => self.introduced(cut.0, core.last_entry(cut)),
        }
    }
}
