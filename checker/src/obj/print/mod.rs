//! Core terms in source notation. That of a run's terms is the rule file's, spelled in ASCII.

mod types;

use kernel::trusted::Term;

pub use types::{TypeMeaning, TypeNames, TypePrinter};

use crate::obj::core::{Level, Theory};
use crate::shared::{Session, ascii};

#[derive(Clone, Copy)]
pub struct Printer<'p> {
    theory: &'p Theory,
    /// The bytes after which a term is cut.
    width: usize,
}

impl<'p> Printer<'p> {
    pub fn new(session: &Session, theory: &'p Theory) -> Self {
        let width = session.settings.max_print;
        Self { theory, width }
    }

    /// Shows terms together, so that different things never look alike. Equal contexts are one context, so
    /// only `names` knows what the user calls its local variables.
    pub fn show_named<const N: usize>(
        self,
        context: Term,
        names: &[(Level, &str)],
        terms: [Term; N],
    ) -> [String; N] {
        let mut printer = self.theory.proof.printer(self.width);
        let end = self.theory.next_level(context);
        for &(level, name) in names.iter().take_while(|(level, _)| *level < end) {
            printer.name_variable(context, level.0, name);
        }
        terms.map(|term| ascii(&printer.term(term, Some(context))))
    }

    /// Shows a term whose variables the file declares.
    pub fn show(self, context: Term, term: Term) -> String {
        let [text] = self.show_named(context, &[], [term]);
        text
    }

    /// As `show`, but a term that has a name is spelled out.
    pub fn spell(self, context: Term, term: Term) -> String {
        let mut printer = self.theory.proof.printer(self.width);
        let printed = printer.term(term, Some(context));
        let definition = printer
            .definition()
            .filter(|(name, _)| *name == printed.text);
        ascii(&definition.map_or(printed, |(_, body)| body))
    }
}
