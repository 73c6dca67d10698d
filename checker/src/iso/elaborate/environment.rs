//! What the names in scope stand for.

use certs::TermMap;
use hashbrown::HashMap;
use kernel::trusted::Term;

use crate::iso::derive::Typed;
use crate::iso::print::Names;
use crate::iso::syntax::Component;
use crate::shared::{Name, NamesInUse, Scope, Standing};

#[derive(Clone, Copy)]
pub enum Meaning {
    /// With its level, as an integer term.
    Variable(Term),
    /// Transparent: a use stands for the term itself.
    Defined(Typed),
    /// The same, in a run that checks nothing.
    Unchecked(Term),
    Sort(Term),
    Predefined(Predefined),
    /// A record field whose type mentions an earlier field.
    DependentField,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Predefined {
    Int,
    Bool,
    Error,
    Mul,
    Unfold,
    Unit,
    Component(Component),
}

#[derive(Default)]
pub struct Environment<'s> {
    pub scope: Scope<'s, Meaning>,
    /// The latest variable that had a name, at each level.
    pub variables: Vec<Name<'s>>,
    /// The type of each of those, in a file that is checked.
    pub variable_types: Vec<Term>,
    /// A name that each term was defined as. It may have left scope since.
    pub definitions: TermMap<&'s str>,
    /// The defined term that each is the erasure of, where runs show erased terms.
    pub unerased: HashMap<Term, Term>,
    /// The encoding of `Unit`, once the file has used that name.
    pub unit: Option<Term>,
}

impl<'s> Names<'s> for Environment<'s> {
    fn is_in_scope(&self, name: &str) -> bool {
        self.scope.get(name).is_some()
    }

    fn variable_at(&self, level: usize) -> Option<Name<'s>> {
        self.variables.get(level).copied()
    }

    fn is_variable(&self, name: &str, level: Term) -> bool {
        matches!(self.scope.get(name), Some(&Meaning::Variable(its)) if its == level)
    }

    fn name_of(&self, term: Term) -> Option<&'s str> {
        let term = self.unerased.get(&term).copied().unwrap_or(term);
        let Some(&name) = self.definitions.get(term) else {
            let is_unit = self.unit == Some(term)
                && matches!(self.scope.get("Unit"), Some(Meaning::Predefined(_)));
            return is_unit.then_some("Unit");
        };
        let defined_as = match *self.scope.get(name)? {
            Meaning::Defined(typed) => typed.term,
            Meaning::Unchecked(term) => term,
            _ => return None,
        };
        (defined_as == term).then_some(name)
    }

    fn shown_variable(&self, level: Term, position: usize, in_use: &NamesInUse) -> String {
        let text = self.variable_at(position).map_or("_", |name| name.text);
        let shown = |name: &str, standing| self.scope.shown_name(name, standing, in_use, |_| false);
        // Sig's object `x` is the variables `x.L` and `x`, and then `x` is defined as their pair.
        let (name, member) = text.split_at(text.find('.').unwrap_or(text.len()));
        let own = self.variable_at(position + usize::from(!member.is_empty()));
        let is_innermost = |declared: &str| own.is_some_and(|own| std::ptr::eq(own.text, declared));
        let is_it = |meaning: &Meaning| matches!(*meaning, Meaning::Variable(its) if its == level);
        match name {
            "_" => shown("x", self.scope.standing("x", |_| false)) + member,
            _ if self.scope.declaration(name).is_some_and(is_innermost) => text.to_owned(),
            _ if member.is_empty() => shown(name, self.scope.standing(name, is_it)),
            _ => match self.scope.standing(text, is_it) {
                Standing::Shadowed(older) => shown(name, Standing::Shadowed(older)) + member,
                _ => shown(name, self.scope.standing(name, |_| false)) + member,
            },
        }
    }

    fn shown_predefined(&self, name: &str, in_use: &NamesInUse) -> String {
        let is_it =
            |meaning: &Meaning| matches!(meaning, Meaning::Predefined(_) | Meaning::Sort(_));
        match self.scope.standing(name, is_it) {
            Standing::Absent(0) => name.to_owned(),
            Standing::Shadowed(_) if name == "Int" && self.scope.get("nat").is_some_and(is_it) => {
                "nat".into()
            }
            standing => self.scope.shown_name(name, standing, in_use, |_| false),
        }
    }
}
