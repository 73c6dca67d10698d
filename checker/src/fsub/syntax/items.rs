//! Items, in this project's spelling and in Pierce's.

use super::ast::{Binder, Item};
use super::{Grammar, TypePassing, is_capitalised};
use crate::shared::{Diagnostic, Parser, Result, Token};

impl<'s> Grammar {
    /// `names_a_term` settles whether `X;` is an expression or declares a type variable.
    pub fn item(
        self,
        parser: &mut Parser<'s>,
        names_a_term: impl Fn(&str) -> bool,
    ) -> Result<Item<'s>> {
        use Token::*;
        let is_type_name = is_capitalised(parser.text());
        let item = match (parser.peek(), parser.peek_at(1)) {
            _ if parser.eat(Def) => self.definition(parser)?,
            _ if parser.eat(Type) => self.abbreviation(parser)?,
            _ if parser.eat(Assume) => self.assumption(parser)?,
            _ if parser.eat(Assert) => self.assertion(parser)?,
            (Name, String) if parser.at_word("import") && !names_a_term("import") => {
                return Err(
                    Diagnostic::syntax(parser.span(), "`import` is not supported")
                        .note("a certificate is about one file")
                        .help("copy the other file's items into this one"),
                );
            }
            (Name, Equals) if is_type_name => self.abbreviation(parser)?,
            (Name, Equals) => self.definition(parser)?,
            (Name, Colon | Subtype | Supertype) => self.assumption(parser)?,
            (Name, Semicolon | End)
                if is_type_name
                    && self.type_passing == TypePassing::ByAbstraction
                    && !names_a_term(parser.text()) =>
            {
                self.assumption(parser)?
            }
            (OpenBrace, Name)
                if (2..6)
                    .map(|ahead| parser.peek_at(ahead))
                    .eq([Comma, Name, CloseBrace, Equals]) =>
            {
                Item::Unpack(self.unpacking(parser)?)
            }
            _ => Item::Expression(self.expression(parser)?),
        };
        parser.end_item().map(|()| item)
    }

    fn definition(self, parser: &mut Parser<'s>) -> Result<Item<'s>> {
        let signature = self.signature(parser)?;
        match signature.binder {
            Binder {
                name,
                annotation: Some(of_type),
            } if parser.wants_signature() => Ok(Item::Assume(name, of_type)),
            _ if parser.wants_signature() => Err(parser.unexpected("`:`")),
            binder => Ok(Item::Define(
                binder,
                self.defined_value(parser, &signature)?,
            )),
        }
    }

    fn abbreviation(self, parser: &mut Parser<'s>) -> Result<Item<'s>> {
        Ok(Item::Abbreviate(
            parser.name()?,
            self.type_after(parser, Token::Equals)?,
        ))
    }

    fn assumption(self, parser: &mut Parser<'s>) -> Result<Item<'s>> {
        if parser.peek_at(1) != Token::Colon {
            return self.type_binder(parser).map(Item::AssumeType);
        }
        let item = Item::Assume(parser.name()?, self.type_after(parser, Token::Colon)?);
        if parser.at(Token::Equals) {
            return Err(parser
                .unexpected("`;`")
                .help("a definition that states its type starts with `def`"));
        }
        Ok(item)
    }

    /// Only what follows the subject tells whether it is a type or a term.
    fn assertion(self, parser: &mut Parser<'s>) -> Result<Item<'s>> {
        let mut as_type = *parser;
        let subject = self.of_type(&mut as_type);
        if let Ok(lower) = subject
            && as_type.eat(Token::Subtype)
        {
            *parser = as_type;
            return Ok(Item::AssertSubtype(lower, self.of_type(parser)?));
        }
        let mut as_term = || {
            Ok(Item::Assert(
                self.expression(parser)?,
                self.type_after(parser, Token::Colon)?,
            ))
        };
        match as_term() {
            Err(_) if as_type.span().start > parser.span().start => {
                Err(subject.err().unwrap_or_else(|| as_type.unexpected("`<:`")))
            }
            result => result,
        }
    }

    /// `x` or `x : T`.
    pub(super) fn binder(self, parser: &mut Parser<'s>) -> Result<Binder<'s>> {
        Ok(Binder {
            name: parser.name()?,
            annotation: self.optional_type(parser, Token::Colon)?,
        })
    }
}
