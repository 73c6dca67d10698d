//! Views of records, whose fields form a balanced tree in the order of their labels, and of Sig's traits.

use kernel::trusted::Term;

use super::{Theory, Tm};

/// Starts the label of the extra field by which a trait records the label of its type member.
pub const TYPE_MEMBER: &str = "type ";

impl Theory {
    /// Each label, with its type or value.
    pub fn fields(&self, fields: Term) -> Vec<(Term, Term)> {
        let (mut pending, mut found) = (vec![fields], Vec::new());
        while let Some(fields) = pending.pop() {
            match self.view(fields) {
                Tm::Both(earlier, later) => pending.extend([later, earlier]),
                Tm::Declares(label, content) | Tm::Defines(label, content) => {
                    found.push((label, content))
                }
                _ => {}
            }
        }
        found
    }

    /// Whether the label is before all of these fields.
    pub fn precedes(&self, label: Term, mut fields: Term) -> bool {
        while let Tm::Both(earlier, _) = self.view(fields) {
            fields = earlier;
        }
        let first = self.proof.terms().children(fields).first();
        first.is_some_and(|&first| {
            self.proof.terms().as_text(label) < self.proof.terms().as_text(first)
        })
    }

    /// The type or value that the fields have for a label.
    pub fn field(&self, fields: Term, label: Term) -> Option<Term> {
        match self.view(fields) {
            Tm::Both(earlier, later) => self.field(
                if self.precedes(label, later) {
                    earlier
                } else {
                    later
                },
                label,
            ),
            Tm::Declares(its, content) | Tm::Defines(its, content) if its == label => Some(content),
            _ => None,
        }
    }

    /// The type that an expected record type has for a label.
    pub fn expected_field(&self, expected: Option<Term>, label: Term) -> Option<Term> {
        let Tm::RecordType(fields) = self.view(expected?) else {
            return None;
        };
        self.field(fields, label)
    }

    /// The fields of a trait's record.
    pub fn members_of(&self, sum: Term) -> Term {
        self.proof
            .terms()
            .children(self.proof.terms().children(sum)[1])[0]
    }

    /// The label of a trait's type member. It is only a hint, unless labels are kept.
    pub fn type_label(&self, sum: Term) -> &str {
        let terms = self.proof.terms();
        let labels = self.fields(self.members_of(sum)).into_iter();
        let mut kept =
            labels.filter_map(|(label, _)| terms.as_text(label)?.strip_prefix(TYPE_MEMBER));
        kept.next()
            .or_else(|| terms.as_text(terms.hint(sum)?))
            .unwrap_or("L")
    }

    /// Each label with its type or value, but for one that records a type member's label.
    pub fn value_fields(&self, fields: Term) -> Vec<(Term, Term)> {
        let mut fields = self.fields(fields);
        fields.retain(|&(label, _)| {
            self.proof
                .terms()
                .as_text(label)
                .is_some_and(|it| !it.starts_with(TYPE_MEMBER))
        });
        fields
    }
}
