//! Runs that are neither certified nor traced. A proof keeps every term for good, so these use a heap of
//! their own.

mod collect;
mod heap;
mod machine;
mod transfer;

use kernel::trusted::Term;

use machine::{End, Machine, Memory};
use transfer::{Exports, Imports};

use super::reduce::Reducer;
use crate::shared::{Ending, Result};

#[derive(Default)]
pub struct PlainEvaluator {
    memory: Memory,
    imports: Imports,
    exports: Exports,
    /// The expressions that have ended in a value.
    pub evaluated: Vec<Term>,
}

impl PlainEvaluator {
    /// `None` if only an evaluator that keeps every term can tell how the run ends, or why it is stuck.
    pub fn run(
        &mut self,
        reducer: &mut Reducer,
        scope: Term,
        term: Term,
        of_type: Option<String>,
    ) -> Result<Option<Ending>> {
        let (theory, integers) = (&mut *reducer.theory, reducer.integers);
        let start = self
            .imports
            .import(theory, integers, &mut self.memory.heap, term)?;
        let collections = self.memory.collections;
        let end = Machine::new(reducer.session, theory, &mut self.memory).evaluate(start);
        if self.memory.collections != collections {
            self.imports = Imports::default();
            self.exports = Exports::default();
        }
        Ok(Some(match end? {
            End::Value(value) => {
                self.evaluated.push(term);
                let value = self
                    .exports
                    .export(theory, integers, &self.memory.heap, value)?;
                let value = reducer.printer().spell(scope, value);
                Ending::Value { value, of_type }
            }
            End::Timeout => Ending::Timeout,
            End::Diverges => Ending::Diverges,
            End::Overflow => Ending::Overflow,
            End::Undecided => return Ok(None),
        }))
    }
}
