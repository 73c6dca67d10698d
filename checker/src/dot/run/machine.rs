//! Runs a term without deriving anything. It takes the steps of Figure 2 and allocates the same locations,
//! but delays substitution in scopes.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::heap::{Cell, Location, Scope, Stored, members};
use crate::dot::core::{Core, Tm};
use crate::shared::{Allowance, Diagnostic, Ending, Operator, Result, Scalar};

/// What is to be done with the next value.
enum Frame {
    Receiver {
        label: Term,
        argument: Term,
        scope: Scope,
    },
    Argument {
        label: Term,
        receiver: Stored,
    },
    Left {
        operator: Operator,
        right: Term,
        scope: Scope,
    },
    Right {
        operator: Operator,
        left: Stored,
    },
    Condition {
        yes: Term,
        no: Term,
        scope: Scope,
    },
}

/// Why a run does not go on. It is boxed so that the steps that do go on return little.
type Halt = Box<Result<Ending>>;
type Step<T> = std::result::Result<T, Halt>;

fn stuck(cause: String) -> Halt {
    Box::new(Ok(Ending::Stuck(cause)))
}

#[cold]
fn malformed() -> Halt {
    let error = Diagnostic::internal("a term of no known form is being run");
    Box::new(Err(error))
}

#[derive(Default)]
pub struct Machine {
    /// The length of the store.
    allocated: u64,
    /// The file's variables so far. No term that uses one without a value is run.
    globals: Vec<Option<Stored>>,
    /// For each object in the source, its methods' bodies by label.
    methods: HashMap<Term, HashMap<Term, Term>>,
}

/// The run of one term.
struct Run<'r, 's> {
    machine: &'r mut Machine,
    core: &'r Core<'s>,
    fuel: Allowance,
    frames: Vec<Frame>,
}

impl Machine {
    /// Binds the file's next variable.
    pub fn define(&mut self, value: Option<Stored>) {
        self.globals.push(value);
    }

    /// Gives the value, or how the run ended without one.
    pub fn run(&mut self, core: &Core, term: Term) -> Result<std::result::Result<Stored, Ending>> {
        let mut run = Run {
            machine: self,
            core,
            fuel: core.session.fuel(),
            frames: Vec::new(),
        };
        match run.evaluate(term) {
            Ok(value) => Ok(Ok(value)),
            Err(halt) => halt.map(Err),
        }
    }
}

impl Run<'_, '_> {
    fn evaluate(&mut self, term: Term) -> Step<Stored> {
        let mut value = self.descend(term, Scope::default())?;
        while let Some(frame) = self.frames.pop() {
            value = self.resume(frame, value)?;
        }
        Ok(value)
    }

    /// Goes to the first operand that is evaluated, and gives its value.
    fn descend(&mut self, mut term: Term, scope: Scope) -> Step<Stored> {
        let terms = self.core.terms();
        loop {
            let (first, frame) = match self.core.theory.view(term) {
                Tm::Ref(path) => return self.variable(path, &scope).ok_or_else(malformed),
                Tm::New(definitions) => return self.object(term, definitions, scope),
                Tm::True => return self.constant(Scalar::Bool(true)),
                Tm::False => return self.constant(Scalar::Bool(false)),
                Tm::Number(value) => {
                    let value = terms.as_int(value).ok_or_else(malformed)?;
                    return self.constant(Scalar::Int(value));
                }
                Tm::Call(receiver, label, argument) => {
                    let frame = Frame::Receiver {
                        label,
                        argument,
                        scope: scope.clone(),
                    };
                    (receiver, frame)
                }
                Tm::Binary(operator, left, right) => {
                    let operator = self.core.integers.as_operator(terms, operator);
                    let frame = Frame::Left {
                        operator: operator.ok_or_else(malformed)?,
                        right,
                        scope: scope.clone(),
                    };
                    (left, frame)
                }
                Tm::If(condition, yes, no) => {
                    let scope = scope.clone();
                    (condition, Frame::Condition { yes, no, scope })
                }
                _ => return Err(malformed()),
            };
            self.frames.push(frame);
            term = first;
        }
    }

