//! The result of an `open` without an annotation: a supertype that does not mention the hidden type.
//!
//! This only proposes a type. Subtyping then derives that it is a supertype.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::direction::Direction::{self, Down, Up};
use super::{Binding, Context, Deriver};
use crate::obj::core::{Tm, Variance};
use crate::shared::Result;

impl Deriver<'_> {
    /// A supertype of `of_type`, which stands in `context`, without the last type variable there.
    pub fn avoid(
        &mut self,
        context: Context,
        hidden: Binding,
        bound: Term,
        of_type: Term,
    ) -> Result<Term> {
        let mut avoiding = Avoiding {
            deriver: self,
            hidden,
            bound,
            enters_mu: true,
            known: HashMap::new(),
        };
        let precise = avoiding.without(Up, of_type)?;
        // The Amber rule relates different bodies only if the recursion is covariant.
        if precise == of_type || avoiding.deriver.subtype(context, of_type, precise)?.is_ok() {
            return Ok(precise);
        }
        Avoiding {
            enters_mu: false,
            known: HashMap::new(),
            ..avoiding
        }
        .without(Up, of_type)
    }
}

struct Avoiding<'d, 's> {
    deriver: &'d mut Deriver<'s>,
    hidden: Binding,
    bound: Term,
    enters_mu: bool,
    known: HashMap<(Direction, Term), Term>,
}

impl Avoiding<'_, '_> {
    /// No later variable is free in a type here, so its scope tells.
    fn is_mentioned(&self, of_type: Term) -> bool {
        self.deriver.theory.scope(of_type) > self.hidden.level.0
    }

    fn without(&mut self, direction: Direction, of_type: Term) -> Result<Term> {
        if !self.is_mentioned(of_type) {
            return Ok(of_type);
        }
        if let Some(&result) = self.known.get(&(direction, of_type)) {
            return Ok(result);
        }
        let result = self
            .deriver
            .session
            .nested(|| self.by_shape(direction, of_type))?;
        self.known.insert((direction, of_type), result);
        Ok(result)
    }

    fn by_shape(&mut self, direction: Direction, of_type: Term) -> Result<Term> {
        let hint = self.deriver.theory.proof.terms().hint(of_type);
        if let Some((quantifier, bound, body)) = self.deriver.theory.as_quantified(of_type) {
            let (bound, body) = (
                self.without(direction.for_bound(quantifier), bound)?,
                self.without(direction, body)?,
            );
            return self
                .deriver
                .theory
                .quantified(quantifier, bound, body, hint);
        }
        match self.deriver.theory.view(of_type) {
            Tm::TVar(_) => Ok(direction.choose(self.bound, self.deriver.bot)),
            Tm::Arrow(parameter, result) => {
                let arrow = Tm::Arrow(
                    self.without(direction.reversed(), parameter)?,
                    self.without(direction, result)?,
                );
                self.deriver.theory.make(arrow)
            }
            Tm::ObjectType(members) => self.object(direction, members),
            Tm::Mu(body) if self.enters_mu => {
                let body = self.without(direction, body)?;
                self.deriver.theory.make_named(Tm::Mu(body), hint)
            }
            _ => Ok(direction.extreme(self.deriver)),
        }
    }

    fn object(&mut self, direction: Direction, members: Term) -> Result<Term> {
        let mut members = self.deriver.theory.members(members);
        for member in &mut members {
            if member.variance == Variance::Invariant && self.is_mentioned(member.of_type) {
                if direction == Down {
                    return Ok(self.deriver.bot);
                }
                member.variance = Variance::Covariant;
            }
            let inward = if member.variance.is_invocable() {
                direction
            } else {
                direction.reversed()
            };
            member.of_type = self.without(inward, member.of_type)?;
        }
        self.deriver.theory.object_type(&members)
    }
}
