//! From tokens to items and expressions.

use std::cell::RefCell;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::{Argument, Binder, Call, Expr, Item, Kind, Role, SelfUse};
use crate::shared::{Name, Parser, Result, Scalar, Scope, Token};

/// Notes the uses of self variables on the way, for the inference of result types.
#[derive(Default)]
pub(super) struct Grammar<'s> {
    /// For the self variable of each object being read, its position in `uses`.
    pub selves: RefCell<Scope<'s, usize>>,
    pub uses: RefCell<Vec<Vec<SelfUse<'s>>>>,
    /// The offsets of each name that is used inside an object, until one with that label claims them.
    pub bare: RefCell<HashMap<&'s str, SmallVec<[u32; 4]>>>,
}

pub fn item<'s>(parser: &mut Parser<'s>) -> Result<Item<'s>> {
    let grammar = Grammar::default();
    let item = match parser.peek() {
        _ if parser.eat(Token::Def) || parser.eat(Token::Val) => {
            let (binder, parameters) = grammar.signature(parser)?;
            match binder.annotation {
                Some(of_type) if parser.wants_signature() => Item::Assume(binder, of_type),
                None if parser.wants_signature() => return Err(parser.unexpected("`:`")),
                _ => Item::Define(binder, grammar.defined_value(parser, &parameters)?),
            }
        }
        _ if parser.eat(Token::Type) => {
            let (name, of_type) = grammar.abbreviation(parser)?;
            Item::Abbreviate(name, of_type)
        }
        _ if parser.eat(Token::Assume) => {
            let is_value = parser.peek_at(1) == Token::Colon;
            let binder = if is_value {
                grammar.binder(parser)?
            } else {
                grammar.type_parameter(parser)?
            };
            Item::Assume(
                binder,
                binder.annotation.ok_or_else(|| parser.unexpected("`:`"))?,
            )
        }
        _ if parser.eat(Token::Assert) => grammar.assertion(parser)?,
        _ => Item::Expression(grammar.expression(parser)?),
    };
    parser.end_item().map(|()| item)
}

fn starts_operand(parser: &Parser) -> bool {
    use Token::*;
    matches!(parser.peek(), Name | Integer | True | False | OpenParen)
}

impl<'s> Grammar<'s> {
    pub fn note_use(&self, variable: &str, usage: SelfUse<'s>) {
        if let Some(&object) = self.selves.borrow().get(variable) {
            self.uses.borrow_mut()[object].push(usage);
        }
    }

    pub fn note_bare(&self, name: Name<'s>) {
        if !self.uses.borrow().is_empty() {
            let mut bare = self.bare.borrow_mut();
            bare.entry(name.text).or_default().push(name.span.start);
        }
    }

