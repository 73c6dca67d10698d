//! The soundness proof of Sections 3 to 5, run as a program: each lemma is a function from derivations
//! to derivations. Nothing here searches, so nothing here can fail to find.
//!
//! | Lemma | Function |
//! |---|---|
//! | 4, static to runtime subtyping | `realize` |
//! | 5 and 10, substitution and narrowing | `transport` |
//! | 6 to 9 and 12, inversion | `invert`, `fields` |
//! | 11, pushback | `push_back`, `compose` |
//! | Theorems 3 to 5 | `evaluate` |
//!
//! A type means the same in every environment that *agrees* on its variables, and a derivation that
//! needs no abstract variable holds under every `J`. The functions give derivations up to that, which
//! keeps them from growing as a value is passed around. `fit` makes one exact where a rule needs it.

mod calls;
mod claims;
mod data;
mod environments;
mod evaluate;
mod file;
mod pushback;
mod realize;
mod store;
mod subtyping;
mod transitivity;
mod transport;
mod typeless;
mod values;

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use crate::fsub::core::{Core, Rule, Tm, unexpected};
use crate::shared::Result;

pub use claims::Certifier;
pub use pushback::push_back_claims;

/// `H T`: a type, with the environment that gives it its meaning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    environment: Term,
    of_type: Term,
}

impl Side {
    fn with(self, of_type: Term) -> Self {
        Self { of_type, ..self }
    }
}

/// `J ⊢ H1 T1 <: H2 T2`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    abstracts: Term,
    lower: Side,
    upper: Side,
}

impl Goal {
    fn between(self, lower: Side, upper: Side) -> Self {
        Self {
            lower,
            upper,
            ..self
        }
    }
}

/// The side of a goal on which a variable stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Hand {
    Left,
    Right,
}

/// That something meets the bounds `S..U` of a variable.
#[derive(Clone, Copy, Default)]
struct Evidence {
    /// `S` is below it.
    lower: Option<Theorem>,
    /// It is below `U`. For a value, its own type is below the variable's.
    upper: Option<Theorem>,
    /// For a value, the derivation of its own type.
    own: Option<Theorem>,
}

impl Evidence {
    /// From the premises about bounds, of which a calculus has none, one or two.
    fn of_bounds(premises: &[Theorem]) -> Self {
        Self {
            lower: premises.len().checked_sub(2).map(|first| premises[first]),
            upper: premises.last().copied(),
            own: None,
        }
    }
}

/// What the lemmas have derived so far.
#[derive(Default)]
struct Known {
    derived: HashMap<Goal, Theorem>,
    pushed_back: HashMap<Theorem, Theorem>,
    /// From `<:` to `<<:`, and back.
    in_other_layer: HashMap<Theorem, Theorem>,
}

/// The lemmas about runtime subtyping.
struct Lemmas<'l, 's> {
    core: &'l mut Core<'s>,
    known: &'l mut Known,
    no_abstracts: Term,
    no_locations: Term,
}

impl<'l, 's> Lemmas<'l, 's> {
    fn new(core: &'l mut Core<'s>, known: &'l mut Known) -> Result<Self> {
        Ok(Self {
            no_abstracts: core.theory.make(Tm::NoAbstracts)?,
            no_locations: core.theory.make(Tm::NoLocations)?,
            core,
            known,
        })
    }

    /// The last rule. The lemmas treat P-SameTypeless as P-SameConcrete, and `apply` picks between them.
    fn rule(&self, theorem: Theorem) -> Result<Rule> {
        match self.core.theory.last_rule(theorem) {
            Some(Rule::PSameTypeless) => Ok(Rule::PSameConcrete),
            rule => rule.ok_or_else(|| unexpected("a rule of this family")),
        }
    }

    /// What a derivation of `<:`, `<<:` or `<!` states.
    fn goal(&self, theorem: Theorem) -> Goal {
        let arguments = self.core.theory.proof.statement(theorem).arguments;
        let side = |first: usize| Side {
            environment: arguments[first],
            of_type: arguments[first + 1],
        };
        Goal {
            abstracts: arguments[0],
            lower: side(1),
            upper: side(3),
        }
    }

    fn concrete(&self, lower: Side, upper: Side) -> Goal {
        Goal {
            abstracts: self.no_abstracts,
            lower,
            upper,
        }
    }

    /// Derives a goal at most once. Any derivation of it serves as well as another.
    fn once(
        &mut self,
        goal: Goal,
        derive: impl FnOnce(&mut Self) -> Result<Theorem>,
    ) -> Result<Theorem> {
        if let Some(&theorem) = self.known.derived.get(&goal) {
            return Ok(theorem);
        }
        let theorem = self.core.session.nested(|| derive(self))?;
        self.known.derived.insert(goal, theorem);
        Ok(theorem)
    }
}
