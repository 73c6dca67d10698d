//! Checks and claims the items of a file.

use certs::Proof;
use kernel::trusted::{Term, Theorem};

use super::{Elaborator, Meaning};
use crate::iso::core::{Rule, Variant};
use crate::iso::derive::{Binding, Deriver, Typed};
use crate::iso::syntax::{Binder, Expr, Item};
use crate::shared::{Diagnostic, Name, Result, Session, Span};

pub struct Items<'s> {
    pub elaborator: Elaborator<'s>,
    /// The `file` judgment about the items so far.
    pub so_far: Theorem,
    /// The erasure, term and name of each definition, where runs show erased terms.
    erased: Vec<(Term, Term, &'s str)>,
    pub lists_types: bool,
}

impl<'s> Items<'s> {
    pub fn new(session: &'s Session, variant: Variant, proof: Proof) -> Result<Self> {
        let mut deriver = Deriver::new(session, variant, proof)?;
        let (context, so_far) = deriver.empty_file()?;
        Ok(Self {
            elaborator: Elaborator::new(deriver, context)?,
            so_far,
            erased: Vec::new(),
            lists_types: session.settings.list_types,
        })
    }

    /// Elaborates the term of a definition, an assertion or an expression, without recording anything.
    pub fn elaborate(&mut self, item: &Item) -> Result<Option<Typed>> {
        let (context, elaborator) = (self.elaborator.file_context, &mut self.elaborator);
        elaborator.stand_ins.start_item();
        match *item {
            Item::Define(binder, value) => elaborator.annotated(context, value, binder.annotation),
            Item::Assert(expr, of_type) => elaborator.annotated(context, expr, Some(of_type)),
            Item::AssertBelow(lower, upper, of_type) => self.below([lower, upper], of_type),
            Item::Expression(expr) => elaborator.infer(context, expr),
            Item::Data(_) | Item::Assume(_) | Item::StandIn(_) => return Ok(None),
        }
        .map(Some)
        .map_err(|error| self.elaborator.stand_ins.excuse(error))
    }

    /// Claims an item, and brings its names into scope. `typed` is what `elaborate` gave for it.
    pub fn record(&mut self, item: &Item, start: Span, typed: Option<Typed>) -> Result<()> {
        self.record_by_kind(item, start, typed)
            .map_err(|error| self.elaborator.stand_ins.excuse(error))
    }

    fn record_by_kind(&mut self, item: &Item, start: Span, typed: Option<Typed>) -> Result<()> {
        let (source, context) = (
            &self.elaborator.deriver.session.source,
            self.elaborator.file_context,
        );
        match (item, typed) {
            (Item::Define(binder, _), Some(typed)) => self.define(binder.name, typed),
            (Item::AssertBelow(..), Some(typed)) => {
                let name = source.claim_name(start);
                self.add(&name, typed)?;
                Ok(self
                    .elaborator
                    .deriver
                    .theory
                    .proof
                    .claim(&name, typed.theorem)
                    .map(drop)?)
            }
            (Item::Expression(_), Some(typed)) if self.elaborator.deriver.session.settings.run => {
                self.add_expression(&source.claim_name(start), typed)
            }
            (_, Some(typed)) => self.claim(&source.claim_name(start), typed),
            (Item::Assume(binder), None) => self.assume(binder),
            (Item::StandIn(binder), None) => {
                self.assume(binder)?;
                let Elaborator {
                    deriver,
                    stand_ins,
                    file_context,
                    ..
                } = &mut self.elaborator;
                stand_ins.add(deriver.length(context)..deriver.length(*file_context));
                Ok(())
            }
            (Item::Data(data), None) => {
                for (name, value) in self.elaborator.declare_data(context, data)? {
                    match value {
                        Some(typed) => self.define(name, typed)?,
                        None => {
                            let Elaborator { deriver, names, .. } = &mut self.elaborator;
                            let name = deriver.session.keep(name.text);
                            names.scope.push(name, Meaning::DependentField);
                        }
                    }
                }
                Ok(())
            }
            (_, None) => Err(Diagnostic::internal("an item was not elaborated")),
        }
    }

    fn below(&mut self, [lower, upper]: [Expr; 2], of_type: Option<Expr>) -> Result<Typed> {
        let (context, elaborator) = (self.elaborator.file_context, &mut self.elaborator);
        let below = elaborator.annotated(context, lower, of_type)?;
        let expected =
            (of_type.is_some() || elaborator.needs_its_type(upper)).then_some(below.of_type);
        let terms = [
            below.term,
            elaborator.elaborate(context, upper, expected)?.term,
        ];
        let related = elaborator
            .deriver
            .below(below, terms[1])
            .map_err(|error| error.or_at(lower.span.to(upper.span)))?;
        related.ok_or_else(|| {
            let [below, above] = elaborator.show(terms);
            let error = Diagnostic::type_error(lower.span.to(upper.span), "this is not a subtype")
                .label(format!("`{below}` is not a subtype of `{above}`"));
            elaborator.with_clash(error, context, terms)
        })
    }

