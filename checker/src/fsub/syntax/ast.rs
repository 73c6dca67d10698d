//! The surface syntax.

use crate::shared::{Name, Node, Operator, OperatorForms, Scalar};

pub type Type<'a> = &'a Node<TypeKind<'a>>;
pub type Expr<'a> = &'a Node<Kind<'a>>;

#[derive(Clone, Copy)]
pub enum TypeKind<'a> {
    Name(&'a str),
    Top,
    Bot,
    /// Only a dependent one names its parameter.
    Function(Option<Name<'a>>, Type<'a>, Type<'a>),
    All(&'a TypeBinder<'a>, Type<'a>),
    Exists(&'a TypeBinder<'a>, Type<'a>),
    Record(&'a [(Name<'a>, Type<'a>)]),
    Ref(Type<'a>),
    /// `{Type}`, `{Type <: U}` or `{Type : S..U}`.
    Bounded(Bounds<'a>),
    /// `{Type = T}`.
    Exact(Type<'a>),
    Select(Name<'a>),
}

#[derive(Clone, Copy, Default)]
pub struct Bounds<'a> {
    pub lower: Option<Type<'a>>,
    pub upper: Option<Type<'a>>,
}

#[derive(Clone, Copy)]
pub struct TypeBinder<'a> {
    pub name: Name<'a>,
    pub bounds: Bounds<'a>,
}

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub name: Name<'a>,
    pub annotation: Option<Type<'a>>,
}

#[derive(Clone, Copy)]
pub enum Literal<'a> {
    Scalar(Scalar),
    Unit,
    String(&'a str),
    Float(f64),
}

/// `{X, x} = package`.
#[derive(Clone, Copy)]
pub struct Unpacking<'a> {
    pub type_name: Name<'a>,
    pub name: Name<'a>,
    pub package: Expr<'a>,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Name(&'a str),
    Literal(Literal<'a>),
    Lambda(&'a Binder<'a>, Expr<'a>),
    Apply(Expr<'a>, Expr<'a>),
    TypeLambda(&'a TypeBinder<'a>, Expr<'a>),
    TypeApply(Expr<'a>, Type<'a>),
    TypeValue(Type<'a>),
    Ascribe(Expr<'a>, Type<'a>),
    Let(&'a Binder<'a>, Expr<'a>, Expr<'a>),
    Sequence(Expr<'a>, Expr<'a>),
    Fix(Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Binary(Operator, Expr<'a>, Expr<'a>),
    Pred(Expr<'a>),
    TimesFloat(Expr<'a>, Expr<'a>),
    Record(&'a [(Name<'a>, Expr<'a>)]),
    Project(Expr<'a>, Name<'a>),
    Pack {
        witness: Type<'a>,
        content: Expr<'a>,
        of_type: Type<'a>,
    },
    Unpack(&'a Unpacking<'a>, Expr<'a>),
    Ref(Expr<'a>),
    Deref(Expr<'a>),
    Assign(Expr<'a>, Expr<'a>),
    Raise,
    Try(Expr<'a>, Expr<'a>),
}

pub enum Item<'a> {
    Define(Binder<'a>, Expr<'a>),
    Abbreviate(Name<'a>, Type<'a>),
    Assume(Name<'a>, Type<'a>),
    AssumeType(TypeBinder<'a>),
    Unpack(Unpacking<'a>),
    Assert(Expr<'a>, Type<'a>),
    AssertSubtype(Type<'a>, Type<'a>),
    Expression(Expr<'a>),
}

impl<'a> OperatorForms<'a> for Kind<'a> {
    fn scalar(value: Scalar) -> Self {
        Self::Literal(Literal::Scalar(value))
    }

    fn binary(operator: Operator, left: Expr<'a>, right: Expr<'a>) -> Self {
        Self::Binary(operator, left, right)
    }

    fn conditional(condition: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Self {
        Self::If(condition, yes, no)
    }

    fn is_immediate(&self) -> bool {
        matches!(self, Self::Name(_) | Self::Literal(_))
    }
}
