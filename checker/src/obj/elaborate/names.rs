//! What names stand for: their meanings, and types shown in the user's names.

use kernel::trusted::Term;

use super::Elaborator;
use crate::obj::core::Level;
use crate::obj::derive::Context;
use crate::shared::{Diagnostic, Name, Result};

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Level),
    /// The self variable of an object whose type is still being inferred.
    UntypedSelf,
    Mul,
}

#[derive(Clone, Copy)]
pub enum TypeMeaning {
    /// Past the end of the context, it is bound within the type that is being read.
    Variable(Level),
    Alias(Term),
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
        let depth = self.type_names.depth();
        self.type_names.push(name.text, meaning);
        let result = inner(self);
        self.type_names.truncate(depth);
        result
    }

    pub fn meaning(&self, name: Name) -> Result<Meaning> {
        self.term_names
            .look_up(self.deriver.session, name)?
            .copied()
            .ok_or_else(|| match self.type_names.get(name.text) {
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
            .look_up(self.deriver.session, name)?
            .copied()
            .ok_or_else(|| match self.term_names.get(name.text) {
                Some(_) => Diagnostic::type_error(
                    name.span,
                    format!("`{}` is a term, not a type", name.text),
                ),
                None => self.type_names.unknown(name),
            })
    }

    pub fn type_hint(&mut self, name: Name) -> Result<Option<Term>> {
        self.deriver
            .theory
            .hint(if name.text == "_" { "X" } else { name.text })
    }

    /// The type variables that the current item has bound, outermost first.
    pub fn local_type_names(&self) -> Vec<(Level, &'s str)> {
        let first = self.deriver.theory.next_level(self.file.term);
        let local = |(name, meaning): (&'s str, &TypeMeaning)| match *meaning {
            TypeMeaning::Variable(level) if level >= first => {
                Some((level, if name == "_" { "X" } else { name }))
            }
            _ => None,
        };
        let mut names: Vec<_> = self.type_names.iter().filter_map(local).collect();
        names.reverse();
        names
    }

    pub fn show<const N: usize>(&self, context: Context, types: [Term; N]) -> [String; N] {
        self.printer()
            .show_named(context.term, &self.local_type_names(), types)
    }

    pub fn note_declaration(&self, context: Context, name: &str, of_type: Term) {
        let print = || self.show(context, [of_type]).concat();
        self.deriver.session.note_declaration(name, print);
    }
}
