//! The names that the contexts of a goal declare, and their levels in each of its judgments.

use hashbrown::HashMap;
use kernel::trusted::{Namespace, Role, Sort};

use super::grammar::Symbol;
use super::parser::{EITHER, NodeId};
use super::resolve::{Meaning, Reading, Resolver};
use crate::clause::Pattern;

#[derive(Clone, PartialEq, Eq)]
pub enum Level {
    Known(u32),
    /// It comes after this unknown context, and so many other names.
    After(String, usize),
}

pub struct Declaration {
    pub name: String,
    pub namespace: Namespace,
    pub level: Level,
}

/// What one judgment calls a free variable.
#[derive(Clone)]
pub struct FreeName {
    pub name: String,
    pub namespace: Namespace,
    pub level: u32,
    /// If not, only another judgment of the goal declares it.
    pub is_declared: bool,
}

impl Resolver<'_, '_> {
    /// What the judgment read from `root` declares, the last entry first. Its terms cannot tell, since
    /// contexts that differ only in their names are one term.
    pub fn declarations(&mut self, root: NodeId, judgment: Meaning) -> Vec<Declaration> {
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
    fn declarations_at(&mut self, id: NodeId, judgment: Meaning) -> Option<Vec<Declaration>> {
        let Meaning::Judgment(judgment, first) = judgment else {
            return None;
        };
        let (signature, forest, grammar) = (self.theory.signature(), self.forest, self.grammar);
        let node = forest.node(id);
        let symbols = grammar.productions[node.production as usize].symbols.iter();
        let shown = symbols.filter(|it| !matches!(it, Symbol::Terminal(_)));
        let mut declarations = None::<Vec<Declaration>>;
        for (symbol, &child) in shown.zip(&forest.children[node.first_child as usize..]) {
            let Symbol::Hole(wish) = symbol else {
                continue;
            };
            let Some(context) = signature.sorts[Sort::from(wish.category() as u16)].context else {
                continue;
            };
            let reading = self.resolve(child).ok()?;
            let mut arguments =
                (0..signature.judgments[judgment].len()).map(|it| self.clause.part(first, it));
            arguments.find(|&it| self.means_the_same(Meaning::Term(it), reading.meaning))?;
            self.scope.contexts.names[context.namespace as usize] = reading.names;
            let declarations = declarations.get_or_insert_default();
            declarations.retain(|it| it.namespace != context.namespace);
            declarations.extend(self.declared_by(reading));
        }
        declarations
    }

    fn declared_by(&self, context: Reading) -> impl Iterator<Item = Declaration> {
        let (constructors, mut start) = (&self.theory.signature().constructors, context.pattern());
        while let Pattern::Apply { head, first, .. } = start
            && constructors[head].role == Role::Extend
        {
            start = self.clause.part(first, 0);
        }
        let unknown = match start {
            Pattern::Variable(slot) => &self.clause.variables[slot.0 as usize].name[..],
            _ => "",
        };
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

/// For each judgment: every name of a known level that any of them declares, always in one order.
///
/// A name keeps the level that it had first, unless the judgment's own contexts need another. So a
/// judgment without contexts passes variables on from one that has them to the next.
pub fn free_names(judgments: &[Vec<Declaration>]) -> Vec<Vec<FreeName>> {
    let (mut all, mut positions) = (Vec::<FreeName>::new(), HashMap::new());
    let (mut placed, mut ends) = (Vec::new(), [0; 2]);
    for declarations in judgments {
        let (mut own, mut shadows, earlier_ends) = (Vec::new(), HashMap::new(), ends);
        for Declaration {
            name,
            namespace,
            level,
        } in declarations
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
    placed.iter().map(|own| declare(all.clone(), own)).collect()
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
