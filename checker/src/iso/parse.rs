//! From tokens to the surface syntax.

use super::ast::{Binder, Branch, Constructor, Data, Expr, Item, Kind, Node};
use crate::shared::{Diagnostic, Name, Parser, Result, Span, Token};

pub fn item<'s>(parser: &mut Parser<'s>) -> Result<Item<'s>> {
    let item = match parser.peek() {
        Token::Def | Token::Defrec => {
            definition(parser).map(|(binder, value)| Item::Define(binder, value))?
        }
        Token::Data | Token::Rcrd => Item::Data(data(parser)?),
        _ if parser.eat(Token::Assume) => Item::Assume(parser.name()?, after(parser, Token::Colon)?),
        _ if parser.eat(Token::Assert) => Item::Assert(expression(parser)?, after(parser, Token::Colon)?),
        _ => Item::Expression(expression(parser)?),
    };
    parser.end_item().map(|()| item)
}

fn node<'s>(parser: &Parser<'s>, start: Span, kind: Kind<'s>) -> Expr<'s> {
    parser.session.arena.alloc(Node { span: parser.since(start), kind })
}

fn keep<'s>(parser: &Parser<'s>, binder: Binder<'s>) -> &'s Binder<'s> {
    parser.session.arena.alloc(binder)
}

fn unnamed<'s>(span: Span) -> Name<'s> {
    Name { text: "_", span }
}

fn after<'s>(parser: &mut Parser<'s>, token: Token) -> Result<Expr<'s>> {
    parser.expect(token)?;
    expression(parser)
}

/// `x` or `x : A`.
fn binder<'s>(parser: &mut Parser<'s>) -> Result<Binder<'s>> {
    let name = parser.name()?;
    Ok(Binder { name, annotation: parser.eat(Token::Colon).then(|| expression(parser)).transpose()? })
}

/// Any number of `x` and `(x : A)`.
fn binders<'s>(parser: &mut Parser<'s>) -> Result<Vec<Binder<'s>>> {
    let mut binders = Vec::new();
    loop {
        binders.push(match parser.peek() {
            Token::Name => Binder { name: parser.name()?, annotation: None },
            Token::OpenParen => parenthesised_binder(parser)?,
            _ => return Ok(binders),
        });
    }
}

fn parenthesised_binder<'s>(parser: &mut Parser<'s>) -> Result<Binder<'s>> {
    let opening = parser.advance();
    let binder = binder(parser)?;
    parser.close(Token::CloseParen, opening).map(|_| binder)
}

/// From `def`, `defrec`, `let` or `letrec` to the end of the value.
fn definition<'s>(parser: &mut Parser<'s>) -> Result<(Binder<'s>, Expr<'s>)> {
    let is_recursive = matches!(parser.peek(), Token::Defrec | Token::Letrec);
    parser.advance();
    let binder = binder(parser)?;
    if is_recursive && binder.annotation.is_none() {
        return Err(parser.unexpected("`:`").note("a recursive definition states its type"));
    }
    let value = after(parser, Token::Equals)?;
    if !is_recursive {
        return Ok((binder, value));
    }
    Ok((
        Binder { annotation: None, ..binder },
        node(parser, value.span, Kind::Mu(keep(parser, binder), value)),
    ))
}

fn data<'s>(parser: &mut Parser<'s>) -> Result<Data<'s>> {
    parser.advance();
    let (name, parameters) = (parser.name()?, binders(parser)?);
    let mut constructors = Vec::new();
    if parser.eat(Token::Equals) {
        parser.eat(Token::Bar);
        constructors.push(constructor(parser)?);
        while parser.eat(Token::Bar) {
            constructors.push(constructor(parser)?);
        }
    }
    Ok(Data { name, parameters, constructors })
}

fn constructor<'s>(parser: &mut Parser<'s>) -> Result<Constructor<'s>> {
    let field = |parser: &mut Parser<'s>| Ok((parser.name()?, after(parser, Token::Colon)?));
    let (name, opening) = (parser.name()?, parser.span());
    if parser.eat(Token::OpenBrace) {
        return Ok(Constructor {
            name,
            fields: parser.list(opening, Token::CloseBrace, field)?,
            is_record: true,
        });
    }
    let mut fields = Vec::new();
    while starts_atom(parser) {
        let of_type = atom(parser)?;
        fields.push(as_binding(of_type).unwrap_or((unnamed(of_type.span), of_type)));
    }
    Ok(Constructor { name, fields, is_record: false })
}

/// `(x : A)` is read as an ascription, until what surrounds it shows that it binds `x`.
fn as_binding(expr: Expr<'_>) -> Option<(Name<'_>, Expr<'_>)> {
    match expr.kind {
        Kind::Ascribe(&Node { kind: Kind::Name(text), span }, of_type) => {
            Some((Name { text, span }, of_type))
        }
        _ => None,
    }
}

fn expression<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    parser.nested(|parser| {
        let start = parser.span();
        let left = parser.operators(application, |parser, operator, left, right| {
            node(parser, left.span, Kind::Binary(operator, left, right))
        })?;
        if !parser.eat(Token::Arrow) {
            return Ok(left);
        }
        let (name, domain) = as_binding(left).unwrap_or((unnamed(left.span), left));
        let codomain = expression(parser)?;
        Ok(node(parser, start, Kind::Pi(keep(parser, Binder { name, annotation: Some(domain) }), codomain)))
    })
}

