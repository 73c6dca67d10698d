//! Types with holes: the parameters of an abbreviation, and type arguments that are still to be inferred.

use hashbrown::HashMap;
use kernel::trusted::Term;

use crate::dot::core::{Core, Level, Tm};
use crate::shared::Result;

/// No context is this long.
const FIRST_LEVEL: u32 = 1 << 30;

/// Hands out variables that are in no context. A selection on one is a hole, and no step ever mentions it.
#[derive(Default)]
pub struct Placeholders(u32);

impl Placeholders {
    pub fn fresh(&mut self, core: &mut Core) -> Result<Term> {
        self.0 += 1;
        core.variable(Level(FIRST_LEVEL + self.0))
    }
}

impl Core<'_> {
    pub fn has_holes(&self, of_type: Term) -> bool {
        self.scope(of_type) > FIRST_LEVEL
    }

    /// The type with its holes filled as `fillings` says, which also remembers the parts that are done.
    pub fn fill(&mut self, of_type: Term, fillings: &mut HashMap<Term, Term>) -> Result<Term> {
        if !self.has_holes(of_type) {
            return Ok(of_type);
        } else if let Some(&known) = fillings.get(&of_type) {
            return Ok(known);
        }
        let filled = self.map_parts(of_type, |core, part, _| core.fill(part, fillings))?;
        fillings.insert(of_type, filled);
        Ok(filled)
    }

    /// The body of a binder of `variable`, which is the last of its context. The kernel's `close` refuses holes.
    pub fn close(&mut self, of_type: Term, variable: Term) -> Result<Term> {
        self.close_at(of_type, 0, variable, &mut HashMap::new())
    }

    fn close_at(
        &mut self,
        of_type: Term,
        index: u32,
        variable: Term,
        done: &mut HashMap<(Term, u32), Term>,
    ) -> Result<Term> {
        if !self.has_holes(of_type) {
            return Ok(self.theory.proof.close_at(of_type, index, variable)?);
        } else if let Some(&known) = done.get(&(of_type, index)) {
            return Ok(known);
        }
        let closed = self.map_parts(of_type, |core, part, binders| {
            core.close_at(part, index + binders, variable, done)
        })?;
        done.insert((of_type, index), closed);
        Ok(closed)
    }

    /// The type with each of its direct parts changed. `change` is told how many binders the part is under.
    fn map_parts(
        &mut self,
        of_type: Term,
        mut change: impl FnMut(&mut Self, Term, u32) -> Result<Term>,
    ) -> Result<Term> {
        let (session, form) = (self.session, self.theory.view(of_type));
        let mut part = |part, binders| session.nested(|| change(self, part, binders));
        let form = match form {
            Tm::And(left, right) => Tm::And(part(left, 0)?, part(right, 0)?),
            Tm::Or(left, right) => Tm::Or(part(left, 0)?, part(right, 0)?),
            Tm::Typ(label, lower, upper) => Tm::Typ(label, part(lower, 0)?, part(upper, 0)?),
            Tm::Fun(label, parameter, result) => {
                Tm::Fun(label, part(parameter, 0)?, part(result, 1)?)
            }
            Tm::Rec(body) => Tm::Rec(part(body, 1)?),
            _ => return Ok(of_type),
        };
        self.theory.make_named(form, self.terms().hint(of_type))
    }
}
