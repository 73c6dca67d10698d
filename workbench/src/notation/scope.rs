//! What a name means: a bound variable, an entry of a context, or an abbreviation.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap};
use kernel::trusted::{Constructor, Namespace, Role, Sort};

use super::parser::NodeId;
use super::resolve::{Reading, Resolver};
use super::{Misreading, Problem, Read};
use crate::clause::Pattern;

/// So many names are offered in place of a wrong one.
const MOST_CANDIDATES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EntryId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry<'t> {
    pub name: &'t str,
    /// `None` after an unknown context.
    pub level: Option<u32>,
    pub namespace: Namespace,
    earlier: Option<EntryId>,
}

#[derive(Clone, Copy, Default, Hash)]
pub struct Contexts {
    /// By namespace.
    pub names: [Option<EntryId>; 2],
    /// The entry that is being read. It may mention its own variable, if nothing else has that name.
    pub own: Option<EntryId>,
}

#[derive(Default)]
pub struct Scope<'t> {
    pub contexts: Contexts,
    /// Whether `x3` may stand for the variable of level 3. In an abbreviation it waits for a context.
    pub may_number: bool,
    /// Outermost first, each with a hash of it and those around it.
    binders: Vec<(&'t str, Sort, u64)>,
    positions: HashMap<&'t str, Vec<usize>>,
    hasher: DefaultHashBuilder,
}

impl<'t> Scope<'t> {
    pub fn bind(&mut self, name: &'t str, sort: Sort) {
        let hash = self
            .hasher
            .hash_one((self.binders.last().map(|it| it.2), name, sort));
        self.positions
            .entry(name)
            .or_default()
            .push(self.binders.len());
        self.binders.push((name, sort, hash));
    }

    pub fn unbind(&mut self, count: usize) {
        for (name, ..) in self.binders.drain(self.binders.len() - count..) {
            self.positions.get_mut(name).and_then(Vec::pop);
        }
    }

    pub fn key(&self) -> impl Hash {
        (self.contexts, self.binders.last().map(|it| it.2))
    }
}

pub struct Definition {
    pub name: Range<usize>,
    /// For each sort that its text can have: its node, and its reading if that needs no context.
    pub readings: Vec<(Sort, NodeId, Option<Reading>)>,
    /// What is wrong with it, unless a later use finds all its names.
    pub unknown_name: Option<Box<Misreading>>,
}

/// What outlives one item.
#[derive(Default)]
pub struct Definitions<'t> {
    pub all: Vec<Definition>,
    pub by_name: HashMap<&'t str, usize>,
    /// Each use of one since this was cleared.
    pub uses: Vec<(Range<usize>, usize)>,
    entries: Vec<Entry<'t>>,
    entry_ids: HashMap<Entry<'t>, EntryId>,
}

impl<'t> Definitions<'t> {
    pub fn closed(&self, name: &str, sort: Sort) -> Option<Reading> {
        let readings = &self.all[*self.by_name.get(name)?].readings;
        readings.iter().find(|it| it.0 == sort)?.2
    }

    pub fn add_entry(
        &mut self,
        name: &'t str,
        level: Option<u32>,
        namespace: Namespace,
        earlier: Option<EntryId>,
    ) -> EntryId {
        let entry = Entry {
            name,
            level,
            namespace,
            earlier,
        };
        *self.entry_ids.entry(entry).or_insert_with(|| {
            self.entries.push(entry);
            EntryId(self.entries.len() as u32 - 1)
        })
    }

    pub fn entries(&self, last: Option<EntryId>) -> impl Iterator<Item = Entry<'t>> {
        let entry = |id: Option<EntryId>| Some(self.entries[id?.0 as usize]);
        std::iter::successors(entry(last), move |it| entry(it.earlier))
    }
}

