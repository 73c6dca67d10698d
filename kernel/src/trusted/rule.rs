//! Inference rules, as written and as compiled.

use std::sync::Arc;

use super::signature::identifier;
use super::{Constructor, Judgment, Shape, Signature, Table};

identifier!(RuleId);

/// A checked rule set.
pub struct Rules {
    pub signature: Arc<Signature>,
    pub rules: Table<RuleId, Rule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Paper,
    Admissible,
    Extension,
    Assumption,
}

/// A metavariable: a position in [`Rule::metavariables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meta(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Meta(Meta),
    Int(i64),
    Text(String),
    Apply(Constructor, Vec<Pattern>),
    /// A body, and what replaces its outermost bound variable.
    Open(Box<Pattern>, Box<Pattern>),
}

#[derive(Clone, Debug)]
pub struct Formula {
    pub judgment: Judgment,
    pub arguments: Vec<Pattern>,
}

/// The side conditions. `docs/rule-files.md` gives their meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Lookup,
    Cut,
    Length,
    Prefix,
    Scoped,
    Independent,
    Less,
    AtMost,
    Distinct,
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Debug)]
pub enum Premise {
    /// Proved by an earlier step.
    Formula(Formula),
    Condition(Primitive, Vec<Pattern>),
    /// The metavariable is the next variable of the context, built with this constructor.
    Fresh(Meta, Constructor, Pattern),
}

pub struct Rule {
    pub origin: Origin,
    pub citation: String,
    pub metavariables: Vec<String>,
    /// The metavariables that a step supplies.
    pub given: Vec<(Meta, Shape)>,
    pub premises: Vec<Premise>,
    pub conclusion: Formula,
    pub(crate) program: Program,
}

/// A position among the terms that a step has read or built so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Register(pub usize);

/// Where the value of a metavariable is, and what it is known to be.
#[derive(Clone)]
pub(super) struct Binding {
    pub register: Register,
    pub shape: Shape,
}

/// The registers start as the arguments of the premises, then the given terms. An instruction
/// appends its results.
#[derive(Default)]
pub(crate) struct Program {
    /// The judgment of each premise that a step cites, and its position in `Rule::premises`.
    pub(super) cited: Vec<(Judgment, usize)>,
    /// Each instruction, and the position of the premise that it comes from.
    pub(super) instructions: Vec<(Instruction, usize)>,
    pub(super) conclusion: Vec<Register>,
    pub(super) metavariables: Vec<Binding>,
}

pub(super) enum Instruction {
    Unpack(Constructor, Register),
    Same {
        expected: Register,
        found: Register,
    },
    Int(i64),
    Text(String),
    Make {
        head: Constructor,
        children: Vec<Register>,
        /// The term binds or declares a variable, and so takes the step's hint.
        named: bool,
    },
    Open {
        body: Register,
        index: u32,
        value: Register,
    },
    Close {
        term: Register,
        index: u32,
        variable: Register,
        context: Register,
    },
    Condition(Primitive, Register, Register),
}

impl Rule {
    pub fn shape(&self, meta: Meta) -> &Shape {
        &self.program.metavariables[meta.0].shape
    }

    /// How many earlier steps a use of the rule cites.
    pub fn cited(&self) -> usize {
        self.program.cited.len()
    }
}
