//! Parses records, sums, traits and objects.

use super::{Cast, Expr, Kind, Members, Reader};
use crate::shared::{Diagnostic, Name, Node, Result, Span, Token};

/// A name, or a pair of patterns. A pair is first bound whole, to a name that its parts then shadow.
#[derive(Clone, Copy)]
struct Pattern<'s> {
    name: Name<'s>,
    parts: Option<&'s [Pattern<'s>; 2]>,
}

fn closing_bracket(opening: Token) -> Option<Token> {
    match opening {
        Token::OpenParen => Some(Token::CloseParen),
        Token::OpenBracket => Some(Token::CloseBracket),
        Token::OpenAngle => Some(Token::CloseAngle),
        _ => None,
    }
}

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
        let fields = self.parser.trees.alloc_slice_copy(&fields);
        Ok(if sign == Token::Equals {
            Kind::Record(fields)
        } else {
            Kind::RecordType(fields)
        })
    }

    /// `(a, b)`, `[a, b]` or `⟨a, b⟩`.
    fn couple<T>(&mut self, element: impl Fn(&mut Self) -> Result<T>) -> Result<[T; 2]> {
        let Some(closing) = closing_bracket(self.parser.peek()) else {
            return Err(self.parser.unexpected("`(`"));
        };
        let opening = self.parser.advance();
        let first = element(self)?;
        self.parser.expect(Token::Comma)?;
        let second = element(self)?;
        self.parser.close(closing, opening).map(|_| [first, second])
    }

    /// `pack (a, b) as T`, or the thesis's `pack [a, b] up T`, which casts the package up to `T`.
    pub(super) fn pack(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.advance();
        let is_square = self.parser.at(Token::OpenBracket);
        let [first, second] = self.couple(Self::expression)?;
        if is_square && self.parser.at_word("up") {
            let operand = self.parser.node(start, Kind::Pack(first, second, None));
            self.parser.advance();
            let cast = Cast {
                count: 1,
                target: Some(self.expression()?),
                operand,
            };
            return Ok(self
                .parser
                .node(start, Kind::CastUp(self.parser.keep(cast))));
        }
        let of_type = self.if_after(Token::As)?;
        Ok(self.parser.node(start, Kind::Pack(first, second, of_type)))
    }

    /// `⟨a, b⟩`, `⟨a, b as T⟩` or `⟨a, b⟩ as T`.
    pub(super) fn angled(&mut self) -> Result<Kind<'s>> {
        let opening = self.parser.advance();
        let (first, second) = (self.expression()?, self.after(Token::Comma)?);
        let mut of_type = self.if_after(Token::As)?;
        self.parser.close(Token::CloseAngle, opening)?;
        if of_type.is_none() && !self.at_pattern_of_opening() {
            of_type = self.if_after(Token::As)?;
        }
        Ok(match of_type {
            Some(_) => Kind::Pack(first, second, of_type),
            None => Kind::Pair(first, second),
        })
    }

    fn at_pattern_of_opening(&self) -> bool {
        let mut ahead = Self {
            parser: self.parser,
            grammar: self.grammar,
        };
        ahead.parser.eat(Token::As)
            && ahead.couple(Self::pattern).is_ok()
            && ahead.parser.at(Token::In)
    }

    fn pattern(&mut self) -> Result<Pattern<'s>> {
        if closing_bracket(self.parser.peek()).is_none() {
            return Ok(Pattern {
                name: self.parser.name()?,
                parts: None,
            });
        }
        let parts = self.nested(|this| this.couple(Self::pattern))?;
        let name = parts[usize::from(parts[0].name.text == "_")].name;
        Ok(Pattern {
            name,
            parts: Some(self.parser.keep(parts)),
        })
    }

    pub(super) fn opening(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.advance();
        let sum = self.expression()?;
        self.parser.expect(Token::As)?;
        let (parts, body) = (self.couple(Self::pattern)?, self.after(Token::In)?);
        self.opened(start, sum, &parts, body)
    }

    /// Opens `sum`, and then each component that has a pattern of its own.
    fn opened(
        &mut self,
        start: Span,
        sum: Expr<'s>,
        parts: &[Pattern<'s>; 2],
        mut body: Expr<'s>,
    ) -> Result<Expr<'s>> {
        for &Pattern { name, parts } in parts.iter().rev().filter(|part| part.name.text != "_") {
            if let Some(parts) = parts {
                let component = self.parser.keep(Node {
                    span: name.span,
                    kind: Kind::Name(name.text),
                });
                body = self.nested(|this| this.opened(start, component, parts, body))?;
            }
        }
        let names = self.parser.keep(parts.map(|part| part.name));
        Ok(self.parser.node(start, Kind::Open(sum, names, body)))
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
                    values: self.parser.trees.alloc_slice_copy(&values),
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
