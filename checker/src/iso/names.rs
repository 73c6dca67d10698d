//! What names stand for, and how terms are shown in them.

use kernel::trusted::Term;

use super::elaborate::Elaborator;
use super::theory::{Rule, Tm};
use super::typing::{Binding, Context, Typed};
use crate::shared::{Diagnostic, Name, Operator, Result, Scope, ascii};

#[derive(Clone, Copy)]
pub enum Meaning {
    /// With its level, as an integer term.
    Variable(Term),
    /// Transparent: a use stands for the term itself.
    Defined(Typed),
    Predefined(Predefined),
    /// A record field whose type mentions an earlier field.
    DependentField,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Predefined {
    Int,
    Bool,
    Type,
    Error,
    Mul,
    Unfold,
}

pub fn predefined<'s>() -> Scope<'s, Meaning> {
    use Predefined::*;
    let mut scope = Scope::default();
    let names = [
        ("nat", Int),
        ("unfold", Unfold),
        ("mul", Mul),
        ("error", Error),
        ("Type", Type),
        ("Bool", Bool),
        ("Int", Int),
    ];
    names.into_iter().for_each(|(name, meaning)| scope.push(name, Meaning::Predefined(meaning)));
    scope
}

impl<'s> Elaborator<'s> {
    pub fn name(&mut self, context: Context, name: Name, expected: Option<Term>) -> Result<Typed> {
        match *self.scope.get(name.text).ok_or_else(|| self.scope.unknown(name))? {
            Meaning::Variable(level) => self.core.variable(context, level),
            Meaning::Defined(typed) if self.is_atom(typed.term) => self.core.derive(context, typed.term),
            Meaning::Defined(typed) => self.core.weaken(context, typed),
            Meaning::Predefined(Predefined::Int) => self.core.constant(context, Rule::TInt),
            Meaning::Predefined(Predefined::Bool) => self.core.constant(context, Rule::TBool),
            Meaning::Predefined(Predefined::Type) => self.core.star(context),
            Meaning::Predefined(Predefined::Mul) => self.multiplication(context),
            Meaning::Predefined(Predefined::Error) => match expected {
                Some(expected) => self.core.error(context, expected),
                None => Err(Diagnostic::ill_typed("the type of `error` is not known here")
                    .help("write `(error : A)`")),
            },
            Meaning::Predefined(Predefined::Unfold) => {
                Err(Diagnostic::ill_typed("`unfold` takes a number of steps and an expression")
                    .help("write `unfold 1 e`"))
            }
            Meaning::DependentField => Err(Diagnostic::ill_typed(format!(
                "the field `{}` has no accessor",
                name.text
            ))
            .note("its type mentions an earlier field, and the result type of a Scott-encoded `case` cannot")
            .help("take the record apart with `case`")),
        }
    }

    fn multiplication(&mut self, context: Context) -> Result<Typed> {
        let int = self.core.constant(context, Rule::TInt)?;
        let first = self.core.bind(context, int, None)?;
        let int = self.core.constant(first.inner, Rule::TInt)?;
        let second = self.core.bind(first.inner, int, None)?;
        let left = self.core.derive(second.inner, first.variable)?;
        let right = self.core.derive(second.inner, second.variable)?;
        let body = self.core.binary(Operator::Times, left, right)?;
        self.core.abstractions(&[first, second], body)
    }

    /// An atom is shown as itself, even where a definition names it.
    pub fn is_atom(&self, term: Term) -> bool {
        matches!(
            self.core.view(term),
            Tm::Var(_) | Tm::Sort(_) | Tm::Number(_) | Tm::Int | Tm::Bool | Tm::True | Tm::False
        )
    }

    /// Extends the context and brings `name` into scope.
    pub fn introduce(&mut self, context: Context, name: &'s str, domain: Typed) -> Result<Binding> {
        let hint = self.hint(name)?;
        self.core.bind(context, domain, hint).inspect(|&binding| self.name_variable(name, binding))
    }

    pub fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok((name != "_").then(|| self.core.text(name)).transpose()?)
    }

    pub fn name_variable(&mut self, name: &'s str, binding: Binding) {
        self.scope.push(name, Meaning::Variable(self.core.terms().children(binding.variable)[0]));
    }

    /// Runs `inner`, and forgets the names that it brought into scope.
    pub fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.scope.depth();
        let result = inner(self);
        self.scope.truncate(depth);
        result
    }

    /// Shows terms together, so that different things never look alike.
    pub fn show<const N: usize>(&self, context: Context, terms: [Term; N]) -> [String; N] {
        let mut printer = self.core.printer(self.core.session.settings.max_print);
        if self.core.length(context) > self.core.length(self.file_context) {
            for (name, meaning) in self.scope.iter().filter(|&(name, _)| name != "_") {
                if let Meaning::Variable(level) = *meaning {
                    printer.name_variable(
                        context.term,
                        self.core.terms().as_int(level).unwrap_or_default() as u32,
                        name,
                    );
                }
            }
        }
        terms.map(|term| ascii(&printer.term(term, Some(context.term))))
    }
}
