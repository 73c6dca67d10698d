//! Turns a forest into patterns: looks up the names, and chooses among the readings that are left.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap};
use kernel::print::{Notation, Piece};
use kernel::trusted::{self, Constructor, Fault, Role, Sort, Term, Terms};

use super::grammar::{Action, Grammar, Subject};
use super::lexer::{Terminal, unquote};
use super::parser::{EITHER, Forest, NodeId};
use super::scope::{Contexts, Definitions, EntryId, Scope};
use super::{Misreading, Problem, Read};
use crate::clause::{Clause, Naming, Pattern, Slot, Variable};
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
    /// Of a context: its last entry that has a name.
    pub names: Option<EntryId>,
    /// A part of it that has two equally good readings, as a position in [`Resolver::doubts`].
    pub doubt: Option<u32>,
}

impl Reading {
    pub fn of(pattern: Pattern) -> Self {
        Self {
            meaning: Meaning::Term(pattern),
            penalty: 0,
            names: None,
            doubt: None,
        }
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
    choices: u32,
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
            (Ok(one), Ok(other)) if one.penalty < other.penalty => Ok(one),
            (Ok(one), Ok(other)) if one.penalty > other.penalty => Ok(other),
            (Ok(one), Ok(other)) if self.means_the_same(one.meaning, other.meaning) => {
                Ok(Reading {
                    doubt: one.doubt.or(other.doubt),
                    ..one
                })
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

    fn means_the_same(&self, one: Meaning, other: Meaning) -> bool {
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

    fn notation(&mut self, id: NodeId, subject: Subject, position: usize) -> Read<Reading> {
        let (theory, forest, span) = (self.theory, self.forest, self.forest.span(id));
        let notations = match subject {
            Subject::Term(head) => theory.calculus.notations.of_constructor(head),
            Subject::Judgment(judgment) => theory.calculus.notations.of_judgment(judgment),
        };
        let notation = &notations[position];
        let shown = notation
            .pieces
            .iter()
            .filter(|it| !matches!(it, Piece::Word(_)));
        let children = &forest.children[forest.node(id).first_child as usize..];
        let mut written = Written {
            subject,
            notation,
            names: Vec::new(),
            holes: Vec::new(),
            readings: vec![None; notation.sorts.len()],
            own: None,
        };
        for (piece, &child) in shown.zip(children) {
            match *piece {
                Piece::Hole(meta, _) => written.holes.push((meta, child)),
                Piece::Name(binder) => {
                    written
                        .names
                        .resize(written.names.len().max(binder + 1), "");
                    written.names[binder] = &self.text[forest.tokens[child as usize].span()];
                }
                Piece::Word(_) => {}
            }
        }
        let outer = self.scope.contexts;
        let filled = self.fill_holes(&mut written);
        self.scope.contexts = outer;
        filled?;
        let mut arguments = Vec::with_capacity(notation.arguments.len());
        for pattern in &notation.arguments {
            arguments.push(self.instance(pattern, &written, &span)?);
        }
        let parts = written.readings.iter().flatten();
        let earlier = &notations[..if self.state.choices > 0 && !notation.is_default {
            position
        } else {
            0
        }];
        let is_unusual = earlier.iter().any(|it| self.fits(it, notation, &arguments));
        Ok(Reading {
            penalty: parts
                .clone()
                .fold(is_unusual.into(), |sum, it| it.penalty.saturating_add(sum)),
            doubt: parts.clone().find_map(|it| it.doubt),
            names: written.own,
            meaning: match subject {
                Subject::Judgment(it) => Meaning::Judgment(it, self.clause.add_parts(&arguments)),
                Subject::Term(head) => {
                    Meaning::Term(self.apply(head, &arguments, &written.names, &span)?)
                }
            },
        })
    }

    /// A context names the variables of the holes after it.
    fn fill_holes(&mut self, written: &mut Written<'_, 't>) -> Read<()> {
        let signature = self.theory.signature();
        let (fields, extended) = match written.subject {
            Subject::Judgment(_) => (&[][..], None),
            Subject::Term(head) => {
                let declared = &signature.constructors[head];
                (
                    &declared.fields[..],
                    (declared.role == Role::Extend).then_some(declared.sort),
                )
            }
        };
        let context_of = |meta: usize| signature.sorts[written.notation.sorts[meta]].context;
        let mut holes = std::mem::take(&mut written.holes);
        // The first context is also in scope before it, and the rest of a context before its entry.
        if let Some(first) = holes.iter().position(|it| context_of(it.0).is_some())
            && (fields.is_empty() || extended.is_some())
        {
            holes[..=first].rotate_right(1);
        }
        let mut undeclared = extended;
        for (meta, child) in holes {
            if let Some(sort) = undeclared.take_if(|&mut it| it != written.notation.sorts[meta]) {
                self.declare_entry(written, sort);
            }
            let is_it = |pattern: &trusted::Pattern| mentions(pattern, meta);
            let field = written
                .notation
                .arguments
                .iter()
                .position(is_it)
                .and_then(|it| fields.get(it));
            let binders = field.map_or(&[][..], |it| &it.binders);
            for (position, &sort) in binders.iter().enumerate() {
                self.scope.bind(
                    written.names.get(position).copied().unwrap_or_default(),
                    sort,
                );
            }
            let reading = self.resolve(child);
            self.scope.unbind(binders.len());
            let reading = reading?;
            if written.readings[meta]
                .is_some_and(|it| !self.means_the_same(it.meaning, reading.meaning))
            {
                return Err(Misreading::other(
                    self.forest.span(child),
                    "this notation shows one term twice".into(),
                ));
            }
            written.readings[meta] = Some(reading);
            if let Some(context) = context_of(meta).filter(|_| extended.is_none()) {
                self.scope.contexts.names[context.namespace as usize] = reading.names;
            }
        }
        undeclared
            .into_iter()
            .for_each(|sort| self.declare_entry(written, sort));
        Ok(())
    }

    fn declare_entry(&mut self, written: &mut Written<'_, 't>, sort: Sort) {
        let (mut pattern, mut between) = (&written.notation.arguments[0], 0);
        let rest = loop {
            match pattern {
                trusted::Pattern::Meta(meta) => break written.readings[meta.0],
                trusted::Pattern::Apply(head, children)
                    if self.theory.signature().constructors[*head].role == Role::Extend =>
                {
                    (pattern, between) = (&children[0], between + 1);
                }
                _ => break None,
            }
        };
        let length = rest.map_or(Some(0), |rest| self.length(rest.pattern()));
        written.own = rest.and_then(|it| it.names);
        if let (Some(&name), Some(context)) = (
            written.names.first(),
            self.theory.signature().sorts[sort].context,
        ) {
            let (earlier, level) = (written.own, length.map(|it| it + between));
            written.own = Some(
                self.definitions
                    .add_entry(name, level, context.namespace, earlier),
            );
            let mut names = self.scope.contexts.names;
            names[context.namespace as usize] = earlier;
            self.scope.contexts = Contexts {
                names,
                own: written.own,
            };
        }
    }

    fn length(&self, mut context: Pattern) -> Option<u32> {
        let mut entries = 0;
        loop {
            match context {
                Pattern::Ground(term) => return Some(entries + self.terms.length(term)),
                Pattern::Apply { head, first, .. } => match self.theory.signature().constructors
                    [head]
                    .role
                {
                    Role::Extend => (entries, context) = (entries + 1, self.clause.part(first, 0)),
                    _ => return Some(entries),
                },
                _ => return None,
            }
        }
    }

    fn instance(
        &mut self,
        pattern: &trusted::Pattern,
        written: &Written,
        span: &Range<usize>,
    ) -> Read<Pattern> {
        match pattern {
            trusted::Pattern::Apply(head, children) => {
                let parts = children
                    .iter()
                    .map(|child| self.instance(child, written, span));
                let parts = parts.collect::<Read<Vec<_>>>()?;
                self.apply(*head, &parts, &[], span)
            }
            trusted::Pattern::Meta(meta) => Ok(written.readings[meta.0]
                .expect("a notation shows each metavariable")
                .pattern()),
            _ => unreachable!("a notation has only constructors and metavariables"),
        }
    }

    pub fn apply(
        &mut self,
        head: Constructor,
        parts: &[Pattern],
        names: &[&str],
        span: &Range<usize>,
    ) -> Read<Pattern> {
        let hint = match names {
            [] => None,
            [name] => Some(self.intern(span, |terms| terms.text(name))?),
            _ => Some(self.intern(span, |terms| terms.text(&names.join(" ")))?),
        };
        let ground = |part: &Pattern| match *part {
            Pattern::Ground(term) => Some(term),
            _ => None,
        };
        let pattern = match parts.iter().map(ground).collect::<Option<Vec<Term>>>() {
            Some(parts) => {
                Pattern::Ground(self.intern(span, |terms| terms.make(head, &parts, hint))?)
            }
            None => Pattern::Apply {
                head,
                first: self.clause.add_parts(parts),
                naming: hint.map_or(Naming::Nothing, Naming::Written),
            },
        };
        Ok(pattern)
    }

    /// Whether the kernel would print these arguments by the `earlier` notation, which asks more of them.
    fn fits(&self, earlier: &Notation, own: &Notation, arguments: &[Pattern]) -> bool {
        let (mut pairs, mut holes) = (earlier.arguments.iter().zip(arguments), Vec::new());
        earlier.arguments != own.arguments
            && pairs.all(|(it, &found)| self.matches(it, found, &mut holes))
    }

    fn matches(
        &self,
        pattern: &trusted::Pattern,
        found: Pattern,
        holes: &mut Vec<Pattern>,
    ) -> bool {
        match (pattern, found) {
            (trusted::Pattern::Meta(meta), _) if meta.0 < holes.len() => holes[meta.0] == found,
            (trusted::Pattern::Meta(_), _) => {
                holes.push(found);
                true
            }
            (trusted::Pattern::Apply(head, children), Pattern::Ground(term)) => {
                let mut pairs = children.iter().zip(self.terms.children(term));
                self.terms.head(term) == *head
                    && pairs.all(|(it, &part)| self.matches(it, Pattern::Ground(part), holes))
            }
            (trusted::Pattern::Apply(wanted, children), Pattern::Apply { head, first, .. }) => {
                let mut pairs = children.iter().enumerate();
                head == *wanted
                    && pairs.all(|(at, it)| self.matches(it, self.clause.part(first, at), holes))
            }
            _ => false,
        }
    }
}

/// One use of a notation.
struct Written<'n, 't> {
    subject: Subject,
    notation: &'n Notation,
    /// By binder. One that the notation does not show is empty.
    names: Vec<&'t str>,
    /// Each metavariable that is shown, and its node.
    holes: Vec<(usize, NodeId)>,
    /// By metavariable.
    readings: Vec<Option<Reading>>,
    /// Of a context: its last entry that has a name.
    own: Option<EntryId>,
}

fn mentions(pattern: &trusted::Pattern, wanted: usize) -> bool {
    match pattern {
        trusted::Pattern::Meta(meta) => meta.0 == wanted,
        trusted::Pattern::Apply(_, children) => {
            children.iter().any(|child| mentions(child, wanted))
        }
        _ => false,
    }
}
