//! The surface syntax.

mod compounds;
mod expressions;
mod items;

use std::ops::{Deref, DerefMut};

pub use self::items::item;
use super::variant::Variant;
use crate::shared::{Name, Node, Operator, Parser, Result, Span, Token};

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
    Assert(Expr<'a>, Expr<'a>),
    /// The lower and the upper term, and perhaps their type.
    AssertBelow(Expr<'a>, Expr<'a>, Option<Expr<'a>>),
    Data(Data<'a>),
    Expression(Expr<'a>),
}

/// A parser for one calculus.
struct Reader<'s> {
    parser: Parser<'s>,
    variant: Variant,
}

impl<'s> Deref for Reader<'s> {
    type Target = Parser<'s>;

    fn deref(&self) -> &Parser<'s> {
        &self.parser
    }
}

impl<'s> DerefMut for Reader<'s> {
    fn deref_mut(&mut self) -> &mut Parser<'s> {
        &mut self.parser
    }
}

impl<'s> Reader<'s> {
    fn after(&mut self, token: Token) -> Result<Expr<'s>> {
        self.expect(token)?;
        self.expression()
    }

    fn if_after(&mut self, token: Token) -> Result<Option<Expr<'s>>> {
        self.eat(token).then(|| self.expression()).transpose()
    }

    #[inline]
    fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let session = self.session;
        session
            .nested(|| level(self))
            .map_err(|error| error.or_at(self.span()))
    }

    /// Runs `read` for a method of the shared parser that passes itself on.
    #[inline]
    fn within<T>(
        parser: &mut Parser<'s>,
        variant: Variant,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut reader = Self {
            parser: *parser,
            variant,
        };
        let result = read(&mut reader);
        *parser = reader.parser;
        result
    }

    /// Elements with commas between them, up to the brace that closes the one at `opening`.
    fn in_braces<T>(
        &mut self,
        opening: Span,
        element: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let variant = self.variant;
        self.list(opening, Token::CloseBrace, |parser| {
            Self::within(parser, variant, &element)
        })
    }

    fn field(&mut self, sign: Token) -> Result<Field<'s>> {
        Ok((self.name()?, self.after(sign)?))
    }
}
