//! Untyped code that both targets can express. It calls the functions of a target's runtime by name.

use super::identifiers::Identifier;
use crate::shared::Operator;

pub struct Program {
    /// One line that says what this is.
    pub title: String,
    pub is_strict: bool,
    pub max_print: usize,
    pub definitions: Vec<(Identifier, Code)>,
    /// Each prints one line.
    pub results: Vec<Code>,
}

pub enum Code {
    Name(Identifier),
    Integer(i64),
    Boolean(bool),
    Binary(Operator, Box<Code>, Box<Code>),
    Call(Box<Code>, Vec<Code>),
    /// It takes its parameters one at a time.
    Lambda(Vec<Identifier>, Box<Code>),
    Let(Vec<(Identifier, Code)>, Box<Code>),
    /// A constructor's name or `_`, the fields, and the body.
    Branch(String, Vec<Identifier>, Box<Code>),
    Runtime(Helper, Vec<Code>),
    // The rest are no values of Fun. Only the runtime reads them.
    Count(usize),
    Text(String),
    Pair(Box<Code>, Box<Code>),
    List(Vec<Code>),
    /// It may use names that are defined after it.
    Delayed(Box<Code>),
}

/// What both runtimes define.
#[derive(Clone, Copy, PartialEq)]
pub enum Helper {
    Erased,
    Error,
    Stuck,
    Multiplication,
    Fix,
    Choose,
    Match,
    DataType,
    Constructor,
    Accessor,
    Scalar,
    Layout,
    Report,
    Say,
    Stop,
}

impl Helper {
    pub const ALL: [Self; 15] = [
        Self::Erased,
        Self::Error,
        Self::Stuck,
        Self::Multiplication,
        Self::Fix,
        Self::Choose,
        Self::Match,
        Self::DataType,
        Self::Constructor,
        Self::Accessor,
        Self::Scalar,
        Self::Layout,
        Self::Report,
        Self::Say,
        Self::Stop,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Erased => "erased",
            Self::Error => "error",
            Self::Stuck => "stuck",
            Self::Multiplication => "mul",
            Self::Fix => "fix",
            Self::Choose => "ifThenElse",
            Self::Match => "caseOf",
            Self::DataType => "dataType",
            Self::Constructor => "constructorOf",
            Self::Accessor => "accessorOf",
            Self::Scalar => "scalarLayout",
            Self::Layout => "dataLayout",
            Self::Report => "printResult",
            Self::Say => "printPrecomputed",
            Self::Stop => "stopWith",
        }
    }
}

impl From<Helper> for Code {
    fn from(constant: Helper) -> Self {
        Self::Runtime(constant, Vec::new())
    }
}
