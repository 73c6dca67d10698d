//! Records and projection.

use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use super::mismatch::Shape;
use crate::fsub::core::{Core, unexpected};
use crate::fsub::syntax::ast::{Expr, Kind};
use crate::fsub::theory::{Rule, Tm};
use crate::shared::{Diagnostic, Name, Result, Span, nearest, sort_by_label};

/// The rules evaluate fields in the order of their labels, and a program means the order of its text.
pub struct FieldOrder {
    /// The positions of the fields, in the order of their labels.
    pub sorted: Vec<usize>,
    /// The positions, in increasing order, of those that `let` must evaluate beforehand.
    pub early: Vec<usize>,
}

impl FieldOrder {
    pub fn of(fields: &[(Name, Expr)]) -> Result<Self> {
        let mut sorted: Vec<usize> = (0..fields.len()).collect();
        sort_by_label(&mut sorted, |&position| fields[position].0)?;
        let computes = |&position: &usize| {
            use Kind::*;
            !matches!(
                fields[position].1.kind,
                Name(_) | Literal(_) | Lambda(..) | TypeLambda(..) | TypeValue(_)
            )
        };
        let is_in_order = sorted.iter().copied().filter(computes).is_sorted();
        let early = (0..fields.len()).filter(|position| !is_in_order && computes(position)).collect();
        Ok(Self { sorted, early })
    }
}

impl Core<'_> {
    pub fn find_field(&mut self, fields: Term, label: Term) -> Result<Option<(usize, Theorem)>> {
        self.find_label(fields, label, [Rule::FieldsAll, Rule::FieldsRest])
    }
}

impl Elaborator<'_> {
    pub(super) fn record(
        &mut self,
        outer: Term,
        fields: &[(Name, Expr)],
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let (FieldOrder { sorted, early }, first_level) = (FieldOrder::of(fields)?, self.core.length(outer));
        let field = |this: &mut Self, context, position: usize| {
            let (label, mut wanted) = (this.core.text(fields[position].0.text)?, None);
            if let Some(Tm::RecordType(list)) = expected.map(|expected| this.core.view(expected))
                && let Some((_, suffix)) = this.core.find_field(list, label)?
            {
                wanted = Some(this.core.child(this.core.argument(suffix, 1), 1));
            }
            this.check(context, fields[position].1, wanted)
        };
        let (mut context, mut bound) = (outer, Vec::new());
        for &position in &early {
            let (value, hint) = (field(self, context, position)?, self.core.text(fields[position].0.text)?);
            context = self.core.extend(context, Tm::Has(self.core.type_of(value)), Some(hint))?;
            bound.push((value, hint));
        }
        let mut typings = Vec::with_capacity(fields.len());
        for position in 0..fields.len() {
            typings.push(match early.binary_search(&position) {
                Ok(offset) => self.core.variable(context, first_level + offset as u32)?,
                Err(_) => field(self, context, position)?,
            });
        }
        let mut record = None;
        for &position in sorted.iter().rev() {
            let label = self.core.text(fields[position].0.text)?;
            record = Some(match record {
                None => self.core.by(Rule::TLastField, &[typings[position]], &[label])?,
                Some(rest) => self.core.by(Rule::TField, &[typings[position], rest], &[label])?,
            });
        }
        let record = record.map_or_else(|| self.core.by(Rule::TNoFields, &[], &[context]), Ok)?;
        let bind = |body, (value, hint)| self.core.by_named(Rule::TLet, &[value, body], &[], Some(hint));
        bound.into_iter().rev().try_fold(record, bind)
    }

    pub(super) fn projection(&mut self, context: Term, record: Expr, label: Name) -> Result<Theorem> {
        let label = self.core.text(label.text)?;
        let record = self.infer_shape(context, record, Shape::Record(label))?;
        let fields = self.core.child(self.core.type_of(record), 0);
        let (_, suffix) = self.core.find_field(fields, label)?.ok_or_else(|| unexpected("the field"))?;
        self.core.by(Rule::TProject, &[record, suffix], &[])
    }

    pub(super) fn missing_field(
        &self,
        context: Term,
        span: Span,
        found: Term,
        fields: Term,
        label: Term,
    ) -> Diagnostic {
        let label = self.core.spelling(label);
        let near = nearest(label, self.core.labelled(fields).map(|field| self.core.spelling(field.0)));
        Diagnostic::type_error(span, format!("this has no field `{label}`"))
            .label(format!("its type is `{}`", self.show(context, found)))
            .maybe_help(near.map(|near| format!("did you mean `{near}`?")))
    }
}
