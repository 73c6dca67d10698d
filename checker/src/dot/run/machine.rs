//! Runs a term without deriving anything. It takes the steps of Figure 2 and allocates the same locations,
//! but delays substitution in environments.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::environment::{Environment, Environments};
use crate::dot::core::{APPLY, Core, Tm};
use crate::shared::{Diagnostic, Ending, Operator, Result, Scalar};

/// The members of a larger object are cut short when it is printed.
const MOST_LABELS: usize = 8;
/// Locations and environments are numbered, and never freed.
const MOST_CELLS: usize = 1 << 31;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(pub u32);

#[derive(Clone, Copy)]
pub enum Cell {
    Constant(Scalar),
    /// The definitions, and an environment that ends in the object itself.
    Object(Term, Environment),
}

/// What is to be done with the next value.
enum Frame {
    Receiver {
        label: Term,
        argument: Term,
        environment: Environment,
    },
    Argument {
        label: Term,
        receiver: Location,
    },
    Left {
        operator: Operator,
        right: Term,
        environment: Environment,
    },
    Right {
        operator: Operator,
        left: Location,
    },
    Condition {
        yes: Term,
        no: Term,
        environment: Environment,
    },
}

enum State {
    Evaluate(Term, Environment),
    Return(Location),
    End(Ending),
}

pub struct Machine {
    cells: Vec<Cell>,
    environments: Environments<Location>,
    /// The file's definitions so far.
    globals: Environment,
    /// For each object in the source, its methods' bodies by label.
    methods: HashMap<Term, HashMap<Term, Term>>,
}

impl Machine {
    pub fn new() -> Self {
        let environments = Environments::new(Location(0));
        Self {
            cells: Vec::new(),
            environments,
            globals: Environment::EMPTY,
            methods: HashMap::new(),
        }
    }

    pub fn cell(&self, location: Location) -> Cell {
        self.cells[location.0 as usize]
    }

    /// Binds the file's next variable. One without a value only takes its place: no term that uses it is run.
    pub fn define(&mut self, value: Option<Location>) {
        self.globals = self
            .environments
            .push(self.globals, value.unwrap_or(Location(0)));
    }

    /// Gives the value, or how the run ended without one.
    pub fn run(
        &mut self,
        core: &Core,
        term: Term,
    ) -> Result<std::result::Result<Location, Ending>> {
        let (mut state, mut frames, mut fuel) = (
            State::Evaluate(term, self.globals),
            Vec::new(),
            core.session.fuel(),
        );
        loop {
            let steps = match (&state, frames.last()) {
                (State::Evaluate(term, _), _) => matches!(
                    core.theory.view(*term),
                    Tm::New(_) | Tm::Number(_) | Tm::True | Tm::False
                )
                .into(),
                (State::Return(_), Some(Frame::Argument { .. } | Frame::Condition { .. })) => 1,
                // An operator gives a literal, which is then allocated.
                (State::Return(_), Some(Frame::Right { .. })) => 2,
                _ => 0,
            };
            if !(0..steps).all(|_| fuel.take()) {
                return Ok(Err(Ending::Timeout));
            }
            if self.cells.len().max(self.environments.count()) >= MOST_CELLS {
                return Err(Diagnostic::gave_up(format!(
                    "a run can keep at most {MOST_CELLS} values"
                )));
            }
            state = match state {
                State::Evaluate(term, environment) => {
                    self.descend(core, term, environment, &mut frames)?
                }
                State::Return(value) => match frames.pop() {
                    Some(frame) => self.resume(core, frame, value, &mut frames)?,
                    None => return Ok(Ok(value)),
                },
                State::End(ending) => return Ok(Err(ending)),
            };
        }
    }

    fn descend(
        &mut self,
        core: &Core,
        term: Term,
        environment: Environment,
        frames: &mut Vec<Frame>,
    ) -> Result<State> {
        let malformed = || Diagnostic::internal("a term of no known form is being run");
        let (first, frame) = match core.theory.view(term) {
            Tm::Ref(path) => {
                let position = match core.level(path) {
                    Some(level) => level.0,
                    None => self.environments.length(environment) - core.terms().loose(path),
                };
                return Ok(State::Return(self.environments.get(environment, position)));
            }
            Tm::New(definitions) => {
                let location = Location(self.cells.len() as u32);
                self.cells.push(Cell::Object(
                    definitions,
                    self.environments.push(environment, location),
                ));
                trace(core, || {
                    format!("#{} = {}", location.0, self.show(core, location))
                })?;
                return Ok(State::Return(location));
            }
            Tm::True => return Ok(self.constant(Scalar::Bool(true))),
            Tm::False => return Ok(self.constant(Scalar::Bool(false))),
            Tm::Number(value) => {
                return Ok(self.constant(Scalar::Int(
                    core.terms().as_int(value).ok_or_else(malformed)?,
                )));
            }
            Tm::Call(receiver, label, argument) => (
                receiver,
                Frame::Receiver {
                    label,
                    argument,
                    environment,
                },
            ),
            Tm::Binary(operator, left, right) => {
                let operator = core
                    .integers
                    .as_operator(core.terms(), operator)
                    .ok_or_else(malformed)?;
                (
                    left,
                    Frame::Left {
                        operator,
                        right,
                        environment,
                    },
                )
            }
            Tm::If(condition, yes, no) => (
                condition,
                Frame::Condition {
                    yes,
                    no,
                    environment,
                },
            ),
            _ => return Err(malformed()),
        };
        frames.push(frame);
        Ok(State::Evaluate(first, environment))
    }

