//! The typing of records and projections, and the search for a label.

use kernel::trusted::{Term, Theorem};

use crate::fsub::core::{Core, Rule, unexpected};
use crate::shared::Result;

impl Core<'_> {
    /// The position of `label` in a sorted list, and the theorem that the list ends with the part from there.
    pub fn find_label(
        &mut self,
        list: Term,
        label: Term,
        rules: [Rule; 2],
    ) -> Result<Option<(usize, Theorem)>> {
        if !self.suffixes.contains_key(&list) {
            let mut suffixes = Vec::new();
            for _ in 0..self.labelled(list).count() {
                suffixes.push(match suffixes.last() {
                    None => self.theory.by(rules[0], &[], &[list])?,
                    Some(&longer) => self.theory.by(rules[1], &[longer], &[])?,
                });
            }
            self.suffixes.insert(list, suffixes);
        }
        let suffixes = &self.suffixes[&list];
        let first_label =
            |&suffix: &Theorem| self.spelling(self.child(self.theory.argument(suffix, 1), 0));
        let position = suffixes
            .binary_search_by_key(&self.spelling(label), first_label)
            .ok();
        Ok(position.map(|position| (position, suffixes[position])))
    }

    pub fn find_field(&mut self, fields: Term, label: Term) -> Result<Option<(usize, Theorem)>> {
        self.find_label(fields, label, [Rule::FieldsAll, Rule::FieldsRest])
    }

    /// The record of these typed fields, which are in the order of their labels.
    pub fn record(
        &mut self,
        context: Term,
        mut fields: impl DoubleEndedIterator<Item = (Term, Theorem)>,
    ) -> Result<Theorem> {
        let Some((label, last)) = fields.next_back() else {
            return self.theory.by(Rule::TNoFields, &[], &[context]);
        };
        let last = self.theory.by(Rule::TLastField, &[last], &[label])?;
        fields.try_rfold(last, |rest, (label, field)| {
            self.theory.by(Rule::TField, &[field, rest], &[label])
        })
    }

    pub fn project(&mut self, record: Theorem, label: Term) -> Result<Theorem> {
        let fields = self.child(self.type_of(record), 0);
        let (_, suffix) = self
            .find_field(fields, label)?
            .ok_or_else(|| unexpected("the field"))?;
        self.theory.by(Rule::TProject, &[record, suffix], &[])
    }
}
