//! Spares the hashing of a text that was asked for lately, as most names of variables were.

use crate::trusted::{Fault, Term, Terms};

const SLOTS: usize = 128;

/// By last byte.
pub struct RecentTexts([Option<Term>; SLOTS]);

impl Default for RecentTexts {
    fn default() -> Self {
        Self([None; SLOTS])
    }
}

impl RecentTexts {
    /// As [`Terms::text`], always of the same arena.
    #[inline(always)]
    pub fn text(&mut self, terms: &mut Terms, value: &str) -> Result<Term, Fault> {
        let last = value.bytes().last().unwrap_or_default();
        let slot = &mut self.0[usize::from(last) % SLOTS];
        let is_it = |text: &str| text.len() == value.len() && text.bytes().eq(value.bytes());
        match *slot {
            Some(term) if terms.as_text(term).is_some_and(is_it) => Ok(term),
            _ => Ok(*slot.insert(terms.text(value)?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::Calculus;
    use crate::trusted::Kernel;

    #[test]
    fn texts_that_end_alike_stay_apart() {
        let rules = Arc::clone(&Calculus::built_in("fun").unwrap().rules);
        let (mut kernel, mut recent) = (Kernel::new(rules, 100), RecentTexts::default());
        for value in ["x", "x", "xx", "yx", "x", "", "\0", "", "ø", "8", "ø"] {
            let term = recent.text(kernel.terms_mut(), value).unwrap();
            assert_eq!(term, kernel.terms_mut().text(value).unwrap(), "{value}");
        }
    }
}
