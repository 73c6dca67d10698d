//! Theorem 1, as an evaluator of typing derivations: it takes the typing of a term to that of its value.
//! A method's body is not rewritten at each call. It is evaluated in an environment of typed values.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::environment::Environment;
use super::runtime::{Runtime, impossible};
use super::values::Value;
use crate::dot::core::{Rule, Tm};
use crate::shared::Result;

/// What is to be done with the next value.
enum Frame {
    Sub(Theorem, Environment),
    /// With the typing of the argument.
    Receiver(Theorem, Environment),
    Argument(Value),
    /// With the T-Op step.
    Left(Theorem, Environment),
    /// With the result's type.
    Right(Term),
    /// With the T-If step.
    Condition(Theorem, Environment),
}

enum State {
    Evaluate(Theorem, Environment),
    Return(Value),
}

/// For the typing of an object's members, the typing of each method's body by its label.
pub type Bodies = HashMap<Theorem, HashMap<Term, Theorem>>;

impl Runtime<'_, '_> {
    /// The run has been derived, so the store already holds each location that is allocated on the way.
    pub fn preserve(&mut self, typing: Theorem, environment: Environment) -> Result<Value> {
        let (mut state, mut frames) = (State::Evaluate(typing, environment), Vec::new());
        loop {
            state = match state {
                State::Evaluate(typing, environment) => {
                    self.descend(typing, environment, &mut frames)?
                }
                State::Return(value) => match frames.pop() {
                    Some(frame) => self.resume(frame, value, &mut frames)?,
                    None => return Ok(value),
                },
            };
        }
    }

    fn descend(
        &mut self,
        typing: Theorem,
        environment: Environment,
        frames: &mut Vec<Frame>,
    ) -> Result<State> {
        let typing = self.core.unweakened(typing);
        let environment = self.restrict(environment, typing);
        let (first, frame) = match self.core.rule(typing)? {
            Rule::Var | Rule::VarPack | Rule::VarUnpack => {
                return self.value_of(typing, environment).map(State::Return);
            }
            Rule::TNew => return self.allocate_object(typing, environment).map(State::Return),
            Rule::TLiteral => {
                return self
                    .allocate_constant(self.core.right(typing))
                    .map(State::Return);
            }
            Rule::Sub => (0, Frame::Sub(self.core.premise(typing, 1), environment)),
            Rule::TApp | Rule::TAppVar => (
                0,
                Frame::Receiver(self.core.premise(typing, 1), environment),
            ),
            Rule::TOp => (1, Frame::Left(typing, environment)),
            Rule::TIf => (0, Frame::Condition(typing, environment)),
            _ => return Err(impossible("a static typing ends in a rule of the runtime")),
        };
        frames.push(frame);
        Ok(State::Evaluate(
            self.core.premise(typing, first),
            environment,
        ))
    }

    fn resume(&mut self, frame: Frame, value: Value, frames: &mut Vec<Frame>) -> Result<State> {
        Ok(match frame {
            Frame::Sub(subtyping, environment) => {
                State::Return(self.widen(value, subtyping, environment)?)
            }
            Frame::Receiver(argument, environment) => {
                frames.push(Frame::Argument(value));
                State::Evaluate(argument, environment)
            }
            Frame::Argument(receiver) => self.invoke(receiver, value, frames)?,
            Frame::Left(t_op, environment) => {
                frames.push(Frame::Right(self.core.right(t_op)));
                State::Evaluate(self.core.premise(t_op, 2), environment)
            }
            Frame::Right(of_type) => State::Return(self.allocate_constant(of_type)?),
            Frame::Condition(t_if, environment) => {
                let holds = self.is_true(self.memory.values.location(value))?;
                State::Evaluate(
                    self.core.premise(t_if, if holds { 1 } else { 2 }),
                    environment,
                )
            }
        })
    }

    /// The argument goes up to the parameter type of the method's definition, and the result will go up
    /// to the result type of the call.
    fn invoke(
        &mut self,
        receiver: Value,
        argument: Value,
        frames: &mut Vec<Frame>,
    ) -> Result<State> {
        let fun = self.canonical_member(receiver)?;
        let (Tm::Fun(label, ..), Some((members, environment))) = (
            self.core.theory.view(self.core.right(fun)),
            self.memory.values.object(receiver),
        ) else {
            return Err(impossible("a receiver has no method"));
        };
        let (parameters, results) = (self.core.premise(fun, 0), self.core.premise(fun, 1));
        if self.core.left(results) != self.core.right(results) {
            frames.push(Frame::Sub(
                results,
                self.push_value(Environment::EMPTY, argument),
            ));
        }
        let argument = self.widen(argument, parameters, Environment::EMPTY)?;
        let body = self
            .body(members, label)
            .ok_or_else(|| impossible("a method has no definition"))?;
        let environment = self
            .memory
            .environments
            .prefix(environment, self.core.length(self.core.context(body)) - 1);
        Ok(State::Evaluate(
            body,
            self.push_value(environment, argument),
        ))
    }

    /// DFun's premise.
    fn body(&mut self, members: Theorem, label: Term) -> Option<Theorem> {
        let core = &*self.core;
        let rest = |&list: &Theorem| {
            (core.theory.last_rule(list) == Some(Rule::DMore))
                .then(|| core.unweakened(core.premise(list, 1)))
        };
        let bodies = self.memory.bodies.entry(members).or_insert_with(|| {
            let definitions = std::iter::successors(Some(core.unweakened(members)), rest)
                .map(|list| core.premise(list, 0));
            definitions
                .map(|definition| {
                    (
                        core.theory.argument(definition, 2),
                        core.premise(definition, 0),
                    )
                })
                .collect()
        });
        bodies.get(&label).copied()
    }
}
