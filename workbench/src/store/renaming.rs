//! One term in two scopes, where the same names are other indices and levels.
//!
//! Either side determines the other, so a renaming is pushed through whichever is known.

use std::sync::Arc;

use kernel::trusted::{Namespace, Role, Sort};

use super::{Constraint, MOST_FIELDS, Reach, Relation, Store, Value, Wait};

/// What a variable is in a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Index(u32, Sort),
    Level(u32, Namespace),
    /// The variable of the other side cannot be used.
    Barred,
}

/// What each variable is on the two sides. A level that neither side lists is the same on both. No
/// other variable can be used.
#[derive(Debug, PartialEq, Eq)]
pub struct Renaming(pub Vec<[Number; 2]>);

impl Renaming {
    /// What a variable of this side is on the other.
    fn across(&self, side: usize, number: Number) -> Option<Number> {
        if let Some(pair) = self.0.iter().find(|it| it[side] == number) {
            return Some(pair[1 - side]);
        }
        let is_taken = self.0.iter().any(|it| it[1 - side] == number);
        (matches!(number, Number::Level(..)) && !is_taken).then_some(number)
    }

    /// How many of the binders around it a side may use.
    fn binders(&self, side: usize) -> u32 {
        let needed = self.0.iter().map(|pair| match pair[side] {
            Number::Index(index, _) => index + 1,
            Number::Level(..) | Number::Barred => 0,
        });
        needed.max().unwrap_or(0)
    }
}

/// A renaming that has been pushed under some binders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rename {
    /// A position in `Store::renamings`.
    renaming: u32,
    depth: u32,
}

impl Store {
    pub(super) fn renamed(&mut self, renaming: &Arc<Renaming>, original: Value) -> Value {
        let known = self.renamings.iter().position(|it| it == renaming);
        let position = known.unwrap_or_else(|| {
            self.renamings.push(Arc::clone(renaming));
            self.renamings.len() - 1
        });
        let rename = Rename {
            renaming: position as u32,
            depth: 0,
        };
        self.other_side(rename, 0, original)
    }

    /// A new unknown for what `known`, which is of this side, is on the other.
    fn other_side(&mut self, rename: Rename, side: usize, known: Value) -> Value {
        let binders = self.renamings[rename.renaming as usize].binders(1 - side) + rename.depth;
        let mut sides = [self.new_unknown(self.sort(known), Reach::under(binders)); 2];
        sides[side] = known;
        self.woken
            .push(Constraint::new(Relation::Rename(rename), &sides));
        sides[1 - side]
    }

    pub(super) fn rename(&mut self, rename: Rename, sides: [Value; 2]) -> bool {
        let sides = sides.map(|it| self.settle(it));
        let constraint = Constraint::new(Relation::Rename(rename), &sides);
        let side = match sides {
            [Value::Ground(_), _] | [_, Value::Unknown(_)] => 0,
            _ => 1,
        };
        let (known, other) = (sides[side], sides[1 - side]);
        let Some(head) = self.head(known) else {
            return self.suspend(constraint, Wait::Term, &sides);
        };
        let untouched = Reach {
            binders: rename.depth,
            scope: [0; 2],
        };
        let counterpart = match self.role(head) {
            _ if matches!(known, Value::Ground(term) if self.is_within(term, untouched)) => {
                Some(known)
            }
            Role::Extend | Role::Literal => Some(known),
            Role::Free(_) if !matches!(known, Value::Ground(_)) => {
                let levels = sides.map(|it| {
                    if self.arity(it) > 0 {
                        self.child(it, 0)
                    } else {
                        it
                    }
                });
                return self.suspend(constraint, Wait::Term, &levels);
            }
            Role::Bound | Role::Free(_) => self.renamed_variable(rename, side, known),
            Role::Plain => {
                // Both sides have one size, so neither is a part of the other.
                if let (Value::Node(_), Value::Unknown(id)) = (known, other)
                    && !self.confine(known, Reach::ANY, Some(id))
                {
                    return false;
                }
                let (mut parts, count) = ([known; MOST_FIELDS], self.arity(known));
                for (field, part) in parts.iter_mut().enumerate().take(count) {
                    let depth = rename.depth + self.binders(head, field);
                    *part =
                        self.other_side(Rename { depth, ..rename }, side, self.child(known, field));
                }
                self.make(head, &parts[..count], self.hint(known))
            }
        };
        counterpart.is_some_and(|it| self.unify(other, it))
    }

    fn renamed_variable(&mut self, rename: Rename, side: usize, variable: Value) -> Option<Value> {
        let sort = self.sort(variable);
        let number = u32::try_from(self.as_int(self.child(variable, 0))?).ok()?;
        let number = match self.role(self.head(variable)?) {
            Role::Free(namespace) => Number::Level(number, namespace),
            _ => Number::Index(number.checked_sub(rename.depth)?, sort),
        };
        let (role, number) = match self.renamings[rename.renaming as usize].across(side, number)? {
            Number::Barred => return None,
            Number::Index(_, other) if other != sort => return None,
            Number::Index(index, _) => (Role::Bound, index + rename.depth),
            Number::Level(level, namespace) => (Role::Free(namespace), level),
        };
        let mut heads = self.theory.sort(sort).constructors.iter();
        let head = *heads.find(|&&it| self.role(it) == role)?;
        let number = self.int(number.into())?;
        self.make(head, &[number], None)
    }
}
