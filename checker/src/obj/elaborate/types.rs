//! From written types to core types.

use kernel::trusted::Term;

use super::Elaborator;
use super::names::TypeMeaning;
use crate::obj::core::{Level, Member, Quantifier, Tm, Variance};
use crate::obj::derive::Context;
use crate::obj::syntax::{self, Binder, Type, TypeKind};
use crate::shared::{Diagnostic, Name, Result};

/// Where a type is being read: its context ends at `free`, and the binders around it at `next`.
#[derive(Clone, Copy)]
struct Depth {
    free: Level,
    next: Level,
}

impl<'s> Elaborator<'s> {
    fn depth(&self, context: Context) -> Depth {
        let free = self.deriver.theory.next_level(context.term);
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
        self.deriver.session.nested(|| match written.kind {
            TypeKind::Name(text) => match self.type_meaning(Name {
                text,
                span: written.span,
            })? {
                TypeMeaning::Alias(of_type) => Ok(of_type),
                TypeMeaning::Variable(level) if level < depth.free => {
                    self.deriver.theory.variable(Tm::TVar, level)
                }
                TypeMeaning::Variable(level) => {
                    let index = self
                        .deriver
                        .theory
                        .proof
                        .int((depth.next.0 - level.0 - 1).into())?;
                    self.deriver.theory.make(Tm::TBound(index))
                }
            },
            TypeKind::Top => Ok(self.deriver.top),
            TypeKind::Bot => Ok(self.deriver.bot),
            TypeKind::Arrow(parameter, result) => {
                let arrow = Tm::Arrow(
                    self.resolve_at(depth, parameter)?,
                    self.resolve_at(depth, result)?,
                );
                self.deriver.theory.make(arrow)
            }
            TypeKind::Object(written) => {
                let mut members = Vec::with_capacity(written.len());
                for member in written {
                    let (label, of_type) = (
                        self.deriver.theory.proof.text(member.label.text)?,
                        self.resolve_at(depth, member.of_type)?,
                    );
                    members.push(Member {
                        label,
                        variance: variance(member.variance),
                        of_type,
                    });
                }
                self.deriver.theory.object_type(&members)
            }
            TypeKind::Mu(name, body) => self.recursive(depth, name, body),
            TypeKind::Quantified(written, binder, body) => {
                let bound = binder
                    .annotation
                    .map_or(Ok(self.deriver.top), |bound| self.resolve_at(depth, bound))?;
                let (body, hint) = (
                    self.under(depth, binder.name, body)?,
                    self.type_hint(binder.name)?,
                );
                self.deriver
                    .theory
                    .quantified(quantifier(written), bound, body, hint)
            }
        })
    }

    fn recursive(&mut self, depth: Depth, name: Name<'s>, written: Type<'s>) -> Result<Term> {
        let (body, hint) = (self.under(depth, name, written)?, self.type_hint(name)?);
        let offence = match self.deriver.theory.view(body) {
            Tm::TVar(_) | Tm::TBound(_) => "this is a type variable",
            Tm::Mu(_) => "this is itself a recursive type",
            _ => return self.deriver.theory.make_named(Tm::Mu(body), hint),
        };
        Err(Diagnostic::type_error(
            written.span,
            "the body of this recursive type is not contractive",
        )
        .label(offence)
        .note("the body of `mu` is an object, procedure, quantified or base type, `Top` or `Bot`"))
    }
}

fn variance(written: syntax::Variance) -> Variance {
    match written {
        syntax::Variance::Invariant => Variance::Invariant,
        syntax::Variance::Covariant => Variance::Covariant,
        syntax::Variance::Contravariant => Variance::Contravariant,
    }
}

fn quantifier(written: syntax::Quantifier) -> Quantifier {
    match written {
        syntax::Quantifier::Universal => Quantifier::Universal,
        syntax::Quantifier::Existential => Quantifier::Existential,
    }
}
