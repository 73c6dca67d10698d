//! What names stand for, and how terms are shown in them.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::derive::{Binding, Context, Typed};
use crate::iso::syntax::{Expr, Kind};
use crate::iso::theory::{Rule, Tm};
use crate::iso::variant::Variant;
use crate::iso::write;
use crate::shared::{Diagnostic, Name, Operator, Result, ascii};

#[derive(Clone, Copy)]
pub enum Meaning {
    /// With its level, as an integer term.
    Variable(Term),
    /// Transparent: a use stands for the term itself.
    Defined(Typed),
    /// The same, in a run that checks nothing.
    Unchecked(Term),
    Sort(Term),
    Predefined(Predefined),
    /// A record field whose type mentions an earlier field.
    DependentField,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Predefined {
    Int,
    Bool,
    Error,
    Mul,
    Unfold,
}

impl<'s> Elaborator<'s> {
    pub(super) fn predefine(&mut self) -> Result<()> {
        let (variant, word) = (self.core.variant, Meaning::Predefined);
        let names = [
            ("nat", word(Predefined::Int), true),
            ("unfold", word(Predefined::Unfold), variant != Variant::Sig),
            ("mul", word(Predefined::Mul), true),
            ("error", word(Predefined::Error), !variant.has_strong_sums()),
            ("Type", Meaning::Sort(self.core.star), true),
            ("Bool", word(Predefined::Bool), true),
            ("Int", word(Predefined::Int), true),
        ];
        names
            .into_iter()
            .filter(|name| name.2)
            .for_each(|(name, meaning, _)| self.scope.push(name, meaning));
        for (name, sort) in self.core.named_sorts()? {
            self.scope.push(
                self.core.session.arena.alloc_str(&name),
                Meaning::Sort(sort),
            );
            if let Tm::NamedSort(_) = self.core.view(self.core.terms().children(sort)[0]) {
                self.core.abbreviate(sort, &name)?;
            }
        }
        Ok(())
    }

    pub(super) fn meaning(&self, expr: Expr) -> Option<Meaning> {
        let Kind::Name(name) = expr.kind else {
            return None;
        };
        self.scope.get(name).copied()
    }

    pub fn as_predefined(&self, expr: Expr) -> Option<Predefined> {
        if let Meaning::Predefined(predefined) = self.meaning(expr)? {
            Some(predefined)
        } else {
            None
        }
    }

    pub(super) fn name(
        &mut self,
        context: Context,
        name: Name,
        expected: Option<Term>,
    ) -> Result<Typed> {
        match *self.scope.get(name.text).ok_or_else(|| self.scope.unknown(name))? {
            Meaning::Variable(level) => {
                self.note_use(level, name.span);
                self.core.variable(context, level)
            }
            Meaning::Defined(typed) if self.is_atom(typed.term) => {
                self.core.derive_at(context, typed.term, typed.of_type)
            }
            Meaning::Defined(typed) => self.core.weaken(context, typed),
            Meaning::Unchecked(term) => self.core.derive(context, term),
            Meaning::Sort(sort) => self.core.sort(context, sort),
            Meaning::Predefined(Predefined::Int) => self.core.constant(context, Rule::TInt),
            Meaning::Predefined(Predefined::Bool) => self.core.constant(context, Rule::TBool),
            Meaning::Predefined(Predefined::Mul) => self.multiplication(context),
            Meaning::Predefined(Predefined::Error) => match expected {
                Some(expected) => self.error(context, expected),
                None => Err(Diagnostic::ill_typed("the type of `error` is not known here").help("write `(error : A)`")),
            },
            Meaning::Predefined(Predefined::Unfold) => {
                Err(Diagnostic::ill_typed("`unfold` takes a number of steps and an expression")
                    .help("write `unfold 1 e`"))
            }
            Meaning::DependentField => Err(Diagnostic::ill_typed(format!("the field `{}` has no accessor", name.text))
                .note("its type mentions an earlier field, and the result type of a Scott-encoded `case` cannot")
                .help("take the record apart with `case`")),
        }
    }

    /// Under call-by-value a `μ` is a value until it is called.
    fn error(&mut self, context: Context, of_type: Term) -> Result<Typed> {
        if !self.core.variant.is_strict() {
            return self.core.error(context, of_type);
        }
        let suspended = self.suspended_type(of_type)?;
        self.core
            .error(context, suspended)
            .and_then(|error| self.core.apply_to_number(context, error, 0))
    }

    pub(super) fn suspended_type(&mut self, of_type: Term) -> Result<Term> {
        let int = self.core.make(Tm::Int)?;
        self.core.make(Tm::Pi(int, of_type))
    }

    fn multiplication(&mut self, context: Context) -> Result<Typed> {
        let first = self.core.bind_dummy(context)?;
        let second = self.core.bind_dummy(first.inner)?;
        let left = self.core.derive(second.inner, first.variable)?;
        let right = self.core.derive(second.inner, second.variable)?;
        let body = self.core.binary(Operator::Times, left, right)?;
        self.core.abstractions(&[first, second], body)
    }

    /// An atom is shown as itself, even where a definition names it.
    pub fn is_atom(&self, term: Term) -> bool {
        use Tm::*;
        matches!(
            self.core.view(term),
            Var(_) | Sort(_) | Star | Top | Number(_) | Int | Bool | True | False
        )
    }

    pub fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok((name != "_").then(|| self.core.text(name)).transpose()?)
    }

    /// `stem`, with primes if that is in scope.
    pub(super) fn unused_name(&self, stem: &str) -> &'s str {
        let mut name = stem.to_owned();
        if self.scope.get(&name).is_some() {
            name.push('\'');
        }
        while self.scope.get(&name).is_some() {
            name = format!("{name}{}", self.scope.depth());
        }
        self.core.session.arena.alloc_str(&name)
    }

    pub fn define(&mut self, name: &'s str, typed: Typed) {
        self.scope.push(name, Meaning::Defined(typed));
        // The kernel's printer, which the other calculi show terms with, keeps names of its own.
        if (self.core.variant.is_unified() || self.script.is_some())
            && self.name_of(typed.term).is_none()
        {
            self.definitions.insert(typed.term, name);
        }
    }

    /// A name in scope that is defined as this term.
    pub fn name_of(&self, term: Term) -> Option<&'s str> {
        let name = *self.definitions.get(&term)?;
        let (Meaning::Defined(Typed { term: its, .. }) | Meaning::Unchecked(its)) =
            self.scope.get(name)?
        else {
            return None;
        };
        (*its == term).then_some(name)
    }

    pub fn name_variable(&mut self, name: Name<'s>, binding: Binding) {
        self.name_term(name, binding.variable);
    }

    pub fn name_term(&mut self, name: Name<'s>, variable: Term) {
        let level = self.core.reach(variable) as usize - 1;
        self.variables.resize(
            self.variables.len().max(level + 1),
            Name { text: "_", ..name },
        );
        self.variables[level] = name;
        self.scope.push(
            name.text,
            Meaning::Variable(self.core.terms().children(variable)[0]),
        );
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
        // Sums and traits are shown as they were written, which the kernel's notation cannot do.
        if self.core.variant.is_unified() {
            return terms.map(|term| write::for_reading(self, term));
        }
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
