//! The join of the branches of `if`.
//!
//! This only proposes a type. Subtyping then derives that it is a supertype.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::direction::Direction::{self, Down, Up};
use super::{Binding, Context, Deriver};
use crate::obj::core::{Member, Tm, Variance};
use crate::shared::Result;

impl Deriver<'_> {
    /// A common supertype. It is the least one, but that an invariant member at two types becomes covariant,
    /// and that unrelated recursive types have `Top`.
    pub fn join(&mut self, context: Context, first: Term, second: Term) -> Result<Term> {
        Lattice {
            deriver: self,
            known: HashMap::new(),
        }
        .combine(context, Up, first, second)
    }
}

struct Lattice<'d, 's> {
    deriver: &'d mut Deriver<'s>,
    known: HashMap<(Term, Direction, Term, Term), Term>,
}

impl Lattice<'_, '_> {
    /// A join if `direction` is up, and a meet if it is down.
    fn combine(
        &mut self,
        context: Context,
        direction: Direction,
        first: Term,
        second: Term,
    ) -> Result<Term> {
        for (sub, sup) in [(first, second), (second, first)] {
            if self.is_below(context, sub, sup)? {
                return Ok(direction.choose(sup, sub));
            }
        }
        let context = self.deriver.shortest(context, &[first, second]);
        let key = (context.term, direction, first, second);
        if let Some(&combined) = self.known.get(&key) {
            return Ok(combined);
        }
        let combined = self
            .deriver
            .session
            .nested(|| self.by_shape(context, direction, first, second))?;
        self.known.insert(key, combined);
        Ok(combined)
    }

    fn is_below(&mut self, context: Context, sub: Term, sup: Term) -> Result<bool> {
        Ok(sub == sup || self.deriver.subtype(context, sub, sup)?.is_ok())
    }

    fn by_shape(
        &mut self,
        context: Context,
        direction: Direction,
        first: Term,
        second: Term,
    ) -> Result<Term> {
        let deriver = &mut *self.deriver;
        match (
            deriver.theory.view(first),
            deriver.theory.view(second),
            direction,
        ) {
            // The later variable gives way first, as its bound may be below a variable that both share.
            (Tm::TVar(_), Tm::TVar(_), Up)
                if deriver.theory.scope(first) < deriver.theory.scope(second) =>
            {
                self.by_shape(context, Up, second, first)
            }
            (Tm::TVar(level), _, Up) => {
                let bound = deriver.bound_of(context, level)?;
                self.combine(context, Up, bound, second)
            }
            (_, Tm::TVar(_), Up) => self.by_shape(context, Up, second, first),
            (Tm::Arrow(parameter, result), Tm::Arrow(other_parameter, other_result), _) => {
                let parameter =
                    self.combine(context, direction.reversed(), parameter, other_parameter)?;
                let result = self.combine(context, direction, result, other_result)?;
                self.deriver.theory.make(Tm::Arrow(parameter, result))
            }
            (Tm::ObjectType(first), Tm::ObjectType(second), Up) => {
                self.join_objects(context, first, second)
            }
            (Tm::ObjectType(first), Tm::ObjectType(second), Down) => {
                self.meet_objects(context, first, second)
            }
            _ => self.quantified(context, direction, first, second),
        }
    }

    fn quantified(
        &mut self,
        context: Context,
        direction: Direction,
        first: Term,
        second: Term,
    ) -> Result<Term> {
        let both = self
            .deriver
            .theory
            .as_quantified(first)
            .zip(self.deriver.theory.as_quantified(second));
        let Some(((quantifier, bound, body), (_, other_bound, other_body))) =
            both.filter(|(a, b)| a.0 == b.0)
        else {
            return Ok(direction.extreme(self.deriver));
        };
        let bound = self.combine(context, direction.for_bound(quantifier), bound, other_bound)?;
        let hint = self.deriver.theory.proof.terms().hint(first);
        let Binding {
            inner, variable, ..
        } = self.deriver.bind_type(context, bound, hint)?;
        let (body, other_body) = (
            self.deriver.theory.proof.open(body, variable)?,
            self.deriver.theory.proof.open(other_body, variable)?,
        );
        let body = self.combine(inner, direction, body, other_body)?;
        let body = self.deriver.theory.proof.close(body, variable)?;
        self.deriver
            .theory
            .quantified(quantifier, bound, body, hint)
    }

    fn join_objects(&mut self, context: Context, first: Term, second: Term) -> Result<Term> {
        let mut joined = Vec::new();
        for member in self.deriver.theory.members(first) {
            let Some(other) = self.deriver.theory.member(second, member.label) else {
                continue;
            };
            let (variance, direction) = match [member.variance, other.variance] {
                _ if member == other => (member.variance, Up),
                both if both.iter().all(|it| it.is_invocable()) => (Variance::Covariant, Up),
                both if both.iter().all(|it| it.is_updatable()) => (Variance::Contravariant, Down),
                _ => continue,
            };
            let of_type = self.combine(context, direction, member.of_type, other.of_type)?;
            joined.push(Member {
                variance,
                of_type,
                ..member
            });
        }
        self.deriver.theory.object_type(&joined)
    }

    fn meet_objects(&mut self, context: Context, first: Term, second: Term) -> Result<Term> {
        let mut met = self.deriver.theory.members(second);
        met.retain(|member| self.deriver.theory.member(first, member.label).is_none());
        for member in self.deriver.theory.members(first) {
            let other = self
                .deriver
                .theory
                .member(second, member.label)
                .unwrap_or(member);
            let Some(member) = self.meet_members(context, member, other)? else {
                return Ok(self.deriver.bot);
            };
            met.push(member);
        }
        met.sort_by_key(|member| self.deriver.theory.spelling(member.label));
        self.deriver.theory.object_type(&met)
    }

    fn meet_members(
        &mut self,
        context: Context,
        first: Member,
        second: Member,
    ) -> Result<Option<Member>> {
        if first.variance == second.variance && first.variance != Variance::Invariant {
            let direction = if first.variance == Variance::Covariant {
                Down
            } else {
                Up
            };
            let of_type = self.combine(context, direction, first.of_type, second.of_type)?;
            return Ok(Some(Member { of_type, ..first }));
        }
        let of_type = if second.variance == Variance::Invariant {
            second.of_type
        } else {
            first.of_type
        };
        for member in [first, second] {
            if member.variance.is_invocable() && !self.is_below(context, of_type, member.of_type)?
                || member.variance.is_updatable()
                    && !self.is_below(context, member.of_type, of_type)?
            {
                return Ok(None);
            }
        }
        Ok(Some(Member {
            variance: Variance::Invariant,
            of_type,
            ..first
        }))
    }
}
