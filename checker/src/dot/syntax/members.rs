//! From tokens to types, and to the members of types and objects.

use super::parse::Grammar;
use super::{Binder, Bounds, Member, MemberKind, Method, Object, Role, SelfUse, Type, TypeKind};
use crate::shared::{Name, Parser, Result, Span, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Type,
    /// With the position of its self variable's uses.
    Object(usize),
}

fn at_member(parser: &Parser) -> bool {
    matches!(parser.peek(), Token::Type | Token::Def | Token::Val)
}

/// The parameter of a method that takes no argument.
fn ignored<'s>(parser: &Parser<'s>, role: Role, span: Span) -> Binder<'s> {
    Binder {
        name: Name { text: "_", span },
        annotation: Some(parser.node(span, TypeKind::Top)),
        role,
    }
}

/// `z =>`, if it is next.
fn self_name<'s>(parser: &mut Parser<'s>) -> Result<Option<Name<'s>>> {
    if !parser.at(Token::Name) {
        return Ok(None);
    }
    if parser.peek_at(1) != Token::FatArrow {
        return Err(parser.unexpected("`type`, `def` or `val`"));
    }
    let name = parser.name()?;
    parser.advance();
    Ok(Some(name))
}

impl<'s> Grammar<'s> {
    /// `: T`, if it is next.
    pub(super) fn annotation(&self, parser: &mut Parser<'s>) -> Result<Option<Type<'s>>> {
        self.type_after(parser, Token::Colon)
    }

    fn type_after(&self, parser: &mut Parser<'s>, token: Token) -> Result<Option<Type<'s>>> {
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
                if !parser.at(Token::Arrow) {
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
            parser.expect(Token::Arrow)?;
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
    fn joined(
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

    fn type_atom(&self, parser: &mut Parser<'s>) -> Result<Type<'s>> {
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
            return Err(parser
                .unexpected("the end of the type")
                .note("a type has no parameters in DOT, but it can have type members")
                .help(format!(
                    "refine one, as in `{} {{ type Elem = Int }}`",
                    name.text
                )));
        }
        // In `\x:Int.x` the dot ends the annotation.
        if !parser.at_selection() || matches!(name.text, "Int" | "Bool") {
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
            parser.node(opening, TypeKind::Record(members))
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

    /// What follows `new`.
    pub(super) fn object(&self, parser: &mut Parser<'s>) -> Result<Object<'s>> {
        let opening = parser
            .expect(Token::OpenBrace)
            .map_err(|error| error.help("an object of type `T` is written `(new { … } : T)`"))?;
        let self_name = self_name(parser)?.unwrap_or(Name {
            text: "_",
            span: opening,
        });
        let position = self.uses.borrow().len();
        self.selves.borrow_mut().push(self_name.text, position);
        self.uses.borrow_mut().push(Vec::new());
        let members = self.members(parser, opening, Place::Object(position))?;
        self.selves.borrow_mut().truncate(position);
        let may_use_self = self
            .uses
            .borrow_mut()
            .pop()
            .is_some_and(|uses| !uses.is_empty());
        Ok(Object {
            self_name,
            may_use_self,
            members,
        })
    }

    fn members(
        &self,
        parser: &mut Parser<'s>,
        opening: Span,
        place: Place,
    ) -> Result<&'s [Member<'s>]> {
        let mut members = Vec::new();
        while at_member(parser) {
            let (keyword, start, label) = (parser.peek(), parser.advance(), parser.name()?);
            let kind = match keyword {
                Token::Type if parser.eat(Token::Equals) => {
                    MemberKind::Alias(self.of_type(parser)?)
                }
                Token::Type => MemberKind::Bounded(self.bounds(parser)?),
                _ => MemberKind::Method(self.method(parser, keyword, place)?),
            };
            members.push(Member {
                label,
                span: parser.since(start),
                kind,
            });
            while parser.eat(Token::Semicolon) {}
        }
        if !parser.eat(Token::CloseBrace) {
            return Err(parser
                .unexpected("`type`, `def`, `val` or `}`")
                .related(opening, "in these members"));
        }
        members.sort_by_key(|member| member.label.text);
        Ok(parser.session.arena.alloc_slice_copy(&members))
    }

    /// `: S..U`, or `>: S <: U` with either left out.
    fn bounds(&self, parser: &mut Parser<'s>) -> Result<Bounds<'s>> {
        if let lower @ Some(_) = self.annotation(parser)? {
            parser.expect(Token::DotDot)?;
            return Ok(Bounds {
                lower,
                upper: Some(self.of_type(parser)?),
            });
        }
        let lower = self.type_after(parser, Token::Supertype)?;
        Ok(Bounds {
            lower,
            upper: self.type_after(parser, Token::Subtype)?,
        })
    }

    fn method(&self, parser: &mut Parser<'s>, keyword: Token, place: Place) -> Result<Method<'s>> {
        let uses = || {
            if let Place::Object(position) = place {
                self.uses.borrow()[position].len()
            } else {
                0
            }
        };
        let (earlier_uses, start) = (uses(), parser.span());
        let parameters = if keyword == Token::Def {
            self.parameters(parser)?
        } else {
            Vec::new()
        };
        let (parameter, curried) = match parameters.split_first() {
            Some((&first, rest)) => (first, rest),
            None => (ignored(parser, Role::Field, start), &[][..]),
        };
        let result = self
            .annotation(parser)?
            .map(|result| Self::arrows(parser, curried, result));
        let Place::Object(position) = place else {
            if result.is_none() {
                return Err(parser
                    .unexpected("`:`")
                    .note("a declaration states the member's type"));
            }
            return Ok(Method {
                parameter,
                result,
                body: None,
                uses_of_self: &[],
            });
        };
        parser
            .expect(Token::Equals)
            .map_err(|error| error.note("an object defines each of its members"))?;
        let body = self.expression(parser)?;
        let uses_of_self = parser
            .session
            .arena
            .alloc_slice_copy(&self.uses.borrow()[position][earlier_uses..]);
        Ok(Method {
            parameter,
            result,
            body: Some(Self::lambdas(parser, curried, body)),
            uses_of_self,
        })
    }

    /// Any number of `()`, `(x: S, y: T)` and `[X, Y <: U]`.
    pub(super) fn parameters(&self, parser: &mut Parser<'s>) -> Result<Vec<Binder<'s>>> {
        let mut parameters = Vec::new();
        loop {
            let opening = parser.span();
            let group = if parser.eat(Token::OpenBracket) {
                if parser.at(Token::CloseBracket) {
                    return Err(parser.unexpected("a name"));
                }
                parser.list(opening, Token::CloseBracket, |parser| {
                    self.type_parameter(parser)
                })?
            } else if parser.eat(Token::OpenParen) {
                parser.list(opening, Token::CloseParen, |parser| self.binder(parser))?
            } else {
                return Ok(parameters);
            };
            parameters.extend(
                group
                    .is_empty()
                    .then(|| ignored(parser, Role::NoParameter, opening)),
            );
            parameters.extend(group);
        }
    }

    pub(super) fn type_parameter(&self, parser: &mut Parser<'s>) -> Result<Binder<'s>> {
        let (name, bounds) = (parser.name()?, self.bounds(parser)?);
        let annotation = parser.node(name.span, TypeKind::Parameter(parser.keep((name, bounds))));
        Ok(Binder {
            name,
            annotation: Some(annotation),
            role: Role::TypeParameter,
        })
    }
}
