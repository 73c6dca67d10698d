//! The surface syntax. Members and methods are sorted by their labels.

use crate::shared::{Name, Node, Operator, OperatorForms, Scalar};

pub type Type<'a> = &'a Node<TypeKind<'a>>;
pub type Expr<'a> = &'a Node<Kind<'a>>;

#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    Name(&'a str),
    Top,
    Bot,
    Arrow(Type<'a>, Type<'a>),
    Object(&'a [Member<'a>]),
    Mu(Name<'a>, Type<'a>),
    Quantified(Quantifier, &'a Binder<'a>, Type<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Universal,
    Existential,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variance {
    Invariant,
    Covariant,
    Contravariant,
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub label: Name<'a>,
    pub variance: Variance,
    pub of_type: Type<'a>,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Name(&'a str),
    Integer(i64),
    /// The constant in an operator's expansion, which no name can capture.
    Boolean(bool),
    /// The constant as it is written. A variable instead, where one has that [`spelling`].
    BooleanWord(bool),
    Object(&'a [Method<'a>]),
    Invoke(Expr<'a>, Name<'a>),
    Update(Expr<'a>, &'a Method<'a>),
    Lambda(&'a Binder<'a>, Expr<'a>),
    Apply(Expr<'a>, Expr<'a>),
    Unfold(Type<'a>, Expr<'a>),
    Fold(Type<'a>, Expr<'a>),
    TypeLambda(&'a Binder<'a>, Expr<'a>),
    TypeApply(Expr<'a>, Type<'a>),
    /// The untyped `pack a` has no annotations.
    Pack(Option<&'a Packing<'a>>, Expr<'a>),
    Open(&'a Opening<'a>),
    Binary(Operator, Expr<'a>, Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Let(&'a Binder<'a>, Expr<'a>, Expr<'a>),
    Ascribe(Expr<'a>, Type<'a>),
}

pub fn spelling(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// `x : A`, or `X <: A`.
#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: Name<'a>,
    pub annotation: Option<Type<'a>>,
}

/// The self variable of a field is `_`.
#[derive(Clone, Copy)]
pub struct Method<'a> {
    pub label: Name<'a>,
    pub this: Binder<'a>,
    pub body: Expr<'a>,
}

/// `pack hidden = witness in … : interface`
pub struct Packing<'a> {
    pub hidden: Binder<'a>,
    pub witness: Type<'a>,
    pub interface: Type<'a>,
}

/// `open package as hidden, content in body : result`
pub struct Opening<'a> {
    pub package: Expr<'a>,
    pub hidden: Binder<'a>,
    pub content: Binder<'a>,
    pub body: Expr<'a>,
    pub result: Option<Type<'a>>,
}

pub enum Item<'a> {
    Define(Binder<'a>, Expr<'a>),
    Alias(Name<'a>, Type<'a>),
    Assume(Name<'a>, Type<'a>),
    AssumeType(Binder<'a>),
    Assert(Expr<'a>, Type<'a>),
    AssertSubtype(Type<'a>, Type<'a>),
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
}
