//! Definitions with parameters: `f [X <: A] (x : B) : C = b`.

use super::ast::{Binder, Expr, Kind, Quantifier, Type, TypeKind};
use super::terms::{Colon, term_after};
use super::types::{any_type, binder, label};
use crate::shared::{Diagnostic, Name, Parser, Result, Token};

#[derive(Clone, Copy)]
enum Parameter<'s> {
    Term(Binder<'s>),
    Type(Binder<'s>),
}

/// What precedes the `=` of a definition.
pub struct Signature<'s> {
    /// With the type of the whole procedure, if its result type is stated.
    pub binder: Binder<'s>,
    parameters: Vec<Parameter<'s>>,
}

/// The thesis has no booleans of its own, and defines `true` and `false`.
fn defined_name<'s>(parser: &mut Parser<'s>) -> Result<Name<'s>> {
    if matches!(parser.peek(), Token::True | Token::False) {
        return label(parser);
    }
    parser.name()
}

fn parameters<'s>(parser: &mut Parser<'s>) -> Result<Vec<Parameter<'s>>> {
    let mut parameters = Vec::new();
    loop {
        let group = match parser.peek() {
            Token::OpenParen => parser.group(Token::CloseParen, |parser| {
                binder(parser, Token::Colon).map(Parameter::Term)
            })?,
            Token::OpenBracket => parser.group(Token::CloseBracket, |parser| {
                binder(parser, Token::Subtype).map(Parameter::Type)
            })?,
            Token::Name => vec![Parameter::Term(Binder {
                name: parser.name()?,
                annotation: None,
            })],
            _ => return Ok(parameters),
        };
        parameters.extend(group);
    }
}

fn procedure_type<'s>(
    parser: &Parser<'s>,
    parameter: Parameter<'s>,
    result: Type<'s>,
) -> Result<Type<'s>> {
    Ok(match parameter {
        Parameter::Type(binder) => {
            let kind = TypeKind::Quantified(Quantifier::Universal, parser.keep(binder), result);
            parser.node(binder.name.span, kind)
        }
        Parameter::Term(Binder { name, annotation }) => {
            let domain = annotation.ok_or_else(|| Diagnostic::untyped_parameter(name))?;
            parser.node(name.span, TypeKind::Arrow(domain, result))
        }
    })
}

impl<'s> Signature<'s> {
    pub fn read(parser: &mut Parser<'s>) -> Result<Self> {
        let name = defined_name(parser)?;
        let parameters = parameters(parser)?;
        let mut annotation = parser
            .eat(Token::Colon)
            .then(|| any_type(parser))
            .transpose()?;
        for &parameter in parameters.iter().rev() {
            let procedure = annotation.map(|result| procedure_type(parser, parameter, result));
            annotation = procedure.transpose()?;
        }
        Ok(Self {
            binder: Binder { name, annotation },
            parameters,
        })
    }

    /// From the `=` on, as a procedure of the parameters.
    pub fn value(&self, parser: &mut Parser<'s>) -> Result<Expr<'s>> {
        let body = term_after(parser, Token::Equals, Colon::Unclaimed)?;
        let procedure = |body, parameter: &Parameter<'s>| match *parameter {
            Parameter::Term(binder) => {
                parser.node(binder.name.span, Kind::Lambda(parser.keep(binder), body))
            }
            Parameter::Type(binder) => parser.node(
                binder.name.span,
                Kind::TypeLambda(parser.keep(binder), body),
            ),
        };
        Ok(self.parameters.iter().rfold(body, procedure))
    }
}
