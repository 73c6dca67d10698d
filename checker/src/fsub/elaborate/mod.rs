//! From the surface syntax to typing derivations, by bidirectional inference, with the errors.

mod functions;
mod infer;
mod mismatch;
mod packages;
mod records;
mod resolve;
mod unchecked;

use hashbrown::HashSet;
use kernel::trusted::Term;

use super::core::{Core, Level, Tm};
use super::print::Printer;
use crate::shared::{Name, Result, Scope};

pub use unchecked::Lowering;

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(Level),
    TypeVariable(Level),
    Abbreviation(Term),
}

pub struct Elaborator<'s> {
    pub core: Core<'s>,
    pub scope: Scope<'s, Meaning>,
    /// The name of the variable at each level.
    pub names: Vec<&'s str>,
    /// The unbound type names that were warned of.
    base_types: HashSet<Term>,
}

impl<'s> Elaborator<'s> {
    pub fn new(core: Core<'s>) -> Self {
        Self {
            core,
            scope: Scope::default(),
            names: Vec::new(),
            base_types: HashSet::new(),
        }
    }

    /// The text of a name, for longer than its tree lasts.
    pub fn keep(&self, name: Name) -> &'s str {
        self.core.session.source.slice(name.span)
    }

    /// Extends the context, and brings the variable into scope unless it is `_`.
    pub fn declare(&mut self, context: Term, name: &'s str, entry: Tm) -> Result<Term> {
        let level = self.core.length(context);
        let meaning = if matches!(entry, Tm::Has(_)) {
            Meaning::Variable(level)
        } else {
            Meaning::TypeVariable(level)
        };
        if let Tm::Has(of_type) = entry {
            self.core
                .session
                .note_declaration(name, || self.show(context, of_type));
        }
        self.scope.push(name, meaning);
        self.names.resize(level as usize, "_");
        self.names.push(name);
        let hint = self.core.theory.proof.text(name)?;
        self.core.extend(context, entry, Some(hint))
    }

    /// Runs `body` in the extended context. Gives its result, and the hint that names the variable.
    pub fn under<T>(
        &mut self,
        context: Term,
        name: &'s str,
        entry: Tm,
        body: impl FnOnce(&mut Self, Term) -> Result<T>,
    ) -> Result<(T, Option<Term>)> {
        let depth = self.scope.depth();
        let result = self
            .declare(context, name, entry)
            .and_then(|inner| body(self, inner));
        self.scope.truncate(depth);
        self.names.truncate(self.core.length(context) as usize);
        Ok((result?, Some(self.core.theory.proof.text(name)?)))
    }

    pub fn printer(&self, context: Term) -> Printer<'_, 's> {
        Printer::new(&self.core, context, &self.names)
    }

    pub fn show(&self, context: Term, of_type: Term) -> String {
        self.printer(context).show(of_type)
    }
}
