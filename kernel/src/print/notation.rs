//! The `notation` forms of a rule file.

use hashbrown::HashSet;
use sexp::{Atom, Sexp};

use super::names::{look, tame};
use crate::format::rule_file::{Patterns, list, symbol};
use crate::trusted::{Pattern, Role, Signature};

/// How tightly a notation binds, from 0. One at the top never needs parentheses.
pub type Precedence = u8;
pub const ATOMIC: Precedence = 10;

pub enum Piece {
    Word(String),
    /// A metavariable, in parentheses if it binds less tightly than this.
    Hole(usize, Precedence),
    /// The name of the term's first or a later bound variable, or of a context's last entry.
    Name(usize),
}

pub struct Notation {
    pub arguments: Vec<Pattern>,
    pub precedence: Precedence,
    pub pieces: Vec<Piece>,
}

/// For each constructor and judgment, its notations in order. The last one always applies.
pub struct Notations {
    pub(super) constructors: Vec<Vec<Notation>>,
    pub(super) judgments: Vec<Vec<Notation>>,
    /// The looks of the words in the notations of terms, which no name may imitate.
    pub(super) keywords: HashSet<String>,
}

impl Notation {
    /// `name(x. a, b)`, for a head that the rule file gives no notation.
    fn prefix(name: &str, binders: impl ExactSizeIterator<Item = usize>) -> Vec<Self> {
        let word = |text: &str| Piece::Word(text.to_owned());
        let arguments = (0..binders.len())
            .map(|meta| Pattern::Meta(crate::trusted::Meta(meta)))
            .collect();
        let mut pieces = vec![word(name), word("(")];
        for (position, binders) in binders.enumerate() {
            pieces.extend((position > 0).then(|| word(", ")));
            pieces.extend((0..binders).flat_map(|binder| [Piece::Name(binder), word(". ")]));
            pieces.push(Piece::Hole(position, 0));
        }
        pieces.push(word(")"));
        vec![Self {
            arguments,
            precedence: ATOMIC,
            pieces,
        }]
    }
}

impl Notations {
    pub(crate) fn new(
        Signature {
            constructors,
            judgments,
            ..
        }: &Signature,
    ) -> Self {
        let binders = |head| {
            constructors[head]
                .fields
                .iter()
                .map(|field| field.binders.len())
        };
        Self {
            constructors: constructors
                .ids()
                .map(|id| Notation::prefix(constructors.name(id), binders(id)))
                .collect(),
            judgments: judgments
                .ids()
                .map(|id| Notation::prefix(judgments.name(id), judgments[id].iter().map(|_| 0)))
                .collect(),
            keywords: HashSet::new(),
        }
    }

    pub(crate) fn declare(&mut self, signature: &Signature, form: &Sexp) -> Result<(), String> {
        let (_, [subject, precedence, pieces @ ..]) = list(form)? else {
            return Err("expected (notation PATTERN PRECEDENCE PIECE…)".into());
        };
        let (mut reader, is_term) = (
            Patterns {
                signature,
                names: Vec::new(),
            },
            signature.constructors.find(list(subject)?.0).is_some(),
        );
        let (alternatives, arguments, nameable) = match reader.pattern(subject) {
            Ok(Pattern::Apply(head, arguments)) => {
                let declared = &signature.constructors[head];
                let binders = declared
                    .fields
                    .iter()
                    .map(|field| field.binders.len())
                    .max()
                    .unwrap_or(0);
                (
                    &mut self.constructors[usize::from(head)],
                    arguments,
                    binders.max((declared.role == Role::Extend).into()),
                )
            }
            Err(error) if signature.judgments.find(list(subject)?.0).is_none() => {
                return Err(error);
            }
            _ => reader.formula(subject).map(|it| {
                (
                    &mut self.judgments[usize::from(it.judgment)],
                    it.arguments,
                    0,
                )
            })?,
        };
        let names = reader.names;
        let hole = |name: &str| {
            names
                .iter()
                .position(|known| *known == name[1..])
                .ok_or(format!("{name} is not in the pattern"))
        };
        let piece = |piece| match list(piece)? {
            ("name", rest) if matches!(piece, Sexp::List(_)) => {
                match rest.first().map_or(Ok(0), number)?.into() {
                    binder if binder < nameable => Ok(Piece::Name(binder)),
                    _ => Err("this term has no such variable to name".to_owned()),
                }
            }
            (name, rest) if name.len() > 1 && name.starts_with('?') => Ok(Piece::Hole(
                hole(name)?,
                rest.first().map_or(Ok(0), number)?,
            )),
            _ => Ok(Piece::Word(tame(symbol(piece)?).into_owned())),
        };
        let pieces: Vec<Piece> = pieces.iter().map(piece).collect::<Result<_, _>>()?;
        let is_shown = |meta: usize| {
            pieces
                .iter()
                .any(|piece| matches!(piece, Piece::Hole(shown, _) if *shown == meta))
        };
        if !(0..names.len()).all(is_shown)
            || !arguments
                .iter()
                .all(|argument| is_flat(signature, argument))
        {
            return Err(
                "a notation shows each metavariable, and has binders only at its root".into(),
            );
        }
        for piece in pieces.iter().filter(|_| is_term) {
            if let Piece::Word(text) = piece {
                self.keywords.extend(
                    text.split(|c: char| !c.is_alphanumeric())
                        .filter(|word| !word.is_empty())
                        .map(look),
                );
            }
        }
        alternatives.insert(
            alternatives.len() - 1,
            Notation {
                arguments,
                precedence: number(precedence)?,
                pieces,
            },
        );
        Ok(())
    }
}

fn is_flat(signature: &Signature, pattern: &Pattern) -> bool {
    let Pattern::Apply(head, children) = pattern else {
        return matches!(pattern, Pattern::Meta(_));
    };
    let declared = &signature.constructors[*head];
    declared.fields.iter().all(|field| field.binders.is_empty())
        && children.iter().all(|child| is_flat(signature, child))
}

fn number(form: &Sexp) -> Result<u8, String> {
    match form {
        Sexp::Atom(Atom::I(value @ 0..=10)) => Ok(*value as u8),
        _ => Err(format!(
            "expected a number from 0 to {ATOMIC}, found {form}"
        )),
    }
}
