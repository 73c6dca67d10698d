//! Parses items and binders.

use super::{Binder, Constructor, Data, Expr, Field, Grammar, Item, Kind, Reader};
use crate::shared::{Diagnostic, Name, Node, Parser, Result, Token};

pub fn item<'s>(parser: &mut Parser<'s>, grammar: Grammar) -> Result<Item<'s>> {
    let item = Reader::within(parser, grammar, Reader::item)?;
    if !Reader::within(parser, grammar, |reader| reader.at_bare_definition()) {
        parser.end_item()?;
    }
    Ok(item)
}

/// `(x : A)` is read as an ascription, until what surrounds it shows that it binds `x`.
pub(super) fn as_binding(expr: Expr<'_>) -> Field<'_> {
    match expr.kind {
        Kind::Ascribe(
            &Node {
                kind: Kind::Name(text),
                span,
            },
            of_type,
        ) => (Name { text, span }, of_type),
        _ => (
            Name {
                text: "_",
                span: expr.span,
            },
            expr,
        ),
    }
}

impl<'s> Reader<'s> {
    fn item(&mut self) -> Result<Item<'s>> {
        Ok(match self.parser.peek() {
            Token::Def | Token::Defrec if self.parser.wants_signature() => {
                self.parser.advance();
                match self.signature()? {
                    (binder, _) if binder.is_bare() => return Err(self.parser.unexpected("`:`")),
                    (binder, _) => Item::StandIn(binder),
                }
            }
            Token::Def | Token::Defrec => self
                .definition()
                .map(|(binder, value)| Item::Define(binder, value))?,
            _ if self.at_bare_definition() => self
                .defined(false)
                .map(|(binder, value)| Item::Define(binder, value))?,
            Token::Data | Token::Rcrd => Item::Data(self.data()?),
            _ if self.parser.eat(Token::Assume) => match self.binder()? {
                binder if binder.is_bare() => return Err(self.parser.unexpected("`:`")),
                binder => Item::Assume(binder),
            },
            _ if self.parser.eat(Token::Assert) => self.assertion()?,
            _ => Item::Expression(self.expression_item()?),
        })
    }

    /// Explains an item that is read as an expression, but was meant as a definition.
    fn expression_item(&mut self) -> Result<Expr<'s>> {
        let (first, expr) = (self.parser.text(), self.expression()?);
        if !matches!(self.parser.peek(), Token::Colon | Token::Equals) || !self.grammar.has_records
        {
            return Ok(expr);
        }
        let error = self.parser.unexpected("`;`");
        Err(match first {
            "defrec" | "data" | "mu" => error.note(format!(
                "{} has no recursion",
                self.parser.session.language.name
            )),
            _ => error
                .help("a definition starts with `def`, and a typing to be checked with `assert`"),
        })
    }

    fn assertion(&mut self) -> Result<Item<'s>> {
        let subject = self.expression()?;
        match self.parser.peek() {
            Token::Subtype if self.grammar.has_subtyping => Ok(Item::AssertBelow(
                subject,
                self.after(Token::Subtype)?,
                self.if_after(Token::Colon)?,
            )),
            Token::Subtype => Err(self.parser.unexpected("`:`").note(format!(
                "{} has no subtyping",
                self.parser.session.language.name
            ))),
            _ => Ok(Item::Assert(subject, self.after(Token::Colon)?)),
        }
    }

    /// `x`, and then what may be said of it.
    pub(super) fn binder(&mut self) -> Result<Binder<'s>> {
        let name = self.parser.name()?;
        self.described(name)
    }

    /// Perhaps `<: e`, and perhaps `: A`.
    pub(super) fn described(&mut self, name: Name<'s>) -> Result<Binder<'s>> {
        if self.parser.at(Token::Subtype) && !self.grammar.has_bounds {
            let message = format!(
                "variables have no bounds in {}",
                self.parser.session.language.name
            );
            return Err(Diagnostic::syntax(self.parser.span(), message)
                .note("they do in iso-sub and iso-sub-full"));
        }
        let bound = self.if_after(Token::Subtype)?;
        Ok(Binder {
            bound,
            ..Binder::new(name, self.if_after(Token::Colon)?)
        })
    }

    /// Any number of `x` and `(x : A)`.
    pub(super) fn binders(&mut self) -> Result<Vec<Binder<'s>>> {
        let mut binders = Vec::new();
        loop {
            let continues_at = (!binders.is_empty()).then_some(self.parser.span().start);
            let binder = match self.parser.peek() {
                Token::Name => Binder::new(self.parser.name()?, None),
                Token::OpenParen => self.parenthesised_binder()?,
                _ => return Ok(binders),
            };
            binders.push(Binder {
                continues_at,
                ..binder
            });
        }
    }

    pub(super) fn parenthesised_binder(&mut self) -> Result<Binder<'s>> {
        let opening = self.parser.advance();
        let binder = self.binder()?;
        self.parser
            .close(Token::CloseParen, opening)
            .map(|_| binder)
    }

    /// Refuses a bound where the encoding or the rule has no place for one.
    pub(super) fn unbounded(binders: &[Binder]) -> Result<()> {
        match binders.iter().find_map(|binder| binder.bound) {
            Some(bound) => Err(Diagnostic::syntax(
                bound.span,
                "this variable cannot have a bound",
            )),
            None => Ok(()),
        }
    }

    /// From `def`, `defrec`, `let` or `letrec` to the end of the value.
    pub(super) fn definition(&mut self) -> Result<(Binder<'s>, Expr<'s>)> {
        let is_recursive = matches!(self.parser.peek(), Token::Defrec | Token::Letrec);
        self.parser.advance();
        self.defined(is_recursive)
    }

    /// `f (x : A) : B`: the name, with the type of the whole function if `B` is stated, and the parameters.
    fn signature(&mut self) -> Result<(Binder<'s>, Vec<Binder<'s>>)> {
        let name = self.parser.name()?;
        let mut parameters = self.binders()?;
        let grammar = Grammar {
            has_bare_definitions: false,
            ..self.grammar
        };
        let mut binder = Self::within(&mut self.parser, grammar, |this| this.described(name))?;
        Self::unbounded(&[binder])?;
        for parameter in parameters.iter_mut().rev() {
            parameter.continues_at = Some(parameter.name.span.start);
            let Some(result) = binder.annotation else {
                continue;
            };
            if parameter.is_bare() {
                return Err(Diagnostic::untyped_parameter(parameter.name));
            }
            let product = Kind::Pi(self.parser.keep(*parameter), result);
            binder.annotation = Some(self.parser.node(parameter.name.span, product));
            // The function takes them from its type, so that their text is elaborated once.
            if !self.parser.session.settings.unchecked {
                (parameter.bound, parameter.annotation) = (None, None);
            }
        }
        Ok((binder, parameters))
    }

    /// From the name of a definition to the end of its value.
    fn defined(&mut self, is_recursive: bool) -> Result<(Binder<'s>, Expr<'s>)> {
        let (binder, parameters) = self.signature()?;
        if is_recursive && binder.annotation.is_none() {
            return Err(self
                .parser
                .unexpected("`:`")
                .note("a recursive definition states its type"));
        }
        let body = self.after(Token::Equals)?;
        let value = parameters.into_iter().rfold(body, |body, parameter| {
            let function = Kind::Lambda(self.parser.keep(parameter), body);
            self.parser.node(parameter.name.span, function)
        });
        if !is_recursive {
            return Ok((binder, value));
        }
        Ok((
            Binder {
                annotation: None,
                ..binder
            },
            self.parser
                .node(value.span, Kind::Mu(self.parser.keep(binder), value)),
        ))
    }

    fn data(&mut self) -> Result<Data<'s>> {
        self.parser.advance();
        let (name, parameters) = (self.parser.name()?, self.binders()?);
        let mut constructors = Vec::new();
        if self.parser.eat(Token::Equals) {
            self.parser.eat(Token::Bar);
            constructors.push(self.constructor()?);
            while self.parser.eat(Token::Bar) {
                constructors.push(self.constructor()?);
            }
        }
        Ok(Data {
            name,
            parameters,
            constructors,
        })
    }

    fn constructor(&mut self) -> Result<Constructor<'s>> {
        let (name, opening) = (self.parser.name()?, self.parser.span());
        if self.parser.eat(Token::OpenBrace) {
            let fields = self.in_braces(opening, |this| this.field(Token::Colon))?;
            return Ok(Constructor {
                name,
                fields,
                is_record: true,
            });
        }
        let mut fields = Vec::new();
        while self.starts_atom() {
            fields.push(as_binding(self.selection()?));
        }
        Ok(Constructor {
            name,
            fields,
            is_record: false,
        })
    }
}