    fn resume(&mut self, frame: Frame, value: Stored) -> Step<Stored> {
        match frame {
            Frame::Receiver {
                label,
                argument,
                scope,
            } => {
                let receiver = value;
                self.frames.push(Frame::Argument { label, receiver });
                self.descend(argument, scope)
            }
            Frame::Left {
                operator,
                right,
                scope,
            } => {
                let left = value;
                self.frames.push(Frame::Right { operator, left });
                self.descend(right, scope)
            }
            Frame::Argument { label, receiver } => self.call(receiver, label, value),
            Frame::Right { operator, left } => self.compute(operator, &left, &value),
            Frame::Condition { yes, no, scope } => {
                let branch = if self.test(&value)? { yes } else { no };
                self.descend(branch, scope)
            }
        }
    }

    fn variable(&self, path: Term, scope: &Scope) -> Option<Stored> {
        match self.core.terms().loose(path).checked_sub(1) {
            Some(index) => scope.get(index).cloned(),
            None => self.machine.globals[self.core.level(path)?.0 as usize].clone(),
        }
    }

    fn take_step(&mut self) -> Step<()> {
        if self.fuel.take() {
            Ok(())
        } else {
            Err(Box::new(Ok(Ending::Timeout)))
        }
    }

    fn allocate(&mut self, cell: Cell) -> Step<Stored> {
        self.take_step()?;
        let location = Location(self.machine.allocated);
        self.machine.allocated += 1;
        Ok(Stored { location, cell })
    }

    fn constant(&mut self, scalar: Scalar) -> Step<Stored> {
        self.allocate(Cell::Constant(scalar))
    }

    fn object(&mut self, new: Term, definitions: Term, scope: Scope) -> Step<Stored> {
        // Otherwise the `new {}` of each turn of a loop would keep that of the turn before.
        let is_closed = self.core.terms().loose(new) == 0;
        let scope = if is_closed { Scope::default() } else { scope };
        let object = self.allocate(Cell::Object(definitions, scope))?;
        self.trace(|core| format!("{} = {}", object.mention(core), object.show(core)))?;
        Ok(object)
    }

    fn call(&mut self, receiver: Stored, label: Term, argument: Stored) -> Step<Stored> {
        self.take_step()?;
        let core = self.core;
        let name = || core.terms().as_text(label).unwrap_or_default();
        let Some((body, scope)) = self.method(&receiver, label) else {
            let receiver = receiver.show(core);
            return Err(stuck(format!("`{receiver}` has no method `{}`", name())));
        };
        self.trace(|core| {
            let (receiver, argument) = (receiver.mention(core), argument.mention(core));
            format!("{receiver}.{}({argument})", name())
        })?;
        self.descend(body, scope.push(receiver).push(argument))
    }

    fn method(&mut self, receiver: &Stored, label: Term) -> Option<(Term, Scope)> {
        let Cell::Object(definitions, scope) = &receiver.cell else {
            return None;
        };
        let core = self.core;
        let body = |(label, definition)| match core.theory.view(definition) {
            Tm::Method(body) => Some((label, body)),
            _ => None,
        };
        let bodies = || members(core, *definitions).filter_map(body).collect();
        let methods = self.machine.methods.entry(*definitions);
        let body = *methods.or_insert_with(bodies).get(&label)?;
        Some((body, scope.clone()))
    }

    /// An operator gives a literal, which is then allocated in a step of its own.
    fn compute(&mut self, operator: Operator, left: &Stored, right: &Stored) -> Step<Stored> {
        self.take_step()?;
        let sign = operator.sign();
        let (&Cell::Constant(Scalar::Int(m)), &Cell::Constant(Scalar::Int(n))) =
            (&left.cell, &right.cell)
        else {
            let (left, right) = (left.show(self.core), right.show(self.core));
            let cause = format!("`{sign}` needs two integers, but has `{left}` and `{right}`");
            return Err(stuck(cause));
        };
        let Some(result) = operator.apply(m, n) else {
            return Err(Box::new(Ok(Ending::Overflow)));
        };
        let result = self.constant(result)?;
        self.trace(|core| format!("{m} {sign} {n} → {}", result.show(core)))?;
        Ok(result)
    }

    fn test(&mut self, condition: &Stored) -> Step<bool> {
        self.take_step()?;
        let Cell::Constant(Scalar::Bool(holds)) = condition.cell else {
            let found = condition.show(self.core);
            return Err(stuck(format!("`if` needs a boolean, but has `{found}`")));
        };
        self.trace(|_| format!("if {holds}"))?;
        Ok(holds)
    }

    fn trace(&self, line: impl FnOnce(&Core) -> String) -> Step<()> {
        let session = self.core.session;
        if !session.settings.trace {
            return Ok(());
        }
        let written = session.trace(&line(self.core));
        written.map_err(|error| Box::new(Err(error)))
    }
}
