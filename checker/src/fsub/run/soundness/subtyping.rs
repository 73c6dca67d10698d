//! The rules of runtime subtyping, read from the conclusion upwards, and its reflexivity.

use kernel::trusted::{Namespace, Term, Theorem};

use super::{Goal, Hand, Lemmas, Side};
use crate::fsub::core::{Bounds, Level, Rule, Tm, unexpected};
use crate::shared::Result;

impl Lemmas<'_, '_> {
    /// Whether the type mentions no abstract variable.
    pub(super) fn is_concrete(&self, side: Side) -> bool {
        self.core
            .theory
            .proof
            .terms()
            .scope(side.of_type, Namespace::Abstract)
            == 0
    }

    pub(super) fn agree(&self, one: Side, other: Side) -> bool {
        let relevant = |side: Side| {
            self.core
                .theory
                .proof
                .terms()
                .prefix(side.environment, self.core.scope(side.of_type))
        };
        one.of_type == other.of_type
            && self.is_concrete(one)
            && (one == other || relevant(one) == relevant(other))
    }

    pub(super) fn is_reflexivity(&self, theorem: Theorem) -> bool {
        self.core.theory.last_rule(theorem) == Some(Rule::RRefl)
    }

    /// R-Refl, for sides that agree.
    pub(super) fn same(&mut self, lower: Side, upper: Side) -> Result<Theorem> {
        let shared = self
            .core
            .prefix(lower.environment, self.core.scope(lower.of_type))?;
        self.core.theory.by(
            Rule::RRefl,
            &[],
            &[shared, lower.environment, upper.environment, lower.of_type],
        )
    }

    /// Reflexivity, for a type that may mention abstract variables.
    pub(super) fn reflexive(&mut self, goal: Goal) -> Result<Theorem> {
        if self.is_concrete(goal.lower) {
            return self.same(goal.lower, goal.upper);
        }
        self.once(goal, |this| {
            this.precisely_reflexive(goal)
                .and_then(|precise| this.imprecise(precise))
        })
    }

    pub(super) fn precisely_reflexive(&mut self, goal: Goal) -> Result<Theorem> {
        let rule = match self.core.view_selected(goal.lower.of_type) {
            Tm::Top => Rule::PTop,
            Tm::Bot => Rule::PBot,
            Tm::Int | Tm::Bool | Tm::Unit | Tm::String | Tm::Float | Tm::Base(_) => Rule::PBase,
            Tm::Arrow(..) => Rule::PArrow,
            Tm::All(..) | Tm::Pi(..) => Rule::PAll,
            Tm::Type(..) => Rule::PType,
            Tm::Ref(_) => Rule::PRef,
            Tm::RecordType(fields) if self.core.theory.view(fields) == Tm::NoFields => {
                Rule::PNoFields
            }
            Tm::RecordType(_) => Rule::PDepth,
            Tm::AVar(_) => Rule::PSameAbstract,
            _ => Rule::PSameConcrete,
        };
        self.by_premises(rule, goal, |this, _, premise| this.reflexive(premise))
    }

    pub(super) fn weakened(&mut self, theorem: Theorem, abstracts: Term) -> Result<Theorem> {
        if self.goal(theorem).abstracts == abstracts {
            Ok(theorem)
        } else {
            self.core.theory.by(Rule::RWeaken, &[theorem], &[abstracts])
        }
    }

    /// A derivation of exactly this goal, from one that agrees with it.
    pub(super) fn fit(&mut self, mut theorem: Theorem, goal: Goal) -> Result<Theorem> {
        let found = self.goal(theorem);
        if self.is_reflexivity(theorem) {
            return self
                .same(goal.lower, goal.upper)
                .and_then(|same| self.weakened(same, goal.abstracts));
        }
        if found.lower != goal.lower {
            let before = self
                .same(goal.lower, found.lower)
                .and_then(|same| self.weakened(same, found.abstracts))?;
            theorem = self.core.theory.by(Rule::RTrans, &[before, theorem], &[])?;
        }
        if found.upper != goal.upper {
            let after = self
                .same(found.upper, goal.upper)
                .and_then(|same| self.weakened(same, found.abstracts))?;
            theorem = self.core.theory.by(Rule::RTrans, &[theorem, after], &[])?;
        }
        self.weakened(theorem, goal.abstracts)
    }

    pub(super) fn imprecise(&mut self, precise: Theorem) -> Result<Theorem> {
        self.core.theory.by(Rule::RPrecise, &[precise], &[])
    }

    /// The level of the variable that the type is or selects from.
    pub(super) fn level(&self, side: Side) -> Result<Term> {
        match self.core.view_selected(side.of_type) {
            Tm::Var(level) | Tm::TVar(level) | Tm::AVar(level) => Ok(level),
            _ => Err(unexpected("a variable")),
        }
    }

