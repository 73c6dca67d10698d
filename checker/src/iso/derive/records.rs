//! Records. Their fields form a balanced tree in the order of their labels, so recursion here is shallow.

use kernel::trusted::{Term, Theorem};

use super::{Context, Deriver, Typed};
use crate::iso::core::{Rule, Tm};
use crate::shared::Result;

impl<'s> Deriver<'s> {
    /// Combines the leaves into a balanced tree, if there are any.
    fn balanced<L: Copy, T>(
        &mut self,
        leaves: &[L],
        leaf: &impl Fn(&mut Self, L) -> Result<T>,
        both: &impl Fn(&mut Self, T, T) -> Result<T>,
    ) -> Result<Option<T>> {
        if let [] | [_] = leaves {
            return leaves.first().map(|&only| leaf(self, only)).transpose();
        }
        let (earlier, later) = leaves.split_at(leaves.len() / 2);
        let earlier = attempt!(self.balanced(earlier, leaf, both));
        let later = attempt!(self.balanced(later, leaf, both));
        both(self, earlier, later).map(Some)
    }

    /// From each label and its content, in the order of the labels.
    pub fn make_fields(
        &mut self,
        fields: &[(Term, Term)],
        form: fn(Term, Term) -> Tm,
    ) -> Result<Term> {
        let one = |this: &mut Self, (label, content)| this.theory.make(form(label, content));
        let tree = self.balanced(fields, &one, &|this, earlier, later| {
            this.theory.make(Tm::Both(earlier, later))
        })?;
        tree.map_or_else(|| self.theory.make(Tm::NoFields), Ok)
    }

    pub(super) fn make_record_type(&mut self, fields: &[(Term, Term)]) -> Result<Term> {
        self.make_fields(fields, Tm::Declares)
            .and_then(|fields| self.theory.make(Tm::RecordType(fields)))
    }

    /// Derives that a field with this label is among the fields.
    pub(super) fn among(&mut self, fields: Term, label: Term) -> Result<Option<Theorem>> {
        let (rule, inside, beside) = match self.theory.view(fields) {
            Tm::Both(earlier, later) if self.theory.precedes(label, later) => {
                (Rule::InLeft, earlier, later)
            }
            Tm::Both(earlier, later) => (Rule::InRight, later, earlier),
            _ => {
                return self
                    .theory
                    .field(fields, label)
                    .map(|_| self.by(Rule::InHere, &[], &[fields]))
                    .transpose();
            }
        };
        let among = attempt!(self.among(inside, label));
        self.by(rule, &[among], &[beside]).map(Some)
    }

    pub(super) fn ascending(&mut self, fields: Term) -> Result<Theorem> {
        if let Some(&theorem) = self.memory.ascending.get(&fields) {
            return Ok(theorem);
        }
        let theorem = match self.theory.view(fields) {
            Tm::Both(earlier, later) => {
                let halves = [self.ascending(earlier)?, self.ascending(later)?];
                self.by(Rule::AscBoth, &halves, &[])
            }
            Tm::Declares(label, of_type) => self.by(Rule::AscOne, &[], &[label, of_type]),
            Tm::Defines(label, value) => self.by(Rule::AscDef, &[], &[label, value]),
            _ => {
                let any = self.theory.proof.text("l")?;
                self.by(Rule::AscNone, &[], &[any])
            }
        }?;
        self.memory.ascending.insert(fields, theorem);
        Ok(theorem)
    }

    fn covers(&mut self, context: Context, ours: Term, theirs: Term) -> Result<Option<Theorem>> {
        let theorem = match self.theory.view(theirs) {
            Tm::Both(earlier, later) => {
                let earlier = attempt!(self.covers(context, ours, earlier));
                let later = attempt!(self.covers(context, ours, later));
                self.by(Rule::CovBoth, &[earlier, later], &[])
            }
            Tm::Declares(label, above) => {
                let Some(below) = self.theory.field(ours, label) else {
                    return Ok(None);
                };
                let types = attempt!(self.relate_types(context, [below, above]));
                let among = attempt!(self.among(ours, label));
                self.by(Rule::CovOne, &[among, types.theorem], &[])
            }
            _ => self.by(Rule::CovNone, &[context.well_formed], &[ours]),
        };
        theorem.map(Some)
    }

    pub(super) fn relate_records(
        &mut self,
        context: Context,
        types: [Term; 2],
        [ours, theirs]: [Term; 2],
    ) -> Result<Option<Typed>> {
        let covers = attempt!(self.covers(context, ours, theirs));
        if ours == theirs {
            let ascending = self.ascending(ours)?;
            return self
                .typed(Rule::TRecordType, &[ascending, covers], &[], None)
                .map(Some);
        }
        let lower = attempt!(self.relate_types(context, [types[0]; 2]));
        let upper = attempt!(self.relate_types(context, [types[1]; 2]));
        self.typed(
            Rule::SRecordType,
            &[lower.theorem, upper.theorem, covers],
            &[],
            None,
        )
        .map(Some)
    }

    /// From each label and its type, in the order of the labels.
    pub fn record_type(&mut self, context: Context, fields: &[(Term, Typed)]) -> Result<Typed> {
        for &(_, typed) in fields {
            self.memory.related.insert(
                ([context.term, typed.term, typed.term], Some(self.star)),
                Some(typed),
            );
        }
        let fields: Vec<_> = fields
            .iter()
            .map(|&(label, typed)| (label, typed.term))
            .collect();
        let record_type = self.make_record_type(&fields)?;
        self.derive_type(context, record_type)
    }

    /// From each label and its value, in the order of the labels.
    pub fn record(&mut self, context: Context, fields: &[(Term, Typed)]) -> Result<Typed> {
        let one = |this: &mut Self, (label, value): (Term, Typed)| {
            this.by(Rule::FillOne, &[value.theorem], &[label])
        };
        let fills = self.balanced(fields, &one, &|this, a, b| {
            this.by(Rule::FillBoth, &[a, b], &[])
        })?;
        let fills =
            fills.map_or_else(|| self.by(Rule::FillNone, &[context.well_formed], &[]), Ok)?;
        let ascending = self.ascending(self.theory.argument(fills, 2))?;
        self.typed(Rule::TRecord, &[ascending, fills], &[], None)
    }

    pub(super) fn type_record(
        &mut self,
        context: Context,
        fields: Term,
        expected: Option<Term>,
    ) -> Result<Option<Typed>> {
        let mut typed = Vec::new();
        for (label, value) in self.theory.fields(fields) {
            typed.push((
                label,
                attempt!(self.relate(
                    context,
                    [value; 2],
                    self.theory.expected_field(expected, label)
                )),
            ));
        }
        self.record(context, &typed).map(Some)
    }

    /// None unless the type is a record type with this label.
    pub fn select(&mut self, record: Typed, label: Term) -> Result<Option<Typed>> {
        let Tm::RecordType(fields) = self.theory.view(record.of_type) else {
            return Ok(None);
        };
        let among = attempt!(self.among(fields, label));
        self.typed(Rule::TSelect, &[record.theorem, among], &[], None)
            .map(Some)
    }
}
