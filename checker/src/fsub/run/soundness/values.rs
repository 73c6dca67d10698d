//! Value typing, and its inversion (Lemmas 6 and 7).

use kernel::trusted::{Term, Theorem};

use super::{Evidence, Lemmas, Side};
use crate::fsub::core::{Core, Rule, unexpected};
use crate::shared::Result;

/// `H ⊢ v : T`, with all uses of subsumption gathered into one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Typed {
    /// The value's own type, by the rule for its form. For a closure, this holds the typing of its body.
    pub own: Theorem,
    /// That type is below `H T`.
    pub subtype: Theorem,
}

impl Typed {
    pub fn value(self, core: &Core) -> Term {
        core.theory.argument(self.own, 2)
    }

    pub fn evidence(self) -> Evidence {
        Evidence {
            lower: None,
            upper: Some(self.subtype),
            own: Some(self.own),
        }
    }
}

impl Evidence {
    pub(super) fn typed(self) -> Result<Typed> {
        self.own
            .zip(self.upper)
            .map(|(own, subtype)| Typed { own, subtype })
            .ok_or_else(|| unexpected("a value"))
    }
}

impl Lemmas<'_, '_> {
    /// The `H T` of `H ⊢ v : T`.
    pub(super) fn side_of(&self, typing: Theorem) -> Side {
        Side {
            environment: self.core.theory.argument(typing, 1),
            of_type: self.core.theory.argument(typing, 3),
        }
    }

    /// Splits a value typing into the value's own and a subtyping.
    pub(super) fn typed(&mut self, mut typing: Theorem) -> Result<Typed> {
        let side = self.side_of(typing);
        let mut subtype = self.same(side, side)?;
        while let rule @ (Rule::VSub | Rule::VGrow) = self.rule(typing)? {
            if rule == Rule::VSub {
                subtype = self.then(self.core.premise(typing, 1), subtype)?;
            }
            typing = self.core.premise(typing, 0);
        }
        Ok(Typed {
            own: typing,
            subtype,
        })
    }

    /// A value at its own type.
    pub(super) fn introduce(
        &mut self,
        rule: Rule,
        premises: &[Theorem],
        given: &[Term],
    ) -> Result<Typed> {
        self.core
            .theory
            .by(rule, premises, given)
            .and_then(|own| self.typed(own))
    }

    pub(super) fn constant(&mut self, constant: Term) -> Result<Typed> {
        self.core
            .constant(constant)
            .and_then(|known| self.introduce(Rule::VConst, &[known], &[self.no_locations]))
    }

    pub(super) fn subsume(&mut self, value: Typed, subtype: Theorem) -> Result<Typed> {
        Ok(Typed {
            subtype: self.then(value.subtype, subtype)?,
            ..value
        })
    }

    /// `Σ H ⊢ v : T`, exactly.
    pub(super) fn typing(
        &mut self,
        value: Typed,
        store_typing: Term,
        side: Side,
    ) -> Result<Theorem> {
        let (own, goal) = (
            self.grown(Rule::VGrow, value.own, store_typing)?,
            self.concrete(self.side_of(value.own), side),
        );
        if goal.lower == goal.upper {
            return Ok(own);
        }
        let subtype = self.fit(value.subtype, goal)?;
        self.core.theory.by(Rule::VSub, &[own, subtype], &[])
    }

    /// The same theorem under a store typing that has grown since.
    pub(super) fn grown(
        &mut self,
        rule: Rule,
        theorem: Theorem,
        store_typing: Term,
    ) -> Result<Theorem> {
        if self.core.theory.argument(theorem, 0) == store_typing {
            Ok(theorem)
        } else {
            self.core.theory.by(rule, &[theorem], &[store_typing])
        }
    }

    /// The fields of a record, in order, each at the type that the record's type has for it, if any.
    pub(super) fn fields(
        &mut self,
        Typed {
            mut own,
            mut subtype,
        }: Typed,
    ) -> Result<Vec<Option<Typed>>> {
        let mut fields = Vec::new();
        loop {
            let precise = self.push_back(subtype)?;
            let (kept, rest) = match self.rule(precise)? {
                Rule::PDepth => (Some(self.premise(precise, 0)?), 1),
                Rule::PWidth => (None, 0),
                _ => return Ok(fields),
            };
            let field = |this: &mut Self, kept| {
                this.typed(this.core.premise(own, 0))
                    .and_then(|it| this.subsume(it, kept))
            };
            fields.push(kept.map(|kept| field(self, kept)).transpose()?);
            let Some(&others) = self.core.premises(own).get(1) else {
                return Ok(fields);
            };
            (own, subtype) = (self.typed(others)?.own, self.premise(precise, rest)?);
        }
    }
}
