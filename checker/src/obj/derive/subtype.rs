//! Figure 4.3: decides `Γ ⊢ A <: B` by the shapes of the types, or gives up.
//!
//! Each pair of types is compared once, in the shortest context that holds its variables. That is what
//! keeps invariant members, which are compared both ways, from costing exponential time when nested.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::{Cause, Context, Deriver, Mismatch, MismatchId, Part};
use crate::obj::core::{Quantifier, Rule, Tm};
use crate::shared::{Allowance, Result};

const DEFAULT_BUDGET: u64 = 100_000;

pub type Verdict = std::result::Result<Theorem, MismatchId>;
/// The verdict on a pair, before a failure is recorded.
pub type Attempt = std::result::Result<Theorem, Cause>;

/// The derivation for a part of two types, or else returns that part as the cause of the mismatch.
macro_rules! within {
    ($part:expr, $verdict:expr) => {
        match $verdict {
            Ok(theorem) => theorem,
            Err(inner) => return Ok(Err(Cause::Within($part, inner))),
        }
    };
}

pub(super) use within;

#[derive(Default)]
pub struct Compared {
    mismatches: Vec<Mismatch>,
    /// By context, subtype and supertype.
    verdicts: HashMap<(Term, Term, Term), Verdict>,
    /// By the context that ends in the variable.
    exposed: HashMap<Term, Theorem>,
}

/// A goal's context, and what the search passed on its way there.
#[derive(Clone, Copy)]
pub struct Place {
    pub context: Context,
    /// The types were just opened, so they are not yet known to be well formed.
    pub is_under_binder: bool,
    /// A variable has changed its bound. Only then can a search go on for ever.
    is_rebounded: bool,
}

pub struct Search<'d, 's> {
    pub deriver: &'d mut Deriver<'s>,
    budget: Allowance,
}

impl Deriver<'_> {
    pub fn subtype(&mut self, context: Context, sub: Term, sup: Term) -> Result<Verdict> {
        let place = Place {
            context,
            is_under_binder: false,
            is_rebounded: false,
        };
        Search {
            budget: self.session.budget(DEFAULT_BUDGET),
            deriver: self,
        }
        .compare(place, sub, sup)
    }

    pub fn mismatch(&self, id: MismatchId) -> Mismatch {
        self.compared.mismatches[id.0]
    }

    /// Derives `A <: B` for the least `B` above `A` that is no variable, unless that is `A` itself.
    pub fn expose(&mut self, context: Context, of_type: Term) -> Result<Option<Theorem>> {
        let Tm::TVar(level) = self.theory.view(of_type) else {
            return Ok(None);
        };
        let own = self.shortest(context, &[of_type]);
        let theorem = match self.compared.exposed.get(&own.term) {
            Some(&theorem) => theorem,
            None => {
                let bounded = self
                    .theory
                    .by(Rule::SynSubVar, &[own.well_formed], &[level])?;
                let further = self
                    .session
                    .nested(|| self.expose(own, self.theory.argument(bounded, 2)))?;
                let theorem = self.transitive(bounded, further)?;
                self.compared.exposed.insert(own.term, theorem);
                theorem
            }
        };
        self.weaken(Rule::WeakenSub, theorem, context).map(Some)
    }

    pub fn bound_of(&mut self, context: Context, level: Term) -> Result<Term> {
        self.theory
            .by(Rule::SynSubVar, &[context.well_formed], &[level])
            .map(|bounded| self.theory.argument(bounded, 2))
    }

    pub fn transitive(&mut self, first: Theorem, second: Option<Theorem>) -> Result<Theorem> {
        second.map_or(Ok(first), |second| {
            self.theory.by(Rule::SynSubTrans, &[first, second], &[])
        })
    }
}

impl Search<'_, '_> {
    pub fn compare(&mut self, place: Place, sub: Term, sup: Term) -> Result<Verdict> {
        let (deriver, context) = (&mut *self.deriver, place.context);
        let axiom = match () {
            () if sub == sup => Some((Rule::SynSubRefl, sub)),
            () if sup == deriver.top => Some((Rule::SynSubTop, sub)),
            () => (sub == deriver.bot).then_some((Rule::SynSubBot, sup)),
        };
        if let Some((rule, of_type)) = axiom {
            let is_type = deriver.is_type(context, of_type)?;
            return deriver.theory.by(rule, &[is_type], &[]).map(Ok);
        }
        let place = Place {
            context: deriver.shortest(context, &[sub, sup]),
            ..place
        };
        let verdict = match deriver
            .compared
            .verdicts
            .get(&(place.context.term, sub, sup))
        {
            Some(&verdict) => verdict,
            None => self
                .deriver
                .session
                .nested(|| self.decide(place, sub, sup))?,
        };
        match verdict {
            Ok(theorem) => self
                .deriver
                .weaken(Rule::WeakenSub, theorem, context)
                .map(Ok),
            Err(_) => Ok(verdict),
        }
    }

