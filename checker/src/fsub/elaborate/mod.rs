//! From the surface syntax to typing derivations, by bidirectional inference, with the errors.

mod functions;
mod infer;
mod mismatch;
mod packages;
mod records;
mod resolve;
mod unchecked;

use kernel::trusted::Term;

use super::core::{Core, Tm};
use super::print::{Meaning, Printer, SourceNames};
use crate::shared::{Name, Result};

pub use unchecked::Lowering;

pub struct Elaborator<'s> {
    pub core: Core<'s>,
    pub names: SourceNames<'s>,
}

impl<'s> Elaborator<'s> {
    pub fn new(core: Core<'s>) -> Self {
        Self {
            core,
            names: SourceNames::default(),
        }
    }

    pub fn names_a_term(&self, name: &str) -> bool {
        matches!(self.names.scope.get(name), Some(Meaning::Variable(_)))
    }

    pub fn abbreviate(&mut self, name: &'s str, of_type: Term) -> Result<()> {
        let Self { core, names } = self;
        names.scope.push(name, Meaning::Abbreviation(of_type));
        let is_compound = !core.theory.proof.terms().children(of_type).is_empty()
            && core.as_variable(of_type).is_none();
        if is_compound && name != "_" {
            if names.abbreviation(of_type).is_none() {
                let given = names.abbreviations.entry(of_type).or_default();
                given.push((names.scope.depth(), name));
            }
            core.theory.proof.abbreviate(of_type, name)?;
        }
        Ok(())
    }

    /// The text of a name, for longer than its tree lasts.
    pub fn keep(&self, name: Name) -> &'s str {
        self.core.session.keep(name.text)
    }

    /// Extends the context, and brings the variable into scope unless it is `_`.
    pub fn declare(&mut self, context: Term, name: &'s str, entry: Tm) -> Result<Term> {
        let hint = self.core.theory.proof.text(name)?;
        self.declare_hinted(context, name, hint, entry)
    }

    /// `hint` is the name as a text.
    fn declare_hinted(
        &mut self,
        context: Term,
        name: &'s str,
        hint: Term,
        entry: Tm,
    ) -> Result<Term> {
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
        self.names.scope.push(name, meaning);
        self.names.variables.resize(level as usize, "_");
        self.names.variables.push(name);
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
        let depth = self.names.scope.depth();
        let hint = self.core.theory.proof.text(name)?;
        let result = self
            .declare_hinted(context, name, hint, entry)
            .and_then(|inner| body(self, inner));
        self.names.scope.truncate(depth);
        self.names
            .variables
            .truncate(self.core.length(context) as usize);
        Ok((result?, Some(hint)))
    }

    pub fn printer(&self, context: Term) -> Printer<'_, 's> {
        Printer::new(&self.core, context, &self.names)
    }

    pub fn show(&self, context: Term, of_type: Term) -> String {
        self.printer(context).show(of_type)
    }
}
