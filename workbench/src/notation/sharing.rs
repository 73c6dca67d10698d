//! Makes an unknown that stands in several places mean one text in all of them.
//!
//! Its value is the term at its first place. Where its names are other indices or levels, that term
//! is renamed. It may use a bound name only if the name means something at each place.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Role, Sort, Terms};

use super::declared::{Declaration, Declared, FreeName, Level, View, free_names};
use super::written::first_name;
use super::{Problem, Style};
use crate::clause::{Clause, Condition, Naming, Pattern, Slot};
use crate::store::{Number, Renaming};
use crate::{Query, Theory, deeper};

/// So many names are compared for one item. The search's budget does not cover that.
const MOST_WORK: usize = 5_000_000;

/// What a goal calls the variables that its unknowns may use.
pub struct Spelling {
    /// By view.
    free: Vec<Vec<FreeName>>,
    /// By view: the arguments that are its contexts.
    pub(crate) contexts: Vec<[Option<usize>; 2]>,
    /// By judgment.
    pub(crate) first_views: Vec<usize>,
    /// By unknown of the premises.
    pub(crate) homes: Vec<Home>,
}

/// The first place of an unknown.
pub struct Home {
    pub judgment: usize,
    pub view: usize,
    /// Outermost first.
    pub binders: Vec<String>,
}

impl Spelling {
    /// The style that has the names of one of the judgments.
    pub fn style(&self, judgment: usize, style: &Style) -> Style {
        self.style_in(self.first_views[judgment], style)
    }

    pub(crate) fn style_in(&self, view: usize, style: &Style) -> Style {
        Style {
            free: self.free[view].clone(),
            ..style.clone()
        }
    }
}

/// Why an unknown cannot be shared.
pub struct Refusal {
    pub unknown: String,
    pub problem: Problem,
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
    place: Place,
}

/// All that decides which names are in scope.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    view: usize,
    /// The innermost around it, as a position in [`Sharer::binders`].
    binder: Option<usize>,
    /// By namespace: the level of the entry that it is in, or else `u32::MAX`.
    entry: [u32; 2],
}

/// Places that give each name the same number.
struct Group {
    /// The last of them.
    place: Place,
    /// As [`Place::entry`], for the first of them that limits what the unknown may be.
    first_entry: [u32; 2],
}

/// A name, and how many others hide it.
type Key<'n> = (&'n str, u32);

struct Binder<'t> {
    name: &'t str,
    sort: Sort,
    outer: Option<usize>,
}

