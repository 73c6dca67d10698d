//! Makes an unknown that stands in several places mean one text in all of them.
//!
//! Its value is the term at its first place. Where its names are other indices or levels, that term
//! is renamed. It may use a bound name only if the name means something at each place.

use std::sync::Arc;

use hashbrown::HashMap;
use kernel::trusted::{Role, Sort, Terms};

use super::Style;
use super::declared::{Declaration, FreeName, Level, free_names};
use crate::clause::{Clause, Condition, Naming, Pattern, Slot};
use crate::store::{Number, Renaming};
use crate::{Query, Theory, deeper};

/// What a goal calls the variables that its unknowns may use.
pub struct Spelling {
    /// By judgment.
    free: Vec<Vec<FreeName>>,
    /// By unknown of the premises: its first judgment, and the binders around it there, outermost first.
    pub(crate) homes: Vec<(usize, Vec<String>)>,
}

impl Spelling {
    /// The style that has the names of one of the judgments.
    pub fn style(&self, judgment: usize, style: &Style) -> Style {
        Style {
            free: self.free[judgment].clone(),
            ..style.clone()
        }
    }
}

/// An unknown may use a variable that changes its place, and whose level is not known.
pub struct Unplaced {
    pub unknown: String,
    pub variable: String,
}

/// Where a pattern is in its clause.
#[derive(Clone, Copy)]
enum Site {
    Argument(usize),
    Part(usize),
}

#[derive(Clone, Copy)]
struct Occurrence {
    site: Site,
    judgment: usize,
    /// The innermost around it, as a position in [`Sharer::binders`].
    binder: Option<usize>,
}

struct Binder<'t> {
    name: &'t str,
    sort: Sort,
    outer: Option<usize>,
}

struct Sharer<'s> {
    theory: &'s Theory,
    terms: &'s Terms,
    declarations: &'s [Vec<Declaration>],
    free: Vec<Vec<FreeName>>,
    clause: Clause,
    binders: Vec<Binder<'s>>,
    /// By unknown.
    occurrences: Vec<Vec<Occurrence>>,
}

/// The judgments after the first `premises` are alternatives. Each has its own copy of an unknown
/// that no premise mentions.
pub fn share(
    theory: &Theory,
    terms: &Terms,
    Query(clause): Query,
    declarations: &[Vec<Declaration>],
    premises: usize,
) -> Result<(Query, Spelling), Unplaced> {
    let mut sharer = Sharer {
        theory,
        terms,
        declarations,
        free: free_names(declarations),
        occurrences: vec![Vec::new(); clause.variables.len()],
        binders: Vec::new(),
        clause,
    };
    for judgment in 0..sharer.clause.premises.len() {
        for argument in sharer.clause.premises[judgment].arguments.clone() {
            sharer.visit(Occurrence {
                site: Site::Argument(argument),
                judgment,
                binder: None,
            });
        }
    }
    let mut homes = Vec::new();
    for (unknown, occurrences) in std::mem::take(&mut sharer.occurrences).iter().enumerate() {
        let (slot, home) = (Slot(unknown as u32), occurrences[0]);
        if home.judgment < premises {
            sharer.link(slot, occurrences, premises)?;
            let mut names: Vec<String> = sharer.around(home).map(|it| it.name.to_owned()).collect();
            names.reverse();
            homes.push((home.judgment, names));
            continue;
        }
        for own in occurrences.chunk_by(|one, other| one.judgment == other.judgment) {
            let slot = if own[0].judgment == home.judgment {
                slot
            } else {
                sharer.copy(slot)
            };
            sharer.link(slot, own, 0)?;
        }
    }
    Ok((
        Query::new(sharer.clause),
        Spelling {
            free: sharer.free,
            homes,
        },
    ))
}

impl<'s> Sharer<'s> {
    fn pattern(&mut self, site: Site) -> &mut Pattern {
        match site {
            Site::Argument(position) => &mut self.clause.arguments[position],
            Site::Part(position) => &mut self.clause.parts[position],
        }
    }

    fn copy(&mut self, slot: Slot) -> Slot {
        let variables = &mut self.clause.variables;
        variables.push(variables[slot.0 as usize].clone());
        Slot(variables.len() as u32 - 1)
    }

    fn visit(&mut self, at: Occurrence) {
        let (head, first, naming) = match *self.pattern(at.site) {
            Pattern::Variable(slot) => return self.occurrences[slot.0 as usize].push(at),
            Pattern::Apply {
                head,
                first,
                naming,
            } => (head, first as usize, naming),
            _ => return,
        };
        let names = match naming {
            Naming::Written(names) => self.terms.as_text(names).unwrap_or_default(),
            _ => "",
        };
        let declared = &self.theory.signature().constructors[head];
        for (position, field) in declared.fields.iter().enumerate() {
            // A context cannot use a variable that is bound around it.
            let mut binder = at.binder.filter(|_| declared.role != Role::Extend);
            for (&sort, name) in field
                .binders
                .iter()
                .zip(names.split(' ').chain(std::iter::repeat("")))
            {
                let outer = binder.replace(self.binders.len());
                self.binders.push(Binder { name, sort, outer });
            }
            let site = Site::Part(first + position);
            deeper(|| self.visit(Occurrence { site, binder, ..at }));
        }
    }

