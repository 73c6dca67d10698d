//! What names stand for: reads types, and shows them in the user's names.

use kernel::trusted::Term;

use super::ast::{Binder, Type, TypeKind};
use super::core::{Context, Core, Level};
use super::theory::Tm;
use super::trees::Member;
use crate::shared::{Diagnostic, Name, Result, Scope, ascii};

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

pub struct Elaborator<'s> {
    pub core: Core<'s>,
    pub term_names: Scope<'s, Meaning>,
    pub type_names: Scope<'s, TypeMeaning>,
    /// The definitions and assumptions so far.
    pub file: Context,
}

/// Where a type is being read: its context ends at `free`, and the binders around it at `next`.
#[derive(Clone, Copy)]
struct Depth {
    free: Level,
    next: Level,
}

impl<'s> Elaborator<'s> {
    pub fn new(mut core: Core<'s>) -> Result<Self> {
        let (mut term_names, mut type_names) = (Scope::default(), Scope::default());
        term_names.push("mul", Meaning::Mul);
        type_names.push("Int", TypeMeaning::Alias(core.make(Tm::Int)?));
        type_names.push("Bool", TypeMeaning::Alias(core.make(Tm::Bool)?));
        Ok(Self {
            file: core.empty,
            core,
            term_names,
            type_names,
        })
    }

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
        self.term_names.get(name.text).copied().ok_or_else(|| {
            match self.type_names.get(name.text) {
                Some(_) => Diagnostic::type_error(
                    name.span,
                    format!("`{}` is a type, not a term", name.text),
                )
                .help(format!("a type is passed as `f @{}`", name.text)),
                None => self.term_names.unknown(name),
            }
        })
    }

    fn type_meaning(&self, name: Name) -> Result<TypeMeaning> {
        self.type_names.get(name.text).copied().ok_or_else(|| {
            match self.term_names.get(name.text) {
                Some(_) => Diagnostic::type_error(
                    name.span,
                    format!("`{}` is a term, not a type", name.text),
                ),
                None => self.type_names.unknown(name),
            }
        })
    }

    fn depth(&self, context: Context) -> Depth {
        let free = self.core.next_level(context.term);
        Depth { free, next: free }
    }

    /// The type that is written, which is then well formed in `context`.
    pub fn resolve(&mut self, context: Context, written: Type<'s>) -> Result<Term> {
        self.resolve_at(self.depth(context), written)
    }

    pub fn annotation(&mut self, context: Context, binder: &Binder<'s>) -> Result<Option<Term>> {
        binder
            .annotation
            .map(|written| self.resolve(context, written))
            .transpose()
    }

    /// As `resolve`, for the body of a binder of `name`.
    pub fn resolve_body(
        &mut self,
        context: Context,
        name: Name<'s>,
        body: Type<'s>,
    ) -> Result<Term> {
        self.under(self.depth(context), name, body)
    }

    fn under(&mut self, depth: Depth, name: Name<'s>, body: Type<'s>) -> Result<Term> {
        let inside = Depth {
            next: Level(depth.next.0 + 1),
            ..depth
        };
        self.with_type(name, TypeMeaning::Variable(depth.next), |this| {
            this.resolve_at(inside, body)
        })
    }

    fn resolve_at(&mut self, depth: Depth, written: Type<'s>) -> Result<Term> {
        self.core.session.nested(|| match written.kind {
            TypeKind::Name(text) => match self.type_meaning(Name {
                text,
                span: written.span,
            })? {
                TypeMeaning::Alias(of_type) => Ok(of_type),
                TypeMeaning::Variable(level) if level < depth.free => {
                    self.core.variable(Tm::TVar, level)
                }
                TypeMeaning::Variable(level) => {
                    let index = self.core.int((depth.next.0 - level.0 - 1).into())?;
                    self.core.make(Tm::TBound(index))
                }
            },
            TypeKind::Top => Ok(self.core.top),
            TypeKind::Bot => Ok(self.core.bot),
            TypeKind::Arrow(parameter, result) => {
                let arrow = Tm::Arrow(
                    self.resolve_at(depth, parameter)?,
                    self.resolve_at(depth, result)?,
                );
                self.core.make(arrow)
            }
            TypeKind::Object(written) => {
                let mut members = Vec::with_capacity(written.len());
                for member in written {
                    let (label, of_type) = (
                        self.core.text(member.label.text)?,
                        self.resolve_at(depth, member.of_type)?,
                    );
                    members.push(Member {
                        label,
                        variance: member.variance,
                        of_type,
                    });
                }
                self.core.object_type(&members)
            }
            TypeKind::Mu(name, body) => self.recursive(depth, name, body),
            TypeKind::Quantified(quantifier, binder, body) => {
                let bound = binder
                    .annotation
                    .map_or(Ok(self.core.top), |bound| self.resolve_at(depth, bound))?;
                let (body, hint) = (
                    self.under(depth, binder.name, body)?,
                    self.type_hint(binder.name)?,
                );
                self.core.quantified(quantifier, bound, body, hint)
            }
        })
    }

    fn recursive(&mut self, depth: Depth, name: Name<'s>, written: Type<'s>) -> Result<Term> {
        let (body, hint) = (self.under(depth, name, written)?, self.type_hint(name)?);
        let offence = match self.core.view(body) {
            Tm::TVar(_) | Tm::TBound(_) => "this is a type variable",
            Tm::Mu(_) => "this is itself a recursive type",
            _ => return self.core.make_named(Tm::Mu(body), hint),
        };
        Err(Diagnostic::type_error(
            written.span,
            "the body of this recursive type is not contractive",
        )
        .label(offence)
        .note("the body of `mu` is an object, procedure, quantified or base type, `Top` or `Bot`"))
    }

    pub fn type_hint(&mut self, name: Name) -> Result<Option<Term>> {
        self.core
            .hint(if name.text == "_" { "X" } else { name.text })
    }

    /// The type variables that the current item has bound, outermost first.
    pub fn local_type_names(&self) -> Vec<(Level, &'s str)> {
        let first = self.core.next_level(self.file.term);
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
        self.core
            .show_named(context.term, &self.local_type_names(), types)
    }
}

impl Core<'_> {
    /// Shows terms together, so that different things never look alike. Equal contexts are one context, so
    /// only `names` knows what the user calls its local variables.
    pub fn show_named<const N: usize>(
        &self,
        context: Term,
        names: &[(Level, &str)],
        terms: [Term; N],
    ) -> [String; N] {
        let mut printer = self.printer(self.session.settings.max_print);
        for &(level, name) in names
            .iter()
            .take_while(|name| name.0 < self.next_level(context))
        {
            printer.name_variable(context, level.0, name);
        }
        terms.map(|term| ascii(&printer.term(term, Some(context))))
    }

    /// Shows a term whose variables the file declares.
    pub fn show(&self, context: Term, term: Term) -> String {
        let [text] = self.show_named(context, &[], [term]);
        text
    }

    /// As `show`, but a term that has a name is spelled out.
    pub fn spell(&self, context: Term, term: Term) -> String {
        let mut printer = self.printer(self.session.settings.max_print);
        let printed = printer.term(term, Some(context));
        let definition = printer
            .definition()
            .filter(|(name, _)| *name == printed.text);
        ascii(&definition.map_or(printed, |(_, body)| body))
    }
}