    fn define(&mut self, name: Name, typed: Typed) -> Result<()> {
        self.claim(name.text, typed)?;
        self.elaborator.note_type(name.span, typed.of_type);
        self.elaborator.define(name.text, typed);
        if self.elaborator.deriver.theory.is_atom(typed.term) || name.text == "_" {
            return Ok(());
        }
        let deriver = &mut self.elaborator.deriver;
        deriver.define(typed)?;
        deriver.theory.proof.abbreviate(typed.term, name.text)?;
        if deriver.variant == Variant::Full && deriver.session.settings.run {
            let name = deriver.session.keep(name.text);
            self.erased
                .push((deriver.erase(typed.term)?, typed.term, name));
        }
        Ok(())
    }

    /// Claims the whole file.
    pub fn finish(&mut self) -> Result<()> {
        let Elaborator { deriver, names, .. } = &mut self.elaborator;
        // Without its casts, a constructor may be one of another type too, and then has no name.
        self.erased.sort_by_key(|&(erased, ..)| erased);
        for alike in self.erased.chunk_by(|a, b| a.0 == b.0) {
            let (erased, term, name) = alike[0];
            if alike.iter().all(|other| other.1 == term) {
                deriver.theory.proof.abbreviate(erased, name)?;
                if names.definitions.get(erased).is_none() {
                    names.unerased.insert(erased, term);
                }
            }
        }
        Ok(deriver.theory.proof.claim_file(self.so_far)?)
    }

    fn assume(&mut self, binder: &Binder) -> Result<()> {
        let (context, name) = (self.elaborator.file_context, binder.name);
        let binding = self.elaborator.bind(context, binder, None)?;
        let bound = binding
            .bound
            .map(|bound| self.elaborator.deriver.theory.argument(bound, 1));
        self.list(
            name.text,
            bound.filter(|_| binder.bound.is_some()),
            binding.domain.term,
        );
        if self.elaborator.is_trait(binding.domain.term) {
            let bindings = self
                .elaborator
                .introduce_object(context, name, binding.domain.term)?;
            return bindings
                .into_iter()
                .try_for_each(|binding| self.extend(binding));
        }
        self.elaborator.name_variable(name, binding);
        self.extend(binding)
    }

    fn extend(&mut self, binding: Binding) -> Result<()> {
        let Elaborator {
            deriver,
            file_context,
            names,
            ..
        } = &mut self.elaborator;
        let name = names.variables[deriver.length(binding.outer) as usize].text;
        deriver.theory.proof.rename(binding.inner.term, name)?;
        let formed = if deriver.variant.is_unified() {
            binding.inner.well_formed
        } else {
            binding.domain.theorem
        };
        (*file_context, self.so_far) = (
            binding.inner,
            deriver.by(Rule::FAssume, &[self.so_far, formed], &[])?,
        );
        Ok(())
    }

    fn claim(&mut self, name: &str, typed: Typed) -> Result<()> {
        self.add(name, typed)
            .and_then(|()| self.elaborator.deriver.claim_typing(name, typed))
    }

    /// Adds an item to the `file` judgment and to the listing.
    fn add(&mut self, name: &str, typed: Typed) -> Result<()> {
        self.list(name, None, typed.of_type);
        self.so_far =
            self.elaborator
                .deriver
                .by(Rule::FTyped, &[self.so_far, typed.theorem], &[])?;
        Ok(())
    }

    /// Adds and claims an expression that is to be run.
    fn add_expression(&mut self, name: &str, typed: Typed) -> Result<()> {
        self.list(name, None, typed.of_type);
        let deriver = &mut self.elaborator.deriver;
        let typing = deriver.typing(typed)?;
        self.so_far = deriver.by(Rule::FExpression, &[self.so_far, typing], &[])?;
        deriver.claim_typing(name, typed)
    }

    fn list(&self, name: &str, bound: Option<Term>, of_type: Term) {
        if self.lists_types {
            let show = |term| self.elaborator.show([term]).concat();
            let bound = bound
                .map(|bound| format!(" <: {}", show(bound)))
                .unwrap_or_default();
            self.elaborator
                .deriver
                .session
                .list(&format!("{name}{bound} : {}", show(of_type)));
        }
    }
}
