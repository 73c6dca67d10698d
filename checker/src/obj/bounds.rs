//! The types that no annotation gives: the join of the branches of `if`, and the result of `open`.
//!
//! These only propose a type. Subtyping then derives that it is a supertype.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::ast::{Quantifier, Variance};
use super::core::{Binding, Context, Core};
use super::theory::Tm;
use super::trees::Member;
use crate::shared::Result;

/// Towards supertypes, or towards subtypes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    Up,
    Down,
}

use Direction::{Down, Up};

impl Direction {
    fn reversed(self) -> Self {
        self.choose(Down, Up)
    }

    fn choose<T>(self, up: T, down: T) -> T {
        if self == Up { up } else { down }
    }

    fn for_bound(self, quantifier: Quantifier) -> Self {
        if quantifier == Quantifier::Universal {
            self.reversed()
        } else {
            self
        }
    }
}

impl Core<'_> {
    /// A common supertype. It is the least one, but that an invariant member at two types becomes covariant,
    /// and that unrelated recursive types have `Top`.
    pub fn join(&mut self, context: Context, first: Term, second: Term) -> Result<Term> {
        Lattice {
            core: self,
            known: HashMap::new(),
        }
        .combine(context, Up, first, second)
    }

    /// A supertype of `of_type`, which stands in `context`, without the last type variable there.
    pub fn avoid(
        &mut self,
        context: Context,
        hidden: Binding,
        bound: Term,
        of_type: Term,
    ) -> Result<Term> {
        let mut avoiding = Avoiding {
            core: self,
            hidden,
            bound,
            enters_mu: true,
            known: HashMap::new(),
        };
        let precise = avoiding.without(Up, of_type)?;
        // The Amber rule relates different bodies only if the recursion is covariant.
        if precise == of_type || avoiding.core.subtype(context, of_type, precise)?.is_ok() {
            return Ok(precise);
        }
        Avoiding {
            enters_mu: false,
            known: HashMap::new(),
            ..avoiding
        }
        .without(Up, of_type)
    }

    fn extreme(&self, direction: Direction) -> Term {
        direction.choose(self.top, self.bot)
    }
}

struct Lattice<'c, 's> {
    core: &'c mut Core<'s>,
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
        let context = self.core.shortest(context, &[first, second]);
        let key = (context.term, direction, first, second);
        if let Some(&combined) = self.known.get(&key) {
            return Ok(combined);
        }
        let combined = self
            .core
            .session
            .nested(|| self.by_shape(context, direction, first, second))?;
        self.known.insert(key, combined);
        Ok(combined)
    }

    fn is_below(&mut self, context: Context, sub: Term, sup: Term) -> Result<bool> {
        Ok(sub == sup || self.core.subtype(context, sub, sup)?.is_ok())
    }

    fn by_shape(
        &mut self,
        context: Context,
        direction: Direction,
        first: Term,
        second: Term,
    ) -> Result<Term> {
        let core = &mut *self.core;
        match (core.view(first), core.view(second), direction) {
            // The later variable gives way first, as its bound may be below a variable that both share.
            (Tm::TVar(_), Tm::TVar(_), Up) if core.scope(first) < core.scope(second) => {
                self.by_shape(context, Up, second, first)
            }
            (Tm::TVar(level), _, Up) => {
                let bound = core.bound_of(context, level)?;
                self.combine(context, Up, bound, second)
            }
            (_, Tm::TVar(_), Up) => self.by_shape(context, Up, second, first),
            (Tm::Arrow(parameter, result), Tm::Arrow(other_parameter, other_result), _) => {
                let parameter =
                    self.combine(context, direction.reversed(), parameter, other_parameter)?;
                let result = self.combine(context, direction, result, other_result)?;
                self.core.make(Tm::Arrow(parameter, result))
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
            .core
            .as_quantified(first)
            .zip(self.core.as_quantified(second));
        let Some(((quantifier, bound, body), (_, other_bound, other_body))) =
            both.filter(|(a, b)| a.0 == b.0)
        else {
            return Ok(self.core.extreme(direction));
        };
        let bound = self.combine(context, direction.for_bound(quantifier), bound, other_bound)?;
        let hint = self.core.terms().hint(first);
        let Binding {
            inner, variable, ..
        } = self.core.bind_type(context, bound, hint)?;
        let (body, other_body) = (
            self.core.open(body, variable)?,
            self.core.open(other_body, variable)?,
        );
        let body = self.combine(inner, direction, body, other_body)?;
        let body = self.core.close(body, variable)?;
        self.core.quantified(quantifier, bound, body, hint)
    }

    fn join_objects(&mut self, context: Context, first: Term, second: Term) -> Result<Term> {
        let mut joined = Vec::new();
        for member in self.core.members(first) {
            let Some(other) = self.core.member(second, member.label) else {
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
        self.core.object_type(&joined)
    }

    fn meet_objects(&mut self, context: Context, first: Term, second: Term) -> Result<Term> {
        let mut met = self.core.members(second);
        met.retain(|member| self.core.member(first, member.label).is_none());
        for member in self.core.members(first) {
            let other = self.core.member(second, member.label).unwrap_or(member);
            let Some(member) = self.meet_members(context, member, other)? else {
                return Ok(self.core.bot);
            };
            met.push(member);
        }
        met.sort_by_key(|member| self.core.spelling(member.label));
        self.core.object_type(&met)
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

struct Avoiding<'c, 's> {
    core: &'c mut Core<'s>,
    hidden: Binding,
    bound: Term,
    enters_mu: bool,
    known: HashMap<(Direction, Term), Term>,
}

impl Avoiding<'_, '_> {
    /// No later variable is free in a type here, so its scope tells.
    fn is_mentioned(&self, of_type: Term) -> bool {
        self.core.scope(of_type) > self.hidden.level.0
    }

    fn without(&mut self, direction: Direction, of_type: Term) -> Result<Term> {
        if !self.is_mentioned(of_type) {
            return Ok(of_type);
        }
        if let Some(&result) = self.known.get(&(direction, of_type)) {
            return Ok(result);
        }
        let result = self
            .core
            .session
            .nested(|| self.by_shape(direction, of_type))?;
        self.known.insert((direction, of_type), result);
        Ok(result)
    }

    fn by_shape(&mut self, direction: Direction, of_type: Term) -> Result<Term> {
        let hint = self.core.terms().hint(of_type);
        if let Some((quantifier, bound, body)) = self.core.as_quantified(of_type) {
            let (bound, body) = (
                self.without(direction.for_bound(quantifier), bound)?,
                self.without(direction, body)?,
            );
            return self.core.quantified(quantifier, bound, body, hint);
        }
        match self.core.view(of_type) {
            Tm::TVar(_) => Ok(direction.choose(self.bound, self.core.bot)),
            Tm::Arrow(parameter, result) => {
                let arrow = Tm::Arrow(
                    self.without(direction.reversed(), parameter)?,
                    self.without(direction, result)?,
                );
                self.core.make(arrow)
            }
            Tm::ObjectType(members) => self.object(direction, members),
            Tm::Mu(body) if self.enters_mu => {
                let body = self.without(direction, body)?;
                self.core.make_named(Tm::Mu(body), hint)
            }
            _ => Ok(self.core.extreme(direction)),
        }
    }

    fn object(&mut self, direction: Direction, members: Term) -> Result<Term> {
        let mut members = self.core.members(members);
        for member in &mut members {
            if member.variance == Variance::Invariant && self.is_mentioned(member.of_type) {
                if direction == Down {
                    return Ok(self.core.bot);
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
        self.core.object_type(&members)
    }
}
