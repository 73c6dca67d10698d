//! The `notation` forms of a rule file.

use std::sync::OnceLock;

use hashbrown::HashSet;
use sexp::{Atom, Sexp};

use super::characters::{look, tame};
use super::readings::Readings;
use crate::format::mistake::{Blame, Checked};
use crate::format::patterns::{Patterns, list, symbol};
use crate::trusted::{Constructor, Judgment, Meta, Pattern, Role, Shape, Signature, Sort};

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
    /// The sort of each metavariable.
    pub sorts: Vec<Sort>,
    /// It is `name(x. a, b)`, which no rule file declared.
    pub is_default: bool,
}

/// For each constructor and judgment, its notations in order. The last one always applies.
pub struct Notations {
    constructors: Vec<Vec<Notation>>,
    judgments: Vec<Vec<Notation>>,
    /// The looks of the words in the notations of terms, which no name may imitate.
    pub(super) keywords: HashSet<String>,
    /// Only verdicts need them.
    pub(super) readings: OnceLock<Readings>,
}

impl Notation {
    fn default_for(name: &str, fields: &[Shape]) -> Self {
        let word = |text: &str| Piece::Word(text.to_owned());
        let mut pieces = vec![word(name), word("(")];
        for (position, field) in fields.iter().enumerate() {
            pieces.extend((position > 0).then(|| word(", ")));
            for binder in 0..field.binders.len() {
                pieces.extend([Piece::Name(binder), word(". ")]);
            }
            pieces.push(Piece::Hole(position, 0));
        }
        pieces.push(word(")"));
        Self {
            arguments: (0..fields.len()).map(Meta).map(Pattern::Meta).collect(),
            precedence: ATOMIC,
            pieces,
            sorts: fields.iter().map(|field| field.sort).collect(),
            is_default: true,
        }
    }

    pub(super) fn names(&self, binder: usize) -> bool {
        let is_it = |piece: &Piece| matches!(piece, Piece::Name(named) if *named == binder);
        self.pieces.iter().any(is_it)
    }

    /// The metavariable, if the notation shows nothing else.
    pub(super) fn only_hole(&self) -> Option<usize> {
        match self.pieces[..] {
            [Piece::Hole(meta, _)] => Some(meta),
            _ => None,
        }
    }

    /// The hole in which the notation ends, after something else.
    pub(super) fn last_hole(&self) -> Option<(Sort, Precedence)> {
        match self.pieces[..] {
            [_, .., Piece::Hole(meta, precedence)] => Some((self.sorts[meta], precedence)),
            _ => None,
        }
    }

    pub(super) fn has_brackets(&self) -> bool {
        let [Piece::Word(first), .., Piece::Word(last)] = &self.pieces[..] else {
            return false;
        };
        first.starts_with(['{', '[', '⟨', '‹']) && last.ends_with(['}', ']', '⟩', '›'])
    }
}

impl Notations {
    pub(crate) fn new(signature: &Signature) -> Self {
        let Signature {
            constructors,
            judgments,
            ..
        } = signature;
        let of_term = |id| {
            vec![Notation::default_for(
                constructors.name(id),
                &constructors[id].fields,
            )]
        };
        let of_judgment = |id| {
            let fields: Vec<Shape> = judgments[id]
                .iter()
                .map(|&sort: &Sort| sort.into())
                .collect();
            vec![Notation::default_for(judgments.name(id), &fields)]
        };
        Self {
            constructors: constructors.ids().map(of_term).collect(),
            judgments: judgments.ids().map(of_judgment).collect(),
            keywords: HashSet::new(),
            readings: OnceLock::new(),
        }
    }

    pub fn of_constructor(&self, head: Constructor) -> &[Notation] {
        &self.constructors[usize::from(head)]
    }

    pub fn of_judgment(&self, judgment: Judgment) -> &[Notation] {
        &self.judgments[usize::from(judgment)]
    }

    /// The notations that the rule file gives a constructor.
    pub(super) fn declared_for(&self, head: Constructor) -> &[Notation] {
        let all = self.of_constructor(head);
        &all[..all.len() - 1]
    }

