//! The definitional interpreter of Figure 1 and Sections 3.1, 4 and 5.2. Its continuation is a vector,
//! so a deep recursion in the program is none here.

use std::cell::RefCell;
use std::rc::Rc;

use kernel::trusted::Term;

use crate::fsub::core::{Cell, Core, Environment, Record, Tm, Value};
use crate::fsub::print::{Printer, SourceNames};
use crate::shared::{Ending, Result, Scalar};

/// A value, or the outcome that ends the run.
pub type Answer<T> = std::result::Result<T, Ending>;

enum State {
    Evaluate(Environment, Term),
    Return(Value),
    Raise,
}

/// What is to be done with the value of a subterm.
enum Frame {
    /// The subterm was the first of this term.
    First(Environment, Term),
    /// It was the second, and the first had this value.
    Second(Value, Term),
    /// It was the first of these initialisers, and this many fields of other records are waiting.
    Field(Environment, Term, usize),
}

pub struct Machine<'m, 's> {
    pub core: &'m Core<'s>,
    /// The context and the names of the top-level variables, for messages.
    pub context: Term,
    pub names: &'m SourceNames<'s>,
    pub globals: &'m [Value],
    /// The length of the store.
    pub allocated: &'m mut usize,
}

#[derive(Default)]
struct Continuation {
    frames: Vec<Frame>,
    fields: Vec<(Term, Value)>,
}

