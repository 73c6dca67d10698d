//! The evaluation of `evaluate.rs`, step for step, on the heap's terms and with no derivation.

use std::cmp::Ordering;

use kernel::trusted::Term;

use super::collect::collect;
use super::heap::{Form, Heap, Progress, Ref};
use crate::obj::core::Theory;
use crate::shared::{Allowance, Operator, Result, Scalar, Session};

/// A smaller heap is never collected, and a run in it spends exactly the fuel of a certified one.
const LEAST_COLLECTED: usize = 1 << 16;
/// The steps that are granted, after a collection, for work that is repeated and that no sample shows.
const GRACE: u64 = 1 << 13;

/// A term whose run is not over.
#[derive(Clone, Copy)]
pub enum Frame {
    /// It waits for the value of its operand.
    Operand(Ref),
    /// It has become the next term, and will have the value of that.
    Result(Ref),
}

impl Frame {
    pub fn term(self) -> Ref {
        let (Self::Operand(term) | Self::Result(term)) = self;
        term
    }
}

pub enum End {
    Value(Ref),
    Timeout,
    Diverges,
    Overflow,
    /// The run is stuck, is out of terms, or may have spent its fuel on what it had forgotten.
    Undecided,
}

enum Next {
    Start(Ref),
    Return(Ref),
    Stop(End),
}

/// What the runs of one file share.
#[derive(Default)]
pub struct Memory {
    pub heap: Heap,
    pub collections: u32,
    /// How many terms the last collection kept.
    kept: usize,
    /// A result that was kept as a sample has been asked for again.
    has_forgotten: bool,
}

impl Memory {
    /// The size of the heap at which it is collected next.
    fn limit(&self) -> usize {
        self.kept + (self.kept / 2).max(LEAST_COLLECTED)
    }
}

pub struct Machine<'m> {
    session: &'m Session,
    theory: &'m Theory,
    memory: &'m mut Memory,
    frames: Vec<Frame>,
    fuel: Allowance,
    grace: Allowance,
}

impl<'m> Machine<'m> {
    pub fn new(session: &'m Session, theory: &'m Theory, memory: &'m mut Memory) -> Self {
        Self {
            session,
            theory,
            memory,
            frames: Vec::new(),
            fuel: session.fuel(),
            grace: Allowance::new(GRACE),
        }
    }

    pub fn evaluate(mut self, term: Ref) -> Result<End> {
        let mut next = Next::Start(term);
        loop {
            next = match next {
                Next::Start(term) => self.start(term)?,
                Next::Return(value) => self.resume(value)?,
                Next::Stop(end) => return Ok(end),
            };
        }
    }

    fn form(&self, term: Ref) -> Form {
        self.memory.heap.form(term)
    }

    fn make(&mut self, form: Form) -> Ref {
        self.memory.heap.make(form)
    }

    fn start(&mut self, mut term: Ref) -> Result<Next> {
        if self.is_plain_value(term) {
            return Ok(Next::Return(term));
        }
        let memory = &mut *self.memory;
        if memory.heap.nodes.len() >= memory.limit() {
            term = collect(&mut memory.heap, &mut self.frames, term);
            memory.collections += 1;
            memory.kept = memory.heap.nodes.len();
        }
        if memory.heap.nodes.len() > self.session.settings.max_terms as usize {
            return Ok(Next::Stop(End::Undecided));
        }
        let node = memory.heap.node(term);
        if let Some(value) = node.value {
            memory.has_forgotten |= node.progress == Progress::Sample;
            node.progress = Progress::Reused;
            return Ok(Next::Return(value));
        }
        if std::mem::replace(&mut node.progress, Progress::Running) == Progress::Running {
            return Ok(Next::Stop(End::Diverges));
        }
        match self.operand(term) {
            Some(operand) if self.is_plain_value(operand) => self.contract(term, operand),
            Some(operand) => {
                self.frames.push(Frame::Operand(term));
                Ok(Next::Start(operand))
            }
            None => Ok(Next::Stop(End::Undecided)),
        }
    }

    fn resume(&mut self, value: Ref) -> Result<Next> {
        match self.frames.pop() {
            None => Ok(Next::Stop(End::Value(value))),
            Some(Frame::Result(term)) => Ok(self.finish(term, value)),
            Some(Frame::Operand(term)) if self.operand(term) == Some(value) => {
                self.contract(term, value)
            }
            Some(Frame::Operand(term)) => {
                self.frames.push(Frame::Result(term));
                Ok(Next::Start(self.fill(term, value)))
            }
        }
    }

    fn finish(&mut self, term: Ref, value: Ref) -> Next {
        let node = self.memory.heap.node(term);
        (node.progress, node.value) = (Progress::Done, Some(value));
        Next::Return(value)
    }