fn starts_atom(parser: &Parser) -> bool {
    use Token::*;
    matches!(parser.peek(), Name | Integer | True | False | Star | Box | OpenParen)
}

fn application<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let start = parser.span();
    let mut function = operand(parser)?;
    while starts_atom(parser) || parser.at(Token::Lambda) {
        let argument = operand(parser)?;
        function = node(parser, start, Kind::Apply(function, argument));
    }
    Ok(function)
}

/// An atom, a cast, or a form that extends as far to the right as it can.
fn operand<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    match parser.peek() {
        Token::Lambda => abstraction(parser, Kind::Lambda),
        Token::Pi | Token::All => abstraction(parser, Kind::Pi),
        Token::Mu => abstraction(parser, Kind::Mu),
        Token::If => conditional(parser),
        Token::Let | Token::Letrec => local_definition(parser),
        Token::Case => case(parser),
        Token::CastUp | Token::CastDown => cast(parser),
        // `fold` stays free as a name, since no application has a bracket in it.
        Token::Name if parser.at_word("fold") && parser.peek_at(2) == Token::OpenBracket => cast(parser),
        _ => atom(parser),
    }
}

fn abstraction<'s>(
    parser: &mut Parser<'s>,
    kind: fn(&'s Binder<'s>, Expr<'s>) -> Kind<'s>,
) -> Result<Expr<'s>> {
    let start = parser.advance();
    let mut binders = binders(parser)?;
    match &mut binders[..] {
        [] => return Err(parser.name().err().unwrap_or_else(|| parser.unexpected("a name"))),
        [Binder { annotation: annotation @ None, .. }] if parser.eat(Token::Colon) => {
            *annotation = Some(expression(parser)?)
        }
        _ => {}
    }
    let body = after(parser, Token::Dot)?;
    Ok(binders.into_iter().rfold(body, |body, binder| node(parser, start, kind(keep(parser, binder), body))))
}

fn conditional<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let start = parser.span();
    let kind = Kind::If(after(parser, Token::If)?, after(parser, Token::Then)?, after(parser, Token::Else)?);
    Ok(node(parser, start, kind))
}

fn local_definition<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let start = parser.span();
    let (binder, value) = definition(parser)?;
    if parser.at(Token::Semicolon) {
        return Err(parser
            .unexpected("`in`")
            .help("a definition for the rest of the file starts with `def`"));
    }
    let body = after(parser, Token::In)?;
    Ok(node(parser, start, Kind::Let(keep(parser, binder), value, body)))
}

fn case<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let start = parser.span();
    let scrutinee = after(parser, Token::Case)?;
    parser.expect(Token::Of)?;
    parser.eat(Token::Bar);
    let (arena, mut branches) = (&parser.session.arena, Vec::new());
    while branches.is_empty() || parser.eat(Token::Bar) {
        let (constructor, fields) = (parser.name()?, &*arena.alloc_slice_copy(&binders(parser)?));
        branches.push(Branch { constructor, fields, body: after(parser, Token::FatArrow)? });
    }
    Ok(node(parser, start, Kind::Case(scrutinee, arena.alloc_slice_copy(&branches))))
}

fn cast<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let keyword = parser.peek();
    let start = parser.advance();
    let count = if keyword == Token::Name { parser.integer()? } else { parser.exponent()?.unwrap_or(1) };
    if count < 0 {
        return Err(Diagnostic::syntax(parser.since(start), "a number of casts cannot be negative"));
    }
    let kind = if keyword == Token::CastDown {
        if parser.at(Token::OpenBracket) {
            return Err(parser
                .unexpected("an expression")
                .note("`castdn` carries its target only in fun-full"));
        }
        Kind::CastDown { count, operand: parser.nested(operand)? }
    } else {
        let opening =
            parser.expect(Token::OpenBracket).map_err(|error| error.help("write `castup [A] e`"))?;
        let target = expression(parser)?;
        parser.close(Token::CloseBracket, opening)?;
        Kind::CastUp { count, target, operand: parser.nested(operand)? }
    };
    Ok(node(parser, start, kind))
}

fn atom<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let start = parser.span();
    let kind = match parser.peek() {
        Token::Name => Kind::Name(parser.name()?.text),
        Token::Integer => Kind::Integer(parser.integer()?),
        Token::Minus if parser.at_negative_integer() => Kind::Integer(parser.integer()?),
        _ if parser.eat(Token::Star) => Kind::Star,
        _ if parser.eat(Token::Box) => Kind::Name("Box"),
        _ if parser.eat(Token::True) => Kind::Boolean(true),
        _ if parser.eat(Token::False) => Kind::Boolean(false),
        _ if parser.eat(Token::OpenParen) => {
            let inner = expression(parser)?;
            let of_type = parser.eat(Token::Colon).then(|| expression(parser)).transpose()?;
            parser.close(Token::CloseParen, start)?;
            of_type.map_or(inner.kind, |of_type| Kind::Ascribe(inner, of_type))
        }
        _ => return Err(parser.unexpected("an expression")),
    };
    Ok(node(parser, start, kind))
}
