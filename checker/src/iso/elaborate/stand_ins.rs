//! The variables that stand in for definitions with errors.
//!
//! A definition is transparent and a variable is not, so an error about a term that mentions one of them
//! may be no error once the definition is mended.

use std::cell::Cell;

use hashbrown::HashSet;
use kernel::trusted::Term;

use crate::iso::core::{Theory, Tm};
use crate::shared::Diagnostic;

#[derive(Default)]
pub struct StandIns {
    levels: HashSet<u32>,
    was_shown: Cell<bool>,
}

impl StandIns {
    pub fn add(&mut self, levels: impl Iterator<Item = u32>) {
        self.levels.extend(levels);
    }

    pub fn start_item(&self) {
        self.was_shown.set(false);
    }

    /// Notes terms that a message shows.
    pub fn note_shown(&self, theory: &Theory, terms: &[Term]) {
        if self.levels.is_empty() {
            return;
        }
        let (mut pending, mut seen) = (terms.to_vec(), HashSet::new());
        while let Some(term) = pending.pop() {
            match theory.view(term) {
                Tm::Var(_) if self.levels.contains(&(theory.reach(term) - 1)) => {
                    return self.was_shown.set(true);
                }
                _ if theory.reach(term) > 0 && seen.insert(term) => {
                    pending.extend(theory.children(term))
                }
                _ => {}
            }
        }
    }

    pub fn excuse(&self, error: Diagnostic) -> Diagnostic {
        if self.was_shown.get() && error.is_type_error() {
            error.into_follow_on()
        } else {
            error
        }
    }
}
