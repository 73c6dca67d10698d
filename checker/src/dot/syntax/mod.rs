//! The surface syntax. Currying and type parameters are gone by the end of parsing.

mod blocks;
mod members;
mod parse;
mod types;

pub use parse::item;

use crate::shared::{Diagnostic, Name, Node, Operator, OperatorForms, Result, Scalar, Span};

pub enum Item<'s> {
    Define(Binder<'s>, Expr<'s>),
    Abbreviate(Name<'s>, Type<'s>),
    Assume(Binder<'s>, Type<'s>),
    AssertType(Expr<'s>, Type<'s>),
    AssertSubtype(Type<'s>, Type<'s>),
    Expression(Expr<'s>),
}

pub type Type<'s> = &'s Node<TypeKind<'s>>;
pub type Expr<'s> = &'s Node<Kind<'s>>;

#[derive(Clone, Copy)]
pub struct Binder<'s> {
    pub name: Name<'s>,
    pub annotation: Option<Type<'s>>,
    pub role: Role,
}

/// What a variable stands for in the source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// `T` in `def m[T]`: as a type, the name means `T.A`.
    TypeParameter,
    /// The parameter that `val l` ignores.
    Field,
    /// The parameter that `def m()` ignores.
    NoParameter,
}

#[derive(Clone, Copy)]
pub struct Bounds<'s> {
    pub lower: Option<Type<'s>>,
    pub upper: Option<Type<'s>>,
}

#[derive(Clone, Copy)]
pub enum TypeKind<'s> {
    Top,
    Bot,
    Name(&'s str),
    /// `X[S, T]`
    Instance(&'s (Name<'s>, &'s [Type<'s>])),
    Generic(&'s Generic<'s>),
    Select(Name<'s>, Name<'s>),
    And(Type<'s>, Type<'s>),
    Or(Type<'s>, Type<'s>),
    Arrow(&'s Binder<'s>, Type<'s>),
    /// Declarations, in the order of their labels.
    Record(&'s [Member<'s>]),
    /// `T { z => U }` is `{ z => T & U }`, but `T` cannot name `z`.
    Recursive(Option<Type<'s>>, Name<'s>, Type<'s>),
    /// The type of a type parameter, whose bounds may mention it.
    Parameter(&'s (Name<'s>, Bounds<'s>)),
}

/// What `type X[A, B] = T` gives the name `X`.
pub struct Generic<'s> {
    pub name: Name<'s>,
    pub parameters: &'s [Name<'s>],
    pub body: Type<'s>,
}

/// A declaration, or a definition.
#[derive(Clone, Copy)]
pub struct Member<'s> {
    pub label: Name<'s>,
    pub span: Span,
    pub kind: MemberKind<'s>,
}

#[derive(Clone, Copy)]
pub enum MemberKind<'s> {
    Alias(Type<'s>),
    Bounded(Bounds<'s>),
    Method(Method<'s>),
}

#[derive(Clone, Copy)]
pub struct Method<'s> {
    pub parameter: Binder<'s>,
    pub result: Option<Type<'s>>,
    /// A declaration has none.
    pub body: Option<Expr<'s>>,
    /// Each use that it may make of its object's self variable.
    pub uses_of_self: &'s [SelfUse<'s>],
    /// The same for the names in it that are also labels of its object.
    pub members_named: &'s [SelfUse<'s>],
}

#[derive(Clone, Copy)]
pub enum SelfUse<'s> {
    /// `z`
    Whole,
    /// `z(u)`
    Application,
    /// `z.l`
    Selection(&'s str),
}

#[derive(Clone, Copy)]
pub struct Object<'s> {
    pub self_name: Name<'s>,
    pub may_use_self: bool,
    /// Whether a name in it is also one of its labels.
    pub may_name_members: bool,
    /// In the order of their labels.
    pub members: &'s [Member<'s>],
}

#[derive(Clone, Copy)]
pub enum Kind<'s> {
    Name(&'s str),
    Literal(Scalar),
    Binary(Operator, Expr<'s>, Expr<'s>),
    If(Expr<'s>, Expr<'s>, Expr<'s>),
    Let(&'s Binder<'s>, Expr<'s>, Expr<'s>),
    /// `type X = T` in a block, and the rest of the block.
    Abbreviate(&'s (Name<'s>, Type<'s>), Expr<'s>),
    Lambda(&'s Binder<'s>, Expr<'s>),
    Ascribe(Expr<'s>, Type<'s>),
    New(&'s Object<'s>),
    /// A receiver, and the calls made in turn on it and on each result.
    Calls(Expr<'s>, &'s [Call<'s>]),
}

#[derive(Clone, Copy)]
pub struct Call<'s> {
    /// `t(u)` names none, and applies a function.
    pub label: Option<&'s str>,
    /// The label, or else the argument.
    pub place: Span,
    pub argument: Argument<'s>,
    /// From the start of the first receiver to the end of this call.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Argument<'s> {
    /// `t.l` and `t.m()` pass an empty object.
    None,
    Type(Type<'s>),
    Value(Expr<'s>),
}

impl<'s> Kind<'s> {
    pub fn as_calls(&self) -> Option<(Expr<'s>, &'s [Call<'s>])> {
        match *self {
            Self::Calls(receiver, calls) => Some((receiver, calls)),
            _ => None,
        }
    }
}

impl<'s> Member<'s> {
    pub fn as_method(&self) -> Option<&Method<'s>> {
        if let MemberKind::Method(method) = &self.kind {
            Some(method)
        } else {
            None
        }
    }

    pub fn method(&self) -> Result<&Method<'s>> {
        self.as_method()
            .ok_or_else(|| Diagnostic::internal("a type member is taken for a method"))
    }
}

impl<'s> Method<'s> {
    pub fn body(&self) -> Result<Expr<'s>> {
        self.body
            .ok_or_else(|| Diagnostic::internal("a definition has no body"))
    }
}

/// The member with this label, among members in the order of their labels.
pub fn position_of(members: &[Member], label: &str) -> Option<usize> {
    members
        .binary_search_by_key(&label, |member| member.label.text)
        .ok()
}

impl<'s> OperatorForms<'s> for Kind<'s> {
    fn scalar(value: Scalar) -> Self {
        Self::Literal(value)
    }

    fn binary(operator: Operator, left: Expr<'s>, right: Expr<'s>) -> Self {
        Self::Binary(operator, left, right)
    }

    fn conditional(condition: Expr<'s>, yes: Expr<'s>, no: Expr<'s>) -> Self {
        Self::If(condition, yes, no)
    }

    fn is_immediate(&self) -> bool {
        matches!(self, Self::Name(_) | Self::Literal(_))
    }
}
