//! Values copied out of the store, in a form that is equal exactly for variants.

use hashbrown::HashMap;
use kernel::trusted::{Constructor, Sort, Term};

use super::{Constraint, MOST_FIELDS, Mark, Reach, Relation, Store, UnknownId, Value};
use crate::deeper;

/// How deep a rough copy keeps the way to an unknown.
const ROUGH_DEPTH: u32 = 3;
/// The work that a cell counts as, since a table keeps it.
const CELL_COST: usize = 2;

/// A name is carried along, and makes no difference.
#[derive(Clone, Copy, Debug)]
struct Hint(Option<Term>);

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Hint {}

impl std::hash::Hash for Hint {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Cell {
    Ground(Term),
    /// Its children follow.
    Node(Constructor, Hint),
    /// The first occurrence of an unknown.
    Unknown(Sort, Reach),
    /// A later one. Unknowns are numbered by their first occurrences.
    Again(u32),
    /// Its three arguments follow.
    Constraint(Relation),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Frozen(Box<[Cell]>);

/// How much a copy keeps. What is left out makes it more general.
#[derive(Clone, Copy)]
pub enum Detail {
    /// The values, and those constraints made since the mark that bear on them.
    Constrained(Mark),
    Values,
    /// The tops of the values, without the scopes of their unknowns.
    Rough,
}

impl Frozen {
    pub fn is_ground(&self) -> bool {
        self.0.iter().all(|cell| matches!(cell, Cell::Ground(_)))
    }

    pub fn constraint_count(&self) -> u32 {
        self.0
            .iter()
            .filter(|it| matches!(it, Cell::Constraint(_)))
            .count() as u32
    }
}

#[derive(Default)]
struct Freezer {
    cells: Vec<Cell>,
    numbers: HashMap<UnknownId, u32>,
    unknowns: u32,
    is_rough: bool,
}

impl Store {
    pub fn freeze(&mut self, values: &[Value], detail: Detail) -> Frozen {
        let mut freezer = Freezer {
            is_rough: matches!(detail, Detail::Rough),
            ..Freezer::default()
        };
        for &value in values {
            let value = self.settle(value);
            self.freeze_value(&mut freezer, value, 0);
        }
        if let Detail::Constrained(mark) = detail {
            self.freeze_constraints(&mut freezer, mark);
        }
        Frozen(freezer.cells.into())
    }

    fn freeze_constraints(&mut self, freezer: &mut Freezer, mark: Mark) {
        let all = self.constraints[mark.constraints as usize..].iter();
        let mut left: Vec<Constraint> = all.filter_map(|(it, wait)| wait.map(|_| *it)).collect();
        while let Some(position) = left.iter().position(|constraint| {
            let mut arguments = constraint.arguments.iter();
            arguments.any(|&argument| self.shares_an_unknown(freezer, argument))
        }) {
            let constraint = left.remove(position);
            freezer.cells.push(Cell::Constraint(constraint.relation));
            for argument in constraint.arguments {
                let argument = self.settle(argument);
                self.freeze_value(freezer, argument, 0);
            }
        }
    }

    fn shares_an_unknown(&mut self, freezer: &Freezer, value: Value) -> bool {
        match self.walk(value) {
            Value::Ground(_) => false,
            _ if !self.spend(1) => false,
            Value::Unknown(id) => freezer.numbers.contains_key(&id),
            node => deeper(|| {
                (0..self.arity(node))
                    .any(|it| self.shares_an_unknown(freezer, self.child(node, it)))
            }),
        }
    }

