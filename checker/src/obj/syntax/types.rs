//! From tokens to types, binders and labels.

use super::ast::{Binder, Member, Quantifier, Type, TypeKind, Variance};
use crate::shared::{Diagnostic, Name, Parser, Result, Token, sort_by_label};

pub fn type_after<'s>(parser: &mut Parser<'s>, token: Token) -> Result<Type<'s>> {
    parser.expect(token)?;
    any_type(parser)
}

/// A name, and its annotation if `sign` follows: `:` for a variable, `<:` for a type variable.
pub fn binder<'s>(parser: &mut Parser<'s>, sign: Token) -> Result<Binder<'s>> {
    let name = parser.name()?;
    if parser.at(Token::Supertype) {
        return Err(Diagnostic::syntax(
            parser.span(),
            "the object calculus has no lower bounds",
        ));
    }
    Ok(Binder {
        name,
        annotation: parser.eat(sign).then(|| any_type(parser)).transpose()?,
    })
}

/// A keyword is a label too, so that a boolean object can have the methods `if`, `then` and `else`.
pub fn label<'s>(parser: &mut Parser<'s>) -> Result<Name<'s>> {
    let text = parser.text();
    let is_word = !parser.at(Token::Invalid) && text.starts_with(|c: char| c.is_ascii_alphabetic());
    if !is_word && !parser.at(Token::Name) {
        return Err(parser.unexpected("a label"));
    }
    Ok(Name {
        text,
        span: parser.advance(),
    })
}

/// What is between `[` and `]`, sorted by label.
pub fn labelled<'s, T: Copy>(
    parser: &mut Parser<'s>,
    element: impl FnMut(&mut Parser<'s>) -> Result<T>,
    label: impl Fn(&T) -> Name<'s>,
) -> Result<&'s [T]> {
    let opening = parser.advance();
    let mut elements = parser.list(opening, Token::CloseBracket, element)?;
    sort_by_label(&mut elements, label)?;
    Ok(parser.session.arena.alloc_slice_copy(&elements))
}

pub fn any_type<'s>(parser: &mut Parser<'s>) -> Result<Type<'s>> {
    parser.nested(|parser| {
        let start = parser.span();
        let kind = if parser.eat(Token::Mu) {
            TypeKind::Mu(parser.name()?, type_after(parser, Token::Dot)?)
        } else if parser.eat(Token::All) {
            quantified(parser, Quantifier::Universal)?
        } else if parser.eat(Token::Exists) {
            quantified(parser, Quantifier::Existential)?
        } else {
            let left = atomic_type(parser)?;
            if !parser.eat(Token::Arrow) {
                return Ok(left);
            }
            TypeKind::Arrow(left, any_type(parser)?)
        };
        Ok(parser.node(start, kind))
    })
}

fn quantified<'s>(parser: &mut Parser<'s>, quantifier: Quantifier) -> Result<TypeKind<'s>> {
    let variable = binder(parser, Token::Subtype)?;
    Ok(TypeKind::Quantified(
        quantifier,
        parser.keep(variable),
        type_after(parser, Token::Dot)?,
    ))
}

pub fn atomic_type<'s>(parser: &mut Parser<'s>) -> Result<Type<'s>> {
    let start = parser.span();
    let kind = match parser.peek() {
        Token::Name => TypeKind::Name(parser.name()?.text),
        Token::OpenBracket => TypeKind::Object(labelled(parser, member, |member| member.label)?),
        Token::OpenBrace => {
            return Err(parser
                .unexpected("a type")
                .help("an object type is written `[l : A]`"));
        }
        _ if parser.eat(Token::Top) => TypeKind::Top,
        _ if parser.eat(Token::Bot) => TypeKind::Bot,
        _ if parser.eat(Token::OpenParen) => {
            let inner = any_type(parser)?;
            parser.close(Token::CloseParen, start)?;
            inner.kind
        }
        _ => return Err(parser.unexpected("a type")),
    };
    Ok(parser.node(start, kind))
}

fn member<'s>(parser: &mut Parser<'s>) -> Result<Member<'s>> {
    let label = label(parser)?;
    parser.expect(Token::Colon)?;
    Ok(Member {
        label,
        variance: variance(parser),
        of_type: any_type(parser)?,
    })
}

/// The mark after a member's colon, which the thesis sets as a subscript.
fn variance(parser: &mut Parser) -> Variance {
    let variance = match parser.text() {
        "0" | "₀" => Variance::Invariant,
        "+" | "₊" => Variance::Covariant,
        "₋" => Variance::Contravariant,
        _ if parser.at(Token::Minus) => Variance::Contravariant,
        _ => return Variance::Invariant,
    };
    parser.advance();
    variance
}
