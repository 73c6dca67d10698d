//! What names stand for: their meanings, and types shown in the user's names.

use kernel::trusted::Term;

use super::Elaborator;
use crate::obj::core::Level;

pub use crate::obj::print::TypeMeaning;
use crate::obj::print::TypePrinter;
use crate::shared::{Diagnostic, Name, Result};

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Level),
    /// The self variable of an object whose type is still being inferred.
    UntypedSelf,
    Mul,
}

impl<'s> Elaborator<'s> {
    pub fn with_term<T>(
        &mut self,
        name: Name<'s>,
        meaning: Meaning,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.term_names.depth();
        self.term_names.push(name.text, meaning);
        let result = inner(self);
        self.term_names.truncate(depth);
        result
    }

    pub fn with_type<T>(
        &mut self,
        name: Name<'s>,
        meaning: TypeMeaning,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let depth = self.type_names.scope.depth();
        self.type_names.push(name.text, meaning);
        let result = inner(self);
        self.type_names.scope.truncate(depth);
        result
    }

    pub fn meaning(&self, name: Name) -> Result<Meaning> {
        self.term_names
            .look_up(self.deriver.session, name)?
            .copied()
            .ok_or_else(|| match self.type_names.scope.get(name.text) {
                Some(_) => Diagnostic::type_error(
                    name.span,
                    format!("`{}` is a type, not a term", name.text),
                )
                .help(format!("a type is passed as `f @{}`", name.text)),
                None => self.term_names.unknown(name),
            })
    }

    pub fn type_meaning(&self, name: Name) -> Result<TypeMeaning> {
        self.type_names
            .scope
            .look_up(self.deriver.session, name)?
            .copied()
            .ok_or_else(|| match self.term_names.get(name.text) {
                Some(_) => Diagnostic::type_error(
                    name.span,
                    format!("`{}` is a term, not a type", name.text),
                ),
                None => self.type_names.scope.unknown(name),
            })
    }

    pub fn type_hint(&mut self, name: Name) -> Result<Option<Term>> {
        self.deriver
            .theory
            .hint(if name.text == "_" { "X" } else { name.text })
    }

    pub fn printer(&self) -> TypePrinter<'_, 's> {
        TypePrinter::new(self.deriver.session, &self.deriver.theory, &self.type_names)
    }

    /// Shows types together, so that different things never look alike.
    pub fn show<const N: usize>(&self, types: [Term; N]) -> [String; N] {
        let mut printer = self.printer();
        types.map(|of_type| printer.show(of_type))
    }

    pub fn note_declaration(&self, name: &str, of_type: Term) {
        let print = || self.show([of_type]).concat();
        self.deriver.session.note_declaration(name, print);
    }
}
