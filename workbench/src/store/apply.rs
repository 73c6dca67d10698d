//! Applies a clause backwards: from the arguments of a goal to those of the clause's premises.

use kernel::trusted::{Primitive, Sort, Term};

use super::{Constraint, MOST_FIELDS, Reach, Relation, Store, Value};
use crate::clause::{Clause, Condition, Naming, Pattern, Slot};
use crate::deeper;

/// The work that one use of a clause counts as, beside that for its arguments.
const CLAUSE_COST: usize = 6;

impl Store {
    /// Appends the values of [`Clause::arguments`] to `values`, where the goal's start at `goal`.
    pub fn apply(&mut self, clause: &Clause, values: &mut Vec<Value>, goal: usize) -> bool {
        if !self.match_conclusion(clause, &values[goal..]) {
            return false;
        }
        if !clause.conditions.iter().all(|it| self.impose(clause, it)) {
            return false;
        }
        for &pattern in &clause.arguments {
            match self.build(clause, pattern) {
                Some(value) => values.push(value),
                None => return false,
            }
        }
        self.spend(clause.arguments.len()) && self.propagate()
    }

    /// The name of the variable that the clause applied last binds or declares.
    pub fn binder_name(&self) -> Option<Term> {
        self.hint
    }

    pub fn match_conclusion(&mut self, clause: &Clause, goal: &[Value]) -> bool {
        self.slots.clear();
        self.slots.resize(clause.variables.len(), None);
        self.hint = None;
        let mut pairs = clause.conclusion.iter().zip(goal);
        self.spend(CLAUSE_COST) && pairs.all(|(&it, &value)| self.take_apart(clause, it, value))
    }

    /// Imposes a side condition of the clause whose conclusion was matched last.
    pub fn impose(&mut self, clause: &Clause, condition: &Condition) -> bool {
        match *condition {
            Condition::Primitive(..) => self
                .constraint(clause, condition)
                .is_some_and(|constraint| self.attempt(constraint)),
            Condition::Exists(pattern) => self.build(clause, pattern).is_some(),
            Condition::Fresh(slot, head, context) => {
                let Some(context) = self.build(clause, context) else {
                    return false;
                };
                let level = self.new_unknown(Sort::INT, Reach::ANY);
                let length = Relation::Primitive(Primitive::Length);
                self.attempt(Constraint::new(length, &[context, level]))
                    && self
                        .make(head, &[level], None)
                        .is_some_and(|variable| self.assign(slot, variable))
            }
        }
    }

    pub fn constraint(&mut self, clause: &Clause, condition: &Condition) -> Option<Constraint> {
        let Condition::Primitive(primitive, patterns) = condition else {
            return None;
        };
        let mut arguments = [self.build(clause, patterns[0])?; 3];
        for (argument, &pattern) in arguments.iter_mut().zip(patterns).skip(1) {
            *argument = self.build(clause, pattern)?;
        }
        Some(Constraint::new(Relation::Primitive(*primitive), &arguments))
    }

    fn assign(&mut self, slot: Slot, value: Value) -> bool {
        match self.slots[slot.0 as usize] {
            Some(known) => self.unify(known, value),
            None => {
                self.slots[slot.0 as usize] = Some(value);
                true
            }
        }
    }

    fn take_apart(&mut self, clause: &Clause, pattern: Pattern, value: Value) -> bool {
        let value = self.walk(value);
        match (pattern, self.head(value)) {
            (Pattern::Variable(slot), _) => self.assign(slot, value),
            (Pattern::Independent(slot), _) => {
                self.confine(value, Reach::under(0), None) && self.assign(slot, value)
            }
            (Pattern::Apply { head, .. }, Some(found)) if head != found => false,
            (Pattern::Apply { first, naming, .. }, Some(_)) => {
                if naming == Naming::Binder {
                    self.hint = self.hint.or(self.hint(value));
                }
                (0..self.arity(value)).all(|field| {
                    self.take_apart(clause, clause.part(first, field), self.child(value, field))
                })
            }
            _ => self
                .build(clause, pattern)
                .is_some_and(|built| self.unify(built, value)),
        }
    }

    fn build(&mut self, clause: &Clause, pattern: Pattern) -> Option<Value> {
        match pattern {
            Pattern::Variable(slot) | Pattern::Independent(slot) => {
                let position = slot.0 as usize;
                if self.slots[position].is_none() {
                    let variable = &clause.variables[position];
                    let unknown = self.new_unknown(variable.sort, Reach::under(variable.binders));
                    self.slots[position] = Some(unknown);
                    self.work += 2;
                }
                self.slots[position]
            }
            Pattern::Renamed(slot, renaming) => {
                let original = self.build(clause, Pattern::Variable(slot))?;
                Some(self.renamed(&clause.renamings[renaming as usize], original))
            }
            Pattern::Ground(term) => Some(Value::Ground(term)),
            Pattern::Int(number) => self.int(number),
            Pattern::Text(position) => self
                .intern(|terms| terms.text(&clause.texts[position as usize]))
                .map(Value::Ground),
            Pattern::Apply {
                head,
                first,
                naming,
            } => {
                let count = self.theory.signature().constructors[head].fields.len();
                let hint = self.name(clause, naming);
                if count == 0 {
                    return self.make(head, &[], hint);
                }
                deeper(|| {
                    let mut parts = [self.build(clause, clause.part(first, 0))?; MOST_FIELDS];
                    for (field, part) in parts.iter_mut().enumerate().take(count).skip(1) {
                        *part = self.build(clause, clause.part(first, field))?;
                    }
                    self.make(head, &parts[..count], hint)
                })
            }
            Pattern::Open { first, opening } => {
                let body = self.build(clause, clause.part(first, 0))?;
                let value = self.build(clause, clause.part(first, 1))?;
                let result = self.new_unknown(self.sort(body), Reach::under(opening.index));
                let arguments = [body, value, result];
                self.woken
                    .push(Constraint::new(Relation::Open(opening), &arguments));
                Some(result)
            }
        }
    }

    fn name(&mut self, clause: &Clause, naming: Naming) -> Option<Term> {
        match naming {
            Naming::Nothing => return None,
            Naming::Written(name) => return Some(name),
            Naming::Binder | Naming::Entry(_) => {}
        }
        if self.hint.is_none() && !clause.fresh_names.is_empty() {
            self.hint = self.intern(|terms| terms.text(&clause.fresh_names));
        }
        let names = self.terms().as_text(self.hint?)?;
        match naming {
            Naming::Entry(position) if names.contains(' ') => {
                let name = names.split(' ').nth(position.into())?.to_owned();
                self.intern(|terms| terms.text(&name))
            }
            _ => self.hint,
        }
    }
}
