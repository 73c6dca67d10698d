//! Lets a variable leave scope, by replacing its selections with their bounds.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::{Reach, Solver};
use crate::dot::core::{Context, Rule, Tm};
use crate::shared::Result;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    Up,
    Down,
}

impl Direction {
    fn reversed(self) -> Self {
        if self == Self::Up {
            Self::Down
        } else {
            Self::Up
        }
    }
}

type Replaced = HashMap<(Term, Direction), Term>;

impl Solver<'_, '_> {
    /// Derives that the type is below one that does not mention the last variable.
    pub fn avoid(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        let wider = self.without_last_variable(context, of_type)?;
        let subtyping = match self.subtype(context, of_type, wider, Reach::Local)? {
            Some(subtyping) => subtyping,
            None => self.core.derive(context, Rule::Top, &[], &[of_type])?,
        };
        self.core.weaken(context, subtyping)
    }

    pub(super) fn without_last_variable(
        &mut self,
        context: Context,
        of_type: Term,
    ) -> Result<Term> {
        self.replace(context, of_type, Direction::Up, &mut HashMap::new())
    }

    fn replace(
        &mut self,
        context: Context,
        part: Term,
        direction: Direction,
        done: &mut Replaced,
    ) -> Result<Term> {
        if self.core.scope(part) < self.core.length(context) {
            return Ok(part);
        }
        if let Some(&known) = done.get(&(part, direction)) {
            return Ok(known);
        }
        // This stays if there is no bound, and is what a bound gets for a mention of its own selection.
        let extreme = if direction == Direction::Up {
            self.core.top
        } else {
            self.core.bot
        };
        done.insert((part, direction), extreme);
        let replaced = self
            .step(|solver| solver.replace_within(context, part, direction, done))?
            .unwrap_or(extreme);
        done.insert((part, direction), replaced);
        Ok(replaced)
    }

    fn replace_within(
        &mut self,
        context: Context,
        part: Term,
        direction: Direction,
        done: &mut Replaced,
    ) -> Result<Option<Term>> {
        let (form, hint) = (self.core.theory.view(part), self.core.terms().hint(part));
        let mut inside =
            |solver: &mut Self, part, direction| solver.replace(context, part, direction, done);
        let form = match form {
            Tm::Sel(path, label) => {
                let bounds = self.bounds(context, path, label)?;
                let bound = match direction {
                    Direction::Up => bounds.upper.map(|sel1| self.core.right(sel1)),
                    Direction::Down => bounds.lower.map(|sel2| self.core.left(sel2)),
                };
                return bound
                    .map(|bound| inside(self, bound, direction))
                    .transpose();
            }
            // The end of an object's type stays as it is.
            Tm::And(last, top) if top == self.core.top => {
                Tm::And(inside(self, last, direction)?, top)
            }
            Tm::And(left, right) | Tm::Or(left, right) => {
                let (left, right) = (
                    inside(self, left, direction)?,
                    inside(self, right, direction)?,
                );
                return if let Tm::And(..) = form {
                    self.meet(left, right)
                } else {
                    self.join(left, right)
                }
                .map(Some);
            }
            Tm::Typ(label, lower, upper) => Tm::Typ(
                label,
                inside(self, lower, direction.reversed())?,
                inside(self, upper, direction)?,
            ),
            Tm::Fun(label, parameter, result) => Tm::Fun(
                label,
                inside(self, parameter, direction.reversed())?,
                inside(self, result, direction)?,
            ),
            Tm::Rec(body) => Tm::Rec(inside(self, body, direction)?),
            _ => return Ok(None),
        };
        self.core.theory.make_named(form, hint).map(Some)
    }
}
