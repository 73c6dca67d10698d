//! Supertypes that inference needs: without a variable at the top, without one at all, or of two types.
//!
//! These only propose a type. The subtyping search then derives that it is one.

use hashbrown::HashMap;
use kernel::trusted::Term;

use crate::fsub::core::{Bounds, Construct, Core, Dialect, Level, Rule, Tm};
use crate::shared::{Allowance, Result};

const JOIN_BUDGET: u64 = 1_000_000;

/// Whether a supertype or a subtype is wanted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    Up,
    Down,
}

impl Direction {
    fn opposite(self) -> Self {
        if self == Self::Up {
            Self::Down
        } else {
            Self::Up
        }
    }
}

impl Core<'_> {
    /// The bounds of `X` or `x.Type`. There are none if the variable stands for no type.
    pub fn variable_bounds(&mut self, context: Term, level: Level) -> Result<Bounds> {
        let through = self.prefix(context, level + 1)?;
        let declared = match self.theory.view(self.child(through, 1)) {
            Tm::Ranges(head) => return Ok(self.bounds(head)),
            Tm::Has(declared) if self.dialect.is_dependent() => declared,
            _ => return Ok(Bounds::default()),
        };
        if !self.selections.contains_key(&through) {
            let exposed = self.session.nested(|| self.expose(through, declared))?;
            let bounds = match self.theory.view(exposed) {
                Tm::Type(lower, upper) => Some((lower, upper)),
                Tm::Bot => Some((self.theory.make(Tm::Top)?, exposed)),
                _ => None,
            };
            self.selections.insert(through, bounds);
        }
        let (lower, upper) = self.selections[&through].unzip();
        Ok(Bounds { lower, upper })
    }

    /// Follows upper bounds until the type is no variable.
    pub fn expose(&mut self, context: Term, mut of_type: Term) -> Result<Term> {
        while let Some(level) = self.as_variable(of_type)
            && let Some(upper) = self.variable_bounds(context, level)?.upper
        {
            of_type = upper;
        }
        Ok(of_type)
    }

    /// The least supertype that does not mention the last variable of a context of a D calculus.
    pub fn avoid(&mut self, context: Term, of_type: Term) -> Result<Term> {
        let level = self.length(context) - 1;
        if self.scope(of_type) <= level {
            return Ok(of_type);
        }
        let Bounds { lower, upper } = self.variable_bounds(context, level)?;
        let (lower, upper) = (
            lower.unwrap_or(self.theory.make(Tm::Bot)?),
            upper.unwrap_or(self.theory.make(Tm::Top)?),
        );
        Avoidance {
            core: self,
            level,
            lower,
            upper,
            known: HashMap::new(),
        }
        .of(of_type, Direction::Up)
    }

    /// A common supertype. Full F<: has no least one in general.
    pub fn join(&mut self, context: Term, left: Term, right: Term) -> Result<Term> {
        let budget = self.session.budget(JOIN_BUDGET);
        let joined = Join {
            core: self,
            budget,
            known: HashMap::new(),
        }
        .of(context, left, right, Direction::Up)?;
        joined.map_or_else(|| self.theory.make(Tm::Top), Ok)
    }
}

struct Avoidance<'c, 's> {
    core: &'c mut Core<'s>,
    level: Level,
    lower: Term,
    upper: Term,
    known: HashMap<(Term, Direction), Term>,
}

impl Avoidance<'_, '_> {
    fn of(&mut self, part: Term, toward: Direction) -> Result<Term> {
        if self.core.scope(part) <= self.level {
            return Ok(part);
        } else if let Some(&known) = self.known.get(&(part, toward)) {
            return Ok(known);
        }
        let (away, hint) = (toward.opposite(), self.core.theory.proof.terms().hint(part));
        let avoided = self.core.session.nested(|| {
            let form = match self.core.theory.view(part) {
                Tm::Pi(domain, codomain) => {
                    Tm::Pi(self.of(domain, away)?, self.of(codomain, toward)?)
                }
                Tm::Type(lower, upper) => Tm::Type(self.of(lower, away)?, self.of(upper, toward)?),
                Tm::RecordType(fields) => Tm::RecordType(self.of(fields, toward)?),
                Tm::Field(label, field, rest) => {
                    Tm::Field(label, self.of(field, toward)?, self.of(rest, toward)?)
                }
                _ => {
                    return Ok(if toward == Direction::Up {
                        self.upper
                    } else {
                        self.lower
                    });
                }
            };
            self.core.theory.make_named(form, hint)
        })?;
        self.known.insert((part, toward), avoided);
        Ok(avoided)
    }
}

struct Join<'c, 's> {
    core: &'c mut Core<'s>,
    budget: Allowance,
    known: HashMap<([Term; 3], Direction), Option<Term>>,
}

