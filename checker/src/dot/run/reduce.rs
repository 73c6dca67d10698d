//! Derives `ρ | t →* ρ' | y` by the rules of Figure 2, for a term that is known to have a value.

use kernel::trusted::{Term, Theorem};

use super::heap::Location;
use super::runtime::{Runtime, impossible};
use crate::dot::core::{Rule, Tm};
use crate::shared::Result;

#[derive(Clone, Copy)]
enum Steps {
    None,
    One(Theorem),
    Many(Theorem),
}

/// A term with a hole in which evaluation goes on.
struct Frame {
    /// The congruence rules for one step and for many, and the terms that they are given.
    rules: [Rule; 2],
    given: [Term; 2],
    /// The steps that led to the whole term.
    earlier: Steps,
}

enum Next {
    Value,
    Step(Theorem),
    Inside(Term, [Rule; 2], [Term; 2]),
}

impl Runtime<'_, '_> {
    /// Derives `evaluates`, and makes its last store the current one.
    pub fn evaluates(&mut self, mut term: Term) -> Result<Theorem> {
        let (mut steps, mut frames) = (Steps::None, Vec::new());
        loop {
            let latest = match self.next(term)? {
                Next::Inside(operand, rules, given) => {
                    frames.push(Frame {
                        rules,
                        given,
                        earlier: steps,
                    });
                    (term, steps) = (operand, Steps::None);
                    continue;
                }
                Next::Step(step) => Steps::One(step),
                Next::Value => {
                    let Some(Frame {
                        rules: [one, many],
                        given,
                        earlier,
                    }) = frames.pop()
                    else {
                        break;
                    };
                    match std::mem::replace(&mut steps, earlier) {
                        Steps::One(step) => {
                            Steps::One(self.core.theory.by(one, &[step], &given)?)
                        }
                        Steps::Many(run) => {
                            Steps::Many(self.core.theory.by(many, &[run], &given)?)
                        }
                        Steps::None => return Err(impossible("a value is being reduced")),
                    }
                }
            };
            if let Steps::One(theorem) | Steps::Many(theorem) = latest {
                (self.core.store, term) = (
                    self.core.theory.argument(theorem, 2),
                    self.core.theory.argument(theorem, 3),
                );
            }
            steps = match steps {
                Steps::None => latest,
                _ => {
                    let both = [self.as_run(steps, term)?, self.as_run(latest, term)?];
                    Steps::Many(self.core.theory.by(Rule::MTrans, &both, &[])?)
                }
            };
        }
        let run = self.as_run(steps, term)?;
        self.core.theory.by(Rule::Evaluates, &[run], &[])
    }

    fn as_run(&mut self, steps: Steps, last: Term) -> Result<Theorem> {
        let store = self.core.store;
        match steps {
            Steps::None => self.core.theory.by(Rule::MRefl, &[], &[store, last]),
            Steps::One(step) => self.core.theory.by(Rule::MOne, &[step], &[]),
            Steps::Many(run) => Ok(run),
        }
    }

    /// The number of the location that a term is, if it is a value.
    fn as_value(&self, term: Term) -> Option<Term> {
        let Tm::Ref(path) = self.core.theory.view(term) else {
            return None;
        };
        if let Tm::Loc(number) = self.core.theory.view(path) {
            Some(number)
        } else {
            None
        }
    }

