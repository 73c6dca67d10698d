//! Resolves one use of a notation: its names, the scopes of its holes, and the term that it makes.

use std::ops::Range;

use kernel::print::{Notation, Piece};
use kernel::trusted::{self, Constructor, Role, Shape, Sort, Term};
use smallvec::{SmallVec, smallvec};

use super::grammar::Subject;
use super::parser::NodeId;
use super::resolve::{Meaning, Reading, Resolver};
use super::scope::{Contexts, EntryId};
use super::{Misreading, Read};
use crate::clause::{Naming, Pattern};

/// Most notations have so few parts that they need no allocation.
type Few<T> = SmallVec<[T; 3]>;

impl<'t> Resolver<'_, 't> {
    pub fn notation(&mut self, id: NodeId, subject: Subject, position: usize) -> Read<Reading> {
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
            names: Few::new(),
            holes: Few::new(),
            readings: smallvec![None; notation.sorts.len()],
            own: None,
        };
        let mut labels = Few::new();
        for (piece, &child) in shown.zip(children) {
            match *piece {
                Piece::Hole(meta, _) => written.holes.push((meta, child)),
                Piece::Name(binder) => {
                    written
                        .names
                        .resize(written.names.len().max(binder + 1), "");
                    written.names[binder] = &self.text[forest.tokens[child as usize].span()];
                    labels.push(Label {
                        binder,
                        name: written.names[binder],
                        next_hole: written.holes.len(),
                    });
                }
                Piece::Word(_) => {}
            }
        }
        if let Subject::Term(head) = subject
            && let Some(odd) = labels.iter().find(|it| it.name != written.names[it.binder])
        {
            let fields = &theory.signature().constructors[head].fields;
            written.names = written.names_by_field(fields, &labels).ok_or_else(|| {
                let (one, other) = (odd.name, written.names[odd.binder]);
                Misreading::other(
                    span.clone(),
                    format!("this notation names one variable both `{one}` and `{other}`"),
                )
            })?;
        }
        let split = written.holes.first().map_or(0, |it| forest.node(it.1).end);
        let outer = self.scope.contexts;
        let filled = self.fill_holes(&mut written);
        self.scope.contexts = outer;
        filled?;
        let mut arguments = Few::new();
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
            penalty: parts.clone().fold(
                u32::from(is_unusual) + self.oddness(&written, &span),
                |sum, it| it.penalty.saturating_add(sum),
            ),
            doubt: parts.clone().find_map(|it| it.doubt),
            names: written.own,
            is_wrapper: notation.arguments.len() == 1
                && matches!(notation.pieces[..], [Piece::Hole(..)]),
            split,
            meaning: match subject {
                Subject::Judgment(it) => Meaning::Judgment(it, self.clause.add_parts(&arguments)),
                Subject::Term(head) => {
                    Meaning::Term(self.apply(head, &arguments, &written.names, &span)?)
                }
            },
        })
    }

    /// A penalty for what the kernel would not print, and a person would hardly mean.
    fn oddness(&self, written: &Written, span: &Range<usize>) -> u32 {
        let is_unknown = |it: &Reading| matches!(it.meaning, Meaning::Term(Pattern::Variable(_)));
        let wraps_an_unknown =
            written.notation.pieces.len() == 1 && written.readings.iter().flatten().any(is_unknown);
        let is_odd = |name: &&str| {
            *name == "_" || written.own.is_some() && self.definitions.by_name.contains_key(name)
        };
        // The kernel tells two judgments of one notation apart by a comment that names one.
        let is_disowned = match written.subject {
            Subject::Term(_) => false,
            Subject::Judgment(own) => {
                let rest = self.text[span.end..]
                    .lines()
                    .next()
                    .unwrap_or_default()
                    .trim();
                let named = rest
                    .strip_prefix("--")
                    .and_then(|it| self.theory.signature().judgments.find(it.trim()));
                named.is_some_and(|named| named != own)
            }
        };
        u32::from(wraps_an_unknown)
            + 2 * u32::from(written.names.iter().any(is_odd))
            + 1000 * u32::from(is_disowned)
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
            let field = argument_of(written.notation, meta).filter(|&it| it < fields.len());
            let binders = field.map_or(&[][..], |it| &fields[it].binders);
            let first = field.map_or(0, |it| first_name(fields, it, written.names.len()));
            for (position, &sort) in (first..).zip(binders) {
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
                let parts = parts.collect::<Read<Few<_>>>()?;
                self.apply(*head, &parts, &[], span)
            }
            trusted::Pattern::Meta(meta) => Ok(written.readings[meta.0]
                .expect("a notation shows each metavariable")
                .pattern()),
            _ => unreachable!("a notation has only constructors and metavariables"),
        }
    }

    fn apply(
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
        let pattern = match parts.iter().map(ground).collect::<Option<Few<Term>>>() {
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
    /// By binder, as [`first_name`] says. One that the notation does not show is empty.
    names: Few<&'t str>,
    /// Each metavariable that is shown, and its node.
    holes: Few<(usize, NodeId)>,
    /// By metavariable.
    readings: Few<Option<Reading>>,
    /// Of a context: its last entry that has a name.
    own: Option<EntryId>,
}

/// One place where a notation shows the name of a binder.
struct Label<'t> {
    binder: usize,
    name: &'t str,
    /// A position in [`Written::holes`].
    next_hole: usize,
}

impl<'t> Written<'_, 't> {
    /// Each field takes the names that stand last before it. `None` if that would drop a name.
    fn names_by_field(&self, fields: &[Shape], labels: &[Label<'t>]) -> Option<Few<&'t str>> {
        let (mut names, mut is_used) = (Few::new(), vec![false; labels.len()]);
        for (field, shape) in fields.iter().enumerate() {
            let is_in_field =
                |it: &(usize, NodeId)| argument_of(self.notation, it.0) == Some(field);
            let hole = self.holes.iter().position(is_in_field).unwrap_or(0);
            for binder in 0..shape.binders.len() {
                let mut own = (0..labels.len()).filter(|&it| labels[it].binder == binder);
                let before = own.clone().rfind(|&it| labels[it].next_hole <= hole);
                let label = before.or_else(|| own.next());
                label.into_iter().for_each(|it| is_used[it] = true);
                names.push(label.map_or("", |it| labels[it].name));
            }
        }
        is_used.iter().all(|&it| it).then_some(names)
    }
}

/// Where a field's names start among the `count` of its term. The fields share their names, unless
/// there are more than any one binds. Then each has its own, in order.
pub fn first_name(fields: &[Shape], field: usize, count: usize) -> usize {
    match fields.iter().all(|it| it.binders.len() < count) {
        true => fields[..field].iter().map(|it| it.binders.len()).sum(),
        false => 0,
    }
}

/// The argument in which a notation has this metavariable.
pub fn argument_of(notation: &Notation, meta: usize) -> Option<usize> {
    notation.arguments.iter().position(|it| mentions(it, meta))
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
