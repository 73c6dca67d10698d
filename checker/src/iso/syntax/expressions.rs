//! Parses expressions.

use super::items::as_binding;
use super::{Binder, Branch, Cast, Expr, Kind, Reader};
use crate::iso::variant::Variant;
use crate::shared::{Diagnostic, Node, Result, Span, Token};

impl<'s> Reader<'s> {
    pub(super) fn expression(&mut self) -> Result<Expr<'s>> {
        self.nested(|this| {
            let (start, variant) = (this.span(), this.variant);
            let binder =
                if variant.is_unified() && this.at(Token::OpenParen) && this.at_bounded_name() {
                    let binder = this.parenthesised_binder()?;
                    this.expect(Token::Arrow).map(|_| binder)?
                } else {
                    let left = this.operators(
                        |parser| Self::within(parser, variant, Self::application),
                        |parser, operator, left, right| {
                            parser.node(left.span, Kind::Binary(operator, left, right))
                        },
                    )?;
                    if !this.eat(Token::Arrow) {
                        return Ok(left);
                    }
                    let (name, domain) = as_binding(left);
                    Binder::new(name, Some(domain))
                };
            let codomain = this.expression()?;
            Ok(this.node(start, Kind::Pi(this.keep(binder), codomain)))
        })
    }

    fn at_bounded_name(&self) -> bool {
        self.peek_at(1) == Token::Name && self.peek_at(2) == Token::Subtype
    }

    pub(super) fn starts_atom(&self) -> bool {
        use Token::*;
        match self.peek() {
            Name | Integer | True | False | Star | Box | OpenParen => true,
            Top | OpenBrace | Trait => self.variant.is_unified(),
            _ => false,
        }
    }

    fn application(&mut self) -> Result<Expr<'s>> {
        let start = self.span();
        let mut function = self.operand()?;
        while self.starts_atom() || self.at(Token::Lambda) {
            let argument = self.operand()?;
            function = self.node(start, Kind::Apply(function, argument));
        }
        Ok(function)
    }

    /// An atom, a cast, or a form that extends as far to the right as it can.
    fn operand(&mut self) -> Result<Expr<'s>> {
        let (is_unified, has_casts) = (self.variant.is_unified(), self.variant != Variant::Sig);
        match self.peek() {
            Token::Lambda => self.abstraction(Kind::Lambda),
            Token::Pi | Token::All if has_casts => self.abstraction(Kind::Pi),
            Token::Mu if !self.variant.has_strong_sums() => self.abstraction(Kind::Mu),
            Token::Mu => Err(self
                .unexpected("an expression")
                .note("this calculus has no recursion")),
            Token::Sigma | Token::Exists if is_unified && has_casts => {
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
                if has_casts && self.at_word("fold") && self.peek_at(2) == Token::OpenBracket =>
            {
                self.cast()
            }
            _ => self.selection(),
        }
    }

    fn abstraction(&mut self, kind: fn(&'s Binder<'s>, Expr<'s>) -> Kind<'s>) -> Result<Expr<'s>> {
        let keyword = self.peek();
        let start = self.advance();
        let mut binders = self.binders()?;
        match &mut binders[..] {
            [] => {
                return Err(self
                    .name()
                    .err()
                    .unwrap_or_else(|| self.unexpected("a name")));
            }
            [only] if only.is_bare() => *only = self.described(only.name)?,
            _ => {}
        }
        match keyword {
            Token::Mu => Self::unbounded(&binders)?,
            Token::All | Token::Exists if self.variant.is_unified() => {
                for binder in binders.iter_mut().filter(|binder| binder.is_bare()) {
                    binder.annotation = Some(self.keep(Node {
                        span: binder.name.span,
                        kind: Kind::Star,
                    }));
                }
            }
            _ => {}
        }
        let sign = if self.variant == Variant::Sig && !self.at(Token::Dot) {
            Token::FatArrow
        } else {
            Token::Dot
        };
        self.expect(sign)
            .map_err(|error| error.maybe_help(self.swallowed_dot(start)))?;
        let body = self.expression()?;
        Ok(binders.into_iter().rfold(body, |body, binder| {
            self.node(start, kind(self.keep(binder), body))
        }))
    }

    fn swallowed_dot(&self, start: Span) -> Option<String> {
        let has_dot =
            self.variant.is_unified() && self.session.source.slice(self.since(start)).contains('.');
        has_dot.then(|| {
            "a dot with no space on either side selects: put a space after a binder's dot".into()
        })
    }

    fn conditional(&mut self) -> Result<Expr<'s>> {
        let start = self.span();
        let kind = Kind::If(
            self.after(Token::If)?,
            self.after(Token::Then)?,
            self.after(Token::Else)?,
        );
        Ok(self.node(start, kind))
    }

    fn local_definition(&mut self) -> Result<Expr<'s>> {
        let start = self.span();
        let (binder, value) = self.definition()?;
        if self.at(Token::Semicolon) {
            return Err(self
                .unexpected("`in`")
                .help("a definition for the rest of the file starts with `def`"));
        }
        let body = self.after(Token::In)?;
        Ok(self.node(start, Kind::Let(self.keep(binder), value, body)))
    }

    fn case(&mut self) -> Result<Expr<'s>> {
        let start = self.span();
        let scrutinee = self.after(Token::Case)?;
        self.expect(Token::Of)?;
        self.eat(Token::Bar);
        let (arena, mut branches) = (&self.session.arena, Vec::new());
        while branches.is_empty() || self.eat(Token::Bar) {
            let (constructor, fields) = (self.name()?, &*arena.alloc_slice_copy(&self.binders()?));
            Self::unbounded(fields)?;
            branches.push(Branch {
                constructor,
                fields,
                body: self.after(Token::FatArrow)?,
            });
        }
        Ok(self.node(
            start,
            Kind::Case(scrutinee, arena.alloc_slice_copy(&branches)),
        ))
    }

    /// `[A]`. `form` is what to write if it is missing.
    fn target(&mut self, form: &str) -> Result<Expr<'s>> {
        let opening = self
            .expect(Token::OpenBracket)
            .map_err(|error| error.help(format!("write `{form}`")))?;
        let target = self.expression()?;
        self.close(Token::CloseBracket, opening).map(|_| target)
    }

    fn cast(&mut self) -> Result<Expr<'s>> {
        let keyword = self.peek();
        let start = self.advance();
        let count = if keyword == Token::Name {
            self.integer()?
        } else {
            self.exponent()?.unwrap_or(1)
        };
        if count < 0 {
            return Err(Diagnostic::syntax(
                self.since(start),
                "a number of casts cannot be negative",
            ));
        }
        let (is_down, has_target) = (keyword == Token::CastDown, self.at(Token::OpenBracket));
        if is_down && has_target && self.variant != Variant::Full {
            return Err(self
                .unexpected("an expression")
                .note("`castdn` carries its target only in fun-full"));
        }
        let needs_target = !is_down && !self.variant.has_strong_sums();
        let target = (has_target || needs_target)
            .then(|| self.target("castup [A] e"))
            .transpose()?;
        let operand = self.nested(Self::operand)?;
        let cast = self.keep(Cast {
            count,
            target,
            operand,
        });
        Ok(self.node(
            start,
            if is_down {
                Kind::CastDown(cast)
            } else {
                Kind::CastUp(cast)
            },
        ))
    }

    fn conversion(&mut self) -> Result<Expr<'s>> {
        let start = self.advance();
        let target = self.target("cast [A] e")?;
        let (head, operand) = (self.since(start), self.nested(Self::operand)?);
        Ok(self.node(start, Kind::Convert(target, operand, head)))
    }

    pub(super) fn atom(&mut self) -> Result<Expr<'s>> {
        let start = self.span();
        let kind = match self.peek() {
            Token::Name => Kind::Name(self.name()?.text),
            Token::Integer => Kind::Integer(self.integer()?),
            Token::Minus if self.at_negative_integer() => Kind::Integer(self.integer()?),
            Token::OpenBrace if self.variant.is_unified() => self.record()?,
            Token::Trait => Kind::Trait(self.members(Token::Colon)?),
            _ if self.variant.is_unified() && self.eat(Token::Top) => Kind::Top,
            _ if self.eat(Token::Star) => Kind::Star,
            _ if self.eat(Token::Box) => Kind::Name("Box"),
            _ if self.eat(Token::True) => Kind::Boolean(true),
            _ if self.eat(Token::False) => Kind::Boolean(false),
            _ if self.eat(Token::OpenParen) => {
                let inner = self.expression()?;
                let of_type = self.if_after(Token::Colon)?;
                self.close(Token::CloseParen, start)?;
                of_type.map_or(inner.kind, |of_type| Kind::Ascribe(inner, of_type))
            }
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.node(start, kind))
    }
}
