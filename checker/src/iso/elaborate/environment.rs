//! What the names in scope stand for.

use hashbrown::HashMap;
use kernel::trusted::Term;

use crate::iso::derive::Typed;
use crate::iso::print::Names;
use crate::shared::{Name, Scope};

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
}

#[derive(Default)]
pub struct Environment<'s> {
    pub scope: Scope<'s, Meaning>,
    /// The latest variable that had a name, at each level.
    pub variables: Vec<Name<'s>>,
    /// A name that each term was defined as. It may have left scope since.
    pub definitions: HashMap<Term, &'s str>,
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
        let name = *self.definitions.get(&term)?;
        let defined_as = match *self.scope.get(name)? {
            Meaning::Defined(typed) => typed.term,
            Meaning::Unchecked(term) => term,
            _ => return None,
        };
        (defined_as == term).then_some(name)
    }
}
