//! Substitution (Lemmas 8, 9 and 11) and narrowing (Lemma 3), as one walk over a derivation.
//!
//! An environment gives an image to each variable of the derivation's context. Values come first, and
//! the variables that stay form the context of the new derivation.

use kernel::trusted::{Term, Theorem};

use super::environment::Environment;
use super::runtime::{Runtime, impossible};
use super::values::Value;
use crate::dot::core::{Context, Level, Rule, Tm};
use crate::dot::derive::Inference;
use crate::shared::Result;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Image {
    /// An assumption, or a definition that rests on one.
    None,
    /// A location, with its typing at the variable's type.
    Value(Term, Value),
    /// The last variable of the target. If its type was narrowed, with `x :! T` for the old one.
    Variable(Option<Theorem>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry {
    pub image: Image,
    /// The variables that stay, up to this one.
    pub target: Context,
}

impl Runtime<'_, '_> {
    pub fn push(&mut self, environment: Environment, image: Image, target: Context) -> Environment {
        let (entry, environments) = (Entry { image, target }, &mut self.memory.environments);
        *self
            .memory
            .extended
            .entry((environment, entry))
            .or_insert_with(|| environments.push(environment, entry))
    }

    pub fn push_value(&mut self, environment: Environment, value: Value) -> Environment {
        self.push(
            environment,
            Image::Value(self.memory.values.path(value), value),
            self.core.empty,
        )
    }

    /// The part of an environment that a derivation's context has.
    pub fn restrict(&self, environment: Environment, theorem: Theorem) -> Environment {
        self.memory
            .environments
            .prefix(environment, self.core.length(self.core.context(theorem)))
    }

    fn target(&self, environment: Environment) -> Context {
        self.memory.environments.last(environment).target
    }

    /// The entry of the variable that a Var or Var-Path step is about.
    pub fn entry_of(&self, environment: Environment, step: Theorem) -> Result<Entry> {
        let level = self
            .level_in(step)
            .ok_or_else(|| impossible("a variable has no level"))?;
        Ok(self.memory.environments.get(environment, level.0))
    }

    fn level_in(&self, typing: Theorem) -> Option<Level> {
        self.core
            .scope(self.core.left(typing))
            .checked_sub(1)
            .map(Level)
    }

    pub fn substitute_term(&mut self, term: Term, environment: Environment) -> Result<Term> {
        if self.core.scope(term) == 0 {
            return Ok(term);
        }
        let environment = self
            .memory
            .environments
            .prefix(environment, self.core.scope(term));
        if let Tm::Var(_) = self.core.theory.view(term) {
            return match self.memory.environments.last(environment) {
                Entry {
                    image: Image::Value(path, _),
                    ..
                } => Ok(path),
                Entry {
                    image: Image::Variable(_),
                    target,
                } => {
                    let level = Level(self.core.length(target) - 1);
                    self.core.variable(level)
                }
                Entry {
                    image: Image::None, ..
                } => Err(impossible("a variable has no value")),
            };
        }
        if let Some(&known) = self.memory.substituted.get(&(term, environment)) {
            return Ok(known);
        }
        let mut children = self.core.terms().children(term).to_vec();
        for child in &mut children {
            *child = self
                .core
                .session
                .nested(|| self.substitute_term(*child, environment))?;
        }
        let (head, hint) = (self.core.terms().head(term), self.core.terms().hint(term));
        let result = self.core.theory.proof.term(head, &children, hint)?;
        self.memory.substituted.insert((term, environment), result);
        Ok(result)
    }

    /// The derivation with each variable replaced by its image, in a prefix of the environment's target.
    pub fn substitute(&mut self, theorem: Theorem, environment: Environment) -> Result<Theorem> {
        let theorem = self.core.unweakened(theorem);
        let environment = self.restrict(environment, theorem);
        if environment == Environment::EMPTY {
            return Ok(theorem);
        }
        // These cannot follow one another without another rule between, so they add no level of nesting.
        if let Rule::TNew | Rule::DLast | Rule::DFun = self.core.rule(theorem)? {
            return self.substitute_step(theorem, environment);
        } else if !self.core.is_subtyping(theorem) {
            return self
                .core
                .session
                .nested(|| self.substitute_step(theorem, environment));
        }
        let (target, left, right) = (
            self.target(environment),
            self.core.left(theorem),
            self.core.right(theorem),
        );
        let (left, right) = (
            self.substitute_term(left, environment)?,
            self.substitute_term(right, environment)?,
        );
        if left == right {
            return self.core.reflexivity(target, left);
        }
        if let Some(&known) = self.memory.subtypings.get(&(target, left, right)) {
            return Ok(known);
        }
        let result = self
            .core
            .session
            .nested(|| self.substitute_step(theorem, environment))?;
        Ok(*self
            .memory
            .subtypings
            .entry((target, left, right))
            .or_insert(result))
    }

    fn substitute_step(&mut self, theorem: Theorem, environment: Environment) -> Result<Theorem> {
        let (mut step, target) = (self.core.inference(theorem)?, self.target(environment));
        match step.rule {
            Rule::Var | Rule::VarPath => match self.entry_of(environment, theorem)? {
                Entry {
                    image: Image::Value(_, value),
                    ..
                } => return self.typing(value),
                Entry {
                    image: Image::Variable(Some(narrowed)),
                    ..
                } => return Ok(narrowed),
                Entry { target: cut, .. } => {
                    let level = i64::from(self.core.length(cut)) - 1;
                    step.given = vec![self.core.theory.proof.int(level)?];
                }
            },
            Rule::Sel1 | Rule::Sel2
                if matches!(
                    self.entry_of(environment, step.premises[0])?.image,
                    Image::Value(..)
                ) =>
            {
                return self.select_from_store(&step, environment);
            }
            // These premises have no context, or an empty one.
            Rule::SSel1 | Rule::SSel2 | Rule::TLiteral => {}
            rule => {
                for given in &mut step.given {
                    *given = self.substitute_term(*given, environment)?;
                }
                for (position, premise) in step
                    .premises
                    .iter_mut()
                    .enumerate()
                    .skip((rule == Rule::TOp).into())
                {
                    *premise = match rule.changes_context(position) {
                        true => self.substitute_under_binder(*premise, environment, step.hint)?,
                        false => self.substitute(*premise, environment)?,
                    };
                }
            }
        }
        self.core.conclude(target, &step)
    }

    /// For a premise with one variable more than the environment has, which stays a variable.
    pub fn substitute_under_binder(
        &mut self,
        premise: Theorem,
        environment: Environment,
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let (outer, entry) = (
            self.target(environment),
            self.core.last_entry(self.core.context(premise)),
        );
        // A self variable's type mentions the variable, whose image depends only on the target's length.
        let placeholder = self.core.extend(outer, self.core.top, None)?;
        let provisional = self.push(environment, Image::Variable(None), placeholder);
        let entry = self.substitute_term(entry, provisional)?;
        let inner = self.core.extend(outer, entry, hint)?;
        let environment = self.push(environment, Image::Variable(None), inner);
        let premise = self.substitute(premise, environment)?;
        self.core.weaken(inner, premise)
    }

    /// Lemma 8's key case: Sel1 or Sel2 on a variable that becomes a location gives SSel1 or SSel2.
    fn select_from_store(
        &mut self,
        selection: &Inference,
        environment: Environment,
    ) -> Result<Theorem> {
        let value = self.value_of(selection.premises[0], environment)?;
        let (location, bounds) = (
            self.memory.values.location(value),
            self.canonical_member(value)?,
        );
        let Tm::Typ(label, ..) = self.core.theory.view(self.core.right(bounds)) else {
            return Err(impossible("a type member is a method"));
        };
        let (rule, side) = if selection.rule == Rule::Sel1 {
            (Rule::SSel1, 1)
        } else {
            (Rule::SSel2, 0)
        };
        let (premises, number) = (
            [
                self.holds(location, label)?,
                self.core.premise(bounds, side),
            ],
            self.number(location)?,
        );
        let empty = self.core.empty;
        self.core.derive(empty, rule, &premises, &[number])
    }

    /// Lemma 3, for a subtyping in a context of one variable. `narrowing` holds in a prefix of `target`, and
    /// says that the variable's new type is below its old one.
    pub fn narrow(
        &mut self,
        theorem: Theorem,
        target: Context,
        narrowing: Theorem,
    ) -> Result<Theorem> {
        if self.core.context(theorem) == target {
            return Ok(theorem);
        }
        let first = self.core.theory.proof.int(0)?;
        let declared = self.core.derive(target, Rule::VarPath, &[], &[first])?;
        let narrowed = self
            .core
            .derive(target, Rule::SubPath, &[declared, narrowing], &[])?;
        let environment = self.push(Environment::EMPTY, Image::Variable(Some(narrowed)), target);
        self.substitute(theorem, environment)
    }

    /// Trans, unless the same subtyping has been derived before. Its context is the shortest that both
    /// premises allow, so that narrowing passes by a chain that does not use the variable.
    pub fn compose(&mut self, first: Theorem, second: Theorem) -> Result<Theorem> {
        let [one, other] =
            [first, second].map(|premise| self.core.context(self.core.unweakened(premise)));
        let context = if self.core.length(one) < self.core.length(other) {
            other
        } else {
            one
        };
        let (left, right) = (self.core.left(first), self.core.right(second));
        if left == right {
            return self.core.reflexivity(context, left);
        }
        if let Some(&known) = self.memory.subtypings.get(&(context, left, right)) {
            return Ok(known);
        }
        let (first, second) = (self.core.unweakened(first), self.core.unweakened(second));
        let composed = self.core.trans(context, first, second)?;
        self.memory
            .subtypings
            .insert((context, left, right), composed);
        Ok(composed)
    }
}