    /// Whether the form alone shows a value. That of `pack a` does not.
    fn is_plain_value(&self, term: Ref) -> bool {
        use Form::*;
        matches!(
            self.form(term),
            Object(_) | TAbs(_) | Lam(..) | Number(_) | Boolean(_)
        )
    }

    /// The `a` of a term `C[a]`, for one layer `C` of a reduction context.
    fn operand(&self, term: Ref) -> Option<Ref> {
        use Form::*;
        match self.form(term) {
            Binary(_, left, right) if matches!(self.form(left), Number(_)) => Some(right),
            Invoke(operand, _) | Update(operand, _) | TApp(operand) | Pack(operand) => {
                Some(operand)
            }
            Unpack(operand, ..) | App(operand, _) | Binary(_, operand, _) | If(operand, ..) => {
                Some(operand)
            }
            _ => None,
        }
    }

    /// Turns `C[a]` into `C[operand]`.
    fn fill(&mut self, term: Ref, operand: Ref) -> Ref {
        let filled = match self.form(term) {
            Form::Binary(operator, left, _) if matches!(self.form(left), Form::Number(_)) => {
                Form::Binary(operator, left, operand)
            }
            form => {
                let mut first = Some(operand);
                form.map(|part, _| first.take().unwrap_or(part))
            }
        };
        self.make(filled)
    }

    /// Reduces `term`, whose operand is the value `value`.
    fn contract(&mut self, term: Ref, value: Ref) -> Result<Next> {
        use Form::*;
        let reduct = match (self.form(term), self.form(value)) {
            (Pack(_), _) => return Ok(self.finish(term, term)),
            (Invoke(_, label), Object(methods)) => match self.find(methods, label) {
                Some(body) => Some(self.open(body, value)?),
                None => None,
            },
            (Update(_, method), Object(methods)) => {
                let replaced = self.replace(methods, method);
                replaced.map(|methods| self.make(Object(methods)))
            }
            (TApp(_), TAbs(body)) => Some(body),
            (Unpack(_, body, _), Pack(content)) => Some(self.open(body, content)?),
            (App(_, argument), Lam(body, _)) => Some(self.open(body, argument)?),
            (If(_, yes, no), Boolean(condition)) => Some(if condition { yes } else { no }),
            (Binary(operator, left, _), Number(right)) => {
                return Ok(self.operate(term, operator, left, right));
            }
            _ => None,
        };
        Ok(reduct.map_or(Next::Stop(End::Undecided), |reduct| self.step(term, reduct)))
    }

    fn step(&mut self, term: Ref, reduct: Ref) -> Next {
        let has_collected = self.memory.collections > 0;
        if self.fuel.take() || (has_collected && self.grace.take()) {
            self.frames.push(Frame::Result(term));
            Next::Start(reduct)
        } else if self.memory.has_forgotten {
            Next::Stop(End::Undecided)
        } else {
            Next::Stop(End::Timeout)
        }
    }

    fn open(&mut self, body: Ref, value: Ref) -> Result<Ref> {
        self.memory.heap.open(self.session, body, 0, value)
    }

    fn operate(&mut self, term: Ref, operator: Operator, left: Ref, right: [u8; 8]) -> Next {
        let Form::Number(left) = self.form(left) else {
            return Next::Stop(End::Undecided);
        };
        let result = match operator.apply(i64::from_le_bytes(left), i64::from_le_bytes(right)) {
            Some(Scalar::Int(value)) => Form::Number(value.to_le_bytes()),
            Some(Scalar::Bool(value)) => Form::Boolean(value),
            None => return Next::Stop(End::Overflow),
        };
        let result = self.make(result);
        self.step(term, result)
    }

    /// Where `label` stands from that of `method`, and the method's body.
    fn compare(&self, label: Term, method: Ref) -> Option<(Ordering, Ref)> {
        let Form::Method(own, body, _) = self.form(method) else {
            return None;
        };
        if own == label {
            return Some((Ordering::Equal, body));
        }
        Some((
            self.theory.spelling(label).cmp(self.theory.spelling(own)),
            body,
        ))
    }

    fn find(&self, mut methods: Ref, label: Term) -> Option<Ref> {
        while let Form::Methods(left, root, right) = self.form(methods) {
            methods = match self.compare(label, root)? {
                (Ordering::Less, _) => left,
                (Ordering::Equal, body) => return Some(body),
                (Ordering::Greater, _) => right,
            };
        }
        None
    }

    fn replace(&mut self, methods: Ref, method: Ref) -> Option<Ref> {
        let (Form::Methods(left, root, right), Form::Method(label, ..)) =
            (self.form(methods), self.form(method))
        else {
            return None;
        };
        let replaced = match self.compare(label, root)?.0 {
            Ordering::Less => Form::Methods(self.replace(left, method)?, root, right),
            Ordering::Equal => Form::Methods(left, method, right),
            Ordering::Greater => Form::Methods(left, root, self.replace(right, method)?),
        };
        Some(self.make(replaced))
    }
}