impl Resolver<'_, '_> {
    pub fn name(&mut self, span: Range<usize>, sort: Sort) -> Read<Reading> {
        let name = &self.text[span.clone()];
        if let Some(&position) = self.scope.positions.get(name).and_then(|it| it.last()) {
            let (found, index) = (
                self.scope.binders[position].1,
                self.scope.binders.len() - 1 - position,
            );
            let head = self.theory.signature().sorts[sort]
                .bound_variable
                .filter(|_| found == sort);
            let is = || format!("a variable of the sort {}", self.sort_name(found));
            let head = head.ok_or_else(|| self.wrong_sort(&span, &is(), sort))?;
            return self.variable(head, index as u32, &span);
        }
        let Contexts { names, own } = self.scope.contexts;
        let mut declared = names
            .into_iter()
            .flat_map(|it| self.definitions.entries(it));
        let mut entry = declared.find(|it| it.name == name);
        drop(declared);
        if let Some(&definition) = self
            .definitions
            .by_name
            .get(name)
            .filter(|_| entry.is_none())
        {
            return self.abbreviation(definition, span, sort);
        }
        entry = entry.or_else(|| {
            self.definitions
                .entries(own)
                .take(1)
                .find(|it| it.name == name)
        });
        let (namespace, level) = match (entry, numbered(name)) {
            (Some(entry), _) => (entry.namespace, entry.level),
            // The kernel prints a variable so where no context names it.
            (None, Some((namespace, level))) if self.is_unnamed(namespace, level) => {
                (namespace, Some(level))
            }
            _ => return Err(self.unknown_name(span)),
        };
        let Some(level) = level else {
            let message =
                format!("`{name}` cannot be used, since its context starts with an unknown");
            return Err(Misreading::other(span, message));
        };
        let constructors = &self.theory.signature().constructors;
        let mut heads = self.theory.sort(sort).constructors.iter();
        match heads.find(|&&it| constructors[it].role == Role::Free(namespace)) {
            Some(&head) => self.variable(head, level, &span),
            None => Err(self.wrong_sort(&span, "a variable of another sort", sort)),
        }
    }

    fn is_unnamed(&self, namespace: Namespace, level: u32) -> bool {
        let mut entries = self
            .definitions
            .entries(self.scope.contexts.names[namespace as usize]);
        entries.all(|it| it.level != Some(level)) && self.scope.may_number
    }

    fn variable(&mut self, head: Constructor, number: u32, span: &Range<usize>) -> Read<Reading> {
        let term = self.intern(span, |terms| {
            let number = terms.int(number.into())?;
            terms.make(head, &[number], None)
        })?;
        Ok(Reading::of(Pattern::Ground(term)))
    }

    fn abbreviation(&mut self, definition: usize, span: Range<usize>, sort: Sort) -> Read<Reading> {
        let readings = &self.definitions.all[definition].readings;
        let reading = match readings.iter().find(|it| it.0 == sort) {
            Some(&(.., Some(closed))) => closed,
            // Its free variables are those of the context in which it is used.
            Some(&(_, node, None)) => {
                let binders = std::mem::take(&mut self.scope.binders);
                let positions = std::mem::take(&mut self.scope.positions);
                let reading = self.resolve_once(node);
                (self.scope.binders, self.scope.positions) = (binders, positions);
                let reading = reading.map_err(|mut error| {
                    error.used_at = Some(span.clone());
                    error
                })?;
                self.definitions.all[definition].unknown_name = None;
                reading
            }
            None => {
                let Some(&(own, ..)) = readings.first() else {
                    return Err(Misreading::new(span, Problem::FollowsAnError));
                };
                return Err(self.wrong_sort(
                    &span,
                    &format!("of the sort {}", self.sort_name(own)),
                    sort,
                ));
            }
        };
        self.definitions.uses.push((span, definition));
        Ok(Reading {
            penalty: 0,
            is_wrapper: false,
            ..reading
        })
    }

    fn sort_name(&self, sort: Sort) -> &str {
        self.theory.signature().sorts.name(sort)
    }

    fn wrong_sort(&self, span: &Range<usize>, is: &str, wanted: Sort) -> Box<Misreading> {
        let (name, wanted) = (&self.text[span.clone()], self.sort_name(wanted));
        Misreading::other(
            span.clone(),
            format!("`{name}` is {is}, but the sort {wanted} is needed here"),
        )
    }

    fn unknown_name(&self, span: Range<usize>) -> Box<Misreading> {
        let bound = self.scope.binders.iter().rev().map(|it| it.0);
        let contexts = self.scope.contexts.names.into_iter();
        let declared = contexts
            .flat_map(|it| self.definitions.entries(it))
            .map(|it| it.name);
        let defined = self
            .definitions
            .all
            .iter()
            .rev()
            .map(|it| &self.text[it.name.clone()]);
        let names = bound.chain(declared).chain(defined).take(MOST_CANDIDATES);
        Misreading::new(
            span,
            Problem::UnknownName(names.map(String::from).collect()),
        )
    }
}

/// The variable that `x3` or `z3` stands for.
fn numbered(name: &str) -> Option<(Namespace, u32)> {
    match name.split_at_checked(1)? {
        ("x", level) => Some((Namespace::Concrete, level.parse().ok()?)),
        ("z", level) => Some((Namespace::Abstract, level.parse().ok()?)),
        _ => None,
    }
}