    /// `S <: T` or `e : T`. If it is neither, the reading that came further has the better error.
    fn assertion(&self, parser: &mut Parser<'s>) -> Result<Item<'s>> {
        let mut as_type = *parser;
        let error = match self.of_type(&mut as_type) {
            Ok(left) if as_type.eat(Token::Subtype) => {
                *parser = as_type;
                return Ok(Item::AssertSubtype(left, self.of_type(parser)?));
            }
            Ok(_) => as_type.unexpected("`<:`"),
            Err(error) => error,
        };
        match self
            .expression(parser)
            .and_then(|expr| parser.expect(Token::Colon).map(|_| expr))
        {
            Ok(expr) => Ok(Item::AssertType(expr, self.of_type(parser)?)),
            Err(_) if as_type.span().start > parser.span().start => Err(error),
            Err(error) => Err(error),
        }
    }

    /// `x` or `x : T`.
    pub fn binder(&self, parser: &mut Parser<'s>) -> Result<Binder<'s>> {
        let name = parser.name()?;
        Ok(Binder {
            name,
            annotation: self.annotation(parser)?,
            role: Role::Value,
        })
    }

    /// `x : T`, or `f(x: S): T` for a function, with its parameters.
    pub fn signature(&self, parser: &mut Parser<'s>) -> Result<(Binder<'s>, Vec<Binder<'s>>)> {
        let (name, parameters) = (parser.name()?, self.parameters(parser)?);
        let annotation = self
            .annotation(parser)?
            .map(|result| Self::arrows(parser, &parameters, result));
        Ok((
            Binder {
                name,
                annotation,
                role: Role::Value,
            },
            parameters,
        ))
    }

    /// From the `=` on, as a function of the parameters.
    pub fn defined_value(
        &self,
        parser: &mut Parser<'s>,
        parameters: &[Binder<'s>],
    ) -> Result<Expr<'s>> {
        let body = self.after(parser, Token::Equals)?;
        Ok(Self::lambdas(parser, parameters, body))
    }

    pub fn lambdas(parser: &Parser<'s>, parameters: &[Binder<'s>], body: Expr<'s>) -> Expr<'s> {
        parameters.iter().rfold(body, |body, &binder| {
            parser.node(binder.name.span, Kind::Lambda(parser.keep(binder), body))
        })
    }

    pub fn expression(&self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        parser.nested(|parser| {
            let expr = parser.operators(parser.trees, |parser| self.operand(parser))?;
            let source = &parser.session.source;
            if starts_operand(parser)
                && source.line(expr.span.end) == source.line(parser.span().start)
            {
                return Err(parser
                    .unexpected("an operator or `;`")
                    .help("a function is applied as `f(x)`"));
            }
            Ok(expr)
        })
    }

    fn after(&self, parser: &mut Parser<'s>, token: Token) -> Result<Expr<'s>> {
        parser.expect(token)?;
        self.expression(parser)
    }

    /// Calls on an atom, or a form that extends as far to the right as it can.
    fn operand(&self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let (start, arena) = (parser.span(), parser.trees);
        let kind = match parser.peek() {
            _ if parser.eat(Token::Lambda) => {
                let binder = self.binder(parser)?;
                Kind::Lambda(arena.alloc(binder), self.after(parser, Token::Dot)?)
            }
            _ if parser.eat(Token::Let) => {
                let (binder, parameters) = self.signature(parser)?;
                let value = self.defined_value(parser, &parameters)?;
                Kind::Let(arena.alloc(binder), value, self.after(parser, Token::In)?)
            }
            Token::If => {
                let condition = self.after(parser, Token::If)?;
                Kind::If(
                    condition,
                    self.after(parser, Token::Then)?,
                    self.after(parser, Token::Else)?,
                )
            }
            _ => match self.arrow_parameters(parser) {
                Some(parameters) => {
                    let body = self.expression(parser)?;
                    Self::lambdas(parser, &parameters, body).kind
                }
                None => return self.calls(parser, false),
            },
        };
        Ok(parser.node(start, kind))
    }

    /// An atom and the calls on it. In an operand of `mul a b`, a space ends them.
    fn calls(&self, parser: &mut Parser<'s>, ends_at_space: bool) -> Result<Expr<'s>> {
        let (start, takes_operands) = (parser.span(), parser.at_word("mul") && !ends_at_space);
        let (receiver, mut calls) = (self.atom(parser)?, Vec::new());
        let at_arguments = |parser: &Parser| {
            (parser.at(Token::OpenParen) || parser.at(Token::OpenBracket))
                && (parser.is_adjacent() || !ends_at_space && !takes_operands)
        };
        loop {
            let mut label = None;
            if parser.at_selection() {
                parser.advance();
                label = Some(parser.name()?);
            }
            let opening = parser.span();
            let arguments = match label {
                _ if at_arguments(parser) => self.arguments(parser)?,
                Some(_) => vec![Argument::None],
                None if takes_operands && starts_operand(parser) => {
                    vec![Argument::Value(self.calls(parser, true)?)]
                }
                None => break,
            };
            for argument in arguments {
                let label = label.take();
                calls.push(Call {
                    label: label.map(|label| label.text),
                    place: label.map_or(parser.since(opening), |label| label.span),
                    argument,
                    span: parser.since(start),
                });
            }
        }
        if let Kind::Name(variable) = receiver.kind {
            let usage = match calls.first().map(|call| call.label) {
                None => SelfUse::Whole,
                Some(None) => SelfUse::Application,
                Some(Some(label)) => SelfUse::Selection(label),
            };
            self.note_use(variable, usage);
            self.note_bare(Name {
                text: variable,
                span: receiver.span,
            });
        }
        if calls.is_empty() {
            return Ok(receiver);
        }
        Ok(parser.node(
            start,
            Kind::Calls(receiver, parser.trees.alloc_slice_copy(&calls)),
        ))
    }

    /// `()`, `(a, b)` or `[S, T]`.
    fn arguments(&self, parser: &mut Parser<'s>) -> Result<Vec<Argument<'s>>> {
        let (are_types, opening) = (parser.at(Token::OpenBracket), parser.advance());
        if are_types && parser.at(Token::CloseBracket) {
            return Err(parser.unexpected("a type"));
        }
        let arguments = if are_types {
            parser.list(opening, Token::CloseBracket, |parser| {
                self.of_type(parser).map(Argument::Type)
            })?
        } else {
            parser.list(opening, Token::CloseParen, |parser| {
                self.ascribed(parser).map(Argument::Value)
            })?
        };
        Ok(if arguments.is_empty() {
            vec![Argument::None]
        } else {
            arguments
        })
    }

    /// `e` or `e : T`, between parentheses.
    fn ascribed(&self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let (inner, of_type) = (self.expression(parser)?, self.annotation(parser)?);
        Ok(of_type.map_or(inner, |of_type| {
            parser.node(inner.span, Kind::Ascribe(inner, of_type))
        }))
    }

    fn atom(&self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let start = parser.span();
        let kind = match parser.peek() {
            Token::Name => Kind::Name(parser.name()?.text),
            Token::Integer => Kind::Literal(Scalar::Int(parser.integer()?)),
            Token::Minus if parser.at_negative_integer() => {
                Kind::Literal(Scalar::Int(parser.integer()?))
            }
            _ if parser.eat(Token::True) => Kind::Literal(Scalar::Bool(true)),
            _ if parser.eat(Token::False) => Kind::Literal(Scalar::Bool(false)),
            _ if parser.eat(Token::New) => self.creation(parser)?,
            _ if parser.eat(Token::OpenParen) => {
                let inner = self.ascribed(parser)?;
                parser.close(Token::CloseParen, start)?;
                inner.kind
            }
            Token::OpenBrace => self.block(parser)?.kind,
            _ => return Err(parser.unexpected("an expression")),
        };
        Ok(parser.node(start, kind))
    }
}
