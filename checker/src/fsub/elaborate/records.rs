//! Records and projection.

use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use super::mismatch::Shape;
use crate::fsub::core::{Core, Tm};
use crate::fsub::syntax::ast::{Expr, Kind};
use crate::shared::{Diagnostic, Name, Result, Span, sort_by_label};

/// The rules evaluate fields in the order of their labels, and a program means the order of its text.
pub struct FieldOrder {
    /// The positions of the fields, in the order of their labels.
    pub sorted: Vec<usize>,
    /// The positions, in increasing order, of those that are evaluated beforehand, as one `let`-bound tuple.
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
        let early = (0..fields.len())
            .filter(|position| !is_in_order && computes(position))
            .collect();
        Ok(Self { sorted, early })
    }

    /// The field's label in that tuple, if it is early. Leading zeros keep the labels in order.
    pub fn early_label(&self, core: &mut Core, position: usize) -> Result<Option<Term>> {
        let Ok(offset) = self.early.binary_search(&position) else {
            return Ok(None);
        };
        let width = self.early.len().ilog10() as usize + 1;
        Ok(Some(
            core.theory.proof.text(&format!("{:0width$}", offset + 1))?,
        ))
    }
}

impl Elaborator<'_> {
    pub(super) fn record(
        &mut self,
        outer: Term,
        fields: &[(Name, Expr)],
        expected: Option<Term>,
    ) -> Result<Theorem> {
        let order = FieldOrder::of(fields)?;
        let field = |this: &mut Self, context, position: usize| {
            let (label, mut wanted) = (this.core.theory.proof.text(fields[position].0.text)?, None);
            if let Some(Tm::RecordType(list)) =
                expected.map(|expected| this.core.theory.view(expected))
                && let Some((_, suffix)) = this.core.find_field(list, label)?
            {
                wanted = Some(this.core.child(this.core.theory.argument(suffix, 1), 1));
            }
            this.check(context, fields[position].1, wanted)
        };
        let sorted = |this: &mut Self, context| {
            let mut typings = Vec::with_capacity(fields.len());
            for (position, (label, _)) in fields.iter().enumerate() {
                let typing = match order.early_label(&mut this.core, position)? {
                    Some(early) => {
                        let tuple = this.core.variable(context, this.core.length(outer))?;
                        this.core.project(tuple, early)?
                    }
                    None => field(this, context, position)?,
                };
                typings.push((this.core.theory.proof.text(label.text)?, typing));
            }
            this.core.record(
                context,
                order.sorted.iter().map(|&position| typings[position]),
            )
        };
        if order.early.is_empty() {
            return sorted(self, outer);
        }
        let mut early = Vec::new();
        for &position in &order.early {
            early.extend(
                order
                    .early_label(&mut self.core, position)?
                    .zip(Some(field(self, outer, position)?)),
            );
        }
        let tuple = self.core.record(outer, early.into_iter())?;
        self.let_in("_", tuple, fields[0].1.span, sorted)
    }

    pub(super) fn projection(
        &mut self,
        context: Term,
        record: Expr,
        label: Name,
    ) -> Result<Theorem> {
        let (span, label) = (label.span, self.core.theory.proof.text(label.text)?);
        let record = self.infer_shape(context, record, Shape::Record(label, span))?;
        self.core.project(record, label)
    }

    pub(super) fn missing_field(
        &self,
        context: Term,
        span: Span,
        found: Term,
        fields: Term,
        (label, label_span): (Term, Span),
    ) -> Diagnostic {
        let label = self.core.spelling(label);
        let labels = self
            .core
            .labelled(fields)
            .map(|field| self.core.spelling(field.0));
        Diagnostic::type_error(span, format!("this has no field `{label}`"))
            .label(format!("its type is `{}`", self.show(context, found)))
            .near_name(label, label_span, labels)
    }
}
