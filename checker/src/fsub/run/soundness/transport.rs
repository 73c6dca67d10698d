//! Lemmas 5 and 10: substitution of a concrete variable for an abstract one, and narrowing.
//!
//! Both replay a derivation against a new goal, and differ only where it uses the bounds of one
//! abstract variable. The goal says what has become of that variable. So in F<: the side of the caller
//! can have the type argument itself in its place, as the static rule for type application has.

use kernel::trusted::{Namespace, Term, Theorem};

use super::{Evidence, Goal, Hand, Lemmas, Side};
use crate::fsub::core::{Level, Rule, Tm, unexpected};
use crate::shared::Result;

/// What becomes of a variable of `J`.
#[derive(Clone, Copy)]
pub(super) enum Edit {
    /// Nothing: the goal has other environments, which agree with the old ones.
    Keep,
    /// The one at this level gets new bounds, which meet the old ones.
    Narrow(Level, Evidence),
    /// The first one becomes concrete, with this binding, which meets its bounds.
    Substitute(Term, Evidence),
}

impl Lemmas<'_, '_> {
    pub(super) fn transport(
        &mut self,
        theorem: Theorem,
        goal: Goal,
        edit: Edit,
    ) -> Result<Theorem> {
        if self.is_closed(theorem) {
            return Ok(theorem);
        }
        let premise = |position| {
            self.core
                .premises(theorem)
                .get(position)
                .copied()
                .unwrap_or(theorem)
        };
        let (rule, first, second) = (self.rule(theorem)?, premise(0), premise(1));
        self.once(goal, |this| match rule {
            Rule::RWeaken => Ok(first),
            Rule::RPrecise => this.transport_precise(first, goal, edit),
            Rule::RTrans => {
                let middle = this.edited(this.goal(first).upper, edit)?;
                let before = this.transport(first, goal.between(goal.lower, middle), edit)?;
                let after = this.transport(second, goal.between(middle, goal.upper), edit)?;
                this.then(before, after)
            }
            Rule::RSelectLeft | Rule::RSelectRight => {
                let hand = if rule == Rule::RSelectLeft {
                    Hand::Left
                } else {
                    Hand::Right
                };
                let subgoal = this.bound_goal(hand, this.goal(second).lower, goal)?;
                let bounds = this.transport(second, subgoal, edit)?;
                this.select(hand, first, bounds, goal)
            }
            Rule::RAbsurd => {
                let Goal { lower, upper, .. } = this.goal(second);
                let subgoal = goal.between(this.edited(lower, edit)?, this.edited(upper, edit)?);
                let bounds = this.transport(second, subgoal, edit)?;
                this.absurd(subgoal.lower, bounds, goal)
            }
            _ => Err(unexpected("a rule of runtime subtyping")),
        })
    }

    fn transport_precise(&mut self, precise: Theorem, goal: Goal, edit: Edit) -> Result<Theorem> {
        let (rule, Goal { lower, upper, .. }) = (self.rule(precise)?, self.goal(precise));
        let (hand, variable) = if rule == Rule::PAbstractRight {
            (Hand::Right, upper)
        } else {
            (Hand::Left, lower)
        };
        let edited = if let Edit::Narrow(level, _) = edit {
            level.into()
        } else {
            0
        };
        let is_edited = matches!(self.core.view_selected(variable.of_type), Tm::AVar(level) if self.core.number(level) == edited);
        match (rule, edit) {
            (Rule::PSameAbstract, Edit::Substitute(binding, _)) if is_edited => {
                self.same_binding(binding, goal)
            }
            (
                Rule::PAbstractLeft | Rule::PAbstractRight,
                Edit::Narrow(_, evidence) | Edit::Substitute(_, evidence),
            ) if is_edited => {
                let premise = self.core.premise(precise, 0);
                let bounds = self.beyond(hand, evidence, goal, |this, subgoal| {
                    this.transport(premise, subgoal, edit)
                })?;
                match edit {
                    Edit::Narrow(..) => self
                        .conclude(rule, &[bounds], goal)
                        .and_then(|it| self.imprecise(it)),
                    _ => self.by_concrete_variable(hand, evidence, bounds, goal),
                }
            }
            _ => self
                .restate(precise, goal, edit)
                .and_then(|it| self.imprecise(it)),
        }
    }

    /// The same last rule, for the new goal.
    pub(super) fn restate(&mut self, precise: Theorem, goal: Goal, edit: Edit) -> Result<Theorem> {
        self.by_premises(self.rule(precise)?, goal, |this, position, subgoal| {
            this.premise(precise, position)
                .and_then(|premise| this.transport(premise, subgoal, edit))
        })
    }

