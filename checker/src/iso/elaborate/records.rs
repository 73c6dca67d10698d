//! Records and their types.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::{TYPE_MEMBER, Tm};
use crate::iso::derive::{Context, Shape, Typed};
use crate::iso::syntax::{Expr, Field};
use crate::shared::{Diagnostic, Name, Result, sort_by_label};

/// No more labels than this are listed in a note.
const MOST_LISTED: usize = 12;

impl<'s> Elaborator<'s> {
    /// Elaborates the fields in the order in which they are written, and sorts them by their labels.
    pub(super) fn fields(
        &mut self,
        fields: &[Field],
        mut elaborate: impl FnMut(&mut Self, Term, Field) -> Result<Typed>,
    ) -> Result<Vec<(Term, Typed)>> {
        let mut elaborated = Vec::new();
        for &field in fields {
            let label = self.deriver.theory.proof.text(field.0.text)?;
            elaborated.push((field.0, label, elaborate(self, label, field)?));
        }
        sort_by_label(&mut elaborated, |field| field.0)?;
        Ok(elaborated
            .into_iter()
            .map(|(_, label, typed)| (label, typed))
            .collect())
    }

    pub(super) fn record_type(&mut self, context: Context, fields: &[Field]) -> Result<Typed> {
        let fields = self.fields(fields, |this, _, (name, of_type)| {
            let typed = this.as_type(context, of_type)?;
            this.note_declaration(name, typed.term);
            Ok(typed)
        })?;
        self.deriver.record_type(context, &fields)
    }

    pub(super) fn record(
        &mut self,
        context: Context,
        fields: &[Field],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let fields = self.fields(fields, |this, label, (name, value)| {
            let expected = this.deriver.theory.expected_field(expected, label);
            let typed = this.elaborate(context, value, expected)?;
            this.note_declaration(name, typed.of_type);
            Ok(typed)
        })?;
        self.deriver.record(context, &fields)
    }

    pub(super) fn select(&mut self, context: Context, record: Expr, label: Name) -> Result<Typed> {
        self.note_argument(record);
        let typed = self.inspect(context, record, Shape::Record)?;
        if self.is_trait(typed.of_type) {
            return self.member(context, record, typed, label);
        }
        let Tm::RecordType(fields) = self.deriver.theory.view(typed.of_type) else {
            return Err(self.wrong_shape(context, record, typed.of_type, Shape::Record));
        };
        let text = self.deriver.theory.proof.text(label.text)?;
        self.deriver
            .select(typed, text)?
            .ok_or_else(|| self.no_label(typed.of_type, fields, label, "field"))
    }

    /// `fields` are those of `of_type`, and `noun` is what it calls them.
    #[cold]
    pub(super) fn no_label(
        &self,
        of_type: Term,
        fields: Term,
        label: Name,
        noun: &str,
    ) -> Diagnostic {
        let labels = self
            .deriver
            .theory
            .fields(fields)
            .into_iter()
            .filter_map(|(label, _)| self.deriver.theory.proof.terms().as_text(label));
        let labels: Vec<&str> = labels
            .map(|label| label.trim_start_matches(TYPE_MEMBER))
            .collect();
        let [of_type] = self.show([of_type]);
        let error = Diagnostic::type_error(
            label.span,
            format!("`{of_type}` has no {noun} `{}`", label.text),
        )
        .near_name(label.text, label.span, labels.iter().copied());
        match labels.len() {
            1..=MOST_LISTED => error.note(format!("its {noun}s are: {}", labels.join(", "))),
            _ => error,
        }
    }
}
