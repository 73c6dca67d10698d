//! Gathers the unknowns of the readings that were chosen, and gives each name one slot.

use hashbrown::HashMap;
use kernel::trusted::{Signature, Sort};

use super::resolve::Meaning;
use crate::Query;
use crate::clause::{Clause, Pattern, Slot};
use crate::deeper;

/// A name that was read with two sorts.
pub struct Clash {
    pub name: String,
    pub sorts: [Sort; 2],
}

/// The query that asks for these judgments, whose parts are in `read`.
pub fn gather(signature: &Signature, read: &Clause, judgments: &[Meaning]) -> Result<Query, Clash> {
    let mut gatherer = Gatherer {
        signature,
        read,
        clause: Clause::default(),
        slots: HashMap::new(),
    };
    for &meaning in judgments {
        if let Meaning::Judgment(judgment, first) = meaning {
            let positions = 0..signature.judgments[judgment].len();
            let arguments = positions.map(|it| gatherer.copy(read.part(first, it)));
            let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
            gatherer.clause.add_premise(judgment, &arguments);
        }
    }
    Ok(Query::new(gatherer.clause))
}

struct Gatherer<'g> {
    signature: &'g Signature,
    read: &'g Clause,
    clause: Clause,
    slots: HashMap<&'g str, Slot>,
}

impl Gatherer<'_> {
    fn copy(&mut self, pattern: Pattern) -> Result<Pattern, Clash> {
        match pattern {
            Pattern::Variable(slot) => self.unknown(slot).map(Pattern::Variable),
            Pattern::Apply {
                head,
                first,
                naming,
            } => {
                let mut parts = Vec::new();
                for position in 0..self.signature.constructors[head].fields.len() {
                    parts.push(deeper(|| self.copy(self.read.part(first, position)))?);
                }
                let first = self.clause.add_parts(&parts);
                Ok(Pattern::Apply {
                    head,
                    first,
                    naming,
                })
            }
            other => Ok(other),
        }
    }

    fn unknown(&mut self, read: Slot) -> Result<Slot, Clash> {
        let variable = &self.read.variables[read.0 as usize];
        let next = Slot(self.clause.variables.len() as u32);
        let slot = *self.slots.entry(&variable.name).or_insert(next);
        if slot == next {
            self.clause.variables.push(variable.clone());
        }
        let known = &self.clause.variables[slot.0 as usize];
        if known.sort != variable.sort {
            return Err(Clash {
                name: variable.name.clone(),
                sorts: [known.sort, variable.sort],
            });
        }
        Ok(slot)
    }
}
