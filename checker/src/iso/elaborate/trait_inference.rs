//! The trait of an `obj` that states none, where none is expected.

use hashbrown::HashSet;
use kernel::trusted::Term;

use super::{Elaborator, Meaning};
use crate::iso::core::Tm;
use crate::iso::derive::{Context, Typed};
use crate::iso::syntax::Members;
use crate::shared::{Diagnostic, Result};

impl<'s> Elaborator<'s> {
    /// The trait in scope that has just these values. The label of the type member does not count, since
    /// the translation forgets it, and both passes must find the same.
    pub(super) fn trait_in_scope(&self, members: &Members) -> Result<Option<Term>> {
        let theory = &self.deriver.theory;
        let labels: HashSet<&str> = members.values.iter().map(|field| field.0.text).collect();
        let fits = |term| {
            let fields = theory.value_fields(theory.members_of(term));
            fields.len() == labels.len()
                && fields
                    .iter()
                    .all(|field| labels.contains(theory.text_of(field.0)))
        };
        let mut traits =
            self.names
                .scope
                .iter()
                .filter_map(|(name, _)| match self.names.scope.get(name)? {
                    Meaning::Defined(typed) if self.is_trait(typed.term) && fits(typed.term) => {
                        Some((name, typed.term))
                    }
                    _ => None,
                });
        let Some((name, sum)) = traits.next() else {
            return Ok(None);
        };
        match traits.find(|other| other.1 != sum) {
            None => Ok(Some(sum)),
            Some((other, _)) => Err(Diagnostic::ill_typed(
                "the trait of this object is not known here",
            )
            .label(format!("both `{other}` and `{name}` have these members"))
            .help("write `obj { … } as T`")),
        }
    }

    /// An object at the trait that gives each value its own type, and so hides nothing.
    pub(super) fn object_of_its_own_trait(
        &mut self,
        context: Context,
        members: &Members,
    ) -> Result<Typed> {
        let (name, actual) = members.type_member;
        let first = self.infer(context, actual)?;
        self.expect_no_trait(actual, first.term)?;
        self.define(name.text, first);
        let fields = self.fields(members.values, |this, _, (_, value)| {
            this.infer(context, value)
        })?;
        let fields = self.labelled(fields, name, context)?;
        let (second, hint) = (
            self.deriver.record(context, &fields)?,
            self.hint(name.text)?,
        );
        let sum = self
            .deriver
            .theory
            .make_named(Tm::Sigma(first.of_type, second.of_type), hint)?;
        let object = self.deriver.pair(context, sum, first, second)?;
        object.ok_or_else(|| {
            self.not_a_value(
                context,
                actual,
                first.term,
                "the other types may depend on a type member",
            )
        })
    }
}
