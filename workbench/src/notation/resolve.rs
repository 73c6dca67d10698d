//! Turns a forest into patterns: looks up the names, and chooses among the readings that are left.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap};
use kernel::trusted::{self, Fault, Sort, Term, Terms};

use super::grammar::{Action, Grammar};
use super::lexer::{Terminal, unquote};
use super::parser::{EITHER, Forest, NodeId};
use super::scope::{Definitions, EntryId, Scope};
use super::{Misreading, Problem, Read};
use crate::clause::{Clause, Pattern, Slot, Variable};
use crate::{Theory, deeper};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Term(Pattern),
    /// With the position of its arguments among the clause's parts.
    Judgment(trusted::Judgment, u32),
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub meaning: Meaning,
    pub penalty: u32,
    /// Its notation is only a hole. Any other reading of the same text comes before that.
    pub is_wrapper: bool,
    /// Of a context: its last entry that has a name.
    pub names: Option<EntryId>,
    /// A part of it that has two equally good readings, as a position in [`Resolver::doubts`].
    pub doubt: Option<u32>,
    /// The token at which its first hole ends.
    pub split: u32,
}

impl Reading {
    pub fn of(pattern: Pattern) -> Self {
        Self {
            meaning: Meaning::Term(pattern),
            penalty: 0,
            is_wrapper: false,
            names: None,
            doubt: None,
            split: 0,
        }
    }

    /// The least is meant.
    pub fn rank(self) -> (bool, u32) {
        (self.is_wrapper, self.penalty)
    }

    pub fn pattern(self) -> Pattern {
        match self.meaning {
            Meaning::Term(pattern) => pattern,
            Meaning::Judgment(..) => unreachable!("no hole takes a judgment"),
        }
    }
}

pub struct Resolver<'r, 't> {
    pub theory: &'r Theory,
    pub grammar: &'r Grammar,
    pub forest: &'r Forest,
    pub text: &'t str,
    pub terms: &'r mut Terms,
    pub definitions: &'r mut Definitions<'t>,
    /// Holds the parts of the patterns, and an unknown for each name and sort.
    pub clause: Clause,
    pub scope: Scope<'t>,
    /// The unknowns whose sorts are settled.
    pub sorts: &'r [(String, Sort)],
    pub doubts: Vec<(Range<usize>, [Meaning; 2])>,
    /// If it is wanted: each term without unknowns, and where it stands.
    pub places: Option<Vec<(Term, Range<usize>)>>,
    pub state: State<'t>,
}

#[derive(Default)]
pub struct State<'t> {
    /// How many of the nodes around this one have several readings.
    pub choices: u32,
    /// Within such nodes, by node and scope. It is `None` while the node is being read.
    known: HashMap<(NodeId, u64), Option<Read<Reading>>>,
    hasher: DefaultHashBuilder,
    slots: HashMap<(&'t str, Sort), Slot>,
}

