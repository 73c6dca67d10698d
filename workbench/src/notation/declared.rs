//! The names that the contexts of a goal declare, and their levels in each of its judgments.

use std::ops::Range;

use hashbrown::HashMap;
use kernel::print::Piece;
use kernel::trusted::{Namespace, Role};

use super::grammar::{Action, Subject};
use super::parser::{EITHER, NodeId};
use super::resolve::{Meaning, Reading, Resolver};
use super::written::argument_of;
use crate::clause::Pattern;

#[derive(Clone, PartialEq, Eq)]
pub enum Level {
    Known(u32),
    /// It comes after this unknown context, and so many other names.
    After(String, usize),
}

#[derive(Clone)]
pub struct Declaration {
    pub name: String,
    pub namespace: Namespace,
    pub level: Level,
}

/// The contexts that are in scope in one stretch of a judgment.
#[derive(Clone, Default)]
pub struct View {
    /// The last entry of a context first.
    pub declarations: Vec<Declaration>,
    /// By namespace: the argument that is its context.
    pub contexts: [Option<usize>; 2],
    /// By namespace: whether its context starts with an unknown.
    pub is_open: [bool; 2],
}

/// What a judgment declares. A second context of a namespace starts a new view.
pub struct Declared {
    /// There is at least one.
    pub views: Vec<View>,
    /// The view of each argument that does not have the first.
    pub later: HashMap<usize, usize>,
}

impl Default for Declared {
    fn default() -> Self {
        Self {
            views: vec![View::default()],
            later: HashMap::new(),
        }
    }
}

/// What one view calls a free variable.
#[derive(Clone)]
pub struct FreeName {
    pub name: String,
    pub namespace: Namespace,
    pub level: u32,
    /// If not, only another view of the goal declares it.
    pub is_declared: bool,
}

impl FreeName {
    /// Gives the names in a binder's hint to the entries at these levels.
    pub(crate) fn of_binder(
        hint: Option<&str>,
        namespace: Namespace,
        levels: Range<u32>,
    ) -> impl Iterator<Item = Self> {
        let names = hint.into_iter().flat_map(|it| it.split(' '));
        levels.zip(names).map(move |(level, name)| Self {
            name: name.to_owned(),
            namespace,
            level,
            is_declared: true,
        })
    }
}

impl Resolver<'_, '_> {
    /// What the judgment read from `root` declares. Its terms cannot tell, since
    /// contexts that differ only in their names are one term.
    pub fn declarations(&mut self, root: NodeId, judgment: Meaning) -> Declared {
        let (forest, uses, mut pending) = (self.forest, self.definitions.uses.len(), vec![root]);
        let mut found = None;
        while let Some(id) = pending.pop().filter(|_| found.is_none()) {
            for id in forest.alternatives(id) {
                let node = forest.node(id);
                match node.production {
                    EITHER => pending.extend(&forest.children[node.first_child as usize..][..2]),
                    _ => found = found.or_else(|| self.declarations_at(id, judgment)),
                }
                self.scope.contexts = Default::default();
            }
        }
        self.definitions.uses.truncate(uses);
        found.unwrap_or_default()
    }

    /// `None` if this way to read the text is not the one that gave `judgment`.
    fn declarations_at(&mut self, id: NodeId, judgment: Meaning) -> Option<Declared> {
        let Meaning::Judgment(judgment, first) = judgment else {
            return None;
        };
        let (signature, forest, grammar) = (self.theory.signature(), self.forest, self.grammar);
        let node = forest.node(id);
        let Action::Notation(Subject::Judgment(own), position) =
            grammar.productions[node.production as usize].action
        else {
            return None;
        };
        if own != judgment {
            return None;
        }
        let notation = &self.theory.calculus.notations.of_judgment(judgment)[position];
        let shown = notation
            .pieces
            .iter()
            .filter(|it| !matches!(it, Piece::Word(_)));
        let mut declared = Declared::default();
        for (piece, &child) in shown.zip(&forest.children[node.first_child as usize..]) {
            let &Piece::Hole(meta, _) = piece else {
                continue;
            };
            let argument = argument_of(notation, meta)?;
            if let Some(context) = signature.sorts[notation.sorts[meta]].context {
                let (reading, space) = (self.resolve(child).ok()?, context.namespace as usize);
                let meant = Meaning::Term(self.clause.part(first, argument));
                self.means_the_same(meant, reading.meaning).then_some(())?;
                self.scope.contexts.names[space] = reading.names;
                let last = declared.views.last()?;
                if last.contexts[space].is_some() {
                    declared.views.push(last.clone());
                }
                let view = declared.views.last_mut()?;
                view.declarations
                    .retain(|it| it.namespace != context.namespace);
                view.declarations.extend(self.declared_by(reading));
                view.contexts[space] = Some(argument);
                view.is_open[space] = self.unknown_start(reading).is_some();
            }
            if declared.views.len() > 1 {
                declared.later.insert(argument, declared.views.len() - 1);
            }
        }
        Some(declared)
    }