impl Join<'_, '_> {
    /// The join or the meet. Without `Bot`, two types may have no meet.
    fn of(
        &mut self,
        context: Term,
        left: Term,
        right: Term,
        toward: Direction,
    ) -> Result<Option<Term>> {
        let key = ([context, left, right], toward);
        if left == right {
            return Ok(Some(left));
        } else if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        self.budget.spend("a common type of the branches")?;
        let found =
            self.core
                .session
                .nested(|| match self.by_parts(context, left, right, toward)? {
                    None => self.by_order(context, left, right, toward),
                    found => Ok(found),
                })?;
        self.known.insert(key, found);
        Ok(found)
    }

    fn by_parts(
        &mut self,
        context: Term,
        left: Term,
        right: Term,
        toward: Direction,
    ) -> Result<Option<Term>> {
        let away = toward.opposite();
        let form = match (self.core.theory.view(left), self.core.theory.view(right)) {
            (Tm::Arrow(s1, t1), Tm::Arrow(s2, t2)) => self
                .of(context, s1, s2, away)?
                .zip(self.of(context, t1, t2, toward)?)
                .map(|(s, t)| Tm::Arrow(s, t)),
            (Tm::Pi(s1, t1), Tm::Pi(s2, t2))
                if s1 == s2
                    || toward == Direction::Up
                    || !self.core.uses_its_binder(t1) && !self.core.uses_its_binder(t2) =>
            {
                let Some(domain) = self.of(context, s1, s2, away)? else {
                    return Ok(None);
                };
                self.bodies(context, domain, [t1, t2], toward)?
                    .map(|body| Tm::Pi(domain, body))
            }
            (Tm::All(b1, t1), Tm::All(b2, t2)) if b1 == b2 => self
                .bodies(context, b1, [t1, t2], toward)?
                .map(|body| Tm::All(b1, body)),
            (Tm::Type(s1, u1), Tm::Type(s2, u2)) if toward == Direction::Up => {
                let dialect = self.core.dialect;
                let lower = if dialect.has(Construct::LowerBounds) {
                    self.of(context, s1, s2, away)?
                } else {
                    None
                };
                let upper = if dialect == Dialect::D {
                    None
                } else {
                    self.of(context, u1, u2, toward)?
                };
                Some(Tm::Type(
                    lower.unwrap_or(self.core.theory.make(Tm::Bot)?),
                    upper.unwrap_or(self.core.theory.make(Tm::Top)?),
                ))
            }
            (Tm::RecordType(f1), Tm::RecordType(f2)) => {
                return self.records(context, f1, f2, toward);
            }
            _ => None,
        };
        let hint = self.core.theory.proof.terms().hint(left);
        form.map(|form| self.core.theory.make_named(form, hint))
            .transpose()
    }

    fn bodies(
        &mut self,
        context: Term,
        head: Term,
        bodies: [Term; 2],
        toward: Direction,
    ) -> Result<Option<Term>> {
        let core = &mut *self.core;
        let (inner, variable) = (
            core.extend(context, core.binder_entry(head), None)?,
            core.binder_variable(core.length(context))?,
        );
        let (left, right) = (
            core.theory.proof.open(bodies[0], variable)?,
            core.theory.proof.open(bodies[1], variable)?,
        );
        Ok(self
            .of(inner, left, right, toward)?
            .map(|body| self.core.theory.proof.close(body, variable))
            .transpose()?)
    }

    fn records(
        &mut self,
        context: Term,
        left: Term,
        right: Term,
        toward: Direction,
    ) -> Result<Option<Term>> {
        let mut all: Vec<_> = self
            .core
            .labelled(left)
            .chain(self.core.labelled(right))
            .collect();
        all.sort_by_key(|&(label, _)| self.core.spelling(label));
        let mut fields = Vec::new();
        for same_label in all.chunk_by(|a, b| a.0 == b.0) {
            match *same_label {
                [(label, left), (_, right)] => match self.of(context, left, right, toward)? {
                    Some(field) => fields.push((label, field)),
                    None => return Ok(None),
                },
                _ if toward == Direction::Down => fields.extend(same_label),
                _ => {}
            }
        }
        self.core.record_type(&fields).map(Some)
    }

    fn by_order(
        &mut self,
        context: Term,
        left: Term,
        right: Term,
        toward: Direction,
    ) -> Result<Option<Term>> {
        for (smaller, larger) in [(left, right), (right, left)] {
            if self.core.subtype(context, smaller, larger)?.is_ok() {
                return Ok(Some(if toward == Direction::Up {
                    larger
                } else {
                    smaller
                }));
            }
        }
        if toward == Direction::Down {
            return self
                .core
                .theory
                .has_rule(Rule::SBot)
                .then(|| self.core.theory.make(Tm::Bot))
                .transpose();
        }
        // The later variable goes first, since its bound may be the earlier one.
        let (later, other) = std::cmp::max_by_key((left, right), (right, left), |pair| {
            self.core.as_variable(pair.0)
        });
        let bounds = self
            .core
            .as_variable(later)
            .map(|level| self.core.variable_bounds(context, level));
        match bounds.transpose()?.and_then(|bounds| bounds.upper) {
            Some(upper) => self.of(context, upper, other, toward),
            None => self.core.theory.make(Tm::Top).map(Some),
        }
    }
}
