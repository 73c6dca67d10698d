//! What the closure machine computes with. Nothing here can refer to itself, so counting references
//! frees all that is unreachable.

use std::cell::RefCell;
use std::rc::Rc;

use super::code::{Node, Place, Site};
use crate::shared::Scalar;

/// The tag is a whole word, since a value that was written bytewise is slow to copy.
#[derive(Clone, Default)]
#[repr(usize)]
pub enum Value {
    Int(i64),
    Bool(bool),
    Function(Rc<Closure>),
    /// A `mu`. It is a value only under call-by-value, but a variable may stand for it anywhere.
    Recursion(Rc<Closure>),
    /// A `castup`, whose one part is its operand.
    Folded(Rc<Closure>),
    /// Its parts are its fields.
    Record(Rc<Closure>),
    /// No value yet, but an argument or a field that is evaluated when it is first needed.
    Delayed(Rc<RefCell<Thunk>>),
    Error,
    /// A type, `Top` or an assumed variable.
    #[default]
    Opaque,
}

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Int(number) => Self::Int(number),
            Scalar::Bool(truth) => Self::Bool(truth),
        }
    }
}

pub enum Thunk {
    Waiting(Rc<Closure>),
    Running,
    Done(Value),
}

/// Code, with the values of just those variables that it uses.
pub struct Closure {
    pub code: Node,
    pub parts: Box<[Value]>,
}

impl Closure {
    pub fn new(code: Node, parts: impl IntoIterator<Item = Value>) -> Rc<Self> {
        let parts = parts.into_iter().collect();
        Rc::new(Self { code, parts })
    }

    /// Takes out the closures that nothing else refers to.
    fn release(&mut self, orphans: &mut Vec<Self>) {
        for part in &mut self.parts {
            if let Some(orphan) = std::mem::take(part).into_closure().and_then(Rc::into_inner) {
                orphans.push(orphan);
            }
        }
    }
}

/// A chain of closures may be as long as the run, so it is not freed by recursion.
impl Drop for Closure {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.release(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.release(&mut orphans);
        }
    }
}

impl Value {
    fn into_closure(self) -> Option<Rc<Closure>> {
        match self {
            Self::Function(closure)
            | Self::Recursion(closure)
            | Self::Folded(closure)
            | Self::Record(closure) => Some(closure),
            Self::Delayed(thunk) => match Rc::into_inner(thunk)?.into_inner() {
                Thunk::Waiting(closure) => Some(closure),
                Thunk::Running => None,
                Thunk::Done(value) => value.into_closure(),
            },
            Self::Int(_) | Self::Bool(_) | Self::Error | Self::Opaque => None,
        }
    }

    /// The integer or boolean, if it takes no evaluation to get it.
    #[inline(always)]
    pub fn as_scalar(&self) -> Option<Scalar> {
        match self {
            Self::Int(number) => Some(Scalar::Int(*number)),
            Self::Bool(truth) => Some(Scalar::Bool(*truth)),
            Self::Delayed(thunk) => match *thunk.borrow() {
                Thunk::Done(Self::Int(number)) => Some(Scalar::Int(number)),
                Thunk::Done(Self::Bool(truth)) => Some(Scalar::Bool(truth)),
                _ => None,
            },
            _ => None,
        }
    }
}

/// The variables of the closure that is running.
#[derive(Clone)]
pub struct Environment {
    pub closure: Rc<Closure>,
    pub argument: Value,
}

impl Environment {
    #[inline(always)]
    pub fn get(&self, place: Place) -> Value {
        match place {
            Place::Argument => self.argument.clone(),
            Place::Itself => Value::Function(self.closure.clone()),
            Place::Captured(position) => self.closure.parts[position as usize].clone(),
        }
    }

    #[inline(always)]
    pub fn scalar(&self, place: Place) -> Option<Scalar> {
        match place {
            Place::Argument => self.argument.as_scalar(),
            Place::Itself => None,
            Place::Captured(position) => self.closure.parts[position as usize].as_scalar(),
        }
    }

    #[inline(always)]
    pub fn capture(&self, site: &Site) -> Rc<Closure> {
        if site.captures.is_empty() {
            let constant = site.constant.get_or_init(|| Closure::new(site.body, []));
            return constant.clone();
        }
        let parts = site.captures.iter().map(|&place| self.get(place));
        Closure::new(site.body, parts)
    }
}