impl<'s> Machine<'_, 's> {
    pub fn run(&mut self, term: Term) -> Result<Answer<Value>> {
        let session = self.core.session;
        let (mut fuel, mut rest) = (session.fuel(), Continuation::default());
        let mut state = State::Evaluate(Environment::default(), term);
        loop {
            let next = match state {
                State::Evaluate(..) if !fuel.take() => Err(Ending::Timeout),
                State::Evaluate(environment, term) => {
                    if session.settings.trace {
                        session.trace(&format!(
                            "{}{}",
                            indent(&rest),
                            self.printer().show_in(&environment, term)
                        ))?;
                    }
                    self.enter(environment, term, &mut rest)
                }
                State::Return(value) => match rest.frames.pop() {
                    None => return Ok(Ok(value)),
                    Some(frame) => self.resume(frame, value, &mut rest),
                },
                State::Raise => match rest.frames.pop() {
                    None => Err(Ending::Raise),
                    Some(Frame::First(environment, term))
                        if matches!(self.core.theory.view(term), Tm::Try(..)) =>
                    {
                        Ok(State::Evaluate(environment, self.core.child(term, 1)))
                    }
                    Some(Frame::Field(.., waiting)) => {
                        rest.fields.truncate(waiting);
                        Ok(State::Raise)
                    }
                    Some(_) => Ok(State::Raise),
                },
            };
            match next {
                Ok(next) => state = next,
                Err(ending) => return Ok(Err(ending)),
            }
        }
    }

    fn printer(&self) -> Printer<'_, 's> {
        Printer::new(self.core, self.context, self.names)
    }

    #[cold]
    fn stuck(&self, value: &Value, wanted: &str) -> Ending {
        Ending::Stuck(format!(
            "`{}` is not {wanted}",
            self.printer().show_value(value)
        ))
    }

    fn variable<'v>(&'v self, environment: &'v Environment, variable: Tm) -> Option<&'v Value> {
        match variable {
            Tm::Bound(index) | Tm::TBound(index) => environment.get(self.core.number(index) as u32),
            Tm::Var(level) | Tm::TVar(level) => self.globals.get(self.core.number(level) as usize),
            _ => None,
        }
    }

    /// A variable passes on the closure that it is bound to, so that no chain of them builds up.
    fn type_closure(&self, environment: Environment, held: Term) -> Value {
        match self.variable(&environment, self.core.view_selected(held)) {
            Some(closure @ Value::Type(..)) => closure.clone(),
            _ => Value::Type(environment, held),
        }
    }

    /// Goes into the body of a binder.
    fn call(&self, environment: Environment, binder: Term, argument: Value) -> State {
        State::Evaluate(environment.with(argument), self.core.child(binder, 1))
    }

    fn enter(
        &self,
        environment: Environment,
        term: Term,
        rest: &mut Continuation,
    ) -> Answer<State> {
        let value = match self.core.theory.view(term) {
            variable @ (Tm::Bound(_) | Tm::Var(_)) => match self.variable(&environment, variable) {
                Some(&Value::Recursive(_, function)) => {
                    // The body runs again in the environment that `fix` made, so a loop makes no new one.
                    let index = self.core.number(self.core.child(term, 0)) as u32;
                    let inner = environment.through(index).cloned().unwrap_or_default();
                    return Ok(State::Evaluate(inner, self.core.child(function, 1)));
                }
                Some(Value::Assumed) | None => return Err(assumed(&self.printer().show(term))),
                Some(value) => value.clone(),
            },
            Tm::Lam(..) | Tm::TLam(..) => Value::Closure(environment, term),
            Tm::TypeValue(held) => self.type_closure(environment, held),
            Tm::Number(value) => Value::Int(self.core.number(value)),
            Tm::True => Value::Bool(true),
            Tm::False => Value::Bool(false),
            Tm::Decimal(digits) => {
                Value::Float(self.core.spelling(digits).parse().unwrap_or(f64::NAN))
            }
            Tm::UnitValue | Tm::Text(_) => Value::Constant(term),
            Tm::Raise => return Ok(State::Raise),
            Tm::Record(inits) => {
                return Ok(self.next_field(environment, inits, rest.fields.len(), rest));
            }
            form => {
                rest.frames.push(Frame::First(environment.clone(), term));
                let first = self.core.child(term, matches!(form, Tm::Binary(..)).into());
                return Ok(State::Evaluate(environment, first));
            }
        };
        Ok(State::Return(value))
    }

    fn next_field(
        &self,
        environment: Environment,
        inits: Term,
        waiting: usize,
        rest: &mut Continuation,
    ) -> State {
        if let Tm::Init(_, field, _) = self.core.theory.view(inits) {
            rest.frames
                .push(Frame::Field(environment.clone(), inits, waiting));
            return State::Evaluate(environment, field);
        }
        let fields = rest.fields.drain(waiting..).collect();
        State::Return(Value::Record(Rc::new(Record { fields })))
    }

    fn resume(&mut self, frame: Frame, value: Value, rest: &mut Continuation) -> Answer<State> {
        match frame {
            Frame::First(environment, term) => self.after_first(environment, term, value, rest),
            Frame::Second(first, term) => self.after_second(term, first, value),
            Frame::Field(environment, inits, waiting) => {
                rest.fields.push((self.core.child(inits, 0), value));
                Ok(self.next_field(environment, self.core.child(inits, 2), waiting, rest))
            }
        }
    }

    fn after_first(
        &mut self,
        environment: Environment,
        term: Term,
        value: Value,
        rest: &mut Continuation,
    ) -> Answer<State> {
        let core = self.core;
        let result = match (core.theory.view(term), value) {
            (
                Tm::App(_, second)
                | Tm::Binary(_, _, second)
                | Tm::TimesFloat(_, second)
                | Tm::Assign(_, second),
                value,
            ) => {
                rest.frames.push(Frame::Second(value, term));
                return Ok(State::Evaluate(environment, second));
            }
            (Tm::Let(..), value) => return Ok(self.call(environment, term, value)),
            (Tm::TApp(_, held), Value::Closure(outer, function))
                if matches!(core.theory.view(function), Tm::TLam(..)) =>
            {
                return Ok(self.call(outer, function, self.type_closure(environment, held)));
            }
            (Tm::TApp(..), value) => return Err(self.stuck(&value, "a type abstraction")),
            (Tm::Fix(_), Value::Closure(outer, function))
                if matches!(core.theory.view(function), Tm::Lam(..)) =>
            {
                return Ok(self.call(outer.clone(), function, Value::Recursive(outer, function)));
            }
            (Tm::Fix(_), value) => return Err(self.stuck(&value, "a function")),
            (Tm::If(_, yes, no), Value::Bool(holds)) => {
                return Ok(State::Evaluate(environment, if holds { yes } else { no }));
            }
            (Tm::If(..), value) => return Err(self.stuck(&value, "a boolean")),
            (Tm::Pred(_), Value::Int(number)) => Value::Int(predecessor(number)?),
            (Tm::Pred(_), value) => return Err(self.stuck(&value, "an integer")),
            (Tm::Project(_, label), value) => {
                let fields = if let Value::Record(record) = &value {
                    &record.fields[..]
                } else {
                    &[]
                };
                let found = fields
                    .binary_search_by_key(&core.spelling(label), |field| core.spelling(field.0));
                let missing = |_| {
                    self.stuck(
                        &value,
                        &format!("a record with the field `{}`", core.spelling(label)),
                    )
                };
                fields[found.map_err(missing)?].1.clone()
            }
            (Tm::NewRef(_), value) => {
                let (location, content) = (*self.allocated, RefCell::new(value));
                *self.allocated += 1;
                Value::Location(Rc::new(Cell { location, content }))
            }
            (Tm::Deref(_), Value::Location(cell)) => cell.content.borrow().clone(),
            (Tm::Deref(_), value) => return Err(self.stuck(&value, "a reference")),
            // The body of a `try` has ended normally.
            (_, value) => value,
        };
        Ok(State::Return(result))
    }

    fn after_second(&mut self, term: Term, first: Value, second: Value) -> Answer<State> {
        let result = match (self.core.theory.view(term), first, second) {
            (Tm::App(..), Value::Closure(outer, function), second)
                if matches!(self.core.theory.view(function), Tm::Lam(..)) =>
            {
                return Ok(self.call(outer, function, second));
            }
            (Tm::App(..), first, _) => return Err(self.stuck(&first, "a function")),
            (Tm::Binary(operator, ..), Value::Int(left), Value::Int(right)) => {
                match self
                    .core
                    .operator(operator)
                    .ok()
                    .and_then(|operator| operator.apply(left, right))
                {
                    Some(Scalar::Int(number)) => Value::Int(number),
                    Some(Scalar::Bool(holds)) => Value::Bool(holds),
                    None => return Err(Ending::Overflow),
                }
            }
            (Tm::Binary(..), Value::Int(_), other) | (Tm::Binary(..), other, _) => {
                return Err(self.stuck(&other, "an integer"));
            }
            (Tm::TimesFloat(..), Value::Float(left), Value::Float(right)) => {
                Value::Float(left * right)
            }
            (Tm::TimesFloat(..), Value::Float(_), other) | (Tm::TimesFloat(..), other, _) => {
                return Err(self.stuck(&other, "a float"));
            }
            (_, Value::Location(cell), second) => {
                cell.content.replace(second);
                Value::Constant(self.core.unit)
            }
            (_, first, _) => return Err(self.stuck(&first, "a reference")),
        };
        Ok(State::Return(result))
    }
}

pub fn predecessor(number: i64) -> Answer<i64> {
    if number == 0 {
        Ok(0)
    } else {
        number.checked_sub(1).ok_or(Ending::Overflow)
    }
}

pub fn assumed(name: &str) -> Ending {
    Ending::Stuck(format!("`{name}` is assumed, and so has no value"))
}

/// A trace shows each term that is evaluated, further right the more is waiting for its value.
fn indent(rest: &Continuation) -> String {
    const DEEPEST: usize = 30;
    "  ".repeat(rest.frames.len().min(DEEPEST))
}
