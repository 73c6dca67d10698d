//! The names of variables: those of the source, and fresh ones for binders.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::Printer;
use crate::dot::core::{Context, FIELD, Level, NO_PARAMETER, TYPE_ARGUMENT, Tm};
use crate::shared::{Result, Scope, primed};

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

impl<'s> Printer<'_, 's> {
    /// Prints under a binder, whose variable has the type `entry`.
    pub(super) fn under<T>(
        &mut self,
        binder: Term,
        entry: Term,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Shown, T)> {
        let shown = self.introduced(binder, entry);
        // `Int.L` would not be read as a selection.
        let is_base_type = |name: &str| matches!(name, "Int" | "Bool");
        let name = self.taken.first_free(primed(&shown.name), is_base_type);
        self.under_name(Shown { name, ..shown }, inside)
    }

    /// Prints under a binder whose variable has its name already.
    pub(super) fn under_name<T>(
        &mut self,
        shown: Shown,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Shown, T)> {
        self.taken.take(&shown.name);
        self.bound.push(shown.clone());
        let inside = inside(self)?;
        self.taken.release(&shown.name);
        Ok((self.bound.pop().unwrap_or(shown), inside))
    }

    /// What a variable that is not in the source's scope would like to be called. The calculus has no type
    /// parameters, so one is told by its capital and its type.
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
        // Bounds that mention the parameter are inside a self type.
        let member = match core.theory.view(entry) {
            Tm::Rec(body) if terms.loose(body) == 1 => body,
            _ => entry,
        };
        let is_type = name.starts_with(char::is_uppercase)
            && matches!(core.theory.view(member), Tm::Typ(label, lower, upper) if terms.as_text(label) == Some(TYPE_ARGUMENT) && lower != upper);
        Shown {
            name: name.into(),
            meaning: if is_type {
                Meaning::TypeParameter
            } else {
                Meaning::Value
            },
            is_used: false,
        }
    }

    /// The name of a predefined type, an abbreviation or a type parameter, with primes if it is shadowed.
    pub(super) fn type_name(&mut self, name: &str, of_type: Term) -> String {
        let types = &self.names.types;
        let standing = types.standing(name, |&its| its == of_type);
        let shown = types.shown_name(name, standing, &self.taken, |_| false);
        self.taken.mention(&shown);
        shown
    }

    /// `x.L`, or `X` for the member that a type parameter stands for.
    pub(super) fn selection(&mut self, whole: Term, path: Term, label: Term) -> String {
        let is_argument = self.core.terms().as_text(label) == Some(TYPE_ARGUMENT);
        let declared = self.core.level(path).and_then(|level| self.declared(level));
        match declared {
            Some(Declared {
                name,
                meaning: Meaning::TypeParameter,
            }) if is_argument && name != "_" => self.type_name(name, whole),
            _ => match self.path(path) {
                Shown {
                    name,
                    meaning: Meaning::TypeParameter,
                    ..
                } if is_argument => name,
                Shown { name, .. } => format!("{name}.{}", self.text(label)),
            },
        }
    }

    fn path(&mut self, path: Term) -> Shown {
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
            let shown = self.free_variable(cut, level);
            self.taken.mention(&shown.name);
            self.free.insert(cut, shown);
        }
        self.free[&cut].clone()
    }

    /// The variable of the source at this level, if the context at hand has it there.
    fn declared(&self, level: Level) -> Option<Declared<'s>> {
        let variable = self.names.variables.get(level.0 as usize);
        variable.copied().filter(|_| self.is_in_source(level.0 + 1))
    }

    fn free_variable(&self, cut: Context, level: Level) -> Shown {
        let declared = self.declared(level).filter(|variable| variable.name != "_");
        let wish = match declared {
            Some(Declared { name, meaning }) => Shown {
                name: name.into(),
                meaning,
                is_used: false,
            },
            None => self.introduced(cut.0, self.core.last_entry(cut)),
        };
        let SourceNames { values, types, .. } = self.names;
        let standing = values.standing(&wish.name, |&its| declared.is_some() && its == level);
        let is_a_type =
            |other: &str| wish.meaning == Meaning::TypeParameter && types.get(other).is_some();
        let name = values.shown_name(&wish.name, standing, &self.taken, is_a_type);
        Shown { name, ..wish }
    }
}