    /// The `⟨H, T⟩` that a concrete variable is bound to.
    fn definition(&self, side: Side) -> Result<Side> {
        let level = self.core.number(self.level(side)?) as Level;
        self.type_closure(self.core.lookup(side.environment, level)?)
    }

    pub(super) fn type_closure(&self, binding: Term) -> Result<Side> {
        match self.core.theory.view(self.core.child(binding, 0)) {
            Tm::TypeClosure(environment, of_type) => Ok(Side {
                environment,
                of_type,
            }),
            _ => Err(unexpected("a type closure")),
        }
    }

    /// The premise that compares a variable's `bound` with the other side. In the D calculi, `bound` is
    /// the variable's type, from which both bounds are read.
    pub(super) fn bound_goal(
        &mut self,
        hand: Hand,
        bound: Side,
        goal @ Goal { lower, upper, .. }: Goal,
    ) -> Result<Goal> {
        let core = &mut *self.core;
        Ok(match (hand, core.dialect.is_dependent()) {
            (Hand::Left, false) => goal.between(bound, upper),
            (Hand::Right, false) => goal.between(lower, bound),
            (Hand::Left, true) => {
                goal.between(bound, upper.with(core.type_at_most(upper.of_type)?))
            }
            (Hand::Right, true) => {
                goal.between(bound, lower.with(core.type_at_least(lower.of_type)?))
            }
        })
    }

    fn abstract_goal(&mut self, hand: Hand, variable: Side, goal: Goal) -> Result<Goal> {
        let hypothesis = self.core.lookup(
            goal.abstracts,
            self.core.number(self.level(variable)?) as Level,
        )?;
        let (environment, head) = (
            self.core.child(hypothesis, 0),
            self.core.child(hypothesis, 1),
        );
        let Bounds { lower, upper } = self.core.bounds(head);
        let bound = if hand == Hand::Right {
            lower.or(upper)
        } else {
            upper
        };
        self.bound_goal(
            hand,
            Side {
                environment,
                of_type: bound.ok_or_else(|| unexpected("a bound"))?,
            },
            goal,
        )
    }

    /// The premises from which a rule concludes this goal.
    fn subgoals(
        &mut self,
        rule: Rule,
        goal @ Goal {
            abstracts,
            lower,
            upper,
        }: Goal,
    ) -> Result<Vec<Goal>> {
        let part = |side: Side, position| side.with(self.core.child(side.of_type, position));
        Ok(match rule {
            Rule::PArrow | Rule::PType => {
                vec![
                    goal.between(part(upper, 0), part(lower, 0)),
                    goal.between(part(lower, 1), part(upper, 1)),
                ]
            }
            Rule::PRef => {
                vec![
                    goal.between(part(lower, 0), part(upper, 0)),
                    goal.between(part(upper, 0), part(lower, 0)),
                ]
            }
            Rule::PDepth => {
                let fields = goal.between(part(part(lower, 0), 1), part(part(upper, 0), 1));
                vec![
                    fields,
                    goal.between(self.other_fields(lower)?, self.other_fields(upper)?),
                ]
            }
            Rule::PWidth => vec![goal.between(self.other_fields(lower)?, upper)],
            Rule::PAll => {
                let ([found, wanted], bodies) = (
                    [lower, upper].map(|side| part(side, 0).of_type),
                    [part(lower, 1), part(upper, 1)],
                );
                let (core, head) = (&mut *self.core, wanted);
                let (found, wanted, hint) = (
                    core.bounds(found),
                    core.bounds(wanted),
                    core.theory.proof.terms().hint(upper.of_type),
                );
                let lowers = found
                    .lower
                    .zip(wanted.lower)
                    .map(|(s1, s2)| goal.between(lower.with(s1), upper.with(s2)));
                let uppers = found
                    .upper
                    .zip(wanted.upper)
                    .map(|(u1, u2)| goal.between(upper.with(u2), lower.with(u1)));
                let (variable, hypothesis) = (
                    core.numbered(Tm::AVar, core.length(abstracts))?,
                    core.theory
                        .make(Tm::Hypothetical(upper.environment, head))?,
                );
                let body = Goal {
                    abstracts: core
                        .theory
                        .make_named(Tm::Suppose(abstracts, hypothesis), hint)?,
                    lower: lower.with(core.theory.proof.open(bodies[0].of_type, variable)?),
                    upper: upper.with(core.theory.proof.open(bodies[1].of_type, variable)?),
                };
                lowers.into_iter().chain(uppers).chain([body]).collect()
            }
            Rule::PAbstractLeft => vec![self.abstract_goal(Hand::Left, lower, goal)?],
            Rule::PAbstractRight => vec![self.abstract_goal(Hand::Right, upper, goal)?],
            Rule::PConcreteLeft => vec![goal.between(self.definition(lower)?, upper)],
            Rule::PConcreteRight => vec![goal.between(lower, self.definition(upper)?)],
            _ => Vec::new(),
        })
    }

