//! Parses expressions.

use super::encodings::unit_value;
use super::items::as_binding;
use super::{Binder, Branch, Cast, Expr, Kind, Reader};
use crate::shared::{Diagnostic, Node, Result, Span, Token};

impl<'s> Reader<'s> {
    pub(super) fn expression(&mut self) -> Result<Expr<'s>> {
        self.nested(|this| {
            let (start, grammar) = (this.parser.span(), this.grammar);
            let binder = if grammar.has_records
                && this.parser.at(Token::OpenParen)
                && this.at_bounded_name()
            {
                let binder = this.parenthesised_binder()?;
                this.parser.expect(Token::Arrow).map(|_| binder)?
            } else {
                let arena = this.parser.trees;
                let operand = |parser: &mut _| Self::within(parser, grammar, Self::application);
                let left = this.parser.operators(arena, operand)?;
                if !this.parser.eat(Token::Arrow) {
                    return Ok(left);
                }
                let (name, domain) = as_binding(left);
                Binder::new(name, Some(domain))
            };
            let codomain = this.expression()?;
            Ok(this
                .parser
                .node(start, Kind::Pi(this.parser.keep(binder), codomain)))
        })
    }

    fn at_bounded_name(&self) -> bool {
        self.parser.peek_at(1) == Token::Name && self.parser.peek_at(2) == Token::Subtype
    }

    pub(super) fn starts_atom(&self) -> bool {
        use Token::*;
        match self.parser.peek() {
            Name => !self.at_bare_definition() || !self.parser.starts_line(),
            Integer | True | False | Star | Box | OpenParen => true,
            Top | OpenBrace | OpenAngle | Trait => self.grammar.has_records,
            _ => false,
        }
    }

    fn application(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.span();
        let mut function = self.operand()?;
        while self.starts_atom() || self.parser.at(Token::Lambda) {
            let argument = self.operand()?;
            function = self.parser.node(start, Kind::Apply(function, argument));
        }
        Ok(function)
    }

    /// An atom, a cast, or a form that extends as far to the right as it can.
    fn operand(&mut self) -> Result<Expr<'s>> {
        let (has_records, has_casts) = (self.grammar.has_records, !self.grammar.has_traits);
        match self.parser.peek() {
            Token::Lambda => self.abstraction(Kind::Lambda),
            Token::Pi | Token::All if has_casts => self.abstraction(Kind::Pi),
            Token::Mu if !self.grammar.has_strong_sums => self.abstraction(Kind::Mu),
            Token::Mu => Err(self
                .parser
                .unexpected("an expression")
                .note("this calculus has no recursion")),
            Token::Sigma | Token::Exists if has_records && has_casts => {
                self.abstraction(Kind::Sigma)
            }
            Token::If => self.conditional(),
            Token::Let | Token::Letrec => self.local_definition(),
            Token::Case => self.case(),
            Token::Pack => self.pack(),
            Token::Unpack | Token::Open => self.opening(),
            Token::Obj => self.object(),
            Token::CastUp | Token::CastDown if has_casts => self.cast(),
            Token::Cast => self.conversion(),
            // `fold` stays free as a name, since no application has a bracket in it.
            Token::Name
                if has_casts
                    && self.parser.at_word("fold")
                    && self.parser.peek_at(2) == Token::OpenBracket =>
            {
                self.cast()
            }
            _ => self.selection(),
        }
    }

    fn abstraction(&mut self, kind: fn(&'s Binder<'s>, Expr<'s>) -> Kind<'s>) -> Result<Expr<'s>> {
        let keyword = self.parser.peek();
        let start = self.parser.advance();
        let mut binders = self.binders()?;
        match &mut binders[..] {
            [] => {
                return Err(self
                    .parser
                    .name()
                    .err()
                    .unwrap_or_else(|| self.parser.unexpected("a name")));
            }
            [only] if only.is_bare() => *only = self.described(only.name)?,
            _ => {}
        }
        match keyword {
            Token::Mu => Self::unbounded(&binders)?,
            Token::All | Token::Exists if self.grammar.has_records => {
                for binder in binders.iter_mut().filter(|binder| binder.is_bare()) {
                    binder.annotation = Some(self.parser.keep(Node {
                        span: binder.name.span,
                        kind: Kind::Star,
                    }));
                }
            }
            _ => {}
        }
        let sign = if self.grammar.has_traits && !self.parser.at(Token::Dot) {
            Token::FatArrow
        } else {
            Token::Dot
        };
        self.parser
            .expect(sign)
            .map_err(|error| error.maybe_help(self.swallowed_dot(start)))?;
        let body = self.expression()?;
        Ok(binders.into_iter().rfold(body, |body, binder| {
            self.parser
                .node(start, kind(self.parser.keep(binder), body))
        }))
    }

    fn swallowed_dot(&self, start: Span) -> Option<String> {
        let has_dot = self.grammar.has_records
            && self
                .parser
                .session
                .source
                .slice(self.parser.since(start))
                .contains('.');
        has_dot.then(|| {
            "a dot with no space on either side selects: put a space after a binder's dot".into()
        })
    }

    fn conditional(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.span();
        let kind = Kind::If(
            self.after(Token::If)?,
            self.after(Token::Then)?,
            self.after(Token::Else)?,
        );
        Ok(self.parser.node(start, kind))
    }

    fn local_definition(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.span();
        let (binder, value) = self.definition()?;
        if self.parser.at(Token::Semicolon) {
            return Err(self
                .parser
                .unexpected("`in`")
                .help("a definition for the rest of the file starts with `def`"));
        }
        let body = self.after(Token::In)?;
        Ok(self
            .parser
            .node(start, Kind::Let(self.parser.keep(binder), value, body)))
    }

    fn case(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.span();
        let scrutinee = self.after(Token::Case)?;
        self.parser.expect(Token::Of)?;
        self.parser.eat(Token::Bar);
        let (arena, mut branches) = (self.parser.trees, Vec::new());
        while branches.is_empty() || self.parser.eat(Token::Bar) {
            let (constructor, fields) = (
                self.parser.name()?,
                &*arena.alloc_slice_copy(&self.binders()?),
            );
            Self::unbounded(fields)?;
            branches.push(Branch {
                constructor,
                fields,
                body: self.after(Token::FatArrow)?,
            });
        }
        Ok(self.parser.node(
            start,
            Kind::Case(scrutinee, arena.alloc_slice_copy(&branches)),
        ))
    }

    /// `[A]`. `form` is what to write if it is missing.
    fn target(&mut self, form: &str) -> Result<Expr<'s>> {
        let opening = self
            .parser
            .expect(Token::OpenBracket)
            .map_err(|error| error.help(format!("write `{form}`")))?;
        let target = self.expression()?;
        self.parser
            .close(Token::CloseBracket, opening)
            .map(|_| target)
    }

    fn cast(&mut self) -> Result<Expr<'s>> {
        let keyword = self.parser.peek();
        let start = self.parser.advance();
        let count = if keyword == Token::Name {
            self.parser.integer()?
        } else {
            self.parser.exponent()?.unwrap_or(1)
        };
        if count < 0 {
            return Err(Diagnostic::syntax(
                self.parser.since(start),
                "a number of casts cannot be negative",
            ));
        }
        let (is_down, has_target) = (
            keyword == Token::CastDown,
            self.parser.at(Token::OpenBracket),
        );
        if is_down && has_target && !self.grammar.has_full_casts {
            return Err(self
                .parser
                .unexpected("an expression")
                .note("`castdn` carries its target only in fun-full"));
        }
        let needs_target = !is_down && !self.grammar.has_strong_sums;
        let target = (has_target || needs_target)
            .then(|| self.target("castup [A] e"))
            .transpose()?;
        let operand = self.nested(Self::operand)?;
        let cast = self.parser.keep(Cast {
            count,
            target,
            operand,
        });
        Ok(self.parser.node(
            start,
            if is_down {
                Kind::CastDown(cast)
            } else {
                Kind::CastUp(cast)
            },
        ))
    }

    fn conversion(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.advance();
        let target = self.target("cast [A] e")?;
        let (head, operand) = (self.parser.since(start), self.nested(Self::operand)?);
        Ok(self
            .parser
            .node(start, Kind::Convert(target, operand, head)))
    }

    pub(super) fn atom(&mut self) -> Result<Expr<'s>> {
        let start = self.parser.span();
        let kind = match self.parser.peek() {
            Token::Name => Kind::Name(self.parser.name()?.text),
            Token::Integer => Kind::Integer(self.parser.integer()?),
            Token::Minus if self.parser.at_negative_integer() => {
                Kind::Integer(self.parser.integer()?)
            }
            Token::OpenBrace if self.grammar.has_records => self.record()?,
            Token::Trait => Kind::Trait(self.members(Token::Colon)?),
            _ if self.grammar.has_records && self.parser.eat(Token::Top) => Kind::Top,
            _ if self.parser.eat(Token::Star) => Kind::Star,
            _ if self.parser.eat(Token::Box) => Kind::Name("Box"),
            _ if self.parser.eat(Token::True) => Kind::Boolean(true),
            _ if self.parser.eat(Token::False) => Kind::Boolean(false),
            Token::OpenAngle if self.grammar.has_pairs() => self.angled()?,
            _ if self.parser.eat(Token::OpenParen) => {
                if self.parser.eat(Token::CloseParen) {
                    let (arena, span) = (self.parser.trees, self.parser.since(start));
                    return Ok(self.parser.node(
                        start,
                        Kind::Expansion(unit_value(arena, span, self.grammar.has_records)),
                    ));
                }
                let mut inner = self.expression()?;
                if self.grammar.has_pairs() && self.parser.eat(Token::Comma) {
                    let second = self.expression()?;
                    inner = self.parser.node(inner.span, Kind::Pair(inner, second));
                }
                let of_type = self.if_after(Token::Colon)?;
                self.parser.close(Token::CloseParen, start)?;
                of_type.map_or(inner.kind, |of_type| Kind::Ascribe(inner, of_type))
            }
            _ => return Err(self.parser.unexpected("an expression")),
        };
        Ok(self.parser.node(start, kind))
    }
}
