//! Terms.

use super::ast::{Binder, Expr, Kind, Literal, Unpacking};
use super::literals::{decimal, decimal_after_dot, unescape};
use super::{Grammar, TypePassing, is_capitalised};
use crate::shared::{Node, Operator, Parser, Result, Scalar, Span, Token};

fn starts_argument(parser: &Parser) -> bool {
    use Token::*;
    matches!(
        parser.peek(),
        Name | Integer
            | Float
            | String
            | True
            | False
            | Unit
            | Raise
            | Inert
            | OpenParen
            | OpenBrace
            | Bang
            | Lambda
            | BigLambda
    )
}

impl<'s> Grammar {
    pub(super) fn expression_after(
        self,
        parser: &mut Parser<'s>,
        token: Token,
    ) -> Result<Expr<'s>> {
        parser.expect(token)?;
        self.expression(parser)
    }

    pub(super) fn expression(self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        parser.nested(|parser| {
            let left = parser.operators(parser.trees, |parser| self.application(parser))?;
            if !parser.eat(Token::Assign) {
                return Ok(left);
            }
            let kind = Kind::Assign(left, self.expression(parser)?);
            Ok(parser.node(left.span, kind))
        })
    }

    fn application(self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let mut function = self.operand(parser)?;
        loop {
            let opening = parser.span();
            let kind = if parser.eat(Token::OpenBracket) {
                let argument = self.of_type(parser)?;
                parser
                    .close(Token::CloseBracket, opening)
                    .map(|_| Kind::TypeApply(function, argument))?
            } else if starts_argument(parser) {
                Kind::Apply(function, self.operand(parser)?)
            } else {
                return Ok(function);
            };
            function = parser.node(function.span, kind);
        }
    }

    /// A path, a primitive with its arguments, or a form that extends as far to the right as it can.
    fn operand(self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        use Token::*;
        let (start, keyword) = (parser.span(), parser.peek());
        let argument = |parser: &mut Parser<'s>| parser.nested(|parser| self.operand(parser));
        let number = |value| {
            &*parser.trees.alloc(Node {
                span: start,
                kind: Kind::Literal(Literal::Scalar(Scalar::Int(value))),
            })
        };
        let kind = match keyword {
            Lambda | BigLambda => self.abstraction(parser)?,
            Let | Letrec => self.local_definition(parser)?,
            If => Kind::If(
                self.expression_after(parser, If)?,
                self.expression_after(parser, Then)?,
                self.expression_after(parser, Else)?,
            ),
            Try => Kind::Try(
                self.expression_after(parser, Try)?,
                self.expression_after(parser, Catch)?,
            ),
            _ if parser.eat(Fix) => Kind::Fix(argument(parser)?),
            _ if parser.eat(Ref) => Kind::Ref(argument(parser)?),
            _ if parser.eat(Bang) => Kind::Deref(argument(parser)?),
            _ if parser.eat(Succ) => Kind::Binary(Operator::Plus, argument(parser)?, number(1)),
            _ if parser.eat(IsZero) => Kind::Binary(Operator::Equals, argument(parser)?, number(0)),
            _ if parser.eat(Pred) => Kind::Pred(argument(parser)?),
            _ if parser.eat(TimesFloat) => Kind::TimesFloat(argument(parser)?, argument(parser)?),
            _ => return self.path(parser),
        };
        Ok(parser.node(start, kind))
    }

    /// As in Pierce's language, `lambda X. t` abstracts over a type.
    fn abstraction(self, parser: &mut Parser<'s>) -> Result<Kind<'s>> {
        let is_big = parser.at(Token::BigLambda);
        parser.advance();
        let binds_type = match parser.peek_at(1) {
            Token::Subtype | Token::Supertype => true,
            Token::Dot => {
                is_capitalised(parser.text()) && self.type_passing == TypePassing::ByAbstraction
            }
            _ => false,
        };
        Ok(if is_big || binds_type {
            Kind::TypeLambda(
                parser.trees.alloc(self.type_binder(parser)?),
                self.expression_after(parser, Token::Dot)?,
            )
        } else {
            Kind::Lambda(
                parser.trees.alloc(self.binder(parser)?),
                self.expression_after(parser, Token::Dot)?,
            )
        })
    }

    fn local_definition(self, parser: &mut Parser<'s>) -> Result<Kind<'s>> {
        let is_recursive = parser.at(Token::Letrec);
        parser.advance();
        if !is_recursive && parser.at(Token::OpenBrace) {
            return Ok(Kind::Unpack(
                parser.trees.alloc(self.unpacking(parser)?),
                self.expression_after(parser, Token::In)?,
            ));
        }
        let signature = self.signature(parser)?;
        let binder: &Binder = parser.trees.alloc(signature.binder);
        if is_recursive && binder.annotation.is_none() {
            return Err(parser
                .unexpected("`:`")
                .note("a recursive definition states its type"));
        }
        let mut value = self.defined_value(parser, &signature)?;
        if is_recursive {
            // Without its annotation, the function takes its type from that of the `let`.
            let function = Kind::Lambda(
                parser.trees.alloc(Binder {
                    annotation: None,
                    ..*binder
                }),
                value,
            );
            value = parser.node(value.span, Kind::Fix(parser.node(value.span, function)));
        }
        if parser.at(Token::Semicolon) {
            return Err(parser
                .unexpected("`in`")
                .help("a definition for the rest of the file is `def x = t;`"));
        }
        Ok(Kind::Let(
            binder,
            value,
            self.expression_after(parser, Token::In)?,
        ))
    }

    pub(super) fn unpacking(self, parser: &mut Parser<'s>) -> Result<Unpacking<'s>> {
        let (opening, type_name) = (parser.advance(), parser.name()?);
        let name = parser.expect(Token::Comma).and_then(|_| parser.name())?;
        parser.close(Token::CloseBrace, opening)?;
        Ok(Unpacking {
            type_name,
            name,
            package: self.expression_after(parser, Token::Equals)?,
        })
    }

    /// An atom with its projections and ascriptions.
    fn path(self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let mut path = self.atom(parser)?;
        loop {
            let kind = if parser.eat(Token::Dot) {
                Kind::Project(path, self.label(parser)?)
            } else if parser.eat(Token::As) {
                Kind::Ascribe(path, self.of_type(parser)?)
            } else {
                return Ok(path);
            };
            path = parser.node(path.span, kind);
        }
    }

    fn atom(self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        use Token::*;
        let (start, text) = (parser.span(), parser.text());
        let scalar = |scalar| Kind::Literal(Literal::Scalar(scalar));
        let kind = match parser.peek() {
            Integer if parser.peek_at(1) == Dot && parser.peek_at(2) == Integer => {
                decimal_after_dot(parser)?
            }
            Integer => scalar(Scalar::Int(parser.integer()?)),
            Minus if parser.at_negative_integer() => scalar(Scalar::Int(parser.integer()?)),
            _ if parser.eat(Name) => Kind::Name(text),
            _ if parser.eat(True) => scalar(Scalar::Bool(true)),
            _ if parser.eat(False) => scalar(Scalar::Bool(false)),
            _ if parser.eat(Unit) => Kind::Literal(Literal::Unit),
            _ if parser.eat(Float) => decimal(text, start)?,
            _ if parser.eat(String) => Kind::Literal(Literal::String(
                parser.trees.alloc_str(&unescape(text, start)?),
            )),
            _ if parser.eat(Raise) => Kind::Raise,
            _ if parser.eat(Inert) => {
                let opening = parser.expect(OpenBracket)?;
                let of_type = self.of_type(parser)?;
                parser.close(CloseBracket, opening)?;
                Kind::Ascribe(parser.node(start, Kind::Raise), of_type)
            }
            _ if parser.eat(OpenParen) => self.parenthesised(parser, start)?,
            _ if parser.eat(OpenBrace) => self.braced(parser, start)?,
            _ => return Err(parser.unexpected("an expression")),
        };
        Ok(parser.node(start, kind))
    }

    /// `(t)`, `(t; u)` or `(t : T)`.
    fn parenthesised(self, parser: &mut Parser<'s>, opening: Span) -> Result<Kind<'s>> {
        let (mut earlier, mut last) = (Vec::new(), self.expression(parser)?);
        while parser.eat(Token::Semicolon) {
            let next = self
                .expression(parser)
                .map_err(|error| error.related(opening, "still open"))?;
            earlier.push(std::mem::replace(&mut last, next));
        }
        let whole = earlier.into_iter().rfold(last, |rest, first| {
            parser.node(first.span, Kind::Sequence(first, rest))
        });
        let of_type = self.optional_type(parser, Token::Colon)?;
        parser.close(Token::CloseParen, opening)?;
        Ok(of_type.map_or(whole.kind, |of_type| Kind::Ascribe(whole, of_type)))
    }

    /// A record, a package or a type value.
    fn braced(self, parser: &mut Parser<'s>, opening: Span) -> Result<Kind<'s>> {
        if parser.eat(Token::Star) {
            let (witness, content) = (
                self.of_type(parser)?,
                self.expression_after(parser, Token::Comma)?,
            );
            parser.close(Token::CloseBrace, opening)?;
            let of_type = self.type_after(parser, Token::As)?;
            return Ok(Kind::Pack {
                witness,
                content,
                of_type,
            });
        }
        if self.at_type_member(parser) {
            parser.advance();
            let held = self.type_after(parser, Token::Equals)?;
            return parser
                .close(Token::CloseBrace, opening)
                .map(|_| Kind::TypeValue(held));
        }
        self.fields(parser, opening, Token::Equals, Self::expression)
            .map(Kind::Record)
    }
}