    fn other_fields(&mut self, record: Side) -> Result<Side> {
        let rest = self.core.child(self.core.child(record.of_type, 0), 2);
        Ok(record.with(self.core.theory.make(Tm::RecordType(rest))?))
    }

    /// Concludes `<!` by a rule. `derive` is given the position and the goal of each premise.
    pub(super) fn by_premises(
        &mut self,
        rule: Rule,
        mut goal: Goal,
        mut derive: impl FnMut(&mut Self, usize, Goal) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let (mut subgoals, mut premises) = (self.subgoals(rule, goal)?, Vec::new());
        for (position, &subgoal) in subgoals.iter().enumerate() {
            premises.push(derive(self, position, subgoal)?);
        }
        if goal.abstracts != self.no_abstracts
            && self.is_concrete(goal.lower)
            && self.is_concrete(goal.upper)
            && premises.iter().all(|&premise| self.is_closed(premise))
        {
            goal.abstracts = self.no_abstracts;
            subgoals = self.subgoals(rule, goal)?;
        }
        let is_lookup = matches!(rule, Rule::PConcreteLeft | Rule::PConcreteRight)
            && self.core.dialect.is_dependent();
        for (premise, subgoal) in premises.iter_mut().zip(subgoals) {
            *premise = self.fit(*premise, subgoal)?;
            if is_lookup {
                *premise = self.with_precise_lookup(*premise)?;
            }
        }
        self.apply(rule, premises, goal)
    }

    pub(super) fn conclude(
        &mut self,
        rule: Rule,
        premises: &[Theorem],
        goal: Goal,
    ) -> Result<Theorem> {
        self.by_premises(rule, goal, |_, position, _| Ok(premises[position]))
    }

    /// Supplies the terms of the goal that the rule's premises do not determine.
    fn apply(
        &mut self,
        rule: Rule,
        mut premises: Vec<Theorem>,
        goal @ Goal {
            abstracts,
            lower,
            upper,
        }: Goal,
    ) -> Result<Theorem> {
        let have_one_binding = || {
            self.binding(lower)
                .is_some_and(|it| Some(it) == self.binding(upper))
        };
        if rule == Rule::PSameConcrete && !have_one_binding() {
            return self.same_typeless(goal);
        }
        let (left, right) = (lower.environment, upper.environment);
        let first_field = |position| self.core.child(self.core.child(lower.of_type, 0), position);
        let given: &[Term] = match rule {
            Rule::PTop => &[abstracts, left, lower.of_type, right],
            Rule::PBot => &[abstracts, left, right, upper.of_type],
            Rule::PNoFields => &[abstracts, left, self.core.child(lower.of_type, 0), right],
            Rule::PDepth => &[first_field(0)],
            Rule::PWidth => &[first_field(0), first_field(1)],
            Rule::PSameAbstract => &[abstracts, left, right, self.level(lower)?],
            Rule::PSameConcrete => &[
                abstracts,
                left,
                self.level(lower)?,
                right,
                self.level(upper)?,
            ],
            Rule::PAbstractLeft | Rule::PConcreteLeft => &[left, self.level(lower)?],
            Rule::PAbstractRight | Rule::PConcreteRight => &[right, self.level(upper)?],
            Rule::PBase => {
                premises.push(self.base_type(lower.of_type)?);
                &[abstracts, left, right]
            }
            _ => &[],
        };
        self.core.theory.by(rule, &premises, given)
    }

    fn base_type(&mut self, of_type: Term) -> Result<Theorem> {
        let (rule, name) = match self.core.theory.view(of_type) {
            Tm::Base(name) => (Rule::BNamed, Some(name)),
            Tm::Int => (Rule::BInt, None),
            Tm::Bool => (Rule::BBool, None),
            Tm::Unit => (Rule::BUnit, None),
            Tm::String => (Rule::BString, None),
            _ => (Rule::BFloat, None),
        };
        self.core.theory.by(rule, &[], name.as_slice())
    }

    /// A premise of a precise derivation, as a derivation of `<:` under the shortest `J`.
    pub(super) fn premise(&mut self, precise: Theorem, position: usize) -> Result<Theorem> {
        let premise = self.core.premise(precise, position);
        match self.rule(premise)? {
            Rule::RWeaken => Ok(self.core.premise(premise, 0)),
            Rule::LPrecise | Rule::LTrans => self.with_imprecise_lookup(premise),
            _ => Ok(premise),
        }
    }
}