    /// The name of the unknown with which a context starts.
    fn unknown_start(&self, context: Reading) -> Option<&str> {
        let (constructors, mut start) = (&self.theory.signature().constructors, context.pattern());
        while let Pattern::Apply { head, first, .. } = start
            && constructors[head].role == Role::Extend
        {
            start = self.clause.part(first, 0);
        }
        match start {
            Pattern::Variable(slot) => Some(&self.clause.variables[slot.0 as usize].name),
            _ => None,
        }
    }

    fn declared_by(&self, context: Reading) -> impl Iterator<Item = Declaration> {
        let unknown = self.unknown_start(context).unwrap_or_default();
        let count = self.definitions.entries(context.names).count();
        let entries = self
            .definitions
            .entries(context.names)
            .zip((0..count).rev());
        entries
            .filter(|it| it.0.name != "_")
            .map(move |(entry, before)| Declaration {
                name: entry.name.to_owned(),
                namespace: entry.namespace,
                level: entry
                    .level
                    .map_or_else(|| Level::After(unknown.to_owned(), before), Level::Known),
            })
    }
}

/// For each view: every name of a known level that any of them declares, always in one order.
///
/// A name keeps the level that it had first, unless the view's own contexts need another. So a
/// judgment without contexts passes variables on from one that has them to the next. A context that
/// starts with an unknown gets no names, since any level may be an entry of that unknown.
pub fn free_names(views: &[&View]) -> Vec<Vec<FreeName>> {
    let (mut all, mut positions) = (Vec::<FreeName>::new(), HashMap::new());
    let (mut placed, mut ends) = (Vec::new(), [0; 2]);
    for view in views {
        let (mut own, mut shadows, earlier_ends) = (Vec::new(), HashMap::new(), ends);
        for Declaration {
            name,
            namespace,
            level,
        } in &view.declarations
        {
            let &Level::Known(level) = level else {
                continue;
            };
            let shadows = shadows.entry(name).and_modify(|it| *it += 1).or_insert(0);
            let position = *positions
                .entry((name, *namespace, *shadows))
                .or_insert_with(|| {
                    let space = *namespace as usize;
                    let level = if earlier_ends[space] == 0 {
                        level
                    } else {
                        ends[space]
                    };
                    ends[space] = ends[space].max(level + 1);
                    all.push(FreeName {
                        name: name.clone(),
                        namespace: *namespace,
                        level,
                        is_declared: false,
                    });
                    all.len() - 1
                });
            own.push((position, level));
        }
        placed.push(own);
    }
    let names = placed.iter().zip(views).map(|(own, view)| {
        let mut names = declare(all.clone(), own);
        names.retain(|it| !view.is_open[it.namespace as usize]);
        names
    });
    names.collect()
}

/// Moves some names to their levels. One that is in the way takes the level that was left.
fn declare(mut names: Vec<FreeName>, levels: &[(usize, u32)]) -> Vec<FreeName> {
    for &(position, level) in levels {
        let (left, namespace) = (names[position].level, names[position].namespace);
        if left != level
            && let Some(other) = names
                .iter_mut()
                .find(|it| (it.level, it.namespace) == (level, namespace))
        {
            other.level = left;
        }
        (names[position].level, names[position].is_declared) = (level, true);
    }
    names
}
