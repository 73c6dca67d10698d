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