    fn constant(&mut self, scalar: Scalar) -> State {
        self.cells.push(Cell::Constant(scalar));
        State::Return(Location(self.cells.len() as u32 - 1))
    }

    fn resume(
        &mut self,
        core: &Core,
        frame: Frame,
        value: Location,
        frames: &mut Vec<Frame>,
    ) -> Result<State> {
        let stuck = |cause| Ok(State::End(Ending::Stuck(cause)));
        match frame {
            Frame::Receiver {
                label,
                argument,
                environment,
            } => {
                frames.push(Frame::Argument {
                    label,
                    receiver: value,
                });
                Ok(State::Evaluate(argument, environment))
            }
            Frame::Left {
                operator,
                right,
                environment,
            } => {
                frames.push(Frame::Right {
                    operator,
                    left: value,
                });
                Ok(State::Evaluate(right, environment))
            }
            Frame::Argument { label, receiver } => {
                let name = || core.terms().as_text(label).unwrap_or_default();
                let Some((body, environment)) = self.method(core, receiver, label) else {
                    return stuck(format!(
                        "`{}` has no method `{}`",
                        self.show(core, receiver),
                        name()
                    ));
                };
                trace(core, || {
                    format!("#{}.{}({})", receiver.0, name(), self.mention(core, value))
                })?;
                Ok(State::Evaluate(
                    body,
                    self.environments.push(environment, value),
                ))
            }
            Frame::Right { operator, left } => {
                let (Cell::Constant(Scalar::Int(m)), Cell::Constant(Scalar::Int(n))) =
                    (self.cell(left), self.cell(value))
                else {
                    let (left, right) = (self.show(core, left), self.show(core, value));
                    return stuck(format!(
                        "`{}` needs two integers, but has `{left}` and `{right}`",
                        operator.sign()
                    ));
                };
                let Some(result) = operator.apply(m, n) else {
                    return Ok(State::End(Ending::Overflow));
                };
                trace(core, || {
                    format!("{m} {} {n} → {}", operator.sign(), spell(result))
                })?;
                Ok(self.constant(result))
            }
            Frame::Condition {
                yes,
                no,
                environment,
            } => {
                let Cell::Constant(Scalar::Bool(holds)) = self.cell(value) else {
                    return stuck(format!(
                        "`if` needs a boolean, but has `{}`",
                        self.show(core, value)
                    ));
                };
                trace(core, || format!("if {holds}"))?;
                Ok(State::Evaluate(if holds { yes } else { no }, environment))
            }
        }
    }

    fn method(
        &mut self,
        core: &Core,
        receiver: Location,
        label: Term,
    ) -> Option<(Term, Environment)> {
        let Cell::Object(definitions, environment) = self.cell(receiver) else {
            return None;
        };
        let body = |(label, definition)| {
            if let Tm::Method(body) = core.theory.view(definition) {
                Some((label, body))
            } else {
                None
            }
        };
        let methods = self
            .methods
            .entry(definitions)
            .or_insert_with(|| members(core, definitions).filter_map(body).collect());
        Some((*methods.get(&label)?, environment))
    }

    /// A constant, or an object by its labels.
    pub fn show(&self, core: &Core, value: Location) -> String {
        let definitions = match self.cell(value) {
            Cell::Constant(scalar) => return spell(scalar),
            Cell::Object(definitions, _) => definitions,
        };
        let labels =
            members(core, definitions).filter_map(|(label, _)| core.terms().as_text(label));
        match &labels.take(MOST_LABELS + 1).collect::<Vec<_>>()[..] {
            [] => "<object>".into(),
            [APPLY] => "<function>".into(),
            labels if labels.len() > MOST_LABELS => {
                format!("<object {}, …>", labels[..MOST_LABELS].join(", "))
            }
            labels => format!("<object {}>", labels.join(", ")),
        }
    }

    /// A constant, or an object by its location.
    fn mention(&self, core: &Core, value: Location) -> String {
        if let Cell::Object(..) = self.cell(value) {
            format!("#{}", value.0)
        } else {
            self.show(core, value)
        }
    }
}

/// Each label and its definition.
fn members<'c>(core: &'c Core, mut definitions: Term) -> impl Iterator<Item = (Term, Term)> + 'c {
    std::iter::from_fn(move || {
        let Tm::With(label, definition, rest) = core.theory.view(definitions) else {
            return None;
        };
        definitions = rest;
        Some((label, definition))
    })
}

fn spell(scalar: Scalar) -> String {
    match scalar {
        Scalar::Int(value) => value.to_string(),
        Scalar::Bool(value) => value.to_string(),
    }
}

fn trace(core: &Core, line: impl FnOnce() -> String) -> Result<()> {
    if core.session.settings.trace {
        core.session.trace(&line())
    } else {
        Ok(())
    }
}
