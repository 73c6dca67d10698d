//! Parses records, sums, traits and objects.

use super::{Expr, Kind, Members, Reader};
use crate::shared::{Diagnostic, Node, Result, Token};

impl<'s> Reader<'s> {
    /// An atom and what is selected from it.
    pub(super) fn selection(&mut self) -> Result<Expr<'s>> {
        let mut subject = self.atom()?;
        // A binder's dot may touch its neighbours, as long as no label could follow it.
        while self.grammar.has_records
            && self.parser.at_selection()
            && (self.parser.peek_at(1) == Token::Name
                || self.grammar.has_strong_sums
                    && !self.grammar.has_traits
                    && self.parser.peek_at(1) == Token::Integer)
        {
            self.parser.advance();
            let kind = match self.parser.text() {
                "1" => (self.parser.advance(), Kind::First(subject)).1,
                "2" => (self.parser.advance(), Kind::Second(subject)).1,
                _ if self.parser.at(Token::Integer) => {
                    return Err(self.parser.unexpected("`1`, `2` or a label"));
                }
                _ => self
                    .parser
                    .name()
                    .map(|label| Kind::Select(subject, self.parser.keep(label)))?,
            };
            subject = self.parser.node(subject.span, kind);
        }
        Ok(subject)
    }

    pub(super) fn record(&mut self) -> Result<Kind<'s>> {
        let opening = self.parser.advance();
        let sign = if self.parser.peek_at(1) == Token::Equals && self.parser.at(Token::Name) {
            Token::Equals
        } else {
            Token::Colon
        };
        let fields = self.in_braces(opening, |this| this.field(sign))?;
        let fields = self.parser.session.arena.alloc_slice_copy(&fields);
        Ok(if sign == Token::Equals {
            Kind::Record(fields)
        } else {
            Kind::RecordType(fields)
        })
    }

    /// `(a, b)`.
    fn couple<T>(&mut self, element: impl Fn(&mut Self) -> Result<T>) -> Result<[T; 2]> {
        let opening = self.parser.expect(Token::OpenParen)?;
        let first = element(self)?;
        self.parser.expect(Token::Comma)?;
        let second = element(self)?;
        self.parser
            .close(Token::CloseParen, opening)
            .map(|_| [first, second])
    }

    pub(super) fn pack(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.advance();
        let [first, second] = self.couple(Self::expression)?;
        let of_type = self.if_after(Token::As)?;
        Ok(self.parser.node(start, Kind::Pack(first, second, of_type)))
    }

    pub(super) fn opening(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.advance();
        let sum = self.expression()?;
        self.parser.expect(Token::As)?;
        let (names, body) = (
            self.couple(|this| this.parser.name())?,
            self.after(Token::In)?,
        );
        Ok(self
            .parser
            .node(start, Kind::Open(sum, self.parser.keep(names), body)))
    }

    pub(super) fn object(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.span();
        let kind = Kind::Object(self.members(Token::Equals)?, self.if_after(Token::As)?);
        Ok(self.parser.node(start, kind))
    }

    /// From `trait` or `obj` to the closing brace. `sign` follows each label.
    pub(super) fn members(&mut self, sign: Token) -> Result<&'s Members<'s>> {
        let (start, opening) = (self.parser.advance(), self.parser.expect(Token::OpenBrace)?);
        let (mut types, mut values) = (Vec::new(), Vec::new());
        loop {
            if self.parser.eat(Token::Val) {
                values.push(self.field(sign)?);
            } else if self.parser.eat(Token::Type) {
                let name = self.parser.name()?;
                types.push(
                    match sign == Token::Colon
                        && !self.parser.at(sign)
                        && !self.parser.at(Token::Equals)
                    {
                        true => (
                            name,
                            self.parser.keep(Node {
                                span: name.span,
                                kind: Kind::Star,
                            }),
                        ),
                        false => (name, self.after(sign)?),
                    },
                );
            } else if !self.parser.eat(Token::Semicolon) {
                break;
            }
        }
        if !self.parser.eat(Token::CloseBrace) {
            return Err(self
                .parser
                .unexpected("`type`, `val` or `}`")
                .related(opening, "the members start here"));
        }
        let error = match types[..] {
            [type_member] => {
                return Ok(self.parser.keep(Members {
                    type_member,
                    values: self.parser.session.arena.alloc_slice_copy(&values),
                }));
            }
            [] => Diagnostic::syntax(self.parser.since(start), "this has no type member")
                .help("a record type, as in `{ l : T }`, needs none"),
            [first, second, ..] => Diagnostic::syntax(
                second.0.span,
                "this is a second type member",
            )
            .related(first.0.span, "the first is here")
            .help("one member may be a record of types, as in `type L : { a : Type, b : Type }`"),
        };
        Err(error.note("a trait has exactly one type member"))
    }
}
