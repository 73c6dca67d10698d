//! From the types, names and literals of the surface syntax to terms of the rule set.

use kernel::trusted::Term;

use super::{Elaborator, Meaning};
use crate::fsub::core::{Bounds, Construct, Level, Tm};
use crate::fsub::syntax::ast::{self, Literal, Type, TypeBinder, TypeKind};
use crate::fsub::syntax::is_capitalised;
use crate::shared::{Diagnostic, Name, Result, Span, sort_by_label};

const PREDEFINED: [(&str, Tm); 6] = [
    ("Int", Tm::Int),
    ("Nat", Tm::Int),
    ("Bool", Tm::Bool),
    ("Unit", Tm::Unit),
    ("String", Tm::String),
    ("Float", Tm::Float),
];

impl<'s> Elaborator<'s> {
    pub fn resolve(&mut self, context: Term, of_type: Type) -> Result<Term> {
        self.core
            .session
            .nested(|| self.resolve_top(context, of_type))
            .map_err(|error| error.or_at(of_type.span))
    }

    fn resolve_top(&mut self, context: Term, of_type: Type) -> Result<Term> {
        let (dialect, span) = (self.core.dialect, of_type.span);
        let form = match of_type.kind {
            TypeKind::Name(text) => return self.type_name(Name { text, span }),
            TypeKind::Top => dialect
                .require(Construct::Subtyping, span)
                .map(|()| Tm::Top)?,
            TypeKind::Bot => dialect
                .require(Construct::LowerBounds, span)
                .map(|()| Tm::Bot)?,
            TypeKind::Function(None, domain, codomain) => {
                let (domain, codomain) = (
                    self.resolve(context, domain)?,
                    self.resolve(context, codomain)?,
                );
                return self.core.function(domain, codomain);
            }
            TypeKind::Function(Some(name), domain, codomain) => {
                dialect.require(Construct::FirstClassTypes, span)?;
                let domain = self.resolve(context, domain)?;
                let (codomain, hint) = self.resolve_body(context, name, domain, codomain)?;
                return self.core.theory.make_named(Tm::Pi(domain, codomain), hint);
            }
            TypeKind::All(binder, body) | TypeKind::Exists(binder, body) => {
                let head = self.quantifier_head(context, binder, span)?;
                let (body, hint) = self.resolve_body(context, binder.name, head, body)?;
                return match of_type.kind {
                    TypeKind::All(..) => self.core.theory.make_named(Tm::All(head, body), hint),
                    _ => self.core.package_type(head, body, hint),
                };
            }
            TypeKind::Record(fields) => {
                let mut sorted = fields.to_vec();
                sort_by_label(&mut sorted, |field| field.0)?;
                let resolve = |(label, field): (Name, Type)| {
                    Ok((
                        self.core.theory.proof.text(label.text)?,
                        self.resolve(context, field)?,
                    ))
                };
                let fields = sorted
                    .into_iter()
                    .map(resolve)
                    .collect::<Result<Vec<_>>>()?;
                return self.core.record_type(&fields);
            }
            TypeKind::Ref(content) => {
                dialect.require(Construct::Effects, span)?;
                Tm::Ref(self.resolve(context, content)?)
            }
            TypeKind::Exact(held) => {
                dialect.require(Construct::FirstClassTypes, span)?;
                self.resolve(context, held)
                    .map(|held| Tm::Type(held, held))?
            }
            TypeKind::Bounded(bounds) => {
                dialect.require(Construct::FirstClassTypes, span)?;
                let Bounds { lower, upper } = self.bounds(context, bounds)?;
                Tm::Type(
                    lower.unwrap_or(self.core.theory.make(Tm::Bot)?),
                    upper.unwrap_or(self.core.theory.make(Tm::Top)?),
                )
            }
            TypeKind::Select(name) => {
                dialect.require(Construct::FirstClassTypes, span)?;
                Tm::Select(self.selected(context, name)?)
            }
        };
        self.core.theory.make(form)
    }

    fn resolve_body(
        &mut self,
        context: Term,
        name: Name,
        head: Term,
        body: Type,
    ) -> Result<(Term, Option<Term>)> {
        let (name, entry) = (self.keep(name), self.core.binder_entry(head));
        let (body, hint) = self.under(context, name, entry, |this, inner| {
            this.resolve(inner, body)
        })?;
        let variable = self.core.binder_variable(self.core.length(context))?;
        Ok((self.core.theory.proof.close(body, variable)?, hint))
    }

    fn bounds(
        &mut self,
        context: Term,
        ast::Bounds { lower, upper }: ast::Bounds,
    ) -> Result<Bounds> {
        let mut resolve = |bound: Option<Type>, construct| {
            let resolve = |bound: Type| {
                self.core
                    .dialect
                    .require(construct, bound.span)
                    .and_then(|()| self.resolve(context, bound))
            };
            bound.map(resolve).transpose()
        };
        Ok(Bounds {
            lower: resolve(lower, Construct::LowerBounds)?,
            upper: resolve(upper, Construct::UpperBounds)?,
        })
    }

