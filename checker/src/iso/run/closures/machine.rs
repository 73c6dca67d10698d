//! The closure machine. Its continuation is a vector, so a deep recursion in the program is none here.

use std::cell::RefCell;
use std::rc::Rc;

use kernel::trusted::Term;

use super::code::{Code, Listing, Node, Place};
use super::cost::{Cost, Mark};
use super::values::{Closure, Environment, Thunk, Value};
use crate::shared::{Operator, Scalar};

/// How deep an expression of operators is computed without frames.
const ARITHMETIC_DEPTH: u8 = 4;

pub enum Halt {
    Error,
    Overflow,
    Stuck,
    /// See [`Cost::is_worth_following`].
    Abandoned,
}

enum State {
    Evaluate(Node, Environment),
    Return(Value),
}

/// What is to be done with the value that is being computed.
enum Frame {
    /// It is a function, and this is its argument.
    Function(Value),
    /// Under call-by-value, it is a function whose argument comes next.
    FunctionBefore(Node, Environment),
    /// It is the argument of this function.
    Argument(Value),
    Fold(Node),
    Unfold,
    Left(Operator, Node, Environment),
    Right(Operator, i64),
    Condition(Node, Environment),
    Select(Term),
    Remember(Rc<RefCell<Thunk>>),
}

pub struct Machine<'m> {
    listing: &'m Listing,
    cost: &'m mut Cost,
    is_strict: bool,
    frames: Vec<(Frame, Mark)>,
}

#[inline]
fn enter(closure: Rc<Closure>, argument: Value) -> State {
    State::Evaluate(closure.code, Environment { closure, argument })
}

#[inline]
fn unfold(recursion: Rc<Closure>) -> State {
    enter(recursion.clone(), Value::Recursion(recursion))
}

impl<'m> Machine<'m> {
    pub fn new(listing: &'m Listing, cost: &'m mut Cost, is_strict: bool) -> Self {
        Self {
            listing,
            cost,
            is_strict,
            frames: Vec::new(),
        }
    }

    /// All the rest is inlined here, so that a state stays in registers.
    #[inline(never)]
    pub fn run(mut self, start: Node) -> Result<Value, Halt> {
        let mut state = enter(Closure::new(start, []), Value::Opaque);
        while self.cost.is_worth_following() {
            state = match state {
                State::Evaluate(node, environment) => self.evaluate(node, environment)?,
                State::Return(value) => {
                    let Some((frame, mark)) = self.frames.pop() else {
                        return Ok(value);
                    };
                    self.cost.finish(mark);
                    self.resume(frame, value)?
                }
            };
        }
        Err(Halt::Abandoned)
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        self.frames.push((frame, self.cost.mark()));
    }

    /// Goes down to the part of the code that is evaluated first.
    #[inline(always)]
    fn evaluate(&mut self, mut node: Node, environment: Environment) -> Result<State, Halt> {
        loop {
            let (frame, operand) = match self.listing[node] {
                Code::Apply(function, argument) => {
                    match (
                        self.at_once(argument, &environment),
                        &self.listing[function],
                    ) {
                        (Some(argument), Code::Variable(Place::Itself)) => {
                            self.cost.step();
                            return Ok(enter(environment.closure, argument));
                        }
                        (Some(argument), _) => (Frame::Function(argument), function),
                        (None, _) => (
                            Frame::FunctionBefore(argument, environment.clone()),
                            function,
                        ),
                    }
                }
                Code::Binary(operator, left, right) => {
                    match self.arithmetic(left, &environment, ARITHMETIC_DEPTH) {
                        Some(Scalar::Int(left)) => (Frame::Right(operator, left), right),
                        _ => (Frame::Left(operator, right, environment.clone()), left),
                    }
                }
                Code::If(condition, yes, no) => {
                    let known = self.arithmetic(condition, &environment, ARITHMETIC_DEPTH);
                    if let Some(Scalar::Bool(truth)) = known {
                        self.cost.step();
                        node = if truth { yes } else { no };
                        continue;
                    }
                    (Frame::Condition(node, environment.clone()), condition)
                }
                Code::Fold(operand) => match self.at_once(operand, &environment) {
                    Some(operand) => return self.resume(Frame::Fold(node), operand),
                    None => (Frame::Fold(node), operand),
                },
                Code::Unfolded(body) => {
                    self.cost.step();
                    node = body;
                    continue;
                }
                Code::Unfold(operand) => (Frame::Unfold, operand),
                Code::Select(record, label) => (Frame::Select(label), record),
                Code::Record(ref fields) => {
                    let field = |&(_, field)| self.at_once(field, &environment).unwrap_or_default();
                    let record = Closure::new(node, fields.iter().map(field));
                    return Ok(State::Return(Value::Record(record)));
                }
                Code::Recursion(ref site) if !self.is_strict => {
                    self.cost.step();
                    return Ok(unfold(environment.capture(site)));
                }
                _ => {
                    let value = self.at_once(node, &environment).ok_or(Halt::Stuck)?;
                    drop(environment);
                    return self.force(value);
                }
            };
            self.push(frame);
            node = operand;
        }
    }

