//! Names for types, with or without parameters.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::Checker;
use crate::dot::core::{Context, Tm};
use crate::dot::syntax::{Generic, Type};
use crate::shared::{Diagnostic, Name, Result};

impl<'t> Checker<'t, '_> {
    pub fn abbreviate(&mut self, name: &str, of_type: Term) -> Result<()> {
        let name = self.core.session.keep(name);
        self.names.types.push(name, of_type);
        let is_atom = matches!(
            self.core.theory.view(of_type),
            Tm::Top | Tm::Bot | Tm::Int | Tm::Bool | Tm::Sel(..)
        );
        if !is_atom && name != "_" && self.holes_of(name).is_empty() {
            let known = self.names.abbreviations.entry(of_type).or_insert(name);
            if self.names.types.get(known) != Some(&of_type) {
                *known = name;
            }
            self.core.theory.proof.abbreviate(of_type, name)?;
        }
        Ok(())
    }

    /// Runs `inside` with a local abbreviation in scope.
    pub(super) fn with_abbreviation<T>(
        &mut self,
        context: Context,
        name: Name<'t>,
        written: Type<'t>,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (of_type, depth) = (self.of_type(context, written)?, self.names.types.depth());
        let name = self.core.session.keep(name.text);
        self.names.types.push(name, of_type);
        let result = inside(self);
        self.names.types.truncate(depth);
        result
    }

    /// The holes that stand for the parameters of the abbreviation with this name.
    fn holes_of(&self, name: &str) -> &[Term] {
        if self.holes.is_empty() {
            return &[];
        }
        let declared = self.names.types.declaration(name);
        let place = declared.and_then(|declared| self.core.session.source.span_of(declared));
        place
            .and_then(|place| self.holes.get(&place))
            .map_or(&[], Vec::as_slice)
    }

    /// The body, with a hole for each parameter.
    pub(super) fn generic(&mut self, context: Context, generic: &Generic<'t>) -> Result<Term> {
        let mut holes = Vec::new();
        for _ in generic.parameters {
            let placeholder = self.placeholders.fresh(self.core)?;
            holes.push(
                self.core
                    .theory
                    .make(Tm::Sel(placeholder, self.type_argument))?,
            );
        }
        let depth = self.names.types.depth();
        for (parameter, &hole) in generic.parameters.iter().zip(&holes) {
            let name = self.core.session.keep(parameter.text);
            self.names.types.push(name, hole);
        }
        let body = self.of_type(context, generic.body);
        self.names.types.truncate(depth);
        self.holes.insert(generic.name.span, holes);
        body
    }

    /// `X`, or `X[S, T]`.
    pub(super) fn named_type(
        &mut self,
        context: Context,
        name: Name<'t>,
        arguments: &[Type<'t>],
    ) -> Result<Term> {
        let body = match self.names.types.look_up(self.core.session, name)? {
            Some(&body) => {
                // A member takes no type arguments, so it cannot be meant where there are some.
                if arguments.is_empty() {
                    self.warn_if_member_is_hidden(name, false);
                }
                body
            }
            None => self.own_type_member(name)?,
        };
        let holes = self.holes_of(name.text).to_vec();
        if holes.len() != arguments.len() {
            return Err(wrong_arity(name, holes.len(), arguments.len()));
        } else if holes.is_empty() {
            return Ok(body);
        }
        let mut fillings = HashMap::new();
        for (hole, argument) in holes.into_iter().zip(arguments) {
            fillings.insert(hole, self.of_type(context, argument)?);
        }
        self.core.fill(body, &mut fillings)
    }
}

fn wrong_arity(Name { text, span }: Name, wanted: usize, given: usize) -> Diagnostic {
    if wanted == 0 {
        return Diagnostic::type_error(span, format!("`{text}` takes no type arguments"))
            .note("a type has no parameters in DOT, but it can have type members")
            .help(format!("refine one, as in `{text} {{ type Elem = Int }}`"))
            .help(format!(
                "or give the abbreviation parameters: `type {text}[X] = …`"
            ));
    }
    let plural = if wanted == 1 { "" } else { "s" };
    Diagnostic::type_error(
        span,
        format!("`{text}` takes {wanted} type argument{plural}, and is given {given}"),
    )
}
