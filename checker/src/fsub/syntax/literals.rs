//! Decimal numbers and strings.

use super::ast::{Kind, Literal};
use crate::shared::{Diagnostic, Parser, Result, Span};

pub fn decimal<'a>(text: &str, span: Span) -> Result<Kind<'a>> {
    match text.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Kind::Literal(Literal::Float(value))),
        Ok(_) => Err(Diagnostic::syntax(
            span,
            "this number does not fit in a 64-bit float",
        )),
        Err(_) => Err(Diagnostic::syntax(
            span,
            "a decimal number has no spaces in it",
        )),
    }
}

/// The `2.5` of `lambda n:Nat.2.5`, which the lexer cut as it does the selections of `p.2.5`.
pub fn decimal_after_dot<'a>(parser: &mut Parser) -> Result<Kind<'a>> {
    let start = parser.advance();
    parser.advance();
    let span = start.to(parser.advance());
    decimal(parser.session.source.slice(span), span)
}

/// The text between the quotes, with the escapes of Pierce's lexer replaced.
pub fn unescape(quoted: &str, span: Span) -> Result<String> {
    let (mut text, mut rest) = (String::new(), &quoted[1..quoted.len() - 1]);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.chars().next() {
            Some('n') => ('\n', 1),
            Some('t') => ('\t', 1),
            Some(itself @ ('\\' | '"' | '\'')) => (itself, 1),
            _ => {
                match escape.get(..3).and_then(|digits| digits.parse::<u8>().ok()) {
                    Some(code) => (code.into(), 3),
                    None => {
                        return Err(Diagnostic::syntax(span, "this string has an unknown escape")
                        .note("the escapes are \\n, \\t, \\\\, \\\", \\' and three decimal digits"));
                    }
                }
            }
        };
        text.extend(plain.chars().chain([character]));
        rest = &escape[length..];
    }
    Ok(text + rest)
}
