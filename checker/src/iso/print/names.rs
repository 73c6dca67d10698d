//! The names under which variables are written.

use kernel::trusted::Term;

use super::Writer;

use crate::shared::{Name, NamesInUse, Result, primed};

/// What the names mean at the place for which a term is written.
pub trait Names<'s> {
    fn is_in_scope(&self, name: &str) -> bool;
    /// The latest variable at this level that had a name.
    fn variable_at(&self, level: usize) -> Option<Name<'s>>;
    /// Whether the name stands for the variable at this level, which is an integer term.
    fn is_variable(&self, name: &str, level: Term) -> bool;
    /// A name in scope that is defined as this term.
    fn name_of(&self, term: Term) -> Option<&'s str>;
    /// For a reader: the name of the variable at this level, with primes if that means something else here.
    fn shown_variable(&self, level: Term, position: usize, in_use: &NamesInUse) -> String;
    /// The same for a predefined type or a sort.
    fn shown_predefined(&self, name: &str, in_use: &NamesInUse) -> String;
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
        if !self.is_for_parsing {
            return self.shown_variable(term, level, position);
        }
        let Some(name) = names.variable_at(position) else {
            return format!("x{position}");
        };
        if names.is_variable(name.text, level) {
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

    fn shown_variable(&mut self, term: Term, level: Term, position: usize) -> String {
        if let Some(known) = self.free.get(&term) {
            return self.mention(known.clone());
        }
        let shown = self
            .printer
            .names
            .shown_variable(level, position, &self.taken);
        self.free.insert(term, shown.clone());
        self.mention(shown)
    }

    pub(super) fn predefined(&mut self, name: &str) -> String {
        if self.is_for_parsing {
            return name.to_owned();
        }
        self.mention(self.printer.names.shown_predefined(name, &self.taken))
    }

    /// Keeps binders from taking a free name. The label of a type member cannot give way, so there the name does.
    pub(super) fn mention(&mut self, mut name: String) -> String {
        self.taken
            .mention(name.split('.').next().unwrap_or_default());
        if self.labels.contains(&name) {
            let names = self.printer.names;
            name = self
                .taken
                .first_free(primed(&name).skip(1), |other| names.is_in_scope(other));
        }
        name
    }

    pub(super) fn bound_variable(&self, index: usize) -> String {
        let (name, inner) = (
            &self.bound[self.bound.len() - 1 - index],
            &self.bound[self.bound.len() - index..],
        );
        // Only the label of a type member can be bound twice.
        let hiding = self
            .labels
            .contains(name)
            .then(|| inner.iter().filter(|other| *other == name).count());
        primed(name).nth(hiding.unwrap_or(0)).unwrap_or_default()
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
        if !self.is_for_parsing {
            let language = self.printer.session.language;
            return self.taken.first_free(primed(stem.unwrap_or("x")), |name| {
                language.has_keyword(name)
            });
        }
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
