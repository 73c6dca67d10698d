//! From tokens to terms.

use super::ast::{Binder, Expr, Kind, Method, Opening, Packing, Type};
use super::definitions::Signature;
use super::types::{any_type, atomic_type, binder, label, labelled, type_after};
use crate::shared::{Diagnostic, Name, Parser, Result, Span, Token};

/// What the surroundings of a term would make of a `: A` after it. An `open` at its end may want it too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colon {
    Unclaimed,
    /// In parentheses, where it would be an ascription.
    Optional,
    /// In `assert` and `pack`.
    Required,
}

pub fn term_after<'s>(parser: &mut Parser<'s>, token: Token, colon: Colon) -> Result<Expr<'s>> {
    parser.expect(token)?;
    term(parser, colon)
}

pub fn term<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Expr<'s>> {
    parser.nested(|parser| {
        let left = parser.operators(&parser.session.arena, |parser| application(parser, colon))?;
        if !parser.at(Token::Assign) {
            return Ok(left);
        }
        let Kind::Invoke(object, label) = left.kind else {
            return Err(
                Diagnostic::syntax(left.span, "only a method can be updated")
                    .help("an update is written `a.l := b`"),
            );
        };
        parser.advance();
        let method = method(parser, label, colon)?;
        Ok(parser.node(left.span, Kind::Update(object, parser.keep(method))))
    })
}

/// `sigma(x : A) b`, `sigma(x) b`, or the body of a field.
fn method<'s>(parser: &mut Parser<'s>, label: Name<'s>, colon: Colon) -> Result<Method<'s>> {
    let mut this = unnamed(label.span);
    if parser.eat(Token::SelfBinder) {
        let opening = parser.expect(Token::OpenParen)?;
        this = binder(parser, Token::Colon)?;
        parser.close(Token::CloseParen, opening)?;
    }
    Ok(Method {
        label,
        this,
        body: term(parser, colon)?,
    })
}

fn unnamed<'s>(span: Span) -> Binder<'s> {
    Binder {
        name: Name { text: "_", span },
        annotation: None,
    }
}

fn application<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Expr<'s>> {
    use Token::*;
    let mut function = argument(parser, colon)?;
    loop {
        let kind = match parser.peek() {
            Name | Integer | True | False | OpenParen | OpenBracket | Lambda | BigLambda => {
                Kind::Apply(function, argument(parser, colon)?)
            }
            _ if parser.eat(At) => Kind::TypeApply(function, atomic_type(parser)?),
            _ => return Ok(function),
        };
        function = parser.node(function.span, kind);
    }
}

/// A selection, a cast of one, or a form that extends to the right.
fn argument<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Expr<'s>> {
    let start = parser.span();
    let kind = match parser.peek() {
        _ if parser.eat(Token::Lambda) => lambda(parser, colon)?,
        _ if parser.eat(Token::BigLambda) => type_lambda(parser, colon)?,
        _ if parser.eat(Token::Fold) => cast(parser, colon, Kind::Fold)?,
        _ if parser.eat(Token::Unfold) => cast(parser, colon, Kind::Unfold)?,
        _ if parser.eat(Token::Pack) => pack(parser, colon)?,
        _ if parser.eat(Token::Open) => open(parser, colon)?,
        _ if parser.eat(Token::If) => conditional(parser, colon)?,
        _ if parser.eat(Token::Let) => local(parser, colon)?,
        _ => return selection(parser),
    };
    Ok(parser.node(start, kind))
}

fn lambda<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Kind<'s>> {
    let parameter = binder(parser, Token::Colon)?;
    Ok(Kind::Lambda(
        parser.keep(parameter),
        term_after(parser, Token::Dot, colon)?,
    ))
}

fn type_lambda<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Kind<'s>> {
    let parameter = if parser.at(Token::Dot) {
        unnamed(parser.span())
    } else {
        binder(parser, Token::Subtype)?
    };
    Ok(Kind::TypeLambda(
        parser.keep(parameter),
        term_after(parser, Token::Dot, colon)?,
    ))
}

fn cast<'s>(
    parser: &mut Parser<'s>,
    colon: Colon,
    kind: fn(Type<'s>, Expr<'s>) -> Kind<'s>,
) -> Result<Kind<'s>> {
    let opening = parser
        .expect(Token::OpenBracket)
        .map_err(|error| error.help("name the recursive type: `fold [A] a`, `unfold [A] a`"))?;
    let recursive = any_type(parser)?;
    parser.close(Token::CloseBracket, opening)?;
    Ok(kind(
        recursive,
        parser.nested(|parser| argument(parser, colon))?,
    ))
}