    fn next(&mut self, term: Term) -> Result<Next> {
        let store = self.core.store;
        let step = match self.core.theory.view(term) {
            Tm::Ref(_) => return Ok(Next::Value),
            Tm::New(definitions) => {
                let hint = self.core.terms().hint(term);
                self.core
                    .theory
                    .by_named(Rule::RNew, &[], &[store, definitions], hint)?
            }
            Tm::Call(receiver, label, argument) => {
                match (self.as_value(receiver), self.as_value(argument)) {
                    (None, _) => {
                        return Ok(Next::Inside(
                            receiver,
                            [Rule::RReceiver, Rule::MReceiver],
                            [label, argument],
                        ));
                    }
                    (Some(y), None) => {
                        return Ok(Next::Inside(
                            argument,
                            [Rule::RArgument, Rule::MArgument],
                            [y, label],
                        ));
                    }
                    (Some(y), Some(passed)) => {
                        let method = self.holds(self.location(y)?, label)?;
                        self.core
                            .theory
                            .by(Rule::RCall, &[method], &[store, y, passed])?
                    }
                }
            }
            Tm::Binary(operator, left, right) => {
                match (self.as_value(left), self.as_value(right)) {
                    (None, _) => {
                        return Ok(Next::Inside(
                            left,
                            [Rule::ROpLeft, Rule::MOpLeft],
                            [operator, right],
                        ));
                    }
                    (Some(y), None) => {
                        return Ok(Next::Inside(
                            right,
                            [Rule::ROpRight, Rule::MOpRight],
                            [operator, y],
                        ));
                    }
                    (Some(left), Some(right)) => {
                        let computes = self.computes(operator, [left, right])?;
                        self.core
                            .theory
                            .by(Rule::ROp, &[computes], &[store, left, right])?
                    }
                }
            }
            Tm::If(condition, yes, no) => match self.as_value(condition) {
                None => return Ok(Next::Inside(condition, [Rule::RIf, Rule::MIf], [yes, no])),
                Some(y) => {
                    let rule = if self.is_true(self.location(y)?)? {
                        Rule::RIfTrue
                    } else {
                        Rule::RIfFalse
                    };
                    self.core.theory.by(rule, &[], &[store, y, yes, no])?
                }
            },
            _ => {
                let literal = self.core.literal(term)?;
                self.core.theory.by(Rule::RLiteral, &[literal], &[store])?
            }
        };
        Ok(Next::Step(step))
    }

    fn computes(&mut self, operator: Term, operands: [Term; 2]) -> Result<Theorem> {
        let number = |operand| -> Result<_> {
            Ok(self
                .core
                .integers
                .as_number(self.core.terms(), self.content(self.location(operand)?)?))
        };
        let operands = (
            self.core.integers.as_operator(self.core.terms(), operator),
            number(operands[0])?,
            number(operands[1])?,
        );
        let (Some(operator), Some(left), Some(right)) = operands else {
            return Err(impossible("an operand is no integer"));
        };
        let computes =
            self.core
                .integers
                .computes(&mut self.core.theory.proof, operator, left, right)?;
        computes.ok_or_else(|| impossible("a result overflows"))
    }

    pub fn location(&self, number: Term) -> Result<Location> {
        let number = self
            .core
            .terms()
            .as_int(number)
            .and_then(|number| number.try_into().ok());
        number
            .map(Location)
            .ok_or_else(|| impossible("a location has no number"))
    }

    pub fn number(&mut self, location: Location) -> Result<Term> {
        Ok(self.core.theory.proof.int(location.0.cast_signed())?)
    }

    /// The store that ends in this location.
    pub fn store_through(&self, location: Location) -> Result<Term> {
        let length = u32::try_from(location.0 + 1).ok();
        length
            .and_then(|length| self.core.terms().prefix(self.core.store, length))
            .ok_or_else(|| impossible("a location is not in the store"))
    }

    /// The definitions or the literal that a location holds.
    pub fn content(&self, location: Location) -> Result<Term> {
        let cell = self.core.terms().children(self.store_through(location)?)[1];
        Ok(self.core.terms().children(cell)[0])
    }

    pub fn is_true(&self, location: Location) -> Result<bool> {
        Ok(self.core.theory.view(self.content(location)?) == Tm::True)
    }

    /// Derives `ρ(y) ∋ d` for the definition with this label. Each object is walked at most once.
    pub fn holds(&mut self, location: Location, label: Term) -> Result<Theorem> {
        let definitions = self.content(location)?;
        loop {
            if let Some(&known) = self.memory.suffixes.get(&(definitions, label)) {
                return Ok(known);
            }
            let suffix = match self.memory.last_suffixes.get(&definitions).copied() {
                Some(longer) => self.core.theory.by(Rule::SuffixNext, &[longer], &[])?,
                None => self
                    .core
                    .theory
                    .by(Rule::SuffixWhole, &[], &[definitions])?,
            };
            self.memory.last_suffixes.insert(definitions, suffix);
            if let Tm::With(first, ..) = self.core.theory.view(self.core.right(suffix)) {
                self.memory.suffixes.insert((definitions, first), suffix);
            }
        }
    }
}