    pub fn quantifier_head(
        &mut self,
        context: Term,
        binder: &TypeBinder,
        whole: Span,
    ) -> Result<Term> {
        self.core
            .dialect
            .require(Construct::TypeAbstraction, whole)?;
        let bounds = self.bounds(context, binder.bounds)?;
        self.core.quantifier_head(bounds)
    }

    fn type_name(&mut self, name @ Name { text, span }: Name) -> Result<Term> {
        let dialect = self.core.dialect;
        match (
            self.names.scope.look_up(self.core.session, name)?,
            PREDEFINED.iter().find(|known| known.0 == text),
        ) {
            (Some(&Meaning::Abbreviation(of_type)), _) => Ok(of_type),
            (Some(&Meaning::TypeVariable(level)), _) => self.core.numbered(Tm::TVar, level),
            (Some(Meaning::Variable(_)), _) => Err(Diagnostic::type_error(
                span,
                format!("`{text}` is a term, not a type"),
            )
            .maybe_help(
                dialect
                    .is_dependent()
                    .then(|| format!("the type that it holds is `{text}.Type`")),
            )),
            (None, Some(&(_, form))) => self.core.theory.make(form),
            (None, None) if text == "Bot" => dialect
                .require(Construct::LowerBounds, span)
                .and_then(|()| self.core.theory.make(Tm::Bot)),
            (None, None) if is_capitalised(text) => self.base_type(name),
            (None, None) => Err(self.names.scope.unknown(name)),
        }
    }

    fn base_type(&mut self, Name { text, span }: Name) -> Result<Term> {
        let spelling = self.core.theory.proof.text(text)?;
        if !self.names.base_types.contains(text) {
            self.names.base_types.insert(text.to_owned());
            /// Keeps a file with many such names from taking quadratic time.
            const MOST_CANDIDATES: usize = 1000;
            let in_scope = self
                .names
                .scope
                .iter()
                .take(MOST_CANDIDATES)
                .map(|entry| entry.0);
            let known = in_scope
                .chain(PREDEFINED.map(|known| known.0))
                .filter(|known| is_capitalised(known));
            let warning = Diagnostic::warning(
                span,
                format!("`{text}` is not declared, and is assumed to be a base type"),
            );
            self.core
                .session
                .report(&warning.near_name(text, span, known));
        }
        self.core.theory.make(Tm::Base(spelling))
    }

    /// The `x` of `x.Type`. That it holds a type is no premise of any rule, but a selection on anything
    /// else is of no use, and the variable of a `fix` has no value to select from at run time.
    fn selected(&mut self, context: Term, name: Name) -> Result<Term> {
        let level = self.term_name(name)?;
        if !self.core.session.settings.unchecked
            && self.core.variable_bounds(context, level)?.upper.is_none()
        {
            let declared = self.show(
                context,
                self.core.child(self.core.lookup(context, level)?, 0),
            );
            return Err(Diagnostic::type_error(
                name.span,
                format!("`{}` holds no type", name.text),
            )
            .label(format!("expected `{{Type}}`, found `{declared}`")));
        }
        self.core.numbered(Tm::Var, level)
    }

    pub fn term_name(&self, name @ Name { text, span }: Name) -> Result<Level> {
        let dialect = self.core.dialect;
        let a_type = || {
            let argument = if dialect.is_dependent() {
                format!("{{Type = {text}}}")
            } else {
                format!("[{text}]")
            };
            Diagnostic::type_error(span, format!("`{text}` is a type, not a term"))
                .help(format!("as an argument, a type is written `{argument}`"))
        };
        match self.names.scope.look_up(self.core.session, name)? {
            Some(&Meaning::Variable(level)) => Ok(level),
            Some(_) => Err(a_type()),
            None if PREDEFINED.iter().any(|known| known.0 == text) => Err(a_type()),
            None if ["ref", "raise", "try"].contains(&text) => {
                Err(dialect.lacks(Construct::Effects, span))
            }
            None => Err(self.names.scope.unknown(name)),
        }
    }

    /// Whether the name is the predefined `mul`.
    pub fn is_multiplication(&self, name: &str) -> bool {
        name == "mul" && self.names.scope.get(name).is_none()
    }

    pub fn literal(&mut self, literal: Literal) -> Result<Term> {
        match literal {
            Literal::Scalar(scalar) => self.core.scalar(scalar),
            Literal::Unit => self.core.theory.make(Tm::UnitValue),
            Literal::Float(value) => self.core.decimal(value),
            Literal::String(text) => {
                let text = self.core.theory.proof.text(text)?;
                self.core.theory.make(Tm::Text(text))
            }
        }
    }
}
