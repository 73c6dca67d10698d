//! Lemma 4: static subtyping implies runtime subtyping, in consistent environments.

use kernel::trusted::{Term, Theorem};

use super::environments::Environments;
use super::{Goal, Hand, Lemmas, Side};
use crate::fsub::core::{Level, Rule, Tm, unexpected};
use crate::shared::Result;

/// `Γ ⊨ H`. The variables that a static derivation adds to `Γ` become the abstract ones.
#[derive(Clone, Copy)]
struct Concrete<'e> {
    context: Term,
    environment: Term,
    environments: &'e Environments,
}

impl Lemmas<'_, '_> {
    pub(super) fn realize(
        &mut self,
        subtype: Theorem,
        environment: Term,
        environments: &Environments,
    ) -> Result<Theorem> {
        let core = &*self.core;
        // In the shortest environments, a loop meets the same goal again.
        let side = |of_type| {
            core.prefix(environment, core.scope(of_type))
                .map(|environment| Side {
                    environment,
                    of_type,
                })
        };
        let goal = self.concrete(
            side(core.theory.argument(subtype, 1))?,
            side(core.theory.argument(subtype, 2))?,
        );
        self.realize_as(
            subtype,
            goal,
            Concrete {
                context: core.theory.argument(subtype, 0),
                environment,
                environments,
            },
        )
    }

    fn realize_as(&mut self, subtype: Theorem, goal: Goal, concrete: Concrete) -> Result<Theorem> {
        if self.agree(goal.lower, goal.upper) {
            return self.same(goal.lower, goal.upper);
        }
        self.once(goal, |this| {
            let is_abstract =
                |side: Side| matches!(this.core.view_selected(side.of_type), Tm::AVar(_));
            let rule = match this.rule(subtype)? {
                Rule::STop => Rule::PTop,
                Rule::SBot => Rule::PBot,
                Rule::SArrow => Rule::PArrow,
                Rule::SAll => Rule::PAll,
                Rule::SType => Rule::PType,
                Rule::SRef => Rule::PRef,
                Rule::SNoFields => Rule::PNoFields,
                Rule::SDepth => Rule::PDepth,
                Rule::SWidth => Rule::PWidth,
                Rule::SUpper if is_abstract(goal.lower) => Rule::PAbstractLeft,
                Rule::SLower if is_abstract(goal.upper) => Rule::PAbstractRight,
                Rule::SUpper => return this.realize_concrete(Hand::Left, subtype, goal, concrete),
                Rule::SLower => return this.realize_concrete(Hand::Right, subtype, goal, concrete),
                Rule::SRefl | Rule::SSameVar => return this.reflexive(goal),
                Rule::STrans => return this.realize_transitivity(subtype, goal, concrete),
                _ => return Err(unexpected("a rule of static subtyping")),
            };
            let precise = this.by_premises(rule, goal, |this, position, subgoal| {
                this.realize_as(this.core.premise(subtype, position), subgoal, concrete)
            })?;
            this.imprecise(precise)
        })
    }

    fn realize_concrete(
        &mut self,
        hand: Hand,
        subtype: Theorem,
        goal: Goal,
        concrete: Concrete,
    ) -> Result<Theorem> {
        let variable = if hand == Hand::Left {
            goal.lower
        } else {
            goal.upper
        };
        let level = self.core.number(self.level(variable)?) as Level;
        let Concrete {
            context,
            environment,
            environments,
        } = concrete;
        let mut evidence = environments.lookup(self.core, context, environment, level)?;
        let typeless = environments.without_value(self, context, environment, level)?;
        if let Some((_, below_declared)) = typeless {
            evidence.upper = Some(below_declared);
        }
        let premise = self.core.premise(subtype, 0);
        let bounds = self.beyond(hand, evidence, goal, |this, subgoal| {
            this.realize_as(premise, subgoal, concrete)
        })?;
        match typeless {
            Some((side, _)) => self.absurd(side, bounds, goal),
            None => self.by_concrete_variable(hand, evidence, bounds, goal),
        }
    }

    fn realize_transitivity(
        &mut self,
        subtype: Theorem,
        goal: Goal,
        concrete: Concrete,
    ) -> Result<Theorem> {
        let core = &mut *self.core;
        let (first, second, length) = (
            core.premise(subtype, 0),
            core.premise(subtype, 1),
            core.length(concrete.context),
        );
        let (middle, mut renaming) = (core.theory.argument(first, 2), Vec::new());
        for level in length..core.scope(middle) {
            renaming.push((
                core.binder_variable(level)?,
                core.numbered(Tm::AVar, level - length)?,
            ));
        }
        let middle = Side {
            environment: concrete.environment,
            of_type: self.rename(middle, &renaming)?,
        };
        let before = self.realize_as(first, goal.between(goal.lower, middle), concrete)?;
        let after = self.realize_as(second, goal.between(middle, goal.upper), concrete)?;
        self.then(before, after)
    }
}
