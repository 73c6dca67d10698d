//! Scala's blocks and its functions `(x: T) => t`, which stand for `let` and `\`.

use super::parse::Grammar;
use super::{Binder, Expr, Kind, Role, Type};
use crate::shared::{Diagnostic, Name, Parser, Result, Span, Token};

enum Statement<'s> {
    Define(Binder<'s>, Expr<'s>),
    Abbreviate(Name<'s>, Type<'s>),
    Expression(Expr<'s>),
}

/// The error for a block's last definition, if it took in a line that could have been the block's result.
/// `parser` is at that definition, and the block ends at `end`.
fn swallowed_line(mut parser: Parser, end: u32) -> Option<Diagnostic> {
    use Token::*;
    let source = &parser.session.source;
    let (mut depth, mut is_in_value, mut found) = (0, false, None);
    while parser.span().end < end {
        let (token, span) = (parser.peek(), parser.advance());
        match token {
            OpenParen | OpenBrace | OpenBracket => depth += 1,
            CloseParen | CloseBrace | CloseBracket => depth -= 1,
            Equals if depth == 0 => is_in_value = true,
            _ => {}
        }
        let may_end = matches!(
            token,
            Name | Integer | True | False | CloseParen | CloseBrace | CloseBracket
        );
        let may_start = matches!(parser.peek(), OpenParen | OpenBrace | Minus);
        let ends_line = source.line(span.start) < source.line(parser.span().start);
        if is_in_value && depth == 0 && may_end && may_start && ends_line {
            found = Some((span, parser.span()));
        }
    }
    let (last, next) = found?;
    let gap = Span {
        start: last.end,
        ..last
    };
    let message = "this block does not end in an expression, so a `;` may be missing here";
    let error = Diagnostic::syntax(gap, message)
        .related(next, "this continues the definition before it")
        .fix("Insert `;`", gap, ";");
    Some(error)
}

impl<'s> Grammar<'s> {
    /// Reads `x =>` or `(x: S, y: T) =>`, if that is next.
    pub(super) fn arrow_parameters(&self, parser: &mut Parser<'s>) -> Option<Vec<Binder<'s>>> {
        let mut ahead = *parser;
        let parameters = match parser.peek() {
            Token::Name if parser.peek_at(1) == Token::FatArrow => {
                vec![self.binder(&mut ahead).ok()?]
            }
            Token::OpenParen if !matches!(parser.peek_at(1), Token::Name | Token::CloseParen) => {
                return None;
            }
            Token::OpenParen | Token::OpenBracket => self.parameters(&mut ahead).ok()?,
            _ => return None,
        };
        ahead.eat(Token::FatArrow).then(|| {
            *parser = ahead;
            parameters
        })
    }

    /// `{ statements }`, whose value is that of the last.
    pub(super) fn block(&self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let (opening, mut statements) = (parser.advance(), Vec::new());
        let help = "an object starts with `new`";
        if parser.peek_at(1) == Token::FatArrow
            && matches!(parser.peek_at(2), Token::Type | Token::Def | Token::Val)
        {
            return Err(Diagnostic::syntax(opening, "a block has no self variable").help(help));
        }
        let mut last = *parser;
        while !parser.eat(Token::CloseBrace) {
            last = *parser;
            let statement = self.statement(parser, opening)?;
            statements.push(statement);
            while parser.eat(Token::Semicolon) {}
        }
        let Some((_, Statement::Expression(result))) = statements.pop() else {
            let whole = parser.since(opening);
            return Err(swallowed_line(last, whole.end).unwrap_or_else(|| {
                Diagnostic::syntax(whole, "this block does not end in an expression").help(help)
            }));
        };
        Ok(statements
            .into_iter()
            .rfold(result, |rest, (start, statement)| {
                let kind = match statement {
                    Statement::Define(binder, value) => Kind::Let(parser.keep(binder), value, rest),
                    Statement::Abbreviate(name, of_type) => {
                        Kind::Abbreviate(parser.keep((name, of_type)), rest)
                    }
                    Statement::Expression(expr) => {
                        let name = Name {
                            text: "_",
                            span: expr.span,
                        };
                        Kind::Let(
                            parser.keep(Binder {
                                name,
                                annotation: None,
                                role: Role::Value,
                            }),
                            expr,
                            rest,
                        )
                    }
                };
                parser.node(start, kind)
            }))
    }

    fn statement(&self, parser: &mut Parser<'s>, opening: Span) -> Result<(Span, Statement<'s>)> {
        let start = parser.span();
        let statement = if parser.eat(Token::Val) || parser.eat(Token::Def) {
            let (binder, parameters) = self.signature(parser)?;
            Statement::Define(binder, self.defined_value(parser, &parameters)?)
        } else if parser.eat(Token::Type) {
            let (name, of_type) = self.abbreviation(parser)?;
            Statement::Abbreviate(name, of_type)
        } else if parser.at(Token::End) {
            return Err(parser.unexpected("`}`").related(opening, "to close this"));
        } else {
            Statement::Expression(self.expression(parser)?)
        };
        Ok((start, statement))
    }
}
