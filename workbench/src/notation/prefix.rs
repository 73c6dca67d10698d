//! Shows a reading without any notation.

use kernel::trusted::{Signature, Terms};

use super::resolve::Meaning;
use crate::clause::{Clause, Pattern};

const PREFIX_FORM_WIDTH: usize = 300;

/// `name(a, b)` throughout, which has only one reading.
pub fn in_prefix_form(
    signature: &Signature,
    terms: &Terms,
    clause: &Clause,
    meaning: Meaning,
) -> String {
    let (mut text, mut pending) = (String::new(), vec![Ok(meaning)]);
    while let Some(next) = pending.pop() {
        let parts_at = |first: u32, count| clause.parts[first as usize..][..count].to_vec();
        let (name, parts) = match next {
            _ if text.len() > PREFIX_FORM_WIDTH => return text + " …",
            Err(word) => (String::from(word), None),
            Ok(Meaning::Judgment(judgment, first)) => {
                let parts = parts_at(first, signature.judgments[judgment].len());
                (signature.judgments.name(judgment).to_owned(), Some(parts))
            }
            Ok(Meaning::Term(Pattern::Apply { head, first, .. })) => {
                let parts = parts_at(first, signature.constructors[head].fields.len());
                (signature.constructors.name(head).to_owned(), Some(parts))
            }
            Ok(Meaning::Term(Pattern::Ground(term))) => {
                match (terms.as_int(term), terms.as_text(term)) {
                    (Some(number), _) => (number.to_string(), None),
                    (_, Some(label)) => (format!("{label:?}"), None),
                    _ => {
                        let parts = terms.children(term).iter().copied().map(Pattern::Ground);
                        (
                            signature.constructors.name(terms.head(term)).to_owned(),
                            Some(parts.collect()),
                        )
                    }
                }
            }
            Ok(Meaning::Term(Pattern::Variable(slot))) => {
                (format!("?{}", clause.variables[slot.0 as usize].name), None)
            }
            Ok(Meaning::Term(_)) => continue,
        };
        text.push_str(&name);
        if let Some(parts) = parts {
            text.push('(');
            pending.push(Err(")"));
            for (position, &part) in parts.iter().enumerate().rev() {
                pending.push(Ok(Meaning::Term(part)));
                pending.extend((position > 0).then_some(Err(", ")));
            }
        }
    }
    text
}
