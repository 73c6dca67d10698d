//! Elaborates names, brings them into scope, and shows terms with them.

use kernel::trusted::Term;

use super::{Elaborator, Meaning, Predefined};
use crate::iso::core::{Rule, Tm, Variant};
use crate::iso::derive::{Binding, Context, Typed};
use crate::iso::print::{Names, Printer};
use crate::iso::syntax::{Component, Expr, Kind, unit_type};
use crate::shared::{Diagnostic, Name, Operator, Result, Span};

impl<'s> Elaborator<'s> {
    pub(super) fn predefine(&mut self) -> Result<()> {
        let (variant, word) = (self.deriver.variant, Meaning::Predefined);
        let names = [
            ("nat", word(Predefined::Int), true),
            ("unfold", word(Predefined::Unfold), variant != Variant::Sig),
            (
                "fst",
                word(Predefined::Component(Component::First)),
                variant.has_subtyping(),
            ),
            (
                "snd",
                word(Predefined::Component(Component::Second)),
                variant.has_subtyping(),
            ),
            ("Unit", word(Predefined::Unit), true),
            ("mul", word(Predefined::Mul), true),
            ("error", word(Predefined::Error), !variant.has_strong_sums()),
            ("Type", Meaning::Sort(self.deriver.star), true),
            ("Bool", word(Predefined::Bool), true),
            ("Int", word(Predefined::Int), true),
        ];
        names
            .into_iter()
            .filter(|name| name.2)
            .for_each(|(name, meaning, _)| self.names.scope.push(name, meaning));
        for (name, sort) in self.deriver.named_sorts()? {
            self.names.scope.push(
                self.deriver.session.arena.alloc_str(&name),
                Meaning::Sort(sort),
            );
            if let Tm::NamedSort(_) = self
                .deriver
                .theory
                .view(self.deriver.theory.children(sort)[0])
            {
                self.deriver.theory.proof.abbreviate(sort, &name)?;
            }
        }
        Ok(())
    }

    pub(super) fn meaning(&self, expr: Expr) -> Option<Meaning> {
        let Kind::Name(name) = expr.kind else {
            return None;
        };
        self.names.scope.get(name).copied()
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
        let meaning = self.names.scope.look_up(self.deriver.session, name)?;
        match *meaning.ok_or_else(|| self.names.scope.unknown(name))? {
            Meaning::Variable(level) => {
                self.note_use(level, name.span);
                self.deriver.variable(context, level)
            }
            Meaning::Defined(typed) if self.deriver.theory.is_atom(typed.term) => {
                self.deriver.derive_at(context, typed.term, typed.of_type)
            }
            Meaning::Defined(typed) => self.deriver.weaken(context, typed),
            Meaning::Unchecked(term) => self.deriver.derive(context, term),
            Meaning::Sort(sort) => self.deriver.sort(context, sort),
            Meaning::Predefined(Predefined::Int) => self.deriver.constant(context, Rule::TInt),
            Meaning::Predefined(Predefined::Bool) => self.deriver.constant(context, Rule::TBool),
            Meaning::Predefined(Predefined::Mul) => self.multiplication(context),
            Meaning::Predefined(Predefined::Unit) => self.unit(context, name.span),
            Meaning::Predefined(Predefined::Component(_)) => {
                Err(Diagnostic::ill_typed(format!("`{}` takes a pair", name.text)).help(format!("write `{} e`", name.text)))
            }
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

    fn unit(&mut self, context: Context, span: Span) -> Result<Typed> {
        let (arena, has_records) = (
            &self.deriver.session.arena,
            self.deriver.variant.is_unified(),
        );
        let typed = self.infer(context, unit_type(arena, span, has_records))?;
        self.names.unit = Some(typed.term);
        self.deriver.theory.proof.abbreviate(typed.term, "Unit")?;
        Ok(typed)
    }

    /// Under call-by-value a `μ` is a value until it is called.
    fn error(&mut self, context: Context, of_type: Term) -> Result<Typed> {
        if !self.deriver.variant.is_strict() {
            return self.deriver.error(context, of_type);
        }
        let suspended = self.suspended_type(of_type)?;
        self.deriver
            .error(context, suspended)
            .and_then(|error| self.deriver.apply_to_number(context, error, 0))
    }

    pub(super) fn suspended_type(&mut self, of_type: Term) -> Result<Term> {
        let int = self.deriver.theory.make(Tm::Int)?;
        self.deriver.theory.make(Tm::Pi(int, of_type))
    }

    fn multiplication(&mut self, context: Context) -> Result<Typed> {
        let first = self.deriver.bind_dummy(context)?;
        let second = self.deriver.bind_dummy(first.inner)?;
        let left = self.deriver.derive(second.inner, first.variable)?;
        let right = self.deriver.derive(second.inner, second.variable)?;
        let body = self.deriver.binary(Operator::Times, left, right)?;
        self.deriver.abstractions(&[first, second], body)
    }

    pub fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok((name != "_")
            .then(|| self.deriver.theory.proof.text(name))
            .transpose()?)
    }

    /// `stem`, with primes if that is in scope.
    pub(super) fn unused_name(&self, stem: &str) -> &'s str {
        let mut name = stem.to_owned();
        if self.names.scope.get(&name).is_some() {
            name.push('\'');
        }
        while self.names.scope.get(&name).is_some() {
            name = format!("{name}{}", self.names.scope.depth());
        }
        self.deriver.session.arena.alloc_str(&name)
    }

