//! From tokens to types.

use super::members::{Place, at_member, by_label, self_name};
use super::parse::Grammar;
use super::{Binder, Generic, Role, SelfUse, Type, TypeKind};
use crate::shared::{Name, Parser, Result, Token};

impl<'s> Grammar<'s> {
    /// What follows the `type` of an item or in a block: `X = T`, `X { decls }`, or either with `[A, B]`.
    pub(super) fn abbreviation(&self, parser: &mut Parser<'s>) -> Result<(Name<'s>, Type<'s>)> {
        let name = parser.name()?;
        let has_parameters = parser.at(Token::OpenBracket);
        let parameters = has_parameters
            .then(|| parser.group(Token::CloseBracket, Parser::name))
            .transpose()?;
        if !parser.at(Token::OpenBrace) {
            parser
                .expect(Token::Equals)
                .map_err(|error| error.help("an abstract type is written `assume X <: U`"))?;
        }
        let body = self.of_type(parser)?;
        let Some(parameters) = parameters else {
            return Ok((name, body));
        };
        let parameters = parser.trees.alloc_slice_copy(&parameters);
        let generic = parser.keep(Generic {
            name,
            parameters,
            body,
        });
        Ok((name, parser.node(name.span, TypeKind::Generic(generic))))
    }

    /// `: T`, if it is next.
    pub(super) fn annotation(&self, parser: &mut Parser<'s>) -> Result<Option<Type<'s>>> {
        self.type_after(parser, Token::Colon)
    }

    pub(super) fn type_after(
        &self,
        parser: &mut Parser<'s>,
        token: Token,
    ) -> Result<Option<Type<'s>>> {
        parser.eat(token).then(|| self.of_type(parser)).transpose()
    }

    pub(super) fn of_type(&self, parser: &mut Parser<'s>) -> Result<Type<'s>> {
        parser.nested(|parser| {
            let start = parser.span();
            let binds = parser.at(Token::OpenParen)
                && (parser.peek_at(1) == Token::CloseParen
                    || parser.peek_at(1) == Token::Name && parser.peek_at(2) == Token::Colon);
            let parameters = if binds || parser.at(Token::OpenBracket) {
                self.parameters(parser)?
            } else {
                let left = self.joined(parser, Token::Bar, TypeKind::Or, |parser| {
                    self.joined(parser, Token::Ampersand, TypeKind::And, |parser| {
                        self.refined(parser)
                    })
                })?;
                if !matches!(parser.peek(), Token::Arrow | Token::FatArrow) {
                    return Ok(left);
                }
                vec![Binder {
                    name: Name {
                        text: "_",
                        span: start,
                    },
                    annotation: Some(left),
                    role: Role::Value,
                }]
            };
            if !parser.eat(Token::FatArrow) {
                parser.expect(Token::Arrow)?;
            }
            let result = self.of_type(parser)?;
            Ok(Self::arrows(parser, &parameters, result))
        })
    }

    pub(super) fn arrows(
        parser: &Parser<'s>,
        parameters: &[Binder<'s>],
        result: Type<'s>,
    ) -> Type<'s> {
        parameters.iter().rfold(result, |result, &binder| {
            parser.node(
                binder.name.span,
                TypeKind::Arrow(parser.keep(binder), result),
            )
        })
    }

    /// Operands with `sign` between them, which associates to the right.
    pub(super) fn joined(
        &self,
        parser: &mut Parser<'s>,
        sign: Token,
        kind: fn(Type<'s>, Type<'s>) -> TypeKind<'s>,
        operand: impl Fn(&mut Parser<'s>) -> Result<Type<'s>>,
    ) -> Result<Type<'s>> {
        let (mut earlier, mut last) = (Vec::new(), operand(parser)?);
        while parser.eat(sign) {
            earlier.push(std::mem::replace(&mut last, operand(parser)?));
        }
        Ok(earlier.into_iter().rfold(last, |right, left| {
            parser.node(left.span, kind(left, right))
        }))
    }

    fn refined(&self, parser: &mut Parser<'s>) -> Result<Type<'s>> {
        let mut base = self.type_atom(parser)?;
        while parser.at(Token::OpenBrace) {
            base = self.braces(parser, Some(base))?;
        }
        Ok(base)
    }

    pub(super) fn type_atom(&self, parser: &mut Parser<'s>) -> Result<Type<'s>> {
        let start = parser.span();
        let kind = match parser.peek() {
            _ if parser.eat(Token::Top) => TypeKind::Top,
            _ if parser.eat(Token::Bot) => TypeKind::Bot,
            Token::OpenBrace => return self.braces(parser, None),
            _ if parser.eat(Token::OpenParen) => {
                let inner = self.of_type(parser)?;
                parser.close(Token::CloseParen, start)?;
                inner.kind
            }
            Token::Name => self.named_type(parser)?,
            _ => return Err(parser.unexpected("a type")),
        };
        Ok(parser.node(start, kind))
    }

    fn named_type(&self, parser: &mut Parser<'s>) -> Result<TypeKind<'s>> {
        let name = parser.name()?;
        if parser.at(Token::OpenBracket) {
            let arguments = parser.group(Token::CloseBracket, |parser| self.of_type(parser))?;
            let arguments = &*parser.trees.alloc_slice_copy(&arguments);
            return Ok(TypeKind::Instance(parser.keep((name, arguments))));
        }
        // In `\x:Int.x` the dot ends the annotation.
        if !parser.at_selection() || matches!(name.text, "Int" | "Bool") {
            self.note_bare(name);
            return Ok(TypeKind::Name(name.text));
        }
        parser.advance();
        let label = parser.name()?;
        if parser.at_selection() {
            return Err(parser
                .unexpected("the end of the type")
                .note("a type is selected only from a variable, and not from a longer path")
                .help(format!(
                    "name the object first, as in `let p = {}.{} in …`",
                    name.text, label.text
                )));
        }
        self.note_use(name.text, SelfUse::Selection(label.text));
        Ok(TypeKind::Select(name, label))
    }

    /// `{ decls }`, `{ z => decls }` or `{ z => T }`, which may refine a type.
    fn braces(&self, parser: &mut Parser<'s>, base: Option<Type<'s>>) -> Result<Type<'s>> {
        let (opening, name) = (parser.advance(), self_name(parser)?);
        let start = base.map_or(opening, |base| base.span);
        let inside = if name.is_none() || at_member(parser) || parser.at(Token::CloseBrace) {
            let members = self.members(parser, opening, Place::Type)?;
            parser.node(opening, TypeKind::Record(by_label(parser, members)))
        } else {
            let inside = self.of_type(parser)?;
            parser.close(Token::CloseBrace, opening).map(|_| inside)?
        };
        Ok(match (base, name) {
            (None, None) => inside,
            (Some(base), None) => parser.node(start, TypeKind::And(base, inside)),
            (base, Some(name)) => parser.node(start, TypeKind::Recursive(base, name, inside)),
        })
    }
}