    /// Once the work is spent it cuts the value short, which only makes the copy more general.
    fn freeze_value(&mut self, freezer: &mut Freezer, value: Value, depth: u32) {
        let value = self.walk(value);
        let goes_on = self.spend(CELL_COST) && !(freezer.is_rough && depth >= ROUGH_DEPTH);
        let reach = match (value, self.head(value)) {
            (Value::Ground(term), _) => return freezer.cells.push(Cell::Ground(term)),
            (Value::Unknown(id), _) => {
                if let Some(&number) = freezer.numbers.get(&id) {
                    return freezer.cells.push(Cell::Again(number));
                }
                freezer.numbers.insert(id, freezer.unknowns);
                self.unknown(id).reach
            }
            (_, Some(head)) if goes_on => {
                freezer.cells.push(Cell::Node(head, Hint(self.hint(value))));
                for field in 0..self.arity(value) {
                    deeper(|| self.freeze_value(freezer, self.child(value, field), depth + 1));
                }
                return;
            }
            _ => Reach::ANY,
        };
        let reach = match freezer.is_rough {
            true => Reach::under(reach.binders),
            false => reach,
        };
        freezer.unknowns += 1;
        freezer.cells.push(Cell::Unknown(self.sort(value), reach));
    }

    /// Appends a copy with new unknowns. Its constraints are left for [`Store::propagate`].
    pub fn thaw(&mut self, frozen: &Frozen, values: &mut Vec<Value>) -> Option<()> {
        let (mut cells, mut unknowns) = (&frozen.0[..], Vec::new());
        self.work += cells.len() as u64;
        while let Some(cell) = cells.first() {
            if let Cell::Constraint(relation) = *cell {
                cells = &cells[1..];
                let mut next = || self.thaw_value(&mut cells, &mut unknowns);
                let arguments = [next()?, next()?, next()?];
                self.woken.push(Constraint::new(relation, &arguments));
            } else {
                values.push(self.thaw_value(&mut cells, &mut unknowns)?);
            }
        }
        Some(())
    }

    fn thaw_value(&mut self, cells: &mut &[Cell], unknowns: &mut Vec<Value>) -> Option<Value> {
        match *cells.split_off_first()? {
            Cell::Ground(term) => Some(Value::Ground(term)),
            Cell::Again(number) => Some(unknowns[number as usize]),
            Cell::Unknown(sort, reach) => {
                unknowns.push(self.new_unknown(sort, reach));
                unknowns.last().copied()
            }
            Cell::Node(head, Hint(hint)) => deeper(|| {
                let count = self.theory.signature().constructors[head].fields.len();
                let mut parts = [self.thaw_value(cells, unknowns)?; MOST_FIELDS];
                for part in parts.iter_mut().take(count).skip(1) {
                    *part = self.thaw_value(cells, unknowns)?;
                }
                self.make(head, &parts[..count], hint)
            }),
            Cell::Constraint(_) => None,
        }
    }

    /// Whether every instance of the settled `values` is one of `general`, which has no constraints.
    pub fn is_instance(&mut self, values: &[Value], general: &Frozen) -> bool {
        let (mut cells, mut found) = (&general.0[..], Vec::new());
        let mut pending: Vec<Value> = values.iter().rev().copied().collect();
        while let (Some(value), Some(&cell)) = (pending.pop(), cells.split_off_first()) {
            self.work += 1;
            let value = self.walk(value);
            let fits = match cell {
                Cell::Ground(term) => value == Value::Ground(term),
                Cell::Again(number) => found[number as usize] == value,
                Cell::Unknown(_, reach) => {
                    found.push(value);
                    self.stays_within(value, reach)
                }
                Cell::Node(head, _) => {
                    pending.extend((0..self.arity(value)).rev().map(|it| self.child(value, it)));
                    self.head(value) == Some(head)
                }
                Cell::Constraint(_) => false,
            };
            if !fits {
                return false;
            }
        }
        true
    }

    /// Whether confining the value would change nothing.
    fn stays_within(&mut self, value: Value, reach: Reach) -> bool {
        let (mark, woken) = (self.mark(), self.woken.len());
        let stays = self.confine(value, reach, None)
            && self.trail.len() == mark.trail as usize
            && self.woken.len() == woken;
        self.undo(mark);
        stays
    }
}