    /// Innermost first.
    fn around(&self, at: Occurrence) -> impl Iterator<Item = &Binder<'s>> {
        let binder = |position: Option<usize>| Some(&self.binders[position?]);
        std::iter::successors(binder(at.binder), move |it| binder(it.outer))
    }

    /// The variables that a term of this sort could use, each by its name and by how many others hide it.
    fn in_scope(&self, sort: Sort, at: Occurrence) -> Vec<((&str, u32), Number)> {
        let facts = self.theory.sort(sort);
        let bound = self
            .around(at)
            .zip(0..)
            .filter(|it| facts.inner[usize::from(it.0.sort)]);
        let bound = bound.map(|(it, index)| (it.name, Number::Index(index, it.sort)));
        let free = self.free[at.judgment]
            .iter()
            .filter(|it| facts.holds_free[it.namespace as usize]);
        let free = free.map(|it| (&it.name[..], Number::Level(it.level, it.namespace)));
        let (mut shadows, mut variables) = (HashMap::new(), Vec::new());
        for (name, number) in bound.chain(free) {
            let shadows = shadows.entry(name).and_modify(|it| *it += 1).or_insert(0);
            variables.push(((name, *shadows), number));
        }
        variables
    }

    /// Each variable of the first place that has a namesake at the second, unless both are one level.
    fn namesakes(&self, sort: Sort, home: Occurrence, other: Occurrence) -> Vec<[Number; 2]> {
        let there: HashMap<_, _> = self.in_scope(sort, other).into_iter().collect();
        let here = self.in_scope(sort, home).into_iter();
        let pairs = here.filter_map(|(name, number)| Some([number, *there.get(&name)?]));
        pairs
            .filter(|it| it[0] != it[1] || matches!(it[0], Number::Index(..)))
            .collect()
    }

    /// The first `premises` judgments are solved alone, so they are told what the later places allow.
    fn link(
        &mut self,
        slot: Slot,
        occurrences: &[Occurrence],
        premises: usize,
    ) -> Result<(), Unplaced> {
        let (home, others) = (occurrences[0], &occurrences[1..]);
        *self.pattern(home.site) = Pattern::Variable(slot);
        if others.is_empty() {
            self.clause.variables[slot.0 as usize].binders = self.around(home).count() as u32;
            return Ok(());
        }
        let sort = self.clause.variables[slot.0 as usize].sort;
        if let Some(variable) = self.unplaced(sort, occurrences) {
            return Err(Unplaced {
                unknown: self.clause.variables[slot.0 as usize].name.clone(),
                variable: variable.to_owned(),
            });
        }
        let renamings: Vec<_> = others
            .iter()
            .map(|&it| self.namesakes(sort, home, it))
            .collect();
        let index = |number| match number {
            Number::Index(index, _) => Some(index),
            Number::Level(..) => None,
        };
        let mut bound: Vec<u32> = self
            .in_scope(sort, home)
            .iter()
            .filter_map(|it| index(it.1))
            .collect();
        let is_usable = |&own: &u32| {
            renamings
                .iter()
                .all(|pairs| pairs.iter().any(|it| index(it[0]) == Some(own)))
        };
        let binders = bound
            .iter()
            .copied()
            .rfind(is_usable)
            .map_or(0, |it| it + 1);
        bound.retain(|&it| it < binders);
        self.clause.variables[slot.0 as usize].binders = binders;
        for (other, mut pairs) in others.iter().zip(renamings) {
            pairs.retain(|it| index(it[0]).is_none_or(|it| it < binders));
            if pairs.len() == bound.len() && pairs.iter().all(|it| it[0] == it[1]) {
                *self.pattern(other.site) = Pattern::Variable(slot);
                continue;
            }
            let renamed = Pattern::Renamed(slot, self.clause.renamings.len() as u32);
            self.clause.renamings.push(Arc::new(Renaming(pairs)));
            *self.pattern(other.site) = renamed;
            if home.judgment < premises && other.judgment >= premises {
                self.clause.conditions.push(Condition::Exists(renamed));
            }
        }
        Ok(())
    }

    /// A name after an unknown context that would have to be renamed, for which its level is needed.
    fn unplaced(&self, sort: Sort, occurrences: &[Occurrence]) -> Option<&'s str> {
        let facts = self.theory.sort(sort);
        let all = self.declarations.iter().enumerate();
        let all = all.flat_map(|(judgment, own)| own.iter().map(move |it| (judgment, it)));
        let all = all.filter(|it| facts.holds_free[it.1.namespace as usize]);
        let mut late = all
            .clone()
            .filter(|it| matches!(it.1.level, Level::After(..)));
        let moves = |&(judgment, own): &(usize, &Declaration)| {
            let mut rivals = all
                .clone()
                .filter(|it| it.0 != judgment && it.1.namespace == own.namespace);
            let mut binders = occurrences.iter().flat_map(|&it| self.around(it));
            rivals.any(|(_, it)| (it.name == own.name) != (it.level == own.level))
                || binders.any(|it| it.name == own.name && facts.inner[usize::from(it.sort)])
        };
        late.find(moves).map(|it| &it.1.name[..])
    }
}