impl<'t> Resolver<'_, 't> {
    pub fn resolve(&mut self, id: NodeId) -> Read<Reading> {
        let node = self.forest.node(id);
        if node.other == id && node.production != EITHER && self.state.choices == 0 {
            return deeper(|| self.alternative(id));
        }
        self.resolve_once(id)
    }

    /// For a node that may be met again, or inside itself.
    pub fn resolve_once(&mut self, id: NodeId) -> Read<Reading> {
        let key = (id, self.state.hasher.hash_one(self.scope.key()));
        if let Err(known) = self.state.known.try_insert(key, None) {
            let circular =
                || Misreading::other(self.forest.span(id), "this is defined by itself".into());
            return known.entry.get().clone().unwrap_or_else(|| Err(circular()));
        }
        self.state.choices += 1;
        let (forest, mut best) = (self.forest, None);
        for alternative in forest.alternatives(id) {
            let reading = deeper(|| self.alternative(alternative));
            best = Some(match best {
                Some(best) => self.better(id, best, reading),
                None => reading,
            });
        }
        self.state.choices -= 1;
        self.state.known.insert(key, best.clone());
        best.expect("a node is its own first alternative")
    }

    fn better(&mut self, id: NodeId, one: Read<Reading>, other: Read<Reading>) -> Read<Reading> {
        match (one, other) {
            (Ok(one), Ok(other)) if one.rank() < other.rank() => Ok(one),
            (Ok(one), Ok(other)) if one.rank() > other.rank() => Ok(other),
            (Ok(one), Ok(other)) if self.means_the_same(one.meaning, other.meaning) => {
                Ok(Reading {
                    doubt: one.doubt.or(other.doubt),
                    ..one
                })
            }
            // A released notation that does not say how it groups is printed as grouping to the right.
            (Ok(one), Ok(other))
                if one.split != other.split && self.theory.calculus.version.is_some() =>
            {
                Ok(if one.split < other.split { one } else { other })
            }
            (Ok(one), Ok(other)) => {
                self.doubts
                    .push((self.forest.span(id), [one.meaning, other.meaning]));
                let own = Some(self.doubts.len() as u32 - 1);
                Ok(Reading {
                    doubt: one.doubt.or(other.doubt).or(own),
                    ..one
                })
            }
            (Ok(reading), Err(_)) | (Err(_), Ok(reading)) => Ok(reading),
            (Err(one), Err(other)) => Err(if other.span.start > one.span.start {
                other
            } else {
                one
            }),
        }
    }

    pub fn means_the_same(&self, one: Meaning, other: Meaning) -> bool {
        let signature = self.theory.signature();
        let (first, second, count) = match (one, other) {
            _ if one == other => return true,
            (Meaning::Judgment(own, first), Meaning::Judgment(rival, second)) if own == rival => {
                (first, second, signature.judgments[own].len())
            }
            (
                Meaning::Term(Pattern::Apply { head, first, .. }),
                Meaning::Term(Pattern::Apply {
                    head: rival,
                    first: second,
                    ..
                }),
            ) if head == rival => (first, second, signature.constructors[head].fields.len()),
            _ => return false,
        };
        let part = |first, position| Meaning::Term(self.clause.part(first, position));
        deeper(|| (0..count).all(|it| self.means_the_same(part(first, it), part(second, it))))
    }

    fn alternative(&mut self, id: NodeId) -> Read<Reading> {
        let node = self.forest.node(id);
        let children = &self.forest.children[node.first_child as usize..];
        if node.production == EITHER {
            let (one, other) = (self.resolve(children[0]), self.resolve(children[1]));
            return self.better(id, one, other);
        }
        let production = &self.grammar.productions[node.production as usize];
        let mut reading = match production.action {
            Action::Inner => return self.resolve(children[0]),
            Action::Notation(subject, position) => self.notation(id, subject, position)?,
            Action::Name(sort) => self.name(self.forest.span(id), sort)?,
            Action::Unknown(sort) => self.unknown(self.forest.span(id), sort)?,
            Action::Number => self.number(id)?,
            Action::Label => self.label(self.forest.span(id))?,
        };
        reading.penalty = reading.penalty.saturating_add(production.penalty);
        if let (Some(places), Meaning::Term(Pattern::Ground(term))) =
            (&mut self.places, reading.meaning)
        {
            places.push((term, self.forest.span(id)));
        }
        Ok(reading)
    }

    pub fn intern(
        &mut self,
        span: &Range<usize>,
        make: impl FnOnce(&mut Terms) -> Result<Term, Fault>,
    ) -> Read<Term> {
        make(self.terms).map_err(|fault| match fault {
            Fault::TooManyTerms => Misreading::new(span.clone(), Problem::TooManyTerms),
            Fault::Unbound(_) => Misreading::other(
                span.clone(),
                "a context cannot use a variable that is bound around it".into(),
            ),
            _ => Misreading::other(span.clone(), "no variable has this number".into()),
        })
    }

    fn unknown(&mut self, span: Range<usize>, sort: Sort) -> Read<Reading> {
        let name = &self.text[span.start + 1..span.end];
        if self.sorts.iter().any(|it| it.0 == name && it.1 != sort) {
            return Err(Misreading::other(
                span,
                format!("`?{name}` has another sort elsewhere"),
            ));
        }
        let next = Slot(self.clause.variables.len() as u32);
        let slot = *self.state.slots.entry((name, sort)).or_insert(next);
        self.clause
            .variables
            .extend((slot == next).then(|| Variable {
                name: name.to_owned(),
                sort,
                binders: 0,
            }));
        Ok(Reading::of(Pattern::Variable(slot)))
    }

    fn number(&mut self, id: NodeId) -> Read<Reading> {
        let (node, span) = (self.forest.node(id), self.forest.span(id));
        let tokens = &self.forest.tokens[node.start as usize..node.end as usize];
        let digits = tokens.iter().find(|it| it.is(Terminal::NUMBER));
        let digits = digits.map_or(span.clone(), |it| it.span());
        // A sign must touch its digits.
        let signed = digits.start - usize::from(tokens.len() > 1)..digits.end;
        let written = self
            .text
            .get(signed)
            .filter(|it| tokens.len() == 1 || it.starts_with('-'));
        let number = match written.map(str::parse::<i64>) {
            Some(Ok(number)) => number,
            Some(Err(_)) => {
                return Err(Misreading::other(
                    digits,
                    "this number does not fit in 64 bits".into(),
                ));
            }
            None => {
                return Err(Misreading::other(
                    span,
                    "a sign stands right before its digits".into(),
                ));
            }
        };
        Ok(Reading::of(Pattern::Ground(
            self.intern(&span, |terms| terms.int(number))?,
        )))
    }

    fn label(&mut self, span: Range<usize>) -> Read<Reading> {
        let written = &self.text[span.clone()];
        if let Some(defined) = self.definitions.closed(written, Sort::TEXT) {
            return Ok(defined);
        }
        let wrong = || {
            Misreading::other(
                span.clone(),
                r#"the escapes are `\"`, `\\` and `\u{…}`"#.into(),
            )
        };
        let text = unquote(written).ok_or_else(wrong)?;
        Ok(Reading::of(Pattern::Ground(
            self.intern(&span, |terms| terms.text(&text))?,
        )))
    }
}
