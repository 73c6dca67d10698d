//! Types.

use super::ast::{Bounds, Type, TypeBinder, TypeKind};
use super::{Grammar, TypePassing};
use crate::shared::{Name, Parser, Result, Span, Token};

impl<'s> Grammar {
    pub(super) fn type_after(self, parser: &mut Parser<'s>, token: Token) -> Result<Type<'s>> {
        parser.expect(token)?;
        self.of_type(parser)
    }

    pub(super) fn optional_type(
        self,
        parser: &mut Parser<'s>,
        token: Token,
    ) -> Result<Option<Type<'s>>> {
        parser.eat(token).then(|| self.of_type(parser)).transpose()
    }

    /// `X >: S <: U`, with either bound left out, or the paper's `X : S..U`.
    pub(super) fn type_binder(self, parser: &mut Parser<'s>) -> Result<TypeBinder<'s>> {
        Ok(TypeBinder {
            name: parser.name()?,
            bounds: self.bounds(parser)?,
        })
    }

    fn bounds(self, parser: &mut Parser<'s>) -> Result<Bounds<'s>> {
        if let lower @ Some(_) = self.optional_type(parser, Token::Colon)? {
            return Ok(Bounds {
                lower,
                upper: Some(self.type_after(parser, Token::DotDot)?),
            });
        }
        let lower = self.optional_type(parser, Token::Supertype)?;
        Ok(Bounds {
            lower,
            upper: self.optional_type(parser, Token::Subtype)?,
        })
    }

    pub(super) fn of_type(self, parser: &mut Parser<'s>) -> Result<Type<'s>> {
        parser.nested(|parser| {
            let start = parser.span();
            let kind = if parser.eat(Token::All) {
                TypeKind::All(
                    parser.trees.alloc(self.type_binder(parser)?),
                    self.type_after(parser, Token::Dot)?,
                )
            } else if parser.eat(Token::Exists) {
                TypeKind::Exists(
                    parser.trees.alloc(self.type_binder(parser)?),
                    self.type_after(parser, Token::Dot)?,
                )
            } else if parser.at(Token::OpenParen)
                && parser.peek_at(2) == Token::Colon
                && parser.peek_at(1) == Token::Name
            {
                parser.advance();
                let (name, domain) = (parser.name()?, self.type_after(parser, Token::Colon)?);
                parser.close(Token::CloseParen, start)?;
                TypeKind::Function(Some(name), domain, self.type_after(parser, Token::Arrow)?)
            } else {
                let domain = self.type_atom(parser)?;
                let Some(codomain) = self.optional_type(parser, Token::Arrow)? else {
                    return Ok(domain);
                };
                TypeKind::Function(None, domain, codomain)
            };
            Ok(parser.node(start, kind))
        })
    }

    fn type_atom(self, parser: &mut Parser<'s>) -> Result<Type<'s>> {
        use Token::*;
        let start = parser.span();
        let kind = match parser.peek() {
            Name if parser.at_word("Ref")
                && matches!(parser.peek_at(1), Name | Top | Bot | OpenParen | OpenBrace) =>
            {
                parser.advance();
                TypeKind::Ref(parser.nested(|parser| self.type_atom(parser))?)
            }
            Name => self.named_type(parser)?,
            _ if parser.eat(Top) => TypeKind::Top,
            _ if parser.eat(Bot) => TypeKind::Bot,
            _ if parser.eat(OpenParen) => {
                let inner = self.of_type(parser)?;
                parser.close(CloseParen, start).map(|_| inner.kind)?
            }
            _ if parser.eat(OpenBrace) => self.braced_type(parser, start)?,
            _ => return Err(parser.unexpected("a type")),
        };
        Ok(parser.node(start, kind))
    }

    fn named_type(self, parser: &mut Parser<'s>) -> Result<TypeKind<'s>> {
        let (name, mut ahead) = (parser.name()?, *parser);
        if ahead.at_selection() && ahead.eat(Token::Dot) && ahead.eat_word("Type") {
            *parser = ahead;
            return Ok(TypeKind::Select(name));
        }
        Ok(TypeKind::Name(name.text))
    }

    /// Whether the word `Type` after a brace is the keyword, and not a label or a name.
    pub(super) fn at_type_member(self, parser: &Parser) -> bool {
        parser.at_word("Type")
            && (self.type_passing == TypePassing::AsValues || parser.peek_at(1) != Token::Comma)
    }

    fn braced_type(self, parser: &mut Parser<'s>, opening: Span) -> Result<TypeKind<'s>> {
        let kind = if parser.eat(Token::Exists) {
            TypeKind::Exists(
                parser.trees.alloc(self.type_binder(parser)?),
                self.type_after(parser, Token::Comma)?,
            )
        } else if self.at_type_member(parser) {
            parser.advance();
            match self.optional_type(parser, Token::Equals)? {
                Some(held) => TypeKind::Exact(held),
                None => TypeKind::Bounded(self.bounds(parser)?),
            }
        } else {
            return self
                .fields(parser, opening, Token::Colon, Self::of_type)
                .map(TypeKind::Record);
        };
        parser.close(Token::CloseBrace, opening).map(|_| kind)
    }

    /// The fields of a record or of its type. One without a label has its position for a label.
    pub(super) fn fields<T: Copy>(
        self,
        parser: &mut Parser<'s>,
        opening: Span,
        separator: Token,
        content: fn(Self, &mut Parser<'s>) -> Result<T>,
    ) -> Result<&'s [(Name<'s>, T)]> {
        let mut position = 0usize;
        let fields = parser.list(opening, Token::CloseBrace, |parser| {
            position += 1;
            let may_be_label = matches!(parser.peek(), Token::Name | Token::Integer)
                || parser.at_keyword_as_label();
            let label = if may_be_label && parser.peek_at(1) == separator {
                (self.label(parser)?, parser.advance()).0
            } else {
                Name {
                    text: parser.trees.alloc_str(&position.to_string()),
                    span: parser.span(),
                }
            };
            Ok((label, content(self, parser)?))
        })?;
        Ok(parser.trees.alloc_slice_copy(&fields))
    }

    pub(super) fn label(self, parser: &mut Parser<'s>) -> Result<Name<'s>> {
        if parser.at(Token::Integer) || parser.at_keyword_as_label() {
            Ok(Name {
                text: parser.text(),
                span: parser.advance(),
            })
        } else {
            parser.name()
        }
    }
}
