//! Consistent environments, `Γ ⊨ H`, and Lemma 2: a lookup in one gives what the context promises.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::values::Typed;
use super::{Evidence, Lemmas, Side};
use crate::fsub::core::{Bounds, Core, Level, Rule, Tm, unexpected};
use crate::shared::Result;

/// For each context and environment, that they are consistent, and what is known of the last binding.
#[derive(Default)]
pub(super) struct Environments(HashMap<(Term, Term), (Theorem, Evidence)>);

/// A binding to be added to `outer`, for the last variable of `context`.
#[derive(Clone, Copy)]
pub(super) struct Extension {
    pub context: Term,
    pub outer: Term,
    pub store_typing: Term,
}

impl Extension {
    /// The type or the bounds of the new variable.
    fn head(self, core: &Core) -> Side {
        Side {
            environment: self.outer,
            of_type: core.child(core.child(self.context, 1), 0),
        }
    }

    pub fn with(self, core: &mut Core, binding: Term) -> Result<Term> {
        let hint = core.theory.proof.terms().hint(self.context);
        core.theory.make_named(Tm::With(self.outer, binding), hint)
    }
}

impl Environments {
    pub fn consistent(&self, core: &mut Core, context: Term, environment: Term) -> Result<Theorem> {
        if let Some(known) = self.0.get(&(context, environment)) {
            return Ok(known.0);
        }
        let no_locations = core.theory.make(Tm::NoLocations)?;
        core.theory.by(Rule::CEmpty, &[], &[no_locations])
    }

    pub fn lookup(
        &self,
        core: &Core,
        context: Term,
        environment: Term,
        level: Level,
    ) -> Result<Evidence> {
        let through = (
            core.prefix(context, level + 1)?,
            core.prefix(environment, level + 1)?,
        );
        self.0
            .get(&through)
            .map(|known| known.1)
            .ok_or_else(|| unexpected("a consistent environment"))
    }

    /// For the variable of `fix` or an assumed one: a type that stands in for its value's, and that this
    /// is below the declared type.
    pub fn without_value(
        &self,
        lemmas: &mut Lemmas,
        context: Term,
        environment: Term,
        level: Level,
    ) -> Result<Option<(Side, Theorem)>> {
        let core = &mut *lemmas.core;
        let (context, environment) = (
            core.prefix(context, level + 1)?,
            core.prefix(environment, level + 1)?,
        );
        let consistent = self.consistent(core, context, environment)?;
        let declared = Side {
            environment: core.child(environment, 0),
            of_type: core.child(core.child(context, 1), 0),
        };
        let below = match lemmas.rule(consistent)? {
            Rule::CFix => lemmas.core.premise(consistent, 2),
            Rule::CAssumed => lemmas.same(declared, declared)?,
            _ => return Ok(None),
        };
        Ok(Some((lemmas.goal(below).lower, below)))
    }

    /// Applies a rule of `Γ ⊨ H` to the outer environment and `premises`. Gives the new environment.
    fn extend(
        &mut self,
        lemmas: &mut Lemmas,
        Extension {
            context,
            outer,
            store_typing,
        }: Extension,
        (rule, premises, given): (Rule, &[Theorem], &[Term]),
        evidence: Evidence,
    ) -> Result<Term> {
        let earlier = self.consistent(lemmas.core, lemmas.core.child(context, 0), outer)?;
        let (earlier, hint) = (
            lemmas.grown(Rule::CGrow, earlier, store_typing)?,
            lemmas.core.theory.proof.terms().hint(context),
        );
        let consistent =
            lemmas
                .core
                .theory
                .by_named(rule, &[&[earlier], premises].concat(), given, hint)?;
        let environment = lemmas.core.theory.argument(consistent, 2);
        self.0
            .entry((context, environment))
            .or_insert((consistent, evidence));
        Ok(environment)
    }

    pub fn bind_value(&mut self, lemmas: &mut Lemmas, at: Extension, value: Typed) -> Result<Term> {
        let typing = lemmas.typing(value, at.store_typing, at.head(lemmas.core))?;
        self.extend(lemmas, at, (Rule::CValue, &[typing], &[]), value.evidence())
    }

    pub fn bind_type(
        &mut self,
        lemmas: &mut Lemmas,
        at: Extension,
        held: Side,
        evidence: Evidence,
    ) -> Result<Term> {
        let head = at.head(lemmas.core);
        let Bounds { lower, upper } = lemmas.core.bounds(head.of_type);
        let goals = [
            evidence
                .lower
                .zip(lower.map(|lower| lemmas.concrete(head.with(lower), held))),
            evidence
                .upper
                .zip(upper.map(|upper| lemmas.concrete(held, head.with(upper)))),
        ];
        let premises = goals
            .into_iter()
            .flatten()
            .map(|(meets, goal)| lemmas.fit(meets, goal))
            .collect::<Result<Vec<_>>>()?;
        let given: &[Term] = if premises.is_empty() {
            &[held.environment, held.of_type]
        } else {
            &[]
        };
        self.extend(lemmas, at, (Rule::CType, &premises, given), evidence)
    }

    /// The variable of `fix`. The `function` has type `T → T`, its own domain is above `T` by `domain`, and
    /// its own codomain is below `T` by `codomain`.
    pub fn bind_recursion(
        &mut self,
        lemmas: &mut Lemmas,
        at: Extension,
        (function, signature): (Typed, Side),
        [domain, codomain]: [Theorem; 2],
    ) -> Result<Term> {
        let result = signature.with(lemmas.core.child(signature.of_type, 0));
        let parameter = lemmas.concrete(result, at.head(lemmas.core));
        let mut premises = vec![
            lemmas.typing(function, at.store_typing, signature)?,
            lemmas.fit(domain, parameter)?,
        ];
        if lemmas.core.dialect.is_dependent() {
            premises.extend(lemmas.core.allows_recursion(result.of_type)?);
        }
        let again = Typed {
            subtype: lemmas.then(codomain, domain)?,
            ..function
        };
        self.extend(lemmas, at, (Rule::CFix, &premises, &[]), again.evidence())
    }

    pub fn bind_assumed(&mut self, lemmas: &mut Lemmas, at: Extension) -> Result<Term> {
        let of_type = at.head(lemmas.core).of_type;
        self.extend(
            lemmas,
            at,
            (Rule::CAssumed, &[], &[of_type]),
            Evidence::default(),
        )
    }
}
