//! Reads the names and patterns of a rule file.

use sexp::{Atom, Sexp};

use super::mistake::{Blame, Checked};
use crate::trusted::{Formula, Meta, Pattern, Signature, Table};

pub fn symbol(form: &Sexp) -> Checked<'_, &str> {
    match form {
        Sexp::Atom(Atom::S(name)) => Ok(name),
        _ => form.refuse(format!("expected a name, found {form}")),
    }
}

/// The head and the rest of a list. A bare name is a list with no rest.
pub fn list(form: &Sexp) -> Checked<'_, (&str, &[Sexp])> {
    match form {
        Sexp::List(items) if !items.is_empty() => Ok((symbol(&items[0])?, &items[1..])),
        _ => Ok((symbol(form)?, &[])),
    }
}

/// The first item of a list, or the form itself.
pub fn head(form: &Sexp) -> &Sexp {
    match form {
        Sexp::List(items) => items.first().unwrap_or(form),
        Sexp::Atom(_) => form,
    }
}

/// The declaration that `form` names. `kind` says what the table holds.
pub fn find<'f, Id: Copy + From<u16> + Into<usize>, T>(
    table: &Table<Id, T>,
    kind: &str,
    form: &'f Sexp,
) -> Checked<'f, Id> {
    let name = symbol(form)?;
    table.find(name).map_or_else(
        || {
            let advice = suggestion(name, table.ids().map(|id| table.name(id)));
            form.refuse(format!("unknown {kind} `{name}`{advice}"))
        },
        Ok,
    )
}

/// Names a known word that is one slip away from `word`, if there is one.
pub fn suggestion<'k>(word: &str, mut known: impl Iterator<Item = &'k str>) -> String {
    let near = known.find(|known| is_one_slip_apart(word.as_bytes(), known.as_bytes()));
    near.map_or(String::new(), |near| format!(": did you mean `{near}`?"))
}

/// Another case, or one letter added, dropped, changed or swapped with the next.
fn is_one_slip_apart(left: &[u8], right: &[u8]) -> bool {
    let same = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let is_long = left.len().max(right.len()) > 2;
    let differ_once = match (&left[same..], &right[same..]) {
        ([a, b, left @ ..], [c, d, right @ ..]) if (a, b, left) == (d, c, right) => true,
        (left, right) => {
            left.get(1..) == Some(right)
                || right.get(1..) == Some(left)
                || left.get(1..) == right.get(1..)
        }
    };
    left.eq_ignore_ascii_case(right) || is_long && differ_once
}

/// Reads patterns, and numbers their metavariables in the order that they appear.
pub struct Patterns<'s> {
    signature: &'s Signature,
    pub names: Vec<String>,
}

impl<'s> Patterns<'s> {
    pub fn new(signature: &'s Signature) -> Self {
        Self {
            signature,
            names: Vec::new(),
        }
    }

    pub fn formula<'f>(&mut self, form: &'f Sexp) -> Checked<'f, Formula> {
        let judgment = find(&self.signature.judgments, "judgment", head(form))?;
        let arguments = self.arguments(form, self.signature.judgments[judgment].len())?;
        Ok(Formula {
            judgment,
            arguments,
        })
    }

    /// The patterns after the head of `form`.
    pub fn arguments<'f>(&mut self, form: &'f Sexp, expected: usize) -> Checked<'f, Vec<Pattern>> {
        let (name, rest) = list(form)?;
        if rest.len() != expected {
            return form.refuse(format!(
                "`{name}` takes {expected} arguments, not {}",
                rest.len()
            ));
        }
        rest.iter().map(|form| self.pattern(form)).collect()
    }

    pub fn pattern<'f>(&mut self, form: &'f Sexp) -> Checked<'f, Pattern> {
        if let Sexp::Atom(Atom::I(value)) = form {
            return Ok(Pattern::Int(*value));
        }
        Ok(match list(form)? {
            (name, []) if name.starts_with('?') => Pattern::Meta(self.meta(head(form))?),
            ("text", [value]) => Pattern::Text(symbol(value)?.to_owned()),
            ("open", [body, value]) => {
                Pattern::Open(self.pattern(body)?.into(), self.pattern(value)?.into())
            }
            ("open", _) => return form.refuse("expected (open BODY VALUE)"),
            _ => {
                let constructors = &self.signature.constructors;
                let head = find(constructors, "constructor", head(form))?;
                Pattern::Apply(head, self.arguments(form, constructors[head].fields.len())?)
            }
        })
    }

    pub fn meta<'f>(&mut self, form: &'f Sexp) -> Checked<'f, Meta> {
        let word = symbol(form)?;
        let Some(name) = word.strip_prefix('?') else {
            return form.refuse(format!(
                "expected a metavariable such as ?{word}, found `{word}`"
            ));
        };
        let known = self.names.iter().position(|known| known == name);
        Ok(Meta(known.unwrap_or_else(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })))
    }
}
