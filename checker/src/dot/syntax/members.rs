//! From tokens to objects, and to the members of types and objects.

use super::parse::Grammar;
use super::{Binder, Bounds, Kind, Member, MemberKind, Method, Object, Role, SelfUse, TypeKind};
use crate::shared::{Name, Parser, Result, Span, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Type,
    /// With the position of its self variable's uses.
    Object(usize),
}

pub(super) fn at_member(parser: &Parser) -> bool {
    matches!(parser.peek(), Token::Type | Token::Def | Token::Val)
}

pub(super) fn by_label<'s>(parser: &Parser<'s>, mut members: Vec<Member<'s>>) -> &'s [Member<'s>] {
    members.sort_by_key(|member| member.label.text);
    parser.trees.alloc_slice_copy(&members)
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
pub(super) fn self_name<'s>(parser: &mut Parser<'s>) -> Result<Option<Name<'s>>> {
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
    /// What follows `new`. `new T { defs }` has the type `T`, refined by the type members that it defines.
    pub(super) fn creation(&self, parser: &mut Parser<'s>) -> Result<Kind<'s>> {
        let start = parser.span();
        if parser.at(Token::OpenBrace) {
            let object = self.object(parser)?;
            return Ok(Kind::New(parser.keep(object)));
        }
        let stated = self.joined(parser, Token::Ampersand, TypeKind::And, |parser| {
            self.type_atom(parser)
        })?;
        let object = self.object(parser)?;
        let is_alias = |member: &&Member| matches!(member.kind, MemberKind::Alias(_));
        let aliases: Vec<Member> = object.members.iter().filter(is_alias).copied().collect();
        let refinement = parser.node(
            start,
            TypeKind::Record(parser.trees.alloc_slice_copy(&aliases)),
        );
        let of_type = match object.self_name.text {
            _ if aliases.is_empty() => stated,
            "_" => parser.node(start, TypeKind::And(stated, refinement)),
            _ => {
                let refinement = parser.node(
                    start,
                    TypeKind::Recursive(None, object.self_name, refinement),
                );
                parser.node(start, TypeKind::And(stated, refinement))
            }
        };
        Ok(Kind::Ascribe(
            parser.node(start, Kind::New(parser.keep(object))),
            of_type,
        ))
    }

    fn object(&self, parser: &mut Parser<'s>) -> Result<Object<'s>> {
        let opening = parser
            .expect(Token::OpenBrace)
            .map_err(|error| error.help("an object of type `T` is written `new T { … }`"))?;
        let self_name = self_name(parser)?.unwrap_or(Name {
            text: "_",
            span: opening,
        });
        let position = self.uses.borrow().len();
        self.selves.borrow_mut().push(self_name.text, position);
        self.uses.borrow_mut().push(Vec::new());
        let mut members = self.members(parser, opening, Place::Object(position))?;
        let may_name_members = self.claim_bare_names(parser, opening, &mut members);
        self.selves.borrow_mut().truncate(position);
        let may_use_self = self
            .uses
            .borrow_mut()
            .pop()
            .is_some_and(|uses| !uses.is_empty());
        Ok(Object {
            self_name,
            may_use_self,
            may_name_members,
            members: by_label(parser, members),
        })
    }

    /// Tells each method which labels of its object are names in it, and gives whether any member has one.
    fn claim_bare_names(
        &self,
        parser: &Parser<'s>,
        opening: Span,
        members: &mut [Member<'s>],
    ) -> bool {
        let (mut bare, mut named) = (self.bare.borrow_mut(), vec![Vec::new(); members.len()]);
        for member in members.iter() {
            let Some(offsets) = bare.get_mut(member.label.text) else {
                continue;
            };
            while let Some(&offset) = offsets.last().filter(|&&it| it > opening.start) {
                offsets.pop();
                let user = members.partition_point(|other| other.span.end <= offset);
                named
                    .get_mut(user)
                    .into_iter()
                    .for_each(|labels| labels.push(SelfUse::Selection(member.label.text)));
            }
        }
        for (member, labels) in members.iter_mut().zip(&named) {
            if let MemberKind::Method(method) = &mut member.kind {
                method.members_named = parser.trees.alloc_slice_copy(labels);
            }
        }
        named.iter().any(|labels| !labels.is_empty())
    }

    pub(super) fn members(
        &self,
        parser: &mut Parser<'s>,
        opening: Span,
        place: Place,
    ) -> Result<Vec<Member<'s>>> {
        let mut members = Vec::new();
        while at_member(parser) {
            let (keyword, start, label) = (parser.peek(), parser.advance(), parser.name()?);
            let kind = match keyword {
                Token::Type if parser.eat(Token::Equals) || parser.at(Token::OpenBrace) => {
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
        Ok(members)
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
                members_named: &[],
            });
        };
        parser
            .expect(Token::Equals)
            .map_err(|error| error.note("an object defines each of its members"))?;
        let body = self.expression(parser)?;
        let uses_of_self = parser
            .trees
            .alloc_slice_copy(&self.uses.borrow()[position][earlier_uses..]);
        Ok(Method {
            parameter,
            result,
            body: Some(Self::lambdas(parser, curried, body)),
            uses_of_self,
            members_named: &[],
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