    /// What an operand passes on, if that takes no frame. By name it never does.
    #[inline(always)]
    fn at_once(&mut self, node: Node, environment: &Environment) -> Option<Value> {
        Some(match self.listing[node] {
            Code::Literal(scalar) => scalar.into(),
            Code::Variable(place) => environment.get(place),
            Code::Function(ref site) => Value::Function(environment.capture(site)),
            Code::RecursiveFunction(ref site) => {
                self.cost.doubtful_step();
                Value::Function(environment.capture(site))
            }
            Code::Recursion(ref site) => Value::Recursion(environment.capture(site)),
            Code::Error => Value::Error,
            Code::Opaque => Value::Opaque,
            Code::Binary(..) => self.arithmetic(node, environment, ARITHMETIC_DEPTH)?.into(),
            // A counter that nothing looks at would otherwise grow into a chain of thunks.
            Code::Delay { ref site, at_once } => {
                match at_once.and_then(|it| self.arithmetic(it, environment, ARITHMETIC_DEPTH)) {
                    Some(scalar) => scalar.into(),
                    None => {
                        let thunk = Thunk::Waiting(environment.capture(site));
                        Value::Delayed(Rc::new(RefCell::new(thunk)))
                    }
                }
            }
            _ => return None,
        })
    }

    /// The value of operators on literals and on variables that have their values, unless it overflows.
    #[inline(always)]
    fn arithmetic(&mut self, node: Node, environment: &Environment, depth: u8) -> Option<Scalar> {
        match self.listing[node] {
            Code::Literal(scalar) => Some(scalar),
            Code::Variable(place) => environment.scalar(place),
            Code::Binary(operator, left, right) => {
                self.operate(operator, [left, right], environment, depth.checked_sub(1)?)
            }
            _ => None,
        }
    }

    fn operate(
        &mut self,
        operator: Operator,
        [left, right]: [Node; 2],
        environment: &Environment,
        depth: u8,
    ) -> Option<Scalar> {
        let left = self.arithmetic(left, environment, depth)?;
        let right = self.arithmetic(right, environment, depth)?;
        let (Scalar::Int(left), Scalar::Int(right)) = (left, right) else {
            return None;
        };
        self.cost.doubtful_step();
        operator.apply(left, right)
    }

    /// Evaluates what was passed on.
    #[inline(always)]
    fn force(&mut self, value: Value) -> Result<State, Halt> {
        match value {
            _ if self.is_strict => Ok(State::Return(value)),
            Value::Error => Err(Halt::Error),
            Value::Recursion(recursion) => {
                self.cost.doubtful_step();
                Ok(unfold(recursion))
            }
            Value::Delayed(thunk) => {
                if let Thunk::Done(value) = &*thunk.borrow() {
                    return Ok(State::Return(value.clone()));
                }
                let Thunk::Waiting(closure) = thunk.replace(Thunk::Running) else {
                    return Err(Halt::Stuck);
                };
                // If nothing else can ask for it, a call in its last position stays a jump.
                if Rc::strong_count(&thunk) > 1 {
                    self.push(Frame::Remember(thunk));
                }
                Ok(enter(closure, Value::Opaque))
            }
            _ => Ok(State::Return(value)),
        }
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: Value) -> Result<State, Halt> {
        match (frame, value) {
            (Frame::Remember(thunk), value) => {
                thunk.replace(Thunk::Done(value.clone()));
                Ok(State::Return(value))
            }
            (Frame::Fold(node), value) => {
                Ok(State::Return(Value::Folded(Closure::new(node, [value]))))
            }
            (Frame::FunctionBefore(argument, environment), function) => {
                self.push(Frame::Argument(function));
                Ok(State::Evaluate(argument, environment))
            }
            (Frame::Argument(function), argument) => {
                self.push(Frame::Function(argument));
                Ok(State::Return(function))
            }
            // The other frames look into their value, and under call-by-value they unfold a `mu`.
            (_, Value::Error) => Err(Halt::Error),
            (frame, Value::Recursion(recursion)) => {
                self.cost.step();
                self.push(frame);
                Ok(unfold(recursion))
            }
            (Frame::Function(argument), Value::Function(function)) => {
                self.cost.step();
                Ok(enter(function, argument))
            }
            (Frame::Unfold, Value::Folded(folded)) => self.take_part(folded, 0),
            (Frame::Left(operator, right, environment), Value::Int(left)) => {
                self.push(Frame::Right(operator, left));
                Ok(State::Evaluate(right, environment))
            }
            (Frame::Right(operator, left), Value::Int(right)) => {
                self.cost.doubtful_step();
                let result = operator.apply(left, right).ok_or(Halt::Overflow)?;
                Ok(State::Return(result.into()))
            }
            (Frame::Condition(node, environment), Value::Bool(truth)) => {
                let Code::If(_, yes, no) = self.listing[node] else {
                    return Err(Halt::Stuck);
                };
                self.cost.step();
                Ok(State::Evaluate(if truth { yes } else { no }, environment))
            }
            (Frame::Select(label), Value::Record(record)) => {
                let Code::Record(fields) = &self.listing[record.code] else {
                    return Err(Halt::Stuck);
                };
                let position = fields.binary_search_by_key(&label, |field| field.0);
                self.take_part(record, position.or(Err(Halt::Stuck))?)
            }
            _ => Err(Halt::Stuck),
        }
    }

    #[inline(always)]
    fn take_part(&mut self, whole: Rc<Closure>, position: usize) -> Result<State, Halt> {
        self.cost.step();
        let part = whole.parts[position].clone();
        drop(whole);
        self.force(part)
    }
}
