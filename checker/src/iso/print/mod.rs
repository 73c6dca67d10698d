//! Core terms in source notation, with the names that are in scope.

mod names;
mod sugar;
mod writer;

use kernel::trusted::Term;

pub use self::names::{KEYWORDS, Names, respelled};
use self::writer::{BINDER, Writer};
use super::core::{Theory, Variant};
use crate::shared::{Integers, Name, Result, Session};

#[derive(Clone, Copy)]
pub struct Printer<'p, 's> {
    pub session: &'s Session,
    pub theory: &'p Theory,
    pub integers: &'p Integers,
    pub variant: Variant,
    pub names: &'p dyn Names<'s>,
}

impl<'s> Printer<'_, 's> {
    /// Shows terms together, so that different things never look alike. A long one is cut short.
    pub fn show<const N: usize>(self, terms: [Term; N]) -> [String; N] {
        let mut writer = Writer::new(self, self.variant, false);
        terms.map(|term| {
            loop {
                let is_whole = writer.term(term, BINDER).is_ok();
                let text = std::mem::take(&mut writer.text);
                if !writer.taken.must_reprint() {
                    break text + if is_whole { "" } else { "…" };
                }
            }
        })
    }

    /// Text in `variant`'s syntax that elaborates to the term here, and the variables in it that cannot
    /// be named here.
    pub fn for_parsing(self, variant: Variant, term: Term) -> Result<(String, Vec<Name<'s>>)> {
        let mut writer = Writer::new(self, variant, true);
        writer.term(term, BINDER)?;
        Ok((writer.text, writer.hidden))
    }
}
