//! The cases of the soundness theorem that enter a closure. Each inverts the closure's typing, binds
//! its variable consistently, and converts the type of its body to the type that the caller expects.

use kernel::trusted::{Term, Theorem};

use super::environments::Extension;
use super::evaluate::{Evaluator, Task};
use super::transport::Edit;
use super::values::Typed;
use super::{Evidence, Side};
use crate::fsub::core::{Rule, Tm};
use crate::shared::Result;

impl Evaluator<'_, '_> {
    pub fn extension(&self, context: Term, outer: Term) -> Extension {
        Extension {
            context,
            outer,
            store_typing: self.world.store.typing,
        }
    }

    /// Lemmas 6 and 7: the typing of a closure's body, and where its variable is to be bound.
    fn body_of(&self, closure: Typed) -> (Theorem, Extension) {
        let (core, own) = (&*self.lemmas.core, closure.own);
        let body = core.premise(own, 1);
        (
            body,
            self.extension(core.context_of(body), core.theory.argument(own, 1)),
        )
    }

    /// Lemmas 8 and 9: the subtypings of the domains and of the codomains.
    fn invert_function(&mut self, function: Typed) -> Result<[Theorem; 2]> {
        let rule = if self.lemmas.core.dialect.is_dependent() {
            Rule::PAll
        } else {
            Rule::PArrow
        };
        let precise = self.lemmas.invert(function.subtype, rule)?;
        Ok([
            self.lemmas.premise(precise, 0)?,
            self.lemmas.premise(precise, 1)?,
        ])
    }

    /// Lemma 5: from the subtyping of the codomains under an abstract variable, that of the `body`'s
    /// type in the `inner` environment and the `caller`'s type.
    fn results(
        &mut self,
        codomains: Theorem,
        (body, inner): (Theorem, Term),
        caller: Task,
        argument: Evidence,
    ) -> Result<Theorem> {
        let core = &*self.lemmas.core;
        let given = Side {
            environment: inner,
            of_type: core.type_of(body),
        };
        let expected = Side {
            environment: caller.environment,
            of_type: core.type_of(caller.typing),
        };
        let edit = Edit::Substitute(core.child(inner, 1), argument);
        self.lemmas
            .transport(codomains, self.lemmas.concrete(given, expected), edit)
    }

    /// The body of a `let`.
    pub fn enter(&mut self, body: Theorem, outer: Term, value: Typed) -> Result<Task> {
        let at = self.extension(self.lemmas.core.context_of(body), outer);
        let environment = self
            .world
            .environments
            .bind_value(&mut self.lemmas, at, value)?;
        Ok(Task {
            typing: body,
            environment,
            conversion: None,
        })
    }

    pub fn call(&mut self, caller: Task, function: Typed, argument: Typed) -> Result<Task> {
        let ((body, at), [domains, codomains]) =
            (self.body_of(function), self.invert_function(function)?);
        let parameter = self.lemmas.subsume(argument, domains)?;
        let task = self.enter(body, at.outer, parameter)?;
        let conversion = self.results(
            codomains,
            (body, task.environment),
            caller,
            argument.evidence(),
        )?;
        Ok(Task {
            conversion: Some(conversion),
            ..task
        })
    }

    /// Lemma 4 for the static derivations that a type meets its bounds.
    pub fn meets_bounds(&mut self, subtypes: &[Theorem], environment: Term) -> Result<Evidence> {
        let realize = |&subtype: &Theorem| {
            self.lemmas
                .realize(subtype, environment, &self.world.environments)
        };
        Ok(Evidence::of_bounds(
            &subtypes.iter().map(realize).collect::<Result<Vec<_>>>()?,
        ))
    }

    pub fn instantiate(&mut self, caller: Task, function: Typed) -> Result<Task> {
        let core = &*self.lemmas.core;
        let held = Side {
            environment: caller.environment,
            of_type: core.child(core.term_of(caller.typing), 1),
        };
        let bounds = core.premises(caller.typing)[1..].to_vec();
        let (meets, (body, at)) = (
            self.meets_bounds(&bounds, caller.environment)?,
            self.body_of(function),
        );
        let lemmas = &mut self.lemmas;
        let (wider, bodies) = lemmas
            .invert(function.subtype, Rule::PAll)
            .and_then(|it| lemmas.quantifier_premises(it))?;
        let mut then = |first: Option<Theorem>, second| {
            first
                .zip(second)
                .map(|(first, second)| lemmas.then(first, second))
                .transpose()
        };
        let meets_own = Evidence {
            lower: then(wider.lower, meets.lower)?,
            upper: then(meets.upper, wider.upper)?,
            own: None,
        };
        let environment = self
            .world
            .environments
            .bind_type(lemmas, at, held, meets_own)?;
        let conversion = self.results(bodies, (body, environment), caller, meets)?;
        Ok(Task {
            typing: body,
            environment,
            conversion: Some(conversion),
        })
    }

    /// `fix`. Its variable holds no type, so no derivation asks for its bounds.
    pub fn unroll(&mut self, caller: Task, function: Typed) -> Result<Task> {
        let ((body, at), [domains, codomains]) =
            (self.body_of(function), self.invert_function(function)?);
        let core = &mut *self.lemmas.core;
        let signature = Side {
            environment: caller.environment,
            of_type: core.type_of(core.premise(caller.typing, 0)),
        };
        let closure = function.value(core);
        let inner = core
            .theory
            .make(Tm::Fixes(closure))
            .and_then(|binding| at.with(core, binding))?;
        let conversion = self.results(codomains, (body, inner), caller, Evidence::default())?;
        let environments = &mut self.world.environments;
        let environment = environments.bind_recursion(
            &mut self.lemmas,
            at,
            (function, signature),
            [domains, conversion],
        )?;
        Ok(Task {
            typing: body,
            environment,
            conversion: Some(conversion),
        })
    }
}
