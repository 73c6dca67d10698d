//! The names under which variables are written.

use kernel::trusted::Term;

use super::Writer;
use crate::iso::core::Variant;
use crate::shared::{Name, Result};

/// What the names mean at the place for which a term is written.
pub trait Names<'s> {
    fn is_in_scope(&self, name: &str) -> bool;
    /// The latest variable at this level that had a name.
    fn variable_at(&self, level: usize) -> Option<Name<'s>>;
    /// Whether the name stands for the variable at this level, which is an integer term.
    fn is_variable(&self, name: &str, level: Term) -> bool;
    /// A name in scope that is defined as this term.
    fn name_of(&self, term: Term) -> Option<&'s str>;
}

/// The words that a calculus of the family reserves, and the names of what is written as a name.
pub const KEYWORDS: &str = "All Bool Box Int Pi Sigma Some Top Type as assert assume case cast castdn castdown castup \
    data def defrec else exists false forall if in lambda let letrec mu obj of open pack pi rcrd then trait true \
    type unpack val";

/// A name of another calculus, changed if it would mean something else in this family.
pub fn respelled(name: &str) -> String {
    let is_keyword = KEYWORDS
        .split(' ')
        .any(|word| word == name.trim_end_matches('_'));
    if is_keyword {
        format!("{name}_")
    } else {
        name.to_owned()
    }
}

impl Writer<'_, '_> {
    pub(super) fn variable(&mut self, term: Term, level: Term) -> String {
        let names = self.printer.names;
        let position = self.printer.theory.int_of(level) as usize;
        let Some(name) = names.variable_at(position) else {
            return format!("x{position}");
        };
        if names.is_variable(name.text, level) || self.variant == Variant::Sig {
            return self.respelled(name.text);
        }
        if let Some(alias) = names.name_of(term) {
            return self.respelled(alias);
        }
        self.hidden.push(name);
        match name.text {
            "_" => format!("x{position}"),
            text => format!("{text}'{position}"),
        }
    }

    pub(super) fn respelled(&self, name: &str) -> String {
        if self.variant == self.printer.variant {
            name.into()
        } else {
            respelled(name)
        }
    }

    /// A name for one of the variables that `binder` binds, which hides no other.
    pub(super) fn fresh(&self, binder: Term, which: usize) -> String {
        let terms = self.printer.theory.proof.terms();
        let hint = terms
            .hint(binder)
            .and_then(|hint| terms.as_text(hint)?.split(' ').nth(which));
        let stem = hint.filter(|&it| it != "_" && !it.contains('.'));
        let stem = respelled(stem.unwrap_or("x"));
        // The depth seldom repeats, so a long chain of binders finds its names quickly.
        let depth = self.bound.len().to_string();
        let primed = (0..).map(|times| format!("{stem}'{}", depth.repeat(times)));
        let candidates = std::iter::once(stem.clone()).chain(primed);
        let names = self.printer.names;
        self.taken
            .first_free(candidates, |name| names.is_in_scope(name))
    }

    /// Writes with these names for the innermost bound variables.
    pub(super) fn under<T>(
        &mut self,
        names: &[&str],
        write: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let new: Vec<_> = names
            .iter()
            .filter(|&&name| self.taken.take(name))
            .collect();
        self.bound.extend(names.iter().map(|&name| name.to_owned()));
        let result = write(self);
        self.bound.truncate(self.bound.len() - names.len());
        for name in new {
            self.taken.release(name);
        }
        result
    }
}
