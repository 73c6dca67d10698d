//! Core terms in source notation, with the names that are in scope.

mod names;
mod sugar;
mod writer;

use kernel::trusted::Term;

pub use self::names::{KEYWORDS, Names, respelled};
use self::writer::{BINDER, Writer};
use super::core::{Theory, Variant};
use crate::shared::{Integers, Name, Result, Session, ascii};

#[derive(Clone, Copy)]
pub struct Printer<'p, 's> {
    pub session: &'s Session,
    pub theory: &'p Theory,
    pub integers: &'p Integers,
    pub variant: Variant,
    pub names: &'p dyn Names<'s>,
}

impl<'s> Printer<'_, 's> {
    /// Shows terms together, so that different things never look alike. `locals` has the level and name
    /// of each variable whose name `context` may not record.
    pub fn show<const N: usize>(
        self,
        context: Term,
        locals: impl IntoIterator<Item = (u32, &'s str)>,
        terms: [Term; N],
    ) -> [String; N] {
        // Sums and traits are shown as they were written, which the kernel's notation cannot do.
        if self.variant.is_unified() {
            return terms.map(|term| self.for_reading(term));
        }
        let mut printer = self.theory.proof.printer(self.session.settings.max_print);
        for (level, name) in locals {
            printer.name_variable(context, level, name);
        }
        terms.map(|term| ascii(&printer.term(term, Some(context))))
    }

    /// The term for a message, cut short if it is long.
    fn for_reading(self, term: Term) -> String {
        let mut writer = Writer::new(self, self.variant, false);
        let is_whole = writer.term(term, BINDER).is_ok();
        writer.text + if is_whole { "" } else { "…" }
    }

    /// Text in `variant`'s syntax that elaborates to the term here, and the variables in it that cannot
    /// be named here.
    pub fn for_parsing(self, variant: Variant, term: Term) -> Result<(String, Vec<Name<'s>>)> {
        let mut writer = Writer::new(self, variant, true);
        writer.term(term, BINDER)?;
        Ok((writer.text, writer.hidden))
    }
}
