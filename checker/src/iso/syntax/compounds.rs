//! Parses records, sums, traits and objects.

use super::{Expr, Kind, Members, Reader};
use crate::iso::variant::Variant;
use crate::shared::{Diagnostic, Node, Result, Token};

impl<'s> Reader<'s> {
    /// An atom and what is selected from it.
    pub(super) fn selection(&mut self) -> Result<Expr<'s>> {
        let mut subject = self.atom()?;
        // A binder's dot may touch its neighbours, as long as no label could follow it.
        while self.variant.is_unified()
            && self.at_selection()
            && (self.peek_at(1) == Token::Name
                || self.variant == Variant::Sigma && self.peek_at(1) == Token::Integer)
        {
            self.advance();
            let kind = match self.text() {
                "1" => (self.advance(), Kind::First(subject)).1,
                "2" => (self.advance(), Kind::Second(subject)).1,
                _ if self.at(Token::Integer) => return Err(self.unexpected("`1`, `2` or a label")),
                _ => self
                    .name()
                    .map(|label| Kind::Select(subject, self.keep(label)))?,
            };
            subject = self.node(subject.span, kind);
        }
        Ok(subject)
    }

    pub(super) fn record(&mut self) -> Result<Kind<'s>> {
        let opening = self.advance();
        let sign = if self.peek_at(1) == Token::Equals && self.at(Token::Name) {
            Token::Equals
        } else {
            Token::Colon
        };
        let fields = self.in_braces(opening, |this| this.field(sign))?;
        let fields = self.session.arena.alloc_slice_copy(&fields);
        Ok(if sign == Token::Equals {
            Kind::Record(fields)
        } else {
            Kind::RecordType(fields)
        })
    }

    /// `(a, b)`.
    fn couple<T>(&mut self, element: impl Fn(&mut Self) -> Result<T>) -> Result<[T; 2]> {
        let opening = self.expect(Token::OpenParen)?;
        let first = element(self)?;
        self.expect(Token::Comma)?;
        let second = element(self)?;
        self.close(Token::CloseParen, opening)
            .map(|_| [first, second])
    }

    pub(super) fn pack(&mut self) -> Result<Expr<'s>> {
        let start = self.advance();
        let [first, second] = self.couple(Self::expression)?;
        let of_type = self.if_after(Token::As)?;
        Ok(self.node(start, Kind::Pack(first, second, of_type)))
    }

    pub(super) fn opening(&mut self) -> Result<Expr<'s>> {
        let start = self.advance();
        let sum = self.expression()?;
        self.expect(Token::As)?;
        let (names, body) = (self.couple(|this| this.name())?, self.after(Token::In)?);
        Ok(self.node(start, Kind::Open(sum, self.keep(names), body)))
    }

    pub(super) fn object(&mut self) -> Result<Expr<'s>> {
        let start = self.span();
        let kind = Kind::Object(self.members(Token::Equals)?, self.if_after(Token::As)?);
        Ok(self.node(start, kind))
    }

    /// From `trait` or `obj` to the closing brace. `sign` follows each label.
    pub(super) fn members(&mut self, sign: Token) -> Result<&'s Members<'s>> {
        let (start, opening) = (self.advance(), self.expect(Token::OpenBrace)?);
        let (mut types, mut values) = (Vec::new(), Vec::new());
        loop {
            if self.eat(Token::Val) {
                values.push(self.field(sign)?);
            } else if self.eat(Token::Type) {
                let name = self.name()?;
                types.push(
                    match sign == Token::Colon && !self.at(sign) && !self.at(Token::Equals) {
                        true => (
                            name,
                            self.keep(Node {
                                span: name.span,
                                kind: Kind::Star,
                            }),
                        ),
                        false => (name, self.after(sign)?),
                    },
                );
            } else if !self.eat(Token::Semicolon) {
                break;
            }
        }
        if !self.eat(Token::CloseBrace) {
            return Err(self
                .unexpected("`type`, `val` or `}`")
                .related(opening, "the members start here"));
        }
        let error = match types[..] {
            [type_member] => {
                return Ok(self.keep(Members {
                    type_member,
                    values: self.session.arena.alloc_slice_copy(&values),
                }));
            }
            [] => Diagnostic::syntax(self.since(start), "this has no type member")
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