    /// The middle of a transitivity gets a variable of its own for the binding.
    fn edited(&mut self, side: Side, edit: Edit) -> Result<Side> {
        let count = self
            .core
            .theory
            .proof
            .terms()
            .scope(side.of_type, Namespace::Abstract);
        let (Edit::Substitute(binding, _), 1..) = (edit, count) else {
            return Ok(side);
        };
        let core = &mut *self.core;
        let (concrete, mut renaming) = (
            core.binder_variable(core.length(side.environment))?,
            Vec::new(),
        );
        for level in 0..count {
            let earlier = renaming.last().map_or(concrete, |&(earlier, _)| earlier);
            renaming.push((core.numbered(Tm::AVar, level)?, earlier));
        }
        let environment = core.theory.make(Tm::With(side.environment, binding))?;
        Ok(Side {
            environment,
            of_type: self.rename(side.of_type, &renaming)?,
        })
    }

    /// Replaces the last variables of a namespace, which come in the order of their levels, all at once.
    pub(super) fn rename(&mut self, mut of_type: Term, renaming: &[(Term, Term)]) -> Result<Term> {
        for (index, &(old, _)) in renaming.iter().rev().enumerate() {
            of_type = self
                .core
                .theory
                .proof
                .close_at(of_type, index as Level, old)?;
        }
        for (index, &(_, new)) in renaming.iter().rev().enumerate().rev() {
            of_type = self
                .core
                .theory
                .proof
                .open_at(of_type, index as Level, new)?;
        }
        Ok(of_type)
    }

    /// Each side is a variable with this binding, or is the type in the binding.
    fn same_binding(&mut self, binding: Term, goal: Goal) -> Result<Theorem> {
        let held = (!self.core.dialect.is_dependent())
            .then(|| self.type_closure(binding))
            .transpose()?;
        let rule = match [goal.lower, goal.upper]
            .map(|side| held.is_some_and(|held| self.agree(side, held)))
        {
            [true, true] => return self.same(goal.lower, goal.upper),
            [false, true] => Rule::PConcreteLeft,
            [true, false] => Rule::PConcreteRight,
            [false, false] => Rule::PSameConcrete,
        };
        let precise = self.by_premises(rule, goal, |this, _, subgoal| this.reflexive(subgoal))?;
        self.imprecise(precise)
    }

    /// Derives the premise about a variable's declared bound, and carries it over to what meets that bound.
    pub(super) fn beyond(
        &mut self,
        hand: Hand,
        evidence: Evidence,
        goal: Goal,
        derive: impl FnOnce(&mut Self, Goal) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let is_lower = hand == Hand::Right && !self.core.dialect.is_dependent();
        let meets = if is_lower {
            evidence.lower
        } else {
            evidence.upper
        }
        .ok_or_else(|| unexpected("a bound that is met"))?;
        let bound = if is_lower {
            self.goal(meets).lower
        } else {
            self.goal(meets).upper
        };
        let premise = self
            .bound_goal(hand, bound, goal)
            .and_then(|subgoal| derive(self, subgoal))?;
        if is_lower {
            self.then(premise, meets)
        } else {
            self.then(meets, premise)
        }
    }

    /// Concludes the goal from the result of `beyond`, for a variable that is concrete.
    pub(super) fn by_concrete_variable(
        &mut self,
        hand: Hand,
        evidence: Evidence,
        bounds: Theorem,
        goal: Goal,
    ) -> Result<Theorem> {
        if let Some(own) = evidence.own {
            return self.select(hand, own, bounds, goal);
        }
        let (rule, variable, held) = match hand {
            Hand::Left => (Rule::PConcreteLeft, goal.lower, self.goal(bounds).lower),
            Hand::Right => (Rule::PConcreteRight, goal.upper, self.goal(bounds).upper),
        };
        if self.agree(variable, held) {
            return Ok(bounds);
        }
        self.conclude(rule, &[bounds], goal)
            .and_then(|precise| self.imprecise(precise))
    }

    /// The imprecise lookup of the D calculi, through a typing of the variable's value.
    fn select(
        &mut self,
        hand: Hand,
        typing: Theorem,
        bounds: Theorem,
        mut goal: Goal,
    ) -> Result<Theorem> {
        let (rule, variable) = if hand == Hand::Left {
            (Rule::RSelectLeft, goal.lower)
        } else {
            (Rule::RSelectRight, goal.upper)
        };
        if self.selects_from_fix(variable) {
            return self.absurd(self.side_of(typing), bounds, goal);
        }
        goal.abstracts = self.goal(bounds).abstracts;
        let bounds = self
            .bound_goal(hand, self.side_of(typing), goal)
            .and_then(|subgoal| self.fit(bounds, subgoal))?;
        let level = self.level(variable)?;
        self.core
            .theory
            .by(rule, &[typing, bounds], &[variable.environment, level])
    }
}