struct Sharer<'s> {
    theory: &'s Theory,
    terms: &'s Terms,
    views: &'s [&'s View],
    /// By view.
    free: &'s [Vec<FreeName>],
    /// By view: whether two of its variables have one name.
    has_namesakes: Vec<bool>,
    work: usize,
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
    declared: &[Declared],
    premises: usize,
) -> Result<(Query, Spelling), Refusal> {
    let views: Vec<&View> = declared.iter().flat_map(|it| &it.views).collect();
    let free = free_names(&views);
    let has_namesakes = |names: &Vec<FreeName>| {
        let mut seen = HashSet::new();
        !names.iter().all(|it| seen.insert(&it.name))
    };
    let mut sharer = Sharer {
        theory,
        terms,
        views: &views,
        free: &free,
        has_namesakes: free.iter().map(has_namesakes).collect(),
        work: 0,
        occurrences: vec![Vec::new(); clause.variables.len()],
        binders: Vec::new(),
        clause,
    };
    let (mut first_views, mut first_view) = (Vec::new(), 0);
    for (judgment, declared) in declared.iter().enumerate() {
        let arguments = sharer.clause.premises[judgment].arguments.clone();
        for (position, argument) in arguments.enumerate() {
            let view = first_view + declared.later.get(&position).unwrap_or(&0);
            let at = Occurrence {
                site: Site::Argument(argument),
                judgment,
                place: Place {
                    view,
                    binder: None,
                    entry: [u32::MAX; 2],
                },
            };
            let space = views[view]
                .contexts
                .iter()
                .position(|&it| it == Some(position));
            sharer.visit(at, space);
        }
        first_views.push(first_view);
        first_view += declared.views.len();
    }
    let mut homes = Vec::new();
    for (unknown, occurrences) in std::mem::take(&mut sharer.occurrences).iter().enumerate() {
        let (slot, home) = (Slot(unknown as u32), occurrences[0]);
        if home.judgment < premises {
            sharer.link(slot, occurrences, premises)?;
            let names = sharer.around(home.place).map(|it| it.name.to_owned());
            let mut binders: Vec<String> = names.collect();
            binders.reverse();
            homes.push(Home {
                judgment: home.judgment,
                view: home.place.view,
                binders,
            });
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
            free,
            contexts: views.iter().map(|it| it.contexts).collect(),
            first_views,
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

    /// `space` is the namespace, if this is a context of the view. Then it gives its length, if known.
    fn visit(&mut self, at: Occurrence, space: Option<usize>) -> Option<u32> {
        let (head, first, naming) = match *self.pattern(at.site) {
            Pattern::Variable(slot) => {
                self.occurrences[slot.0 as usize].push(at);
                return None;
            }
            Pattern::Apply {
                head,
                first,
                naming,
            } => (head, first as usize, naming),
            Pattern::Ground(term) => return space.map(|_| self.terms.length(term)),
            _ => return None,
        };
        let names = match naming {
            Naming::Written(names) => self.terms.as_text(names).unwrap_or_default(),
            _ => "",
        };
        let declared = &self.theory.signature().constructors[head];
        let is_entry = declared.role == Role::Extend;
        let mut level = None;
        for (position, field) in declared.fields.iter().enumerate() {
            let mut place = at.place;
            // A context cannot use a variable that is bound around it.
            place.binder = place.binder.filter(|_| !is_entry);
            if let (Some(space), Some(level)) = (space, level) {
                place.entry[space] = level;
            }
            let skipped = first_name(&declared.fields, position, names.split(' ').count());
            let names = names.split(' ').skip(skipped).chain(std::iter::repeat(""));
            for (&sort, name) in field.binders.iter().zip(names) {
                let outer = place.binder.replace(self.binders.len());
                self.binders.push(Binder { name, sort, outer });
            }
            let site = Site::Part(first + position);
            let space = space.filter(|_| is_entry && position == 0);
            level = level.or(deeper(|| {
                self.visit(Occurrence { site, place, ..at }, space)
            }));
        }
        match is_entry {
            true => level.map(|it| it + 1),
            false => space.map(|_| 0),
        }
    }

    /// Innermost first.
    fn around(&self, at: Place) -> impl Iterator<Item = &Binder<'s>> {
        let binder = |position: Option<usize>| Some(&self.binders[position?]);
        std::iter::successors(binder(at.binder), move |it| binder(it.outer))
    }

    /// The free variables that a term of this sort could use. A context declares its own.
    fn free_in(&self, sort: Sort, view: usize) -> impl Iterator<Item = &'s FreeName> + use<'s> {
        let facts = self.theory.sort(sort);
        let is_context = self.theory.signature().sorts[sort].context.is_some();
        let names = match is_context || facts.holds_free == [false; 2] {
            true => &[][..],
            false => &self.free[view],
        };
        names
            .iter()
            .filter(|it| facts.holds_free[it.namespace as usize])
    }

    /// The variables that a term of this sort could use, each with whether its view declares it.
    fn in_scope(&self, sort: Sort, at: Place) -> Vec<(Key<'s>, Number, bool)> {
        let facts = self.theory.sort(sort);
        let bound = self
            .around(at)
            .zip(0..)
            .filter(|it| facts.inner[usize::from(it.0.sort)]);
        let bound = bound.map(|(it, index)| (it.name, Number::Index(index, it.sort), false));
        // An entry hides no name from itself, or from the entries before it.
        let mut free: Vec<_> = self.free_in(sort, at.view).collect();
        free.sort_by_key(|it| {
            let distance = it.level.checked_sub(at.entry[it.namespace as usize]);
            distance.filter(|_| it.is_declared)
        });
        let free = free.into_iter().map(|it| {
            (
                &it.name[..],
                Number::Level(it.level, it.namespace),
                it.is_declared,
            )
        });
        let (mut shadows, mut variables) = (HashMap::new(), Vec::new());
        for (name, number, is_declared) in bound.chain(free) {
            let shadows = shadows.entry(name).and_modify(|it| *it += 1).or_insert(0);
            variables.push(((name, *shadows), number, is_declared));
        }
        variables
    }

    /// The groups, and the position of each occurrence's. The first occurrence is in the first.
    fn groups(&self, occurrences: &[Occurrence], premises: usize) -> (Vec<Group>, Vec<usize>) {
        let (mut groups, mut known, mut positions) = (Vec::new(), HashMap::new(), Vec::new());
        for at in occurrences {
            let mut key = at.place;
            if !self.has_namesakes[key.view] {
                key.entry = [u32::MAX; 2];
            }
            let position = *known.entry(key).or_insert_with(|| {
                groups.push(Group {
                    place: at.place,
                    first_entry: [u32::MAX; 2],
                });
                groups.len() - 1
            });
            // A conclusion that uses a name too early is a finding, and no reason to skip the case.
            let is_limit = at.judgment < premises || premises == 0;
            let group = &mut groups[position];
            for (space, &entry) in at.place.entry.iter().enumerate() {
                group.place.entry[space] = group.place.entry[space].max(entry);
                if is_limit {
                    group.first_entry[space] = group.first_entry[space].min(entry);
                }
            }
            positions.push(position);
        }
        (groups, positions)
    }

    /// The first `premises` judgments are solved alone, so they are told what the later places allow.
    fn link(
        &mut self,
        slot: Slot,
        occurrences: &[Occurrence],
        premises: usize,
    ) -> Result<(), Refusal> {
        let (home, others) = (occurrences[0], &occurrences[1..]);
        *self.pattern(home.site) = Pattern::Variable(slot);
        if others.is_empty() {
            self.clause.variables[slot.0 as usize].binders = self.around(home.place).count() as u32;
            return Ok(());
        }
        let variable = &self.clause.variables[slot.0 as usize];
        let (sort, unknown) = (variable.sort, variable.name.clone());
        let (groups, positions) = self.groups(occurrences, premises);
        for Group { place, .. } in &groups {
            self.work += self.around(*place).count() + self.free_in(sort, place.view).count();
            if self.work > MOST_WORK {
                let problem = Problem::TooManyPlaces;
                return Err(Refusal { unknown, problem });
            }
        }
        let doubtful = self
            .unplaced(sort, &groups)
            .or_else(|| self.doubtful(sort, &groups));
        if let Some(variable) = doubtful {
            let problem = Problem::Unplaced(variable.to_owned());
            return Err(Refusal { unknown, problem });
        }
        let here = self.in_scope(sort, groups[0].place);
        let own: HashMap<Key, usize> = here.iter().map(|it| it.0).zip(0..).collect();
        // For each variable of the first place: in how many groups it has a namesake, and whether
        // that comes too early in some place and in time in another.
        let mut uses = vec![(0, false, false); here.len()];
        let mut renamings = Vec::new();
        for group in &groups {
            let mut pairs = Vec::new();
            for (key, number, is_declared) in self.in_scope(sort, group.place) {
                let Some(&position) = own.get(&key) else {
                    continue;
                };
                let is_after = |entry: [u32; 2]| {
                    is_declared
                        && matches!(number, Number::Level(level, space) if level > entry[space as usize])
                };
                let (count, is_early, is_in_time) = &mut uses[position];
                *count += 1;
                *is_early |= is_after(group.first_entry);
                *is_in_time |= !is_after(group.place.entry);
                if here[position].1 != number || index(number).is_some() {
                    pairs.push([here[position].1, number]);
                }
            }
            renamings.push(pairs);
        }
        let variables = here.iter().map(|it| it.1).zip(uses);
        let usable = variables.clone().filter(|it| it.1.0 == groups.len());
        let binders = usable
            .filter_map(|it| index(it.0))
            .max()
            .map_or(0, |it| it + 1);
        self.clause.variables[slot.0 as usize].binders = binders;
        let bound = here.iter().map(|it| it.1);
        let bound: Vec<Number> = bound
            .filter(|&it| index(it).is_some_and(|it| it < binders))
            .collect();
        let mut patterns = Vec::new();
        for mut pairs in renamings {
            pairs.retain(|it| index(it[0]).is_none_or(|it| it < binders));
            let is_same = pairs.len() == bound.len() && pairs.iter().all(|it| it[0] == it[1]);
            patterns.push(match is_same {
                true => Pattern::Variable(slot),
                false => self.renamed(slot, pairs),
            });
        }
        for (other, &group) in others.iter().zip(&positions[1..]) {
            *self.pattern(other.site) = patterns[group];
            let is_renamed = matches!(patterns[group], Pattern::Renamed(..));
            if is_renamed && home.judgment < premises && other.judgment >= premises {
                self.clause
                    .conditions
                    .push(Condition::Exists(patterns[group]));
            }
        }
        // No one text means these variables in all the places.
        let early = variables.filter(|&(_, (_, is_early, is_in_time))| is_early && is_in_time);
        let early: Vec<Number> = early.map(|it| it.0).collect();
        if !early.is_empty() {
            let barred = early.into_iter().map(|it| [it, Number::Barred]);
            let pairs = barred.chain(bound.into_iter().map(|it| [it, it])).collect();
            let renamed = self.renamed(slot, pairs);
            self.clause.conditions.push(Condition::Exists(renamed));
        }
        Ok(())
    }

    fn renamed(&mut self, slot: Slot, pairs: Vec<[Number; 2]>) -> Pattern {
        self.clause.renamings.push(Arc::new(Renaming(pairs)));
        Pattern::Renamed(slot, self.clause.renamings.len() as u32 - 1)
    }

    /// A name that moves, although an unknown context at one of the places may declare it or not.
    fn doubtful(&self, sort: Sort, groups: &[Group]) -> Option<&'s str> {
        let is_open = |space: usize| {
            groups
                .iter()
                .any(|it| self.views[it.place.view].is_open[space])
        };
        let is_open = [is_open(0), is_open(1)];
        if is_open == [false; 2] {
            return None;
        }
        let facts = self.theory.sort(sort);
        let binders = groups.iter().flat_map(|it| self.around(it.place));
        let binders = binders.filter(|it| facts.inner[usize::from(it.sort)]);
        let mut captured: HashSet<&str> = binders.map(|it| it.name).collect();
        for name in self
            .free_in(sort, groups[0].place.view)
            .filter(|it| it.is_declared)
        {
            captured.remove(&name.name[..]);
        }
        let mut by_level = HashMap::new();
        let mut moved = HashSet::new();
        for name in (0..self.views.len()).flat_map(|it| self.free_in(sort, it)) {
            let first = *by_level
                .entry((name.namespace, name.level))
                .or_insert(&name.name[..]);
            if first != name.name {
                moved.extend([first, &name.name[..]]);
            }
        }
        let names = groups
            .iter()
            .flat_map(|it| self.free_in(sort, it.place.view));
        let mut names = names
            .filter(|it| is_open[it.namespace as usize])
            .map(|it| &it.name[..]);
        names.find(|it| captured.contains(it) || moved.contains(it))
    }

    /// A name after an unknown context that would have to be renamed, for which its level is needed.
    fn unplaced(&self, sort: Sort, groups: &[Group]) -> Option<&'s str> {
        let facts = self.theory.sort(sort);
        let all = self.views.iter().enumerate();
        let all = all.flat_map(|(view, own)| own.declarations.iter().map(move |it| (view, it)));
        let all = all.filter(|it| facts.holds_free[it.1.namespace as usize]);
        let mut late = all
            .clone()
            .filter(|it| matches!(it.1.level, Level::After(..)));
        let moves = |&(view, own): &(usize, &Declaration)| {
            let mut rivals = all
                .clone()
                .filter(|it| it.0 != view && it.1.namespace == own.namespace);
            let mut binders = groups.iter().flat_map(|it| self.around(it.place));
            rivals.any(|(_, it)| (it.name == own.name) != (it.level == own.level))
                || binders.any(|it| it.name == own.name && facts.inner[usize::from(it.sort)])
        };
        late.find(moves).map(|it| &it.1.name[..])
    }
}

fn index(number: Number) -> Option<u32> {
    match number {
        Number::Index(index, _) => Some(index),
        _ => None,
    }
}