    fn decide(&mut self, place: Place, sub: Term, sup: Term) -> Result<Verdict> {
        let attempt = self.by_shape(place, sub, sup)?;
        let (compared, context) = (&mut self.deriver.compared, place.context.term);
        let verdict = attempt.map_err(|cause| {
            compared.mismatches.push(Mismatch {
                context,
                sub,
                sup,
                cause,
            });
            MismatchId(compared.mismatches.len() - 1)
        });
        compared.verdicts.insert((context, sub, sup), verdict);
        Ok(verdict)
    }

    fn by_shape(&mut self, place: Place, sub: Term, sup: Term) -> Result<Attempt> {
        match (self.deriver.theory.view(sub), self.deriver.theory.view(sup)) {
            (Tm::TVar(level), _) => self.variable(place, level, sup),
            (Tm::Arrow(parameter, result), Tm::Arrow(other_parameter, other_result)) => {
                let parameters = within!(
                    Part::Parameter,
                    self.compare(place, other_parameter, parameter)?
                );
                let results = within!(Part::Result, self.compare(place, result, other_result)?);
                self.deriver
                    .theory
                    .by(Rule::SynSubProc, &[parameters, results], &[])
                    .map(Ok)
            }
            (Tm::ObjectType(members), Tm::ObjectType(wanted)) => {
                self.objects(place, sub, members, wanted)
            }
            (Tm::Mu(body), Tm::Mu(other_body)) => {
                self.recursive(place, [sub, sup], [body, other_body])
            }
            _ => self.quantified(place, sub, sup),
        }
    }

    fn variable(&mut self, place: Place, level: Term, sup: Term) -> Result<Attempt> {
        // Every other rule makes the types smaller, so an endless search comes here without end.
        if place.is_rebounded {
            self.budget.spend("a subtyping derivation").map_err(|error| {
                error.note("subtyping is undecidable between quantifiers whose bounds differ (SynSubUniv)")
            })?;
        }
        let bounded =
            self.deriver
                .theory
                .by(Rule::SynSubVar, &[place.context.well_formed], &[level])?;
        let bound = self.deriver.theory.argument(bounded, 2);
        let further = if bound == sup {
            None
        } else {
            Some(within!(Part::Variable, self.compare(place, bound, sup)?))
        };
        self.deriver.transitive(bounded, further).map(Ok)
    }

    /// The Amber rule.
    fn recursive(
        &mut self,
        place: Place,
        [sub, sup]: [Term; 2],
        bodies: [Term; 2],
    ) -> Result<Attempt> {
        let (deriver, context) = (&mut *self.deriver, place.context);
        let large =
            deriver.bind_type(context, deriver.top, deriver.theory.proof.terms().hint(sup))?;
        let small = deriver.bind_type(
            large.inner,
            large.variable,
            deriver.theory.proof.terms().hint(sub),
        )?;
        let (body, other_body) = (
            deriver.theory.proof.open(bodies[0], small.variable)?,
            deriver.theory.proof.open(bodies[1], large.variable)?,
        );
        let part = Part::Recursion {
            small: small.variable,
            large: large.variable,
        };
        let inside = Place {
            context: small.inner,
            is_under_binder: true,
            ..place
        };
        let bodies = within!(part, self.compare(inside, body, other_body)?);
        let deriver = &mut *self.deriver;
        if place.is_under_binder
            && [sub, sup]
                .iter()
                .any(|&it| deriver.known_type(context, it).is_none())
        {
            let premises = [
                deriver.contractive(body)?,
                deriver.contractive(other_body)?,
                bodies,
            ];
            return deriver
                .theory
                .by(Rule::RegularSubRec, &premises, &[])
                .map(Ok);
        }
        let premises = [
            deriver.is_type(context, sub)?,
            deriver.is_type(context, sup)?,
            bodies,
        ];
        deriver.theory.by(Rule::SynSubRec, &premises, &[]).map(Ok)
    }

    fn quantified(&mut self, place: Place, sub: Term, sup: Term) -> Result<Attempt> {
        let both = self
            .deriver
            .theory
            .as_quantified(sub)
            .zip(self.deriver.theory.as_quantified(sup));
        let Some(((quantifier, bound, body), (_, other_bound, other_body))) =
            both.filter(|(a, b)| a.0 == b.0)
        else {
            return Ok(Err(Cause::Unrelated));
        };
        let (rule, tighter, looser) = match quantifier {
            Quantifier::Universal => (Rule::SynSubUniv, other_bound, bound),
            Quantifier::Existential => (Rule::SynSubExist, bound, other_bound),
        };
        let bounds = within!(
            Part::Bound(quantifier),
            self.compare(place, tighter, looser)?
        );
        let deriver = &mut *self.deriver;
        let binding = deriver.bind_type(
            place.context,
            tighter,
            deriver.theory.proof.terms().hint(sup),
        )?;
        let (body, other_body) = (
            deriver.theory.proof.open(body, binding.variable)?,
            deriver.theory.proof.open(other_body, binding.variable)?,
        );
        let is_rebounded = place.is_rebounded || tighter != looser;
        let inside = Place {
            context: binding.inner,
            is_under_binder: true,
            is_rebounded,
        };
        let bodies = within!(Part::Body, self.compare(inside, body, other_body)?);
        self.deriver.theory.by(rule, &[bounds, bodies], &[]).map(Ok)
    }
}