fn pack<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Kind<'s>> {
    if !matches!(
        parser.peek_at(1),
        Token::Subtype | Token::Supertype | Token::Equals
    ) {
        return Ok(Kind::Pack(None, term(parser, colon)?));
    }
    let (hidden, witness) = (
        binder(parser, Token::Subtype)?,
        type_after(parser, Token::Equals)?,
    );
    let content = term_after(parser, Token::In, Colon::Required)?;
    let interface = type_after(parser, Token::Colon)?;
    Ok(Kind::Pack(
        Some(parser.keep(Packing {
            hidden,
            witness,
            interface,
        })),
        content,
    ))
}

fn open<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Kind<'s>> {
    let package = term(parser, Colon::Unclaimed)?;
    let keyword = parser.expect(Token::As)?;
    let mut hidden = unnamed(keyword);
    if !matches!(parser.peek_at(1), Token::In | Token::Colon) {
        hidden = binder(parser, Token::Subtype)?;
        parser.expect(Token::Comma)?;
    }
    let content = binder(parser, Token::Colon)?;
    let is_annotated = hidden.annotation.is_some() || content.annotation.is_some();
    let body = term_after(parser, Token::In, colon)?;
    let (mut ahead, mut result) = (*parser, None);
    if ahead.eat(Token::Colon) && (colon != Colon::Optional || is_annotated) {
        let of_type = any_type(&mut ahead)?;
        if colon != Colon::Required || ahead.at(Token::Colon) {
            (*parser, result) = (ahead, Some(of_type));
        }
    }
    Ok(Kind::Open(parser.keep(Opening {
        package,
        hidden,
        content,
        body,
        result,
    })))
}

fn conditional<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Kind<'s>> {
    let (condition, yes) = (
        term(parser, Colon::Unclaimed)?,
        term_after(parser, Token::Then, Colon::Unclaimed)?,
    );
    Ok(Kind::If(
        condition,
        yes,
        term_after(parser, Token::Else, colon)?,
    ))
}

fn local<'s>(parser: &mut Parser<'s>, colon: Colon) -> Result<Kind<'s>> {
    let signature = Signature::read(parser)?;
    let (variable, value) = (signature.binder, signature.value(parser)?);
    Ok(Kind::Let(
        parser.keep(variable),
        value,
        term_after(parser, Token::In, colon)?,
    ))
}

fn selection<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let mut object = atom(parser)?;
    while parser.at(Token::Dot) {
        if !parser.at_selection() {
            return Err(Diagnostic::syntax(
                parser.span(),
                "a dot invokes only with no space on either side",
            ));
        }
        parser.advance();
        let label = label(parser)?;
        object = parser.node(object.span, Kind::Invoke(object, label));
    }
    Ok(object)
}

fn atom<'s>(parser: &mut Parser<'s>) -> Result<Expr<'s>> {
    let start = parser.span();
    let defined = |parser: &mut Parser<'s>| {
        let label = label(parser)?;
        parser.expect(Token::Equals)?;
        method(parser, label, Colon::Unclaimed)
    };
    let kind = match parser.peek() {
        Token::Name => Kind::Name(parser.name()?.text),
        Token::Integer => Kind::Integer(parser.integer()?),
        Token::Minus if parser.at_negative_integer() => Kind::Integer(parser.integer()?),
        Token::OpenBracket => Kind::Object(labelled(parser, defined, |method| method.label)?),
        Token::OpenBrace => {
            return Err(parser
                .unexpected("a term")
                .help("an object is written `[l = b]`"));
        }
        Token::SelfBinder => {
            return Err(parser
                .unexpected("a term")
                .note("a method stands only in an object, or after `:=`"));
        }
        _ if parser.eat(Token::True) => Kind::BooleanWord(true),
        _ if parser.eat(Token::False) => Kind::BooleanWord(false),
        _ if parser.eat(Token::OpenParen) => {
            let inner = term(parser, Colon::Optional)?;
            let ascribed = parser
                .eat(Token::Colon)
                .then(|| any_type(parser))
                .transpose()?;
            parser.close(Token::CloseParen, start)?;
            ascribed.map_or(inner.kind, |of_type| Kind::Ascribe(inner, of_type))
        }
        _ => return Err(parser.unexpected("a term")),
    };
    Ok(parser.node(start, kind))
}
