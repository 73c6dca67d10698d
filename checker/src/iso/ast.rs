//! The surface syntax.

use crate::shared::{Name, Operator, Span};

pub type Expr<'a> = &'a Node<'a>;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub span: Span,
    pub kind: Kind<'a>,
}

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
    CastUp { count: i64, target: Expr<'a>, operand: Expr<'a> },
    CastDown { count: i64, operand: Expr<'a> },
    Binary(Operator, Expr<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Let(&'a Binder<'a>, Expr<'a>, Expr<'a>),
    Ascribe(Expr<'a>, Expr<'a>),
    Case(Expr<'a>, &'a [Branch<'a>]),
}

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: Name<'a>,
    pub annotation: Option<Expr<'a>>,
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
    pub fields: Vec<(Name<'a>, Expr<'a>)>,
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
    Assume(Name<'a>, Expr<'a>),
    Assert(Expr<'a>, Expr<'a>),
    Data(Data<'a>),
    Expression(Expr<'a>),
}
