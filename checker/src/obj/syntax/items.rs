//! From tokens to items.

use super::ast::Item;
use super::definitions::Signature;
use super::terms::{Colon, term};
use super::types::{any_type, binder, type_after};
use crate::shared::{Parser, Result, Token};

pub fn item<'s>(parser: &mut Parser<'s>) -> Result<Item<'s>> {
    let item = if parser.eat(Token::Def) {
        definition(parser)?
    } else if parser.eat(Token::Type) {
        Item::Alias(parser.name()?, type_after(parser, Token::Equals)?)
    } else if parser.eat(Token::Assume) {
        match parser.peek_at(1) {
            Token::Colon => Item::Assume(parser.name()?, type_after(parser, Token::Colon)?),
            _ => Item::AssumeType(binder(parser, Token::Subtype)?),
        }
    } else if parser.eat(Token::Assert) {
        assertion(parser)?
    } else {
        Item::Expression(term(parser, Colon::Unclaimed)?)
    };
    parser.end_item().map(|()| item)
}

fn definition<'s>(parser: &mut Parser<'s>) -> Result<Item<'s>> {
    let signature = Signature::read(parser)?;
    match signature.binder.annotation {
        Some(of_type) if parser.wants_signature() => {
            Ok(Item::Assume(signature.binder.name, of_type))
        }
        None if parser.wants_signature() => Err(parser.unexpected("`:`")),
        _ => Ok(Item::Define(signature.binder, signature.value(parser)?)),
    }
}

/// Types and terms may start alike. If the text is neither, the reading that got further is blamed.
fn assertion<'s>(parser: &mut Parser<'s>) -> Result<Item<'s>> {
    let mut as_type = *parser;
    let type_error = match any_type(&mut as_type) {
        Ok(sub) if as_type.at(Token::Subtype) => {
            *parser = as_type;
            return Ok(Item::AssertSubtype(
                sub,
                type_after(parser, Token::Subtype)?,
            ));
        }
        Ok(_) => as_type.unexpected("`<:`"),
        Err(error) => error,
    };
    let typing = term(parser, Colon::Required)
        .and_then(|subject| Ok(Item::Assert(subject, type_after(parser, Token::Colon)?)));
    typing.map_err(|error| {
        if as_type.span().start > parser.span().start {
            type_error
        } else {
            error
        }
    })
}
