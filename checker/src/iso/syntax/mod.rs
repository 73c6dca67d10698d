//! The surface tree and its parser.

mod compounds;
mod encodings;
mod expressions;
mod items;
mod reader;

pub use self::encodings::{Component, component, pair_type, unit_type};
pub use self::items::item;
pub use self::reader::Grammar;
use self::reader::Reader;
use crate::shared::{Name, Node, Operator, OperatorForms, Scalar, Span};

pub type Expr<'a> = &'a Node<Kind<'a>>;

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Name(&'a str),
    Star,
    Integer(i64),
    Boolean(bool),
    Apply(Expr<'a>, Expr<'a>),
    Lambda(&'a Binder<'a>, Expr<'a>),
    Pi(&'a Binder<'a>, Expr<'a>),
    Mu(&'a Binder<'a>, Expr<'a>),
    CastUp(&'a Cast<'a>),
    CastDown(&'a Cast<'a>),
    /// `cast [A] e`, and the span of what precedes `e`.
    Convert(Expr<'a>, Expr<'a>, Span),
    Binary(Operator, Expr<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// What an operator stands for. Its parts are not in the text, so no cast may be inferred among them.
    Expansion(Expr<'a>),
    Let(&'a Binder<'a>, Expr<'a>, Expr<'a>),
    Ascribe(Expr<'a>, Expr<'a>),
    Case(Expr<'a>, &'a [Branch<'a>]),
    Top,
    /// Also `{}`, which may be a value instead.
    RecordType(&'a [Field<'a>]),
    Record(&'a [Field<'a>]),
    Select(Expr<'a>, &'a Name<'a>),
    First(Expr<'a>),
    Second(Expr<'a>),
    Sigma(&'a Binder<'a>, Expr<'a>),
    Pack(Expr<'a>, Expr<'a>, Option<Expr<'a>>),
    /// `(a, b)` or `⟨a, b⟩`: a package whose type need not be known.
    Pair(Expr<'a>, Expr<'a>),
    /// `unpack` or `open`.
    Open(Expr<'a>, &'a [Name<'a>; 2], Expr<'a>),
    Trait(&'a Members<'a>),
    Object(&'a Members<'a>, Option<Expr<'a>>),
}

pub type Field<'a> = (Name<'a>, Expr<'a>);

#[derive(Clone, Copy)]
pub struct Cast<'a> {
    pub count: i64,
    pub target: Option<Expr<'a>>,
    pub operand: Expr<'a>,
}

#[derive(Clone, Copy)]
pub struct Members<'a> {
    pub type_member: Field<'a>,
    pub values: &'a [Field<'a>],
}

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: Name<'a>,
    pub bound: Option<Expr<'a>>,
    pub annotation: Option<Expr<'a>>,
    /// Where it starts, if it shares its `λ` with the binder before it.
    pub continues_at: Option<u32>,
}

impl<'a> Binder<'a> {
    fn new(name: Name<'a>, annotation: Option<Expr<'a>>) -> Self {
        Self {
            name,
            bound: None,
            annotation,
            continues_at: None,
        }
    }

    /// Nothing says what its type is.
    pub fn is_bare(&self) -> bool {
        self.annotation.is_none() && self.bound.is_none()
    }
}

#[derive(Clone, Copy)]
pub struct Branch<'a> {
    /// `_` for the default.
    pub constructor: Name<'a>,
    pub fields: &'a [Binder<'a>],
    pub body: Expr<'a>,
}

pub struct Constructor<'a> {
    pub name: Name<'a>,
    pub fields: Vec<Field<'a>>,
    /// Its fields were written in braces, and so have accessors.
    pub is_record: bool,
}

pub struct Data<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Binder<'a>>,
    pub constructors: Vec<Constructor<'a>>,
}

pub enum Item<'a> {
    Define(Binder<'a>, Expr<'a>),
    Assume(Binder<'a>),
    /// The signature of a definition that has an error.
    StandIn(Binder<'a>),
    Assert(Expr<'a>, Expr<'a>),
    /// The lower and the upper term, and perhaps their type.
    AssertBelow(Expr<'a>, Expr<'a>, Option<Expr<'a>>),
    Data(Data<'a>),
    Expression(Expr<'a>),
}

impl<'a> OperatorForms<'a> for Kind<'a> {
    fn scalar(value: Scalar) -> Self {
        match value {
            Scalar::Int(value) => Self::Integer(value),
            Scalar::Bool(value) => Self::Boolean(value),
        }
    }

    fn binary(operator: Operator, left: Expr<'a>, right: Expr<'a>) -> Self {
        Self::Binary(operator, left, right)
    }

    fn conditional(condition: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Self {
        Self::If(condition, yes, no)
    }

    /// A name may stand for a term that is yet to be evaluated.
    fn is_immediate(&self) -> bool {
        matches!(self, Self::Integer(_))
    }

    fn expanded(expansion: Expr<'a>) -> Self {
        Self::Expansion(expansion)
    }
}
