//! The names under which variables are written.

use kernel::trusted::Term;

use super::Writer;
use crate::iso::elaborate::{Elaborator, Meaning};
use crate::iso::variant::Variant;
use crate::shared::Result;

/// How many nodes are searched for a use of a variable, before it is taken to have one.
const LONGEST_SEARCH: usize = 1000;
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
        let Elaborator {
            core,
            variables,
            scope,
            ..
        } = self.elaborator;
        let position = core.terms().as_int(level).unwrap_or_default() as usize;
        let Some(&name) = variables.get(position) else {
            return format!("x{position}");
        };
        let is_visible =
            matches!(scope.get(name.text), Some(&Meaning::Variable(its)) if its == level);
        match self.elaborator.name_of(term) {
            _ if is_visible || self.variant == Variant::Sig => self.respelled(name.text),
            Some(alias) => self.respelled(alias),
            None => {
                self.hidden.push(name);
                if name.text == "_" {
                    format!("x{position}")
                } else {
                    format!("{}'{position}", name.text)
                }
            }
        }
    }

    pub(super) fn respelled(&self, name: &str) -> String {
        if self.variant == self.elaborator.core.variant {
            name.into()
        } else {
            respelled(name)
        }
    }

    /// A name for one of the variables that `binder` binds, which hides no other.
    pub(super) fn fresh(&self, binder: Term, which: usize) -> String {
        let terms = self.elaborator.core.terms();
        let hint = terms
            .hint(binder)
            .and_then(|hint| terms.as_text(hint)?.split(' ').nth(which));
        let mut name = respelled(
            hint.filter(|&it| it != "_" && !it.contains('.'))
                .unwrap_or("x"),
        );
        let is_used =
            |name: &str| self.taken.contains(name) || self.elaborator.scope.get(name).is_some();
        if is_used(&name) {
            name.push('\'');
        }
        while is_used(&name) {
            name += &self.bound.len().to_string();
        }
        name
    }

    /// Writes with these names for the innermost bound variables.
    pub(super) fn under<T>(
        &mut self,
        names: &[&str],
        write: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let new: Vec<_> = names
            .iter()
            .filter(|&&name| self.taken.insert(name.into()))
            .collect();
        self.bound.extend(names.iter().map(|&name| name.to_owned()));
        let result = write(self);
        self.bound.truncate(self.bound.len() - names.len());
        new.into_iter()
            .for_each(|&name| _ = self.taken.remove(name));
        result
    }

    /// Whether a term may use the bound variable `index`. A long search answers yes.
    pub(super) fn may_use(&self, term: Term, index: u32) -> bool {
        let (core, mut pending) = (&self.elaborator.core, vec![(term, index)]);
        for _ in 0..LONGEST_SEARCH {
            let Some((term, index)) = pending.pop() else {
                return false;
            };
            if core.terms().loose(term) == index + 1 {
                return true;
            }
            let fields = &core.calculus().signature().constructors[core.terms().head(term)].fields;
            let children = core.terms().children(term).iter().zip(fields);
            let children =
                children.map(|(&child, field)| (child, index + field.binders.len() as u32));
            pending.extend(children.filter(|&(child, index)| core.terms().loose(child) > index));
        }
        true
    }
}