    pub fn define(&mut self, name: &str, typed: Typed) {
        let name = self.deriver.session.keep(name);
        self.names.scope.push(name, Meaning::Defined(typed));
        if self.names.name_of(typed.term).is_none() {
            *self.names.definitions.get_or_insert(typed.term, name) = name;
        }
    }

    pub fn name_variable(&mut self, name: Name, binding: Binding) {
        self.name_term(name, binding.variable);
        let (level, of_type) = (
            self.deriver.length(binding.outer) as usize,
            binding.domain.term,
        );
        let types = &mut self.names.variable_types;
        types.resize(types.len().max(level + 1), of_type);
        types[level] = of_type;
    }

    pub fn name_term(&mut self, name: Name, variable: Term) {
        let text = self.deriver.session.keep(name.text);
        let name = Name {
            text,
            span: name.span,
        };
        let level = self.deriver.theory.reach(variable) as usize - 1;
        self.names.variables.resize(
            self.names.variables.len().max(level + 1),
            Name { text: "_", ..name },
        );
        self.names.variables[level] = name;
        self.names.scope.push(
            name.text,
            Meaning::Variable(self.deriver.theory.children(variable)[0]),
        );
    }

    /// Runs `inner`, and forgets the names that it brought into scope.
    pub fn scoped<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.names.scope.depth();
        let result = inner(self);
        self.names.scope.truncate(depth);
        result
    }

    pub fn printer(&self) -> Printer<'_, 's> {
        Printer {
            session: self.deriver.session,
            theory: &self.deriver.theory,
            integers: &self.deriver.integers,
            variant: self.deriver.variant,
            names: &self.names,
        }
    }

    /// Shows terms together, so that different things never look alike.
    pub fn show<const N: usize>(&self, terms: [Term; N]) -> [String; N] {
        self.stand_ins.note_shown(&self.deriver.theory, &terms);
        self.printer().show(terms)
    }

    /// Of Sig's two passes, the one that keeps labels has the types that the user knows.
    #[inline]
    pub(super) fn note_type(&self, span: Span, of_type: Term) {
        if self.deriver.variant != Variant::Sig || self.keeps_labels {
            let print = || self.show([of_type]).concat();
            self.deriver.session.note_type(span, print);
        }
    }

    /// A name that an expansion made up has the place of something else, and is not noted.
    pub(super) fn note_declaration(&self, name: Name, of_type: Term) {
        if let Some(span) = self.deriver.session.source.span_of(name.text) {
            self.note_type(span, of_type);
        }
    }
}