    pub(crate) fn declare<'f>(&mut self, signature: &Signature, form: &'f Sexp) -> Checked<'f, ()> {
        let (_, [subject, precedence, pieces @ ..]) = list(form)? else {
            return form.refuse("expected (notation PATTERN PRECEDENCE PIECE…)");
        };
        let mut reader = Patterns::new(signature);
        let (name, rest) = list(subject)?;
        let head = signature.constructors.find(name).filter(|&head| {
            let fits = signature.constructors[head].fields.len() == rest.len();
            fits || signature.judgments.find(name).is_none()
        });
        let (alternatives, arguments, sorts, nameable) = if let Some(head) = head {
            let declared = &signature.constructors[head];
            let arguments = reader.arguments(subject, declared.fields.len())?;
            let sorts = declared.fields.iter().map(|field| field.sort).collect();
            let binders = declared.fields.iter().map(|field| field.binders.len());
            let nameable = binders.fold((declared.role == Role::Extend).into(), usize::max);
            (
                &mut self.constructors[usize::from(head)],
                arguments,
                sorts,
                nameable,
            )
        } else if let Some(judgment) = signature.judgments.find(name) {
            let sorts = signature.judgments[judgment].clone();
            let arguments = reader.arguments(subject, sorts.len())?;
            (
                &mut self.judgments[usize::from(judgment)],
                arguments,
                sorts,
                0,
            )
        } else {
            return subject.refuse(format!("unknown constructor or judgment `{name}`"));
        };
        let mut hole_sorts = Vec::new();
        if !are_flat(signature, &arguments, sorts, &mut hole_sorts) {
            return subject.refuse(
                "a notation's pattern holds only constructors and metavariables, and has binders only at its root",
            );
        }
        let pieces = pieces.iter().map(|it| piece(it, &reader.names, nameable));
        let pieces: Vec<Piece> = pieces.collect::<Result<_, _>>()?;
        let is_shown = |meta: usize| {
            pieces
                .iter()
                .any(|it| matches!(it, Piece::Hole(shown, _) if *shown == meta))
        };
        if let Some(hidden) = (0..reader.names.len()).find(|&meta| !is_shown(meta)) {
            let name = &reader.names[hidden];
            return subject.metavariable(name).refuse(format!(
                "a notation shows each metavariable, but this one leaves out ?{name}"
            ));
        }
        for piece in pieces.iter().filter(|_| head.is_some()) {
            if let Piece::Word(text) = piece {
                let words = text.split(|c: char| !c.is_alphanumeric());
                self.keywords
                    .extend(words.filter(|word| !word.is_empty()).map(look));
            }
        }
        let notation = Notation {
            arguments,
            precedence: number(precedence)?,
            pieces,
            sorts: hole_sorts,
            is_default: false,
        };
        alternatives.insert(alternatives.len() - 1, notation);
        Ok(())
    }
}

fn piece<'f>(form: &'f Sexp, metavariables: &[String], nameable: usize) -> Checked<'f, Piece> {
    let (word, rest) = list(form)?;
    let argument = || rest.first().map_or(Ok(0), number);
    if word == "name" && matches!(form, Sexp::List(_)) {
        return match argument()?.into() {
            binder if binder < nameable => Ok(Piece::Name(binder)),
            _ => form.refuse("this term has no such variable to name"),
        };
    }
    let Some(name) = word.strip_prefix('?').filter(|name| !name.is_empty()) else {
        return Ok(Piece::Word(tame(symbol(form)?).into_owned()));
    };
    match metavariables.iter().position(|known| known == name) {
        Some(meta) => Ok(Piece::Hole(meta, argument()?)),
        None => form.refuse(format!("{word} is not in the pattern")),
    }
}

/// Whether the patterns hold only metavariables and constructors without binders. Collects the sort
/// of each metavariable on the way.
fn are_flat(
    signature: &Signature,
    patterns: &[Pattern],
    sorts: Vec<Sort>,
    of_holes: &mut Vec<Sort>,
) -> bool {
    patterns
        .iter()
        .zip(sorts)
        .all(|(pattern, sort)| match pattern {
            Pattern::Meta(meta) => {
                of_holes.extend((meta.0 == of_holes.len()).then_some(sort));
                true
            }
            Pattern::Apply(head, children) => {
                let fields = &signature.constructors[*head].fields;
                let sorts = fields.iter().map(|field| field.sort).collect();
                fields.iter().all(|field| field.binders.is_empty())
                    && are_flat(signature, children, sorts, of_holes)
            }
            _ => false,
        })
}

fn number(form: &Sexp) -> Checked<'_, u8> {
    match form {
        Sexp::Atom(Atom::I(value @ 0..=10)) => Ok(*value as u8),
        _ => form.refuse(format!(
            "expected a number from 0 to {ATOMIC}, found {form}"
        )),
    }
}
